//! Instructions and their operands.

use std::ops::Deref;
use std::sync::Arc;

use super::opcode::{Effect, OperandKind};
use super::table::Opcode;

/// A symbol, or other text that is cheap to clone.
// `Arc<String>` is one word where `Arc<str>` is two, and every instruction has room for two names.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Name(Arc<String>);

impl Name {
    /// The text.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl Deref for Name {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl From<&str> for Name {
    fn from(text: &str) -> Name {
        Name(Arc::new(text.to_owned()))
    }
}

impl From<String> for Name {
    fn from(text: String) -> Name {
        Name(Arc::new(text))
    }
}

/// A jump target, local to its procedure. Two labels are equal when their texts are.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub(super) Spelling);

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Spelling {
    Numbered(u32),
    Other(Name),
}

impl Label {
    /// The label `L1`, `L2` and so on, which needs no allocation.
    pub fn numbered(number: u32) -> Label {
        Label(Spelling::Numbered(number))
    }

    /// The label with this text.
    pub fn named(text: &str) -> Label {
        let number = text
            .strip_prefix('L')
            .filter(|digits| *digits == "0" || !digits.starts_with(['0', '+']))
            .and_then(|digits| digits.parse().ok());
        Label(number.map_or_else(|| Spelling::Other(text.into()), Spelling::Numbered))
    }

    /// The `n` of a label spelt `Ln`.
    pub fn number(&self) -> Option<u32> {
        match self.0 {
            Spelling::Numbered(number) => Some(number),
            Spelling::Other(_) => None,
        }
    }
}

/// An operand. Each kind converts into it with `into()`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operand {
    /// A word.
    Int(i32),
    /// The operand of `QCONST` or `LONG`.
    Long(i64),
    /// The bits of an `f64`, so that every operand equals itself.
    Real(u64),
    /// The address of a procedure or of data, or a predefined constant such as `E_CASE`.
    Symbol(Name),
    /// A jump target.
    Label(Label),
}

impl Operand {
    /// The word, if this is one.
    pub fn as_int(&self) -> Option<i32> {
        match self {
            Operand::Int(value) => Some(*value),
            _ => None,
        }
    }

    /// Whether this can stand where `kind` is wanted.
    pub fn fits(&self, kind: OperandKind) -> bool {
        match (self, kind) {
            (Operand::Int(count), OperandKind::Count) => *count >= 0,
            (Operand::Int(_), OperandKind::Number | OperandKind::Value)
            | (Operand::Symbol(_), OperandKind::Value)
            | (Operand::Label(_), OperandKind::Label)
            | (Operand::Long(_), OperandKind::LongNumber)
            | (Operand::Real(_), OperandKind::Real) => true,
            _ => false,
        }
    }
}

impl From<i32> for Operand {
    fn from(value: i32) -> Operand {
        Operand::Int(value)
    }
}

impl From<i64> for Operand {
    fn from(value: i64) -> Operand {
        Operand::Long(value)
    }
}

impl From<f64> for Operand {
    fn from(value: f64) -> Operand {
        Operand::Real(value.to_bits())
    }
}

impl From<Name> for Operand {
    fn from(name: Name) -> Operand {
        Operand::Symbol(name)
    }
}

impl From<&str> for Operand {
    fn from(name: &str) -> Operand {
        Operand::Symbol(name.into())
    }
}

impl From<Label> for Operand {
    fn from(label: Label) -> Operand {
        Operand::Label(label)
    }
}

/// An opcode with its operands. `LABEL` and `LINE` are instructions too, so rules can match them.
///
/// ```
/// use keiko::{Instruction, Label, Opcode};
///
/// let code = [Opcode::Ldlw.with(16), Opcode::Not.into(), Opcode::Jeqz.with(Label::numbered(3))];
/// assert_eq!(code.map(|i: Instruction| i.to_string()), ["LDLW 16", "NOT", "JEQZ L3"]);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Instruction {
    opcode: Opcode,
    count: u8,
    operands: [Operand; 2],
}

const ABSENT: Operand = Operand::Int(0);

impl Opcode {
    /// This opcode with one operand. The linker rejects an operand of the wrong kind.
    pub fn with(self, operand: impl Into<Operand>) -> Instruction {
        Instruction {
            opcode: self,
            count: 1,
            operands: [operand.into(), ABSENT],
        }
    }

    /// This opcode with two operands, as `ERROR` and `CASEARM` have.
    pub fn with_two(self, first: impl Into<Operand>, second: impl Into<Operand>) -> Instruction {
        Instruction {
            opcode: self,
            count: 2,
            operands: [first.into(), second.into()],
        }
    }
}

impl From<Opcode> for Instruction {
    fn from(opcode: Opcode) -> Instruction {
        Instruction {
            opcode,
            count: 0,
            operands: [ABSENT; 2],
        }
    }
}

impl Instruction {
    /// The instruction with these operands, if they are what the opcode takes.
    pub fn new(opcode: Opcode, operands: &[Operand]) -> Option<Instruction> {
        let instruction = match operands {
            [] => opcode.into(),
            [only] => opcode.with(only.clone()),
            [first, second] => opcode.with_two(first.clone(), second.clone()),
            _ => return None,
        };
        instruction.is_well_formed().then_some(instruction)
    }

    /// The opcode.
    pub fn opcode(&self) -> Opcode {
        self.opcode
    }

    /// The operands, in the order written.
    pub fn operands(&self) -> &[Operand] {
        &self.operands[..self.count.into()]
    }

    /// The operands, to be changed in place.
    pub fn operands_mut(&mut self) -> &mut [Operand] {
        &mut self.operands[..self.count.into()]
    }

    /// The first operand, if it is a word.
    pub fn int(&self) -> Option<i32> {
        self.operands().first()?.as_int()
    }

    /// The label that this jumps to or, for `LABEL`, places.
    pub fn label(&self) -> Option<&Label> {
        match self.operands().last()? {
            Operand::Label(label) => Some(label),
            _ => None,
        }
    }

    /// The stack effect.
    pub fn effect(&self) -> Effect {
        self.opcode.effect(self.int().unwrap_or(0).max(0) as u32)
    }

    /// Whether the operands are those that the table asks for.
    pub fn is_well_formed(&self) -> bool {
        let (operands, kinds) = (self.operands(), self.opcode.operands());
        operands.len() == kinds.len() && operands.iter().zip(kinds).all(|(o, &kind)| o.fits(kind))
    }
}
