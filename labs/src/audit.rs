//! Checks a lab itself: that it can be solved, that its starter leaves work to do, and that its
//! tests catch the mistakes that its author has thought of.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;

use crate::case::Case;
use crate::difference::printable;
use crate::error::{Error, Result};
use crate::files::{self, Files, within};
use crate::grader::Grader;
use crate::lab::Lab;
use crate::manifest;
use crate::options::Options;
use crate::report::{Detail, Format, Outcome, Report};

const MODEL: &str = "model";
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
    /// Marks the starters of the lab in `folder`, its model solutions, and each wrong solution that
    /// `solutions/wrong.toml` describes. `found` is told of each finding as it is made.
    pub fn audit(folder: &Path, options: &Options, mut found: impl FnMut(Finding)) -> Result<()> {
        let mut options = options.clone();
        options.shrink = false;
        let grader = Grader::new(Self::open(folder)?, options)?;
        let (models, mistakes) = (read_models(folder)?, read_mistakes(folder)?);
        let lab = &grader.lab;
        let mut find = |claim, problem| found(Finding { claim, problem });

        if !lab.manifest.produces.is_answer() {
            let claim = "the tests expect what the toolkit's own code does";
            find(claim.into(), disagreement(lab));
        }
        for language in lab.starters() {
            let report = mark(&grader, &lab.starter(language))?;
            let claim = format!("the {language} starter passes the example only");
            find(with_marks(&claim, &report), starter_problem(&report));
        }
        for (name, model) in &models {
            let report = mark(&grader, &over_starter(lab, model))?;
            let problem = (!report.is_perfect()).then(|| explained(&report));
            find(
                with_marks(&format!("the {name} gets full marks"), &report),
                problem,
            );
        }
        for mistake in mistakes {
            let report = mark(
                &grader,
                &over_starter(lab, &mistake.made_in(&models[MODEL])?),
            )?;
            let claim = with_marks("a mistake is caught", &report);
            find(
                format!("{claim} ({})", mistake.mistake),
                mistake.problem(&report),
            );
        }
        Ok(())
    }
}

/// `solutions/model`, and any others such as `solutions/model-rust`, by name.
fn read_models(folder: &Path) -> Result<BTreeMap<String, Files>> {
    let mut all = Files::new();
    files::read_folder(folder, "solutions", &mut all)?;
    let mut models = BTreeMap::<String, Files>::new();
    for (path, text) in within(&all, "solutions/") {
        if let Some((model, name)) = path.split_once('/').filter(|_| path.starts_with(MODEL)) {
            models
                .entry(model.into())
                .or_default()
                .insert(name.into(), text.into());
        }
    }
    if !models.contains_key(MODEL) {
        let path = folder.join("solutions").join(MODEL);
        return Err(Error::new(format!(
            "there is no model solution in {}",
            path.display()
        )));
    }
    Ok(models)
}

/// A model holds only the files that a student would have changed. This adds the rest.
fn over_starter(lab: &Lab, changed: &Files) -> Files {
    let is_its_starter = |language: &&str| {
        let own = lab.own_starter_files(language);
        own.keys().any(|name| changed.contains_key(name))
    };
    let language = lab.starters().into_iter().find(is_its_starter);
    let mut files = language.map_or_else(Files::new, |language| lab.starter(language));
    files.extend(changed.clone());
    files
}

fn read_mistakes(folder: &Path) -> Result<Vec<Mistake>> {
    let path = folder.join(MISTAKES);
    if !path.exists() {
        return Ok(Vec::new());
    }
    Ok(manifest::parse::<Mistakes>(&path.to_string_lossy(), &files::read(&path)?)?.wrong)
}

fn mark(grader: &Grader, solution: &Files) -> Result<Report> {
    let scratch = files::scratch(&[])?;
    files::write_new(scratch.path(), solution)?;
    Ok(grader.grade(scratch.path(), |_| {}))
}

fn with_marks(claim: &str, report: &Report) -> String {
    format!("{claim}: {}/{}", report.score(), report.max_score())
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
