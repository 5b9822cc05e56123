//! What to compile, and how.

use keiko_ir::Program;
use keiko_source::Source;

/// Something to compile.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A front end's program. If its source is given, unoptimised IR quotes it in comments.
    Program(&'a Program, Option<&'a Source>),
    /// Files of LLVM IR, such as a student's compiler writes, to be linked with each other and with
    /// the Oat course's run-time routines. One of them defines `program` or `main`. They are
    /// compiled as they stand, whatever the options say about optimising and checks.
    Text(&'a [Source]),
}

/// A form of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// LLVM IR, as text. If it is not optimised, a comment that starts `; line N` comes before the
    /// instructions for each source line.
    Ir,
    /// The host's assembly language.
    Assembly,
    /// An object file that defines `main`. Link it with the C library and POSIX threads.
    Object,
}

/// How to compile.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(crate) module: String,
    pub(crate) optimise: bool,
    pub(crate) checks: bool,
}

impl Options {
    /// Optimised, with checks. Run-time errors say that they are in this module.
    pub fn new(module: impl Into<String>) -> Self {
        Self {
            module: module.into(),
            optimise: true,
            checks: true,
        }
    }

    /// Chooses between LLVM's `-O2` and the plain translation. A program of over 1,000 functions,
    /// or with about 20,000 operations in one or 100,000 in all, always gets the plain one.
    #[must_use]
    pub fn optimise(self, optimise: bool) -> Self {
        Self { optimise, ..self }
    }

    /// Chooses whether array bounds and null pointers are checked.
    #[must_use]
    pub fn checks(self, checks: bool) -> Self {
        Self { checks, ..self }
    }
}
