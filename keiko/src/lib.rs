//! The Keiko stack machine: text form, linker, verifier, interpreter and JIT.
//!
//! Keiko is Mike Spivey's machine for the Oxford course on compilers. [`parse`] reads a listing
//! into a [`Module`], which can also be built in memory. [`link`] makes modules into a verified
//! [`Program`]. [`run`] runs one as fast as it can, and a [`Machine`] runs one step by step.
//!
//! ```
//! use keiko::{Buffers, Module, Opcode, Procedure, Settings};
//!
//! let mut main = Procedure::new("MAIN", 0);
//! main.push(Opcode::Const.with(6));
//! main.push(Opcode::Const.with(7));
//! main.push(Opcode::Times);
//! main.push(Opcode::Const.with(0)); // the static link
//! main.push(Opcode::Global.with("lib.print_num"));
//! main.push(Opcode::Pcall.with(1));
//! main.push(Opcode::Return);
//! let mut module = Module::new("Main");
//! module.push(main);
//!
//! let program = keiko::link([module]).expect("every symbol is defined");
//! assert!(program.is_verified());
//! assert_eq!(program.procedures()[0].greatest_depth(), 3);
//!
//! let mut console = Buffers::default();
//! let ending = keiko::run(&program, &Settings::default().max_steps(1000), &mut console);
//! assert_eq!((console.output(), ending.status()), (&b"42"[..], 0));
//! ```

mod code;
#[cfg(feature = "jit")]
mod jit;
mod layout;
mod link;
mod machine;
mod parse;
mod problem;
mod program;
#[cfg(test)]
mod tests;
mod verify;

pub use code::{
    Definition, Directive, Effect, Flow, Import, Instruction, Item, ItemKind, Label, Module, Name,
    Opcode, Operand, OperandKind, Procedure,
};
pub use layout::{MAX_MEMORY_BYTES, MAX_STACK_BYTES};
pub use link::link;
pub use machine::{
    Buffers, Cause, Console, Ending, Fault, Frame, Jit, Machine, Rewindable, Settings, Statistics,
};
pub use parse::{parse, parse_all};
pub use problem::Problem;
pub use program::{LinkedProcedure, Place, Program, Symbol};

/// Runs a program to its end, compiling to native code where that pays.
///
/// The result is always the one that [`Machine::run`] gives. Code that failed verification is only
/// interpreted, as is everything without the feature `jit` or on a host that Cranelift lacks.
pub fn run(program: &Program, settings: &Settings, console: &mut dyn Console) -> Ending {
    #[cfg(feature = "jit")]
    if program.is_verified() && settings.jit != Jit::Never {
        return jit::run(program, settings, console);
    }
    Machine::new(program, settings).run(console)
}
