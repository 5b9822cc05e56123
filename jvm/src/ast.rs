//! Programs and their nine instructions.

use std::collections::BTreeMap;
use std::fmt;

use keiko_source::Span;
use serde::Serialize;

/// The type of a variable, or of one place on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Type {
    /// An integer.
    Int,
    /// A reference to an object.
    Ref,
}

/// An instruction. Variables are numbered, and a jump names the place of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Instruction {
    /// Pushes a constant.
    Bipush(i64),
    /// Pushes the integer in a variable.
    Iload(u32),
    /// Pops an integer into a variable.
    Istore(u32),
    /// Pops two integers and pushes their sum.
    Iadd,
    /// Pops an integer, and jumps if it is zero.
    Ifeq(usize),
    /// Pushes a reference to a fresh object.
    New,
    /// Pushes the reference in a variable.
    Aload(u32),
    /// Pops a reference into a variable.
    Astore(u32),
    /// Pops two references, and jumps if they are the same.
    IfAcmpeq(usize),
}

/// A parsed program. Its jumps go to its own instructions, or just past the last to halt.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(crate) variables: BTreeMap<u32, Type>,
    pub(crate) code: Vec<Instruction>,
    pub(crate) spans: Vec<Span>,
}

impl Program {
    /// The type environment Γ.
    pub fn variables(&self) -> &BTreeMap<u32, Type> {
        &self.variables
    }

    /// The instructions, numbered from 0.
    pub fn code(&self) -> &[Instruction] {
        &self.code
    }

    /// Where an instruction stands in its file.
    pub fn span(&self, point: usize) -> Option<Span> {
        self.spans.get(point).copied()
    }
}

impl Instruction {
    /// Where the instruction may jump.
    pub(crate) fn target(self) -> Option<usize> {
        match self {
            Self::Ifeq(target) | Self::IfAcmpeq(target) => Some(target),
            _ => None,
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Int => "int",
            Self::Ref => "ref",
        })
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bipush(k) => write!(f, "bipush {k}"),
            Self::Iload(m) => write!(f, "iload {m}"),
            Self::Istore(m) => write!(f, "istore {m}"),
            Self::Iadd => write!(f, "iadd"),
            Self::Ifeq(j) => write!(f, "ifeq {j}"),
            Self::New => write!(f, "new"),
            Self::Aload(m) => write!(f, "aload {m}"),
            Self::Astore(m) => write!(f, "astore {m}"),
            Self::IfAcmpeq(j) => write!(f, "if_acmpeq {j}"),
        }
    }
}
