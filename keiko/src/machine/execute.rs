//! The fetch-execute loop, with the everyday instructions spelt out as the lectures give them.

use keiko_arithmetic::Integer;

use super::fault::Cause;
use super::phrases;
use super::processor::{Done, Processor, Trap};
use super::watcher::Watcher;
use crate::Opcode::{self, *};
use crate::code::meaning::Width::{self, Byte, Pair, Word};
use crate::program::Op;

impl<W: Watcher> Processor<'_, W> {
    /// Runs instructions until something needs the rest of the machine.
    #[inline(always)]
    pub(super) fn run(&mut self) -> Done<std::convert::Infallible> {
        let code = self.program.code.as_slice();
        while self.registers.fuel > 0 {
            let ahead = &code[self.registers.pc as usize..];
            match ahead.first_chunk() {
                Some(ops) if self.registers.fuel >= phrases::LONGEST as i64 => {
                    self.execute_phrase(ops)?
                }
                _ => self.execute(ahead[0].opcode, &ahead[0])?,
            }
        }
        self.trap(|| Trap::OutOfFuel)
    }

    /// The opcode is given apart so that, where it is known, the choice is made by the compiler.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn execute(&mut self, opcode: Opcode, op: &Op) -> Done {
        self.registers.pc += 1;
        self.registers.fuel -= 1;
        match opcode {
            Const | Global => self.push(op.n),
            Local => self.push(self.local(op.n)),

            Ldlw => self.load(self.local(op.n), Word),
            Stlw => self.store(self.local(op.n), Word),
            Ldlq => self.load(self.local(op.n), Pair),
            Stlq => self.store(self.local(op.n), Pair),
            Ldgw => self.load_from(op.n, Word),
            Stgw => self.store_to(op.n, Word),
            Loadw | Ldnw => self.load_field(op.n, Word),
            Loadc | Ldnc => self.load_field(op.n, Byte),
            Storew | Stnw => self.store_field(op.n, Word),
            Storec | Stnc => self.store_field(op.n, Byte),
            Ldiw => self.load_element(Word),
            Ldic => self.load_element(Byte),
            Stiw => self.store_element(Word),
            Stic => self.store_element(Byte),
            Incl => self.increase(op.n, 1),

            Plus | Offset => self.binary(i32::plus),
            Minus => self.binary(i32::minus),
            Times => self.binary(i32::times),
            Div => self.divide(i32::floor_div),
            Mod => self.divide(i32::floor_mod),
            Inc => self.unary(|a| a.plus(1)),
            Dec => self.unary(|a| a.minus(1)),

            Jump => self.jump_if(true, op.m),
            Jeq => self.branch(op.m, |a, b| a == b),
            Jneq => self.branch(op.m, |a, b| a != b),
            Jlt => self.branch(op.m, |a, b| a < b),
            Jleq => self.branch(op.m, |a, b| a <= b),
            Jgt => self.branch(op.m, |a, b| a > b),
            Jgeq => self.branch(op.m, |a, b| a >= b),
            Jeqz => self.test(op.m, |a| a == 0),
            Jneqz => self.test(op.m, |a| a != 0),

            Bound => {
                let (length, index) = (self.pop()? as u32, self.peek(0)? as u32);
                self.require(index < length, || Cause::ArrayBound)
            }
            Ncheck => {
                let pointer = self.peek(0)?;
                self.require(pointer != 0, || Cause::NullPointer)
            }

            Pcall => self.call(op.n as u32 + 1, 0),
            Pcallw => self.call(op.n as u32 + 1, 1),
            Return | Returnw => self.return_from_procedure(op.n == 1),

            _ => self.execute_another(op),
        }
    }

    /// Lends out a copy of the registers, so that the real ones need no address.
    #[inline(always)]
    fn execute_another(&mut self, op: &Op) -> Done {
        let mut copy = Processor {
            program: self.program,
            registers: self.registers,
            memory: self.memory.reborrow(),
            activations: self.activations,
            extras: self.extras,
            watcher: self.watcher,
        };
        let done = copy.execute_by_meaning(op);
        self.registers = copy.registers;
        done
    }

    /// Pops `a`, and gives `a + offset`.
    #[inline(always)]
    pub(super) fn field(&mut self, offset: i32) -> Done<i32> {
        Ok(self.pop()?.plus(offset))
    }

    /// Pops `a` and `i`, and gives the address of `a[i]`.
    #[inline(always)]
    pub(super) fn element(&mut self, width: Width) -> Done<i32> {
        let index = self.pop()?;
        self.field(index.times(width.bytes() as i32))
    }

    #[inline(always)]
    fn load_from(&mut self, address: i32, width: Width) -> Done {
        self.follow(address, width.bytes())?;
        self.load(address, width)
    }

    #[inline(always)]
    fn store_to(&mut self, address: i32, width: Width) -> Done {
        self.follow(address, width.bytes())?;
        self.store(address, width)
    }

    #[inline(always)]
    fn load_field(&mut self, offset: i32, width: Width) -> Done {
        let address = self.field(offset)?;
        self.load_from(address, width)
    }

    #[inline(always)]
    fn store_field(&mut self, offset: i32, width: Width) -> Done {
        let address = self.field(offset)?;
        self.store_to(address, width)
    }

    #[inline(always)]
    fn load_element(&mut self, width: Width) -> Done {
        let address = self.element(width)?;
        self.load_from(address, width)
    }

    #[inline(always)]
    fn store_element(&mut self, width: Width) -> Done {
        let address = self.element(width)?;
        self.store_to(address, width)
    }

    /// Adds to a local word.
    #[inline(always)]
    pub(super) fn increase(&mut self, offset: i32, amount: i32) -> Done {
        let address = self.local(offset) as u32;
        let word = self.read(address, Word)? as i32;
        self.write(address, Word, word.plus(amount) as u64)
    }

    #[inline(always)]
    fn unary(&mut self, operation: impl Fn(i32) -> i32) -> Done {
        let a = self.pop()?;
        self.push(operation(a))
    }

    #[inline(always)]
    fn binary(&mut self, operation: impl Fn(i32, i32) -> i32) -> Done {
        let (b, a) = (self.pop()?, self.pop()?);
        self.push(operation(a, b))
    }

    #[inline(always)]
    fn divide(&mut self, operation: impl Fn(i32, i32) -> Option<i32>) -> Done {
        let (b, a) = (self.pop()?, self.pop()?);
        let result = self.expect(operation(a, b), || Cause::DivisionByZero)?;
        self.push(result)
    }

    #[inline(always)]
    fn test(&mut self, target: u32, holds: impl Fn(i32) -> bool) -> Done {
        let a = self.pop()?;
        self.jump_if(holds(a), target)
    }

    #[inline(always)]
    fn branch(&mut self, target: u32, holds: impl Fn(i32, i32) -> bool) -> Done {
        let (b, a) = (self.pop()?, self.pop()?);
        self.jump_if(holds(a, b), target)
    }
}
