//! `keiko rules`

use crate::failure::{Failure, Finish};
use crate::languages::{self, Language};
use crate::output;
use keiko_source::{alternatives, closest};
use keiko_typecheck::{Rule, rules_to_latex, rules_to_markdown, rules_to_text};
use std::process::ExitCode;

/// Print a language's typing rules
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko rules mupascal
  keiko rules oat typ_if
  keiko rules fl --format latex > rules.tex")]
pub(crate) struct Args {
    /// The language, such as mupascal, oat, fl or lucid
    #[arg(value_parser = languages::by_name(), ignore_case = true, hide_possible_values = true)]
    language: &'static Language,

    /// One rule, by the name that an error or a derivation gives it
    rule: Option<String>,

    /// How to draw the rules
    #[arg(long, default_value = "text")]
    format: Format,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Format {
    /// Premises over a line, for a terminal
    Text,
    /// A document for pdflatex, with ebproof
    Latex,
    /// A section for each rule, as in the manual
    Markdown,
}

pub(crate) fn execute(
    Args {
        language,
        rule,
        format,
    }: Args,
) -> Finish {
    if language.rules.is_empty() {
        let typed = languages::ALL.iter().filter(|each| !each.rules.is_empty());
        let (title, typed) = (language.title, alternatives(typed.map(|each| each.name)));
        return Err(Failure::usage(format_args!(
            "{title} files have no typing rules; choose {typed}"
        )));
    }
    let rules = match rule {
        Some(name) => vec![find(language, &name)?],
        None => language.rules.to_vec(),
    };
    output::print(match format {
        Format::Text => rules_to_text(&rules),
        Format::Latex => rules_to_latex(&format!("The typing rules of {}", language.title), &rules),
        Format::Markdown => rules_to_markdown(&rules),
    })?;
    Ok(ExitCode::SUCCESS)
}

/// Course sheets write `TYP_IF` where errors write `typ_if`, so case and punctuation do not count.
fn find(language: &Language, name: &str) -> Result<&'static Rule, Failure> {
    let letters = |name: &str| {
        name.to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
    let (wanted, rules) = (letters(name), || language.rules.iter().copied());
    if let Some(rule) = rules().find(|rule| letters(rule.name) == wanted) {
        return Ok(rule);
    }

    let names = || rules().map(|rule| rule.name);
    let mut likely: Vec<&str> = names()
        .filter(|each| letters(each).contains(&wanted))
        .collect();
    if likely.is_empty() {
        likely.extend(closest(name, names()));
    }
    let hint = match likely.len() {
        1..=6 => format!("did you mean {}?", alternatives(likely)),
        _ => format!("`keiko rules {}` prints them all", language.name),
    };
    Err(Failure::usage(format_args!(
        "{} has no rule `{name}`; {hint}",
        language.title
    )))
}
