//! What the typing rules work with: the context, the unifier and the record of the derivation.

use std::cell::RefCell;
use std::rc::Rc;

use keiko_source::{Diagnostic, Source, Span};
use keiko_typecheck::{Clash, Recorder, Rule, Scheme, Scope, Type, TypeNames, Unifier};
use rustc_hash::FxHashMap;

use super::comparisons::Comparisons;
use super::{Typing, errors};
use crate::ast::{Expr, Name, TypeExpr, TypeKind};

/// About the most bytes of one type that a judgment shows.
const LONGEST_IN_JUDGMENT: usize = 60;

pub(super) struct Checker<'a> {
    pub(super) source: &'a Source,
    pub(super) is_simple: bool,
    pub(super) scope: Scope<Assumption>,
    pub(super) types: Unifier,
    pub(super) proof: &'a Recorder,
    pub(super) comparisons: Comparisons,
    /// The names whose non-recursive definitions are being checked.
    pub(super) being_defined: Vec<&'a str>,
    /// The type variables that the annotations of the current top-level phrase have named.
    annotated: FxHashMap<&'a str, Type>,
    is_in_top_level_definition: bool,
    /// The phrase at which the types passed their limit.
    exhausted_at: Option<Span>,
    solution: Option<Solution<'a>>,
}

pub(super) struct Assumption {
    scheme: Rc<Scheme>,
    pub(super) is_used: bool,
}

/// The outcome of an earlier run over the same program.
///
/// A judgment is concluded long before its type variables are solved. But a second run makes the
/// same variables in the same order, so it can write each as the first run left it.
struct Solution<'a> {
    types: &'a Unifier,
    names: RefCell<TypeNames>,
}

impl<'a> Checker<'a> {
    /// A checker that writes the types in its judgments as the run that gave `earlier` solved them.
    pub(super) fn new(
        source: &'a Source,
        is_simple: bool,
        proof: &'a Recorder,
        earlier: Option<&'a Typing>,
    ) -> Self {
        let solution = earlier.map(|typing| {
            let mut names = typing.names.clone();
            // The program's own type gets the first names, as it does when it is printed alone.
            names.write(&typing.types, typing.ty, LONGEST_IN_JUDGMENT);
            Solution {
                types: &typing.types,
                names: names.into(),
            }
        });
        Self {
            source,
            is_simple,
            scope: Scope::new("Γ"),
            types: Unifier::default(),
            proof,
            comparisons: Comparisons::default(),
            being_defined: Vec::new(),
            annotated: FxHashMap::default(),
            is_in_top_level_definition: false,
            exhausted_at: None,
            solution,
        }
    }

    /// Infers the program's type, or gives nothing if the types pass their limit.
    pub(super) fn program(mut self, program: &'a Expr<'a>) -> Option<Typing> {
        let ty = self.expression(program);
        if let Some(span) = self.exhausted_at {
            self.proof.report(errors::types_too_large(span));
            return None;
        }

        let mut names = TypeNames::default();
        let mut annotated: Vec<_> = self.annotated.into_iter().collect();
        annotated.sort_by_key(|&(_, variable)| variable);
        for (name, variable) in annotated {
            names.keep(&self.types, variable, name);
        }
        let compared_functions = self.comparisons.of_functions(&self.types);
        for &span in &compared_functions {
            self.proof.report(errors::functions_compared(span));
        }
        Some(Typing {
            types: self.types,
            ty,
            names,
            compared_functions,
        })
    }

    /// Concludes `Γ ⊢ e : T` by `rule`, where the `premises` give `T`. Whatever they add to `Γ`
    /// ends with them.
    pub(super) fn by(
        &mut self,
        rule: &'static Rule,
        e: &Expr<'_>,
        premises: impl FnOnce(&mut Self) -> Type,
    ) -> Type {
        let (step, outside) = (self.proof.begin(rule, e.span), self.scope.mark());
        let t = premises(self);
        self.scope.restore(outside);
        if self.types.is_exhausted() {
            self.exhausted_at.get_or_insert(e.span);
        }
        self.proof.conclude(step, || {
            format!(
                "{} ⊢ {} : {}",
                self.context(),
                e.quoted(self.source),
                self.write(&t.into())
            )
        });
        t
    }

    /// Derives `Γ ⊢ e : needed` as premise number `number`, and says whether it could.
    pub(super) fn premise(&mut self, number: usize, e: &'a Expr<'a>, needed: Type) -> bool {
        let found = self.expression(e);
        match self.types.unify(found, needed) {
            Ok(()) => return true,
            Err(Clash::TooLarge) => {}
            Err(clash) => {
                let error = errors::mismatch(&self.types, e.span, found, needed, clash);
                let is_function = matches!(self.types.shape(found), Some((_, [_, _])));
                let hint = errors::negative_argument(self.source, e.span).filter(|_| is_function);
                self.mismatch(number, needed, error.maybe_help(hint));
            }
        }
        false
    }

