//! Keiko code from the toolkit's IR, by the lecture's plain scheme or by its better ones.
//!
//! Each expression is handled in two steps. `select` turns it into a tree of machine operations and
//! labels each node with its cost, which is the stack that it needs. `emit` then walks that tree,
//! for its value or as a condition. [`Layout`] says where everything is kept.
//!
//! ```
//! use keiko_codegen::{Options, generate};
//! use keiko_ir::{ErrorStyle, Expr, Operator, Place, Program, Stmt, Type, Variable};
//! use keiko_source::Source;
//!
//! let source = Source::new("example", "x := 1 - x * x");
//! let mut program = Program::new(ErrorStyle::Oxford);
//! let x = Place::Global(program.add_global(Variable::new("x", Type::Int32, 1)));
//! let square = Expr::binary(Operator::Times, program.load(x.clone()), program.load(x.clone()), 1);
//! let value = Expr::binary(Operator::Minus, Expr::int32(1), square, 1);
//! program[Program::MAIN].body = vec![Stmt::assign(x, value, 1)];
//!
//! // The deeper operand goes first, so two slots are enough.
//! let module = generate(&program, &source, Options::OPTIMISED).value.expect("it is well formed");
//! assert!(module.to_string().contains("TIMES\nCONST 1\nSWAP\nMINUS\nSTGW _x"));
//! ```

mod effects;
mod emit;
mod explain;
mod layout;
mod opcodes;
mod select;
mod symbols;
mod tree;

pub use explain::{CostTree, Evaluation};
pub use layout::{Layout, MAX_VARIABLE_BYTES, VECTOR_HEADER};

use keiko::Module;
use keiko_ir::Program;
use keiko_source::{Outcome, Source, with_large_stack};

/// Which techniques the code generator uses. None of them changes what a correct program does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Check bounds, null pointers and division at run time.
    pub checks: bool,
    /// Work out constant expressions.
    pub fold: bool,
    /// Evaluate the deeper operand first, where no program could tell.
    pub order: bool,
    /// Let conditions fall through, and tell each statement the label after it.
    pub jumps: bool,
}

impl Options {
    /// The lecture's plain scheme, with checks.
    pub const PLAIN: Self = Self {
        checks: true,
        fold: false,
        order: false,
        jumps: false,
    };

    /// Every technique, with checks.
    pub const OPTIMISED: Self = Self {
        checks: true,
        fold: true,
        order: true,
        jumps: true,
    };
}

/// The Keiko for a program, with the lines of `source` as comments.
///
/// It fails only as [`Layout::new`] does.
pub fn generate(program: &Program, source: &Source, options: Options) -> Outcome<Module> {
    with_large_stack(|| {
        Layout::new(program, source).map(|layout| emit::module(&layout, source, options))
    })
}
