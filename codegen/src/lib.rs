//! Generates Keiko from the IR.

use keiko::Module;
use keiko_ir::Program;
use keiko_source::{Diagnostic, Outcome, Source, Span};

/// Which techniques the code generator uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Check bounds, null pointers and division at run time.
    pub checks: bool,
    /// Work out constant expressions.
    pub fold: bool,
    /// Evaluate the deeper operand first.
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
pub fn generate(_program: &Program, _source: &Source, _options: Options) -> Outcome<Module> {
    Outcome::failure(Diagnostic::error(
        "the code generator is not written yet",
        Span::at(0),
    ))
}
