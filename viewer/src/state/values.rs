//! Values as text.

use super::{Cell, Role, Shape, State, WORD};
use keiko_ir::{ErrorStyle, Type};
use keiko_source::abbreviate;

/// How many scalars and brackets one value shows.
const MAX_PARTS: u32 = 24;
const MAX_TEXT_BYTES: u32 = 60;
const MAX_NAME_CHARS: usize = 40;
const UNREADABLE: &str = "?";

impl State<'_> {
    pub(crate) fn show(&self, cell: Cell) -> String {
        let mut parts = MAX_PARTS;
        self.show_within(cell, &mut parts)
    }

    fn show_within(&self, cell: Cell, parts: &mut u32) -> String {
        *parts = parts.saturating_sub(1);
        if let Some((first, length)) = self.elements(cell) {
            if first.shape == Shape::Typed(Type::Byte) {
                return self.text(first.address, length);
            }
            let elements = (0..length).map(|index| (String::new(), self.nth(first, index)));
            return format!("[{}]", self.list(elements, parts));
        }
        if let Some(fields) = self.fields(cell) {
            let fields = fields
                .into_iter()
                .map(|field| (field.name + ": ", field.cell));
            return format!("{{{}}}", self.list(fields, parts));
        }
        self.scalar(cell, parts)
            .unwrap_or_else(|| UNREADABLE.to_owned())
    }

    fn list(&self, cells: impl Iterator<Item = (String, Cell)>, parts: &mut u32) -> String {
        let mut shown = Vec::new();
        for (label, cell) in cells {
            if *parts == 0 {
                shown.push("…".to_owned());
                break;
            }
            shown.push(label + &self.show_within(cell, parts));
        }
        shown.join(", ")
    }

    fn scalar(&self, Cell { address, shape }: Cell, parts: &mut u32) -> Option<String> {
        let byte = || Some(self.machine.bytes(address..address.checked_add(1)?)?[0]);
        let [low, high] = [0, WORD].map(|offset| self.word(address.wrapping_add(offset)));
        Some(match shape {
            Shape::Typed(Type::Bool) => (byte()? != 0).to_string(),
            Shape::Typed(Type::Byte) => format!("'{}'", byte()?.escape_ascii()),
            Shape::Typed(Type::Int32) => (low? as i32).to_string(),
            Shape::Typed(Type::Int64) => (i64::from(high?) << 32 | i64::from(low?)).to_string(),
            Shape::Typed(Type::Procedure) => {
                format!("{}, {}", self.describe(low?), self.describe(high?))
            }
            Shape::Typed(_) => self.pointer(low?),
            Shape::Reference(ty) => {
                let target = Cell {
                    address: low?,
                    shape: Shape::Typed(ty),
                };
                format!(
                    "{} = {}",
                    self.describe(target.address),
                    self.show_within(target, parts)
                )
            }
            Shape::Text => self.text(address, u32::MAX),
            Shape::Return(Some(call)) => match self.subject.program.place(call + 1).keiko_line {
                Some(line) => format!("Keiko line {line}"),
                None => self.describe(low?),
            },
            Shape::Return(None) => "the end".to_owned(),
            Shape::Words(_) | Shape::Vector(_) => self.describe(low?),
        })
    }

    fn pointer(&self, address: u32) -> String {
        let style = self
            .subject
            .layout
            .map(|layout| layout.program().error_style());
        match self.target_of(address) {
            _ if address == 0 && style == Some(ErrorStyle::Oat) => "null".to_owned(),
            _ if address == 0 => "nil".to_owned(),
            Some(cell) if cell.shape == Shape::Text => self.show(cell),
            _ => self.describe(address),
        }
    }

    /// The block or the string constant that starts at an address.
    pub(crate) fn target_of(&self, address: u32) -> Option<Cell> {
        if let Some((_, block)) = self.block_holding(address) {
            return match block.cell {
                cell if cell.address == address => Some(cell),
                // The arguments' strings share a block with their vector.
                cell if cell.shape == Shape::Vector(Type::Pointer) => Some(Cell {
                    address,
                    shape: Shape::Text,
                }),
                _ => None,
            };
        }
        let symbols = self.subject.program.symbols();
        let symbol = &symbols[symbols
            .binary_search_by_key(&address, |it| it.address)
            .ok()?];
        (!symbol.is_variable).then_some(Cell {
            address,
            shape: Shape::Text,
        })
    }

    fn text(&self, address: u32, length: u32) -> String {
        let byte = |index| {
            let at = address.checked_add(index)?;
            Some(self.machine.bytes(at..at.checked_add(1)?)?[0]).filter(|&byte| byte != 0)
        };
        let bytes: Vec<u8> = (0..length.min(MAX_TEXT_BYTES)).map_while(byte).collect();
        let is_cut = bytes.len() == MAX_TEXT_BYTES as usize && length > MAX_TEXT_BYTES;
        format!("\"{}\"{}", escaped(&bytes), if is_cut { "…" } else { "" })
    }

    /// A word of unknown type: what it is the address of, or else a number.
    pub(crate) fn describe(&self, word: u32) -> String {
        let past = |start: u32| {
            if word == start {
                String::new()
            } else {
                format!("+{}", word - start)
            }
        };
        if let Some((number, block)) = self.block_holding(word) {
            return format!("block {number}{}", past(block.cell.address));
        }
        let Some((number, frame)) = self.frame_holding(word) else {
            return abbreviate(&self.subject.program.describe(word), MAX_NAME_CHARS).into_owned();
        };
        let owner = abbreviate(self.subject.name_of(frame.procedure), MAX_NAME_CHARS);
        if word == frame.bp {
            return format!("frame of {owner}");
        }
        let caller = self.machine.frames().nth(number + 1);
        let slots = self.frame_slots(&frame, caller.as_ref());
        match slots.into_iter().find(|slot| slot.cell.address <= word) {
            Some(slot) if matches!(slot.role, Role::Parameter | Role::Local) => {
                format!(
                    "&{}{}",
                    abbreviate(&slot.name, MAX_NAME_CHARS),
                    past(slot.cell.address)
                )
            }
            _ => format!("frame of {owner}{:+}", word.wrapping_sub(frame.bp) as i32),
        }
    }
}

/// Readable text stays as it is, in any script. Control characters and stray bytes are escaped.
fn escaped(bytes: &[u8]) -> String {
    let chunk = |chunk: std::str::Utf8Chunk<'_>| {
        let text = chunk.valid().escape_debug().to_string();
        format!(
            "{}{}",
            text.replace("\\'", "'"),
            chunk.invalid().escape_ascii()
        )
    };
    bytes.utf8_chunks().map(chunk).collect()
}
