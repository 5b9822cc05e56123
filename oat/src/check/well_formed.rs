//! Well-formed types: those in which every struct has a declaration.

use keiko_source::{Diagnostic, did_you_mean};

use super::Checker;
use crate::ast::{Name, Reference, Returns, Signature, Type};

impl Checker<'_> {
    pub(super) fn well_formed(&self, ty: Type) {
        match ty {
            Type::Int => self.wf_typokokint(),
            Type::Bool => self.wf_typokokbool(),
            Type::Reference(reference) => self.wf_typokokreft(reference),
            Type::Nullable(reference) => self.wf_typokokreftq(reference),
            Type::Unknown => {}
        }
    }

    pub(super) fn well_formed_reference(&self, reference: &Reference) {
        match *reference {
            Reference::String => self.wf_reftokokstring(),
            Reference::Array(element) => self.wf_reftokokarray(element),
            Reference::Struct(name) => self.wf_reftokokstruct(name),
            Reference::Function(signature) => self.wf_reftokokfunt(signature),
        }
    }

    pub(super) fn well_formed_result(&self, result: Returns) {
        match result {
            Returns::Void => self.wf_rtypokvoidok(),
            Returns::Value(ty) => self.wf_rtypokrtypok(ty),
        }
    }

    rule! {
        /// `int` is a type.
        WF_TYPOKOKINT: []
        --------- ("wf_typokokint")
        "H ⊢ int"
    }
    fn wf_typokokint(&self) {
        self.proof
            .axiom(Self::WF_TYPOKOKINT, None, || "H ⊢ int".into());
    }

    rule! {
        /// `bool` is a type.
        WF_TYPOKOKBOOL: []
        ---------- ("wf_typokokbool")
        "H ⊢ bool"
    }
    fn wf_typokokbool(&self) {
        self.proof
            .axiom(Self::WF_TYPOKOKBOOL, None, || "H ⊢ bool".into());
    }

    rule! {
        /// A well-formed reference is a type.
        WF_TYPOKOKREFT: ["H ⊢r r"]
        ------- ("wf_typokokreft")
        "H ⊢ r"
    }
    fn wf_typokokreft(&self, reference: &Reference) {
        let step = self.proof.begin(Self::WF_TYPOKOKREFT, None);
        self.well_formed_reference(reference);
        self.proof.conclude(step, || format!("H ⊢ {reference}"));
    }

    rule! {
        /// A well-formed reference may be made nullable.
        WF_TYPOKOKREFTQ: ["H ⊢r r"]
        -------- ("wf_typokokreftq")
        "H ⊢ r?"
    }
    fn wf_typokokreftq(&self, reference: &Reference) {
        let step = self.proof.begin(Self::WF_TYPOKOKREFTQ, None);
        self.well_formed_reference(reference);
        self.proof
            .conclude(step, || format!("H ⊢ {}", Type::Nullable(reference)));
    }

    rule! {
        /// `string` is a reference.
        WF_REFTOKOKSTRING: []
        ------------- ("wf_reftokokstring")
        "H ⊢r string"
    }
    fn wf_reftokokstring(&self) {
        self.proof
            .axiom(Self::WF_REFTOKOKSTRING, None, || "H ⊢r string".into());
    }

    rule! {
        /// An array may hold any type.
        WF_REFTOKOKARRAY: ["H ⊢ t"]
        ---------- ("wf_reftokokarray")
        "H ⊢r t[]"
    }
    fn wf_reftokokarray(&self, element: Type) {
        let step = self.proof.begin(Self::WF_REFTOKOKARRAY, None);
        self.well_formed(element);
        self.proof
            .conclude(step, || format!("H ⊢r {}", Reference::Array(element)));
    }

    rule! {
        /// A struct must be declared, anywhere in the file. No other type can be ill formed.
        WF_REFTOKOKSTRUCT: ["struct S { fields } ∈ H"]
        -------- ("wf_reftokokstruct")
        "H ⊢r S"
    }
    fn wf_reftokokstruct(&self, name: Name) {
        let step = self.proof.begin(Self::WF_REFTOKOKSTRUCT, None);
        self.require_struct(1, name);
        self.proof.conclude(step, || format!("H ⊢r {name}"));
    }

    /// The premise `struct S { fields } ∈ H`.
    pub(super) fn require_struct(&self, premise: usize, name: Name) {
        let found = self.structs.lookup(name.text);
        let condition = || match found {
            Some(found) => format!("{} ∈ H", self.quote(found.declaration.span)),
            None => format!("struct {name} {{ … }} ∈ H"),
        };
        self.proof.require(premise, found.is_some(), condition, || {
            let error = Diagnostic::error(format!("there is no struct `{name}`"), name.span)
                .label("expected the name of a declared struct");
            let basic = ["int", "bool", "string", "void"]
                .into_iter()
                .find(|basic| basic.eq_ignore_ascii_case(name.text));
            error.maybe_help(
                basic
                    .or_else(|| self.structs.suggest(name.text))
                    .map(did_you_mean),
            )
        });
    }

    rule! {
        /// A function type is well formed when all its parts are.
        WF_REFTOKOKFUNT: ["H ⊢ t₁  …  H ⊢ tₙ", "H ⊢rt rt"]
        ------------------------ ("wf_reftokokfunt")
        "H ⊢r (t₁, …, tₙ) -> rt"
    }
    fn wf_reftokokfunt(&self, signature: Signature) {
        let step = self.proof.begin(Self::WF_REFTOKOKFUNT, None);
        signature
            .parameters
            .iter()
            .for_each(|&parameter| self.well_formed(parameter));
        self.well_formed_result(signature.result);
        self.proof.conclude(step, || format!("H ⊢r {signature}"));
    }

    rule! {
        /// A function may have no result.
        WF_RTYPOKVOIDOK: []
        ------------ ("wf_rtypokvoidok")
        "H ⊢rt void"
    }
    fn wf_rtypokvoidok(&self) {
        self.proof
            .axiom(Self::WF_RTYPOKVOIDOK, None, || "H ⊢rt void".into());
    }

    rule! {
        /// A function may return any type.
        WF_RTYPOKRTYPOK: ["H ⊢ t"]
        --------- ("wf_rtypokrtypok")
        "H ⊢rt t"
    }
    fn wf_rtypokrtypok(&self, ty: Type) {
        let step = self.proof.begin(Self::WF_RTYPOKRTYPOK, None);
        self.well_formed(ty);
        self.proof.conclude(step, || format!("H ⊢rt {ty}"));
    }
}
