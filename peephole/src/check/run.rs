//! Running one side of a rule on the machine's own interpreter.

use keiko::{Buffers, Cause, Ending, Flow, Instruction, Machine, Opcode, Settings};

use super::bench::{Bench, GLOBAL_BYTES, Stop, is_call, is_opaque};
use super::finish::{Call, Exit, Finish};
use super::state::{Place, State, Word};

/// A side that takes more steps than this is taken to loop for ever.
const MAX_STEPS: usize = 300;
/// Room for the evaluation stack, even if every step pushes two words.
const STACK_BYTES: u32 = 8 * MAX_STEPS as u32 + 256;

/// A run in progress.
pub(super) struct Run<'a> {
    bench: &'a Bench,
    start: &'a State,
    machine: Machine<'a>,
    console: Buffers,
    bp: u32,
}

impl<'a> Run<'a> {
    /// A machine in this state, about to enter the code.
    pub(super) fn new(bench: &'a Bench, start: &'a State) -> Self {
        let data = bench.reach + GLOBAL_BYTES * bench.globals.len() as u32;
        let settings = Settings::default()
            .max_stack((bench.reach + 4 * bench.depth as u32 + STACK_BYTES).into())
            .max_memory(data.into());
        let machine = Machine::new(&bench.program, &settings);
        let bp = machine.frames().next().map_or(0, |frame| frame.bp);
        let mut run = Self {
            bench,
            start,
            machine,
            console: Buffers::default(),
            bp,
        };
        let mut entries = bench.entries.iter();
        let entry = entries.position(|label| Some(label) == start.entry.as_ref());
        let selector = Word::Number(entry.map_or(-1, |number| number as i32));
        run.advance(bench.depth + 1);
        run.set_top(start.stack.iter().chain([&selector]));
        run.advance(1);
        for (place, word) in &start.memory {
            run.set(run.address(place), run.value(word));
        }
        run
    }

    pub(super) fn finish(&mut self) -> Finish {
        let (mut calls, mut set_aside) = (Vec::new(), Vec::new());
        let exit = (0..MAX_STEPS).find_map(|_| self.step(&mut calls, &mut set_aside));
        let exit = exit.unwrap_or(Exit::Endless);
        let mut stack = self.machine.stack();
        if matches!(exit, Exit::Return(_)) && !set_aside.is_empty() {
            stack = std::mem::take(&mut set_aside);
        }
        let memory = self.memory();
        Finish {
            work: self.machine.steps() as usize + (calls.len() + 1) * memory.len() / 256,
            exit,
            stack,
            set_aside,
            memory,
            global_bytes: self.bench.globals.len() * GLOBAL_BYTES as usize,
            calls,
        }
    }

    /// Runs one instruction, or says how the code has been left.
    fn step(&mut self, calls: &mut Vec<Call>, set_aside: &mut Vec<i32>) -> Option<Exit> {
        let (bench, position) = (self.bench, self.machine.position());
        let instruction = match bench.stops.iter().find(|(at, _)| *at == position) {
            Some((_, Stop::Next)) => return Some(Exit::Next),
            Some((_, Stop::Jump(label))) => return Some(Exit::Jump(label.clone())),
            Some((_, Stop::Opaque(instruction))) => instruction,
            None => bench.program.instruction(position)?,
        };
        let mut stack = self.machine.stack();
        let Some(untouched) = stack.len().checked_sub(instruction.effect().pops as usize) else {
            return Some(Exit::Error(Cause::StackUnderflow.to_string()));
        };
        let operands = stack.split_off(untouched);
        match instruction.opcode() {
            // In the 2024 dialect, `RETURN` hands back as many words as the caller asks for.
            Opcode::Return if set_aside.is_empty() => return Some(Exit::Return(2)),
            Opcode::Return => return Some(Exit::Return(set_aside.len())),
            opcode if opcode.flow() == Flow::Return => {
                set_aside.clear();
                return Some(Exit::Return(operands.len()));
            }
            opcode if opcode.name().starts_with("RESULT") => {
                *set_aside = operands;
                self.advance(1);
            }
            opcode if is_opaque(opcode) => {
                calls.push(Call {
                    other: (!is_call(opcode)).then_some(opcode),
                    words: operands,
                    memory: self.memory(),
                });
                self.stand_in_for(instruction, calls.len() - 1);
            }
            _ => self.advance(1),
        }
        let fault = self.machine.ending().and_then(Ending::fault)?;
        Some(Exit::Error(match fault.cause() {
            // Which of two bad addresses is met first makes no difference to the program.
            Cause::BadAddress(_) => "invalid address".to_owned(),
            _ => fault.message(),
        }))
    }

