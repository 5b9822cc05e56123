//! The named slots of frames, globals and blocks.

use super::{Cell, Role, STATIC_LINK, Shape, Slot, State, WORD};
use keiko::{Frame, Opcode};
use keiko_codegen::VECTOR_HEADER;
use keiko_ir::{Aggregate, Type, Variable};
use std::collections::HashMap;
use std::ops::Range;

/// Past this many nameless words, the rest share a slot.
const MAX_WORDS_APART: u32 = 16;

fn slot(name: impl Into<String>, role: Role, address: u32, shape: Shape) -> Slot {
    Slot {
        name: name.into(),
        role,
        cell: Cell { address, shape },
        line: 0,
    }
}

fn variable(declared: &Variable, role: Role, address: u32) -> Slot {
    let shape = declared
        .target
        .map_or(Shape::Typed(declared.ty), Shape::Reference);
    Slot {
        line: declared.line,
        ..slot(&declared.name, role, address, shape)
    }
}

impl State<'_> {
    /// A frame's slots, from the highest address down. `caller` is the next frame out.
    pub(crate) fn frame_slots(&self, frame: &Frame, caller: Option<&Frame>) -> Vec<Slot> {
        let (bp, word) = (frame.bp, Shape::Words(1));
        let call = caller.map(|caller| caller.position);
        let mut slots = vec![
            slot("procedure", Role::Head, bp + 8, word),
            slot("return address", Role::Head, bp + 4, Shape::Return(call)),
            slot("dynamic link", Role::DynamicLink, bp, word),
        ];
        let link = slot("static link", Role::StaticLink, bp + STATIC_LINK, word);
        if let (Some((id, function)), Some(layout)) =
            (self.subject.function(frame.procedure), self.subject.layout)
        {
            slots.push(link);
            for (local, declared) in layout.program().locals(id).zip(function.variables()) {
                let offset = layout.offset_of(local);
                let role = if offset > 0 {
                    Role::Parameter
                } else {
                    Role::Local
                };
                slots.push(variable(declared, role, bp.wrapping_add_signed(offset)));
            }
        } else {
            self.nameless_slots(frame, call, link, &mut slots);
        }
        slots.sort_by_key(|slot| std::cmp::Reverse(slot.cell.address));
        slots
    }

    /// Plain Keiko says nothing of its variables, but how it was called shows where the link is.
    fn nameless_slots(&self, frame: &Frame, call: Option<u32>, link: Slot, slots: &mut Vec<Slot>) {
        let program = self.subject.program;
        let opcode = |position| program.instruction(position).map(|it| it.opcode());
        let (mut parameters, mut locals) = (frame.parameters.clone(), frame.locals.clone());
        let entry = program.procedures()[frame.procedure].positions().start;
        if call.is_none_or(|call| matches!(opcode(call), Some(Opcode::Pcall | Opcode::Pcallw))) {
            parameters.start += WORD;
            slots.push(link);
        } else if opcode(entry) == Some(Opcode::Savelink) && !locals.is_empty() {
            locals.end -= WORD;
            slots.push(slot(link.name, link.role, locals.end, link.cell.shape));
        }
        slots.extend(words(parameters, "parameter", Role::Parameter, false));
        slots.extend(words(locals, "local", Role::Local, true));
    }

    pub(crate) fn globals(&self) -> Vec<Slot> {
        let symbols = self
            .subject
            .program
            .symbols()
            .iter()
            .filter(|symbol| symbol.is_variable);
        let Some(layout) = self.subject.layout else {
            let shape = |size: u32| Shape::Words(size.div_ceil(WORD));
            return symbols
                .map(|it| slot(&*it.name, Role::Data, it.address, shape(it.size)))
                .collect();
        };
        let addresses: HashMap<_, _> = symbols
            .map(|symbol| (&symbol.name, symbol.address))
            .collect();
        let globals = layout.program().globals().filter_map(|(id, declared)| {
            Some(variable(
                declared,
                Role::Data,
                *addresses.get(layout.global_symbol(id))?,
            ))
        });
        globals.collect()
    }

    /// The fields of a cell, if it is a record.
    pub(crate) fn fields(&self, cell: Cell) -> Option<Vec<Slot>> {
        let (Shape::Typed(Type::Aggregate(id)), Some(layout)) = (cell.shape, self.subject.layout)
        else {
            return None;
        };
        let Aggregate::Record { fields, .. } = &layout.program()[id] else {
            return None;
        };
        let fields = fields
            .iter()
            .zip(layout.field_offsets(id))
            .map(|(field, &offset)| {
                slot(
                    &field.name,
                    Role::Data,
                    cell.address.wrapping_add(offset),
                    Shape::Typed(field.ty),
                )
            });
        Some(fields.collect())
    }

    /// The first element of a cell and how many there are, if it is a sequence.
    pub(crate) fn elements(&self, cell: Cell) -> Option<(Cell, u32)> {
        let (offset, shape, length) = match cell.shape {
            Shape::Typed(Type::Aggregate(id)) => match self.subject.layout?.program()[id] {
                Aggregate::Array { element, length } => (0, Shape::Typed(element), length),
                Aggregate::Record { .. } => return None,
            },
            Shape::Vector(element) => (
                VECTOR_HEADER,
                Shape::Typed(element),
                self.word(cell.address)?,
            ),
            Shape::Words(count) if count != 1 => (0, Shape::Words(1), count),
            _ => return None,
        };
        Some((
            Cell {
                address: cell.address.wrapping_add_signed(offset),
                shape,
            },
            length,
        ))
    }

    /// The cell so many on from this one.
    pub(crate) fn nth(&self, first: Cell, index: u32) -> Cell {
        let address = first
            .address
            .wrapping_add(index.wrapping_mul(self.size_of(first)));
        Cell { address, ..first }
    }

    /// The name of a cell's record type.
    pub(crate) fn type_name(&self, cell: Cell) -> Option<&str> {
        match cell.shape {
            Shape::Typed(Type::Aggregate(id)) => match &self.subject.layout?.program()[id] {
                Aggregate::Record { name, .. } => Some(name),
                Aggregate::Array { .. } => None,
            },
            _ => None,
        }
    }
}

/// A slot for each word, numbered from the lowest or from the highest.
fn words(addresses: Range<u32>, noun: &str, role: Role, downwards: bool) -> Vec<Slot> {
    let count = addresses.len() as u32 / WORD;
    let apart = count.min(MAX_WORDS_APART);
    let start_of = |index: u32, length: u32| match downwards {
        true => addresses.end - WORD * (index + length),
        false => addresses.start + WORD * index,
    };
    let each = (0..apart).map(|index| (format!("{noun} {}", index + 1), index, 1));
    let rest = (count > apart).then(|| (format!("further {noun}s"), apart, count - apart));
    let named = each.chain(rest);
    named
        .map(|(name, index, length)| {
            slot(name, role, start_of(index, length), Shape::Words(length))
        })
        .collect()
}
