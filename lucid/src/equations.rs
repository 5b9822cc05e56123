//! A simplified program (section 2.3), with `first` and `next` turned into indices (section 3).

use std::ops;

use keiko_source::Span;
use rustc_hash::FxHashMap;

use crate::ast::{Infix, Name, Prefix};

pub(crate) struct Equations {
    pub(crate) streams: Vec<Stream>,
    /// Each block comes before those inside it.
    pub(crate) blocks: Vec<Block>,
    /// The stream that each assertion defines, by the span of its name.
    pub(crate) defined_at: FxHashMap<Span, StreamId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct StreamId(pub(crate) usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BlockId(pub(crate) usize);

pub(crate) const OUTERMOST: BlockId = BlockId(0);

pub(crate) struct Block {
    pub(crate) name: String,
    /// How many blocks enclose it.
    pub(crate) depth: usize,
    pub(crate) streams: Vec<StreamId>,
    /// Only a rejected program has a block without one.
    pub(crate) result: Option<StreamId>,
    /// The first use, here or deeper, of each name that the enclosing block defines.
    pub(crate) using: Vec<Reference>,
}

pub(crate) struct Stream {
    pub(crate) name: String,
    /// Its name where it is defined, or the expression that the compiler has named.
    pub(crate) span: Span,
    pub(crate) is_introduced: bool,
    pub(crate) block: BlockId,
    pub(crate) definition: Definition,
}

pub(crate) enum Definition {
    Input,
    Formula(Term),
    Fby(Term, Term),
    /// A goal. Nothing else refers to either operand, and both are formulas.
    Asa(Reference, Reference),
    Block(BlockId),
}

/// A formula whose `first`s and `next`s have been pushed down to its names: the paper's `τ₀`.
pub(crate) enum Term {
    Number(i64),
    Truth(bool),
    Name(Reference),
    Unary(Prefix, Box<Term>),
    Binary(Infix, Span, Box<[Term; 2]>),
    If(Box<[Term; 3]>),
    /// A name with no definition, in a rejected program.
    Unbound,
}

/// A use of a name.
#[derive(Clone, Copy)]
pub(crate) struct Reference {
    pub(crate) stream: StreamId,
    pub(crate) index: Index,
    /// How many `next`s apply to it, even those that a `first` overrides.
    pub(crate) nexts: usize,
    pub(crate) span: Span,
}

/// Which value of a stream is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Index {
    /// `X.i`: value number `i`.
    At(usize),
    /// `X[i]`: value number `t + i`, where `t` counts the rounds of a loop.
    Ahead(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Boolean,
}

impl Index {
    pub(crate) fn number(self) -> usize {
        let (Self::At(number) | Self::Ahead(number)) = self;
        number
    }

    pub(crate) fn with_number(self, number: usize) -> Self {
        match self {
            Self::At(_) => Self::At(number),
            Self::Ahead(_) => Self::Ahead(number),
        }
    }

    /// What this index in a term becomes when the whole term is taken at `outer`: `φᵢ` or `τᵢ`.
    pub(crate) fn under(self, outer: Self) -> Self {
        match self {
            Self::At(_) => self,
            Self::Ahead(offset) => outer.with_number(outer.number() + offset),
        }
    }
}

impl Term {
    /// Calls `visit` for the term and all its parts, from left to right.
    pub(crate) fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        let parts = match self {
            Self::Unary(_, operand) => std::slice::from_ref(&**operand),
            Self::Binary(_, _, operands) => &operands[..],
            Self::If(parts) => &parts[..],
            Self::Number(_) | Self::Truth(_) | Self::Name(_) | Self::Unbound => &[],
        };
        parts.iter().for_each(|part| part.walk(visit));
    }

    pub(crate) fn references(&self) -> Vec<Reference> {
        let mut references = Vec::new();
        self.walk(&mut |part| {
            if let Self::Name(reference) = part {
                references.push(*reference);
            }
        });
        references
    }
}

impl Equations {
    pub(crate) fn ids(&self) -> impl Iterator<Item = StreamId> + use<> {
        (0..self.streams.len()).map(StreamId)
    }

    pub(crate) fn defined_by(&self, name: Name<'_>) -> StreamId {
        self.defined_at[&name.span]
    }

    pub(crate) fn is_goal(&self, stream: StreamId) -> bool {
        matches!(self[stream].definition, Definition::Asa(..))
    }
}

impl ops::Index<StreamId> for Equations {
    type Output = Stream;

    fn index(&self, id: StreamId) -> &Stream {
        &self.streams[id.0]
    }
}

impl ops::Index<BlockId> for Equations {
    type Output = Block;

    fn index(&self, id: BlockId) -> &Block {
        &self.blocks[id.0]
    }
}
