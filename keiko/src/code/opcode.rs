//! Questions that the instruction table answers.

use std::fmt;

use super::meaning::Meaning;
use super::table::{Opcode, TABLE};

/// What may stand as an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OperandKind {
    /// A word: an offset, a line or a case value.
    Number,
    /// A word that is not negative.
    Count,
    /// A word or a symbol.
    Value,
    /// A label of the same procedure.
    Label,
    /// A 64-bit integer.
    LongNumber,
    /// A real number.
    Real,
}

/// How many four-byte slots an instruction takes from the stack, and how many it then leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effect {
    /// The slots that must be there. `DUP 1` takes two, and leaves three.
    pub pops: u32,
    /// The slots that stand in their place afterwards.
    pub pushes: u32,
}

/// Where control goes after an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    /// To the next instruction. Calls and checks count as such.
    Next,
    /// To the label.
    Jump,
    /// To the label or to the next instruction. Each `CASEL` and `CASEARM` counts as such.
    Branch,
    /// Into the table of `CASEL` or `CASEARM` entries that must follow directly.
    Table,
    /// Back to the caller.
    Return,
    /// Nowhere: the program stops with an error.
    Stop,
}

impl Flow {
    /// Whether the next instruction can be reached from this one.
    pub fn falls_through(self) -> bool {
        matches!(self, Flow::Next | Flow::Branch | Flow::Table)
    }
}

impl Opcode {
    /// The mnemonic, such as `"LDLW"`.
    pub fn name(self) -> &'static str {
        TABLE[self as usize].name
    }

    /// The operands that follow the mnemonic: at most two.
    pub fn operands(self) -> &'static [OperandKind] {
        TABLE[self as usize].operands
    }

    /// Whether this is `LABEL`, `LINE` or `STKMAP`, which are neither run nor counted.
    pub fn is_mark(self) -> bool {
        self.meaning() == Meaning::Mark
    }

    #[inline]
    pub(crate) fn meaning(self) -> Meaning {
        TABLE[self as usize].meaning
    }

    /// Where control goes next.
    pub fn flow(self) -> Flow {
        use Meaning::*;
        match self.meaning() {
            Jump => Flow::Jump,
            JumpIf(..) | JumpUnless(..) | JumpIfSign(_) => Flow::Branch,
            TestAtLeast | JumpInRange | TableEntry => Flow::Branch,
            JumpTable | JumpSearch => Flow::Table,
            Return(_) => Flow::Return,
            Error | AssertionFailed => Flow::Stop,
            _ => Flow::Next,
        }
    }

    /// The stack effect. `count` is the operand of `DUP`, `POP` or a call, and is otherwise ignored.
    pub fn effect(self, count: u32) -> Effect {
        use Meaning::*;
        let count = count.min(i32::MAX as u32);
        let (pops, pushes) = match self.meaning() {
            Mark | Nothing | Increase(_) | Jump | TableEntry | Error | SaveLink => (0, 0),
            Constant(ty) => (0, ty.slots()),
            Address(mode, _) => (mode.slots(), 1),
            Load(mode, width) => (mode.slots(), width.slots()),
            Store(mode, width) => (width.slots() + mode.slots(), 0),
            FixCopy | JumpInRange => (3, 0),
            FlexCopy => (2, 0),
            Dup => (count + 1, count + 2),
            Swap(slots) => (2 * u32::from(slots), 2 * u32::from(slots)),
            Pop => (count, 0),
            Unary(ty, _) | NotZero(ty) => (ty.slots(), ty.slots()),
            Binary(ty, _) => (2 * ty.slots(), ty.slots()),
            Compare(ty, _) | Order(ty, _) => (2 * ty.slots(), 1),
            Convert(from, to) => (from.slots(), to.slots()),
            JumpIf(ty, _) | JumpUnless(ty, _) => (2 * ty.slots(), 0),
            JumpIfSign(_) | JumpTable | JumpSearch | NoLink | AssertionFailed | PassLink => (1, 0),
            Logic(_) | TestAtLeast | Pack => (2, 1),
            Bound(ty) => (ty.slots() + 1, 1),
            NotNull => (1, 1),
            Call(link, result) => (count + u32::from(link) + 1, result.into()),
            Return(result) | SetResult(result) => (result.into(), 0),
            Unpack => (1, 2),
        };
        Effect { pops, pushes }
    }
}

impl fmt::Display for Opcode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
