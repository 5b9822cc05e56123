//! The part of the machine that instructions act on, and its elementary moves.
//!
//! These methods are inlined into one loop, which lets the host keep the registers in its own.

use super::calls::Activation;
use super::fault::Cause;
use super::memory::View;
use super::watcher::Watcher;
use crate::Program;
use crate::code::meaning::Width;
use crate::layout::BYTES_PER_STEP;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Registers {
    /// The position of the next instruction.
    pub(crate) pc: u32,
    /// The address of the word on top of the stack.
    pub(crate) sp: u32,
    /// The address of the running procedure's frame head.
    pub(crate) bp: u32,
    /// The steps that may still be taken.
    pub(crate) fuel: i64,
}

/// State that few instructions touch.
#[derive(Debug, Default)]
pub(crate) struct Extras {
    /// What `STATLINK` hands to `SAVELINK`.
    pub(crate) link: u32,
    /// What `RESULTW` and the like set aside.
    pub(crate) result: u64,
    /// The procedures that `PACK` has numbered.
    pub(super) packed: Vec<u32>,
    /// The fuel that went on bulk work rather than on instructions.
    pub(super) surcharge: u64,
    /// The reason for a [`Halt`].
    pub(super) trap: Trap,
}

/// Why the processor stopped.
#[derive(Debug, Default)]
pub(crate) enum Trap {
    /// The instruction before `pc` failed.
    Fault(Cause),
    /// The instruction before `pc` calls the primitive with this index.
    Library(usize),
    /// The instruction at `pc` has no fuel to run on.
    OutOfFuel,
    Exit(u8),
    /// The watcher wants a turn.
    #[default]
    Watched,
}

impl From<Cause> for Trap {
    fn from(cause: Cause) -> Trap {
        Trap::Fault(cause)
    }
}

/// The processor must stop. The reason travels apart, since carrying it would slow every step.
pub(crate) struct Halt;

pub(crate) type Done<T = ()> = Result<T, Halt>;

impl Extras {
    #[cold]
    #[inline(never)]
    fn halt(&mut self, reason: impl FnOnce() -> Trap) -> Halt {
        self.trap = reason();
        Halt
    }
}

pub(crate) struct Processor<'a, W> {
    pub(super) program: &'a Program,
    pub(super) registers: Registers,
    pub(super) memory: View<'a>,
    pub(super) activations: &'a mut Vec<Activation>,
    pub(super) extras: &'a mut Extras,
    pub(super) watcher: &'a mut W,
}

impl<W: Watcher> Processor<'_, W> {
    #[inline(always)]
    pub(super) fn trap<T>(&mut self, reason: impl FnOnce() -> Trap) -> Done<T> {
        Err(self.extras.halt(reason))
    }

    /// The value if there is one, and otherwise a fault.
    #[inline(always)]
    pub(super) fn expect<T>(&mut self, value: Option<T>, cause: impl FnOnce() -> Cause) -> Done<T> {
        match value {
            Some(value) => Ok(value),
            None => self.trap(|| cause().into()),
        }
    }

    #[inline(always)]
    pub(super) fn require(&mut self, condition: bool, cause: impl FnOnce() -> Cause) -> Done {
        self.expect(condition.then_some(()), cause)
    }

    #[inline(always)]
    pub(super) fn read(&mut self, address: u32, width: Width) -> Done<u64> {
        let value = self.memory.load(address, width);
        self.expect(value, move || Cause::BadAddress(address))
    }

    #[inline(always)]
    pub(super) fn write(&mut self, address: u32, width: Width, bits: u64) -> Done {
        let stored = self.memory.store(address, width, bits);
        self.expect(stored, move || Cause::BadAddress(address))?;
        self.watcher.wrote(address, width.bytes());
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, word: i32) -> Done {
        let sp = self.registers.sp.wrapping_sub(4);
        let stored = self.memory.store(sp, Width::Word, word as u64);
        self.expect(stored, || Cause::StackOverflow)?;
        self.registers.sp = sp;
        Ok(())
    }

    /// The word `depth` slots below the top.
    #[inline(always)]
    pub(super) fn peek(&mut self, depth: u32) -> Done<i32> {
        let address = self.registers.sp.wrapping_add(4 * depth.min(1 << 29));
        let word = self.memory.load(address, Width::Word);
        Ok(self.expect(word, || Cause::StackUnderflow)? as i32)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Done<i32> {
        let word = self.peek(0)?;
        self.registers.sp += 4;
        Ok(word)
    }

    /// Pushes a value of no, one or two slots. The low word goes on top.
    #[inline(always)]
    pub(super) fn push_value(&mut self, slots: u32, bits: u64) -> Done {
        if slots == 2 {
            self.push((bits >> 32) as i32)?;
        }
        if slots > 0 {
            self.push(bits as i32)
        } else {
            Ok(())
        }
    }

    #[inline(always)]
    pub(super) fn pop_value(&mut self, slots: u32) -> Done<u64> {
        let low = if slots > 0 { self.pop()? as u32 } else { 0 };
        let high = if slots == 2 { self.pop()? as u32 } else { 0 };
        Ok(u64::from(high) << 32 | u64::from(low))
    }

    /// The address `offset` bytes from the frame head.
    #[inline(always)]
    pub(super) fn local(&self, offset: i32) -> i32 {
        self.registers.bp.wrapping_add_signed(offset) as i32
    }

    /// Pushes what lies at an address.
    #[inline(always)]
    pub(super) fn load(&mut self, address: i32, width: Width) -> Done {
        let bits = self.read(address as u32, width)?;
        self.push_value(width.slots(), bits)
    }

    /// Pops a value to an address.
    #[inline(always)]
    pub(super) fn store(&mut self, address: i32, width: Width) -> Done {
        let bits = self.pop_value(width.slots())?;
        self.write(address as u32, width, bits)
    }

    /// Declares that an address, which may point anywhere, is about to be used.
    #[inline(always)]
    pub(super) fn follow(&mut self, address: i32, bytes: u32) -> Done<i32> {
        self.watcher
            .follows(self.registers.pc - 1, address as u32, bytes)?;
        Ok(address)
    }

    #[inline(always)]
    pub(super) fn jump_if(&mut self, condition: bool, target: u32) -> Done {
        if !condition {
            // Without this hint the host would wait for the comparison, rather than guess.
            std::hint::cold_path();
            return Ok(());
        }
        let from = std::mem::replace(&mut self.registers.pc, target) - 1;
        self.watcher.jumped(from, target)
    }

    /// Takes fuel for handling memory in bulk.
    #[inline(always)]
    pub(super) fn charge(&mut self, bytes: u32) {
        if bytes >= BYTES_PER_STEP {
            self.registers.fuel -= i64::from(bytes / BYTES_PER_STEP);
            self.extras.surcharge += u64::from(bytes / BYTES_PER_STEP);
        }
    }
}
