//! The interpreter, which is the definition of the machine.
//!
//! Its state is a byte-addressed memory and three registers: `pc`, the next instruction; `bp`, the
//! running procedure's frame; and `sp`, the top of the stack, which holds both frames and
//! temporaries. Start reading at `execute.rs`.

pub(crate) mod calls;
mod console;
mod execute;
mod families;
mod fault;
mod inspect;
pub(crate) mod library;
mod memory;
mod numbers;
pub(crate) mod phrases;
pub(crate) mod processor;
mod routines;
mod settings;
pub(crate) mod watcher;

use std::ops::Range;

use crate::Program;
use crate::layout::DATA;
use calls::Activation;
pub use console::{Buffers, Console, Rewindable};
pub use fault::{Cause, Ending, Fault};
pub use inspect::{Frame, Statistics};
use memory::Memory;
use processor::{Done, Extras, Halt, Processor, Registers, Trap};
pub use settings::{Jit, Settings};
use watcher::Watcher;

/// Words left above `MAIN`'s frame, so that code which strays a little gets as far as on `ppx`.
const SLACK_WORDS: u32 = 15;

/// A run of a program in the interpreter, which can be paused and examined after any instruction.
///
/// ```
/// use keiko::{Buffers, Machine, Settings};
/// use keiko_source::Source;
///
/// let text = "PROC MAIN 0 0 0\nCONST 6\nCONST 7\nTIMES\nRETURN\nEND\n";
/// let module = keiko::parse(&Source::new("six.k", text)).value.unwrap();
/// let program = keiko::link([module]).unwrap();
/// let (mut machine, mut console) = (Machine::new(&program, &Settings::default()), Buffers::default());
/// machine.run_for(2, &mut console);
/// assert_eq!(machine.stack(), [6, 7]);
/// machine.step(&mut console);
/// assert_eq!(machine.stack(), [42]);
/// assert_eq!(machine.run(&mut console).status(), 0);
/// ```
pub struct Machine<'p> {
    pub(crate) program: &'p Program,
    pub(crate) settings: Settings,
    pub(crate) registers: Registers,
    pub(crate) memory: Memory,
    pub(crate) activations: Vec<Activation>,
    pub(crate) extras: Extras,
    /// A byte of input that was read too soon.
    unread: Option<u8>,
    bytes_written: u64,
    ending: Option<Ending>,
}

