//! Trees of machine operations, labelled with the stack that they need.
//!
//! The labelling is Sethi and Ullman's. While the second operand is worked out, the first one's
//! value waits on the stack, so for operands of one word
//!
//! ```text
//! cost(leaf)     = 1
//! cost(op e)     = cost(e)
//! cost(e₁ op e₂) = min(max(cost(e₁), 1 + cost(e₂)), max(cost(e₂), 1 + cost(e₁)))
//! ```

use crate::effects::Effects;
use keiko::{Instruction, Opcode};
use keiko_ir::{Comparison, Expr, Stmt};

pub(crate) struct Tree<'p> {
    pub(crate) node: Node<'p>,
    /// The slots that its value takes; none for a store or a call with no result.
    pub(crate) words: u32,
    /// The most slots in use at once. Scaling an index and adding a fixed offset count for
    /// nothing, since the peephole rules merge them into the load or store.
    pub(crate) cost: u32,
    pub(crate) effects: Effects,
    /// The expression that it stands for, unless it is only a part of one.
    pub(crate) origin: Option<&'p Expr>,
}

pub(crate) enum Node<'p> {
    Constant(i64),
    /// An instruction that pushes a variable or an address.
    Leaf(Instruction),
    Unary(Box<Tree<'p>>, Instruction),
    /// An address so many bytes further on.
    Offset(Box<Tree<'p>>, i32),
    Binary(Box<Operands<'p>>, Opcode),
    Compare(Box<Operands<'p>>, Comparison),
    /// 1 if a word is not zero, and 0 if it is.
    Truth(Box<Tree<'p>>),
    Not(Box<Tree<'p>>),
    AndThen(Box<[Tree<'p>; 2]>),
    OrElse(Box<[Tree<'p>; 2]>),
    /// A test, the value if it holds, and the value if not.
    If(Box<[Tree<'p>; 3]>),
    /// Values pushed in order, and the instructions that use them.
    Apply(Vec<Tree<'p>>, Vec<Instruction>),
    /// A word that must be worked out before some values, but be pushed after them.
    Hold(Box<Tree<'p>>, Vec<Tree<'p>>),
    /// A pointer, checked for null with Oat's message.
    NonNullArray(Box<Tree<'p>>),
    Block(&'p [Stmt], Box<Tree<'p>>),
}

/// The operands of a binary operator, in the order of the source.
pub(crate) struct Operands<'p> {
    pub(crate) left: Tree<'p>,
    pub(crate) right: Tree<'p>,
    pub(crate) order: Order,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    LeftFirst,
    /// Right first, for an operator that commutes or has been mirrored.
    Exchanged,
    /// Right first, and then `SWAP` puts the two back.
    Swapped,
}

/// The cost of evaluating trees one after another, each leaving its value.
pub(crate) fn cost_in_order<'t, 'p: 't>(trees: impl IntoIterator<Item = &'t Tree<'p>>) -> u32 {
    let (mut waiting, mut cost) = (0, 0);
    for tree in trees {
        cost = cost.max(waiting + tree.cost);
        waiting += tree.words;
    }
    cost
}

impl<'p> Tree<'p> {
    /// Labels a node whose value takes so many words.
    pub(crate) fn new(node: Node<'p>, words: u32) -> Self {
        let parts = node.parts();
        let effects = parts
            .clone()
            .fold(Effects::NONE, |all, part| all.and(part.effects));
        let cost = match node {
            // A test leaves nothing behind, and only one branch runs.
            Node::AndThen(_) | Node::OrElse(_) | Node::If(_) => {
                parts.map(|part| part.cost).fold(0, u32::max)
            }
            _ => cost_in_order(parts),
        };
        Self {
            node,
            words,
            cost: cost.max(words),
            effects,
            origin: None,
        }
    }

    pub(crate) fn word(value: i32) -> Self {
        Self::new(Node::Constant(value.into()), 1)
    }

    pub(crate) fn leaf(instruction: Instruction) -> Self {
        let words = instruction.effect().pushes;
        Self::new(Node::Leaf(instruction), words)
    }

    /// This value, passed through one instruction.
    pub(crate) fn then(self, instruction: impl Into<Instruction>) -> Self {
        let instruction = instruction.into();
        let words = instruction.effect().pushes;
        Self::new(Node::Unary(self.into(), instruction), words)
    }

    /// Values, and one instruction that uses them all.
    pub(crate) fn apply(operands: Vec<Self>, instruction: impl Into<Instruction>) -> Self {
        let instruction = instruction.into();
        let words = instruction.effect().pushes;
        Self::new(Node::Apply(operands, vec![instruction]), words)
    }

    /// This address, so many bytes further on.
    pub(crate) fn offset(self, bytes: i32) -> Self {
        if bytes == 0 {
            self
        } else {
            Self::new(Node::Offset(self.into(), bytes), 1)
        }
    }

    /// Adds what the node itself does to what its parts do.
    pub(crate) fn with(mut self, effects: Effects) -> Self {
        self.effects = self.effects.and(effects);
        self
    }

    /// Allows for what the node's own instructions push.
    pub(crate) fn costing_at_least(mut self, cost: u32) -> Self {
        self.cost = self.cost.max(cost);
        self
    }

    pub(crate) fn constant(&self) -> Option<i64> {
        match self.node {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }
}

impl<'p> Node<'p> {
    /// The subtrees, in the order in which they are evaluated.
    pub(crate) fn parts(&self) -> impl Iterator<Item = &Tree<'p>> + Clone {
        use std::slice::from_ref as only;
        let (first, rest): (Option<&Tree<'p>>, &[Tree<'p>]) = match self {
            Self::Constant(_) | Self::Leaf(_) => (None, &[]),
            Self::Unary(part, _)
            | Self::Offset(part, _)
            | Self::Truth(part)
            | Self::Not(part)
            | Self::NonNullArray(part)
            | Self::Block(_, part) => (Some(part), &[]),
            Self::Binary(operands, _) | Self::Compare(operands, _) => {
                let [first, second] = operands.in_order();
                (Some(first), only(second))
            }
            Self::AndThen(parts) | Self::OrElse(parts) => (None, &parts[..]),
            Self::If(parts) => (None, &parts[..]),
            Self::Apply(parts, _) => (None, parts),
            Self::Hold(early, parts) => (Some(early), parts),
        };
        first.into_iter().chain(rest)
    }
}

impl<'p> Operands<'p> {
    pub(crate) fn in_order(&self) -> [&Tree<'p>; 2] {
        match self.order {
            Order::LeftFirst => [&self.left, &self.right],
            Order::Exchanged | Order::Swapped => [&self.right, &self.left],
        }
    }
}
