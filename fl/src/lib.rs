//! A front end for FL, a small functional language with Hindley-Milner types.
//!
//! FL is OCaml cut down to integers, booleans and functions. [`check()`] infers a program's
//! principal type, [`derive()`] shows the reasoning, and [`compile`] turns closures into the IR that
//! the Keiko and LLVM back ends read.
//!
//! ```
//! use keiko_fl::{Dialect, Options, check, compile, derive};
//! use keiko_source::Source;
//!
//! let source = Source::new("twice.fl", "let twice f x = f (f x) in twice twice");
//! let ty = check(&source, &Options::default()).value.unwrap();
//! assert_eq!(ty, "('a -> 'a) -> 'a -> 'a");
//! assert!(compile(&source, &Options::default()).value.is_some());
//!
//! // Simple types are not enough for it, and the attempt shows why.
//! let attempt = derive(&source, &Dialect::Simple.into()).value.unwrap();
//! assert!(attempt.rules_broken().contains("APP"));
//! ```

mod ast;
mod check;
mod dialect;
mod generate;
mod json;
mod listing;
mod lower;
mod parse;
mod rules;
mod session;
#[cfg(test)]
mod tests;

use keiko_ir::Program;
use keiko_source::{Outcome, Source, with_large_stack};
use keiko_typecheck::Derivation;

pub use dialect::Dialect;
pub use generate::{Sample, generate};
pub use rules::RULES;
pub use session::{Entry, Session};

/// How to read a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// What is asked of the program.
    pub dialect: Dialect,
}

impl From<Dialect> for Options {
    fn from(dialect: Dialect) -> Self {
        Options { dialect }
    }
}

/// The program's principal type as OCaml writes it, or `well scoped` for [`Dialect::Scope`].
pub fn check(source: &Source, options: &Options) -> Outcome<String> {
    with_tree(source, |program| {
        check::verdict(source, program, options.dialect)
    })
}

/// The derivation of the judgment. A program that is rejected has its attempt and its errors.
pub fn derive(source: &Source, options: &Options) -> Outcome<Derivation> {
    with_tree(source, |program| {
        check::derivation(source, program, options.dialect)
    })
}

/// A program that prints the value of this one. Only a program with a type can be compiled, so
/// [`Dialect::Scope`] is taken as [`Dialect::Polymorphic`].
pub fn compile(source: &Source, options: &Options) -> Outcome<Program> {
    with_tree(source, |program| {
        check::typing(source, program, options.dialect)
            .and_then(|typing| lower::program(source, program, &typing).into())
    })
}

/// The syntax tree as JSON, whether or not the program has a type.
pub fn syntax_tree(source: &Source, _options: &Options) -> Outcome<String> {
    with_tree(source, |program| {
        Outcome::success(json::write(source, program))
    })
}

/// The program with brackets that show how it was read, and without its comments.
pub fn listing(source: &Source, _options: &Options) -> Outcome<String> {
    with_tree(source, |program| Outcome::success(format!("{program}\n")))
}

fn with_tree<T>(
    source: &Source,
    work: impl for<'a> FnOnce(&'a ast::Expr<'a>) -> Outcome<T>,
) -> Outcome<T> {
    with_large_stack(|| {
        Outcome::from(parse::program(source, &ast::Arenas::default())).and_then(work)
    })
}
