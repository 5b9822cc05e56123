//! Linking, with each module's file kept for messages.

use crate::failure::Failure;
use crate::output;
use keiko::{Fault, Module, Place, Problem, Program, Settings};
use keiko_ir::ErrorStyle;
use keiko_source::{Outcome, Severity, Source};

/// One file of a program.
pub(crate) enum Unit<'a> {
    /// Keiko text, still to be parsed.
    Text(&'a Source),
    /// What a compiler made of `source`.
    Compiled {
        module: Module,
        source: &'a Source,
        error_style: ErrorStyle,
    },
}

/// Where a module came from.
#[derive(Clone, Copy)]
struct Origin<'a> {
    source: &'a Source,
    /// `None` for Keiko text.
    error_style: Option<ErrorStyle>,
}

/// A linked program, and the files of its modules.
pub(crate) struct Loaded<'a> {
    pub(crate) program: Program,
    origins: Vec<Origin<'a>>,
}

impl<'a> Loaded<'a> {
    /// Parses and links, printing any errors. A compiled module gets the lines of its listing.
    pub(crate) fn link(units: Vec<Unit<'a>>) -> Result<Self, Failure> {
        let (mut modules, mut origins) = (Vec::new(), Vec::new());
        let mut all_parsed = true;
        for unit in units {
            let origin = match unit {
                Unit::Text(source) => {
                    match output::report(source, keiko::parse_all(source)) {
                        Ok(parsed) => modules.extend(parsed),
                        Err(_) => all_parsed = false,
                    }
                    Origin {
                        source,
                        error_style: None,
                    }
                }
                Unit::Compiled {
                    mut module,
                    source,
                    error_style,
                } => {
                    module.number_lines();
                    modules.push(module);
                    Origin {
                        source,
                        error_style: Some(error_style),
                    }
                }
            };
            origins.resize(modules.len(), origin);
        }
        if !all_parsed {
            return Err(Failure::Reported);
        }
        match keiko::link(modules) {
            Ok(program) => Ok(Loaded { program, origins }),
            Err(errors) => {
                show(&errors, &origins, Severity::Error);
                Err(Failure::Reported)
            }
        }
    }

    /// Prints what the verifier found, as warnings, since the code may still run.
    pub(crate) fn warn(&self) {
        show(self.program.problems(), &self.origins, Severity::Warning);
    }

    /// The default settings, with the status that the source language gives its errors.
    pub(crate) fn settings(&self) -> Settings {
        match self.origins.iter().find_map(|origin| origin.error_style) {
            Some(style @ ErrorStyle::Oat) => Settings::default().fault_status(style.status()),
            _ => Settings::default(),
        }
    }

    /// A run-time error, with the file and the lines of each call.
    pub(crate) fn report(&self, fault: &Fault) -> String {
        fault.report(|place| self.locate(place))
    }

    fn locate(&self, place: &Place) -> Option<String> {
        let origin = self.origins.get(place.module)?;
        let (file, keiko_line) = (origin.source.name(), place.keiko_line?);
        Some(match (origin.error_style, place.source_line) {
            (None, None) => format!("{file}:{keiko_line}"),
            (None, Some(line)) => format!("{file}:{keiko_line} (source line {line})"),
            (Some(_), None) => format!("Keiko line {keiko_line}"),
            (Some(_), Some(line)) => format!("{file}:{line} (Keiko line {keiko_line})"),
        })
    }
}

fn show(problems: &[Problem], origins: &[Origin], severity: Severity) {
    for problems in problems.chunk_by(|a, b| a.module() == b.module()) {
        let Some(&Origin {
            source,
            error_style,
        }) = origins.get(problems[0].module())
        else {
            continue;
        };
        if error_style.is_none() {
            let diagnostics = problems
                .iter()
                .map(|it| it.diagnostic(source).with_severity(severity));
            output::diagnose(source, &Outcome::new((), diagnostics.collect()));
            continue;
        }
        let kind = if severity == Severity::Error {
            "error"
        } else {
            "warning"
        };
        for problem in problems.iter().filter(|problem| problem.is_error()) {
            output::eprint(format_args!(
                "{kind}: in the Keiko code for {}, {problem}\n",
                source.name()
            ));
        }
    }
}
