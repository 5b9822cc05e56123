//! A front end for FL, a small functional language with Hindley-Milner types.
//!
//! FL is OCaml cut down to integers, booleans and functions. [`check()`] infers a program's
//! principal type, [`derive()`] shows the reasoning, and [`compile`] turns closures into the IR that
//! the Keiko and LLVM back ends read.
//!
//! ```
//! use keiko_fl::{Judgment, check, compile, derive};
//! use keiko_source::Source;
//!
//! let source = Source::new("twice.fl", "let twice f x = f (f x) in twice twice");
//! let ty = check(&source, Judgment::Polymorphic).value.unwrap();
//! assert_eq!(ty, "('a -> 'a) -> 'a -> 'a");
//! assert!(compile(&source, Judgment::Polymorphic).value.is_some());
//!
//! // Simple types are not enough for it, and the attempt shows why.
//! let attempt = derive(&source, Judgment::Simple).value.unwrap();
//! assert!(attempt.rules_broken().contains("APP"));
//! ```

mod ast;
mod check;
mod generate;
mod json;
mod listing;
mod lower;
mod parse;
mod rules;
mod session;
mod syntax_errors;
#[cfg(test)]
mod tests;

use keiko_ir::Program;
use keiko_source::{Outcome, Source, with_large_stack};
use keiko_typecheck::Derivation;

pub use check::MAX_TYPE_BYTES;
pub use generate::{Sample, generate};
pub use lower::MAX_CAPTURES;
pub use rules::RULES;
pub use session::{Entry, Session};

/// What is asked of a program.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgment {
    /// `Γ ⊢ e`: every variable is bound.
    Scope,
    /// `Γ ⊢ e : T` in the simply typed calculus, where each parameter is annotated.
    Simple,
    /// `Γ ⊢ e : T` by Hindley-Milner inference, with polymorphic `let`.
    #[default]
    Polymorphic,
}

/// The program's principal type as OCaml writes it, or `well scoped` for [`Judgment::Scope`].
pub fn check(source: &Source, judgment: Judgment) -> Outcome<String> {
    with_tree(source, |program| check::verdict(source, program, judgment))
}

/// The derivation of the judgment. A program that is rejected has its attempt and its errors.
pub fn derive(source: &Source, judgment: Judgment) -> Outcome<Derivation> {
    with_tree(source, |program| {
        check::derivation(source, program, judgment)
    })
}

/// A program that prints the value of this one. Only a program with a type can be compiled, so
/// [`Judgment::Scope`] is taken as [`Judgment::Polymorphic`].
pub fn compile(source: &Source, judgment: Judgment) -> Outcome<Program> {
    with_tree(source, |program| {
        check::typing(source, program, judgment)
            .and_then(|typing| lower::program(source, program, &typing).into())
    })
}

/// The syntax tree as JSON, whether or not the program has a type.
pub fn syntax_tree(source: &Source) -> Outcome<String> {
    with_tree(source, |program| {
        Outcome::success(json::write(source, program))
    })
}

/// The program with brackets that show how it was read, and without its comments.
pub fn listing(source: &Source) -> Outcome<String> {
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
