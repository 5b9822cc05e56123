//! The vocabulary in which the instruction table says what each instruction does.

use keiko_arithmetic::{Comparison, Operator};

/// What an instruction does, with the members of a family told apart by parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Mark,
    Nothing,
    Constant(Type),
    /// Pushes the address that a load in this mode would read.
    Address(Mode, Width),
    Load(Mode, Width),
    Store(Mode, Width),
    /// Adds this to a local word.
    Increase(i8),
    FixCopy,
    FlexCopy,
    Dup,
    /// Exchanges two values of so many slots.
    Swap(u8),
    Pop,
    Unary(Type, UnaryOp),
    Binary(Type, Operator),
    Logic(LogicOp),
    Compare(Type, Comparison),
    /// Three-way comparison, with the answer to give for a NaN.
    Order(Type, i8),
    Convert(Type, Type),
    Jump,
    JumpIf(Type, Comparison),
    JumpUnless(Type, Comparison),
    /// Compares a word with zero.
    JumpIfSign(Comparison),
    TestAtLeast,
    JumpInRange,
    JumpTable,
    JumpSearch,
    TableEntry,
    Bound(Type),
    NotNull,
    NotZero(Type),
    NoLink,
    Error,
    AssertionFailed,
    /// The words passed beyond the operand's count, and the words of the result.
    Call(u8, u8),
    /// Returns, first putting so many words in the old dialects' result register.
    Return(u8),
    SetResult(u8),
    PassLink,
    SaveLink,
    Pack,
    Unpack,
}

/// How the bits of one or two slots are understood.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Int,
    Long,
    Float,
    Double,
}

impl Type {
    pub(crate) fn slots(self) -> u32 {
        match self {
            Type::Int | Type::Float => 1,
            Type::Long | Type::Double => 2,
        }
    }
}

/// The size of a value in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Width {
    Byte = 1,
    Short = 2,
    Word = 4,
    Pair = 8,
}

impl Width {
    /// The width of a value of one or two slots.
    #[cfg(feature = "jit")]
    pub(crate) fn of_slots(slots: u32) -> Width {
        if slots == 2 { Width::Pair } else { Width::Word }
    }

    pub(crate) fn bytes(self) -> u32 {
        self as u32
    }

    pub(crate) fn slots(self) -> u32 {
        self.bytes().div_ceil(4)
    }
}

/// How a load or a store finds its address. `n` is the operand; `a` and `i` are on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// `a`
    Pointer,
    /// `bp + n`
    Local,
    /// `n`
    Global,
    /// `a + n`
    Field,
    /// `a + i * width`
    Element,
    /// `n` from the link that `SAVELINK` kept.
    Enclosing,
}

impl Mode {
    pub(crate) fn slots(self) -> u32 {
        match self {
            Mode::Local | Mode::Global | Mode::Enclosing => 0,
            Mode::Pointer | Mode::Field => 1,
            Mode::Element => 2,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Negate,
    Increment,
    Decrement,
    Not,
    BitNot,
    PowerOfTwo,
    LowByte,
    LowShort,
    Identity,
}

/// The binary operations that only words have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LogicOp {
    And,
    Or,
    BitClear,
    Rotate,
}
