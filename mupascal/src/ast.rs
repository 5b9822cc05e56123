//! The abstract syntax of all four dialects. Nodes borrow their children from an arena
//! and their names from the source text.

use keiko_arithmetic::{Comparison, Operator};
use keiko_source::Span;
use typed_arena::Arena;

use crate::Dialect;

#[derive(Default)]
pub(crate) struct Arenas<'a> {
    pub(crate) types: Arena<TypeExpr<'a>>,
    pub(crate) statements: Arena<Stmt<'a>>,
    pub(crate) expressions: Arena<Expr<'a>>,
}

pub(crate) struct Program<'a> {
    pub(crate) dialect: Dialect,
    /// The construct that most clearly shows the dialect, unless the user chose it.
    pub(crate) evidence: Option<Span>,
    /// Whether some declaration gives `true` or `false` another meaning.
    pub(crate) redeclares_truth: bool,
    pub(crate) block: Block<'a>,
}

pub(crate) struct Block<'a> {
    pub(crate) declarations: Vec<Declaration<'a>>,
    pub(crate) body: Sequence<'a>,
    pub(crate) span: Span,
}

#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub(crate) text: &'a str,
    pub(crate) span: Span,
}

pub(crate) enum Declaration<'a> {
    Constant(Name<'a>, &'a Expr<'a>),
    /// One `type` section, within which a pointer may name a later type.
    Types(Vec<(Name<'a>, &'a TypeExpr<'a>)>),
    Variables(Group<'a>),
    Procedure(Heading<'a>, Block<'a>),
}

impl<'a> Declaration<'a> {
    /// The names that it declares.
    pub(crate) fn names(&self) -> Vec<Name<'a>> {
        match self {
            Declaration::Constant(name, _) => vec![*name],
            Declaration::Types(definitions) => definitions.iter().map(|&(name, _)| name).collect(),
            Declaration::Variables(group) => group.names.clone(),
            Declaration::Procedure(heading, _) => vec![heading.name],
        }
    }
}

/// `x, y: T`, or `x, y` in a dialect without types.
pub(crate) struct Group<'a> {
    pub(crate) names: Vec<Name<'a>>,
    pub(crate) ty: Option<&'a TypeExpr<'a>>,
    pub(crate) span: Span,
}

pub(crate) struct Heading<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: Vec<Parameter<'a>>,
    pub(crate) result: Option<&'a TypeExpr<'a>>,
    pub(crate) span: Span,
}

