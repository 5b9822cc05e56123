//! The passes that turn checked equations into a code generator, in the order of the thesis.

mod continuation;
mod destination;
mod environment;
mod jumps;
mod labels;
mod normalise;
mod rules;
mod split;
mod state;
mod syntactic;
mod termination;
mod tidy;

pub(crate) use rules::Rule;

use crate::middle::{Case, Generator};
use crate::term::Semantics;
use keiko_source::Diagnostic;

/// A pass fails when the method cannot compile the equations.
type Refusable<T = ()> = Result<T, Diagnostic>;

type Pass = fn(&mut Generator, &Semantics) -> Refusable;

const PASSES: [(&str, Pass); 9] = [
    ("Normalisation", normalise::run),
    ("State analysis", state::run),
    ("Syntactic transformations", syntactic::run),
    ("Splitting continuations", split::run),
    ("Destination analysis", destination::run),
    ("Continuation analysis", continuation::run),
    ("Environment analysis", environment::run),
    ("Optimising continuations", jumps::run),
    ("Optimising transformations", tidy::run),
];

/// Runs every pass, and shows `observe` the title and the outcome of each.
pub(crate) fn derive(
    semantics: &Semantics,
    mut observe: impl FnMut(&'static str, &Generator),
) -> Refusable<Generator> {
    let mut generator = Generator::new();
    for (title, pass) in PASSES {
        cases(&mut generator).for_each(|case| case.fired.clear());
        pass(&mut generator, semantics)?;
        observe(title, &generator);
    }
    Ok(generator)
}

fn cases(generator: &mut Generator) -> impl Iterator<Item = &mut Case> {
    generator
        .iter_mut()
        .flat_map(|procedure| &mut procedure.cases)
}
