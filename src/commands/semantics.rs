//! `keiko semantics`

use crate::failure::{Failure, Finish};

/// Not written yet
#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn execute(_args: Args) -> Finish {
    Err(Failure::message("this command is not written yet"))
}

pub(crate) static ISL: crate::languages::Language =
    crate::languages::Language::new("isl", "specification", "isl");

/// Compiles a program with the code generator that a specification gives.
pub(crate) fn compile(
    _specification: &keiko_source::Source,
    _program: &keiko_source::Source,
) -> Result<keiko::Module, Failure> {
    Err(Failure::message("this is not written yet"))
}

/// Runs a program by evaluating a specification's equations.
pub(crate) fn interpret(
    _specification: &keiko_source::Source,
    _program: &keiko_source::Source,
    _args: &super::run::Args,
) -> Finish {
    Err(Failure::message("this is not written yet"))
}
