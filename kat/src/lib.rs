//! Decides whether two programs are equal in Kozen's Kleene algebra with tests (KAT).
//!
//! A program stands for its set of *guarded strings*: runs in which actions alternate with the
//! values of all the tests. Two programs are equal under the axioms of KAT exactly when they have
//! the same runs.
//!
//! ```
//! use keiko_kat::{Verdict, compare, parse};
//! use keiko_source::Source;
//!
//! let read = |text: &str| parse(&Source::new("example", text)).expect("it is well formed");
//!
//! let verdict = compare(&read("while b do p"), &read("([b];p)*;[not b]"))?;
//! assert!(matches!(verdict, Verdict::Equivalent(_)));
//!
//! let Verdict::Differ(run) = compare(&read("[b];p"), &read("p;[b]"))? else { panic!() };
//! assert_eq!(run.to_string(), "[b]; p; [not b]");
//! # Ok::<(), keiko_kat::TooHard>(())
//! ```

mod ast;
mod automaton;
mod budget;
mod guards;
mod parse;
mod search;
mod verdict;

pub use ast::Program;
pub use budget::{MAX_TESTS, MAX_WORK, TooHard};
pub use parse::parse;
pub use verdict::{Bisimulation, Difference, Related, Side, Transition, Verdict};

/// Decides whether two programs are equal.
///
/// # Errors
/// If the comparison passes [`MAX_TESTS`] or [`MAX_WORK`].
pub fn compare(left: &Program, right: &Program) -> Result<Verdict, TooHard> {
    search::Search::new(left, right)?.run(false)
}

/// Like [`compare`], but equal programs come with the bisimulation that proves it.
///
/// # Errors
/// As for [`compare`]. Writing out the proof counts as work.
pub fn prove(left: &Program, right: &Program) -> Result<Verdict, TooHard> {
    search::Search::new(left, right)?.run(true)
}
