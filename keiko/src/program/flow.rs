//! Where control can go from each position.

use super::{Callee, Op, Program};
use crate::Flow;
use crate::code::meaning::{Meaning, Type};
use crate::machine::library::Routine;

impl Program {
    /// The positions that can run straight after this one in its procedure, the one that it falls
    /// through to first. `JCASE` and `CASEJUMP` lead past their entries, which are never run.
    pub fn successors(&self, position: u32) -> impl Iterator<Item = u32> + '_ {
        let op = self.code.get(position as usize);
        let next = position.saturating_add(1);
        let (falls_to, jumps) = match op.map(|op| (op, op.opcode.flow())) {
            Some((op, _)) if op.opcode == Op::END || self.never_returns(position) => (None, 0..0),
            Some((_, Flow::Next)) => (Some(next), 0..0),
            Some((_, Flow::Jump)) => (None, position..next),
            Some((_, Flow::Branch)) => (Some(next), position..next),
            Some((op, Flow::Table)) => (Some(next + op.n as u32), next..next + op.n as u32),
            Some((_, Flow::Return | Flow::Stop)) | None => (None, 0..0),
        };
        falls_to
            .into_iter()
            .chain(jumps.map(|jump| self.op(jump).m))
    }

    /// The word on top of the stack at a position, if the instruction before always pushes it.
    pub(crate) fn constant_before(&self, position: u32) -> Option<u32> {
        let before = self.op(position.checked_sub(1)?);
        let is_constant = before.meaning() == Meaning::Constant(Type::Int);
        (is_constant && !self.op(position).is_target).then_some(before.n as u32)
    }

    /// What is called at a position, if it is a call by name.
    pub(crate) fn named_callee(&self, position: u32) -> Option<Callee> {
        self.op(position).call_words()?;
        self.callee(self.constant_before(position)?)
    }

    fn never_returns(&self, position: u32) -> bool {
        let Some(Callee::Primitive(index)) = self.named_callee(position) else {
            return false;
        };
        matches!(
            self.primitives[index].routine,
            Some(Routine::Exit | Routine::Fail)
        )
    }
}
