//! The LLVM back end for the commands.

use crate::commands::run;
use crate::compile::Compiling;
use crate::failure::{Failure, Finish};
use crate::languages::Language;
use crate::output::Destination;
use keiko_ir::Program;
use keiko_source::Source;

pub(crate) static LLVM: Language = Language {
    is_generated: true,
    ..Language::new("llvm", "LLVM", "ll")
};

/// What LLVM can make of a program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Llvm,
    Assembly,
    Executable,
}

pub(crate) fn build(
    _program: &Program,
    _source: &Source,
    _compiling: &Compiling,
    _form: Form,
    _destination: &Destination,
) -> Result<(), Failure> {
    Err(Failure::message("this is not written yet"))
}

pub(crate) fn run(_program: &Program, _source: &Source, _args: &run::Args) -> Finish {
    Err(Failure::message("this is not written yet"))
}