    /// A callee may change any variable, and return anything.
    fn stand_in_for(&mut self, instruction: &Instruction, earlier_calls: usize) {
        let (start, pushes) = (self.start, instruction.effect().pushes as usize);
        self.advance(1 + pushes);
        let results = start.results.chunks(2).nth(earlier_calls);
        let results = results.unwrap_or_default().iter().take(pushes);
        self.set_top(results.rev());
        let (first, memory) = (self.memory_start(), self.after_call(self.memory()));
        if let Some(bytes) = self.machine.bytes_mut(first..first + memory.len() as u32) {
            bytes.copy_from_slice(&memory);
        }
    }

    /// What a callee makes of the [`memory`](Self::memory): it adds 1 to each variable.
    pub(super) fn after_call(&self, mut memory: Vec<u8>) -> Vec<u8> {
        for place in self.start.memory.keys() {
            let index = self.address(place).wrapping_sub(self.memory_start()) / 4;
            if let Some(word) = memory.as_chunks_mut().0.get_mut(index as usize) {
                *word = i32::from_le_bytes(*word).wrapping_add(1).to_le_bytes();
            }
        }
        memory
    }

    fn advance(&mut self, steps: usize) {
        self.machine.run_for(steps as u64, &mut self.console);
    }

    /// Overwrites the words at the top of the stack. The last is the top.
    fn set_top<'w>(&mut self, words: impl DoubleEndedIterator<Item = &'w Word>) {
        let top = self.machine.frames().next().map_or(0, |it| it.stack.start);
        for (address, word) in (top..).step_by(4).zip(words.rev()) {
            self.set(address, self.value(word));
        }
    }

    fn set(&mut self, address: u32, value: i32) {
        if let Some(bytes) = self.machine.bytes_mut(address..address + 4) {
            bytes.copy_from_slice(&value.to_le_bytes());
        }
    }

    /// The locals, the parameters and the globals, which lie in that order.
    pub(super) fn memory(&self) -> Vec<u8> {
        let everything = self.memory_start()..self.machine.heap().end;
        self.machine.bytes(everything).unwrap_or_default().to_vec()
    }

    pub(super) fn memory_start(&self) -> u32 {
        self.bp - self.bench.reach
    }

    fn address(&self, place: &Place) -> u32 {
        let mut globals = self.bench.globals.iter();
        let global = globals.find(|(name, _)| Some(name) == place.base.as_ref());
        let base = global.map_or(self.bp, |&(_, address)| address);
        base.wrapping_add_signed(place.offset)
    }

    fn value(&self, word: &Word) -> i32 {
        match word {
            Word::Number(number) => *number,
            Word::Address(place) => self.address(place).cast_signed(),
        }
    }

    /// A word as a person would write it: an address, if it is near a global or the frame.
    pub(super) fn word(&self, value: i32) -> Word {
        let globals = self.bench.globals.iter();
        let bases = globals.map(|(name, address)| (Some(name), *address));
        let places = bases.chain([(None, self.bp)]).map(|(base, address)| Place {
            base: base.cloned(),
            offset: value.wrapping_sub_unsigned(address),
        });
        let nearest = places.min_by_key(|place| place.offset.unsigned_abs());
        nearest
            .filter(|place| place.offset.unsigned_abs() < 1 << 16)
            .map_or(Word::Number(value), Word::Address)
    }
}
