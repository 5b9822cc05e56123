//! Stack types: `τ ::= empty | a | int :: τ | ref :: τ`.

use std::fmt;

use crate::ast::Type;
use crate::run::Value;

/// A deeper stack is written with only this many of its top places, and a count of the rest.
pub const MAX_SHOWN: usize = 64;

/// A stack type, as its number in [`Stacks`]. Equal types have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stack(usize);

impl Stack {
    pub(crate) const EMPTY: Self = Self(0);
    /// The type variable `a`.
    pub(crate) const ANY: Self = Self(1);
    /// What follows an error. It suits every instruction, so that one mistake is reported once.
    pub(crate) const SPOILT: Self = Self(2);
}

#[derive(Clone, Debug)]
struct Node {
    top: Option<(Type, Stack)>,
    depth: usize,
    tail: Stack,
    /// This type with an `int`, and with a `ref`, pushed on it.
    pushed: [Option<Stack>; 2],
}

/// All the stack types of one program. They share their tails, so a push takes constant space.
#[derive(Clone, Debug)]
pub(crate) struct Stacks {
    nodes: Vec<Node>,
}

impl Stacks {
    pub(crate) fn new() -> Self {
        let bare = |tail| Node {
            top: None,
            depth: 0,
            tail,
            pushed: [None; 2],
        };
        Self {
            nodes: [Stack::EMPTY, Stack::ANY, Stack::SPOILT].map(bare).into(),
        }
    }

    pub(crate) fn push(&mut self, top: Type, rest: Stack) -> Stack {
        let fresh = Stack(self.nodes.len());
        let under = &mut self.nodes[rest.0];
        let stack = *under.pushed[top as usize].get_or_insert(fresh);
        if stack == fresh {
            let (depth, tail) = (under.depth + 1, under.tail);
            self.nodes.push(Node {
                top: Some((top, rest)),
                depth,
                tail,
                pushed: [None; 2],
            });
        }
        stack
    }

    /// What lies under `wanted` (top first), if the stack is sure to begin with that.
    pub(crate) fn pop(
        &self,
        mut stack: Stack,
        wanted: impl IntoIterator<Item = Type>,
    ) -> Option<Stack> {
        for expected in wanted {
            match self.nodes[stack.0].top {
                Some((found, rest)) if found == expected => stack = rest,
                _ => return (stack == Stack::SPOILT).then_some(stack),
            }
        }
        Some(stack)
    }

    /// The most specific type of which both are instances, and how many places were compared.
    pub(crate) fn merge(&mut self, mut one: Stack, mut other: Stack) -> (Stack, usize) {
        let mut common = Vec::new();
        let tail = loop {
            match (self.nodes[one.0].top, self.nodes[other.0].top) {
                _ if one == other => break one,
                _ if one == Stack::SPOILT => break self.unspoilt(other),
                _ if other == Stack::SPOILT => break self.unspoilt(one),
                (Some((a, under_a)), Some((b, under_b))) if a == b => {
                    common.push(a);
                    (one, other) = (under_a, under_b);
                }
                _ => break Stack::ANY,
            }
        };
        (
            common.iter().rfold(tail, |rest, &top| self.push(top, rest)),
            common.len(),
        )
    }

    /// A spoilt stack gives way only to a sound one, or a loop could pile values on it for ever.
    fn unspoilt(&self, stack: Stack) -> Stack {
        if self.nodes[stack.0].tail == Stack::SPOILT {
            Stack::SPOILT
        } else {
            stack
        }
    }

    pub(crate) fn view(&self, stack: Stack) -> StackType<'_> {
        StackType {
            stacks: self,
            stack,
        }
    }
}

/// The type of the stack at one point, such as `int :: ref :: empty` or `int :: a`.
#[derive(Clone, Copy)]
pub struct StackType<'a> {
    stacks: &'a Stacks,
    stack: Stack,
}

impl<'a> StackType<'a> {
    /// The types of the places that are known, top first.
    pub fn known(self) -> impl Iterator<Item = Type> + 'a {
        let top = move |stack: Stack| self.stacks.nodes[stack.0].top;
        std::iter::successors(top(self.stack), move |&(_, rest)| top(rest)).map(|(top, _)| top)
    }

    /// How many places are known.
    pub fn depth(self) -> usize {
        self.stacks.nodes[self.stack.0].depth
    }

    /// Whether the tail is a type variable, rather than `empty`.
    pub fn is_polymorphic(self) -> bool {
        self.stacks.nodes[self.stack.0].tail != Stack::EMPTY
    }

    /// Satisfaction, `σ ⊨ τ`, for a stack whose top is its last value.
    pub fn admits(self, stack: &[Value]) -> bool {
        let fits =
            stack.len() == self.depth() || self.is_polymorphic() && stack.len() > self.depth();
        fits && self
            .known()
            .zip(stack.iter().rev())
            .all(|(wanted, value)| value.type_of() == wanted)
    }
}

impl fmt::Display for StackType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_conses(f, self.known(), self.depth())?;
        f.write_str(if self.is_polymorphic() { "a" } else { "empty" })
    }
}

impl fmt::Debug for StackType<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Writes `x :: y :: `, ready for a tail.
pub(crate) fn write_conses(
    f: &mut fmt::Formatter<'_>,
    items: impl Iterator<Item = impl fmt::Display>,
    count: usize,
) -> fmt::Result {
    for item in items.take(MAX_SHOWN) {
        write!(f, "{item} :: ")?;
    }
    if count > MAX_SHOWN {
        write!(f, "({} more) :: ", count - MAX_SHOWN)?;
    }
    Ok(())
}
