//! The functions that every program starts with.

use crate::ast::{Reference, Returns, Signature, Type};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Builtin {
    PrintString,
    PrintInt,
    PrintBool,
    StringOfInt,
    StringCat,
    LengthOfString,
    ArrayOfString,
    StringOfArray,
}

impl Builtin {
    pub(crate) const ALL: [Self; 8] = [
        Self::PrintString,
        Self::PrintInt,
        Self::PrintBool,
        Self::StringOfInt,
        Self::StringCat,
        Self::LengthOfString,
        Self::ArrayOfString,
        Self::StringOfArray,
    ];

    pub(crate) fn declaration(self) -> (&'static str, Signature<'static>) {
        use Returns::{Value, Void};
        const STRING: Type = Type::STRING;
        const INTS: Type = Type::Reference(&Reference::Array(Type::Int));
        let (name, parameters, result): (_, &[Type], _) = match self {
            Self::PrintString => ("print_string", &[STRING], Void),
            Self::PrintInt => ("print_int", &[Type::Int], Void),
            Self::PrintBool => ("print_bool", &[Type::Bool], Void),
            Self::StringOfInt => ("string_of_int", &[Type::Int], Value(STRING)),
            Self::StringCat => ("string_cat", &[STRING, STRING], Value(STRING)),
            Self::LengthOfString => ("length_of_string", &[STRING], Value(Type::Int)),
            Self::ArrayOfString => ("array_of_string", &[STRING], Value(INTS)),
            Self::StringOfArray => ("string_of_array", &[INTS], Value(STRING)),
        };
        (name, Signature { parameters, result })
    }
}
