//! A run that can be taken to any step. Going back is running again, with the same input.

use crate::Subject;
use crate::state::{Heap, State};
use keiko::{Console, Machine, Rewindable, Settings};
use std::io;
use std::ops::Range;

/// Of more output than this at once, only the end is kept.
const MAX_OUTPUT_BYTES: usize = 1 << 16;

pub(crate) struct Timeline<'a> {
    pub(crate) subject: &'a Subject<'a>,
    pub(crate) machine: Machine<'a>,
    settings: Settings,
    console: Tap<'a>,
    heap: Heap,
}

/// Where the machine was before an instruction.
#[derive(Clone, Copy)]
pub(crate) struct Before {
    position: u32,
    depth: usize,
}

impl<'a> Timeline<'a> {
    /// The program reads from `input`. What it writes is kept here.
    pub(crate) fn new(
        subject: &'a Subject<'a>,
        settings: &Settings,
        input: &'a mut dyn Console,
    ) -> Self {
        Self {
            subject,
            machine: Machine::new(subject.program, settings),
            settings: settings.clone(),
            console: Tap {
                input: Rewindable::new(input),
                output: Vec::new(),
                is_cut: false,
            },
            heap: Heap::default(),
        }
    }

    pub(crate) fn state(&self) -> State<'_> {
        State {
            subject: self.subject,
            machine: &self.machine,
            heap: &self.heap,
        }
    }

    pub(crate) fn now(&self) -> u64 {
        self.machine.steps()
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.machine.ending().is_some()
    }

    /// Runs one instruction.
    pub(crate) fn advance(&mut self) -> Before {
        let before = self.here();
        self.machine.run_for(1, &mut self.console);
        self.heap
            .observe(self.subject, &self.machine, before.position);
        before
    }

    /// Runs one instruction more slowly: it gives the addresses written, and a fault leaves the
    /// stack as it was.
    pub(crate) fn advance_with_care(&mut self) -> (Before, Vec<Range<u32>>) {
        let before = self.here();
        let written = self.machine.step(&mut self.console);
        self.heap
            .observe(self.subject, &self.machine, before.position);
        (before, written)
    }

    fn here(&self) -> Before {
        Before {
            position: self.machine.position(),
            depth: self.machine.depth(),
        }
    }

    /// Whether the last instruction led to a new line, other than by returning to the middle of one.
    pub(crate) fn has_reached_a_line(&self, before: Before) -> bool {
        let (now, line) = (self.here(), |at: Before| self.subject.line(at.position));
        line(now) != 0
            && (now.depth > before.depth || now.depth == before.depth && line(now) != line(before))
    }

    pub(crate) fn has_entered_a_procedure(&self, before: Before) -> bool {
        self.machine.depth() > before.depth
    }

    /// Goes to just after so many instructions, at full speed. Blocks that are allocated for the
    /// first time on the way get no names.
    pub(crate) fn seek(&mut self, step: u64) {
        if step < self.now() || self.has_ended() {
            // Two whole machines at once might not fit in the address space.
            self.machine = Machine::new(
                self.subject.program,
                &Settings::default().max_memory(0).max_stack(0),
            );
            self.machine = Machine::new(self.subject.program, &self.settings);
            self.console.input.rewind();
            self.take_output();
        }
        self.machine.run_for(step - self.now(), &mut self.console);
    }

    /// What has been written since this was last asked.
    pub(crate) fn take_output(&mut self) -> String {
        let output = std::mem::take(&mut self.console.output);
        let cut = std::mem::take(&mut self.console.is_cut);
        let prefix = if cut {
            "[earlier output is left out]\n"
        } else {
            ""
        };
        format!("{prefix}{}", String::from_utf8_lossy(&output))
    }
}

/// A console that remembers its input for the next run, and keeps its output.
struct Tap<'a> {
    input: Rewindable<&'a mut dyn Console>,
    output: Vec<u8>,
    is_cut: bool,
}

impl Console for Tap<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output
            .extend(&bytes[bytes.len().saturating_sub(3 * MAX_OUTPUT_BYTES)..]);
        if self.output.len() > 2 * MAX_OUTPUT_BYTES {
            self.output.drain(..self.output.len() - MAX_OUTPUT_BYTES);
            self.is_cut = true;
        }
        Ok(())
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        self.input.read()
    }

    fn open(&mut self, name: &[u8]) -> bool {
        self.input.open(name)
    }

    fn close(&mut self) {
        self.input.close();
    }
}
