//! Keiko code as data: the instruction table, modules, and their printed form.

mod instruction;
pub(crate) mod meaning;
mod module;
mod opcode;
mod print;
mod table;

pub use instruction::{Instruction, Label, Name, Operand};
pub use module::{Definition, Directive, Import, Item, ItemKind, Module, Procedure};
pub use opcode::{Effect, Flow, OperandKind};
pub use table::Opcode;
