//! Finding what `x`, `a[i]` or `p^.next` names.

use crate::state::{Cell, Role, STATIC_LINK, Shape, Slot, State};
use keiko::Frame;
use keiko_ir::Type;
use keiko_source::{abbreviate, closest};

/// The cell that a path names, as seen from a frame.
pub(super) fn resolve(state: State<'_>, frame: usize, path: &str) -> Result<Cell, String> {
    let path: String = path.split_whitespace().collect();
    let (start, mut rest) = path.split_at(path.find(['[', '.', '^']).unwrap_or(path.len()));
    // A Keiko symbol may hold dots.
    if let Ok(cell) = variable(state, frame, &path) {
        return Ok(cell);
    }
    let mut cell = variable(state, frame, start)?;
    while let Some(selector) = rest.chars().next() {
        let so_far = &path[..path.len() - rest.len()];
        rest = &rest[selector.len_utf8()..];
        // Oat follows its references without a sign.
        if selector == '^' || cell.shape == Shape::Typed(Type::Pointer) {
            cell = follow(state, cell).ok_or_else(|| format!("`{so_far}` points to nothing"))?;
        }
        match selector {
            '^' => {}
            '.' => {
                let name;
                (name, rest) = rest.split_at(rest.find(['[', '.', '^']).unwrap_or(rest.len()));
                let field = state
                    .fields(cell)
                    .into_iter()
                    .flatten()
                    .find(|it| it.name == name);
                cell = field
                    .ok_or_else(|| format!("`{so_far}` has no field `{name}`"))?
                    .cell;
            }
            '[' => {
                let index;
                (index, rest) = rest.split_once(']').ok_or("a `]` is missing")?;
                cell = element(state, frame, cell, so_far, index)?;
            }
            other => return Err(format!("expected `[`, `.` or `^`, found `{other}`")),
        }
    }
    Ok(cell)
}

fn follow(state: State<'_>, pointer: Cell) -> Option<Cell> {
    let is_word = matches!(pointer.shape, Shape::Typed(Type::Pointer) | Shape::Words(1));
    let address = state.word(pointer.address).filter(|_| is_word)?;
    let word = state.word(address).map(|_| Cell {
        address,
        shape: Shape::Words(1),
    });
    state.target_of(address).or(word)
}

fn element(
    state: State<'_>,
    frame: usize,
    array: Cell,
    name: &str,
    index: &str,
) -> Result<Cell, String> {
    let (first, length) = state
        .elements(array)
        .ok_or_else(|| format!("`{name}` is not an array"))?;
    let index: i64 = match index.parse() {
        Ok(number) => number,
        Err(_) => {
            let value = state.show(variable(state, frame, index)?);
            value
                .parse()
                .map_err(|_| format!("`{index}` is not an integer"))?
        }
    };
    match u32::try_from(index) {
        Ok(index) if index < length => Ok(state.nth(first, index)),
        _ => Err(format!(
            "`{name}` has no element {index}: its length is {length}"
        )),
    }
}

fn variable(state: State<'_>, frame: usize, name: &str) -> Result<Cell, String> {
    if let Some(address) = address(state, frame, name) {
        return Ok(Cell {
            address,
            shape: Shape::Words(1),
        });
    }
    let slots = visible(state, frame);
    let is_named = |slot: &&Slot| slot.name.replace(' ', "") == name;
    let as_symbol = |slot: &&Slot| {
        slot.role == Role::Data
            && (slot.name.strip_prefix('_') == Some(name)
                || name.strip_prefix('_') == Some(&slot.name))
    };
    let Some(slot) = slots
        .iter()
        .find(is_named)
        .or_else(|| slots.iter().find(as_symbol))
    else {
        if name.contains(['+', '-', '*', '/', '(', '=', '<', '>', '&']) {
            return Err(
                "only a variable or a part of one can be named, as in `a[i]` or `p^.next`".into(),
            );
        }
        let near = closest(name, slots.iter().map(|slot| slot.name.as_str()));
        let hint = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
        return Err(format!(
            "there is no variable `{}` here{hint}",
            abbreviate(name, 40)
        ));
    };
    Ok(match (slot.cell.shape, state.word(slot.cell.address)) {
        (Shape::Reference(ty), Some(address)) => Cell {
            address,
            shape: Shape::Typed(ty),
        },
        _ => slot.cell,
    })
}

/// `bp-4` or `0x10fffff0`.
fn address(state: State<'_>, frame: usize, text: &str) -> Option<u32> {
    if let Some(digits) = text.strip_prefix("0x") {
        return u32::from_str_radix(digits, 16).ok();
    }
    let offset = text
        .strip_prefix("bp")
        .filter(|offset| offset.starts_with(['+', '-']))?;
    state
        .machine
        .frames()
        .nth(frame)?
        .bp
        .checked_add_signed(offset.parse().ok()?)
}

/// The variables in scope, innermost first: along the static links, and then the globals.
fn visible(state: State<'_>, frame: usize) -> Vec<Slot> {
    let enclosing = |(_, frame): &(usize, Frame)| {
        state.subject.function(frame.procedure)?.1.parent?;
        let link = state
            .word(frame.bp + STATIC_LINK)
            .filter(|&link| link > frame.bp)?;
        state
            .machine
            .frames()
            .enumerate()
            .find(|(_, outer)| outer.bp == link)
    };
    let first = state.machine.frames().enumerate().nth(frame);
    let mut slots = Vec::new();
    for (number, frame) in std::iter::successors(first, enclosing) {
        let mut own = state.frame_slots(&frame, state.machine.frames().nth(number + 1).as_ref());
        own.retain(|slot| matches!(slot.role, Role::Parameter | Role::Local));
        // Of two with one name, the one last declared above this line is likeliest to be meant.
        let line = state.subject.line(frame.position);
        own.sort_by_key(|slot| (slot.line > line, std::cmp::Reverse(slot.line)));
        slots.extend(own);
    }
    slots.extend(state.globals());
    slots
}
