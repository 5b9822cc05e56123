//! The checker's product: a tree in which every name is resolved and every expression has a type.

use std::ops::Range;

use keiko_source::Span;
use typed_arena::Arena;

use crate::Dialect;
use crate::ast::{Binary, Name, Unary};
use crate::builtin::Builtin;
use crate::types::{Type, Types};

pub(crate) type Expressions<'a> = Arena<Expr<'a>>;

/// Indices into a [`Program`]'s tables.
pub(crate) type VariableId = usize;
pub(crate) type ProcedureId = usize;
pub(crate) type StringId = usize;

/// The main program is the first procedure.
pub(crate) const MAIN: ProcedureId = 0;

pub(crate) struct Program<'a> {
    pub(crate) dialect: Dialect,
    pub(crate) types: Types<'a>,
    pub(crate) variables: Vec<Variable<'a>>,
    /// Each comes after the one that it is declared in.
    pub(crate) procedures: Vec<Procedure<'a>>,
    pub(crate) strings: Vec<&'a str>,
}

pub(crate) struct Variable<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) ty: Type,
    pub(crate) owner: ProcedureId,
    pub(crate) storage: Storage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Storage {
    Global,
    Local,
    ValueParameter,
    VarParameter,
}

pub(crate) struct Procedure<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parent: ProcedureId,
    pub(crate) parameters: Range<VariableId>,
    pub(crate) result: Option<Type>,
    pub(crate) body: Sequence<'a>,
    pub(crate) effects: Effects,
}

/// What a procedure's own statements do that its callers can notice.
#[derive(Default)]
pub(crate) struct Effects {
    /// The variables of enclosing blocks that it assigns, or passes to a `var` parameter.
    pub(crate) outer_writes: Vec<VariableId>,
    pub(crate) callees: Vec<ProcedureId>,
    pub(crate) calls_a_variable: bool,
    /// Whether it is passed or stored anywhere, so that a call of a variable may reach it.
    pub(crate) is_a_value: bool,
}

pub(crate) type Sequence<'a> = Vec<Stmt<'a>>;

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
    Repeat(Guarded<'a>),
    Loop(Sequence<'a>),
    Exit,
    For {
        counter: &'a Expr<'a>,
        from: &'a Expr<'a>,
        to: &'a Expr<'a>,
        body: Sequence<'a>,
    },
    Case(&'a Expr<'a>, Vec<Arm<'a>>, Sequence<'a>),
    Local(Range<VariableId>, Sequence<'a>),
}

pub(crate) struct Guarded<'a> {
    pub(crate) test: &'a Expr<'a>,
    pub(crate) body: Sequence<'a>,
}

pub(crate) struct Arm<'a> {
    /// No value is in two arms.
    pub(crate) labels: Vec<i32>,
    pub(crate) labels_span: Span,
    pub(crate) body: Sequence<'a>,
}

pub(crate) struct Call<'a> {
    pub(crate) callee: Callee,
    pub(crate) arguments: Vec<Argument<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Callee {
    Declared(ProcedureId),
    Builtin(Builtin),
    /// A `proc` parameter, or in lab3 any variable.
    Variable(VariableId, Span),
    Invalid,
}

#[derive(Clone, Copy)]
pub(crate) struct Argument<'a> {
    pub(crate) value: &'a Expr<'a>,
    pub(crate) is_var: bool,
}

pub(crate) struct Expr<'a> {
    pub(crate) kind: ExprKind<'a>,
    pub(crate) ty: Type,
    pub(crate) span: Span,
}

pub(crate) enum ExprKind<'a> {
    /// A scalar: false, true and nil are 0, 1 and 0.
    Constant(i32),
    String(StringId),
    Variable(VariableId),
    Procedure(ProcedureId),
    Index(&'a Expr<'a>, &'a Expr<'a>),
    Field(&'a Expr<'a>, usize),
    Deref(&'a Expr<'a>),
    Call(Call<'a>),
    Unary(Unary, &'a Expr<'a>),
    Binary(Binary, &'a Expr<'a>, &'a Expr<'a>),
    If(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    /// Found only in a program that has been rejected.
    Invalid,
}

impl<'a> Expr<'a> {
    /// The whole of which this is an element or a field, or else itself.
    pub(crate) fn whole(&self) -> &Expr<'a> {
        let mut part = self;
        while let ExprKind::Index(whole, _) | ExprKind::Field(whole, _) = part.kind {
            part = whole;
        }
        part
    }
}
