//! The settings files: a lab's `lab.toml` and a solution's `solution.toml`.

use keiko_source::{Diagnostic, Source, Span, Style, syntax};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::language::Language;

/// The version of every settings file.
const VERSION: u32 = 1;

/// `lab.toml`.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Manifest {
    version: u32,
    pub(crate) name: String,
    pub(crate) title: String,
    /// The lab's place in the course.
    #[serde(default)]
    pub(crate) order: u32,
    pub(crate) language: Language,
    pub(crate) dialect: Option<String>,
    pub(crate) produces: Product,
    /// Differences between two printed answers that do not count.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) ignore: Vec<Ignored>,
    #[serde(default = "default_steps")]
    pub(crate) max_steps: u64,
    /// Folders of `support/` that every starter is built on.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) shared: Vec<String>,
    /// When Gradescope shows the hidden tests.
    #[serde(default)]
    pub(crate) reveal: Reveal,
    /// In a student's copy, the weight of the hidden groups that were left out.
    pub(crate) withheld: Option<f64>,
    #[serde(rename = "group")]
    pub(crate) groups: Vec<Group>,
}

fn default_steps() -> u64 {
    1_000_000
}

/// What a solution prints.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Product {
    Keiko,
    Llvm,
    Verdict,
    Text,
    Rules,
}

impl Product {
    /// Whether it is compared with what is expected, rather than run.
    pub(crate) fn is_answer(self) -> bool {
        matches!(self, Self::Verdict | Self::Text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Ignored {
    Spacing,
    TypeVariableNames,
}

impl Ignored {
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Spacing => "spacing",
            Self::TypeVariableNames => "the names of type variables",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Reveal {
    #[default]
    Never,
    AfterDueDate,
    AfterPublished,
}

/// Tests that share a weight equally: the files of `tests/NAME/`, or one run of random programs.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Group {
    pub(crate) name: String,
    pub(crate) weight: f64,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) hidden: bool,
    /// Whether the group's one test is that every rule passes the rule checker.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) soundness: bool,
    pub(crate) measure: Option<Measure>,
    /// Shown with each failure in the group.
    pub(crate) hint: Option<String>,
    pub(crate) random: Option<Random>,
}

/// What a test's `@limit` is a limit on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Measure {
    Depth,
    Instructions,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Random {
    pub(crate) programs: u16,
    pub(crate) seed: u64,
    pub(crate) size: u16,
    #[serde(default)]
    pub(crate) features: Vec<String>,
}

/// `solution.toml`.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Commands {
    #[serde(rename = "version")]
    _version: u32,
    pub(crate) build: Option<String>,
    pub(crate) command: String,
}

/// Reads a settings file, however it was saved. `name` is for messages.
pub(crate) fn parse<T: DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u32,
    }

    let source = decode(name, bytes)?;
    let explain = |error: toml::de::Error| toml_error(&source, &error);
    // A later version may have keys that this one would call mistakes.
    match toml::from_str::<Versioned>(source.text())
        .map_err(explain)?
        .version
    {
        VERSION => toml::from_str(source.text()).map_err(explain),
        other => Err(Error::new(format!(
            "{name} has version {other}, but this release of keiko reads version {VERSION}"
        ))),
    }
}

pub(crate) fn decode(name: &str, bytes: &[u8]) -> Result<Source> {
    Source::decode(name, bytes).map_err(|problem| Error::new(format!("{name} {problem}")))
}

fn toml_error(source: &Source, error: &toml::de::Error) -> Error {
    let range = error.span().unwrap_or(0..0);
    let span = Span::new(range.start, range.end);
    let is_syntax = source.text().parse::<toml::Table>().is_err();
    let pasted = syntax::stray_character(source, source.line_span(source.line_of(span)));
    let diagnostic = pasted
        .filter(|_| is_syntax)
        .unwrap_or(Diagnostic::error(error.message(), span));
    let text = diagnostic.render(source, Style::Plain);
    Error::new(text.trim_start_matches("error: ").trim_end())
}
