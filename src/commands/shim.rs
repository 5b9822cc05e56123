//! `keiko shim`

use crate::failure::{Failure, Finish};

/// Not written yet
#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn execute(_args: Args) -> Finish {
    Err(Failure::message("this command is not written yet"))
}
