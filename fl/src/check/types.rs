//! The judgment `Γ ⊢ e : T`, for simple types and for Hindley-Milner types: a function for each
//! rule. Where a rule writes the same type twice, its function unifies the two.

use keiko_source::Span;
use keiko_typecheck::{Scheme, Type};

use super::errors;
use super::inference::Checker;
use crate::ast::{Binary, Definition, Expr, Fun, If, Infix, Kind, NOT, TypeExpr};
use crate::rules;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, e: &'a Expr<'a>) -> Type {
        match &e.kind {
            Kind::Int(_) => self.int(e),
            Kind::Bool(_) => self.bool(e),
            Kind::Var(NOT) if self.scope.lookup(NOT).is_none() => self.not(e),
            Kind::Var(x) if self.is_simple => self.var(e, x),
            Kind::Var(x) => self.poly_var(e, x),
            Kind::Negate(operand) => self.neg(e, operand),
            Kind::Binary(binary) => match binary.operator {
                Infix::Arithmetic(_) => self.add(e, binary),
                Infix::Compare(_) => self.eq(e, binary),
                Infix::And | Infix::Or => self.and(e, binary),
            },
            Kind::If(parts) => self.if_(e, parts),
            Kind::App(e1, e2) => self.app(e, e1, e2),
            Kind::Annotated(inner, written) => self.annot(e, inner, written),
            Kind::Fun(fun) if self.is_simple => self.fun(e, fun),
            Kind::Fun(fun) => self.poly_fun(e, fun),
            Kind::Let(definition, body) => match (self.is_simple, definition.is_recursive) {
                (true, false) => self.let_(e, definition, body),
                (true, true) => self.letrec(e, definition, body),
                (false, false) => self.poly_let(e, definition, body),
                (false, true) => self.poly_letrec(e, definition, body),
            },
        }
    }

    // ─────────── INT
    // Γ ⊢ i : int
    fn int(&mut self, e: &Expr<'_>) -> Type {
        self.by(&rules::INT, e, |this| this.int_type(e.span))
    }

    // ──────────── BOOL
    // Γ ⊢ b : bool
    fn bool(&mut self, e: &Expr<'_>) -> Type {
        self.by(&rules::BOOL, e, |this| this.bool_type(e.span))
    }

    // ────────────────────── NOT
    // Γ ⊢ not : bool -> bool
    fn not(&mut self, e: &Expr<'_>) -> Type {
        self.by(&rules::NOT, e, |this| {
            let bool = this.bool_type(e.span);
            this.arrow(bool, bool, e.span)
        })
    }

    // Γ ⊢ e : int
    // ──────────── NEG
    // Γ ⊢ -e : int
    fn neg(&mut self, e: &Expr<'_>, operand: &'a Expr<'a>) -> Type {
        self.by(&rules::NEG, e, |this| {
            let int = this.int_type(first_word(e, "-"));
            this.premise(1, operand, int);
            int
        })
    }

    // Γ ⊢ e₁ : int   Γ ⊢ e₂ : int
    // ─────────────────────────── ADD
    //      Γ ⊢ e₁ + e₂ : int
    fn add(&mut self, e: &Expr<'_>, binary: &Binary<'a>) -> Type {
        self.by(&rules::ADD, e, |this| {
            let int = this.int_type(binary.operator_span);
            this.premise(1, binary.left, int);
            this.premise(2, binary.right, int);
            int
        })
    }

    // Γ ⊢ e₁ : T   Γ ⊢ e₂ : T
    // ─────────────────────── EQ
    //   Γ ⊢ e₁ = e₂ : bool
    fn eq(&mut self, e: &Expr<'_>, binary: &Binary<'a>) -> Type {
        self.by(&rules::EQ, e, |this| {
            let t = this.expression(binary.left);
            if this.premise(2, binary.right, t) {
                this.comparisons.compared(binary.operator_span, t);
            }
            this.bool_type(binary.operator_span)
        })
    }

    // Γ ⊢ e₁ : bool   Γ ⊢ e₂ : bool
    // ───────────────────────────── AND
    //      Γ ⊢ e₁ && e₂ : bool
    fn and(&mut self, e: &Expr<'_>, binary: &Binary<'a>) -> Type {
        self.by(&rules::AND, e, |this| {
            let bool = this.bool_type(binary.operator_span);
            this.premise(1, binary.left, bool);
            this.premise(2, binary.right, bool);
            bool
        })
    }

    // Γ ⊢ e₁ : bool   Γ ⊢ e₂ : T   Γ ⊢ e₃ : T
    // ─────────────────────────────────────── IF
    //      Γ ⊢ if e₁ then e₂ else e₃ : T
    fn if_(&mut self, e: &Expr<'_>, parts: &If<'a>) -> Type {
        self.by(&rules::IF, e, |this| {
            let bool = this.bool_type(first_word(e, "if"));
            this.premise(1, parts.test, bool);
            let t = this.expression(parts.then);
            if this.premise(3, parts.otherwise, t) {
                t
            } else {
                this.unknown()
            }
        })
    }

    // Γ ⊢ e₁ : T -> S   Γ ⊢ e₂ : T
    // ──────────────────────────── APP
    //        Γ ⊢ e₁ e₂ : S
    fn app(&mut self, e: &Expr<'_>, e1: &'a Expr<'a>, e2: &'a Expr<'a>) -> Type {
        self.by(&rules::APP, e, |this| {
            let (t, s) = this.function_premise(1, e1);
            if this.premise(2, e2, t) {
                s
            } else {
                this.unknown()
            }
        })
    }

    //    Γ ⊢ e : T
    // ─────────────── ANNOT
    // Γ ⊢ (e : T) : T
    fn annot(&mut self, e: &Expr<'_>, inner: &'a Expr<'a>, written: &TypeExpr<'a>) -> Type {
        self.by(&rules::ANNOT, e, |this| {
            let t = this.annotation(written);
            this.premise(1, inner, t);
            t
        })
    }

    // x : T ∈ Γ
    // ───────── VAR
    // Γ ⊢ x : T
    fn var(&mut self, e: &Expr<'_>, x: &str) -> Type {
        self.by(&rules::VAR, e, |this| this.lookup(x, e.span).body())
    }

    //       Γ, x : T ⊢ e : S
    // ───────────────────────────── FUN
    // Γ ⊢ fun (x : T) -> e : T -> S
    fn fun(&mut self, e: &Expr<'_>, fun: &Fun<'a>) -> Type {
        self.by(&rules::FUN, e, |this| {
            if fun.annotation.is_none() {
                this.proof.side(false, || {
                    format!("{} has a written type", fun.parameter.text)
                });
                this.proof.error(0, errors::unannotated(fun.parameter));
            }
            this.abstraction(fun)
        })
    }

    // Γ ⊢ d : T   Γ, x : T ⊢ e : S
    // ──────────────────────────── LET
    //    Γ ⊢ let x = d in e : S
    fn let_(&mut self, e: &Expr<'_>, definition: &Definition<'a>, body: &'a Expr<'a>) -> Type {
        self.by(&rules::LET, e, |this| {
            let t = this.defined(definition);
            this.assume(definition.name, t.into());
            this.expression(body)
        })
    }

    // Γ, x : T ⊢ d : T   Γ, x : T ⊢ e : S   d is a function, or x ∉ FV(d)
    // ─────────────────────────────────────────────────────────────────── LETREC
    //                     Γ ⊢ let rec x = d in e : S
    fn letrec(&mut self, e: &Expr<'_>, definition: &Definition<'a>, body: &'a Expr<'a>) -> Type {
        self.by(&rules::LETREC, e, |this| {
            let t = this.recursively_defined(definition);
            this.assume(definition.name, t.into());
            this.expression(body)
        })
    }

    //     x : ∀α₁…αₙ. T ∈ Γ
    // ────────────────────────── POLY-VAR
    // Γ ⊢ x : T[S₁/α₁, …, Sₙ/αₙ]
    fn poly_var(&mut self, e: &Expr<'_>, x: &str) -> Type {
        self.by(&rules::POLY_VAR, e, |this| {
            let scheme = this.lookup(x, e.span);
            let (t, chosen) = this.types.instance(&scheme);
            this.comparisons
                .instantiated(e.span, scheme.quantified(), &chosen);
            t
        })
    }

    //    Γ, x : T ⊢ e : S
    // ─────────────────────── POLY-FUN
    // Γ ⊢ fun x -> e : T -> S
    fn poly_fun(&mut self, e: &Expr<'_>, fun: &Fun<'a>) -> Type {
        self.by(&rules::POLY_FUN, e, |this| this.abstraction(fun))
    }

    // Γ ⊢ d : T   Γ, x : ∀α₁…αₙ. T ⊢ e : S
    // ──────────────────────────────────── POLY-LET, where {α₁, …, αₙ} = FV(T) − FV(Γ)
    //        Γ ⊢ let x = d in e : S
    fn poly_let(&mut self, e: &Expr<'_>, definition: &Definition<'a>, body: &'a Expr<'a>) -> Type {
        self.by(&rules::POLY_LET, e, |this| {
            let scheme = this.generalised(definition, Self::defined);
            this.assume(definition.name, scheme);
            this.expression(body)
        })
    }

    // Γ, x : T ⊢ d : T   Γ, x : ∀α₁…αₙ. T ⊢ e : S   d is a function, or x ∉ FV(d)
    // ─────────────────────────────────────────────────────────────────────────── POLY-LETREC
    //                         Γ ⊢ let rec x = d in e : S
    fn poly_letrec(
        &mut self,
        e: &Expr<'_>,
        definition: &Definition<'a>,
        body: &'a Expr<'a>,
    ) -> Type {
        self.by(&rules::POLY_LETREC, e, |this| {
            let scheme = this.generalised(definition, Self::recursively_defined);
            this.assume(definition.name, scheme);
            this.expression(body)
        })
    }

    /// The premise `Γ, x : T ⊢ e : S`, which gives `T -> S`.
    fn abstraction(&mut self, fun: &Fun<'a>) -> Type {
        let t = match fun.annotation {
            Some(written) => self.annotation(written),
            None => self.types.variable(),
        };
        self.assume(fun.parameter, t.into());
        let s = self.expression(fun.body);
        self.arrow(t, s, fun.parameter.span)
    }

    /// The premise `Γ ⊢ d : T`.
    fn defined(&mut self, definition: &Definition<'a>) -> Type {
        self.being_defined.push(definition.name.text);
        let t = self.expression(definition.value);
        self.being_defined.pop();
        t
    }

    /// The premise `Γ, x : T ⊢ d : T`, and the condition that `d` is a function if it uses `x`.
    fn recursively_defined(&mut self, definition: &Definition<'a>) -> Type {
        let (x, d, outside) = (definition.name, definition.value, self.scope.mark());
        let assumed = self.types.variable();
        self.assume(x, assumed.into());
        let agrees = self.premise(1, d, assumed);
        let is_used = self
            .scope
            .lookup(x.text)
            .is_some_and(|assumption| assumption.is_used);
        self.scope.restore(outside);

        if is_used && !matches!(d.bare().kind, Kind::Fun(_)) {
            self.proof
                .side(false, || format!("{} is a function", d.quoted(self.source)));
            self.proof.error(3, errors::circular_value(x, d.span));
        }
        if agrees { assumed } else { self.unknown() }
    }

    /// The type of a phrase whose parts disagree. Either may be wrong, so nothing is concluded.
    fn unknown(&mut self) -> Type {
        self.types.variable()
    }

    /// `∀α₁…αₙ. T`, for the `T` that `premise` derives.
    fn generalised(
        &mut self,
        definition: &Definition<'a>,
        premise: fn(&mut Self, &Definition<'a>) -> Type,
    ) -> Scheme {
        self.types.begin_definition();
        let t = self.in_phrase(definition.is_top_level, |this| premise(this, definition));
        self.types.generalise(t)
    }
}

fn first_word(e: &Expr<'_>, word: &str) -> Span {
    Span::new(e.span.start(), e.span.start() + word.len())
}
