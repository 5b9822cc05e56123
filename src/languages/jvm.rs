//! Java bytecode for the commands.

use super::{Language, Reading};
use crate::commands::run::Args;
use crate::failure::{Failure, Finish};
use crate::input::Input;
use crate::output;
use keiko_jvm::Configuration;
use keiko_source::{Outcome, Source};
use std::fmt::Write;
use std::process::ExitCode;

pub(super) static JVM: Language = Language {
    rules: keiko_jvm::RULES,
    check: Some(check),
    emits: &[("ast", tree)],
    run: Some(run),
    ..Language::new("jvm", "bytecode", "jvm")
};

/// The status after a run-time error, as on the Keiko machine.
const FAULT: u8 = 2;
/// A trace is printed in pieces of about this many bytes.
const TRACE_BUFFER: usize = 1 << 16;

fn check(source: &Source, _: &Reading) -> Outcome<String> {
    keiko_jvm::check(source).map(|table| table.to_string())
}

fn tree(source: &Source, _: &Reading) -> Outcome<String> {
    keiko_jvm::check(source).map(|table| table.to_json())
}

/// There is one interpreter, whichever back end is asked for.
fn run(inputs: &[Input], args: &Args) -> Finish {
    let [Input { source, .. }] = inputs else {
        return Err(Failure::usage("bytecode runs by itself: give one file"));
    };
    let table = output::report(source, keiko_jvm::check(source))?;
    let program = table.program();
    let mut now = Configuration::start(program);
    let mut steps = 0;
    let mut trace = String::new();
    let problem = loop {
        if now.has_halted(program) {
            break None;
        }
        if args.running.max_steps == Some(steps) {
            break Some("step limit reached".to_owned());
        }
        let before = args.running.trace.then(|| now.to_string());
        let instruction = program.code()[now.point];
        if let Err(fault) = now.step(program) {
            break Some(fault.to_string());
        }
        steps += 1;
        if let Some(before) = before {
            let _ = writeln!(trace, "{before}  {instruction}");
        }
        if trace.len() > TRACE_BUFFER {
            output::print(std::mem::take(&mut trace))?;
        }
    };
    output::print(format_args!("{trace}{now}\n"))?;
    if args.running.stats {
        output::eprint(format_args!("instructions run: {steps}\n"));
    }
    let Some(problem) = problem else {
        return Ok(ExitCode::SUCCESS);
    };
    let line = program.span(now.point).map_or(0, |at| source.line_of(at));
    output::eprint(format_args!("Runtime error: {problem} on line {line}\n"));
    Ok(ExitCode::from(FAULT))
}
