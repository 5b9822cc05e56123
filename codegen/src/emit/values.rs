//! Code that leaves a tree's value on the stack.

use super::{Generator, MESSAGE};
use crate::opcodes::{comparing, sized};
use crate::select::{frame_slot, library_call};
use crate::tree::{Node, Operands, Order, Tree};
use keiko::Opcode;

impl<'p> Generator<'p, '_> {
    pub(super) fn value(&mut self, tree: &Tree<'p>) {
        match &tree.node {
            Node::Constant(value) => self.code.emit(match tree.words {
                1 => Opcode::Const.with(*value as i32),
                _ => Opcode::Qconst.with(*value),
            }),
            Node::Leaf(instruction) => self.code.emit(instruction.clone()),
            Node::Unary(operand, instruction) => {
                self.value(operand);
                self.code.emit(instruction.clone());
            }
            Node::Offset(address, bytes) => {
                self.value(address);
                self.code.emit(Opcode::Const.with(*bytes));
                self.code.emit(Opcode::Offset);
            }
            Node::Binary(operands, opcode) => {
                self.operands(operands);
                self.code.emit(*opcode);
            }
            Node::Compare(operands, comparison) => {
                self.operands(operands);
                self.code
                    .emit(sized(operands.left.words, comparing(*comparison).value));
            }
            Node::Truth(word) => {
                self.value(word);
                self.code.emit(Opcode::Const.with(0));
                self.code.emit(Opcode::Neq);
            }
            Node::Not(operand) => {
                self.value(operand);
                self.code.emit(Opcode::Not);
            }
            Node::AndThen(parts) => self.choice(&parts[0], &parts[1], &Tree::word(0)),
            Node::OrElse(parts) => self.choice(&parts[0], &Tree::word(1), &parts[1]),
            Node::If(parts) => self.choice(&parts[0], &parts[1], &parts[2]),
            Node::Apply(operands, code) => {
                operands.iter().for_each(|operand| self.value(operand));
                code.iter()
                    .for_each(|instruction| self.code.emit(instruction.clone()));
            }
            Node::Hold(early, operands) => self.hold(early, operands),
            Node::NonNullArray(pointer) => self.non_null_array(pointer),
            Node::Block(statements, value) => {
                let line = self.code.line();
                self.block(statements, None);
                self.code.set_line(line);
                self.value(value);
            }
        }
    }

    /// Pushes two operands in the order that was chosen when they were labelled.
    pub(super) fn operands(&mut self, operands: &Operands<'p>) {
        let [first, second] = operands.in_order();
        self.value(first);
        self.value(second);
        if operands.order == Order::Swapped {
            self.code
                .emit(sized(first.words, [Opcode::Swap, Opcode::Qswap]));
        }
    }

    fn choice(&mut self, test: &Tree<'p>, then: &Tree<'p>, otherwise: &Tree<'p>) {
        let (other, done) = (self.code.new_label(), self.code.new_label());
        self.go_on_if(test, other);
        self.value(then);
        self.code.jump(done);
        self.code.place(other);
        self.value(otherwise);
        self.code.place(done);
    }

    fn hold(&mut self, early: &Tree<'p>, operands: &[Tree<'p>]) {
        self.value(early);
        self.with_temporary(|this, temporary| {
            this.value(&frame_slot(temporary));
            this.code.emit(Opcode::Storew);
            operands.iter().for_each(|operand| this.value(operand));
            this.value(&frame_slot(temporary).then(Opcode::Loadw));
        });
    }

    fn non_null_array(&mut self, pointer: &Tree<'p>) {
        let fine = self.code.new_label();
        self.value(pointer);
        self.code.emit(Opcode::Dup.with(0));
        self.code.branch(Opcode::Jneqz, fine);
        self.fail("Attempted to index null array");
        self.code.place(fine);
    }

    /// Stops the program with a run-time error.
    pub(super) fn fail(&mut self, message: &str) {
        let messages = &mut self.shared.messages;
        let fresh = format!("{MESSAGE}{}", messages.len() + 1);
        let symbol = messages
            .entry(message.to_owned())
            .or_insert_with(|| fresh.into());
        let text = Tree::leaf(Opcode::Global.with(symbol.clone()));
        let status = Tree::word(self.select.layout.program.error_style().status().into());
        self.value(&library_call("lib.fail", vec![text, status], 0));
    }
}
