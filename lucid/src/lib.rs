//! Christoph Hoffmann's compiler for Lucid (Waterloo report CS-76-20, 1976), which turns equations
//! between infinite streams into plain loops, in storage that is fixed at compile time.
//!
//! [`compile()`] gives the IR that the Keiko and LLVM back ends read, and [`show()`] prints any
//! [`Stage`] on the way in the paper's notation.
//!
//! ```
//! use keiko_lucid::{Options, Stage, check, show};
//! use keiko_source::Source;
//!
//! let options = Options::default();
//! let source = Source::new("power.lucid", "
//!     compute output where
//!       p = 1 fby 2 * p;
//!       result = p asa p gt first input
//!     end");
//! assert_eq!(check(&source, &options).value.unwrap(), "integer");
//!
//! let code = show(&source, &options, Stage::Algol).value.unwrap();
//! assert!(code.contains("p[1] ← 2*p[0];") && code.contains("p[0] ← p[1];"));
//! ```

mod ast;
mod check;
mod compile;
mod equations;
mod generate;
mod graph;
mod json;
mod lower;
mod parse;
mod quiescence;
mod rules;
mod show;
mod simplify;
#[cfg(test)]
mod tests;

use keiko_ir::Program;
use keiko_source::{Outcome, Source, with_large_stack};
use keiko_typecheck::Derivation;
use typed_arena::Arena;

pub use generate::generate;
pub use rules::RULES;

/// How to read a program. There is no choice yet; it is here so that all front ends are called alike.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {}

/// A stage of the compilation that [`show()`] can print.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Each block's dependency graph and goal graph, for Graphviz.
    Graph,
    /// The simplified program, and each goal's operand lists (algorithm A4.1).
    Lists,
    /// Each goal's sorted lists and schedule (A4.2 and A4.3).
    Schedule,
    /// The object program in the paper's ALGOL (A4.4).
    Algol,
}

/// The type of the output, `integer` or `boolean`, if the program is in the compilable subset.
pub fn check(source: &Source, _options: &Options) -> Outcome<String> {
    with_tree(source, |program| {
        check::analysis(source, program).map(|analysis| {
            let result = analysis.result_of(equations::OUTERMOST);
            check::written(Some(analysis.type_of(result))).to_owned()
        })
    })
}

/// The derivation that admits the program to the subset. One that is rejected has its attempt and
/// its errors.
pub fn derive(source: &Source, _options: &Options) -> Outcome<Derivation> {
    with_tree(source, |program| check::derivation(source, program))
}

/// A program that reads `input` from standard input as it needs to, and prints `output`.
pub fn compile(source: &Source, _options: &Options) -> Outcome<Program> {
    with_code(source, |compiled| lower::program(source, compiled))
}

/// One stage of the compilation, as text.
pub fn show(source: &Source, _options: &Options, stage: Stage) -> Outcome<String> {
    with_code(source, |compiled| match stage {
        Stage::Graph => show::graph(compiled),
        Stage::Lists => show::lists(compiled),
        Stage::Schedule => show::schedule(compiled),
        Stage::Algol => show::algol(compiled),
    })
}

/// The syntax tree as JSON, whether or not the program is in the subset.
pub fn syntax_tree(source: &Source, _options: &Options) -> Outcome<String> {
    with_tree(source, |program| {
        Outcome::success(json::write(source, program))
    })
}

fn with_tree<T>(source: &Source, work: impl FnOnce(&ast::Block<'_>) -> Outcome<T>) -> Outcome<T> {
    with_large_stack(|| {
        Outcome::from(parse::program(source, &Arena::new())).and_then(|program| work(&program))
    })
}

fn with_code<T>(source: &Source, work: impl FnOnce(&compile::Compiled<'_>) -> T) -> Outcome<T> {
    with_tree(source, |program| {
        check::analysis(source, program).and_then(|analysis| {
            compile::compile(&analysis)
                .map(|compiled| work(&compiled))
                .into()
        })
    })
}
