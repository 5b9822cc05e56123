//! A specification as it is written.

use crate::passes::Rule;
use keiko_arithmetic::{Comparison, Operator};
use keiko_source::Span;

#[derive(Default)]
pub(crate) struct Document {
    /// The text of each definition in the syntax sections.
    pub syntax: Vec<String>,
    pub categories: Vec<Convention>,
    pub productions: Vec<Production>,
    /// From the loosest to the tightest.
    pub precedences: Vec<Precedence>,
    pub domains: Vec<DomainDefinition>,
    pub conventions: Vec<Convention>,
    pub selectors: Vec<(Name, Expr)>,
    pub signatures: Vec<Signature>,
    pub equations: Vec<Equation>,
    pub start: Option<Name>,
}

#[derive(Clone)]
pub(crate) struct Name {
    pub text: String,
    pub span: Span,
}

/// A name without its decorations: `e` for `e1` and `e'`.
pub(crate) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'')
}

/// `e : Exp`, which makes `e`, `e1` and `e'` range over `Exp`.
pub(crate) struct Convention {
    pub letter: Name,
    pub domain: DomainExpr,
}

pub(crate) struct Token {
    pub text: String,
    pub is_quoted: bool,
    pub span: Span,
}

/// One alternative for a category.
pub(crate) struct Production {
    pub letter: Name,
    pub tokens: Vec<Token>,
    /// Brackets only group, and leave no node in the tree.
    pub only_groups: bool,
    pub span: Span,
}

pub(crate) struct Precedence {
    pub groups_left: bool,
    pub tokens: Vec<Token>,
}

pub(crate) struct DomainDefinition {
    pub name: Name,
    pub body: DomainExpr,
}

#[derive(Clone)]
pub(crate) struct DomainExpr {
    pub kind: DomainKind,
    pub span: Span,
}

#[derive(Clone)]
pub(crate) enum DomainKind {
    Named(String),
    Singleton(String),
    /// The arguments and then the result.
    Function(Vec<DomainExpr>),
    Sum(Vec<DomainExpr>),
    Product(Vec<DomainExpr>),
}

pub(crate) struct Signature {
    pub name: Name,
    pub domain: DomainExpr,
    /// The instructions of a primitive that is given in Keiko.
    pub keiko: Option<Name>,
}

pub(crate) struct Equation {
    pub name: Name,
    pub phrase: Option<Phrase>,
    /// The right-hand side, abstracted over the other parameters.
    pub body: Expr,
    /// The abbreviations that were expanded while it was read.
    pub sugar: Vec<Rule>,
    pub span: Span,
}

/// Syntax inside semantics: `[|While e Do c|]`.
pub(crate) struct Phrase {
    pub tokens: Vec<Token>,
    pub span: Span,
}

pub(crate) struct Binder {
    pub name: Name,
    pub domain: Option<DomainExpr>,
}

pub(crate) enum Pattern {
    Single(Binder),
    Tuple(Vec<Binder>, Span),
}

pub(crate) struct Expr {
    pub kind: Box<ExprKind>,
    pub span: Span,
    pub height: usize,
}

pub(crate) enum ExprKind {
    Name(String),
    Numeral(i32),
    Quotation(String),
    Phrase(Phrase),
    Lambda(Pattern, Expr),
    Apply(Expr, Expr),
    If(Expr, Expr, Expr),
    Tuple(Vec<Expr>),
    Select(Expr, i32),
    /// `table[value/key]`
    Update(Expr, Expr, Expr),
    Inject(Expr, DomainExpr),
    Project(Expr, DomainExpr),
    Test(Expr, DomainExpr),
    Arithmetic(Operator, Expr, Expr),
    Compare(Comparison, Expr, Expr),
}

impl Expr {
    pub(crate) fn new(kind: ExprKind, span: Span) -> Self {
        use ExprKind::*;
        let below = match &kind {
            Name(_) | Numeral(_) | Quotation(_) | Phrase(_) => 0,
            Lambda(_, a) | Select(a, _) | Inject(a, _) | Project(a, _) | Test(a, _) => a.height,
            Apply(a, b) | Arithmetic(_, a, b) | Compare(_, a, b) => a.height.max(b.height),
            If(a, b, c) | Update(a, b, c) => a.height.max(b.height).max(c.height),
            Tuple(parts) => parts.iter().map(|part| part.height).max().unwrap_or(0),
        };
        Self {
            kind: Box::new(kind),
            span,
            height: below + 1,
        }
    }

    /// The name, if the expression is nothing else.
    pub(crate) fn as_name(&self) -> Option<&str> {
        match &*self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }
}
