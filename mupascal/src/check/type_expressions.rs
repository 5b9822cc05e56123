//! The rules for written types: `Γ ⊢ T ⇓ t`.

use keiko_source::limits::{MAX_DEPTH, too_deep};
use keiko_source::{Diagnostic, Span, abbreviate};
use keiko_typecheck::Step;
use rustc_hash::FxHashMap;

use super::Checker;
use super::names::Meaning;
use crate::Dialect;
use crate::ast::{self, Group, Heading, Name, Parameter, TypeExpr, TypeKind};
use crate::rules::{ARRAY_TYPE, HEADING, POINTER_TYPE, RECORD_TYPE, TYPE_NAME};
use crate::types::{Formal, MAX_TYPE_BYTES, Record, Signature, Type};

impl<'a> Checker<'a> {
    pub(super) fn type_expression(&mut self, written: &'a TypeExpr<'a>) -> Type {
        let span = written.span;
        match written.kind {
            TypeKind::Name(x) => self.type_name(x),
            TypeKind::Array(length, element) => self.array_type(span, length, element),
            TypeKind::Pointer(target) => self.pointer_type(span, target),
            TypeKind::Record(ref fields) => self.record_type(span, fields),
        }
    }

    /// The type of the names in a group: `integer`, if the dialect has no types.
    pub(super) fn group_type(&mut self, group: &Group<'a>) -> Type {
        (group.ty).map_or(Type::Integer, |written| self.type_expression(written))
    }

    /// Concludes `Γ ⊢ T ⇓ t`.
    fn denotes(&self, step: Step, span: Span, t: Type) -> Type {
        let judgment = || format!("{} ⇓ {}", self.judgment(span), self.show(t));
        self.proof.conclude(step, judgment);
        t
    }

    // type x = t ∈ Γ
    // ────────────── TypeName
    //   Γ ⊢ x ⇓ t
    fn type_name(&mut self, x: Name<'a>) -> Type {
        let step = self.proof.begin(&TYPE_NAME, x.span);
        let binding = self.look_up(x, |_, binding| match binding.meaning {
            Meaning::Type => None,
            _ => Some(binding.is_not("a type", x)),
        });
        self.denotes(step, x.span, binding.map_or(Type::Unknown, |it| it.ty))
    }

    // Γ ⊢ e : integer    e is a constant n ≥ 0    Γ ⊢ T ⇓ t    it fits in memory
    // ────────────────────────────────────────────────────────────────────────── ArrayType
    //                      Γ ⊢ array e of T ⇓ array n of t
    fn array_type(&mut self, span: Span, e: &'a ast::Expr<'a>, element: &'a TypeExpr<'a>) -> Type {
        let step = self.proof.begin(&ARRAY_TYPE, span);
        let complaint = || "the length of an array must be an integer".into();
        let e = self.expect(1, e, Type::Integer, complaint);
        let n = (e.ty == Type::Integer).then(|| self.constant(2, e, "the length of an array"));
        if let Some(n @ ..0) = n.flatten() {
            let error = Diagnostic::error("the length of an array cannot be negative", e.span);
            self.proof.error(2, error.label(format!("this is {n}")));
        }
        let t = self.type_expression(element);
        let array = match n.flatten().and_then(|n| u32::try_from(n).ok()) {
            Some(n) if t != Type::Unknown => self.program.types.array(n, t),
            _ => Type::Unknown,
        };
        self.denotes(step, span, self.within_limits(4, span, array))
    }

    //            Γ ⊢ T ⇓ t
    // ─────────────────────────────── PointerType
    // Γ ⊢ pointer to T ⇓ pointer to t
    fn pointer_type(&mut self, span: Span, target: &'a TypeExpr<'a>) -> Type {
        let step = self.proof.begin(&POINTER_TYPE, span);
        if let TypeKind::Name(x) = target.kind
            && let Some(waiting) = self.awaited.get_mut(x.text)
        {
            let pointer = self.program.types.pointer(Type::Unknown);
            waiting.push(pointer);
            let x = abbreviate(x.text, 40);
            self.proof.side(true, || format!("{x} is defined later"));
            let judgment = || format!("{} ⇓ pointer to {x}", self.judgment(span));
            self.proof.conclude(step, judgment);
            return pointer;
        }
        let t = self.type_expression(target);
        let pointer = self.program.types.pointer(t);
        self.denotes(step, span, pointer)
    }

    //  Γ ⊢ Tᵢ ⇓ tᵢ    fᵢ is new    it fits in memory
    // ─────────────────────────────────────────────── RecordType
    // Γ ⊢ record f₁: T₁; … end ⇓ record f₁: t₁; … end
    fn record_type(&mut self, span: Span, groups: &'a [Group<'a>]) -> Type {
        let step = self.proof.begin(&RECORD_TYPE, span);
        let (mut record, mut sites) = (Record::default(), FxHashMap::default());
        for group in groups {
            let t = self.group_type(group);
            for &f in &group.names {
                self.require_new(2, f, sites.insert(f.text, f.span));
                record.positions.insert(f.text, record.fields.len());
                record.fields.push((f.text, t));
            }
        }
        let record = self.program.types.record(record);
        self.denotes(step, span, self.within_limits(3, span, record))
    }

    /// The premise `it fits in memory`. A derivation leaves it out unless it fails.
    fn within_limits(&self, premise: usize, span: Span, t: Type) -> Type {
        let error = match self.types().measure(t) {
            (bytes, _) if bytes > MAX_TYPE_BYTES => {
                Diagnostic::error("this type is too large", span).label(format!(
                    "it needs {bytes} bytes, and the limit is {MAX_TYPE_BYTES}"
                ))
            }
            (_, height) if height > MAX_DEPTH => too_deep(span),
            _ => return t,
        };
        self.proof.error(premise, error);
        Type::Unknown
    }

    // Γ ⊢ Tᵢ ⇓ pᵢ    xᵢ is new    Γ ⊢ T ⇓ t    t is scalar
    // ──────────────────────────────────────────────────── Heading
    //      Γ ⊢ proc f(x₁: T₁; …): T ⇓ proc(p₁; …): t
    pub(super) fn heading(&mut self, heading: &'a Heading<'a>) -> (Vec<Name<'a>>, Type) {
        let step = self.proof.begin(&HEADING, heading.span);
        let (mut names, mut parameters) = (Vec::new(), Vec::new());
        let mut sites = FxHashMap::default();
        for parameter in &heading.parameters {
            let (group, formal) = match parameter {
                Parameter::Value(it) => (&it.names[..], Formal::Value(self.group_type(it))),
                Parameter::Reference(it) => (&it.names[..], Formal::Reference(self.group_type(it))),
                Parameter::Procedure(it) => {
                    let formal = Formal::Value(self.heading(it).1);
                    (std::slice::from_ref(&it.name), formal)
                }
            };
            for &x in group {
                self.require_new(2, x, sites.insert(x.text, x.span));
                names.push(x);
                parameters.push(formal);
            }
        }
        let result = match heading.result {
            None => self.is(Dialect::Lab3).then_some(Type::Integer),
            Some(written) => {
                let t = self.type_expression(written);
                let complaint = "a function cannot return an array or a record";
                let is_scalar = self.require_scalar(4, t, written.span, complaint);
                Some(if is_scalar { t } else { Type::Unknown })
            }
        };
        let t = (self.program.types).procedure(Signature { parameters, result });
        (names, self.denotes(step, heading.span, t))
    }
}
