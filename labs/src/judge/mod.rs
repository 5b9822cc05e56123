//! Decides whether a solution's answer to one program is right, and explains it if not.
//!
//! There is a module for each thing that a lab may ask a solution to produce.

mod answer;
mod code;
pub(crate) mod llvm;
pub(crate) mod machine;
mod rules;

use std::time::{Duration, Instant};

use crate::case::Case;
use crate::difference::excerpt;
use crate::error::Error;
use crate::files::without_scratch_folders;
use crate::lab::Lab;
use crate::manifest::{Group, Measure, Product};
use crate::solution::Solution;

use rules::RuleFile;
pub(crate) use rules::SoundRules;

/// Lines of a program that a failure shows.
const PROGRAM_LINES: usize = 80;
/// Runs of the solution that shrinking one program may take.
const MAX_SHRINKING_RUNS: usize = 250;
/// A slow solution gets fewer, or it could use up a marking service's time.
const MAX_SHRINKING_TIME: Duration = Duration::from_secs(60);

/// Why a test was not passed.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// The solution gave a wrong answer, or none.
    Wrong(String),
    /// The solution ran into a limit.
    Stopped(String),
    /// The grader could not do its job.
    Fault(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fault(error.to_string())
    }
}

impl Failure {
    pub(crate) fn reworded(self, reword: impl FnOnce(String) -> String) -> Self {
        match self {
            Self::Wrong(text) => Self::Wrong(reword(text)),
            Self::Stopped(text) => Self::Stopped(reword(text)),
            Self::Fault(_) => self,
        }
    }

    /// The explanation, which is the same on every run.
    pub(crate) fn text(&self) -> String {
        let (Self::Wrong(text) | Self::Stopped(text) | Self::Fault(text)) = self;
        without_scratch_folders(text)
    }
}

/// A test, with everything worked out that does not depend on the solution.
#[derive(Debug)]
pub(crate) struct Question {
    case: Case,
    tree: Option<String>,
    pub(crate) is_rejection: bool,
    /// Where stack depth is measured, the stores that the program calls for.
    stores: Option<usize>,
}

impl Question {
    pub(crate) fn new(lab: &Lab, group: &Group, case: Case) -> Result<Self, String> {
        let stores = match group.measure {
            Some(Measure::Depth) => Some(code::stores(&lab.frontend.compile(&case.program)?)),
            _ => None,
        };
        let is_rejection = lab.manifest.produces.is_answer() && case.is_rejection();
        Ok(Self {
            tree: lab.frontend.tree(&case.program)?,
            is_rejection,
            stores,
            case,
        })
    }
}

/// Marks one solution's answers.
pub(crate) struct Judge<'a> {
    lab: &'a Lab,
    pub(crate) solution: Solution<'a>,
    /// In a lab that produces rules, the solution is asked once, for these.
    rules: Option<RuleFile>,
}

impl<'a> Judge<'a> {
    pub(crate) fn new(
        lab: &'a Lab,
        mut solution: Solution<'a>,
        known: &SoundRules,
    ) -> Result<Self, Failure> {
        let rules = match lab.manifest.produces {
            Product::Rules => Some(RuleFile::read(&solution.ask_once()?.output()?, known)?),
            _ => None,
        };
        Ok(Self {
            lab,
            solution,
            rules,
        })
    }

    pub(crate) fn written(&mut self, question: &Question, group: &Group) -> Result<(), Failure> {
        self.check(question, group)
            .map_err(|failure| self.explain(failure, question, group))
    }

    /// Stops at the first program that fails, and makes that one as small as it can.
    pub(crate) fn random(&mut self, questions: &[Question], group: &Group) -> Result<(), Failure> {
        for (number, question) in (1..).zip(questions) {
            let Err(failure) = self.check(question, group) else {
                continue;
            };
            let mut heading = format!("Random program {number} of {} failed.", questions.len());
            let may_shrink = self.solution.options().shrink && matches!(failure, Failure::Wrong(_));
            let failure = match may_shrink.then(|| self.shrink(question, group)).flatten() {
                Some((smaller, failure)) => {
                    let [before, after] =
                        [question, &smaller].map(|each| each.case.program.lines().count());
                    heading += &format!(" It has been shrunk from {before} lines to {after}.");
                    self.explain(failure, &smaller, group)
                }
                None => self.explain(failure, question, group),
            };
            return Err(failure.reworded(|text| format!("{heading}\n{text}")));
        }
        Ok(())
    }

