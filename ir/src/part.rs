//! What is directly inside each node, for passes that treat most nodes alike.

use crate::{Arm, Call, Callee, Expr, ExprKind, Place, Stmt, StmtKind};

/// A node of any sort in a function's body.
///
/// ```
/// use keiko_ir::{Expr, Operator, Part};
///
/// fn size(part: Part) -> usize {
///     1 + part.parts().into_iter().map(size).sum::<usize>()
/// }
///
/// let product = Expr::binary(Operator::Times, Expr::int32(6), Expr::int32(7), 1);
/// assert_eq!(size(Part::Expr(&product)), 3);
/// ```
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Part<'p> {
    /// A statement.
    Stmt(&'p Stmt),
    /// A test with the statements that it controls.
    Arm(&'p Arm),
    /// An expression.
    Expr(&'p Expr),
    /// A place.
    Place(&'p Place),
}

impl<'p> Part<'p> {
    /// The nodes directly inside this one, in the order of the source.
    pub fn parts(self) -> Vec<Self> {
        match self {
            Self::Stmt(statement) => of_statement(&statement.kind),
            Self::Arm(arm) => [Self::Expr(&arm.test)]
                .into_iter()
                .chain(block(&arm.body))
                .collect(),
            Self::Expr(expr) => of_expression(&expr.kind),
            Self::Place(Place::Deref { pointer, .. }) => vec![Self::Expr(pointer)],
            Self::Place(Place::Field { record, .. }) => vec![Self::Place(record)],
            Self::Place(Place::Element { array, index, .. }) => {
                vec![Self::Place(array), Self::Expr(index)]
            }
            Self::Place(Place::Slot { vector, index, .. }) => {
                vec![Self::Expr(vector), Self::Expr(index)]
            }
            Self::Place(Place::Global(_) | Place::Local(_)) => Vec::new(),
        }
    }
}

fn block(statements: &[Stmt]) -> impl Iterator<Item = Part<'_>> {
    statements.iter().map(Part::Stmt)
}

fn of_statement(kind: &StmtKind) -> Vec<Part<'_>> {
    match kind {
        StmtKind::Assign { target, value, .. } => vec![Part::Place(target), Part::Expr(value)],
        StmtKind::Copy { target, source } => vec![Part::Place(target), Part::Place(source)],
        StmtKind::Clear(place) => vec![Part::Place(place)],
        StmtKind::Call(call) => of_call(call),
        StmtKind::Discard(value) | StmtKind::Return(Some(value)) => vec![Part::Expr(value)],
        StmtKind::If(arms, otherwise) => {
            arms.iter().map(Part::Arm).chain(block(otherwise)).collect()
        }
        StmtKind::While(arms) => arms.iter().map(Part::Arm).collect(),
        StmtKind::Repeat(arm) => vec![Part::Arm(arm)],
        StmtKind::Loop(_, body) => block(body).collect(),
        StmtKind::Case(selector, arms, otherwise) => {
            let bodies = arms
                .iter()
                .flat_map(|arm| block(&arm.body))
                .chain(block(otherwise));
            [Part::Expr(selector)].into_iter().chain(bodies).collect()
        }
        StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Return(None) | StmtKind::Fail(_) => {
            Vec::new()
        }
    }
}

fn of_expression(kind: &ExprKind) -> Vec<Part<'_>> {
    match kind {
        ExprKind::Load(place) | ExprKind::Address(place) => vec![Part::Place(place)],
        ExprKind::Unary(_, operand)
        | ExprKind::Cast(operand)
        | ExprKind::NonNull(operand, _)
        | ExprKind::NewVector(_, operand)
        | ExprKind::Length(operand) => vec![Part::Expr(operand)],
        ExprKind::Binary { left, right, .. }
        | ExprKind::Compare(_, left, right)
        | ExprKind::Logical(_, left, right) => vec![Part::Expr(left), Part::Expr(right)],
        ExprKind::If(test, then, otherwise) => {
            [test, then, otherwise].map(|it| Part::Expr(it)).into()
        }
        ExprKind::Call(call) => of_call(call),
        ExprKind::Block(statements, value) => {
            block(statements).chain([Part::Expr(value)]).collect()
        }
        ExprKind::Constant(_)
        | ExprKind::String(_)
        | ExprKind::Function(_)
        | ExprKind::Procedure(_)
        | ExprKind::Packed(_)
        | ExprKind::New(_) => Vec::new(),
    }
}

fn of_call(call: &Call) -> Vec<Part<'_>> {
    let callee = match &call.callee {
        Callee::Pointer(code) | Callee::Procedure(code) | Callee::Packed(code) => Some(code),
        Callee::Direct(_) | Callee::Builtin(_) => None,
    };
    callee
        .into_iter()
        .chain(&call.arguments)
        .map(Part::Expr)
        .collect()
}
