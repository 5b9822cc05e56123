//! Qualified names and their defining terms (section 3). Each is a variable of the object program.

use crate::check::Analysis;
use crate::equations::{BlockId, Definition, Index, Reference, StreamId, Term};

/// One value of a stream: `X.i` or `X[i]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Qualified {
    pub(crate) stream: StreamId,
    pub(crate) index: Index,
}

/// What a name in a defining term stands for.
#[derive(Clone, Copy)]
pub(crate) enum Operand {
    Local(Qualified),
    /// `*G`: the one value that an enclosing block's stream has while this block runs.
    Global(StreamId),
}

/// How the value of a qualified name is found.
pub(crate) enum Defining<'a> {
    /// By this term, taken at this index.
    Term(&'a Term, Index),
    Read,
    /// By the goal's procedure.
    Goal,
    /// By running a nested block.
    Block(BlockId),
}

impl Analysis {
    /// The paper's `def`.
    pub(crate) fn defining(&self, name: Qualified) -> Defining<'_> {
        match (&self.equations[name.stream].definition, name.index.number()) {
            (Definition::Formula(term), _) => Defining::Term(term, name.index),
            (Definition::Fby(first, _), 0) => Defining::Term(first, Index::At(0)),
            (Definition::Fby(_, rest), number) => {
                Defining::Term(rest, name.index.with_number(number - 1))
            }
            (Definition::Input, _) => Defining::Read,
            (Definition::Asa(..), _) => Defining::Goal,
            (Definition::Block(inner), _) => Defining::Block(*inner),
        }
    }

    /// What `used` stands for in a term of `block` that is taken at `index`.
    pub(crate) fn operand(&self, block: BlockId, used: &Reference, index: Index) -> Operand {
        if self.equations[used.stream].block == block {
            Operand::Local(self.qualify(used.stream, used.index.under(index)))
        } else {
            Operand::Global(used.stream)
        }
    }

    /// A goal or a quiescent block is costly and never changes, so its first value serves for all.
    pub(crate) fn qualify(&self, stream: StreamId, index: Index) -> Qualified {
        let is_costly = matches!(
            self.equations[stream].definition,
            Definition::Asa(..) | Definition::Block(_)
        );
        let is_lifted = is_costly && self.quiescence.changes_with(stream).is_none();
        Qualified {
            stream,
            index: if is_lifted { Index::At(0) } else { index },
        }
    }
}
