//! The five conditions of section 2.5, as rules.

mod assertions;
mod errors;
mod expressions;
mod inference;

use keiko_source::{Outcome, Source, Span};
use keiko_typecheck::{Derivation, Recorder, Scope};
use rustc_hash::FxHashMap;

use crate::ast;
use crate::equations::{BlockId, Equations, OUTERMOST, StreamId, Type};
use crate::graph::{Arc, forbidden_cycles};
use crate::quiescence::Quiescence;
use crate::simplify::simplify;

/// A simplified program, and what is known of its streams.
pub(crate) struct Analysis {
    pub(crate) equations: Equations,
    pub(crate) quiescence: Quiescence,
    types: Vec<Option<Type>>,
}

impl Analysis {
    /// The type of a stream of an accepted program.
    pub(crate) fn type_of(&self, stream: StreamId) -> Type {
        self.types[stream.0].expect("every stream of an accepted program has a type")
    }

    /// The `result` of a block of an accepted program.
    pub(crate) fn result_of(&self, block: BlockId) -> StreamId {
        self.equations[block]
            .result
            .expect("every block of an accepted program has a result")
    }
}

/// The analysis of a program that is in the subset.
pub(crate) fn analysis(source: &Source, program: &ast::Block<'_>) -> Outcome<Analysis> {
    let proof = Recorder::new(false);
    let analysis = run(source, program, &proof);
    Outcome::new(analysis, proof.finish(source).1)
}

pub(crate) fn derivation(source: &Source, program: &ast::Block<'_>) -> Outcome<Derivation> {
    let proof = Recorder::new(true);
    run(source, program, &proof);
    let (derivation, diagnostics) = proof.finish(source);
    Outcome {
        value: Some(derivation),
        diagnostics,
    }
}

fn run(source: &Source, program: &ast::Block<'_>, proof: &Recorder) -> Analysis {
    let equations = simplify(program);
    let (quiescence, types) = (Quiescence::of(&equations), inference::infer(&equations));
    let analysis = Analysis {
        equations,
        quiescence,
        types,
    };
    let equations = &analysis.equations;

    let mut cycles: FxHashMap<BlockId, Vec<Vec<Arc>>> = FxHashMap::default();
    let found = forbidden_cycles(equations).unwrap_or_else(|| {
        proof.report(errors::too_tangled(program.name.span));
        Vec::new()
    });
    for cycle in found {
        cycles
            .entry(equations[cycle[0].from].block)
            .or_default()
            .push(cycle);
    }
    let written = equations
        .streams
        .iter()
        .filter(|stream| !stream.is_introduced);
    let anywhere = written
        .map(|stream| (stream.name.as_str(), stream.span))
        .collect();
    Checker {
        source,
        analysis: &analysis,
        cycles,
        anywhere,
        scope: Scope::new("Γ"),
        proof,
    }
    .block(program, OUTERMOST);
    analysis
}

struct Checker<'c> {
    source: &'c Source,
    analysis: &'c Analysis,
    cycles: FxHashMap<BlockId, Vec<Vec<Arc>>>,
    /// A definition of each name, in whatever block.
    anywhere: FxHashMap<&'c str, Span>,
    scope: Scope<StreamId>,
    proof: &'c Recorder,
}

impl Checker<'_> {
    fn context(&self) -> String {
        let binding = |x: &str, stream: &StreamId| {
            format!("{x} : {}", written(self.analysis.types[stream.0]))
        };
        self.proof.context(&self.scope, binding)
    }
}

pub(crate) fn written(ty: Option<Type>) -> &'static str {
    match ty {
        Some(Type::Integer) => "integer",
        Some(Type::Boolean) => "boolean",
        None => "?",
    }
}
