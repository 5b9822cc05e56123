//! The blocks of the heap. The machine keeps no record of them, so they are noted as they appear.

use super::{Cell, Shape, State, WORD};
use crate::Subject;
use keiko::{Machine, Operand};
use keiko_codegen::VECTOR_HEADER;
use keiko_ir::Type;

/// Later blocks are shown as bare addresses.
const MAX_BLOCKS: usize = 1 << 21;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) cell: Cell,
    pub(crate) end: u32,
}

/// Every run of a program allocates alike, so this outlives a restart.
#[derive(Default)]
pub(crate) struct Heap {
    blocks: Vec<Block>,
    end: u32,
}

impl Heap {
    /// Notes what the instruction at `position` has just allocated, if anything.
    #[inline]
    pub(crate) fn observe(&mut self, subject: &Subject<'_>, machine: &Machine<'_>, position: u32) {
        let end = machine.heap().end;
        if end > self.end && self.blocks.len() < MAX_BLOCKS {
            self.add(subject, machine, position);
            self.end = end;
        }
    }

    fn add(&mut self, subject: &Subject<'_>, machine: &Machine<'_>, position: u32) {
        let heap = machine.heap();
        let result = machine
            .frames()
            .next()
            .and_then(|frame| machine.word(frame.stack.start));
        let is_new = |address: &u32| (self.end.max(heap.start)..heap.end).contains(address);
        let Some(address) = result.map(|word| word as u32).filter(is_new) else {
            return;
        };
        let (size, first_word) = (heap.end - address, machine.word(address).unwrap_or(0));
        let shape = match routine_called(subject, position) {
            "lib.string_concat" | "lib.string_of_long" | "lib.string_of_vector" => Shape::Text,
            "lib.vector_of_string" => Shape::Vector(Type::Int64),
            "lib.arguments" => Shape::Vector(Type::Pointer),
            routine => {
                let length = (routine == "lib.new_vector").then_some(first_word as u32);
                declared_shape(subject, position, size, length).unwrap_or(Shape::Words(size / WORD))
            }
        };
        self.blocks.push(Block {
            cell: Cell { address, shape },
            end: heap.end,
        });
    }
}

fn routine_called<'a>(subject: &Subject<'a>, position: u32) -> &'a str {
    let before = subject.program.instruction(position.wrapping_sub(1));
    match before.map(|instruction| instruction.operands()) {
        Some([Operand::Symbol(name)]) => name,
        _ => "",
    }
}

/// Of the things that the source line allocates, the one that best fills so many bytes.
fn declared_shape(
    subject: &Subject<'_>,
    position: u32,
    size: u32,
    length: Option<u32>,
) -> Option<Shape> {
    let layout = subject.layout?;
    let spare = |shape: Shape| match (shape, length) {
        (Shape::Typed(ty), None) => size.checked_sub(layout.size_of(ty)),
        (Shape::Vector(element), Some(length)) => {
            let elements = layout.size_of(element).checked_mul(length)?;
            size.checked_sub(elements)?
                .checked_sub(VECTOR_HEADER as u32)
        }
        _ => None,
    };
    let shapes = subject.allocations(subject.line(position)).iter();
    let fits = shapes.filter_map(|&shape| Some((spare(shape)?, shape)));
    fits.min_by_key(|&(spare, _)| spare).map(|(_, shape)| shape)
}

impl<'a> State<'a> {
    /// The blocks that exist by now.
    pub(crate) fn blocks(&self) -> &'a [Block] {
        let end = self.machine.heap().end;
        &self.heap.blocks[..self.heap.blocks.partition_point(|block| block.end <= end)]
    }

    /// The block that holds an address, and its number from 1.
    pub(crate) fn block_holding(&self, address: u32) -> Option<(usize, Block)> {
        let blocks = self.blocks();
        let index = blocks.partition_point(|block| block.end <= address);
        let block = blocks
            .get(index)
            .filter(|block| block.cell.address <= address)?;
        Some((index + 1, *block))
    }
}
