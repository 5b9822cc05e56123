//! Passing control between the interpreter and native code.

use super::compiler::Compiler;
use super::context::{self, Field, Service, Shape};
use super::native::{self, Entry};
use super::shadow::{EXPOSED, Shadow};
use super::site::Reason;
use super::watch::{Signal, Watch, shape_of};
use crate::code::meaning::Width;
use crate::layout::HEAD;
use crate::machine::calls::Activation;
use crate::machine::processor::{Halt, Trap};
use crate::machine::watcher::Watcher;
use crate::{Cause, Console, Ending, Machine, Program};

/// How much of the host's stack native code may use: half of what the tier is sure to be given.
/// Deeper calls are interpreted, which uses none.
const HOST_STACK_BYTES: usize = 64 << 20;

/// The run has ended, and [`Tier::trap`] says how. Each frame that this passes adds to the chain.
pub(super) struct Stopped;

pub(super) struct Tier<'a> {
    pub(super) machine: Machine<'a>,
    console: &'a mut dyn Console,
    watch: Watch<'a>,
    /// Made when something first gets hot.
    compiler: Option<Compiler>,
    host_stack_limit: usize,
    /// `None` after stopping means that the tier has given up.
    trap: Option<Trap>,
    chain: Vec<u32>,
}

fn host_stack_pointer() -> usize {
    let marker = 0_u8;
    (&raw const marker).addr()
}

impl<'a> Tier<'a> {
    pub(super) fn new(machine: Machine<'a>, console: &'a mut dyn Console) -> Option<Self> {
        let shadow = Shadow::new(machine.memory.addresses().start)?;
        Some(Tier {
            watch: Watch::new(machine.program, shadow, machine.settings.jit),
            machine,
            console,
            compiler: None,
            host_stack_limit: host_stack_pointer().saturating_sub(HOST_STACK_BYTES),
            trap: None,
            chain: Vec::new(),
        })
    }

    pub(super) fn run(mut self) -> Option<Ending> {
        if let Some(ending) = self.machine.ending() {
            return Some(ending.clone());
        }
        let entered = self.watch.entered(&self.machine.activations[0]);
        match self.finish_call(0, entered.err().map(|Halt| Trap::Watched)) {
            Ok(()) => Some(Ending::Exit(0)),
            Err(Stopped) => Some(self.machine.ending_for(self.trap?, &self.chain)),
        }
    }

    /// Deals with a trap, if there is one, and runs until only `depth` procedures are active.
    fn finish_call(&mut self, depth: usize, mut pending: Option<Trap>) -> Result<(), Stopped> {
        let outer_depth = std::mem::replace(&mut self.watch.base_depth, depth);
        loop {
            let trap = (pending.take())
                .unwrap_or_else(|| self.machine.interpret(self.console, &mut self.watch));
            let next = match (trap, self.watch.signal) {
                (Trap::Watched, Signal::Returned) => break,
                (Trap::Watched, Signal::Procedure) => self.enter_procedure(),
                (Trap::Watched, Signal::Loop) => self.enter_loop(),
                (trap, _) => Err(self.stop_interpreter(trap)),
            };
            let Ok(next) = next else {
                self.chain.extend(self.machine.call_sites(depth));
                self.machine.activations.truncate(depth);
                return Err(Stopped);
            };
            pending = next;
        }
        self.watch.base_depth = outer_depth;
        Ok(())
    }

    fn stop_interpreter(&mut self, trap: Trap) -> Stopped {
        let pc = self.machine.registers.pc;
        self.chain.extend(if matches!(trap, Trap::OutOfFuel) {
            Some(pc)
        } else {
            pc.checked_sub(1)
        });
        self.trap = Some(trap).filter(|trap| !matches!(trap, Trap::Watched));
        Stopped
    }

    fn innermost(&self) -> Activation {
        *self
            .machine
            .activations
            .last()
            .expect("a procedure is running")
    }

    /// The compiler, unless the host is one that it does not know.
    fn compiler(&mut self) -> Option<(&mut Compiler, &Watch<'a>)> {
        if self.compiler.is_none() {
            self.compiler = Compiler::new(
                &mut self.machine,
                &mut self.watch.shadow,
                self.host_stack_limit,
            );
        }
        Some((self.compiler.as_mut()?, &self.watch))
    }

    fn call_native(&mut self, entry: Entry, bp: u32) -> Result<(), Stopped> {
        context::publish(&mut self.machine);
        let result = native::call(entry, self, bp);
        context::collect(&mut self.machine);
        result
    }

    /// Runs the procedure that the interpreter has just entered, and returns from it, which may trap.
    fn enter_procedure(&mut self) -> Result<Option<Trap>, Stopped> {
        if host_stack_pointer() < self.host_stack_limit {
            return Ok(None);
        }
        let activation = self.innermost();
        let shape = shape_of(&activation);
        let entry = self
            .compiler()
            .and_then(|(compiler, watch)| compiler.procedure(watch, shape));
        let Some(entry) = entry else {
            self.watch.refuse_procedure(shape.procedure);
            return Ok(None);
        };
        self.call_native(entry, activation.bp)?;
        let width = if shape.wanted == 2 {
            Width::Pair
        } else {
            Width::Word
        };
        let address = activation.bp.wrapping_add_signed(shape.result_offset());
        let result = self.machine.memory.view().load(address, width).unwrap_or(0);
        let left = self.machine.with_processor(&mut self.watch, |processor| {
            processor.leave(activation, result)
        });
        Ok(left.err())
    }

