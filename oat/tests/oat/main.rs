//! The front end through its public interface. Programs are run by the command's own tests.

mod derivations;
mod errors;
mod fuzz;
mod limits;
mod tree;

use std::path::Path;

use keiko_oat::{Dialect, Options};
use keiko_source::{Source, Style};

/// The repository.
fn root() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}

fn source(text: &str) -> Source {
    Source::new("test.oat", text)
}

/// What `keiko check` would print.
fn messages(text: &str, dialect: Dialect) -> String {
    let source = source(text);
    keiko_oat::check(&source, &dialect.into()).render(&source, Style::Plain)
}

/// The rules that a program breaks, in order.
fn broken_rules(text: &str) -> Vec<String> {
    let diagnostics = keiko_oat::check(&source(text), &Options::default()).diagnostics;
    diagnostics
        .iter()
        .map(|error| error.code().unwrap_or("syntax").to_owned())
        .collect()
}

/// Splits a file into headings, which follow `=== `, and the programs under them.
fn cases(file: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    file.split("=== ")
        .skip(1)
        .map(|case| case.split_once('\n').unwrap())
}

/// Each heading names the one rule that its program breaks.
const ILL_TYPED: &str = include_str!("ill_typed.txt");

/// The example programs, with their dialects.
fn examples() -> Vec<(String, Dialect)> {
    let programs = keiko_testing::examples("oat").into_iter();
    let mut examples: Vec<_> = programs.map(|text| (text, Dialect::V2)).collect();
    examples.push((include_str!("version1.oat").to_owned(), Dialect::V1));
    examples
}