pub(crate) enum Parameter<'a> {
    Value(Group<'a>),
    Reference(Group<'a>),
    Procedure(Heading<'a>),
}

pub(crate) struct TypeExpr<'a> {
    pub(crate) kind: TypeKind<'a>,
    pub(crate) span: Span,
}

pub(crate) enum TypeKind<'a> {
    Name(Name<'a>),
    Array(&'a Expr<'a>, &'a TypeExpr<'a>),
    Pointer(&'a TypeExpr<'a>),
    Record(Vec<Group<'a>>),
}

/// Statements in order. Empty statements are left out.
pub(crate) type Sequence<'a> = &'a [Stmt<'a>];

pub(crate) struct Stmt<'a> {
    pub(crate) kind: StmtKind<'a>,
    pub(crate) span: Span,
}

pub(crate) enum StmtKind<'a> {
    Assign(&'a Expr<'a>, &'a Expr<'a>),
    Call(Call<'a>),
    Print(&'a Expr<'a>),
    Newline,
    Return(Option<&'a Expr<'a>>),
    If(Vec<Guarded<'a>>, Sequence<'a>),
    While(Vec<Guarded<'a>>),
    Repeat(Sequence<'a>, &'a Expr<'a>),
    Loop(Sequence<'a>),
    Exit,
    For {
        variable: Name<'a>,
        from: &'a Expr<'a>,
        to: &'a Expr<'a>,
        body: Sequence<'a>,
    },
    Case(&'a Expr<'a>, Vec<Arm<'a>>, Sequence<'a>),
    Local(Vec<Group<'a>>, Sequence<'a>),
}

/// One arm of an `if` or a `while`. The arms are a list, so `elsif` adds no depth.
pub(crate) struct Guarded<'a> {
    pub(crate) test: &'a Expr<'a>,
    pub(crate) body: Sequence<'a>,
}

pub(crate) struct Arm<'a> {
    pub(crate) labels: Vec<&'a Expr<'a>>,
    pub(crate) body: Sequence<'a>,
}

pub(crate) struct Call<'a> {
    pub(crate) callee: Name<'a>,
    pub(crate) arguments: Vec<&'a Expr<'a>>,
}

pub(crate) struct Expr<'a> {
    pub(crate) kind: ExprKind<'a>,
    /// Includes any parentheses around the expression.
    pub(crate) span: Span,
    /// The number of nodes on the longest path down from here.
    pub(crate) height: u32,
}

pub(crate) enum ExprKind<'a> {
    Number(i32),
    Char(u8),
    String(String),
    Nil,
    Name(Name<'a>),
    Subscript(&'a Expr<'a>, &'a Expr<'a>),
    Field(&'a Expr<'a>, Name<'a>),
    Dereference(&'a Expr<'a>),
    Call(Call<'a>),
    Unary(Unary, &'a Expr<'a>),
    Binary(Binary, &'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
}

impl<'a> ExprKind<'a> {
    /// The expressions directly inside this one, as they are written.
    pub(crate) fn operands(&self) -> impl Iterator<Item = &'a Expr<'a>> {
        use ExprKind::*;
        let (fixed, arguments) = match *self {
            Number(_) | Char(_) | String(_) | Nil | Name(_) => ([None; 3], &[][..]),
            Field(a, _) | Dereference(a) | Unary(_, a) => ([Some(a), None, None], &[][..]),
            Subscript(a, b) | Binary(_, a, b) => ([Some(a), Some(b), None], &[][..]),
            If(a, b, c) => ([a, b, c].map(Some), &[][..]),
            Call(ref call) => ([None; 3], &call.arguments[..]),
        };
        fixed.into_iter().flatten().chain(arguments.iter().copied())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Unary {
    Minus,
    Not,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Binary {
    Times,
    Div,
    Mod,
    And,
    Plus,
    Minus,
    Or,
    Eq,
    Neq,
    Lt,
    Leq,
    Gt,
    Geq,
}

/// What a binary operator computes.
pub(crate) enum Operation {
    Arithmetic(Operator),
    Comparison(Comparison),
    And,
    Or,
}

impl Unary {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Unary::Minus => "-",
            Unary::Not => "not",
        }
    }
}

impl Binary {
    pub(crate) const ALL: [Binary; 13] = {
        use Binary::*;
        [
            Plus, Minus, Times, Eq, Lt, Gt, Div, Mod, And, Or, Neq, Leq, Geq,
        ]
    };

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Binary::Times => "*",
            Binary::Div => "div",
            Binary::Mod => "mod",
            Binary::And => "and",
            Binary::Plus => "+",
            Binary::Minus => "-",
            Binary::Or => "or",
            Binary::Eq => "=",
            Binary::Neq => "<>",
            Binary::Lt => "<",
            Binary::Leq => "<=",
            Binary::Gt => ">",
            Binary::Geq => ">=",
        }
    }

    pub(crate) fn operation(self) -> Operation {
        match self {
            Binary::Times => Operation::Arithmetic(Operator::Times),
            Binary::Div => Operation::Arithmetic(Operator::Div),
            Binary::Mod => Operation::Arithmetic(Operator::Mod),
            Binary::Plus => Operation::Arithmetic(Operator::Plus),
            Binary::Minus => Operation::Arithmetic(Operator::Minus),
            Binary::Eq => Operation::Comparison(Comparison::Equal),
            Binary::Neq => Operation::Comparison(Comparison::NotEqual),
            Binary::Lt => Operation::Comparison(Comparison::Less),
            Binary::Leq => Operation::Comparison(Comparison::LessOrEqual),
            Binary::Gt => Operation::Comparison(Comparison::Greater),
            Binary::Geq => Operation::Comparison(Comparison::GreaterOrEqual),
            Binary::And => Operation::And,
            Binary::Or => Operation::Or,
        }
    }

    /// A higher number binds more tightly. Every operator associates to the left.
    pub(crate) fn precedence(self) -> u8 {
        match self {
            Binary::Times | Binary::Div | Binary::Mod | Binary::And => 3,
            Binary::Plus | Binary::Minus | Binary::Or => 2,
            _ => 1,
        }
    }

    pub(crate) fn is_comparison(self) -> bool {
        self.precedence() == 1
    }
}
