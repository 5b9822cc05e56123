//! Statements, each of which extends the control-flow graph.

use super::function::{Body, Loop};
use super::unsupported;
use crate::error::Result;
use inkwell::basic_block::BasicBlock;
use keiko_ir::{Arm, CaseArm, Expr, LoopId, Order, Place, Stmt, StmtKind};
use std::collections::HashSet;

impl<'ctx> Body<'_, 'ctx> {
    pub(super) fn block(&mut self, statements: &[Stmt]) -> Result<()> {
        for statement in statements {
            if self.is_reachable() {
                self.start_statement(statement.line)?;
                self.statement(&statement.kind)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, statement: &StmtKind) -> Result<()> {
        match statement {
            StmtKind::Assign {
                target,
                value,
                order,
            } => self.assign(target, value, *order),
            StmtKind::Copy { target, source } => self.copy(target, source),
            StmtKind::Clear(place) => {
                let address = self.address(place)?;
                self.clear(address, self.program.type_of(place))
            }
            StmtKind::Call(call) => self.call(call, None).map(|_| ()),
            StmtKind::Discard(value) => self.expr(value).map(|_| ()),
            StmtKind::If(arms, otherwise) => self.if_else(arms, otherwise),
            StmtKind::While(arms) => self.while_loop(arms),
            StmtKind::Repeat(arm) => self.repeat(arm),
            StmtKind::Loop(id, body) => self.endless_loop(*id, body),
            StmtKind::Break(id) => self.jump(self.enclosing(*id)?.end),
            StmtKind::Continue(id) => self.jump(self.enclosing(*id)?.start),
            StmtKind::Case(selector, arms, otherwise) => self.case(selector, arms, otherwise),
            StmtKind::Return(value) => {
                let result = value.as_ref().map(|value| self.expr(value)).transpose()?;
                self.leave(result)
            }
            StmtKind::Fail(message) => self.emitter.fail(message, 0),
            _ => unsupported("statement"),
        }
    }

    fn assign(&mut self, target: &Place, value: &Expr, order: Order) -> Result<()> {
        let (address, value) = match order {
            Order::TargetFirst => (self.address(target)?, self.expr(value)?),
            Order::ValueFirst => {
                let value = self.expr(value)?;
                (self.address(target)?, value)
            }
        };
        self.write(address, self.program.type_of(target), value)
    }

    fn copy(&mut self, target: &Place, source: &Place) -> Result<()> {
        let size = self.unit.types.size(self.program.type_of(target));
        let (target, source) = (self.address(target)?, self.address(source)?);
        let size = self.emitter.int64(size);
        self.builder.build_memmove(target, 1, source, 1, size)?;
        Ok(())
    }

    /// Runs an arm's body and goes to `after` if its test holds, or else goes to `otherwise`.
    fn arm(
        &mut self,
        arm: &Arm,
        name: &str,
        after: BasicBlock<'ctx>,
        otherwise: BasicBlock<'ctx>,
    ) -> Result<()> {
        self.mark_line(arm.line)?;
        let test = self.integer(&arm.test)?;
        let body = self.label(name);
        self.builder
            .build_conditional_branch(test, body, otherwise)?;
        self.enter(body)?;
        self.block(&arm.body)?;
        self.jump(after)
    }

    /// Goes on where branches meet, unless every one of them left by another way.
    fn merge(&mut self, merge: BasicBlock<'ctx>) -> Result<()> {
        self.jump(merge)?;
        let is_used = merge.get_first_use().is_some();
        self.enter(merge)?;
        if !is_used {
            self.builder.build_unreachable()?;
        }
        Ok(())
    }

    /// ```text
    ///         br test, then, else
    /// then:   body; br merge
    /// else:   further arms, or the last statements; br merge
    /// merge:
    /// ```
    fn if_else(&mut self, arms: &[Arm], otherwise: &[Stmt]) -> Result<()> {
        let merge = self.label("merge");
        for arm in arms {
            let next = self.label("else");
            self.arm(arm, "then", merge, next)?;
            self.enter(next)?;
        }
        self.block(otherwise)?;
        self.merge(merge)
    }

    /// ```text
    /// pre:    br test, body, post
    /// body:   statements; br pre
    /// post:
    /// ```
    fn while_loop(&mut self, arms: &[Arm]) -> Result<()> {
        let pre = self.label("pre");
        self.jump(pre)?;
        self.enter(pre)?;
        for (index, arm) in arms.iter().enumerate() {
            let is_last = index + 1 == arms.len();
            let next = self.label(if is_last { "post" } else { "else" });
            self.arm(arm, "body", pre, next)?;
            self.enter(next)?;
        }
        Ok(())
    }

    /// ```text
    /// body:   statements; br test, post, body
    /// post:
    /// ```
    fn repeat(&mut self, arm: &Arm) -> Result<()> {
        let (body, post) = (self.label("body"), self.label("post"));
        self.jump(body)?;
        self.enter(body)?;
        self.block(&arm.body)?;
        if self.is_reachable() {
            self.mark_line(arm.line)?;
            let test = self.integer(&arm.test)?;
            self.builder.build_conditional_branch(test, post, body)?;
        }
        self.enter(post)
    }

    /// ```text
    /// body:   statements; br body
    /// post:
    /// ```
    fn endless_loop(&mut self, id: LoopId, body: &[Stmt]) -> Result<()> {
        let (start, end) = (self.label("body"), self.label("post"));
        self.jump(start)?;
        self.enter(start)?;
        self.loops.push(Loop { id, start, end });
        self.block(body)?;
        self.loops.pop();
        self.jump(start)?;
        self.enter(end)
    }

    fn enclosing(&self, id: LoopId) -> Result<&Loop<'ctx>> {
        let found = self.loops.iter().rfind(|each| each.id == id);
        Ok(found.ok_or("there is no such loop")?)
    }

    /// ```text
    ///         switch selector, else [label, case; ...]
    /// case:   statements; br merge
    /// else:   the last statements; br merge
    /// merge:
    /// ```
    fn case(&mut self, selector: &Expr, arms: &[CaseArm], otherwise: &[Stmt]) -> Result<()> {
        let selector = self.integer(selector)?;
        let blocks: Vec<_> = arms.iter().map(|_| self.label("case")).collect();
        let (default, merge) = (self.label("else"), self.label("merge"));

        // A `switch` lists each value once, and the first arm that has it wins.
        let (mut seen, mut table) = (HashSet::new(), Vec::new());
        for (arm, &block) in arms.iter().zip(&blocks) {
            let fresh = arm.labels.iter().filter(|&&label| seen.insert(label));
            table.extend(fresh.map(|label| (self.emitter.int32(label.cast_unsigned()), block)));
        }
        self.builder.build_switch(selector, default, &table)?;

        for (arm, block) in arms.iter().zip(blocks) {
            self.enter(block)?;
            self.block(&arm.body)?;
            self.jump(merge)?;
        }
        self.enter(default)?;
        self.block(otherwise)?;
        self.merge(merge)
    }
}
