//! Stack types for nine of Java's bytecode instructions: inference, verification and execution.
//!
//! A stack type lists the types at the top of the stack, and ends in `empty` or in a variable `a`
//! that stands for any stack. Where paths meet, the verifier keeps what they agree on.
//!
//! ```
//! use keiko_jvm::{Configuration, check};
//! use keiko_source::Source;
//!
//! let text = "var 0: int \n bipush 7 \n iload 0 \n ifeq 4 \n bipush 8 \n istore 0";
//! let table = check(&Source::new("merge.jvm", text)).value.expect("it is well typed");
//! assert_eq!(table.at(4).unwrap().to_string(), "int :: a");
//!
//! let mut now = Configuration::start(table.program());
//! while !now.has_halted(table.program()) {
//!     now.step(table.program())?;
//! }
//! assert_eq!(now.to_string(), "<5, [], {0 = 7}>");
//! # Ok::<(), keiko_jvm::Fault>(())
//! ```

mod ast;
mod check;
mod generate;
mod infer;
mod parse;
mod rules;
mod run;
mod stacks;
mod table;

pub use ast::{Instruction, Program, Type};
pub use check::{check, verify};
pub use generate::{generate, generate_ill_typed};
pub use parse::parse;
pub use rules::RULES;
pub use run::{Configuration, Fault, MAX_STACK, Value};
pub use stacks::{MAX_SHOWN, StackType};
pub use table::Table;
