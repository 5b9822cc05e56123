//! The flags that steer the machine.

use keiko::{Jit, MAX_MEMORY_BYTES, Settings};

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "The Keiko machine")]
pub(crate) struct Running {
    /// Show each instruction as it runs, after the stack that it finds
    #[arg(long)]
    pub(crate) trace: bool,

    /// Afterwards, show the instructions run and the greatest depth of the stack
    #[arg(long)]
    pub(crate) stats: bool,

    /// Stop with an error rather than take more steps than this
    #[arg(long, value_name = "N")]
    pub(crate) max_steps: Option<u64>,

    /// Limit globals and heap together, as in 500K or 64M [default: 1G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    pub(crate) max_memory: Option<u64>,

    /// Only interpret, and compile nothing to native code
    #[arg(long)]
    no_jit: bool,

    /// Compile from the first instruction, without waiting to see what is hot
    #[arg(long, conflicts_with_all = ["no_jit", "trace", "stats"])]
    force_jit: bool,
}

impl Running {
    /// One of these flags that was given, for other back ends to refuse.
    pub(crate) fn given_flag(&self) -> Option<&'static str> {
        let flags = [
            ("--trace", self.trace),
            ("--stats", self.stats),
            ("--max-steps", self.max_steps.is_some()),
            ("--max-memory", self.max_memory.is_some()),
            ("--no-jit", self.no_jit),
            ("--force-jit", self.force_jit),
        ];
        flags
            .into_iter()
            .find_map(|(flag, given)| given.then_some(flag))
    }

    /// The settings, with these flags applied.
    pub(crate) fn limit(&self, settings: Settings) -> Settings {
        let settings = self
            .max_steps
            .into_iter()
            .fold(settings, Settings::max_steps);
        let settings = self
            .max_memory
            .into_iter()
            .fold(settings, Settings::max_memory);
        settings.jit(match (self.no_jit, self.force_jit) {
            (true, _) => Jit::Never,
            (_, true) => Jit::Always,
            _ => Jit::WhenHot,
        })
    }
}

pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a number of bytes, or one such as 500K, 64M or 1G";
    let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
    let unit: u64 = match text[digits.len()..].trim().to_ascii_uppercase().as_str() {
        "" | "B" => 1,
        "K" | "KB" | "KIB" => 1 << 10,
        "M" | "MB" | "MIB" => 1 << 20,
        "G" | "GB" | "GIB" => 1 << 30,
        _ => return Err(EXPECTED),
    };
    let bytes = digits
        .parse::<u64>()
        .map_err(|_| EXPECTED)?
        .saturating_mul(unit);
    if bytes > MAX_MEMORY_BYTES.into() {
        return Err("the most that a program can have is 1G");
    }
    Ok(bytes)
}
