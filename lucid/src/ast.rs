//! The syntax tree.

use keiko_arithmetic::{Comparison, Operator};
use keiko_source::Span;

pub(crate) const INPUT: &str = "input";
pub(crate) const OUTPUT: &str = "output";
pub(crate) const RESULT: &str = "result";

/// `compute name using … where … end`
pub(crate) struct Block<'a> {
    pub(crate) name: Name<'a>,
    /// Empty if there is no `using`.
    pub(crate) using: Vec<Name<'a>>,
    pub(crate) assertions: Vec<Assertion<'a>>,
    pub(crate) span: Span,
}

pub(crate) enum Assertion<'a> {
    /// The name may be `result`.
    Definition(Name<'a>, &'a Expr<'a>, Span),
    Block(Block<'a>),
}

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

pub(crate) struct Expr<'a> {
    pub(crate) kind: Kind<'a>,
    /// Without any brackets around it.
    pub(crate) span: Span,
}

pub(crate) enum Kind<'a> {
    Number(i64),
    Truth(bool),
    Name(&'a str),
    First(&'a Expr<'a>),
    Next(&'a Expr<'a>),
    Fby(&'a Expr<'a>, &'a Expr<'a>),
    Asa(&'a Expr<'a>, &'a Expr<'a>),
    Unary(Prefix, &'a Expr<'a>),
    /// With the span of the operator.
    Binary(Infix, Span, &'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Prefix {
    Plus,
    Minus,
    Not,
}

/// The operators that work point by point on two streams.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Infix {
    Arithmetic(Operator),
    Relation(Comparison),
    And,
    Or,
}

const INFIXES: [(&str, Infix); 13] = [
    ("+", Infix::Arithmetic(Operator::Plus)),
    ("-", Infix::Arithmetic(Operator::Minus)),
    ("*", Infix::Arithmetic(Operator::Times)),
    ("/", Infix::Arithmetic(Operator::Div)),
    ("rem", Infix::Arithmetic(Operator::Mod)),
    ("eq", Infix::Relation(Comparison::Equal)),
    ("ne", Infix::Relation(Comparison::NotEqual)),
    ("lt", Infix::Relation(Comparison::Less)),
    ("le", Infix::Relation(Comparison::LessOrEqual)),
    ("gt", Infix::Relation(Comparison::Greater)),
    ("ge", Infix::Relation(Comparison::GreaterOrEqual)),
    ("and", Infix::And),
    ("or", Infix::Or),
];

impl Infix {
    pub(crate) fn written(symbol: &str) -> Option<Self> {
        INFIXES
            .iter()
            .find(|entry| entry.0 == symbol)
            .map(|entry| entry.1)
    }

    pub(crate) fn symbol(self) -> &'static str {
        INFIXES
            .iter()
            .find(|entry| entry.1 == self)
            .map_or("?", |entry| entry.0)
    }
}

impl Prefix {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Not => "not",
        }
    }
}

impl<'a> Assertion<'a> {
    /// The name that it defines.
    pub(crate) fn name(&self) -> Name<'a> {
        match self {
            Self::Definition(name, ..) | Self::Block(Block { name, .. }) => *name,
        }
    }
}