    /// Runs the loop that starts at `pc`, until control leaves it.
    fn enter_loop(&mut self) -> Result<Option<Trap>, Stopped> {
        if host_stack_pointer() < self.host_stack_limit {
            return Ok(None);
        }
        let (program, start, activation) = (
            self.machine.program,
            self.machine.registers.pc,
            self.innermost(),
        );
        let entry = self
            .compiler()
            .and_then(|(compiler, watch)| compiler.loop_at(watch, start));
        let Some(entry) = entry else {
            self.watch.refuse_loop(start);
            return Ok(None);
        };
        Field::Floor.set(&mut self.machine, activation.floor.into());
        self.call_native(entry, activation.bp)?;
        let pc = Field::Resume.get(&mut self.machine) as u32;
        self.machine.registers.pc = pc;
        self.machine.registers.bp = activation.bp;
        self.machine.registers.sp = activation.floor - 4 * program.stack_height(pc).unwrap_or(0);
        Ok(None)
    }

    /// Does something for native code.
    pub(super) fn serve(&mut self, service: Service, [a, b, c]: [u32; 3]) -> Result<(), Stopped> {
        match service {
            Service::Instruction => {
                self.in_interpreter(|this| this.interpret_instruction(a, b, c))?
            }
            Service::Procedure => {
                let shape = Shape {
                    procedure: a as usize,
                    passed: b / 4,
                    wanted: b % 4,
                };
                self.in_interpreter(|this| this.interpret_procedure(shape, c))?;
            }
            Service::Stop => self.stop_native(a as usize),
            Service::Clear => self.machine.bytes_mut(a..a + b).unwrap_or_default().fill(0),
            Service::Expose => self.watch.shadow.mark(a..a + b, EXPOSED),
            Service::Hide => self.watch.shadow.mark(a..a + b, 0),
        }
        Ok(())
    }

    fn in_interpreter(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<(), Stopped>,
    ) -> Result<(), Stopped> {
        context::collect(&mut self.machine);
        work(self)?;
        context::publish(&mut self.machine);
        let sp = self.machine.registers.sp;
        Field::Floor.set(&mut self.machine, sp.into());
        Ok(())
    }

    /// The instruction's operands are in memory, and its step is paid for.
    fn interpret_instruction(&mut self, position: u32, bp: u32, sp: u32) -> Result<(), Stopped> {
        let (depth, floor) = (self.machine.activations.len(), self.innermost().floor);
        let registers = &mut self.machine.registers;
        (registers.pc, registers.bp, registers.sp) = (position, bp, sp);
        let held_back = std::mem::replace(&mut registers.fuel, 1);
        let trap = match self.machine.run_processor(&mut self.watch) {
            Trap::OutOfFuel => None,
            Trap::Library(index) => self
                .machine
                .call_primitive(index, self.console, &mut self.watch)
                .err(),
            trap => Some(trap),
        };
        self.machine.registers.fuel += held_back;
        // A `FLEXCOPY` grew the native procedure's frame, and not this one.
        self.machine.activations[depth - 1].floor = floor;
        if trap.is_none() && self.machine.activations.len() == depth {
            return Ok(());
        }
        self.finish_call(depth, trap)
    }

    /// The parameters that the procedure uses are in memory.
    fn interpret_procedure(&mut self, shape: Shape, bp: u32) -> Result<(), Stopped> {
        let depth = self.machine.activations.len();
        self.machine.registers.pc = Activation::NO_CALLER;
        self.machine.registers.sp = bp + HEAD;
        let called = self.machine.with_processor(&mut (), |processor| {
            processor.push(Program::procedure_address(shape.procedure) as i32)?;
            processor.call(shape.passed, shape.wanted)
        });
        let admitted = called.and_then(|()| {
            self.watch
                .admit(&self.innermost())
                .map_err(|Halt| Trap::Watched)
        });
        self.finish_call(depth, admitted.err())
    }

    fn stop_native(&mut self, site: usize) {
        let site = self
            .compiler
            .as_ref()
            .expect("native code is running")
            .site(site);
        let machine = &mut self.machine;
        let (fuel, culprit) = (Field::Fuel.get(machine) as i64, Field::Culprit.get(machine));
        // Fuel is taken for several instructions at once, so it may have run out before this one.
        let unpaid = i64::from(site.position) + 1 - i64::from(site.unpaid_from);
        let mut position = Some(site.position);
        let cause = match &site.reason {
            Reason::CalleeStopped => None,
            Reason::InterpreterStopped => position.take().and(None),
            _ if fuel < unpaid && unpaid > 0 => {
                position = Some(site.unpaid_from + fuel.max(0) as u32);
                Some(Cause::StepLimit)
            }
            Reason::Fault(cause) => Some(cause.clone()),
            Reason::VectorBound => {
                let length = Field::Length.get(machine) as u32;
                Some(Cause::VectorBound {
                    index: culprit as i64,
                    length,
                })
            }
            Reason::Address(bias) => {
                let address = bias.wrapping_add(culprit as u32);
                (!self.watch.shadow.is_in_stack(address)).then_some(Cause::BadAddress(address))
            }
            Reason::GiveUp => None,
        };
        if let Some(cause) = cause {
            self.trap = Some(cause.into());
        }
        self.chain
            .extend(position.iter().chain(site.inlined_at.iter().rev()));
    }
}
