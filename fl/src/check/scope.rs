//! The judgment `Γ ⊢ e`: every free variable of `e` is in `Γ`.

use keiko_source::Source;
use keiko_typecheck::{Recorder, Rule, Scope};

use super::errors;
use crate::ast::{Definition, Expr, Fun, Kind, NOT};
use crate::rules;

pub(super) fn check(source: &Source, program: &Expr<'_>, proof: &Recorder) {
    Checker {
        source,
        scope: Scope::new("Γ"),
        proof,
    }
    .expression(program);
}

struct Checker<'c> {
    source: &'c Source,
    scope: Scope<()>,
    proof: &'c Recorder,
}

impl Checker<'_> {
    fn expression(&mut self, e: &Expr<'_>) {
        match &e.kind {
            Kind::Var(x) => self.var(e, x),
            Kind::App(e1, e2) => self.app(e, e1, e2),
            Kind::Fun(fun) => self.fun(e, fun),
            Kind::Let(definition, body) if definition.is_recursive => {
                self.letrec(e, definition, body)
            }
            Kind::Let(definition, body) => self.let_(e, definition, body),
            Kind::Int(_) | Kind::Bool(_) => self.op(e, &[]),
            Kind::Negate(operand) | Kind::Annotated(operand, _) => self.op(e, &[operand]),
            Kind::Binary(binary) => self.op(e, &[binary.left, binary.right]),
            Kind::If(parts) => self.op(e, &[parts.test, parts.then, parts.otherwise]),
        }
    }

    // x ∈ Γ
    // ───── SCOPE-VAR
    // Γ ⊢ x
    fn var(&mut self, e: &Expr<'_>, x: &str) {
        self.by(&rules::SCOPE_VAR, e, |this| {
            let is_bound = this.scope.lookup(x).is_some();
            if is_bound || x != NOT {
                let premise = || format!("{x} ∈ {}", this.context());
                this.proof.require(1, is_bound, premise, || {
                    errors::unbound(x, e.span, &this.scope)
                });
            }
        });
    }

    // Γ ⊢ e₁   Γ ⊢ e₂
    // ─────────────── SCOPE-APP
    //    Γ ⊢ e₁ e₂
    fn app(&mut self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>) {
        self.by(&rules::SCOPE_APP, e, |this| {
            this.expression(e1);
            this.expression(e2);
        });
    }

    //    Γ, x ⊢ e
    // ────────────── SCOPE-FUN
    // Γ ⊢ fun x -> e
    fn fun(&mut self, e: &Expr<'_>, fun: &Fun<'_>) {
        self.by(&rules::SCOPE_FUN, e, |this| {
            this.scope.bind(fun.parameter.text, ());
            this.expression(fun.body);
        });
    }

    //  Γ ⊢ d   Γ, x ⊢ e
    // ────────────────── SCOPE-LET
    // Γ ⊢ let x = d in e
    fn let_(&mut self, e: &Expr<'_>, definition: &Definition<'_>, body: &Expr<'_>) {
        self.by(&rules::SCOPE_LET, e, |this| {
            this.expression(definition.value);
            this.scope.bind(definition.name.text, ());
            this.expression(body);
        });
    }

    //  Γ, x ⊢ d   Γ, x ⊢ e
    // ────────────────────── SCOPE-LETREC
    // Γ ⊢ let rec x = d in e
    fn letrec(&mut self, e: &Expr<'_>, definition: &Definition<'_>, body: &Expr<'_>) {
        self.by(&rules::SCOPE_LETREC, e, |this| {
            this.scope.bind(definition.name.text, ());
            this.expression(definition.value);
            this.expression(body);
        });
    }

    // Γ ⊢ eᵢ for each i
    // ───────────────── SCOPE-OP
    // Γ ⊢ op(e₁, …, eₙ)
    fn op(&mut self, e: &Expr<'_>, operands: &[&Expr<'_>]) {
        self.by(&rules::SCOPE_OP, e, |this| {
            operands.iter().for_each(|operand| this.expression(operand));
        });
    }

    /// Concludes `Γ ⊢ e` by `rule`. Whatever the `premises` add to `Γ` ends with them.
    fn by(&mut self, rule: &'static Rule, e: &Expr<'_>, premises: impl FnOnce(&mut Self)) {
        let (step, outside) = (self.proof.begin(rule, e.span), self.scope.mark());
        premises(self);
        self.scope.restore(outside);
        self.proof.conclude(step, || {
            format!("{} ⊢ {}", self.context(), e.quoted(self.source))
        });
    }

    fn context(&self) -> String {
        self.proof.context(&self.scope, |x, ()| x.to_owned())
    }
}
