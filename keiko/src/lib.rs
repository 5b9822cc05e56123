//! The Keiko stack machine: text form, linker, verifier, interpreter and JIT.

mod code;
mod parse;

pub use code::{
    Definition, Directive, Effect, Flow, Import, Instruction, Item, ItemKind, Label, Module, Name,
    Opcode, Operand, OperandKind, Procedure,
};
pub use parse::{parse, parse_all};
