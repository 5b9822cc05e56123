//! Visiting the IR without recursion.

use keiko_ir::{Arm, Call, Callee, Expr, ExprKind, Place, Stmt, StmtKind};

#[derive(Clone, Copy)]
pub(crate) enum Part<'p> {
    Stmt(&'p Stmt),
    Arm(&'p Arm),
    Expr(&'p Expr),
    Place(&'p Place),
}

/// A part, with what is known of where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Visit<'p> {
    pub(crate) part: Part<'p>,
    /// The line that its code comes under.
    pub(crate) line: u32,
    /// Whether there is an expression between it and its statement.
    pub(crate) is_in_expression: bool,
}

/// Some parts and all that is in them, in the order of the source.
pub(crate) fn walk<'p>(
    roots: impl DoubleEndedIterator<Item = Part<'p>>,
    line: u32,
) -> impl Iterator<Item = Visit<'p>> {
    let root = |part| Visit {
        part,
        line,
        is_in_expression: false,
    };
    let mut pending: Vec<Visit<'p>> = roots.rev().map(root).collect();
    std::iter::from_fn(move || {
        let mut visit = pending.pop()?;
        if let Part::Stmt(&Stmt { line, .. }) | Part::Arm(&Arm { line, .. }) = visit.part {
            visit.line = if line == 0 { visit.line } else { line };
            visit.is_in_expression = false;
        }
        let is_in_expression = visit.is_in_expression || matches!(visit.part, Part::Expr(_));
        let inner = |part| Visit {
            part,
            line: visit.line,
            is_in_expression,
        };
        pending.extend(visit.part.parts().into_iter().rev().map(inner));
        Some(visit)
    })
}

impl<'p> Part<'p> {
    fn parts(self) -> Vec<Self> {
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
            Self::Place(_) => Vec::new(),
        }
    }
}

pub(crate) fn block(statements: &[Stmt]) -> impl DoubleEndedIterator<Item = Part<'_>> {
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
        _ => Vec::new(),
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
        _ => Vec::new(),
    }
}

fn of_call(call: &Call) -> Vec<Part<'_>> {
    let callee = match &call.callee {
        Callee::Pointer(code) | Callee::Procedure(code) | Callee::Packed(code) => Some(code),
        _ => None,
    };
    callee
        .into_iter()
        .chain(&call.arguments)
        .map(Part::Expr)
        .collect()
}
