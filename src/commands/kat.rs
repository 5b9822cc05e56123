//! `keiko kat`

use crate::failure::{Failure, Finish};
use crate::{input, output};
use keiko_kat::{Program, Verdict};
use keiko_source::Source;
use std::path::Path;
use std::process::ExitCode;

/// Decide whether two programs are equal in Kleene algebra with tests
#[derive(clap::Args)]
#[command(after_help = "\
A program is made of actions, skip, fail, `p; q`, `if b then p else q`, `while b do p` and { },
or as a term, of [b], `;`, `+`, `*`, 0 and 1. Tests are joined by not, and, or.
The status is 0 if the two are equivalent, and 1 if they differ.

Examples:
  keiko kat 'while b do p' '([b];p)*;[not b]'
  keiko kat --proof '(p + q)*' 'p*;(q;p*)*'
  keiko kat --files before.kat after.kat")]
pub(crate) struct Args {
    /// The first program
    #[arg(value_name = "A")]
    first: String,

    /// The second program
    #[arg(value_name = "B")]
    second: String,

    /// A and B are the names of files; - is standard input
    #[arg(long)]
    files: bool,

    /// For equivalent programs, print the bisimulation that proves it
    #[arg(long)]
    proof: bool,
}

pub(crate) fn execute(args: Args) -> Finish {
    let first = read("<first>", &args.first, args.files);
    let second = read("<second>", &args.second, args.files);
    let (first, second) = (first?, second?);
    let decide = if args.proof {
        keiko_kat::prove
    } else {
        keiko_kat::compare
    };
    let verdict = decide(&first, &second).map_err(Failure::message)?;
    output::print(&verdict)?;
    if matches!(verdict, Verdict::Equivalent(_)) {
        return Ok(ExitCode::SUCCESS);
    }
    let mut ambiguous = [(&first, &second), (&second, &first)]
        .into_iter()
        .flat_map(|(one, other)| one.actions_named_like_tests(other));
    if let Some(name) = ambiguous.next() {
        output::eprint(format_args!(
            "note: `{name}` is both a test and an action; as a test in a term it is `[{name}]`\n"
        ));
    }
    Ok(ExitCode::FAILURE)
}

fn read(name: &str, argument: &str, is_file: bool) -> Result<Program, Failure> {
    let source = if is_file {
        input::read(Path::new(argument))?
    } else {
        Source::new(name, argument)
    };
    let parsed = keiko_kat::parse(&source).map_err(|error| {
        if !is_file && Path::new(argument).is_file() {
            error.help("to read the programs from files, give --files")
        } else {
            error
        }
    });
    output::report(&source, parsed.into())
}
