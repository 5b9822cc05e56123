//! A front end for Oat, the language of Steve Zdancewic's compilers course.
//!
//! [`check`] applies the course's typing [`RULES`], [`derive()`] also shows how, and [`compile`]
//! goes on to the IR from which the Keiko and LLVM back ends make code.
//!
//! ```
//! use keiko_oat::{Options, check, compile, derive};
//! use keiko_source::Source;
//!
//! let options = Options::default();
//! let good = Source::new("good.oat", "int program(int argc, string[] argv) { return argc + 1; }");
//! assert!(compile(&good, &options).value.is_some());
//!
//! let bad = Source::new("bad.oat", "int f(int[]? a) { return a[0]; }");
//! assert_eq!(check(&bad, &options).diagnostics[0].code(), Some("typ_index"));
//! let attempt = derive(&bad, &options).value.unwrap();
//! assert!(attempt.rules_broken().contains("typ_index"));
//! ```

mod ast;
mod builtin;
mod check;
mod dialect;
mod display;
mod generate;
mod json;
mod lower;
mod parse;
mod rules;
mod typed;

use keiko_source::{Diagnostic, Outcome, Source, with_large_stack};
use keiko_typecheck::{Derivation, Recorder};

pub use dialect::Dialect;
pub use generate::generate;
pub use parse::{MAX_INITIALISERS, MAX_NAME_LENGTH, MAX_TOKENS};
pub use rules::RULES;

/// How to read a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The version of the language. It is never guessed.
    pub dialect: Dialect,
}

impl From<Dialect> for Options {
    fn from(dialect: Dialect) -> Self {
        Options { dialect }
    }
}

/// Checks a program, which needs no entry point for this.
pub fn check(source: &Source, options: &Options) -> Outcome<()> {
    analyse(source, options, Recorder::new(false), |checked| {
        Outcome::new((), checked.diagnostics)
    })
}

/// The derivation that the checker builds. For an ill-typed program it is the attempt, and comes
/// with the errors.
pub fn derive(source: &Source, options: &Options) -> Outcome<Derivation> {
    analyse(source, options, Recorder::new(true), |checked| Outcome {
        value: Some(checked.derivation),
        diagnostics: checked.diagnostics,
    })
}

/// Checks a program and translates it. It must have a function named `program`.
pub fn compile(source: &Source, options: &Options) -> Outcome<keiko_ir::Program> {
    analyse(source, options, Recorder::new(false), |checked| {
        Outcome::new(checked.program, checked.diagnostics)
            .and_then(|program| lower::lower(source, &program, options.dialect).into())
    })
}

/// The syntax tree as versioned JSON. The program need not be well typed.
pub fn syntax_tree(source: &Source, options: &Options) -> Outcome<String> {
    with_large_stack(|| {
        let arenas = ast::Arenas::default();
        parse::parse(source, options.dialect, &arenas)
            .map(|program| json::write(source, &program, options.dialect))
            .into()
    })
}

/// Parses and checks, and lets `finish` use the trees before they are dropped.
fn analyse<T>(
    source: &Source,
    options: &Options,
    proof: Recorder,
    finish: impl FnOnce(check::Checked) -> Outcome<T>,
) -> Outcome<T> {
    with_large_stack(|| {
        let mut outcome = analyse_once(source, options.dialect, proof, finish);
        if options.dialect == Dialect::V2
            && outcome.diagnostics.iter().any(is_lifted_in_v1)
            && suits_v1(source)
        {
            let hint = "this program is accepted as Oat version 1: if it is meant for that, add `--dialect v1`";
            outcome.diagnostics[0] = outcome.diagnostics[0].clone().help(hint);
        }
        outcome
    })
}

fn analyse_once<T>(
    source: &Source,
    dialect: Dialect,
    proof: Recorder,
    finish: impl FnOnce(check::Checked) -> Outcome<T>,
) -> Outcome<T> {
    let arenas = ast::Arenas::default();
    match parse::parse(source, dialect, &arenas) {
        Ok(program) => finish(check::check(source, &program, dialect, &arenas, proof)),
        Err(error) => Outcome::failure(error),
    }
}

/// Version 1 has other typing rules and fewer keywords, but the same grammar and limits.
fn is_lifted_in_v1(error: &Diagnostic) -> bool {
    error.code().is_some() || error.labels()[0].text == parse::RESERVED_IN_V2
}

/// A program with structs is meant for version 2, whatever version 1 would let pass.
fn suits_v1(source: &Source) -> bool {
    let verdict = analyse_once(source, Dialect::V1, Recorder::new(false), |checked| {
        Outcome::new(checked.program.structs.is_empty(), checked.diagnostics)
    });
    verdict.value == Some(true)
}
