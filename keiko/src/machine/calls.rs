//! Calls, returns and closures.
//!
//! ```text
//!   bp + 16 ...   parameters            pushed by the caller, last first
//!   bp + 12       static link
//!   bp + 8        the procedure         pushed last, and left in place
//!   bp + 4        return address        added by the call
//!   bp            the caller's bp
//!   bp - 4 ...    locals, all zero
//!                 the evaluation stack
//! ```

use super::fault::Cause;
use super::processor::{Done, Processor, Trap};
use super::watcher::Watcher;
use crate::code::meaning::Width;
use crate::layout::{DATA, HEAD, MAX_STACK_BYTES, RETURN_ADDRESSES, STACK};
use crate::program::Callee;

/// More than fit on the stack.
const MAX_ACTIVATIONS: usize = MAX_STACK_BYTES as usize / 8;

/// A closure has eight bits for its procedure, and the rest for its link.
const MAX_PACKED: usize = 256;
const LINK_BITS: u32 = 24;

/// The machine's own record of a call in progress, which the program cannot damage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Activation {
    pub(crate) procedure: u32,
    pub(crate) bp: u32,
    /// The address below which the evaluation stack grows.
    pub(crate) floor: u32,
    pub(crate) caller_bp: u32,
    /// The position after the call, or [`Activation::NO_CALLER`].
    pub(crate) return_to: u32,
    /// The words above the frame head, with the static link.
    pub(crate) passed: u32,
    /// The words of the result that the caller wants.
    pub(crate) wanted: u32,
}

impl Activation {
    /// No call comes before position 0.
    pub(crate) const NO_CALLER: u32 = 0;

    /// The address after the last parameter.
    #[inline(always)]
    pub(crate) fn end(&self) -> u32 {
        self.bp + HEAD + 4 * self.passed
    }

    /// The two words at `bp`.
    #[inline(always)]
    fn links(&self) -> u64 {
        u64::from(RETURN_ADDRESSES + self.return_to) << 32 | u64::from(self.caller_bp)
    }
}

impl<W: Watcher> Processor<'_, W> {
    /// Calls the procedure on top of the stack.
    #[inline(always)]
    pub(crate) fn call(&mut self, passed: u32, wanted: u32) -> Done {
        let address = self.peek(0)? as u32;
        let above = DATA.saturating_sub(self.registers.sp) / 4;
        self.require(passed < above, || Cause::StackUnderflow)?;
        let index = match self.program.callee(address) {
            Some(Callee::Procedure(index)) => index,
            Some(Callee::Primitive(index)) => return self.trap(move || Trap::Library(index)),
            None => return self.trap(move || Cause::NotAProcedure(address).into()),
        };
        let procedure = &self.program.procedures[index];
        let floor = self
            .memory
            .below(self.registers.sp, 8 + procedure.frame_size);
        // Code that pops its own frame could otherwise recurse for ever in no space.
        let is_too_deep = self.activations.len() >= MAX_ACTIVATIONS;
        let floor = self.expect(floor.filter(|_| !is_too_deep), || Cause::StackOverflow)?;
        let activation = Activation {
            procedure: index as u32,
            bp: floor + procedure.frame_size,
            floor,
            caller_bp: self.registers.bp,
            return_to: self.registers.pc,
            passed,
            wanted,
        };
        self.write(activation.bp, Width::Pair, activation.links())?;
        if procedure.frame_size > 0 {
            let locals = self.memory.reborrow().slice(floor, procedure.frame_size);
            locals.unwrap_or_default().fill(0);
            self.watcher.wrote(floor, procedure.frame_size);
        }
        self.activations.push(activation);
        self.registers.pc = procedure.start;
        self.registers.bp = activation.bp;
        self.registers.sp = floor;
        self.watcher.entered(&activation)
    }

    #[inline(always)]
    pub(super) fn return_from_procedure(&mut self, result_was_set_aside: bool) -> Done {
        let &[_, .., activation] = self.activations.as_slice() else {
            return self.trap(|| Trap::Exit(0));
        };
        let is_intact = self.memory.load(activation.bp, Width::Pair) == Some(activation.links());
        self.require(is_intact, || Cause::FrameHeadOverwritten)?;
        let result = if result_was_set_aside {
            self.extras.result
        } else {
            self.pop_value(activation.wanted)?
        };
        // The frame was cleared on entry, and is paid for now.
        self.charge(self.program.procedures[activation.procedure as usize].frame_size);
        self.leave(activation, result)
    }

    /// Removes the innermost frame with its parameters, and hands the caller its result.
    #[inline(always)]
    pub(crate) fn leave(&mut self, activation: Activation, result: u64) -> Done {
        self.activations.pop();
        self.registers.sp = activation.end();
        self.push_value(activation.wanted, result)?;
        self.registers.pc = activation.return_to;
        self.registers.bp = activation.caller_bp;
        self.watcher.left(&activation, self.activations.len())
    }

    /// Squeezes a static link and a procedure into one word.
    pub(super) fn pack(&mut self) -> Done {
        let (code, link) = (self.pop()? as u32, self.pop()? as u32);
        let offset = match link {
            0 => 0,
            STACK..DATA => link - STACK,
            _ => {
                return self
                    .trap(|| Cause::failed("PACK of a static link outside the stack", 2).into());
            }
        };
        let packed = &mut self.extras.packed;
        let number = packed
            .iter()
            .position(|&known| known == code)
            .unwrap_or(packed.len());
        if number == MAX_PACKED {
            return self.trap(|| Cause::failed("PACK of more than 256 procedures", 2).into());
        } else if number == packed.len() {
            packed.push(code);
        }
        self.push(((number as u32) << LINK_BITS | offset) as i32)
    }

    pub(super) fn unpack(&mut self) -> Done {
        let closure = self.pop()? as u32;
        let offset = closure % (1 << LINK_BITS);
        self.push(if offset == 0 {
            0
        } else {
            (STACK + offset) as i32
        })?;
        let code = self.extras.packed.get((closure >> LINK_BITS) as usize);
        self.push(code.map_or(0, |&code| code as i32))
    }
}
