//! Tally's syntax tree. A name is kept as the span where it stands.

use keiko_ir::{Comparison, Operator};
use keiko_source::Span;

pub(crate) struct Term {
    pub(crate) form: Box<Form>,
    pub(crate) span: Span,
}

pub(crate) enum Form {
    Number(i32),
    Variable,
    Arithmetic(Operator, Term, Term),
    Compare(Comparison, Term, Term),
    If(Term, Term, Term),
    /// `let x = e₁ in e₂`
    Let(Span, Term, Term),
    /// `sum i < e₁ of e₂`, for `i` from 0
    Sum(Span, Term, Term),
}
