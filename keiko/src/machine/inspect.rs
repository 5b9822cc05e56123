//! Looking inside a paused machine.

use std::ops::Range;

use super::{Console, Machine};
use crate::layout::DATA;

/// The most words of the stack that a line of a trace shows.
const WORDS_TRACED: usize = 8;

/// A call in progress. Its head is the three words at `bp`: the caller's `bp`, the return address
/// and the procedure's address.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Frame {
    /// The index of the procedure in [`Program::procedures`](crate::Program::procedures).
    pub procedure: usize,
    /// The next instruction or, in a caller, the call.
    pub position: u32,
    /// The address of the frame head.
    pub bp: u32,
    /// The addresses of the words passed. Under `PCALL` the first is the static link.
    pub parameters: Range<u32>,
    /// The addresses of the locals, and of anything that `FLEXCOPY` added.
    pub locals: Range<u32>,
    /// The addresses of the evaluation stack, top first, less what a call in progress was passed.
    /// It is empty after an underflow.
    pub stack: Range<u32>,
}

/// What a run used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The instructions run.
    pub instructions: u64,
    /// The most words on any one procedure's evaluation stack.
    pub greatest_stack_depth: u32,
    /// The most procedures active at once.
    pub greatest_call_depth: usize,
    /// The bytes allocated.
    pub heap_bytes: u32,
}

impl Statistics {
    /// Takes account of a machine's present state. Call it after every instruction.
    pub fn observe(&mut self, machine: &Machine<'_>) {
        self.instructions = machine.steps();
        self.greatest_stack_depth = self
            .greatest_stack_depth
            .max(machine.stack_addresses().len() as u32 / 4);
        self.greatest_call_depth = self.greatest_call_depth.max(machine.depth());
        self.heap_bytes = machine.heap().len() as u32;
    }
}

impl Machine<'_> {
    /// The next instruction or, once the run has ended, the one that ended it.
    pub fn position(&self) -> u32 {
        self.registers.pc
    }

    /// How many procedures are active.
    pub fn depth(&self) -> usize {
        self.activations.len()
    }

    /// The calls in progress, innermost first.
    pub fn frames(&self) -> impl ExactSizeIterator<Item = Frame> + DoubleEndedIterator + '_ {
        self.activations
            .iter()
            .enumerate()
            .rev()
            .map(|(index, activation)| {
                let (position, top) = match self.activations.get(index + 1) {
                    Some(callee) => (callee.return_to - 1, callee.end()),
                    None => (self.registers.pc, self.registers.sp),
                };
                Frame {
                    procedure: activation.procedure as usize,
                    position,
                    bp: activation.bp,
                    parameters: activation.bp + crate::layout::HEAD..activation.end(),
                    locals: activation.floor..activation.bp,
                    stack: top.min(activation.floor)..activation.floor,
                }
            })
    }

    /// The running procedure's evaluation stack, with the top last.
    pub fn stack(&self) -> Vec<i32> {
        self.stack_addresses()
            .step_by(4)
            .rev()
            .filter_map(|address| self.word(address))
            .collect()
    }

    fn stack_addresses(&self) -> Range<u32> {
        self.frames().next().map_or(0..0, |frame| frame.stack)
    }

    /// The addresses that have been allocated.
    pub fn heap(&self) -> Range<u32> {
        let top = self.memory.addresses().end;
        top.min(DATA + self.program.static_bytes)..top
    }

    /// The bytes at some addresses, if they all exist.
    pub fn bytes(&self, addresses: Range<u32>) -> Option<&[u8]> {
        self.memory.tail(addresses.start)?.get(..addresses.len())
    }

    /// The bytes at some addresses, to be changed, if they all exist.
    pub fn bytes_mut(&mut self, addresses: Range<u32>) -> Option<&mut [u8]> {
        self.memory
            .view()
            .slice(addresses.start, addresses.len() as u32)
    }

    /// The word at an address, if it exists.
    pub fn word(&self, address: u32) -> Option<i32> {
        Some(i32::from_le_bytes(
            *self.memory.tail(address)?.first_chunk()?,
        ))
    }

    /// A line of a trace: the procedure, the Keiko line, the stack, and the next instruction.
    pub fn trace_line(&self) -> String {
        let place = self.program.place(self.registers.pc);
        let addresses = self.stack_addresses().step_by(4);
        let mut words: Vec<String> = (addresses.clone().take(WORDS_TRACED))
            .filter_map(|address| Some(self.program.describe(self.word(address)? as u32)))
            .collect();
        words.extend((addresses.len() > WORDS_TRACED).then(|| "...".to_owned()));
        words.reverse();
        let location = match place.keiko_line {
            Some(line) => format!("{}:{line}", place.procedure),
            None => place.procedure.to_string(),
        };
        let instruction = self.program.instruction(place.position);
        let instruction = instruction.map_or("END".to_owned(), ToString::to_string);
        format!(
            "{location:<14} {:<28} {instruction}",
            format!("[{}]", words.join(" "))
        )
    }

    /// Runs so many instructions as [`run_for`](Self::run_for) does, and gives their trace.
    /// To see how a run ended, take a new machine to shortly before that step and call this.
    pub fn trace_for(&mut self, instructions: usize, console: &mut dyn Console) -> Vec<String> {
        let mut lines = Vec::new();
        while self.ending.is_none() && lines.len() < instructions {
            lines.push(self.trace_line());
            self.run_for(1, console);
        }
        lines
    }
}
