//! The marks that a solution got, and the arithmetic that turns outcomes into them.

mod gradescope;
mod junit;
mod text;

use std::path::Path;

use crate::error::Result;
use crate::files;
use crate::judge::Failure;
use crate::lab::Lab;
use crate::manifest::{Group, Reveal};

/// What came of marking one solution. It holds no times, so it is the same on every run.
#[derive(Clone, Debug)]
pub struct Report {
    lab: String,
    title: String,
    reveal: Reveal,
    /// The weight of the hidden tests, if this copy of the lab lacks them.
    withheld: Option<f64>,
    pub(crate) groups: Vec<GroupMarks>,
    /// Why some tests were not run.
    pub(crate) obstacle: Option<Outcome>,
    pub(crate) is_finished: bool,
}

/// A form in which a report can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// For a person.
    Text(Detail),
    /// Gradescope's `results.json`.
    Json,
    /// JUnit XML, for GitLab and other CI services.
    Junit,
}

/// Which failures a text report explains. It names them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// The first few, at most one from each group.
    First,
    /// Those of the groups that are not hidden.
    Visible,
    /// Every one.
    All,
}

#[derive(Clone, Debug)]
pub(crate) struct GroupMarks {
    pub(crate) name: String,
    /// What each test is worth.
    share: f64,
    hidden: bool,
    pub(crate) is_soundness: bool,
    pub(crate) marks: Vec<Mark>,
}

#[derive(Clone, Debug)]
pub(crate) struct Mark {
    pub(crate) name: String,
    /// Whether the right answer is to refuse the program.
    pub(crate) is_rejection: bool,
    pub(crate) outcome: Outcome,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Passed,
    Failed(String),
    /// The grader could not tell.
    Fault(String),
    NotRun,
}

impl From<Failure> for Outcome {
    fn from(failure: Failure) -> Self {
        let text = failure.text();
        match failure {
            Failure::Fault(_) => {
                Self::Fault(format!("The grader is at fault, not the solution: {text}"))
            }
            _ => Self::Failed(text),
        }
    }
}

impl Outcome {
    pub(crate) fn explanation(&self) -> &str {
        match self {
            Self::Passed => "",
            Self::Failed(text) | Self::Fault(text) => text,
            Self::NotRun => "This test was not run.",
        }
    }
}

impl GroupMarks {
    pub(crate) fn new(group: &Group, share: f64, marks: Vec<Mark>) -> Self {
        Self {
            name: group.name.clone(),
            share,
            hidden: group.hidden,
            is_soundness: group.soundness,
            marks,
        }
    }

    pub(crate) fn weight(&self) -> f64 {
        self.share * self.marks.len() as f64
    }

    pub(crate) fn passed(&self) -> usize {
        self.marks
            .iter()
            .filter(|mark| mark.outcome == Outcome::Passed)
            .count()
    }

    /// One, less the share of rejections that were missed, less the share of the other tests that
    /// were. Without rejections this is the share passed; with them, guessing earns nothing.
    fn fraction(&self) -> f64 {
        let missed = |is_rejection: bool| {
            let of_kind = || {
                self.marks
                    .iter()
                    .filter(|mark| mark.is_rejection == is_rejection)
            };
            let failed = of_kind().filter(|mark| mark.outcome != Outcome::Passed);
            failed.count() as f64 / of_kind().count().max(1) as f64
        };
        (1.0 - missed(true) - missed(false)).max(0.0)
    }
}

impl Report {
    pub(crate) fn blank(lab: &Lab) -> Self {
        Self {
            lab: lab.name().into(),
            title: lab.title().into(),
            reveal: lab.manifest.reveal,
            withheld: lab.manifest.withheld,
            groups: Vec::new(),
            obstacle: None,
            is_finished: false,
        }
    }

    /// The marks earned, to two decimal places.
    pub fn score(&self) -> f64 {
        rounded(self.groups.iter().map(|group| self.earned(group)).sum())
    }

    /// The marks that there were to earn.
    pub fn max_score(&self) -> f64 {
        rounded(self.groups.iter().map(GroupMarks::weight).sum())
    }

    /// Whether every test was passed.
    pub fn is_perfect(&self) -> bool {
        self.outcomes().all(|outcome| *outcome == Outcome::Passed)
    }

    /// Whether the grader itself went wrong, so that the marks may be too low.
    pub fn has_fault(&self) -> bool {
        self.outcomes()
            .chain(&self.obstacle)
            .any(|outcome| matches!(outcome, Outcome::Fault(_)))
    }

    /// How many tests have been run, and how many there are.
    pub fn progress(&self) -> (usize, usize) {
        let run = self
            .outcomes()
            .filter(|outcome| **outcome != Outcome::NotRun);
        (run.count(), self.outcomes().count())
    }

    /// The report as the contents of a file.
    pub fn render(&self, format: Format) -> String {
        match format {
            Format::Text(detail) => text::render(self, detail),
            Format::Json => gradescope::render(self),
            Format::Junit => junit::render(self),
        }
    }

    /// Writes the report in one step, so that a reader sees this report or the one before it.
    pub fn save(&self, format: Format, path: &Path) -> Result<()> {
        files::replace(path, self.render(format).as_bytes())
    }

    pub(crate) fn earned(&self, group: &GroupMarks) -> f64 {
        let own = group.weight() * group.fraction();
        let others = || self.groups.iter().filter(|other| !other.is_soundness);
        let available: f64 = others().map(GroupMarks::weight).sum();
        if group.is_soundness && available > 0.0 {
            // An empty rule file is sound too, so soundness is worth only as much as the rules do.
            own * others().map(|other| self.earned(other)).sum::<f64>() / available
        } else {
            own
        }
    }

    /// Why a group has earned less than its passes suggest, if it has.
    fn deduction(&self, group: &GroupMarks) -> Option<&'static str> {
        let is_less = rounded(self.earned(group)) < rounded(group.share * group.passed() as f64);
        is_less.then_some(match group.is_soundness {
            true => "Soundness is paid in proportion to the marks that the rules earn elsewhere.",
            false => "A wrong verdict cancels a right one, so that guessing earns nothing.",
        })
    }

    /// What is to be said of the run as a whole.
    fn remark(&self) -> Option<&str> {
        let unfinished = (!self.is_finished)
            .then_some("Marking has not finished. Tests not yet run count as failed.");
        self.obstacle
            .as_ref()
            .map(Outcome::explanation)
            .or(unfinished)
    }

    fn outcomes(&self) -> impl Iterator<Item = &Outcome> {
        self.groups
            .iter()
            .flat_map(|group| &group.marks)
            .map(|mark| &mark.outcome)
    }
}

pub(crate) fn rounded(marks: f64) -> f64 {
    // Adding zero turns the -0 of an empty sum into 0.
    (marks * 100.0).round() / 100.0 + 0.0
}

#[cfg(test)]
mod tests;
