//! The tree that the checker builds: every name is resolved, and every expression has its type.
//!
//! Structs, globals, functions and a function's variables are numbered in source order.

use keiko_source::Span;

use crate::ast::{self, BinaryOperator, Binding, Type, UnaryOperator};
use crate::builtin::Builtin;

#[derive(Default)]
pub(crate) struct Program<'a> {
    pub(crate) structs: Vec<&'a ast::Struct<'a>>,
    pub(crate) globals: Vec<(ast::Name<'a>, Expression<'a>)>,
    pub(crate) functions: Vec<Function<'a>>,
}

pub(crate) struct Function<'a> {
    pub(crate) declaration: &'a ast::Function<'a>,
    /// The parameters, and then the locals.
    pub(crate) variables: Vec<Binding<'a>>,
    pub(crate) body: Block<'a>,
}

#[derive(Default)]
pub(crate) struct Block<'a> {
    pub(crate) statements: Vec<Statement<'a>>,
    /// Whether it surely returns.
    pub(crate) returns: bool,
}

pub(crate) struct Statement<'a> {
    pub(crate) kind: StatementKind<'a>,
    pub(crate) span: Span,
    /// Whether it surely returns.
    pub(crate) returns: bool,
}

pub(crate) enum StatementKind<'a> {
    /// Also a declaration.
    Assign(Place<'a>, Expression<'a>),
    /// Only in version 1 may the function have a result, which is thrown away.
    Call(Call<'a>),
    Return(Option<Expression<'a>>),
    If(Expression<'a>, Block<'a>, Block<'a>),
    IfNonNull(usize, Expression<'a>, Block<'a>, Block<'a>),
    Loop(Box<Loop<'a>>),
    /// Stands where an error has been reported.
    Invalid,
}

/// A `for`, or a `while`.
#[derive(Default)]
pub(crate) struct Loop<'a> {
    pub(crate) setup: Vec<Statement<'a>>,
    pub(crate) condition: Option<Expression<'a>>,
    pub(crate) step: Option<Statement<'a>>,
    pub(crate) body: Block<'a>,
}

pub(crate) struct Expression<'a> {
    pub(crate) kind: Box<ExpressionKind<'a>>,
    pub(crate) ty: Type<'a>,
    pub(crate) span: Span,
}

pub(crate) enum ExpressionKind<'a> {
    /// An integer, a Boolean as 0 or 1, or null as 0.
    Constant(i64),
    String(&'a [u8]),
    Function(usize),
    Builtin(Builtin),
    Place(Place<'a>),
    Length(Expression<'a>),
    Call(Call<'a>),
    Unary(UnaryOperator, Expression<'a>),
    Binary(BinaryOperator, Expression<'a>, Expression<'a>),
    ArrayLiteral(Type<'a>, Vec<Expression<'a>>),
    NewArray(Type<'a>, Expression<'a>),
    NewArrayInit {
        element: Type<'a>,
        size: Expression<'a>,
        index: usize,
        body: Expression<'a>,
    },
    /// The values are in the order written, each with its field's position.
    NewStruct(usize, Vec<(usize, Expression<'a>)>),
    /// Stands where an error has been reported.
    Invalid,
}

pub(crate) enum Place<'a> {
    Local(usize),
    Global(usize),
    Element {
        array: Expression<'a>,
        index: Expression<'a>,
        ty: Type<'a>,
    },
    Field {
        record: Expression<'a>,
        structure: usize,
        position: usize,
        ty: Type<'a>,
    },
}

pub(crate) struct Call<'a> {
    pub(crate) callee: Expression<'a>,
    pub(crate) arguments: Vec<Expression<'a>>,
    pub(crate) result: ast::Returns<'a>,
}
