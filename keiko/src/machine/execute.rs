//! The fetch-execute loop, with the everyday instructions spelt out as the lectures give them.

use keiko_arithmetic::Integer;

use super::fault::Cause;
use super::processor::{Done, Processor, Trap};
use super::watcher::Watcher;
use crate::Opcode::*;
use crate::code::meaning::Width::{self, Byte, Word};
use crate::program::Op;

impl<W: Watcher> Processor<'_, W> {
    /// Runs instructions until something needs the rest of the machine.
    #[inline(always)]
    pub(super) fn run(&mut self) -> Trap {
        let code = self.program.code.as_slice();
        while self.registers.fuel > 0 {
            let op = &code[self.registers.pc as usize];
            self.registers.pc += 1;
            self.registers.fuel -= 1;
            if let Err(trap) = self.execute(op) {
                return trap;
            }
        }
        Trap::OutOfFuel
    }

    #[inline(always)]
    fn execute(&mut self, op: &Op) -> Done {
        let n = op.n;
        match op.opcode {
            Const | Global => self.push(n),
            Local => self.push(self.local(n)),

            Ldlw => self.load(self.local(n), Word),
            Stlw => self.store(self.local(n), Word),
            Ldgw => self.load_from(n, Word),
            Stgw => self.store_to(n, Word),
            Loadw | Ldnw => self.field(n).and_then(|a| self.load_from(a, Word)),
            Loadc | Ldnc => self.field(n).and_then(|a| self.load_from(a, Byte)),
            Storew | Stnw => self.field(n).and_then(|a| self.store_to(a, Word)),
            Storec | Stnc => self.field(n).and_then(|a| self.store_to(a, Byte)),
            Ldiw => self.element(Word).and_then(|a| self.load_from(a, Word)),
            Ldic => self.element(Byte).and_then(|a| self.load_from(a, Byte)),
            Stiw => self.element(Word).and_then(|a| self.store_to(a, Word)),
            Stic => self.element(Byte).and_then(|a| self.store_to(a, Byte)),

            Plus | Offset => self.binary(i32::plus),
            Minus => self.binary(i32::minus),
            Times => self.binary(i32::times),
            Div => self.divide(i32::floor_div),
            Mod => self.divide(i32::floor_mod),

            Jump => self.jump_if(true, op.m),
            Jeq => self.branch(op.m, |a, b| a == b),
            Jneq => self.branch(op.m, |a, b| a != b),
            Jlt => self.branch(op.m, |a, b| a < b),
            Jleq => self.branch(op.m, |a, b| a <= b),
            Jgt => self.branch(op.m, |a, b| a > b),
            Jgeq => self.branch(op.m, |a, b| a >= b),
            Jeqz => self.pop().and_then(|a| self.jump_if(a == 0, op.m)),
            Jneqz => self.pop().and_then(|a| self.jump_if(a != 0, op.m)),

            Bound => {
                let length = self.pop()? as u32;
                require((self.peek(0)? as u32) < length, Cause::ArrayBound)
            }
            Ncheck => require(self.peek(0)? != 0, Cause::NullPointer),

            Pcall => self.call(n as u32 + 1, 0),
            Pcallw => self.call(n as u32 + 1, 1),
            Return | Returnw => self.return_from_procedure(n == 1),

            _ => self.execute_by_meaning(op),
        }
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
    fn binary(&mut self, operation: impl Fn(i32, i32) -> i32) -> Done {
        let (b, a) = (self.pop()?, self.pop()?);
        self.push(operation(a, b))
    }

    #[inline(always)]
    fn divide(&mut self, operation: impl Fn(i32, i32) -> Option<i32>) -> Done {
        let (b, a) = (self.pop()?, self.pop()?);
        match operation(a, b) {
            Some(result) => self.push(result),
            None => Err(Cause::DivisionByZero.into()),
        }
    }

    #[inline(always)]
    fn branch(&mut self, target: u32, holds: impl Fn(i32, i32) -> bool) -> Done {
        let (b, a) = (self.pop()?, self.pop()?);
        self.jump_if(holds(a, b), target)
    }
}

#[inline(always)]
pub(super) fn require(condition: bool, otherwise: Cause) -> Done {
    if condition {
        // The cause owns nothing, and forgetting it spares the loop a call to find that out.
        std::mem::forget(otherwise);
        Ok(())
    } else {
        Err(otherwise.into())
    }
}
