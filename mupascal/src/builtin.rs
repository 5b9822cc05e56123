//! picoPascal's built-in procedures, and their types.

use keiko_arithmetic::Operator;

use crate::types::Formal::{self, Reference, Value};
use crate::types::Type::{self, Any, Boolean, Char, Integer};
use crate::types::{Family, Signature};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Builtin {
    PrintNum,
    PrintChar,
    PrintString,
    Newline,
    ReadChar,
    OpenIn,
    CloseIn,
    Argc,
    Argv,
    New,
    Exit,
    Ord,
    Chr,
    BitNot,
    Bits(Operator),
}

impl Builtin {
    pub(crate) const ALL: [(&str, Builtin); 19] = [
        ("print_num", Builtin::PrintNum),
        ("print_char", Builtin::PrintChar),
        ("print_string", Builtin::PrintString),
        ("newline", Builtin::Newline),
        ("read_char", Builtin::ReadChar),
        ("open_in", Builtin::OpenIn),
        ("close_in", Builtin::CloseIn),
        ("argc", Builtin::Argc),
        ("argv", Builtin::Argv),
        ("new", Builtin::New),
        ("exit", Builtin::Exit),
        ("ord", Builtin::Ord),
        ("chr", Builtin::Chr),
        ("bitnot", Builtin::BitNot),
        ("bitand", Builtin::Bits(Operator::BitAnd)),
        ("bitor", Builtin::Bits(Operator::BitOr)),
        ("lsl", Builtin::Bits(Operator::ShiftLeft)),
        ("lsr", Builtin::Bits(Operator::ShiftRightLogical)),
        ("asr", Builtin::Bits(Operator::ShiftRightArithmetic)),
    ];

    pub(crate) fn signature(self) -> Signature {
        const TEXT: Type = Any(Family::CharArray);
        let (parameters, result): (&[Formal], _) = match self {
            Builtin::PrintNum | Builtin::Exit => (&[Value(Integer)], None),
            Builtin::PrintChar => (&[Value(Char)], None),
            Builtin::PrintString => (&[Value(TEXT)], None),
            Builtin::Newline | Builtin::CloseIn => (&[], None),
            Builtin::ReadChar => (&[Reference(Char)], None),
            Builtin::OpenIn => (&[Value(TEXT)], Some(Boolean)),
            Builtin::Argc => (&[], Some(Integer)),
            Builtin::Argv => (&[Value(Integer), Reference(TEXT)], None),
            Builtin::New => (&[Reference(Any(Family::Pointer))], None),
            Builtin::Ord => (&[Value(Any(Family::Ordinal))], Some(Integer)),
            Builtin::Chr => (&[Value(Integer)], Some(Char)),
            Builtin::BitNot => (&[Value(Integer)], Some(Integer)),
            Builtin::Bits(_) => (&[Value(Integer), Value(Integer)], Some(Integer)),
        };
        Signature {
            parameters: parameters.to_vec(),
            result,
        }
    }
}
