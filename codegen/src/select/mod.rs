//! From expressions to labelled trees of machine operations.

mod calls;
mod operators;
mod places;

pub(crate) use calls::library_call;
pub(crate) use places::frame_slot;

use crate::Options;
use crate::effects::{Effects, Failure};
use crate::layout::{Layout, WORD};
use crate::opcodes::words_of;
use crate::tree::{Node, Tree};
use keiko::Opcode;
use keiko_ir::{ErrorStyle, Expr, ExprKind, FunctionId, Type};

/// Selects operations for the code of one function.
#[derive(Clone, Copy)]
pub(crate) struct Selector<'p> {
    pub(crate) layout: &'p Layout<'p>,
    pub(crate) function: FunctionId,
    pub(crate) options: Options,
}

impl<'p> Selector<'p> {
    pub(crate) fn value(&self, expr: &'p Expr) -> Tree<'p> {
        let words = words_of(expr.ty);
        let mut tree = match &expr.kind {
            ExprKind::Constant(value) => Tree::new(Node::Constant(*value), words),
            ExprKind::String(string) => places::symbol(self.layout.string_symbol(*string)),
            ExprKind::Function(function) => self.code_address(*function),
            ExprKind::Procedure(function) => {
                Tree::new(Node::Apply(self.closure(*function), Vec::new()), words)
            }
            // PACK numbers the procedures as it meets them, so its order shows.
            ExprKind::Packed(function) => {
                Tree::apply(self.closure(*function), Opcode::Pack).with(Effects::ANY)
            }
            ExprKind::Load(place) => self.load(place),
            ExprKind::Address(place) => self.address(place),
            ExprKind::Unary(operator, operand) => self.unary(*operator, self.value(operand)),
            ExprKind::Binary {
                operator,
                left,
                right,
                line,
            } => self.arithmetic(*operator, self.value(left), self.value(right), *line),
            ExprKind::Compare(comparison, left, right) => {
                self.compare(*comparison, self.value(left), self.value(right))
            }
            ExprKind::Logical(connective, left, right) => {
                self.logical(*connective, self.value(left), self.value(right))
            }
            ExprKind::If(test, then, otherwise) => {
                self.choice(self.value(test), self.value(then), self.value(otherwise))
            }
            ExprKind::Cast(operand) => self.cast(self.value(operand), expr.ty),
            ExprKind::NonNull(pointer, line) => self.non_null(self.value(pointer), *line),
            ExprKind::Call(call) => self.call(call, words),
            ExprKind::New(ty) => {
                // Even an empty block needs an address of its own.
                let size = self.layout.size_of(*ty).max(WORD);
                library_call("lib.new", vec![Tree::word(size as i32)], words)
            }
            ExprKind::NewVector(element, length) => {
                let size = Tree::word(self.layout.size_of(*element) as i32);
                library_call("lib.new_vector", vec![self.value(length), size], words)
            }
            ExprKind::Length(vector) => {
                places::fetch(self.value(vector), Type::Int32).then(Opcode::Convnq)
            }
            ExprKind::Block(statements, value) => {
                let block = Node::Block(statements, self.value(value).into());
                Tree::new(block, words).with(Effects::ANY)
            }
            other => unreachable!("the IR and this crate are released together: {other:?}"),
        };
        // A cast that needs no code is better shown as its operand.
        tree.origin = tree
            .origin
            .filter(|_| tree.constant().is_none())
            .or(Some(expr));
        tree
    }

    fn non_null(&self, pointer: Tree<'p>, line: u32) -> Tree<'p> {
        let checked = match self.layout.program.error_style() {
            _ if !self.options.checks => pointer,
            ErrorStyle::Oat => Tree::new(Node::NonNullArray(pointer.into()), 1),
            _ => pointer.then(Opcode::Ncheck.with(line as i32)),
        };
        checked.with(Effects::failing(Failure::Null { line }))
    }

    /// The value of a tree that is a constant, if constants are being folded.
    fn known(&self, tree: &Tree<'p>) -> Option<i64> {
        tree.constant().filter(|_| self.options.fold)
    }
}
