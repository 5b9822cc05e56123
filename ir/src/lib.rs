//! The typed tree between the Keiko toolkit's front ends and back ends.
//!
//! A front end builds a [`Program`], and the Keiko and LLVM back ends read it. The tree keeps
//! structured control flow and the names of the source, and fixes everything that a program can
//! observe: the order of evaluation, the arithmetic, and the run-time errors. Sizes, offsets and
//! frames are left to the back ends.
//!
//! Operands are evaluated left to right, and the arguments of a call right to left. Every variable
//! and every new block of memory starts as zero.
//!
//! ```
//! use keiko_ir::{Builtin, Call, ErrorStyle, Expr, Operator, Place, Program, Stmt, Type, Variable};
//!
//! let mut program = Program::new(ErrorStyle::Oxford);
//! let x = Place::Global(program.add_global(Variable::new("x", Type::Int32, 1)));
//! let product = Expr::binary(Operator::Times, Expr::int32(6), Expr::int32(7), 1);
//! let print = Call::builtin(Builtin::PrintInt32, vec![program.load(x.clone())]);
//! program[Program::MAIN].body = vec![Stmt::assign(x, product, 1), Stmt::call(print, 2)];
//!
//! program.validate()?;
//! assert!(program.to_string().contains("x := 6 * 7"));
//! # Ok::<(), keiko_ir::Invalid>(())
//! ```

mod call;
mod division;
mod expr;
mod nesting;
mod part;
mod print;
mod program;
mod stmt;
mod types;
mod validate;

pub use call::{Builtin, Call, Callee};
pub use expr::{Connective, Expr, ExprKind, Place, UnaryOperator};
pub use keiko_arithmetic::{Comparison, Operator};
pub use part::Part;
pub use program::{
    ErrorStyle, Function, FunctionId, GlobalId, LocalId, Program, StringId, Variable,
};
pub use stmt::{Arm, CaseArm, LoopId, Order, Stmt, StmtKind};
pub use types::{Aggregate, AggregateId, Field, Type};
pub use validate::Invalid;
