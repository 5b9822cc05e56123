//! Calls, and the routines that every back end provides.

use crate::{Expr, FunctionId, Type};
use serde::{Deserialize, Serialize};

/// A call.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
    /// What is called.
    pub callee: Callee,
    /// The arguments, first to last. They are evaluated last to first.
    pub arguments: Vec<Expr>,
}

impl Call {
    /// A call of a function by name.
    pub fn direct(function: FunctionId, arguments: Vec<Expr>) -> Self {
        Self {
            callee: Callee::Direct(function),
            arguments,
        }
    }

    /// A call of a built-in routine.
    pub fn builtin(builtin: Builtin, arguments: Vec<Expr>) -> Self {
        Self {
            callee: Callee::Builtin(builtin),
            arguments,
        }
    }
}

/// What a call calls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Callee {
    /// A function that is in scope.
    Direct(FunctionId),
    /// A built-in routine.
    Builtin(Builtin),
    /// The address of a function whose types fit the call, evaluated before the arguments.
    Pointer(Expr),
    /// A [`Type::Procedure`] whose types fit the call, evaluated after the arguments.
    Procedure(Expr),
    /// Any `Int32`, evaluated after the arguments. Unless [`Expr::packed`] made it, the call may be
    /// a run-time error. Nothing is known of how many parameters the function has.
    Packed(Expr),
}

/// A routine of the run-time system. A string is the address of bytes that end at a zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Builtin {
    /// Prints an integer in decimal.
    PrintInt32,
    /// Prints an integer in decimal.
    PrintInt64,
    /// Prints a space, and then an `Int32` in decimal.
    PrintSpaced,
    /// Prints the low byte of an `Int32`.
    PrintChar,
    /// Prints bytes from an address, up to a zero or an `Int32` count; -1 means no count.
    PrintString,
    /// Prints a line feed.
    Newline,
    /// Stores the next byte of input at an address, or 127 at the end of the input.
    ReadChar,
    /// Reads a decimal integer. It is the run-time error `no more input` or
    /// `input is not an integer` if there is none.
    ReadInt64,
    /// Takes input from the file that a string names, and says whether it could.
    OpenInput,
    /// Takes input from standard input again.
    CloseInput,
    /// The number of arguments, counting the program's name, as an `Int32`.
    ArgumentCount,
    /// Copies the argument with an `Int32` number to an address, with its zero byte.
    CopyArgument,
    /// A new vector of the arguments as strings, starting with the program's name.
    Arguments,
    /// Ends the program with the low byte of an `Int32` as its status.
    Exit,
    /// The length of a string, as an `Int32`.
    StringLength,
    /// A new string that joins two.
    StringConcat,
    /// A new string that spells an `Int64` in decimal.
    StringOfInt64,
    /// A new vector of `Int64` that holds a string's bytes, sign-extended.
    VectorOfString,
    /// A new string of the low bytes of a vector of `Int64`. A zero among them is the run-time
    /// error `zero byte in a string`.
    StringOfVector,
}

impl Builtin {
    /// The types of the parameters, and of the result if there is one.
    pub fn signature(self) -> (&'static [Type], Option<Type>) {
        use Type::{Bool, Int32, Int64, Pointer};
        match self {
            Self::PrintInt32 | Self::PrintSpaced | Self::PrintChar | Self::Exit => (&[Int32], None),
            Self::PrintInt64 => (&[Int64], None),
            Self::PrintString => (&[Pointer, Int32], None),
            Self::Newline | Self::CloseInput => (&[], None),
            Self::ReadChar => (&[Pointer], None),
            Self::ReadInt64 => (&[], Some(Int64)),
            Self::OpenInput => (&[Pointer], Some(Bool)),
            Self::ArgumentCount => (&[], Some(Int32)),
            Self::CopyArgument => (&[Int32, Pointer], None),
            Self::Arguments => (&[], Some(Pointer)),
            Self::StringLength => (&[Pointer], Some(Int32)),
            Self::StringConcat => (&[Pointer, Pointer], Some(Pointer)),
            Self::StringOfInt64 => (&[Int64], Some(Pointer)),
            Self::VectorOfString | Self::StringOfVector => (&[Pointer], Some(Pointer)),
        }
    }
}
