//! The Keiko machine for the commands.

use crate::commands::run;
use crate::failure::{Failure, Finish};
use crate::languages::Language;
use keiko::Module;
use keiko_ir::ErrorStyle;
use keiko_source::{Outcome, Source};

pub(crate) static KEIKO: Language = Language {
    is_generated: true,
    ..Language::new("keiko", "Keiko", "k")
};

/// One module of a program.
pub(crate) enum Unit<'a> {
    /// Keiko text, still to be parsed.
    Text(&'a Source),
    /// What a compiler made of `source`.
    Compiled {
        module: Module,
        source: &'a Source,
        error_style: ErrorStyle,
    },
}

/// The flags that steer the machine.
#[derive(clap::Args, Clone)]
#[command(next_help_heading = "The Keiko machine")]
pub(crate) struct Running {
    /// Show each instruction as it runs, with the stack
    #[arg(long)]
    pub(crate) trace: bool,
}

impl Running {
    /// One of these flags that was given, for other back ends to refuse.
    pub(crate) fn given_flag(&self) -> Option<&'static str> {
        self.trace.then_some("--trace")
    }
}

/// Links the units and runs them.
pub(crate) fn run(_units: Vec<Unit>, _args: &run::Args) -> Finish {
    Err(Failure::message("this is not written yet"))
}

/// For each of these modules, what `keiko check` prints and what is wrong.
pub(crate) fn check(_sources: &[&Source]) -> Vec<Outcome<String>> {
    Vec::new()
}
