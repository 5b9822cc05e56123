//! Turns a loop that ends with another into a single loop.
//!
//! ```text
//! while b do                if b then
//!   p;                        p;
//!   while c do q end    ⇒     while b or c do if c then q else p end end
//! end                       end
//! ```
//!
//! The two are equal in Kleene algebra with tests. The right side evaluates `b` and `c` at other
//! times than the left, so they must have no effects and be unable to fail.

use keiko_ir::{
    Aggregate, Arm, Connective, Expr, ExprKind, Operator, Place, Program, Stmt, StmtKind,
    UnaryOperator,
};

/// Denesting writes `p` twice, so doing it at every level of a nest would double the code at each.
const MAX_DOUBLINGS: u32 = 4;

pub(crate) fn denest(program: &mut Program) {
    let functions: Vec<_> = program.functions().map(|(id, _)| id).collect();
    for id in functions {
        let mut body = std::mem::take(&mut program[id].body);
        sequence(program, &mut body);
        program[id].body = body;
    }
}

/// Each of these gives the most times that any statement inside has been doubled.
fn sequence(program: &Program, body: &mut [Stmt]) -> u32 {
    let doublings = body.iter_mut().map(|each| statement(program, each));
    doublings.max().unwrap_or(0)
}

fn statement(program: &Program, statement: &mut Stmt) -> u32 {
    if let StmtKind::While(arms) = &mut statement.kind
        && let [outer] = &mut arms[..]
        && let Some((last, p)) = outer.body.split_last_mut()
        && let StmtKind::While(inner) = &mut last.kind
        && let [inner] = &mut inner[..]
        && is_harmless(program, &outer.test)
        && is_harmless(program, &inner.test)
    {
        let (in_p, in_q) = (sequence(program, p), sequence(program, &mut inner.body));
        if in_p == MAX_DOUBLINGS {
            return in_p;
        }
        let (b, c) = (outer.test.clone(), inner.test.clone());
        let q = std::mem::take(&mut inner.body);
        let choice = Stmt::if_else(c.clone(), q, p.to_vec(), inner.line);
        let either = Expr::logical(Connective::OrElse, b, c);
        *last = Stmt::while_loop(either, vec![choice], outer.line);
        statement.kind = StmtKind::If(std::mem::take(arms), Vec::new());
        return in_q.max(in_p + 1);
    }
    let in_arms = |arms: &mut [Arm]| {
        let doublings = arms.iter_mut().map(|arm| sequence(program, &mut arm.body));
        doublings.max().unwrap_or(0)
    };
    match &mut statement.kind {
        StmtKind::If(arms, rest) => in_arms(arms).max(sequence(program, rest)),
        StmtKind::While(arms) => in_arms(arms),
        StmtKind::Repeat(Arm { body, .. }) | StmtKind::Loop(_, body) => sequence(program, body),
        StmtKind::Case(_, arms, rest) => {
            let bodies = arms.iter_mut().map(|arm| &mut arm.body).chain([rest]);
            let doublings = bodies.map(|body| sequence(program, body));
            doublings.max().unwrap_or(0)
        }
        _ => 0,
    }
}

/// Whether an expression has no effects and cannot fail.
fn is_harmless(program: &Program, e: &Expr) -> bool {
    let all = |operands: &[&Expr]| operands.iter().all(|each| is_harmless(program, each));
    match &e.kind {
        ExprKind::Constant(_) | ExprKind::String(_) => true,
        ExprKind::Load(place) => is_always_there(program, place),
        ExprKind::Unary(_, operand) | ExprKind::Cast(operand) => all(&[operand]),
        ExprKind::Binary {
            operator: Operator::Div | Operator::Mod,
            left,
            right,
            ..
        } => all(&[left]) && constant(right).is_some_and(|divisor| divisor != 0),
        ExprKind::Binary { left, right, .. }
        | ExprKind::Compare(_, left, right)
        | ExprKind::Logical(_, left, right) => all(&[left, right]),
        ExprKind::If(test, then, otherwise) => all(&[test, then, otherwise]),
        _ => false,
    }
}

fn is_always_there(program: &Program, place: &Place) -> bool {
    match place {
        Place::Global(_) | Place::Local(_) => true,
        // A pointer that may be nil is wrapped in a check, so this one is a parameter's address.
        Place::Deref { pointer, .. } => is_harmless(program, pointer),
        Place::Field { record, .. } => is_always_there(program, record),
        Place::Element { array, index, .. } => match (program.aggregate_of(array), constant(index))
        {
            (Some(&Aggregate::Array { length, .. }), Some(index)) => {
                u32::try_from(index).is_ok_and(|index| index < length)
                    && is_always_there(program, array)
            }
            _ => false,
        },
        _ => false,
    }
}

fn constant(e: &Expr) -> Option<i32> {
    match &e.kind {
        ExprKind::Constant(value) => i32::try_from(*value).ok(),
        ExprKind::Unary(UnaryOperator::Negate, operand) => Some(constant(operand)?.wrapping_neg()),
        ExprKind::Binary {
            operator,
            left,
            right,
            ..
        } => operator.apply(constant(left)?, constant(right)?),
        _ => None,
    }
}
