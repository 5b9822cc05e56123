//! Operators: folding constants, and choosing which operand goes first.

use super::Selector;
use crate::effects::{Effects, Failure};
use crate::opcodes::{self, sized, words_of};
use crate::tree::{Node, Operands, Order, Tree, cost_in_order};
use keiko::Opcode;
use keiko_ir::{Comparison, Connective, Operator, Type, UnaryOperator};

impl<'p> Selector<'p> {
    /// Puts the deeper operand first, if that saves stack and no program could tell.
    ///
    /// `reversible` says that the operator commutes or can be mirrored, and so needs no `SWAP`.
    fn operands(&self, left: Tree<'p>, right: Tree<'p>, reversible: bool) -> Box<Operands<'p>> {
        let saves_stack = self.options.order
            && cost_in_order([&right, &left]) < cost_in_order([&left, &right])
            && left.effects.can_exchange(right.effects);
        // The peephole rules look for a constant next to its operator.
        let meets_constant = reversible && self.known(&left).is_some() && right.cost == right.words;
        let order = match (saves_stack || meets_constant, reversible) {
            (false, _) => Order::LeftFirst,
            (true, true) => Order::Exchanged,
            (true, false) => Order::Swapped,
        };
        Box::new(Operands { left, right, order })
    }

    pub(super) fn arithmetic(
        &self,
        operator: Operator,
        left: Tree<'p>,
        mut right: Tree<'p>,
        line: u32,
    ) -> Tree<'p> {
        let words = left.words;
        if let (Some(left), Some(right)) = (self.known(&left), self.known(&right))
            && let Some(value) = apply(operator, left, right, words)
        {
            return Tree::new(Node::Constant(value), words);
        }
        let divides = matches!(operator, Operator::Div | Operator::Mod);
        let mut effects = Effects::NONE;
        if divides && self.known(&right).is_none_or(|divisor| divisor == 0) {
            if self.options.checks {
                let check = sized(words, [Opcode::Zcheck, Opcode::Qzcheck]).with(line as i32);
                right = right
                    .then(check)
                    .with(Effects::failing(Failure::Division { line }));
            } else {
                // The division itself fails, and names no line.
                effects = Effects::failing(Failure::Division { line: 0 });
            }
        }
        let operands = self.operands(left, right, operator.commutes());
        let opcode = sized(words, opcodes::arithmetic(operator));
        Tree::new(Node::Binary(operands, opcode), words).with(effects)
    }

    pub(super) fn compare(&self, test: Comparison, left: Tree<'p>, right: Tree<'p>) -> Tree<'p> {
        if let (Some(left), Some(right)) = (self.known(&left), self.known(&right)) {
            return Tree::word(test.holds(left, right).into());
        }
        let operands = self.operands(left, right, true);
        let test = if operands.order == Order::Exchanged {
            test.mirrored()
        } else {
            test
        };
        Tree::new(Node::Compare(operands, test), 1)
    }

    pub(super) fn unary(&self, operator: UnaryOperator, operand: Tree<'p>) -> Tree<'p> {
        let words = operand.words;
        let (opcodes, subtracted_from) = match operator {
            UnaryOperator::Negate => ([Opcode::Uminus, Opcode::Quminus], 0),
            UnaryOperator::BitNot => ([Opcode::Bitnot, Opcode::Qbitnot], -1),
            _ => return self.not(operand),
        };
        let fold = |value| apply(Operator::Minus, subtracted_from, value, words);
        match self.known(&operand).and_then(fold) {
            Some(value) => Tree::new(Node::Constant(value), words),
            None => operand.then(sized(words, opcodes)),
        }
    }

    fn not(&self, operand: Tree<'p>) -> Tree<'p> {
        match self.known(&operand) {
            Some(value) => Tree::word((value == 0).into()),
            None => Tree::new(Node::Not(any_word(operand).into()), 1),
        }
    }

    pub(super) fn logical(&self, how: Connective, left: Tree<'p>, right: Tree<'p>) -> Tree<'p> {
        let is_and = matches!(how, Connective::And | Connective::AndThen);
        let is_lazy = matches!(how, Connective::AndThen | Connective::OrElse);
        match self.known(&left).map(|value| value != 0) {
            Some(value) if value == is_and => return right,
            Some(_) if is_lazy || right.effects.can_skip() => return left,
            _ => {}
        }
        let node = match (is_lazy, is_and) {
            (true, true) => Node::AndThen([left, right].into()),
            (true, false) => Node::OrElse([left, right].into()),
            (false, _) => {
                let operands = self.operands(any_word(left), any_word(right), true);
                Node::Binary(operands, if is_and { Opcode::And } else { Opcode::Or })
            }
        };
        Tree::new(node, 1)
    }

    pub(super) fn choice(&self, test: Tree<'p>, then: Tree<'p>, otherwise: Tree<'p>) -> Tree<'p> {
        match self.known(&test) {
            Some(0) => otherwise,
            Some(_) => then,
            None => {
                let words = then.words;
                Tree::new(Node::If([test, then, otherwise].into()), words)
            }
        }
    }

    pub(super) fn cast(&self, operand: Tree<'p>, ty: Type) -> Tree<'p> {
        let (from, to) = (operand.words, words_of(ty));
        if ty == Type::Bool && from == 1 && self.known(&operand).is_none() {
            return truth(operand);
        }
        if ty == Type::Bool {
            let zero = Tree::new(Node::Constant(0), from);
            return self.compare(Comparison::NotEqual, operand, zero);
        }
        match self.known(&operand) {
            _ if from == to => operand,
            Some(value) if to == 1 => Tree::word(value as i32),
            Some(value) => Tree::new(Node::Constant(value), to),
            None => operand.then(sized(to, [Opcode::Convqn, Opcode::Convnq])),
        }
    }
}

/// What the machine would compute, or `None` if it would stop.
fn apply(operator: Operator, left: i64, right: i64, words: u32) -> Option<i64> {
    match words {
        1 => operator.apply(left as i32, right as i32).map(i64::from),
        _ => operator.apply(left, right),
    }
}

/// 0 or 1 for any word.
fn truth(word: Tree<'_>) -> Tree<'_> {
    use Node::{AndThen, Compare, Not, OrElse, Truth};
    if let Compare(..) | Truth(_) | Not(_) | AndThen(_) | OrElse(_) = word.node {
        return word;
    }
    // As a value, it is a comparison with zero.
    Tree::new(Truth(word.into()), 1).costing_at_least(2)
}

/// A truth value for `AND`, `OR` or `NOT`, which take any word that is not zero as true.
fn any_word(value: Tree<'_>) -> Tree<'_> {
    match value.node {
        Node::Truth(word) => *word,
        _ => value,
    }
}