    /// Derives `Γ ⊢ e : T -> S` as premise number `number`, and gives `T` and `S`.
    pub(super) fn function_premise(&mut self, number: usize, e: &'a Expr<'a>) -> (Type, Type) {
        let found = self.expression(e);
        if let Some((_, &[t, s])) = self.types.shape(found) {
            return (t, s);
        }
        let (t, s) = (self.types.variable(), self.types.variable());
        let needed = self.arrow(t, s, e.span);
        if let Err(Clash::Different(..)) = self.types.unify(found, needed) {
            self.mismatch(
                number,
                needed,
                errors::not_a_function(&self.types, e, found),
            );
        }
        (t, s)
    }

    fn mismatch(&self, number: usize, needed: Type, error: Diagnostic) {
        self.proof
            .mismatch(number, || self.write(&needed.into()), error);
    }

    pub(super) fn assume(&mut self, x: Name<'_>, scheme: Scheme) {
        self.scope.bind(
            x.text,
            Assumption {
                scheme: scheme.into(),
                is_used: false,
            },
        );
    }

    /// The premise `x : σ ∈ Γ`. An unbound `x` may have any type, so that no further error follows.
    pub(super) fn lookup(&mut self, x: &str, span: Span) -> Rc<Scheme> {
        let assumed = self.scope.lookup_mut(x).map(|assumption| {
            assumption.is_used = true;
            assumption.scheme.clone()
        });
        let is_bound = assumed.is_some();
        let scheme = assumed.unwrap_or_else(|| Rc::new(self.types.variable().into()));
        let premise = || format!("{x} : {} ∈ {}", self.write(&scheme), self.context());
        let error = || match self
            .being_defined
            .iter()
            .rev()
            .take(8)
            .any(|&name| name == x)
        {
            true => errors::missing_rec(x, span),
            false => errors::unbound(x, span, &self.scope),
        };
        self.proof.require(1, is_bound, premise, error);
        scheme
    }

    /// Runs `check`. As in OCaml, a top-level definition has type variables of its own: an `'a` in
    /// its annotations is not the `'a` of the rest of the program.
    pub(super) fn in_phrase(
        &mut self,
        is_top_level: bool,
        check: impl FnOnce(&mut Self) -> Type,
    ) -> Type {
        if !is_top_level {
            return check(self);
        }
        self.is_in_top_level_definition = true;
        let t = check(self);
        self.is_in_top_level_definition = false;
        self.annotated.clear();
        t
    }

    /// The type that an annotation stands for.
    pub(super) fn annotation(&mut self, written: &TypeExpr<'a>) -> Type {
        match written.kind {
            TypeKind::Int => self.int_type(written.span),
            TypeKind::Bool => self.bool_type(written.span),
            TypeKind::Arrow(parameter, result) => {
                let (parameter, result) = (self.annotation(parameter), self.annotation(result));
                self.arrow(parameter, result, written.span)
            }
            TypeKind::Variable(name) => {
                if self.is_simple {
                    self.proof
                        .side(false, || format!("{name} is a simple type"));
                    self.proof
                        .error(0, errors::variable_in_simple_type(written.span));
                }
                let depth = usize::from(self.is_in_top_level_definition);
                *self
                    .annotated
                    .entry(name)
                    .or_insert_with(|| self.types.outer_variable(depth))
            }
        }
    }

    pub(super) fn int_type(&mut self, origin: Span) -> Type {
        self.types.constructor("int", &[], origin)
    }

    pub(super) fn bool_type(&mut self, origin: Span) -> Type {
        self.types.constructor("bool", &[], origin)
    }

    pub(super) fn arrow(&mut self, parameter: Type, result: Type, origin: Span) -> Type {
        self.types.constructor("->", &[parameter, result], origin)
    }

    fn context(&self) -> String {
        let binding =
            |x: &str, assumption: &Assumption| format!("{x} : {}", self.write(&assumption.scheme));
        self.proof.context(&self.scope, binding)
    }

    fn write(&self, scheme: &Scheme) -> String {
        let solution = self
            .solution
            .as_ref()
            .expect("a derivation is recorded by a second run");
        solution
            .names
            .borrow_mut()
            .write_scheme(solution.types, scheme, LONGEST_IN_JUDGMENT)
    }
}
