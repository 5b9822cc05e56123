//! Lowers statements.

use keiko_ir::{self as ir, Comparison, LoopId, Operator};

use super::Lowering;
use crate::builtin::Builtin;
use crate::typed::{Arm, Call, Callee, Expr, Guarded, Stmt, StmtKind};
use crate::types::Type;

/// `exit` always leaves the nearest `loop`, so they can all have one id.
const NEAREST: LoopId = LoopId(0);

/// What encloses a statement in its procedure.
#[derive(Clone, Copy, Default)]
pub(super) struct Around {
    /// A `loop`.
    can_exit: bool,
    /// Any kind of loop.
    repeats: bool,
}

impl Lowering<'_> {
    pub(super) fn sequence(&self, body: &[Stmt<'_>], around: Around) -> Vec<ir::Stmt> {
        let mut output = Vec::with_capacity(body.len());
        for statement in body {
            self.statement(statement, around, &mut output);
        }
        output
    }

    fn statement(&self, statement: &Stmt<'_>, around: Around, output: &mut Vec<ir::Stmt>) {
        use ir::StmtKind as Ir;
        let line = self.line(statement.span);
        let repeats = true;
        let in_loop = Around { repeats, ..around };
        let builtin = |builtin, arguments| Ir::Call(ir::Call::builtin(builtin, arguments));
        let kind = match &statement.kind {
            StmtKind::Assign(target, value) => self.assignment(target, value),
            StmtKind::Call(call) => self.call_statement(call),
            StmtKind::Print(e) => builtin(ir::Builtin::PrintSpaced, vec![self.value(e)]),
            StmtKind::Newline => builtin(ir::Builtin::Newline, Vec::new()),
            StmtKind::Return(e) => Ir::Return(e.map(|e| self.value(e))),
            StmtKind::If(arms, rest) => {
                Ir::If(self.arms(arms, around), self.sequence(rest, around))
            }
            StmtKind::While(arms) => Ir::While(self.arms(arms, in_loop)),
            StmtKind::Repeat(arm) => Ir::Repeat(self.arm(arm, in_loop)),
            StmtKind::Loop(body) => {
                let can_exit = true;
                Ir::Loop(NEAREST, self.sequence(body, Around { can_exit, repeats }))
            }
            StmtKind::Exit if around.can_exit => Ir::Break(NEAREST),
            // In lab1, an `exit` outside every loop ends the program.
            StmtKind::Exit => Ir::Return(None),
            StmtKind::For {
                counter,
                from,
                to,
                body,
            } => {
                output.push(ir::Stmt::new(self.assignment(counter, from), line));
                self.count_up(counter, to, self.sequence(body, in_loop), line)
            }
            StmtKind::Case(selector, arms, rest) => {
                let arms = arms.iter().map(|arm| self.case_arm(arm, around)).collect();
                Ir::Case(self.selector(selector), arms, self.sequence(rest, around))
            }
            StmtKind::Local(variables, body) => {
                // A new frame is all zeros, so only a block that runs again needs clearing.
                if around.repeats {
                    let places = self.variables[variables.clone()].iter().cloned();
                    output.extend(places.map(|place| ir::Stmt::new(Ir::Clear(place), line)));
                }
                return (body.iter()).for_each(|each| self.statement(each, around, output));
            }
        };
        output.push(ir::Stmt::new(kind, line));
    }

    fn assignment(&self, target: &Expr<'_>, value: &Expr<'_>) -> ir::StmtKind {
        match target.ty {
            Type::Aggregate(_) => ir::StmtKind::Copy {
                target: self.place(target),
                source: self.place(value),
            },
            _ => self.store(target, self.value(value)),
        }
    }

    fn store(&self, target: &Expr<'_>, value: ir::Expr) -> ir::StmtKind {
        ir::StmtKind::Assign {
            target: self.place(target),
            value,
            order: ir::Order::ValueFirst,
        }
    }

    fn call_statement(&self, call: &Call<'_>) -> ir::StmtKind {
        if let Callee::Builtin(Builtin::New) = call.callee
            && let pointer = call.arguments[0].value
            && let Some(target) = self.program.types.target(pointer.ty)
        {
            return self.store(pointer, ir::Expr::new_block(self.stored(target)));
        }
        ir::StmtKind::Call(self.call(call))
    }

    fn arms(&self, arms: &[Guarded<'_>], around: Around) -> Vec<ir::Arm> {
        arms.iter().map(|arm| self.arm(arm, around)).collect()
    }

    fn arm(&self, arm: &Guarded<'_>, around: Around) -> ir::Arm {
        ir::Arm {
            test: self.condition(arm.test),
            line: self.line(arm.test.span),
            body: self.sequence(&arm.body, around),
        }
    }

    /// The loop of a `for`. As in the course's compiler, each round evaluates the bound again.
    fn count_up(
        &self,
        counter: &Expr<'_>,
        bound: &Expr<'_>,
        mut body: Vec<ir::Stmt>,
        line: u32,
    ) -> ir::StmtKind {
        let now = || self.value(counter);
        let next = ir::Expr::binary(Operator::Plus, now(), ir::Expr::int32(1), line);
        body.push(ir::Stmt::new(self.store(counter, next), line));
        let test = ir::Expr::compare(Comparison::LessOrEqual, now(), self.value(bound));
        ir::StmtKind::While(vec![ir::Arm { test, line, body }])
    }

    fn selector(&self, e: &Expr<'_>) -> ir::Expr {
        let value = self.value(e);
        let value = match value.ty {
            // The only pointer that can be a label is `nil`, which is 0.
            ir::Type::Pointer => ir::Expr::compare(Comparison::NotEqual, value, ir::Expr::null()),
            _ => value,
        };
        value.cast(ir::Type::Int32)
    }

    fn case_arm(&self, arm: &Arm<'_>, around: Around) -> ir::CaseArm {
        ir::CaseArm {
            labels: arm.labels.clone(),
            body: self.sequence(&arm.body, around),
        }
    }
}
