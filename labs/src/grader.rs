//! Puts each test of a lab to a solution, and records what came of it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use crate::case::Case;
use crate::error::{Error, Result};
use crate::judge::{Failure, Judge, Question, SoundRules, llvm};
use crate::lab::Lab;
use crate::manifest::{Group, Random};
use crate::options::Options;
use crate::report::{GroupMarks, Mark, Outcome, Report};
use crate::solution::{Host, Solution};

/// A lab made ready to mark any number of solutions, from any number of threads.
#[derive(Debug)]
pub struct Grader {
    pub(crate) lab: Lab,
    pub(crate) host: Host,
    /// The groups that have tests to run, each with its tests.
    groups: Vec<(Group, Vec<Test>)>,
    blank: Report,
    sound_rules: SoundRules,
}

#[derive(Debug)]
struct Test {
    name: String,
    task: Task,
}

#[derive(Debug)]
enum Task {
    Written(Question),
    Random(Vec<Question>),
    Soundness,
}

impl Grader {
    /// Prepares the tests. Fails if the lab is faulty, or cannot be marked on this machine.
    pub fn new(lab: Lab, options: Options) -> Result<Self> {
        let host = Host::new(options)?;
        if lab.needs_llvm() {
            llvm::check_available(&lab, &host)?;
        }

        // With hidden tests last, a solution cannot save one and print it during a visible test.
        let mut in_order: Vec<_> = lab.groups().collect();
        in_order.sort_by_key(|(group, _)| group.hidden);

        let only = host.options.only.as_deref().unwrap_or("");
        let mut blank = Report::blank(&lab);
        let mut groups = Vec::new();
        for (group, cases) in in_order {
            let mut tests = prepare(&lab, group, cases)?;
            let share = group.weight / tests.len() as f64;
            tests.retain(|test| format!("{}/{}", group.name, test.name).contains(only));
            if !tests.is_empty() {
                let marks = tests.iter().map(Test::unmarked).collect();
                blank.groups.push(GroupMarks::new(group, share, marks));
                groups.push((group.clone(), tests));
            }
        }
        if groups.is_empty() {
            let name = lab.name();
            return Err(Error::new(format!(
                "no test of the lab `{name}` has `{only}` in its name"
            )));
        }
        Ok(Self {
            lab,
            host,
            groups,
            blank,
            sound_rules: SoundRules::default(),
        })
    }

    /// Builds and marks the solution in a folder.
    ///
    /// `progress` sees the report before the build and after each test. A test that has not yet
    /// been run counts as failed, so each of those reports is one that could stand.
    pub fn grade(&self, folder: &Path, progress: impl FnMut(&Report)) -> Report {
        self.mark(folder, self.host.options.user.is_some(), progress)
    }

    pub(crate) fn mark(
        &self,
        folder: &Path,
        on_copy: bool,
        mut progress: impl FnMut(&Report),
    ) -> Report {
        let mut report = self.blank.clone();
        progress(&report);
        let ready = guarded(|| {
            Judge::new(
                &self.lab,
                Solution::prepare(&self.lab, folder, &self.host, on_copy)?,
                &self.sound_rules,
            )
        });
        report.obstacle = match ready {
            Ok(judge) => self
                .run_tests(judge, &mut report, &mut progress)
                .err()
                .map(Outcome::from),
            Err(failure) => Some(failure.into()),
        };
        report.is_finished = true;
        progress(&report);
        report
    }

    /// The report on a solution of which nothing is known.
    pub(crate) fn blank_report(&self) -> &Report {
        &self.blank
    }

    fn run_tests(
        &self,
        mut judge: Judge,
        report: &mut Report,
        progress: &mut impl FnMut(&Report),
    ) -> Result<(), Failure> {
        for (group_index, (group, tests)) in self.groups.iter().enumerate() {
            for (index, test) in tests.iter().enumerate() {
                judge.solution.check_patience()?;
                let result = guarded(|| match &test.task {
                    Task::Written(question) => judge.written(question, group),
                    Task::Random(questions) => judge.random(questions, group),
                    Task::Soundness => judge.soundness(group),
                });
                report.groups[group_index].marks[index].outcome =
                    result.map_or_else(Outcome::from, |()| Outcome::Passed);
                progress(report);
            }
        }
        Ok(())
    }
}

impl Test {
    fn unmarked(&self) -> Mark {
        let is_rejection = matches!(&self.task, Task::Written(question) if question.is_rejection);
        Mark {
            name: self.name.clone(),
            is_rejection,
            outcome: Outcome::NotRun,
        }
    }
}

fn prepare(lab: &Lab, group: &Group, cases: &[(String, Case)]) -> Result<Vec<Test>> {
    let faulty = |name: &str, problem: String| {
        Error::new(format!(
            "the test `{}/{name}` of the lab `{}` is faulty: {problem}",
            group.name,
            lab.name()
        ))
    };
    if group.soundness {
        return Ok(vec![Test {
            name: "rules".into(),
            task: Task::Soundness,
        }]);
    }
    if let Some(random) = &group.random {
        let questions =
            random_questions(lab, group, random).map_err(|problem| faulty("programs", problem))?;
        return Ok(vec![Test {
            name: "programs".into(),
            task: Task::Random(questions),
        }]);
    }
    let written = |(name, case): &(String, Case)| {
        let question =
            Question::new(lab, group, case.clone()).map_err(|problem| faulty(name, problem))?;
        Ok(Test {
            name: name.clone(),
            task: Task::Written(question),
        })
    };
    cases.iter().map(written).collect()
}

/// Programs from successive seeds, leaving out the few that run for too long.
fn random_questions(lab: &Lab, group: &Group, random: &Random) -> Result<Vec<Question>, String> {
    const MAX_LEFT_OUT: usize = 100;
    let (mut questions, mut left_out) = (Vec::new(), 0);
    let mut seed = random.seed;
    while questions.len() < random.programs.into() {
        let program = lab
            .frontend
            .generate(seed, random.size.into(), &random.features)?;
        match lab.expected(&program) {
            Ok(case) => questions.push(Question::new(lab, group, case)?),
            Err(_) if left_out < MAX_LEFT_OUT => left_out += 1,
            Err(problem) => return Err(format!("with seed {seed}, {problem}")),
        }
        seed = seed.wrapping_add(1);
    }
    Ok(questions)
}

/// A bug in the toolkit costs one test, and is reported as the grader's fault.
fn guarded<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::Fault("the grader panicked".into())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_the_fault_of_the_grader() {
        assert!(matches!(
            guarded::<()>(|| panic!("a bug")),
            Err(Failure::Fault(_))
        ));
    }
}
