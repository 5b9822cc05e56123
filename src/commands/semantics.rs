//! `keiko semantics`, and what the other commands do with a specification.

use super::run;
use crate::failure::{Failure, Finish};
use crate::input;
use crate::languages::Language;
use crate::machine::Terminal;
use crate::output::{self, Destination};
use keiko::Module;
use keiko_semantics::Specification;
use keiko_source::{Source, alternatives};
use std::path::PathBuf;
use std::process::ExitCode;

/// Derive a code generator from a language's semantic equations, and show it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko semantics flow.isl --snapshots
  keiko semantics flow.isl --snapshots --only C
  keiko semantics flow.isl --emit rust -o generator.rs
  keiko run --semantics flow.isl gcd.prog")]
pub(crate) struct Args {
    /// The specification; - is standard input
    #[arg(value_name = "SPEC")]
    specification: PathBuf,

    /// Show the equations after each pass, with the rules that fired
    #[arg(long, conflicts_with = "emit")]
    snapshots: bool,

    /// Show the snapshots of this function alone
    #[arg(long, value_name = "FUNCTION", requires = "snapshots")]
    only: Option<String>,

    /// What to print the generator as
    #[arg(long, value_name = "FORM", default_value = "rust")]
    emit: Form,

    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum Form {
    /// A program that uses the crate keiko-semantics
    Rust,
}

pub(crate) static ISL: Language = Language {
    check: Some(|source, _| Specification::new(source).map(|_| String::new())),
    ..Language::new("isl", "specification", "isl")
};

fn derive(source: &Source) -> Result<Specification, Failure> {
    output::report(source, Specification::new(source))
}

pub(crate) fn execute(args: Args) -> Finish {
    let destination = Destination::new(args.output.as_deref(), &[&args.specification])?;
    let specification = derive(&input::read(&args.specification)?)?;
    let only = args.only.as_deref();
    if let Some(name) = only.filter(|&name| specification.functions().all(|each| each != name)) {
        let known = alternatives(specification.functions());
        return Err(Failure::usage(format_args!(
            "the specification has no function `{name}`; choose {known}"
        )));
    }
    destination.write(match args.emit {
        _ if args.snapshots => specification.snapshots(only),
        Form::Rust => specification.to_rust(),
    })?;
    Ok(ExitCode::SUCCESS)
}

/// Compiles a program with the code generator that a specification gives.
pub(crate) fn compile(specification: &Source, program: &Source) -> Result<Module, Failure> {
    output::report(program, derive(specification)?.compile(program))
}

/// Runs a program by evaluating a specification's equations.
pub(crate) fn interpret(specification: &Source, program: &Source, args: &run::Args) -> Finish {
    let mut others = args.running.clone();
    let max_steps = others.max_steps.take();
    if let Some(flag) = others.given_flag().or(args.compiling.keiko_only_flag()) {
        return Err(Failure::usage(format_args!(
            "{flag} is for the Keiko machine, and --interpret does not use it"
        )));
    }
    let specification = derive(specification)?;
    let mut terminal = Terminal::new();
    let ending = output::report(
        program,
        specification.interpret(program, &mut terminal, max_steps),
    )?;
    terminal.finish()?;
    if let Some(message) = ending.message() {
        output::eprint(format_args!("Runtime error: {message}\n"));
    }
    Ok(ExitCode::from(ending.status()))
}
