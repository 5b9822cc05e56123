//! Evaluates constants, with the machine's own arithmetic.

use keiko_source::Span;

use crate::ast::{Binary, Operation, Unary};
use crate::builtin::Builtin;
use crate::typed::{Call, Callee, Expr, ExprKind};
use crate::types::Type;

/// Why an expression has no value before the program runs.
pub(crate) enum Obstacle {
    /// A part whose value is known only when the program runs, and what it is.
    RunTime(Span, &'static str),
    DivisionByZero(Span),
    /// An error that has been reported.
    IllTyped,
}

pub(crate) fn evaluate(e: &Expr<'_>) -> Result<i32, Obstacle> {
    let run_time = |found| Err(Obstacle::RunTime(e.span, found));
    Ok(match e.kind {
        _ if e.ty == Type::Unknown => return Err(Obstacle::IllTyped),
        ExprKind::Invalid | ExprKind::String(_) => return Err(Obstacle::IllTyped),
        ExprKind::Constant(value) => value,
        ExprKind::Unary(Unary::Minus, operand) => evaluate(operand)?.wrapping_neg(),
        ExprKind::Unary(Unary::Not, operand) => (evaluate(operand)? == 0).into(),
        ExprKind::Binary(op, left, right) => binary(op, evaluate(left)?, right)?,
        ExprKind::If(test, then, otherwise) => {
            let holds = evaluate(test)? != 0;
            let (taken, other) = if holds {
                (then, otherwise)
            } else {
                (otherwise, then)
            };
            skip(other)?;
            evaluate(taken)?
        }
        ExprKind::Call(Call {
            callee: Callee::Builtin(Builtin::Ord | Builtin::Chr),
            ref arguments,
        }) => evaluate(arguments[0].value)?,
        ExprKind::Call(_) => return run_time("a call"),
        ExprKind::Procedure(_) => return run_time("a procedure"),
        ExprKind::Index(..) => return run_time("an element of an array"),
        ExprKind::Variable(_) | ExprKind::Field(..) | ExprKind::Deref(_) => {
            return run_time("a variable");
        }
    })
}

fn binary(op: Binary, left: i32, right: &Expr<'_>) -> Result<i32, Obstacle> {
    Ok(match op.operation() {
        Operation::Arithmetic(operator) => {
            let result = operator.apply(left, evaluate(right)?);
            result.ok_or(Obstacle::DivisionByZero(right.span))?
        }
        Operation::Comparison(comparison) => comparison.holds(left, evaluate(right)?).into(),
        Operation::And if left == 0 => skip(right).map(|()| 0)?,
        Operation::Or if left != 0 => skip(right).map(|()| 1)?,
        Operation::And | Operation::Or => (evaluate(right)? != 0).into(),
    })
}

/// An operand that would not be run must still be a constant, but it may divide by zero.
fn skip(e: &Expr<'_>) -> Result<(), Obstacle> {
    match evaluate(e) {
        Ok(_) | Err(Obstacle::DivisionByZero(_)) => Ok(()),
        Err(obstacle) => Err(obstacle),
    }
}
