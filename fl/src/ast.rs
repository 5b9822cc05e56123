//! The syntax tree. Curried definitions have become functions of one parameter each.

use keiko_arithmetic::{Comparison, Operator};
use keiko_source::{Source, Span};
use keiko_typecheck::elide;
use typed_arena::Arena;

/// The one name that needs no definition. A program may define it afresh.
pub(crate) const NOT: &str = "not";

#[derive(Default)]
pub(crate) struct Arenas<'a> {
    pub(crate) expressions: Arena<Expr<'a>>,
    pub(crate) types: Arena<TypeExpr<'a>>,
}

pub(crate) struct Expr<'a> {
    pub(crate) kind: Kind<'a>,
    /// Without any brackets around it.
    pub(crate) span: Span,
}

pub(crate) enum Kind<'a> {
    Int(i64),
    Bool(bool),
    Var(&'a str),
    Negate(&'a Expr<'a>),
    Binary(Binary<'a>),
    If(If<'a>),
    Fun(Fun<'a>),
    App(&'a Expr<'a>, &'a Expr<'a>),
    Let(Definition<'a>, &'a Expr<'a>),
    Annotated(&'a Expr<'a>, &'a TypeExpr<'a>),
}

pub(crate) struct Binary<'a> {
    pub(crate) operator: Infix,
    pub(crate) operator_span: Span,
    pub(crate) left: &'a Expr<'a>,
    pub(crate) right: &'a Expr<'a>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Infix {
    Arithmetic(Operator),
    Compare(Comparison),
    And,
    Or,
}

pub(crate) struct If<'a> {
    pub(crate) test: &'a Expr<'a>,
    pub(crate) then: &'a Expr<'a>,
    pub(crate) otherwise: &'a Expr<'a>,
}

pub(crate) struct Fun<'a> {
    pub(crate) parameter: Name<'a>,
    pub(crate) annotation: Option<&'a TypeExpr<'a>>,
    pub(crate) body: &'a Expr<'a>,
    /// For a function with no `fun` of its own, such as the `y` of `let f x y z = e`: the text of
    /// the parameters from this one on, and of `e`.
    pub(crate) shorthand: Option<(Span, Span)>,
}

pub(crate) struct Definition<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) is_recursive: bool,
    /// Whether it ends with `;;` rather than `in`.
    pub(crate) is_top_level: bool,
    pub(crate) value: &'a Expr<'a>,
}

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

pub(crate) struct TypeExpr<'a> {
    pub(crate) kind: TypeKind<'a>,
    pub(crate) span: Span,
}

pub(crate) enum TypeKind<'a> {
    Int,
    Bool,
    Variable(&'a str),
    Arrow(&'a TypeExpr<'a>, &'a TypeExpr<'a>),
}

impl Infix {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Arithmetic(Operator::Div) => "/",
            Self::Arithmetic(operator) => operator.symbol(),
            Self::Compare(comparison) => comparison.symbol(),
            Self::And => "&&",
            Self::Or => "||",
        }
    }
}

impl<'a> Expr<'a> {
    /// The expression under any annotations.
    pub(crate) fn bare(&self) -> &Self {
        match self.kind {
            Kind::Annotated(inner, _) => inner.bare(),
            _ => self,
        }
    }

    /// The function and the arguments of `f a₁ … aₙ`, where `n` may be 0.
    pub(crate) fn spine(&self) -> (&Self, Vec<&Self>) {
        let (mut function, mut arguments) = (self.bare(), Vec::new());
        while let Kind::App(applied, argument) = function.kind {
            arguments.push(argument);
            function = applied.bare();
        }
        arguments.reverse();
        (function, arguments)
    }

    /// The expression as a judgment quotes it.
    pub(crate) fn quoted(&self, source: &Source) -> String {
        let text = |span| elide(source.slice(span));
        match self.kind {
            Kind::Fun(Fun {
                shorthand: Some((parameters, body)),
                ..
            }) => elide(&format!("fun {} -> {}", text(parameters), text(body))),
            Kind::Annotated(inner, ty) => format!("({} : {})", text(inner.span), text(ty.span)),
            _ => text(self.span),
        }
    }
}
