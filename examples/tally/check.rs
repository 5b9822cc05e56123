//! The typing rules, and a checker with one function for each.

use crate::ast::{Form, Term};
use keiko_source::{Diagnostic, Outcome, Source, Span};
use keiko_typecheck::{Derivation, Recorder, Rule, Scope, elide, rules};

rules! {
    pub(crate) static RULES;

    /// A numeral is an integer.
    NUM: [] ------- ("Num") "Γ ⊢ n : int";
    /// A variable has the type of what it was bound to.
    VAR: ["x : t ∈ Γ"] ------- ("Var") "Γ ⊢ x : t";
    /// Arithmetic takes integers and gives one.
    ARITH: ["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"] ------- ("Arith") "Γ ⊢ e₁ + e₂ : int";
    /// Only integers are compared.
    CMP: ["Γ ⊢ e₁ : int", "Γ ⊢ e₂ : int"] ------- ("Cmp") "Γ ⊢ e₁ < e₂ : bool";
    /// Both branches have one type.
    IF: ["Γ ⊢ e₁ : bool", "Γ ⊢ e₂ : t", "Γ ⊢ e₃ : t"]
        ------- ("If") "Γ ⊢ if e₁ then e₂ else e₃ : t";
    /// The body sees the new name.
    LET: ["Γ ⊢ e₁ : s", "Γ, x : s ⊢ e₂ : t"] ------- ("Let") "Γ ⊢ let x = e₁ in e₂ : t";
    /// The index and the terms are integers.
    SUM: ["Γ ⊢ e₁ : int", "Γ, i : int ⊢ e₂ : int"] ------- ("Sum") "Γ ⊢ sum i < e₁ of e₂ : int";
}

/// A type's name, or `None` where an error has been reported already.
type Type = Option<&'static str>;

const INT: Type = Some("int");
const BOOL: Type = Some("bool");

/// The derivation, or the attempt at one. It is empty unless `record` is set.
pub(crate) fn check(term: &Term, source: &Source, record: bool) -> Outcome<Derivation> {
    let mut checker = Checker {
        source,
        scope: Scope::new("Γ"),
        proof: Recorder::new(record),
    };
    checker.infer(term);
    let (derivation, diagnostics) = checker.proof.finish(source);
    Outcome {
        value: Some(derivation),
        diagnostics,
    }
}

struct Checker<'s> {
    source: &'s Source,
    scope: Scope<Type>,
    proof: Recorder,
}

impl Checker<'_> {
    fn infer(&mut self, e: &Term) -> Type {
        match &*e.form {
            Form::Number(_) => self.by(&NUM, e, |_| INT),
            Form::Variable => self.by(&VAR, e, |this| this.var(e.span)),
            Form::Arithmetic(_, a, b) => self.by(&ARITH, e, |this| this.on_integers(a, b, INT)),
            Form::Compare(_, a, b) => self.by(&CMP, e, |this| this.on_integers(a, b, BOOL)),
            Form::If(test, a, b) => self.by(&IF, e, |this| this.if_(test, a, b)),
            Form::Let(x, value, body) => self.by(&LET, e, |this| this.let_(*x, value, body)),
            Form::Sum(i, limit, body) => self.by(&SUM, e, |this| this.sum(*i, limit, body)),
        }
    }

    fn var(&mut self, span: Span) -> Type {
        let x = self.source.slice(span);
        let found = self.scope.lookup(x).copied();
        let premise = || format!("{x} : {} ∈ {}", shown(found.flatten()), self.context());
        let error = || Diagnostic::error(format!("`{x}` is not defined"), span);
        self.proof.require(1, found.is_some(), premise, error);
        found.flatten()
    }

    fn on_integers(&mut self, a: &Term, b: &Term, result: Type) -> Type {
        self.expect(1, a, INT);
        self.expect(2, b, INT);
        result
    }

    fn if_(&mut self, test: &Term, a: &Term, b: &Term) -> Type {
        self.expect(1, test, BOOL);
        let t = self.infer(a);
        self.expect(3, b, t)
    }

    fn let_(&mut self, x: Span, value: &Term, body: &Term) -> Type {
        let s = self.infer(value);
        self.with(x, s, |this| this.infer(body))
    }

    fn sum(&mut self, i: Span, limit: &Term, body: &Term) -> Type {
        self.expect(1, limit, INT);
        self.with(i, INT, |this| this.expect(2, body, INT))
    }

    /// Applies a rule: derives its premises, and draws the line under them.
    fn by(
        &mut self,
        rule: &'static Rule,
        e: &Term,
        premises: impl FnOnce(&mut Self) -> Type,
    ) -> Type {
        let step = self.proof.begin(rule, e.span);
        let t = premises(self);
        let phrase = self.source.slice(e.span);
        self.proof.conclude(step, || {
            format!("{} ⊢ {} : {}", self.context(), elide(phrase), shown(t))
        });
        t
    }

    /// Derives the premise with this number, which needs `e` to have a certain type.
    fn expect(&mut self, premise: usize, e: &Term, wanted: Type) -> Type {
        if let (Some(found), Some(wanted)) = (self.infer(e), wanted)
            && found != wanted
        {
            let error = Diagnostic::error(format!("expected {wanted}, found {found}"), e.span);
            self.proof.mismatch(premise, || wanted.into(), error);
        }
        wanted
    }

    fn with(&mut self, x: Span, t: Type, inside: impl FnOnce(&mut Self) -> Type) -> Type {
        let outside = self.scope.mark();
        self.scope.bind(self.source.slice(x), t);
        let result = inside(self);
        self.scope.restore(outside);
        result
    }

    fn context(&self) -> String {
        self.proof
            .context(&self.scope, |x, t| format!("{x} : {}", shown(*t)))
    }
}

fn shown(t: Type) -> &'static str {
    t.unwrap_or("?")
}
