//! `keiko completions`

use crate::cli::Cli;
use crate::failure::Finish;
use crate::output;
use clap::CommandFactory;
use std::process::ExitCode;

/// Print a script with which your shell completes keiko's commands and flags
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(keiko completions bash)
  keiko completions fish > ~/.config/fish/completions/keiko.fish")]
pub(crate) struct Args {
    /// The shell to write it for
    shell: clap_complete::Shell,
}

pub(crate) fn execute(args: Args) -> Finish {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "keiko", &mut script);
    output::print(String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}
