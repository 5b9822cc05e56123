//! Running a program on the interpreter, and noting what each step changes.

use super::recording::{Events, Form, Recording, Step};
use crate::Subject;
use crate::state::{Block, Cell, Role, Shape, Slot, State, WORD};
use crate::timeline::Timeline;
use keiko::{Console, Ending, Frame, Settings};
use keiko_ir::Type;
use keiko_source::abbreviate;
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

/// How far a program is run in search of a run-time error to open the page at.
pub const MAX_STEPS_TO_FAULT: u64 = 100_000_000;

/// A recording that starts late knows only the innermost frames and the newest blocks.
const MAX_FRAMES_AT_START: usize = 30;
const MAX_BLOCKS_AT_START: usize = 40;
const MAX_ROWS: usize = 60;
const MAX_STACK_WORDS: usize = 32;
const MAX_NAME_CHARS: usize = 40;
const MAX_OUTPUT_BYTES: usize = 1 << 17;

pub(super) fn record(
    subject: &Subject<'_>,
    settings: &Settings,
    input: &mut dyn Console,
    max_steps: u64,
) -> Recording {
    let mut timeline = Timeline::new(subject, settings, input);
    timeline.seek(MAX_STEPS_TO_FAULT);
    let is_fault = matches!(timeline.machine.ending(), Some(Ending::Fault(_)));
    let skipped = if is_fault {
        timeline.now().saturating_sub(max_steps)
    } else {
        0
    };
    timeline.seek(0);
    let origin = timeline.machine.frames().next().map_or(0, |frame| frame.bp);
    while timeline.now() < skipped {
        timeline.advance();
    }
    let recording = Recording {
        skipped,
        is_fault,
        origin,
        ..Recording::default()
    };
    let mut recorder = Recorder {
        recording,
        ..Recorder::default()
    };
    let output = timeline.take_output();
    recorder.start(timeline.state(), output);
    while !timeline.has_ended() && (is_fault || timeline.now() < max_steps) {
        let (_, written) = timeline.advance_with_care();
        let output = timeline.take_output();
        recorder.step(timeline.state(), &written, output);
    }
    recorder.recording.is_cut = !timeline.has_ended();
    recorder.recording.ending = match timeline.machine.ending() {
        Some(Ending::Fault(fault)) => format!("Runtime error: {}", fault.message()),
        Some(ending) => format!("The program ended with status {}.", ending.status()),
        None => format!("The recording is cut after {max_steps} steps; the program runs on."),
    };
    recorder.recording
}

#[derive(Default)]
struct Recorder {
    recording: Recording,
    /// The rows on show, by address, with the address after each.
    rows: BTreeMap<u32, (Shape, u32)>,
    /// The rows that show a variable elsewhere, and so may change without being written.
    references: BTreeMap<u32, Shape>,
    /// The value that the page has for each address.
    shown: HashMap<u32, usize>,
    /// The parameters and locals of the frame that the page has for each depth.
    frames: HashMap<usize, Range<u32>>,
    depth: usize,
    blocks: usize,
    output_bytes: usize,
    changes: Vec<i32>,
    events: Events,
}

impl Recorder {
    fn start(&mut self, state: State<'_>, output: String) {
        self.recording.globals = self.add_box(state, "", self.recording.origin, state.globals());
        let frames: Vec<Frame> = state
            .machine
            .frames()
            .take(MAX_FRAMES_AT_START + 1)
            .collect();
        for (number, frame) in frames.iter().enumerate().take(MAX_FRAMES_AT_START).rev() {
            self.add_frame(
                state,
                state.machine.depth() - number,
                frame,
                frames.get(number + 1),
            );
            self.show_stack(state, frame);
        }
        self.depth = state.machine.depth();
        self.blocks = state.blocks().len().saturating_sub(MAX_BLOCKS_AT_START);
        self.step(state, &[], output);
    }

    fn step(&mut self, state: State<'_>, written: &[Range<u32>], output: String) {
        let depth = state.machine.depth();
        let mut frames = state.machine.frames();
        let top = frames.next();
        if let Some(frame) = &top {
            if let Some(gone) = self.frames.remove(&(depth + 1)) {
                self.rows
                    .extract_if(gone.clone(), |_, _| true)
                    .for_each(drop);
                self.references.extract_if(gone, |_, _| true).for_each(drop);
            }
            let extent = frame.locals.start..frame.parameters.end;
            if depth > self.depth || self.frames.get(&depth) != Some(&extent) {
                self.add_frame(state, depth, frame, frames.next().as_ref());
            }
            self.show_stack(state, frame);
        }
        self.depth = depth;
        while let Some(&block) = state.blocks().get(self.blocks) {
            self.blocks += 1;
            self.add_block(state, block);
        }
        self.show_written(state, written);
        self.add_output(output);

        let line = state
            .subject
            .program
            .place(state.machine.position())
            .keiko_line
            .unwrap_or(0);
        let sp = top.map_or(0, |frame| self.distance(frame.stack.start));
        let events = Some(std::mem::take(&mut self.events)).filter(|it| *it != Events::default());
        let changes = std::mem::take(&mut self.changes);
        self.recording
            .steps
            .push(Step(line, depth, sp, changes, events.map(Box::new)));
    }

