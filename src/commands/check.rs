//! `keiko check`

use crate::derive::Deriving;
use crate::failure::{Failure, Finish};
use crate::input::Input;
use crate::languages::{KEIKO, Reading};
use crate::{machine, output};
use keiko_source::{Outcome, Severity, Source};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::process::ExitCode;

/// Type-check programs, verify Keiko, and test rule files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko check gcd.p out.k my.rules
  keiko check fact.oat --derive --at 3
  keiko check fact.oat --derive=latex > fact.tex")]
pub(crate) struct Args {
    /// The files to check; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Fail on warnings too
    #[arg(long)]
    deny_warnings: bool,

    /// Print the verdicts and diagnostics as JSON
    #[arg(long, conflicts_with = "derive")]
    json: bool,

    #[command(flatten)]
    deriving: Deriving,

    #[command(flatten)]
    reading: Reading,
}

const JSON_VERSION: u32 = 1;

pub(crate) fn execute(args: Args) -> Finish {
    args.deriving.refuse_detached_form(&args.files)?;
    let mut inputs = Vec::new();
    let mut entries = Vec::new();
    let mut accepted = true;
    // A file that cannot be read does not keep the others from being checked.
    for path in &args.files {
        match Input::read(path, &args.reading) {
            Ok(input) => inputs.push(input),
            Err(Failure::Message(error)) => {
                accepted = false;
                let file = path.to_string_lossy();
                entries.push(json!({"file": file, "ok": false, "error": error, "diagnostics": []}));
                Failure::Message(error).report();
            }
            Err(other) => return Err(other),
        }
    }
    if !inputs.is_empty() {
        args.reading.applies_to(&inputs)?;
    }
    for (input, mut outcome) in inputs.iter().zip(check_all(&inputs, &args)?) {
        if args.deny_warnings {
            let diagnostics = outcome.diagnostics.into_iter();
            outcome.diagnostics = diagnostics
                .map(|it| it.with_severity(Severity::Error))
                .collect();
        }
        accepted &= outcome.value.is_some() && !outcome.has_errors();
        if args.json {
            entries.push(entry(input, &outcome));
        } else {
            show(&input.source, outcome, args.files.len() > 1)?;
        }
    }
    if args.json {
        let answer = json!({"version": JSON_VERSION, "files": entries});
        output::print(format_args!("{answer:#}\n"))?;
    }
    accepted
        .then_some(ExitCode::SUCCESS)
        .ok_or(Failure::Reported)
}

/// For each input, what to print and what is wrong.
fn check_all(inputs: &[Input], args: &Args) -> Result<Vec<Outcome<String>>, Failure> {
    if args.deriving.is_wanted() {
        return args.deriving.derive(inputs, &args.reading);
    }
    // Keiko modules may use each other's symbols, so they are checked together.
    let modules = inputs.iter().filter(|input| *input.language == KEIKO);
    let modules: Vec<&Source> = modules.map(|input| &input.source).collect();
    let mut verified = machine::check(&modules).into_iter();
    let check = |input: &Input| {
        let outcome = match input.language.check {
            Some(check) => Some(check(&input.source, &args.reading)),
            None if *input.language == KEIKO => verified.next(),
            None => None,
        };
        outcome.ok_or_else(|| input.language.lacks("checker"))
    };
    inputs.iter().map(check).collect()
}

fn show(source: &Source, outcome: Outcome<String>, named: bool) -> Result<(), Failure> {
    let summary = outcome
        .value
        .as_deref()
        .unwrap_or_default()
        .trim_end_matches('\n');
    let printed = match summary {
        "" => Ok(()),
        _ if !named => output::print(format_args!("{summary}\n")),
        _ if summary.contains('\n') => {
            output::print(format_args!("{}:\n{summary}\n", source.name()))
        }
        _ => output::print(format_args!("{}: {summary}\n", source.name())),
    };
    output::diagnose(source, &outcome);
    printed
}

fn entry(input: &Input, outcome: &Outcome<String>) -> Value {
    let diagnostics = outcome
        .diagnostics
        .iter()
        .map(|it| it.located(&input.source));
    json!({
        "file": input.source.name(),
        "language": input.language.name,
        "ok": outcome.value.is_some() && !outcome.has_errors(),
        "summary": outcome.value.as_deref().map(str::trim_end).filter(|text| !text.is_empty()),
        "diagnostics": diagnostics.collect::<Vec<_>>(),
    })
}
