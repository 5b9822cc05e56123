//! `keiko opt`

use crate::failure::{Failure, Finish};
use crate::languages::{self, KEIKO};
use crate::output::Destination;
use crate::{input, output};
use keiko::Module;
use keiko_peephole::{BUILTIN_RULES, Cycle, Rewrite, Rules};
use keiko_source::{Diagnostic, Outcome, Severity, Source, abbreviate, counted};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// Improve Keiko code with the peephole optimiser
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko opt gcd.k -o better.k
  keiko opt gcd.k --rules my.rules --explain
  my-compiler gcd.p | keiko opt - | keiko run -
  keiko opt --print-rules > my.rules")]
pub(crate) struct Args {
    /// The Keiko code; - is standard input
    #[arg(required_unless_present = "print_rules")]
    file: Option<PathBuf>,

    /// Write the code to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Use the rules in this file instead of the built-in ones
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,

    /// First list each rewrite, as a Keiko comment on standard output
    #[arg(long)]
    explain: bool,

    /// Print the built-in rules, which are an ordinary rule file
    #[arg(long, exclusive = true)]
    print_rules: bool,
}

/// A long run of dead code is cut to this many characters, well within what `pplink` can read.
const MAX_REWRITE_SHOWN: usize = 200;

pub(crate) fn execute(args: Args) -> Finish {
    let Some(file) = args.file.as_deref() else {
        return output::print(BUILTIN_RULES).map(|()| ExitCode::SUCCESS);
    };
    let inputs: Vec<&Path> = args.rules.as_deref().into_iter().chain([file]).collect();
    let destination = Destination::new(args.output.as_deref(), &inputs)?;
    let source = read_code(file)?;
    let mut modules = output::report(&source, keiko::parse_all(&source))?;
    let own = args.rules.as_deref().map(read_rules).transpose()?;
    let rules = own.as_ref().map_or(Rules::builtin(), |(rules, _)| rules);

    let before = instruction_count(&modules);
    let mut rewrites = Vec::new();
    let result = modules.iter_mut().try_for_each(|module| {
        if args.explain {
            rules.explain(module).map(|more| rewrites.extend(more))
        } else {
            rules.apply(module)
        }
    });
    if let Err(cycle) = result {
        let Some((_, rule_file)) = &own else {
            return Err(Failure::message(cycle));
        };
        return output::report(rule_file, Outcome::failure(cycle_error(&cycle, &source)));
    }
    if args.explain {
        output::print(explanation(&rewrites, before, instruction_count(&modules)))?;
    }
    let listings: Vec<String> = modules.iter().map(Module::to_string).collect();
    destination.write(listings.join("\n"))?;
    Ok(ExitCode::SUCCESS)
}

fn read_code(file: &Path) -> Result<Source, Failure> {
    match languages::of_path(file) {
        Some(language) if *language != KEIKO => Err(Failure::usage(format_args!(
            "{} is a {} file, and `keiko opt` takes Keiko code, such as `keiko build -O0` prints",
            file.display(),
            language.title
        ))),
        _ => input::read(file),
    }
}

/// An unsound rule is applied all the same, since a teacher may want to show what it does.
fn read_rules(file: &Path) -> Result<(Rules, Source), Failure> {
    let source = input::read(file)?;
    let tested = Rules::parse(&source).and_then(|rules| {
        let failures = rules.iter().filter_map(|rule| rule.check().err());
        let warnings = failures.map(|it| it.with_severity(Severity::Warning));
        let warnings = warnings.collect();
        Outcome::new(rules, warnings)
    });
    Ok((output::report(&source, tested)?, source))
}

fn instruction_count(modules: &[Module]) -> usize {
    modules.iter().map(Module::instruction_count).sum()
}

fn cycle_error(cycle: &Cycle, code: &Source) -> Diagnostic {
    let mut places = cycle.rules.iter().map(|&(_, span)| span);
    let error = Diagnostic::error(cycle.to_string(), places.next().unwrap_or_default());
    let (file, line, procedure) = (code.name(), cycle.line, &cycle.procedure);
    places
        .fold(error, |error, place| error.also(place, ""))
        .note(format!("this happened at {file}:{line}, in {procedure}"))
        .help("rewriting ends if every rule makes the code shorter, or cheaper by one measure")
}

fn explanation(rewrites: &[Rewrite], before: usize, after: usize) -> String {
    let line = |rewrite: &Rewrite| {
        let change = rewrite.to_string();
        let change = abbreviate(&change, MAX_REWRITE_SHOWN);
        format!("! line {}: {change}\n", rewrite.line)
    };
    let lines: String = rewrites.iter().map(line).collect();
    let (count, before) = (
        counted(rewrites.len(), "rewrite"),
        counted(before, "instruction"),
    );
    format!("{lines}! {count}, from {before} to {after}\n")
}