    fn add_output(&mut self, output: String) {
        if self.output_bytes <= MAX_OUTPUT_BYTES {
            self.output_bytes += output.len();
            self.events.output = output;
            if self.output_bytes > MAX_OUTPUT_BYTES {
                self.events.output += "\n[further output is left out]";
            }
        }
    }

    fn add_frame(&mut self, state: State<'_>, depth: usize, frame: &Frame, caller: Option<&Frame>) {
        let (title, slots) = (
            state.subject.name_of(frame.procedure),
            state.frame_slots(frame, caller),
        );
        let form = self.add_box(state, title, frame.bp, slots);
        let [bp, floor, end] =
            [frame.bp, frame.locals.start, frame.parameters.end].map(|it| self.distance(it));
        self.frames
            .insert(depth, frame.locals.start..frame.parameters.end);
        self.events.frames.push((depth, form, bp, floor, end));
    }

    fn add_block(&mut self, state: State<'_>, Block { cell, .. }: Block) {
        let whole = || {
            vec![Slot {
                name: String::new(),
                role: Role::Data,
                cell,
                line: 0,
            }]
        };
        let slots = state.fields(cell).unwrap_or_else(whole);
        let form = self.add_box(
            state,
            state.type_name(cell).unwrap_or_default(),
            cell.address,
            slots,
        );
        self.events
            .blocks
            .push((self.blocks, form, self.distance(cell.address)));
    }

    /// Starts to follow some slots, and gives their form.
    fn add_box(&mut self, state: State<'_>, title: &str, base: u32, mut slots: Vec<Slot>) -> usize {
        let mut title = abbreviate(title, MAX_NAME_CHARS).into_owned();
        slots.retain(|slot| state.size_of(slot.cell) > 0);
        if slots.len() > MAX_ROWS {
            title += &format!(" ({} slots are left out)", slots.len() - MAX_ROWS);
            let mut room = MAX_ROWS;
            let is_variable =
                |slot: &Slot| matches!(slot.role, Role::Parameter | Role::Local | Role::Data);
            slots.retain(|slot| {
                room = room.saturating_sub(is_variable(slot).into());
                room > 0 || !is_variable(slot)
            });
        }
        let rows = slots.into_iter().map(
            |Slot {
                 name, role, cell, ..
             }| {
                let end = cell.address.saturating_add(state.size_of(cell));
                self.rows.insert(cell.address, (cell.shape, end));
                if let Shape::Reference(_) = cell.shape {
                    self.references.insert(cell.address, cell.shape);
                }
                self.show(state, cell);
                (
                    cell.address.wrapping_sub(base) as i32,
                    abbreviate(&name, MAX_NAME_CHARS).into_owned(),
                    role,
                )
            },
        );
        let form = Form(title, rows.collect());
        self.recording.forms.number(form)
    }

    fn show_stack(&mut self, state: State<'_>, frame: &Frame) {
        for address in frame
            .stack
            .clone()
            .step_by(WORD as usize)
            .take(MAX_STACK_WORDS)
        {
            self.show(
                state,
                Cell {
                    address,
                    shape: Shape::Words(1),
                },
            );
        }
    }

    fn show_written(&mut self, state: State<'_>, written: &[Range<u32>]) {
        let mut cells = Vec::new();
        for range in written {
            let rows = self
                .rows
                .range(..range.end)
                .rev()
                .take_while(|(_, (_, end))| *end > range.start);
            cells.extend(rows.map(|(&address, &(shape, _))| Cell { address, shape }));
        }
        if !cells.is_empty() {
            let innermost = self.references.iter().take(MAX_ROWS);
            cells.extend(innermost.map(|(&address, &shape)| Cell { address, shape }));
        }
        cells.into_iter().for_each(|cell| self.show(state, cell));
    }

    fn show(&mut self, state: State<'_>, cell: Cell) {
        let may_point = matches!(
            cell.shape,
            Shape::Words(1) | Shape::Reference(_) | Shape::Typed(Type::Pointer)
        );
        let is_address = |&word: &u32| may_point && state.word(word).is_some();
        let target = state
            .word(cell.address)
            .filter(is_address)
            .map(|word| self.distance(word));
        let value = self.recording.values.number((state.show(cell), target));
        if self.shown.insert(cell.address, value) != Some(value) {
            self.changes
                .extend([self.distance(cell.address), value as i32]);
        }
    }

    fn distance(&self, address: u32) -> i32 {
        address.wrapping_sub(self.recording.origin) as i32
    }
}
