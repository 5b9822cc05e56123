//! Statements.

use keiko_ir::{self as ir, Comparison, Expr, Order, Stmt, StmtKind};

use super::{Lowering, result_type};
use crate::typed::{Block, Expression, Loop, Statement, StatementKind as Kind};

/// Oat finishes with the target, bounds check included, before it starts on the value.
pub(super) fn assign(target: ir::Place, value: Expr, line: u32) -> Stmt {
    Stmt::new(
        StmtKind::Assign {
            target,
            value,
            order: Order::TargetFirst,
        },
        line,
    )
}

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: &Block) -> Vec<Stmt> {
        let mut code = Vec::with_capacity(block.statements.len());
        block
            .statements
            .iter()
            .for_each(|statement| self.statement(statement, &mut code));
        code
    }

    fn statement(&mut self, statement: &Statement, code: &mut Vec<Stmt>) {
        let line = self.line(statement.span);
        let last = match &statement.kind {
            Kind::Assign(target, value) => assign(self.place(target), self.expression(value), line),
            Kind::Call(call) => match result_type(call.result) {
                None => Stmt::call(self.call(call), line),
                Some(ty) => Stmt::new(StmtKind::Discard(self.call_for_value(call, ty)), line),
            },
            Kind::Return(value) => Stmt::new(
                StmtKind::Return(value.as_ref().map(|value| self.expression(value))),
                line,
            ),
            Kind::If(condition, then, otherwise) => {
                Stmt::new(self.branches(condition, then, otherwise), line)
            }
            Kind::IfNonNull(variable, value, then, otherwise) => {
                let variable = ir::Place::Local(self.variables[*variable]);
                code.push(assign(variable.clone(), self.expression(value), line));
                let test =
                    Expr::compare(Comparison::NotEqual, self.ir.load(variable), Expr::null());
                Stmt::if_else(test, self.block(then), self.block(otherwise), line)
            }
            Kind::Loop(parts) => {
                let Loop {
                    setup,
                    condition,
                    step,
                    body,
                } = &**parts;
                setup
                    .iter()
                    .for_each(|declaration| self.statement(declaration, code));
                let test = condition
                    .as_ref()
                    .map_or(Expr::boolean(true), |condition| self.expression(condition));
                let mut body = self.block(body);
                step.iter().for_each(|step| self.statement(step, &mut body));
                Stmt::while_loop(test, body, line)
            }
            Kind::Invalid => return,
        };
        code.push(last);
    }

    /// Makes one statement of a chain of `else if`.
    fn branches(
        &mut self,
        condition: &Expression,
        then: &Block,
        mut otherwise: &Block,
    ) -> StmtKind {
        let mut arms = vec![self.arm(condition, then)];
        while let [
            Statement {
                kind: Kind::If(condition, then, rest),
                ..
            },
        ] = &otherwise.statements[..]
        {
            arms.push(self.arm(condition, then));
            otherwise = rest;
        }
        StmtKind::If(arms, self.block(otherwise))
    }

    fn arm(&mut self, condition: &Expression, body: &Block) -> ir::Arm {
        ir::Arm {
            test: self.expression(condition),
            line: self.line(condition.span),
            body: self.block(body),
        }
    }
}
