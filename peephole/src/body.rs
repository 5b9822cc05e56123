//! A procedure's instructions, with its comments and `LINE`s set aside so that rules see past them.

use keiko::{Instruction, Item, ItemKind, Opcode};

/// An instruction or a label, and the item of the original procedure whose place it takes.
///
/// Origins never decrease along the code. That is how it is woven back among the notes.
#[derive(Clone)]
pub(crate) struct Slot {
    pub(crate) instruction: Instruction,
    pub(crate) origin: usize,
}

/// Where an original item stood.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) line: u32,
    pub(crate) source_line: Option<i32>,
}

/// What is set aside: the comments and `LINE`s with their origins, and the place of every item.
pub(crate) struct Notes {
    notes: Vec<(usize, Item)>,
    pub(crate) places: Vec<Place>,
}

pub(crate) fn split(items: Vec<Item>) -> (Vec<Slot>, Notes) {
    let mut code = Vec::with_capacity(items.len());
    let mut aside = Notes {
        notes: Vec::new(),
        places: Vec::with_capacity(items.len()),
    };
    let mut source_line = None;
    for (origin, item) in items.into_iter().enumerate() {
        aside.places.push(Place {
            line: item.line,
            source_line,
        });
        match item.kind {
            ItemKind::Instruction(instruction) if instruction.opcode() != Opcode::Line => {
                code.push(Slot {
                    instruction,
                    origin,
                });
            }
            _ => {
                source_line = item.instruction().map_or(source_line, Instruction::int);
                aside.notes.push((origin, item));
            }
        }
    }
    (code, aside)
}

pub(crate) fn join(code: Vec<Slot>, aside: Notes) -> Vec<Item> {
    let mut items = Vec::with_capacity(code.len() + aside.notes.len());
    let mut notes = aside.notes.into_iter().peekable();
    for Slot {
        instruction,
        origin,
    } in code
    {
        while let Some((_, note)) = notes.next_if(|(place, _)| *place < origin) {
            items.push(note);
        }
        items.push(Item {
            kind: ItemKind::Instruction(instruction),
            line: aside.places[origin].line,
        });
    }
    items.extend(notes.map(|(_, note)| note));
    items
}

/// Gives each new instruction the place of the old one that it stands for.
///
/// That is an old one with the same opcode if there is one. Otherwise it is the last that does
/// some work, since a sequence ends with the operation (`LOADW`, `JEQ`) that gives it its purpose.
pub(crate) fn placed(mut old: &[Slot], new: Vec<Instruction>) -> Vec<Slot> {
    let first = old.first().map_or(0, |slot| slot.origin);
    let mut slots = Vec::with_capacity(new.len());
    for instruction in new.into_iter().rev() {
        let same = old
            .iter()
            .rposition(|slot| slot.instruction.opcode() == instruction.opcode());
        let works =
            |slot: &Slot| !matches!(slot.instruction.opcode(), Opcode::Jump | Opcode::Label);
        let place = same.or_else(|| old.iter().rposition(works));
        slots.push(Slot {
            instruction,
            origin: place.map_or(first, |place| old[place].origin),
        });
        old = &old[..same.or(place.map(|place| place + 1)).unwrap_or(0)];
    }
    slots.reverse();
    slots
}
