//! The rules for expressions: `Γ ⊢ e : t`.

use keiko_source::limits::MAX_DIAGNOSTICS;
use keiko_source::{Diagnostic, Span, abbreviate, alternatives, closest, did_you_mean};
use keiko_typecheck::Step;

use super::Checker;
use crate::ast::{self, Binary, Name, Unary};
use crate::rules::*;
use crate::typed::{Expr, ExprKind};
use crate::types::{Record, Type};

type Syntax<'a> = &'a ast::Expr<'a>;
type Typed<'a> = &'a Expr<'a>;

impl<'a> Checker<'a> {
    pub(super) fn expression(&mut self, e: Syntax<'a>) -> Typed<'a> {
        use ast::ExprKind as E;
        let span = e.span;
        let outer = self.in_comparison;
        self.in_comparison &= matches!(e.kind, E::Unary(..) | E::Binary(..));
        let typed = match e.kind {
            E::Number(n) => self.number(span, n),
            E::Char(c) => self.char(span, c),
            E::String(ref text) => self.string(span, text),
            E::Nil => self.nil(span),
            E::Name(x) => self.name_as_expression(span, x),
            E::Subscript(v, index) => self.index(span, v, index),
            E::Field(v, f) => self.field(span, v, f),
            E::Dereference(v) => self.deref(span, v),
            E::Call(ref call) => self.call_as_expression(span, call),
            E::Unary(Unary::Minus, operand) => self.negate(span, operand),
            E::Unary(Unary::Not, operand) => self.not(span, operand),
            E::Binary(op @ (Binary::And | Binary::Or), e1, e2) => self.logic(span, op, e1, e2),
            E::Binary(op, e1, e2) if op.is_comparison() => self.compare(span, op, e1, e2),
            E::Binary(op, e1, e2) => self.arith(span, op, e1, e2),
            E::If(test, e1, e2) => self.if_expr(span, test, e1, e2),
        };
        self.in_comparison = outer;
        typed
    }

    // ─────────────── Number
    // Γ ⊢ n : integer
    fn number(&self, span: Span, n: i32) -> Typed<'a> {
        let step = self.proof.begin(&NUMBER, span);
        self.typed(step, span, ExprKind::Constant(n), Type::Integer)
    }

