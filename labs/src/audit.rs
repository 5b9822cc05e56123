//! Checks a lab itself: that it can be solved, that its starter leaves work to do, and that its
//! tests catch the mistakes that its author has thought of.

use std::path::Path;

use serde::Deserialize;

use crate::case::Case;
use crate::difference::printable;
use crate::error::{Error, Result};
use crate::files::{self, Files, within};
use crate::grader::Grader;
use crate::lab::Lab;
use crate::manifest::{self, Product};
use crate::options::Options;
use crate::report::{Detail, Format, Outcome, Report};

const MODEL: &str = "solutions/model";
const MISTAKES: &str = "solutions/wrong.toml";
/// The most that a starter may earn, as a share of the marks.
const STARTER_SHARE: f64 = 0.1;

/// One thing that should be true of a lab.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What should be true.
    pub claim: String,
    /// Why it is not, if it is not.
    pub problem: Option<String>,
}

/// `wrong.toml`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Mistakes {
    #[serde(rename = "version")]
    _version: u32,
    wrong: Vec<Mistake>,
}

/// A change that makes the model wrong.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Mistake {
    mistake: String,
    replace: String,
    with: String,
    /// A test that must fail.
    fails: String,
    /// Phrases that the explanation of that failure must hold.
    says: Vec<String>,
}

impl Lab {
    /// Marks the starters of the lab in `folder`, its model solution, and each wrong solution that
    /// `solutions/wrong.toml` describes. `found` is told of each finding as it is made.
    pub fn audit(folder: &Path, options: &Options, mut found: impl FnMut(Finding)) -> Result<()> {
        let lab = Self::open(folder)?;
        let model = read_model(folder)?;
        let mistakes = read_mistakes(folder)?;
        let grader = Grader::new(
            lab,
            Options {
                shrink: false,
                ..options.clone()
            },
        )?;
        let lab = &grader.lab;
        let mut find = |claim: String, problem: Option<String>| found(Finding { claim, problem });

        if matches!(
            lab.manifest.produces,
            Product::Keiko | Product::Llvm | Product::Rules
        ) {
            find(
                "the tests expect what the toolkit's own code does".into(),
                disagreement(lab),
            );
        }
        for language in lab.starters() {
            let report = mark(&grader, lab.starter(language))?;
            find(
                format!(
                    "the {language} starter passes the example only: {}",
                    marks(&report)
                ),
                starter_problem(&report),
            );
        }

        // A model holds only the files that a student would have changed.
        let is_its_starter = |language: &&str| {
            lab.own_starter_files(language)
                .keys()
                .any(|name| model.contains_key(name))
        };
        let starter = lab
            .starters()
            .into_iter()
            .find(is_its_starter)
            .map(|language| lab.starter(language));
        let over_starter = |own: &Files| {
            starter
                .iter()
                .flatten()
                .chain(own)
                .map(|(name, text)| (name.clone(), text.clone()))
                .collect()
        };
        let report = mark(&grader, over_starter(&model))?;
        find(
            format!("the model gets full marks: {}", marks(&report)),
            (!report.is_perfect()).then(|| explained(&report)),
        );

        for mistake in mistakes {
            let report = mark(&grader, over_starter(&mistake.made_in(&model)?))?;
            find(
                format!(
                    "a mistake is caught: {} ({})",
                    marks(&report),
                    mistake.mistake
                ),
                mistake.problem(&report),
            );
        }
        Ok(())
    }
}

fn read_model(folder: &Path) -> Result<Files> {
    let mut all = Files::new();
    files::read_folder(folder, MODEL, &mut all)?;
    if all.is_empty() {
        return Err(Error::new(format!(
            "there is no model solution in {}",
            folder.join(MODEL).display()
        )));
    }
    Ok(within(&all, &format!("{MODEL}/"))
        .map(|(name, text)| (name.into(), text.into()))
        .collect())
}

fn read_mistakes(folder: &Path) -> Result<Vec<Mistake>> {
    let path = folder.join(MISTAKES);
    if !path.exists() {
        return Ok(Vec::new());
    }
    Ok(manifest::parse::<Mistakes>(&path.to_string_lossy(), &files::read(&path)?)?.wrong)
}

fn mark(grader: &Grader, solution: Files) -> Result<Report> {
    let scratch = files::scratch(&[])?;
    files::write_new(scratch.path(), &solution)?;
    Ok(grader.grade(scratch.path(), |_| {}))
}

fn marks(report: &Report) -> String {
    format!("{}/{}", report.score(), report.max_score())
}

fn explained(report: &Report) -> String {
    report.render(Format::Text(Detail::First))
}

fn disagreement(lab: &Lab) -> Option<String> {
    let problem = |case: &Case| {
        let run = lab.reference_run(case, lab.manifest.max_steps);
        run.map_or_else(Some, |run| {
            case.mismatch(&run.output, run.error.as_deref(), run.status)
        })
    };
    let cases = lab
        .groups()
        .flat_map(|(group, cases)| cases.iter().map(move |(name, case)| (group, name, case)));
    let problems = cases.filter_map(|(group, name, case)| {
        Some(format!("{}/{name}: {}", group.name, problem(case)?))
    });
    problems.reduce(|all, next| format!("{all}\n{next}"))
}

/// The first group is the worked example.
fn starter_problem(report: &Report) -> Option<String> {
    let (example, others) = report.groups.split_first()?;
    let earning = others
        .iter()
        .filter(|group| !group.is_soundness && report.earned(group) > 0.0);
    let passed: Vec<String> = earning
        .flat_map(|group| group.marks.iter().map(move |mark| (group, mark)))
        .filter(|(_, mark)| mark.outcome == Outcome::Passed)
        .map(|(group, mark)| format!("{}/{}", group.name, mark.name))
        .collect();
    if example.passed() < example.marks.len() {
        Some(explained(report))
    } else if !passed.is_empty() {
        Some(format!("It also passes {}.", passed.join(", ")))
    } else {
        (report.score() > report.max_score() * STARTER_SHARE)
            .then(|| "That is over a tenth of the marks.".into())
    }
}

impl Mistake {
    fn made_in(&self, model: &Files) -> Result<Files> {
        let mut wrong = Files::new();
        let mut places = 0;
        for (name, bytes) in model {
            let text = manifest::decode(name, bytes)?;
            places += text.text().matches(&self.replace).count();
            wrong.insert(
                name.clone(),
                text.text().replace(&self.replace, &self.with).into_bytes(),
            );
        }
        if places != 1 {
            let text = printable(&self.replace);
            return Err(Error::new(format!(
                "{MISTAKES}: the model has `{text}` {places} times, but must have it once"
            )));
        }
        Ok(wrong)
    }

    fn problem(&self, report: &Report) -> Option<String> {
        let mut marks = report
            .groups
            .iter()
            .flat_map(|group| group.marks.iter().map(move |mark| (group, mark)));
        let named =
            marks.find(|(group, mark)| format!("{}/{}", group.name, mark.name) == self.fails);
        match named.map(|(_, mark)| &mark.outcome) {
            None => Some(format!("There is no test called {}.", self.fails)),
            Some(Outcome::Failed(text)) if report.score() < report.max_score() => {
                let missing = self
                    .says
                    .iter()
                    .find(|phrase| !text.contains(phrase.as_str()))?;
                Some(format!(
                    "The failure of {} does not say \"{missing}\". It says:\n{text}",
                    self.fails
                ))
            }
            Some(_) => Some(format!(
                "It loses no marks for {}.\n{}",
                self.fails,
                explained(report)
            )),
        }
    }
}
