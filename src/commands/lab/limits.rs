//! The flags that say how a solution is run.

use crate::failure::Failure;
use crate::{machine, native};
use keiko_labs::{Lab, Options};
use std::time::Duration;

#[derive(clap::Args)]
#[command(next_help_heading = "Running a solution")]
pub(super) struct Solving {
    /// The solution, in place of what solution.toml says. It gets a program's path as its last
    /// argument, or at {source}; {tree} is the path of the program's tree as JSON
    #[arg(long, value_name = "CMD")]
    pub(super) command: Option<String>,

    /// A command to run once, before the tests
    #[arg(long, value_name = "CMD")]
    build: Option<String>,

    /// How long the solution may take over one test [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// How long the build may take [default: 300]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    build_timeout: Option<Duration>,

    /// How much memory the solution's processes may use between them [default: 512M]
    #[arg(long, value_name = "SIZE", value_parser = machine::size)]
    max_memory: Option<u64>,

    /// Show a random program that fails as it is, without making it smaller
    #[arg(long)]
    no_shrink: bool,
}

impl Solving {
    pub(super) fn options(&self, lab: &Lab) -> Result<Options, Failure> {
        if self
            .command
            .as_ref()
            .is_some_and(|command| command.trim().is_empty())
        {
            return Err(Failure::usage("--command is empty"));
        }
        let mut options = Options::default();
        options.command = self.command.clone();
        options.build = self.build.clone();
        options.timeout = self.timeout.unwrap_or(options.timeout);
        options.build_timeout = self.build_timeout.unwrap_or(options.build_timeout);
        options.max_memory = self.max_memory.unwrap_or(options.max_memory);
        options.shrink = !self.no_shrink;
        options.llvm = lab.needs_llvm().then(native::companion_path).transpose()?;
        Ok(options)
    }
}

pub(crate) fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|number| Duration::try_from_secs_f64(number).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("expected a number of seconds above zero")
}
