//! Code for statements.
//!
//! Each takes `after`: a label, if one is known, for where control goes when the statement is
//! done. A statement may jump there, or simply end.

use super::conditions::Target;
use super::{Generator, Label, Loop, ZEROS};
use crate::opcodes::{sized, words_of};
use crate::tree::{Node, Tree};
use keiko::Opcode;
use keiko_ir::{Arm, LoopId, Order, Place, Stmt, StmtKind, Type};

impl<'p> Generator<'p, '_> {
    pub(super) fn block(&mut self, statements: &'p [Stmt], after: Target) {
        let after = after.filter(|_| self.select.options.jumps);
        for (index, statement) in statements.iter().enumerate() {
            if !self.code.is_reachable() {
                break;
            }
            self.statement(statement, after.filter(|_| index + 1 == statements.len()));
        }
    }

    fn statement(&mut self, statement: &'p Stmt, after: Target) {
        let select = self.select;
        self.code.set_line(statement.line);
        match &statement.kind {
            StmtKind::Assign {
                target,
                value,
                order,
            } => {
                self.value(&select.store(target, select.value(value), *order));
            }
            StmtKind::Copy { target, source } => self.copy(target, select.address(source)),
            StmtKind::Clear(place) => self.clear(place),
            StmtKind::Call(call) => self.value(&select.call(call, 0)),
            StmtKind::Discard(value) => {
                self.value(&select.value(value));
                self.code.emit(Opcode::Pop.with(words_of(value.ty) as i32));
            }
            StmtKind::If(arms, otherwise) => {
                self.with_label(after, |this, done| this.if_statement(arms, otherwise, done));
            }
            StmtKind::While(arms) => self.while_statement(arms),
            StmtKind::Repeat(arm) => self.repeat_statement(arm),
            StmtKind::Loop(id, body) => {
                self.with_label(after, |this, exit| this.loop_statement(*id, body, exit));
            }
            StmtKind::Break(id) => self.code.jump(self.enclosing(*id).exit),
            StmtKind::Continue(id) => self.code.jump(self.enclosing(*id).head),
            StmtKind::Case(selector, arms, otherwise) => {
                self.value(&select.value(selector));
                self.with_label(after, |this, done| {
                    this.case_statement(arms, otherwise, done)
                });
            }
            StmtKind::Return(None) => self.code.emit(Opcode::Return),
            StmtKind::Return(Some(value)) => {
                self.value(&select.value(value));
                self.code.emit(sized(
                    words_of(value.ty),
                    [Opcode::Returnw, Opcode::Returnq],
                ));
            }
            StmtKind::Fail(message) => self.fail(message),
            other => unreachable!("the IR and this crate are released together: {other:?}"),
        }
    }

    /// ```text
    ///         if not test, go to other
    ///         body
    ///         JUMP done
    /// other:  the next arm, or the else part
    /// ```
    fn if_statement(&mut self, arms: &'p [Arm], otherwise: &'p [Stmt], done: Label) {
        for (index, arm) in arms.iter().enumerate() {
            let is_all_that_is_left = index + 1 == arms.len() && otherwise.is_empty();
            self.arm(arm, done, is_all_that_is_left.then_some(done));
        }
        self.block(otherwise, Some(done));
    }

    /// If the test holds, runs the body and goes to `then`. If not, goes to `otherwise`.
    fn arm(&mut self, arm: &'p Arm, then: Label, otherwise: Target) {
        self.code.set_line(arm.line);
        let test = self.select.value(&arm.test);
        if let Some(destination) = self.only_jumps(&arm.body, then) {
            return self.go_on_unless(&test, destination);
        }
        let otherwise = otherwise.filter(|_| self.select.options.jumps);
        self.with_label(otherwise, |this, other| {
            this.go_on_if(&test, other);
            this.block(&arm.body, Some(then));
            if other != then {
                this.code.jump(then);
            }
        });
    }

    /// Where statements lead, if they do nothing else, so that a test can jump straight there.
    fn only_jumps(&self, statements: &[Stmt], after: Label) -> Option<Label> {
        match statements.first().map(|first| &first.kind) {
            _ if !self.select.options.jumps => None,
            None => Some(after),
            Some(StmtKind::Break(id)) => Some(self.enclosing(*id).exit),
            Some(StmtKind::Continue(id)) => Some(self.enclosing(*id).head),
            Some(_) => None,
        }
    }

    /// With one test, it goes at the bottom, so that each round costs one jump.
    ///
    /// ```text
    ///         JUMP test
    /// body:   body
    /// test:   if test, go to body
    /// ```
    fn while_statement(&mut self, arms: &'p [Arm]) {
        let test = self.code.new_label();
        if let [arm] = arms {
            let body = self.code.new_label();
            self.code.jump(test);
            self.code.place_loop_head(body);
            self.block(&arm.body, Some(test));
            self.code.place(test);
            self.code.set_line(arm.line);
            self.go_on_unless(&self.select.value(&arm.test), body);
        } else {
            self.code.place_loop_head(test);
            arms.iter().for_each(|arm| self.arm(arm, test, None));
        }
    }

    fn repeat_statement(&mut self, arm: &'p Arm) {
        let body = self.code.new_label();
        self.code.place_loop_head(body);
        self.block(&arm.body, None);
        self.code.set_line(arm.line);
        self.go_on_if(&self.select.value(&arm.test), body);
    }

    fn loop_statement(&mut self, id: LoopId, body: &'p [Stmt], exit: Label) {
        let head = self.code.new_label();
        self.code.place_loop_head(head);
        self.loops.push(Loop { id, head, exit });
        self.block(body, Some(head));
        self.loops.pop();
        self.code.jump(head);
    }

    fn enclosing(&self, id: LoopId) -> &Loop {
        let innermost = self.loops.iter().rfind(|each| each.id == id);
        innermost.expect("the program has been validated")
    }

    fn copy(&mut self, target: &'p Place, source: Tree<'p>) {
        let layout = self.select.layout;
        let size = Tree::word(layout.size_of(layout.program.type_of(target)) as i32);
        self.value(&Tree::apply(
            vec![self.select.address(target), source, size],
            Opcode::Fixcopy,
        ));
    }

    fn clear(&mut self, place: &'p Place) {
        let layout = self.select.layout;
        match layout.program.type_of(place) {
            // Keiko can copy a block, but not fill one.
            ty @ Type::Aggregate(_) => {
                self.shared.zeros = self.shared.zeros.max(Some(layout.size_of(ty)));
                self.copy(place, Tree::leaf(Opcode::Global.with(ZEROS)));
            }
            ty => {
                let zero = Tree::new(Node::Constant(0), words_of(ty));
                self.value(&self.select.store(place, zero, Order::ValueFirst));
            }
        }
    }
}
