//! What the debugger prints about a paused machine.

use crate::state::{Cell, Role, Shape, Slot, State, WORD};
use keiko::{Ending, Frame};
use keiko_ir::Type;
use keiko_source::{abbreviate, counted};

const MAX_LINE_CHARS: usize = 100;
const MAX_STACK_WORDS: usize = 16;
/// A long backtrace shows only so many frames at each end.
const FRAMES_AT_EACH_END: usize = 6;
const MAX_BLOCKS: usize = 40;
/// Lines or instructions on each side of the present one.
const CONTEXT: u32 = 6;

/// Where the machine is: the source line, the next instruction and the evaluation stack.
pub(super) fn position(state: State<'_>) -> String {
    let (subject, machine) = (state.subject, state.machine);
    let ending = match machine.ending() {
        Some(Ending::Fault(fault)) => format!("Runtime error: {}\n", fault.message()),
        Some(ending) => {
            let steps = counted(machine.steps() as usize, "step");
            return format!(
                "The program ended with status {} after {steps}.\n",
                ending.status()
            );
        }
        None => String::new(),
    };
    let Some(frame) = machine.frames().next() else {
        return ending;
    };
    let line = subject.line(frame.position);
    let source = match subject.layout {
        Some(_) if line != 0 => format!("  source  {}\n", source_text(state, line).trim_start()),
        _ => String::new(),
    };
    format!(
        "{ending}{}, step {}\n{source}  {}  {}\n  stack   {}\n",
        place(state, &frame),
        machine.steps(),
        if ending.is_empty() {
            "next  "
        } else {
            "failed"
        },
        subject.instruction(frame.position),
        stack(state, &frame),
    )
}

fn place(state: State<'_>, frame: &Frame) -> String {
    let subject = state.subject;
    match (
        subject.name_of(frame.procedure),
        subject.line(frame.position),
    ) {
        (name, 0) => name.to_owned(),
        (name, line) => format!("{name} at {}:{line}", subject.source.name()),
    }
}

fn source_text(state: State<'_>, line: u32) -> String {
    let text = abbreviate(state.subject.source.line(line).trim_end(), MAX_LINE_CHARS);
    text.replace(|c: char| c.is_control() && c != '\t', " ")
}

/// A frame's evaluation stack, with the top last.
fn stack(state: State<'_>, frame: &Frame) -> String {
    let addresses = frame.stack.clone().step_by(WORD as usize);
    let word = |address| {
        state.show(Cell {
            address,
            shape: Shape::Words(1),
        })
    };
    let mut words: Vec<String> = addresses.clone().take(MAX_STACK_WORDS).map(word).collect();
    words.extend((addresses.len() > MAX_STACK_WORDS).then(|| "…".to_owned()));
    words.reverse();
    format!("[{}]", words.join(", "))
}

pub(super) fn backtrace(state: State<'_>) -> String {
    let depth = state.machine.depth();
    let frames =
        |numbers: std::ops::Range<usize>| numbers.map(|it| frame(state, it)).collect::<String>();
    if depth <= 2 * FRAMES_AT_EACH_END + 1 {
        return frames(0..depth);
    }
    let (inner, outer) = (
        frames(0..FRAMES_AT_EACH_END),
        frames(depth - FRAMES_AT_EACH_END..depth),
    );
    format!(
        "{inner}... {} more frames ...\n{outer}",
        depth - 2 * FRAMES_AT_EACH_END
    )
}

/// The frame with this number, counting from the innermost, and its slots.
pub(super) fn frame(state: State<'_>, number: usize) -> String {
    let mut frames = state.machine.frames().skip(number);
    let Some(frame) = frames.next() else {
        return String::new();
    };
    let row = |slot: Slot| {
        let mut value = state.show(slot.cell);
        if matches!(slot.role, Role::StaticLink | Role::DynamicLink)
            && let Some((target, _)) = state
                .word(slot.cell.address)
                .and_then(|it| state.frame_holding(it))
        {
            value += &format!(" (#{target})");
        }
        let offset = slot.cell.address.wrapping_sub(frame.bp) as i32;
        (
            format!("{:<7}{}", format!("bp{offset:+} "), slot.name),
            value,
        )
    };
    let mut rows: Vec<_> = state
        .frame_slots(&frame, frames.next().as_ref())
        .into_iter()
        .map(row)
        .collect();
    rows.extend(
        (!frame.stack.is_empty()).then(|| ("       stack".to_owned(), stack(state, &frame))),
    );
    format!("#{number} {}\n{}", place(state, &frame), table(rows))
}

pub(super) fn globals(state: State<'_>) -> String {
    table(
        state
            .globals()
            .into_iter()
            .map(|slot| (slot.name, state.show(slot.cell)))
            .collect(),
    )
}

/// The newest blocks.
pub(super) fn heap(state: State<'_>) -> String {
    let blocks = state.blocks().iter().enumerate();
    let newest = blocks.skip(state.blocks().len().saturating_sub(MAX_BLOCKS));
    table(
        newest
            .map(|(index, it)| (format!("block {}", index + 1), state.show(it.cell)))
            .collect(),
    )
}

fn table(rows: Vec<(String, String)>) -> String {
    let widths = rows.iter().map(|(name, _)| name.chars().count());
    let width = widths.max().unwrap_or(0).min(MAX_LINE_CHARS);
    rows.iter()
        .map(|(name, value)| format!("  {name:width$}  {value}\n"))
        .collect()
}

/// A value and, if it points to a block, what is there.
pub(super) fn value(state: State<'_>, cell: Cell) -> String {
    let is_word = matches!(cell.shape, Shape::Typed(Type::Pointer) | Shape::Words(1));
    let block = state
        .word(cell.address)
        .and_then(|address| state.block_holding(address));
    // A string is shown in place of its address, even one that shares a block with `argv`.
    let target = state.word(cell.address).and_then(|it| state.target_of(it));
    let is_string = target.is_some_and(|target| target.shape == Shape::Text);
    match block.filter(|_| is_word && !is_string) {
        Some((_, block)) => format!(
            "{}, which holds {}",
            state.show(cell),
            state.show(block.cell)
        ),
        None => state.show(cell),
    }
}

pub(super) fn source_around(state: State<'_>, position: u32) -> String {
    let here = state.subject.line(position);
    let lines = here.saturating_sub(CONTEXT).max(1)
        ..=(here + CONTEXT).min(state.subject.source.line_count());
    lines
        .map(|line| numbered(line == here, line, &source_text(state, line)))
        .collect()
}

pub(super) fn code_around(state: State<'_>, position: u32) -> String {
    let program = state.subject.program;
    let procedure = program.procedure_at(position);
    let mut listings = program.modules()[procedure.module()].procedures();
    let (Some(listing), Some(here)) = (
        listings.find(|it| it.name == *procedure.name()),
        program.place(position).keiko_line,
    ) else {
        return String::new();
    };
    // A trailing comment is an item of its own, just before the instruction on its line.
    let lines = listing
        .items
        .chunk_by(|first, second| first.line == second.line && first.instruction().is_none());
    lines
        .filter(|items| items[0].line != listing.end_line)
        .filter(|items| items[0].line.abs_diff(here) <= 2 * CONTEXT)
        .map(|items| {
            let texts: Vec<_> = items.iter().rev().map(ToString::to_string).collect();
            numbered(items[0].line == here, items[0].line, &texts.join("  "))
        })
        .collect()
}

fn numbered(is_here: bool, line: u32, text: &str) -> String {
    let row = format!("{} {line:>4}  {text}", if is_here { "=>" } else { "  " });
    format!("{}\n", row.trim_end())
}
