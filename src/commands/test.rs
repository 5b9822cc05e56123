//! `keiko test`

use super::lab::{seconds, toolkit};
use crate::failure::{Failure, Finish};
use crate::{languages, output};
use keiko_labs::{Options, Tested, Tester};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

/// The machine's own limit on a program's memory is lower, and has a better message.
const MAX_MEMORY: u64 = 2 << 30;

/// Run programs that carry their expected output between (*<< and >>*)
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko test gcd.p
  keiko test tests/ --compiler './ppc -O'
  keiko test tests/ -- --backend llvm -O0")]
pub(crate) struct Args {
    /// Programs, or folders to search for them
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,

    /// A compiler that prints Keiko. It gets a program's path as its last argument, or at {source}
    #[arg(long, value_name = "CMD")]
    compiler: Option<String>,

    /// How long the compiler, and then the program, may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Flags for `keiko run`
    #[arg(last = true, value_name = "FLAG")]
    run_flags: Vec<String>,
}

pub(crate) fn execute(args: Args) -> Finish {
    let programs = programs(&args)?;
    let mut options = Options::default();
    options.command = args.compiler;
    options.timeout = args.timeout.unwrap_or(options.timeout);
    options.max_memory = MAX_MEMORY;
    let tester = Tester::new(options, &toolkit()?, &args.run_flags)?;

    let (mut passed, mut failed, mut skipped) = (0, 0, 0);
    for (path, is_named) in programs {
        let (count, word, reason) = match tester.test(&path) {
            Tested::Passed => (&mut passed, "ok", String::new()),
            Tested::Failed(reason) => (&mut failed, "FAILED", reason),
            _ if is_named => (
                &mut skipped,
                "skipped",
                "It has no expected output between `(*<<` and `>>*)`.".into(),
            ),
            _ => {
                skipped += 1;
                continue;
            }
        };
        *count += 1;
        let reason: String = reason.lines().map(|line| format!("  {line}\n")).collect();
        output::print(format_args!("{word:7} {}\n{reason}", path.display()))?;
    }
    if passed + failed == 0 {
        return Err(Failure::message(
            "no program there has its expected output between `(*<<` and `>>*)`",
        ));
    }
    let skipped = if skipped > 0 {
        format!(", {skipped} skipped")
    } else {
        String::new()
    };
    output::print(format_args!("{passed} passed, {failed} failed{skipped}\n"))?;
    Ok(if failed == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    })
}

/// Each file, and whether it was named rather than found in a folder.
fn programs(args: &Args) -> Result<Vec<(PathBuf, bool)>, Failure> {
    // A course's listings quote their source, expected output and all, but are not for its compiler.
    let is_program = |path: &Path| {
        languages::of_path(path).is_some_and(|it| !(it.is_generated && args.compiler.is_some()))
    };
    let mut programs = Vec::new();
    for path in &args.paths {
        if path.is_dir() {
            let found = Tester::files_in(path)?
                .into_iter()
                .filter(|path| is_program(path));
            programs.extend(found.map(|path| (path, false)));
        } else {
            path.metadata()
                .map_err(|error| Failure::io("read", path.display(), &error))?;
            programs.push((path.clone(), true));
        }
    }
    Ok(programs)
}