    pub(crate) fn soundness(&self, group: &Group) -> Result<(), Failure> {
        let checked = self.rules.as_ref().map_or(Ok(()), RuleFile::soundness);
        checked.map_err(|failure| failure.reworded(|text| with_hint(text, group)))
    }

    fn check(&mut self, question: &Question, group: &Group) -> Result<(), Failure> {
        let (manifest, case) = (&self.lab.manifest, &question.case);
        if let Some(rules) = &self.rules {
            return rules.judge(case, manifest.max_steps);
        }
        // The test's own name could give its answer away.
        let name = format!("program.{}", manifest.language.extension());
        let reply = self
            .solution
            .ask(&name, &case.program, question.tree.as_deref())?;
        match manifest.produces {
            Product::Verdict | Product::Text => answer::judge(reply, case, manifest),
            Product::Llvm => llvm::judge(&mut self.solution, &reply.output()?, case),
            _ => code::judge(
                &reply.output()?,
                question,
                group.measure,
                manifest.max_steps,
            ),
        }
    }

    /// The smallest program found that still fails, and how it does.
    fn shrink(&mut self, question: &Question, group: &Group) -> Option<(Question, Failure)> {
        let lab = self.lab;
        let timeouts = self.solution.timeouts;
        let mut runs_left = MAX_SHRINKING_RUNS;
        let started = Instant::now();
        let mut smallest = None;
        lab.frontend.shrink(&question.case.program, |program| {
            if runs_left == 0 || started.elapsed() > MAX_SHRINKING_TIME {
                return false;
            }
            let Ok(smaller) = lab
                .expected(program)
                .and_then(|case| Question::new(lab, group, case))
            else {
                return false;
            };
            // A program that fails at run time would show the student some other problem.
            if smaller.case.error.is_some() && question.case.error.is_none() {
                return false;
            }
            runs_left -= 1;
            match self.check(&smaller, group) {
                Ok(()) => false,
                Err(failure @ Failure::Wrong(_)) => {
                    smallest = Some((smaller, failure));
                    true
                }
                Err(_) => {
                    runs_left = 0;
                    false
                }
            }
        });
        // Shrinking must not change a mark.
        self.solution.timeouts = timeouts;
        smallest
    }

    fn explain(&self, failure: Failure, question: &Question, group: &Group) -> Failure {
        let program = excerpt("The program", &question.case.program, PROGRAM_LINES);
        failure.reworded(|text| with_hint(format!("{text}\n{program}"), group))
    }
}

fn with_hint(text: String, group: &Group) -> String {
    match &group.hint {
        Some(hint) => format!("{text}\nHint: {}", hint.trim()),
        None => text,
    }
}

impl Lab {
    /// What the toolkit's own compiler or checker makes of a program.
    pub(crate) fn expected(&self, program: &str) -> Result<Case, String> {
        let mut case = Case {
            program: program.into(),
            ..Case::default()
        };
        if self.manifest.produces.is_answer() {
            case.output = match self.frontend.answer(program)? {
                Some(_) if self.manifest.produces == Product::Verdict => "accept".into(),
                Some(text) => text,
                None => "reject".into(),
            };
            return Ok(case);
        }
        // A solution is allowed to be this many times as slow as the toolkit's plainest code.
        const SLACK: u64 = 20;
        let run = self.reference_run(&case, self.manifest.max_steps / SLACK)?;
        if run.is_cut_short {
            return Err("the program runs for too long; raise `max-steps`".into());
        }
        case.status = Some(run.status);
        case.error = run
            .error
            .map(|error| error.split(" on line ").next().unwrap_or_default().into());
        case.output = run.output;
        Ok(case)
    }

    /// Runs the toolkit's own code for a test.
    pub(crate) fn reference_run(
        &self,
        case: &Case,
        max_steps: u64,
    ) -> Result<machine::Run, String> {
        let module = self.frontend.compile(&case.program)?;
        let program =
            keiko::link([module]).map_err(|_| "the toolkit's code for it does not link")?;
        let mut run = machine::run(&program, case, max_steps);
        if run.error.is_some() {
            run.status = self.frontend.error_status();
        }
        Ok(run)
    }
}