impl<'p> Machine<'p> {
    /// A machine about to run the first instruction of `MAIN`. If the data or `MAIN`'s frame does
    /// not fit, it has already ended with a fault.
    pub fn new(program: &'p Program, settings: &Settings) -> Machine<'p> {
        let mut machine = Machine {
            program,
            settings: settings.clone(),
            registers: Registers {
                pc: Activation::NO_CALLER,
                sp: DATA,
                bp: 0,
                fuel: initial_fuel(settings),
            },
            memory: Memory::reserve(settings.max_stack, settings.max_memory),
            activations: Vec::new(),
            extras: Extras::default(),
            unread: None,
            bytes_written: 0,
            ending: None,
        };
        if let Err(trap) = machine.start() {
            machine.registers.pc = program.procedures[program.entry].start + 1;
            machine.end(trap);
        }
        machine
    }

    fn start(&mut self) -> Result<(), Trap> {
        self.memory.load_data(self.program)?;
        let main = Program::procedure_address(self.program.entry);
        self.with_processor(&mut (), |processor| {
            (0..=SLACK_WORDS).try_for_each(|_| processor.push(0))?;
            processor.push(main as i32)?;
            processor.call(1, 0)
        })
    }

    /// Runs to the end.
    pub fn run(&mut self, console: &mut dyn Console) -> Ending {
        loop {
            if let Some(ending) = self.run_for(u64::MAX, console) {
                return ending.clone();
            }
        }
    }

    /// Runs so many instructions, or fewer if the run ends, and gives the ending if it has.
    pub fn run_for(&mut self, instructions: u64, console: &mut dyn Console) -> Option<&Ending> {
        let goal = self.steps().saturating_add(instructions);
        while self.ending.is_none() && self.steps() < goal {
            self.advance(goal - self.steps(), console, &mut ());
        }
        self.ending()
    }

    /// Runs one instruction, unless the run has ended, and gives the addresses that it wrote to.
    /// A call of a built-in routine is one instruction. After a fault, the stack is as it was.
    pub fn step(&mut self, console: &mut dyn Console) -> Vec<Range<u32>> {
        let mut written = Vec::new();
        if self.ending.is_some() {
            return written;
        }
        let (before, op) = (self.registers, self.program.op(self.registers.pc));
        let (depth, wanted) = (
            self.activations.len(),
            self.activations.last().map_or(0, |a| a.wanted),
        );
        self.advance(1, console, &mut written);
        let pushed = match self.activations.len().cmp(&depth) {
            _ if self.ending.is_some() => {
                self.registers.sp = before.sp;
                0
            }
            std::cmp::Ordering::Less => wanted,
            std::cmp::Ordering::Greater => 0,
            std::cmp::Ordering::Equal if op.opcode == crate::Opcode::Dup => 1,
            std::cmp::Ordering::Equal => op.effect().pushes,
        };
        written.wrote(self.registers.sp, 4 * pushed);
        written
    }

    /// How the run ended, if it has.
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    /// The instructions run so far, counting one that failed.
    pub fn steps(&self) -> u64 {
        initial_fuel(&self.settings).abs_diff(self.registers.fuel) - self.extras.surcharge
    }

    /// Runs at least one instruction and at most so many, or ends the run.
    fn advance(
        &mut self,
        instructions: u64,
        console: &mut dyn Console,
        watcher: &mut impl Watcher,
    ) {
        if self.registers.fuel <= 0 {
            return self.end(Trap::OutOfFuel);
        }
        let held_back = (self.registers.fuel as u64).saturating_sub(instructions) as i64;
        self.registers.fuel -= held_back;
        let trap = self.interpret(console, watcher);
        self.registers.fuel += held_back;
        if !matches!(trap, Trap::OutOfFuel) {
            self.end(trap);
        }
    }

    /// Runs the processor, and the built-in routines that it calls, up to any other trap.
    pub(crate) fn interpret(
        &mut self,
        console: &mut dyn Console,
        watcher: &mut impl Watcher,
    ) -> Trap {
        loop {
            match self.run_processor(watcher) {
                Trap::Library(index) => {
                    if let Err(trap) = self.call_primitive(index, console, watcher) {
                        return trap;
                    }
                }
                trap => return trap,
            }
        }
    }

    #[inline(never)]
    pub(crate) fn run_processor(&mut self, watcher: &mut impl Watcher) -> Trap {
        let Err(trap) = self.with_processor(
            watcher,
            #[inline(always)]
            |processor| processor.run(),
        );
        trap
    }

    #[inline(always)]
    pub(crate) fn with_processor<W: Watcher, T>(
        &mut self,
        watcher: &mut W,
        work: impl FnOnce(&mut Processor<'_, W>) -> Done<T>,
    ) -> Result<T, Trap> {
        let mut processor = Processor {
            program: self.program,
            registers: self.registers,
            memory: self.memory.view(),
            activations: &mut self.activations,
            extras: &mut self.extras,
            watcher,
        };
        let result = work(&mut processor);
        self.registers = processor.registers;
        result.map_err(|Halt| std::mem::take(&mut self.extras.trap))
    }

    /// Leaves `pc` at the instruction that ended the run.
    fn end(&mut self, trap: Trap) {
        if !matches!(trap, Trap::OutOfFuel) {
            self.registers.pc -= 1;
        }
        let chain: Vec<u32> = std::iter::once(self.registers.pc)
            .chain(self.call_sites(0))
            .collect();
        self.ending = Some(self.ending_for(trap, &chain));
    }

    /// The positions of the calls in progress beyond a depth, innermost first.
    pub(crate) fn call_sites(&self, depth: usize) -> impl Iterator<Item = u32> + '_ {
        self.activations[depth..]
            .iter()
            .rev()
            .filter_map(|activation| activation.return_to.checked_sub(1))
    }

    pub(crate) fn ending_for(&self, trap: Trap, chain: &[u32]) -> Ending {
        let cause = match trap {
            Trap::Exit(status) => return Ending::Exit(status),
            Trap::Fault(cause) => cause,
            _ => Cause::StepLimit,
        };
        Ending::Fault(Fault::new(
            self.program,
            cause,
            chain,
            self.settings.fault_status,
        ))
    }
}

fn initial_fuel(settings: &Settings) -> i64 {
    settings
        .max_steps
        .map_or(i64::MAX, |steps| steps.min(i64::MAX as u64) as i64)
}
