//! `keiko cost`

mod parse;
mod report;

use crate::failure::{Failure, Finish};
use crate::output;
use crate::prompt::Prompt;
use keiko_codegen::{Layout, Options};
use keiko_ir::{ErrorStyle, Program};
use keiko_source::Source;
use report::Report;
use std::process::ExitCode;

/// Show how much stack an expression needs, and the order that needs least
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko cost '1 / (1 + x)'
  keiko cost --json 'a*b - (c*d - e*f)'
  keiko cost")]
pub(crate) struct Args {
    /// The expression; without one, each line of input is an expression
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expression: Option<String>,

    /// Print one line of JSON for each expression
    #[arg(long)]
    json: bool,
}

const HELP: &str = "\
Type an expression, such as 1 / (1 + x), to see how much stack it needs.
It may hold numbers, variables, brackets and these operators, the tightest first:
  - not
  * / div mod and
  + - or
  = <> < <= > >=
:help shows this, and :quit or Ctrl-D leaves.
";

pub(crate) fn execute(args: Args) -> Finish {
    match &args.expression {
        Some(expression) => answer(expression, args.json)?,
        None => converse(args.json)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn converse(json: bool) -> Result<(), Failure> {
    let mut prompt = Prompt::new();
    if prompt.is_interactive() {
        output::print("Type an expression, or :help.\n")?;
    }
    while let Some(line) = prompt.line("cost> ") {
        match line.trim() {
            "" => {}
            ":quit" | ":q" | "quit" | "exit" => break,
            ":help" | ":h" | ":?" | "help" => output::print(HELP)?,
            command if command.starts_with(':') => {
                output::eprint("error: the commands are :help and :quit\n");
            }
            _ => match answer(&line, json) {
                Ok(()) if !json => output::print("\n")?,
                Ok(()) | Err(Failure::Reported) => {}
                Err(failure) => return Err(failure),
            },
        }
    }
    Ok(())
}

fn answer(text: &str, json: bool) -> Result<(), Failure> {
    let source = &Source::new("<expression>", text);
    let mut program = Program::new(ErrorStyle::Oxford);
    let expr = output::report(source, parse::expression(source, &mut program).into())?;
    let layout = output::report(source, Layout::new(&program, source))?;
    let evaluation = |order| {
        let mut options = Options::PLAIN;
        (options.checks, options.order) = (false, order);
        layout.evaluation(Program::MAIN, &expr, options)
    };
    let report = Report {
        left_to_right: evaluation(false),
        optimal: evaluation(true),
    };
    if json {
        output::print(format_args!("{}\n", report.json()))
    } else {
        output::print(report)
    }
}
