//! The `keiko` command. The libraries do the work; this crate reads files and prints.

mod cli;
mod commands;
mod compile;
mod derive;
mod failure;
mod input;
mod languages;
mod machine;
mod native;
mod output;
mod prompt;
mod rehearsal;

use clap::Parser;
use std::process::ExitCode;

fn main() -> ExitCode {
    let command = cli::Cli::parse().command;
    // One large stack for the whole command saves each stage from mapping its own.
    keiko_source::with_large_stack(|| command.execute()).unwrap_or_else(failure::Failure::report)
}
