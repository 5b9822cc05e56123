//! Jumping code: a condition's outcome is where control goes, and no truth value is built.

use super::{Generator, Label};
use crate::opcodes::{comparing, sized};
use crate::tree::{Node, Tree};
use keiko::Opcode;
use keiko_ir::Comparison;

/// Where control goes: to a label, or with `None` to the instruction that comes next.
pub(super) type Target = Option<Label>;

impl<'p> Generator<'p, '_> {
    /// Goes to `yes` if the tree's value is not zero, and to `no` if it is.
    pub(super) fn condition(&mut self, tree: &Tree<'p>, yes: Target, no: Target) {
        match &tree.node {
            Node::Constant(value) => self.go_to(if *value != 0 { yes } else { no }),
            Node::Truth(operand) => self.condition(operand, yes, no),
            Node::Not(operand) => self.condition(operand, no, yes),
            Node::AndThen(parts) => self.and(&parts[0], &parts[1], yes, no),
            Node::OrElse(parts) => self.or(&parts[0], &parts[1], yes, no),
            Node::If(parts) => self.conditional(parts, yes, no),
            // A strict `and` or `or` may skip an operand that does nothing.
            Node::Binary(both, opcode @ (Opcode::And | Opcode::Or))
                if self.select.options.jumps && both.right.effects.can_skip() =>
            {
                match opcode {
                    Opcode::And => self.and(&both.left, &both.right, yes, no),
                    _ => self.or(&both.left, &both.right, yes, no),
                }
            }
            Node::Compare(operands, comparison) => {
                self.operands(operands);
                let jump = |test| sized(operands.left.words, comparing(test).jump);
                self.decide(jump, *comparison, yes, no);
            }
            _ if self.select.options.jumps => {
                self.value(tree);
                self.decide(
                    |test| comparing(test).jump_on_sign,
                    Comparison::NotEqual,
                    yes,
                    no,
                );
            }
            _ => {
                self.value(tree);
                self.code.emit(Opcode::Const.with(0));
                self.decide(
                    |test| sized(1, comparing(test).jump),
                    Comparison::NotEqual,
                    yes,
                    no,
                );
            }
        }
    }

    /// The jumps that follow the operands of a comparison.
    fn decide(
        &mut self,
        jump: impl Fn(Comparison) -> Opcode,
        test: Comparison,
        yes: Target,
        no: Target,
    ) {
        match (yes, no) {
            (Some(yes), no) => {
                self.code.branch(jump(test), yes);
                self.go_to(no);
            }
            (None, Some(no)) => self.code.branch(jump(test.negated()), no),
            (None, None) => self
                .code
                .emit(Opcode::Pop.with(jump(test).effect(0).pops as i32)),
        }
    }

    fn and(&mut self, left: &Tree<'p>, right: &Tree<'p>, yes: Target, no: Target) {
        self.with_label(no, |this, failed| {
            this.go_on_if(left, failed);
            this.condition(right, yes, no);
        });
    }

    fn or(&mut self, left: &Tree<'p>, right: &Tree<'p>, yes: Target, no: Target) {
        self.with_label(yes, |this, succeeded| {
            this.go_on_unless(left, succeeded);
            this.condition(right, yes, no);
        });
    }

    /// `if test then a else b` as a condition: each branch is a condition with the same targets.
    fn conditional(&mut self, [test, a, b]: &[Tree<'p>; 3], yes: Target, no: Target) {
        let target_of = |value| if value != 0 { yes } else { no };
        match (a.constant(), b.constant()) {
            (Some(a), Some(b)) if self.select.options.jumps => {
                self.condition(test, target_of(a), target_of(b));
            }
            (_, Some(b)) => self.with_label(target_of(b), |this, decided| {
                this.go_on_if(test, decided);
                this.condition(a, yes, no);
            }),
            (Some(a), _) => self.with_label(target_of(a), |this, decided| {
                this.go_on_unless(test, decided);
                this.condition(b, yes, no);
            }),
            (None, None) => {
                let (other, done) = (self.code.new_label(), self.code.new_label());
                self.go_on_if(test, other);
                self.condition(a, yes.or(Some(done)), no.or(Some(done)));
                self.code.place(other);
                self.condition(b, yes, no);
                if yes.is_none() || no.is_none() {
                    self.code.place(done);
                }
            }
        }
    }

    /// Goes on to the next instruction if the test holds, and to `otherwise` if not.
    pub(super) fn go_on_if(&mut self, test: &Tree<'p>, otherwise: Label) {
        self.with_next(|this, next| this.condition(test, next, Some(otherwise)));
    }

    /// Goes to `then` if the test holds, and on to the next instruction if not.
    pub(super) fn go_on_unless(&mut self, test: &Tree<'p>, then: Label) {
        self.with_next(|this, next| this.condition(test, Some(then), next));
    }

    /// Gives `code` a target for the instruction after it. The plain scheme never falls through.
    fn with_next(&mut self, code: impl FnOnce(&mut Self, Target)) {
        if self.select.options.jumps {
            code(self, None);
        } else {
            self.with_label(None, |this, next| code(this, Some(next)));
        }
    }

    /// Gives `code` a label for a target: its own, or else a new one placed after that code.
    pub(super) fn with_label(&mut self, target: Target, code: impl FnOnce(&mut Self, Label)) {
        let label = target.unwrap_or_else(|| self.code.new_label());
        code(self, label);
        if target.is_none() {
            self.code.place(label);
        }
    }

    fn go_to(&mut self, target: Target) {
        if let Some(label) = target {
            self.code.jump(label);
        }
    }
}
