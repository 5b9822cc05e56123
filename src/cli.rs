//! The subcommands. Each has a module in [`commands`](crate::commands) with its flags and its work.

use crate::commands::*;
use crate::failure::Finish;

/// Compile, run, explain and mark programs for compiler courses
#[derive(clap::Parser)]
#[command(name = "keiko", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

const EXAMPLES: &str = "\
Examples:
  keiko run gcd.p                   compile a muPascal program and run it
  keiko run out.k                   run what your own compiler wrote
  keiko explain gcd.p -o gcd.html   see every stage in a browser
  keiko lab start expressions       begin an assignment
  keiko help run                    more about one command";

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    Run(run::Args),
    Build(build::Args),
    Check(check::Args),
    Opt(opt::Args),
    Cost(cost::Args),
    Rules(rules::Args),
    Debug(debug::Args),
    Explain(explain::Args),
    Lab(lab::Args),
    Test(test::Args),
    Repl(repl::Args),
    Kat(kat::Args),
    Semantics(semantics::Args),
    Shim(shim::Args),
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn execute(self) -> Finish {
        match self {
            Self::Run(args) => run::execute(args),
            Self::Build(args) => build::execute(args),
            Self::Check(args) => check::execute(args),
            Self::Opt(args) => opt::execute(args),
            Self::Cost(args) => cost::execute(args),
            Self::Rules(args) => rules::execute(args),
            Self::Debug(args) => debug::execute(args),
            Self::Explain(args) => explain::execute(args),
            Self::Lab(args) => lab::execute(args),
            Self::Test(args) => test::execute(args),
            Self::Repl(args) => repl::execute(args),
            Self::Kat(args) => kat::execute(args),
            Self::Semantics(args) => semantics::execute(args),
            Self::Shim(args) => shim::execute(args),
            Self::Completions(args) => completions::execute(args),
        }
    }
}
