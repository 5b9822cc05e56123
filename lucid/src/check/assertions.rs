//! The judgment `Γ ⊢ a ⇒ x : T`: the assertion `a` defines `x`, and keeps to the subset.

use keiko_source::{Diagnostic, Span};
use keiko_typecheck::{Step, elide};
use rustc_hash::FxHashSet;

use super::{Checker, errors, written};
use crate::ast::{Assertion, Block, Expr, Name, RESULT};
use crate::equations::{BlockId, Definition, OUTERMOST, StreamId, Type};
use crate::rules;

impl Checker<'_> {
    fn assertion(&mut self, assertion: &Assertion<'_>) {
        match assertion {
            Assertion::Definition(x, e, span) if x.text == RESULT => self.result(*x, e, *span),
            Assertion::Definition(x, e, span) => self.define(*x, e, *span),
            Assertion::Block(block) => {
                let equations = &self.analysis.equations;
                if let Definition::Block(id) =
                    equations[equations.defined_by(block.name)].definition
                {
                    self.block(block, id);
                }
            }
        }
    }

    // x is defined once   Γ ⊢ e : T
    // ───────────────────────────── Define
    //       Γ ⊢ x = e ⇒ x : T
    fn define(&self, x: Name<'_>, e: &Expr<'_>, span: Span) {
        let step = self.proof.begin(&rules::DEFINE, span);
        self.defined_once(x);
        let t = self.expression(e);
        self.conclude(step, span, x, t);
    }

    // Γ ⊢ e : T   e is quiescent
    // ─────────────────────────── Result
    // Γ ⊢ result = e ⇒ result : T
    fn result(&self, x: Name<'_>, e: &Expr<'_>, span: Span) {
        let (step, equations) = (
            self.proof.begin(&rules::RESULT, span),
            &self.analysis.equations,
        );
        let t = self.expression(e);
        let cause = self
            .analysis
            .quiescence
            .changes_with(equations.defined_by(x));
        self.proof.side(cause.is_none(), || {
            format!("{} is quiescent", elide(self.source.slice(e.span)))
        });
        if let Some(cause) = cause {
            self.proof
                .error(2, errors::not_quiescent(e.span, &equations[cause]));
        }
        self.conclude(step, span, x, t);
    }

    //        x is defined once   y ∈ Γ for each y after using
    // Γ, Δ ⊢ aᵢ ⇒ xᵢ : Tᵢ   there is one result   every cycle is negative
    // ─────────────────────────────────────────────────────────────────── Block
    //              Γ ⊢ compute x where a₁; …; aₙ end ⇒ x : T
    pub(super) fn block(&mut self, block: &Block<'_>, id: BlockId) {
        let (step, equations) = (
            self.proof.begin(&rules::BLOCK, block.span),
            &self.analysis.equations,
        );
        if id != OUTERMOST {
            self.defined_once(block.name);
            self.using(block, id);
        }

        let outside = self.scope.mark();
        for &stream in &equations[id].streams {
            let name = &equations[stream].name;
            let is_new = self.scope.lookup_since(outside, name).is_none();
            if is_new && name != RESULT && !equations[stream].is_introduced {
                self.scope.bind(name, stream);
            }
        }
        block
            .assertions
            .iter()
            .for_each(|assertion| self.assertion(assertion));
        self.scope.restore(outside);

        let results = block
            .assertions
            .iter()
            .map(Assertion::name)
            .filter(|x| x.text == RESULT);
        let results: Vec<Span> = results.map(|x| x.span).collect();
        let premise = || "there is one result".to_owned();
        self.proof.require(4, results.len() == 1, premise, || {
            errors::not_one_result(block.name, &results)
        });

        let cycles = self.cycles.remove(&id).unwrap_or_default();
        self.proof
            .side(cycles.is_empty(), || "every cycle is negative".to_owned());
        for cycle in cycles {
            self.proof.error(5, errors::cycle(equations, cycle));
        }
        let t = equations[id]
            .result
            .and_then(|result| self.analysis.types[result.0]);
        self.conclude(step, block.span, block.name, t);
    }

    fn defined_once(&self, x: Name<'_>) {
        let equations = &self.analysis.equations;
        let own = equations.defined_by(x);
        let first = self.scope.lookup(x.text).copied().unwrap_or(own);
        let premise = || format!("{} is defined once", x.text);
        self.proof.require(1, first == own, premise, || {
            errors::defined_twice(x, &equations[first])
        });
    }

    /// The compiler works the list out for itself, so one that is merely incomplete is a warning.
    fn using(&self, block: &Block<'_>, id: BlockId) {
        let mut listed: FxHashSet<StreamId> = FxHashSet::default();
        for y in &block.using {
            let stream = self.scope.lookup(y.text);
            let premise = || format!("{} ∈ {}", y.text, self.context());
            self.proof.require(2, stream.is_some(), premise, || {
                self.undefined(y.text, y.span)
            });
            listed.extend(stream);
        }
        let equations = &self.analysis.equations;
        for used in &equations[id].using {
            if let Some(last) = block
                .using
                .last()
                .filter(|_| !listed.contains(&used.stream))
            {
                self.proof.report(errors::not_listed(
                    &equations[used.stream].name,
                    used.span,
                    last.span,
                ));
            }
        }
    }

    pub(super) fn undefined(&self, x: &str, span: Span) -> Diagnostic {
        match self.anywhere.get(x) {
            Some(&definition) => errors::out_of_scope(x, span, definition),
            None => errors::undefined(x, span, self.scope.suggest(x)),
        }
    }

    fn conclude(&self, step: Step, span: Span, x: Name<'_>, t: Option<Type>) {
        let text = || elide(self.source.slice(span));
        self.proof.conclude(step, || {
            format!(
                "{} ⊢ {} ⇒ {} : {}",
                self.context(),
                text(),
                x.text,
                written(t)
            )
        });
    }
}
