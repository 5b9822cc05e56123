//! `keiko check --derive`

use crate::failure::Failure;
use crate::input::Input;
use crate::languages::Reading;
use crate::output;
use clap::ValueEnum;
use keiko_source::{Outcome, Source};
use keiko_typecheck::Derivation;
use std::fmt;
use std::path::PathBuf;

/// The width of text that goes to a file or a pipe.
const DEFAULT_WIDTH: u16 = 100;

/// The flags that ask for a derivation.
#[derive(clap::Args)]
#[command(next_help_heading = "Derivations")]
pub(crate) struct Deriving {
    /// Print the typing derivation, or the attempt at one
    #[arg(long, value_name = "FORM", require_equals = true, num_args = 0..=1)]
    #[arg(default_missing_value = "text")]
    derive: Option<Form>,

    /// Derive only the statement or expression that starts here
    #[arg(long, value_name = "LINE[:COL]", value_parser = Position::parse, requires = "derive")]
    at: Option<Position>,

    /// The columns that the text form may fill [default: the terminal's, or else 100]
    #[arg(long, value_name = "COLUMNS", requires = "derive")]
    #[arg(value_parser = clap::value_parser!(u16).range(40..=1000))]
    width: Option<u16>,
}

#[derive(ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Form {
    /// Premises over a line, for a terminal
    Text,
    /// A document for pdflatex, with ebproof
    Latex,
    /// One page whose premises fold away
    Html,
    /// A flat list of judgments
    Json,
}

#[derive(Clone, Copy)]
struct Position {
    line: u32,
    column: Option<u32>,
}

impl Deriving {
    pub(crate) fn is_wanted(&self) -> bool {
        self.derive.is_some()
    }

    /// Refuses `--derive latex`, in which the form would be taken for a file.
    pub(crate) fn refuse_detached_form(&self, files: &[PathBuf]) -> Result<(), Failure> {
        let mut words = files
            .iter()
            .filter(|file| !file.exists())
            .filter_map(|file| file.to_str());
        match words.find(|word| self.is_wanted() && Form::from_str(word, true).is_ok()) {
            Some(form) => Err(Failure::usage(format_args!(
                "write --derive={form}, with no space"
            ))),
            None => Ok(()),
        }
    }

    /// For each input, its derivation in the chosen form, even where there are errors too.
    pub(crate) fn derive(
        &self,
        inputs: &[Input],
        reading: &Reading,
    ) -> Result<Vec<Outcome<String>>, Failure> {
        let form = self.derive.unwrap_or(Form::Text);
        if inputs.len() > 1 && (form != Form::Text || self.at.is_some()) {
            return Err(Failure::usage(
                "--at, and the latex, html and json forms, take one file at a time",
            ));
        }
        if self.width.is_some() && form != Form::Text {
            return Err(Failure::usage("--width is for --derive=text"));
        }
        let derive = |Input { source, language }: &Input| {
            let derive = language
                .derive
                .ok_or_else(|| language.lacks("derivations"))?;
            let outcome = self.select(derive(source, reading), source)?;
            Ok(outcome.map(|derivation| self.draw(&derivation, form, source)))
        };
        inputs.iter().map(derive).collect()
    }

    fn select(
        &self,
        outcome: Outcome<Derivation>,
        source: &Source,
    ) -> Result<Outcome<Derivation>, Failure> {
        let (Some(at), Some(whole)) = (self.at, &outcome.value) else {
            return Ok(outcome);
        };
        if let Some(part) = whole.at(source, at.line, at.column) {
            return Ok(outcome.map(|_| part));
        }
        output::diagnose(source, &outcome);
        let lines = whole
            .nodes()
            .iter()
            .filter_map(|node| Some(node.location?.line));
        let nearest = lines.min_by_key(|&line| (line.abs_diff(at.line), line));
        let hint = nearest
            .map(|line| format!("; try --at {line}"))
            .unwrap_or_default();
        Err(Failure::message(format_args!(
            "there is no statement or expression at {}:{at}{hint}",
            source.name()
        )))
    }

    fn draw(&self, derivation: &Derivation, form: Form, source: &Source) -> String {
        let title = match self.at {
            Some(at) => format!("Derivation for {}:{at}", source.name()),
            None => format!("Derivation for {}", source.name()),
        };
        match form {
            Form::Text => {
                let terminal = console::Term::stdout()
                    .size_checked()
                    .map(|(_, columns)| columns);
                derivation.to_text(self.width.or(terminal).unwrap_or(DEFAULT_WIDTH).into())
            }
            Form::Latex => derivation.to_latex(&title),
            Form::Html => derivation.to_html(&title),
            Form::Json => derivation.to_json(),
        }
    }
}

impl Position {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let number = |digits: &str| {
            let number = digits.parse().ok().filter(|&number| number > 0);
            number.ok_or(
                "expected a line, as in 12, or a line and a column, as in 12:5, counting from 1",
            )
        };
        Ok(match text.split_once(':') {
            Some((line, column)) => Self {
                line: number(line)?,
                column: Some(number(column)?),
            },
            None => Self {
                line: number(text)?,
                column: None,
            },
        })
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.line)?;
        self.column.map_or(Ok(()), |column| write!(f, ":{column}"))
    }
}