    // ────────────── Char
    // Γ ⊢ 'c' : char
    fn char(&self, span: Span, c: u8) -> Typed<'a> {
        let step = self.proof.begin(&CHAR, span);
        self.typed(step, span, ExprKind::Constant(c.into()), Type::Char)
    }

    // ─────────────────────────────── String
    // Γ ⊢ "c₁…cₙ" : array n+1 of char
    fn string(&mut self, span: Span, text: &'a str) -> Typed<'a> {
        let step = self.proof.begin(&STRING, span);
        let ty = self.program.types.array(text.len() as u32 + 1, Type::Char);
        let id = self.program.strings.len();
        self.program.strings.push(text);
        self.typed(step, span, ExprKind::String(id), ty)
    }

    // ────────────────────── Nil
    // Γ ⊢ nil : pointer to t
    fn nil(&self, span: Span) -> Typed<'a> {
        let step = self.proof.begin(&NIL, span);
        self.typed(step, span, ExprKind::Constant(0), Type::Nil)
    }

    // Γ ⊢ v : array n of t    Γ ⊢ e : integer
    // ─────────────────────────────────────── Index
    //               Γ ⊢ v[e] : t
    fn index(&mut self, span: Span, v: Syntax<'a>, e: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&INDEX, span);
        let v = self.expression(v);
        let element = self.types().as_array(v.ty).map(|(_, element)| element);
        self.require_kind(v, element.is_some(), "an array");
        let complaint = || "a subscript must be an integer".into();
        let e = self.expect(2, e, Type::Integer, complaint);
        self.part(step, span, element.map(|t| (ExprKind::Index(v, e), t)))
    }

    // Γ ⊢ v : record F end    f : t ∈ F
    // ───────────────────────────────── Field
    //            Γ ⊢ v.f : t
    fn field(&mut self, span: Span, v: Syntax<'a>, f: Name<'a>) -> Typed<'a> {
        let step = self.proof.begin(&FIELD, span);
        let v = self.expression(v);
        let record = self.types().as_record(v.ty);
        self.require_kind(v, record.is_some(), "a record");
        let part = record.and_then(|record| {
            let position = record.positions.get(f.text).copied();
            let t = position.map_or(Type::Unknown, |position| record.fields[position].1);
            let (name, show) = (|| abbreviate(f.text, 40), |ty| self.show(ty));
            let condition = || format!("{} : {} ∈ {}", name(), show(t), show(v.ty));
            let error = || self.no_such_field(v.ty, record, f);
            self.proof.require(2, position.is_some(), condition, error);
            Some((ExprKind::Field(v, position?), t))
        });
        self.part(step, span, part)
    }

    fn no_such_field(&self, ty: Type, record: &Record<'a>, f: Name<'a>) -> Diagnostic {
        let (ty, name) = (self.show(ty), abbreviate(f.text, 40));
        let error = Diagnostic::error(format!("`{ty}` has no field `{name}`"), f.span);
        let error = error.label("unknown field");
        let names = || record.fields.iter().map(|&(name, _)| name);
        let worth_a_search = self.proof.reported() < MAX_DIAGNOSTICS;
        match worth_a_search.then(|| closest(f.text, names())).flatten() {
            Some(near) => error.help(did_you_mean(near)),
            None if names().len() <= 8 => {
                let names = names().map(|name| format!("`{}`", abbreviate(name, 40)));
                error.help(format!("choose {}", alternatives(names)))
            }
            None => error,
        }
    }

    // Γ ⊢ v : pointer to t
    // ──────────────────── Deref
    //      Γ ⊢ v^ : t
    fn deref(&mut self, span: Span, v: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&DEREF, span);
        let v = self.expression(v);
        let target = self.types().target(v.ty);
        self.require_kind(v, target.is_some(), "a pointer");
        if target.is_some() && matches!(v.kind, ExprKind::Call(_)) {
            self.proof.error(1, self.result_has_no_parts(v.span));
        }
        self.part(step, span, target.map(|t| (ExprKind::Deref(v), t)))
    }

    /// The first premise of a selection, that `v` is `a_kind` of thing that has such a part.
    fn require_kind(&self, v: Typed<'a>, holds: bool, a_kind: &str) {
        if !holds && v.ty != Type::Unknown {
            let error = self.wrong_kind(v, a_kind);
            self.proof.mismatch(1, || a_kind.to_owned(), error);
        }
    }

    /// Concludes a selection, which may have found no part.
    fn part(&self, step: Step, span: Span, part: Option<(ExprKind<'a>, Type)>) -> Typed<'a> {
        let (kind, t) = part.unwrap_or((ExprKind::Invalid, Type::Unknown));
        self.typed(step, span, kind, t)
    }

    // Γ ⊢ e : integer
    // ──────────────── Negate
    // Γ ⊢ -e : integer
    fn negate(&mut self, span: Span, e: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&NEGATE, span);
        let e = self.expect(1, e, Type::Integer, || "`-` needs an integer".into());
        self.typed(step, span, ExprKind::Unary(Unary::Minus, e), Type::Integer)
    }

    //   Γ ⊢ e : boolean
    // ─────────────────── Not
    // Γ ⊢ not e : boolean
    fn not(&mut self, span: Span, e: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&NOT, span);
        let is_bare = span.end() == e.span.end();
        let e = self.expression(e);
        let t = self.truth_operand(1, e, "not", is_bare);
        self.typed(step, span, ExprKind::Unary(Unary::Not, e), t)
    }

    // Γ ⊢ e₁ : integer    Γ ⊢ e₂ : integer
    // ──────────────────────────────────── Arith
    //        Γ ⊢ e₁ op e₂ : integer
    fn arith(&mut self, span: Span, op: Binary, e1: Syntax<'a>, e2: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&ARITH, span);
        let complaint = || format!("`{}` needs integers", op.symbol());
        let e1 = self.expect(1, e1, Type::Integer, complaint);
        let e2 = self.expect(2, e2, Type::Integer, complaint);
        // A misplaced `and` may be inside the sum, as in `a < b + 1 and c < d`.
        let t = match self.in_comparison && [e1.ty, e2.ty].contains(&Type::Unknown) {
            true => Type::Unknown,
            false => Type::Integer,
        };
        self.typed(step, span, ExprKind::Binary(op, e1, e2), t)
    }

    // Γ ⊢ e₁ : boolean    Γ ⊢ e₂ : boolean
    // ──────────────────────────────────── Logic
    //        Γ ⊢ e₁ op e₂ : boolean
    fn logic(&mut self, span: Span, op: Binary, e1: Syntax<'a>, e2: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&LOGIC, span);
        let is_bare = span == e1.span.to(e2.span);
        let e1 = self.expression(e1);
        let mut t = self.truth_operand(1, e1, op.symbol(), is_bare);
        let e2 = self.expression(e2);
        if t != Type::Unknown {
            t = self.truth_operand(2, e2, op.symbol(), is_bare);
        }
        self.typed(step, span, ExprKind::Binary(op, e1, e2), t)
    }

    /// The premise `Γ ⊢ e : boolean` for an operand of `not`, `and` or `or`, and the type of the
    /// result. That is unknown after the commonest slip, `a = 1 and b = 2`, to hide its knock-ons.
    fn truth_operand(&self, premise: usize, e: Typed<'a>, word: &str, is_bare: bool) -> Type {
        let error = || Diagnostic::error(format!("`{word}` needs a boolean"), e.span);
        if !(is_bare && self.in_comparison) {
            self.demand(premise, e, self.boolean, error);
            return self.boolean;
        }
        if !self.fits(e, self.boolean) {
            let example = match word {
                "not" => "not (a = b)".to_owned(),
                _ => format!("(a < b) {word} (c < d)"),
            };
            let error = error()
                .label(format!("expected `boolean`, found `{}`", self.show(e.ty)))
                .note(format!("`{word}` binds more tightly than a comparison"))
                .help(format!("put comparisons in parentheses, as in `{example}`"));
            self.proof.mismatch(premise, || "boolean".into(), error);
        }
        match e.ty == self.boolean {
            true => self.boolean,
            false => Type::Unknown,
        }
    }

    // Γ ⊢ e₁ : t    Γ ⊢ e₂ : t    t is scalar
    // ─────────────────────────────────────── Compare
    //          Γ ⊢ e₁ op e₂ : boolean
    fn compare(&mut self, span: Span, op: Binary, e1: Syntax<'a>, e2: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&COMPARE, span);
        let is_chain = matches!(e1.kind, ast::ExprKind::Binary(inner, first, second)
            if inner.is_comparison() && e1.span == first.span.to(second.span));
        let outer = std::mem::replace(&mut self.in_comparison, true);
        let (e1, e2) = (self.expression(e1), self.expression(e2));
        if is_chain && !self.fits(e2, e1.ty) {
            let error = Diagnostic::error("comparisons do not chain", e2.span)
                .label(format!("expected `boolean`, found `{}`", self.show(e2.ty)))
                .also(e1.span, "this is already a boolean")
                .help("write `(a < b) and (b < c)`");
            self.proof.mismatch(2, || "boolean".into(), error);
        } else if e1.ty.is_scalar() {
            self.demand(2, e2, e1.ty, || {
                let message = format!("`{}` needs two values of one type", op.symbol());
                let other = format!("this is `{}`", self.show(e1.ty));
                Diagnostic::error(message, e2.span).also(e1.span, other)
            });
        }
        self.require_scalar(3, e1.ty, e1.span, "arrays and records cannot be compared");
        let t = match outer && [e1.ty, e2.ty].contains(&Type::Unknown) {
            true => Type::Unknown,
            false => self.boolean,
        };
        self.typed(step, span, ExprKind::Binary(op, e1, e2), t)
    }

    // Γ ⊢ e : boolean    Γ ⊢ e₁ : t    Γ ⊢ e₂ : t    t is scalar
    // ────────────────────────────────────────────────────────── IfExpr
    //                Γ ⊢ if e then e₁ else e₂ : t
    fn if_expr(&mut self, span: Span, e: Syntax<'a>, e1: Syntax<'a>, e2: Syntax<'a>) -> Typed<'a> {
        let step = self.proof.begin(&IF_EXPR, span);
        let e = self.test(1, e, "if");
        let (e1, e2) = (self.expression(e1), self.expression(e2));
        let t = match (e1.ty, e2.ty) {
            (Type::Nil, Type::Pointer(_)) | (Type::Unknown, _) => e2.ty,
            _ => e1.ty,
        };
        let agree = !t.is_scalar()
            || self.demand(3, e2, t, || {
                Diagnostic::error("the branches of this `if` have different types", e2.span)
                    .also(e1.span, format!("this is `{}`", self.show(t)))
            });
        let complaint = "an if-expression cannot give an array or a record";
        let is_scalar = self.require_scalar(4, t, span, complaint);
        let t = if agree && is_scalar { t } else { Type::Unknown };
        self.typed(step, span, ExprKind::If(e, e1, e2), t)
    }

    /// The premise `Γ ⊢ e : boolean` for the test after a `keyword`.
    pub(super) fn test(&mut self, premise: usize, e: Syntax<'a>, keyword: &str) -> Typed<'a> {
        let complaint = || format!("the test after `{keyword}` must be a boolean");
        self.expect(premise, e, self.boolean, complaint)
    }
}
