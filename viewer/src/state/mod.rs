//! A paused machine in a programmer's terms: named slots, and the values in them.

mod heap;
mod slots;
mod values;

pub(crate) use heap::{Block, Heap};

use crate::Subject;
use keiko::{Frame, Machine};
use keiko_ir::Type;
use serde::Serialize;

pub(crate) const WORD: u32 = 4;
pub(crate) const STATIC_LINK: u32 = 12;

/// How far out to look for the frame that an address is in.
const MAX_FRAMES_SEARCHED: usize = 2_000;

#[derive(Clone, Copy)]
pub(crate) struct State<'a> {
    pub(crate) subject: &'a Subject<'a>,
    pub(crate) machine: &'a Machine<'a>,
    pub(crate) heap: &'a Heap,
}

/// A variable, a field, or a word of a frame's head.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) cell: Cell,
    /// The line of its declaration, or 0.
    pub(crate) line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    Parameter,
    StaticLink,
    Head,
    DynamicLink,
    Local,
    Data,
}

/// Some memory, and how to read it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub(crate) address: u32,
    pub(crate) shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Typed(Type),
    /// The address of a variable of this type, as a `var` parameter holds.
    Reference(Type),
    /// A length, and that many elements of this type.
    Vector(Type),
    /// Bytes up to a zero.
    Text,
    /// So many words of which nothing is known.
    Words(u32),
    /// The address to which the caller's call at this position returns.
    Return(Option<u32>),
}

impl State<'_> {
    /// The frame that holds an address, and its number counting from the innermost.
    pub(crate) fn frame_holding(&self, address: u32) -> Option<(usize, Frame)> {
        // Outer frames lie higher, so the first that reaches far enough is the only candidate.
        let mut frames = self.machine.frames().take(MAX_FRAMES_SEARCHED).enumerate();
        if address >= self.machine.frames().next_back()?.parameters.end {
            return None;
        }
        let found = frames.find(|(_, frame)| address < frame.parameters.end);
        found.filter(|(_, frame)| address >= frame.locals.start)
    }

    pub(crate) fn word(&self, address: u32) -> Option<u32> {
        self.machine.word(address).map(|word| word as u32)
    }

    /// The bytes that a cell takes at present.
    pub(crate) fn size_of(&self, cell: Cell) -> u32 {
        match cell.shape {
            Shape::Typed(ty) => self.type_size(ty),
            Shape::Words(count) => count.saturating_mul(WORD),
            Shape::Reference(_) | Shape::Return(_) => WORD,
            Shape::Vector(_) | Shape::Text => {
                let block = self.block_holding(cell.address);
                block.map_or(WORD, |(_, block)| block.end - cell.address)
            }
        }
    }

    fn type_size(&self, ty: Type) -> u32 {
        self.subject
            .layout
            .map_or(WORD, |layout| layout.size_of(ty))
    }
}
