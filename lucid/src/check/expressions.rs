//! The judgment `Γ ⊢ e : T`. A type is `None` where an error has already hidden it.

use keiko_source::Span;
use keiko_typecheck::{Rule, elide};

use super::{Checker, errors, written};
use crate::ast::{Expr, Infix, Kind, Prefix};
use crate::equations::Type;
use crate::rules;

type Typed = Option<Type>;

const INTEGER: Typed = Some(Type::Integer);
const BOOLEAN: Typed = Some(Type::Boolean);

impl Checker<'_> {
    pub(super) fn expression(&self, e: &Expr<'_>) -> Typed {
        match e.kind {
            Kind::Number(_) => self.number(e),
            Kind::Truth(_) => self.truth(e),
            Kind::Name(x) => self.name(e, x),
            Kind::First(operand) => self.first(e, operand),
            Kind::Next(operand) => self.next(e, operand),
            Kind::Fby(e1, e2) => self.fby(e, e1, e2),
            Kind::Asa(e1, e2) => self.asa(e, e1, e2),
            Kind::Unary(Prefix::Not, operand) => self.not(e, operand),
            Kind::Unary(_, operand) => self.sign(e, operand),
            Kind::Binary(Infix::Arithmetic(_), _, e1, e2) => self.arith(e, e1, e2),
            Kind::Binary(Infix::Relation(_), _, e1, e2) => self.relation(e, e1, e2),
            Kind::Binary(Infix::And | Infix::Or, _, e1, e2) => self.logic(e, e1, e2),
            Kind::If(e1, e2, e3) => self.if_(e, e1, e2, e3),
        }
    }

    // ─────────────── Number
    // Γ ⊢ n : integer
    fn number(&self, e: &Expr<'_>) -> Typed {
        self.by(&rules::NUMBER, e, || INTEGER)
    }

    // ─────────────── Truth
    // Γ ⊢ b : boolean
    fn truth(&self, e: &Expr<'_>) -> Typed {
        self.by(&rules::TRUTH, e, || BOOLEAN)
    }

    // x : T ∈ Γ
    // ───────── Name
    // Γ ⊢ x : T
    fn name(&self, e: &Expr<'_>, x: &str) -> Typed {
        self.by(&rules::NAME, e, || {
            let stream = self.scope.lookup(x);
            let t = stream.and_then(|stream| self.analysis.types[stream.0]);
            let premise = || format!("{x} : {} ∈ {}", written(t), self.context());
            self.proof
                .require(1, stream.is_some(), premise, || self.undefined(x, e.span));
            t
        })
    }

    //    Γ ⊢ e : T
    // ─────────────── First
    // Γ ⊢ first e : T
    fn first(&self, e: &Expr<'_>, operand: &Expr<'_>) -> Typed {
        self.by(&rules::FIRST, e, || self.expression(operand))
    }

    //   Γ ⊢ e : T
    // ────────────── Next
    // Γ ⊢ next e : T
    fn next(&self, e: &Expr<'_>, operand: &Expr<'_>) -> Typed {
        self.by(&rules::NEXT, e, || self.expression(operand))
    }

    // Γ ⊢ e₁ : T   Γ ⊢ e₂ : T
    // ─────────────────────── Fby
    //    Γ ⊢ e₁ fby e₂ : T
    fn fby(&self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>) -> Typed {
        self.by(&rules::FBY, e, || {
            let t = self.expression(e1);
            self.premise_like(2, e2, t, Some(e1.span));
            t
        })
    }

    // Γ ⊢ e₁ : T   Γ ⊢ e₂ : boolean
    // ───────────────────────────── Asa
    //       Γ ⊢ e₁ asa e₂ : T
    fn asa(&self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>) -> Typed {
        self.by(&rules::ASA, e, || {
            let t = self.expression(e1);
            self.premise(2, e2, BOOLEAN);
            t
        })
    }

    // Γ ⊢ e : integer
    // ──────────────── Sign
    // Γ ⊢ -e : integer
    fn sign(&self, e: &Expr<'_>, operand: &Expr<'_>) -> Typed {
        self.by(&rules::SIGN, e, || {
            self.premise(1, operand, INTEGER);
            INTEGER
        })
    }

    // Γ ⊢ e₁ : integer   Γ ⊢ e₂ : integer
    // ─────────────────────────────────── Arith
    //        Γ ⊢ e₁ + e₂ : integer
    fn arith(&self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>) -> Typed {
        self.by(&rules::ARITH, e, || {
            self.premise(1, e1, INTEGER);
            self.premise(2, e2, INTEGER);
            INTEGER
        })
    }

    // Γ ⊢ e₁ : integer   Γ ⊢ e₂ : integer
    // ─────────────────────────────────── Relation
    //       Γ ⊢ e₁ eq e₂ : boolean
    fn relation(&self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>) -> Typed {
        self.by(&rules::RELATION, e, || {
            self.premise(1, e1, INTEGER);
            self.premise(2, e2, INTEGER);
            BOOLEAN
        })
    }

    //   Γ ⊢ e : boolean
    // ─────────────────── Not
    // Γ ⊢ not e : boolean
    fn not(&self, e: &Expr<'_>, operand: &Expr<'_>) -> Typed {
        self.by(&rules::NOT, e, || {
            self.premise(1, operand, BOOLEAN);
            BOOLEAN
        })
    }

    // Γ ⊢ e₁ : boolean   Γ ⊢ e₂ : boolean
    // ─────────────────────────────────── Logic
    //       Γ ⊢ e₁ and e₂ : boolean
    fn logic(&self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>) -> Typed {
        self.by(&rules::LOGIC, e, || {
            self.premise(1, e1, BOOLEAN);
            self.premise(2, e2, BOOLEAN);
            BOOLEAN
        })
    }

    // Γ ⊢ e₁ : boolean   Γ ⊢ e₂ : T   Γ ⊢ e₃ : T
    // ────────────────────────────────────────── If
    //       Γ ⊢ if e₁ then e₂ else e₃ : T
    fn if_(&self, e: &Expr<'_>, e1: &Expr<'_>, e2: &Expr<'_>, e3: &Expr<'_>) -> Typed {
        self.by(&rules::IF, e, || {
            self.premise(1, e1, BOOLEAN);
            let t = self.expression(e2);
            self.premise_like(3, e3, t, Some(e2.span));
            t
        })
    }

    /// Concludes `Γ ⊢ e : T` by `rule`, where the `premises` give `T`.
    fn by(&self, rule: &'static Rule, e: &Expr<'_>, premises: impl FnOnce() -> Typed) -> Typed {
        let step = self.proof.begin(rule, e.span);
        let t = premises();
        let text = || elide(self.source.slice(e.span));
        self.proof.conclude(step, || {
            format!("{} ⊢ {} : {}", self.context(), text(), written(t))
        });
        t
    }

    /// Derives `Γ ⊢ e : needed` as premise number `number`.
    fn premise(&self, number: usize, e: &Expr<'_>, needed: Typed) {
        self.premise_like(number, e, needed, None);
    }

    /// The same, where the type is `needed` because the expression at `model` has it.
    fn premise_like(&self, number: usize, e: &Expr<'_>, needed: Typed, model: Option<Span>) {
        let found = self.expression(e);
        if found.is_some() && needed.is_some() && found != needed {
            let definition = match e.kind {
                Kind::Name(x) => self
                    .scope
                    .lookup(x)
                    .map(|&stream| &self.analysis.equations[stream]),
                _ => None,
            };
            let error =
                errors::mismatch(e.span, written(found), written(needed), definition, model);
            self.proof
                .mismatch(number, || written(needed).to_owned(), error);
        }
    }
}
