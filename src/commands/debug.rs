//! `keiko debug`

use crate::compile::{self, Compiling};
use crate::failure::{Failure, Finish};
use crate::input::Input;
use crate::languages::{KEIKO, Reading};
use crate::machine::{Loaded, Unit};
use crate::output;
use crate::prompt::Prompt;
use crate::rehearsal::Rehearsing;
use keiko_codegen::Layout;
use keiko_viewer::{Debugger, Subject};
use std::path::PathBuf;
use std::process::ExitCode;

/// Step through a run, forwards and back, with gdb's commands
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  keiko debug nested.p
  keiko debug out.k --input numbers.txt
  printf 'continue\\nback\\nbacktrace\\n' | keiko debug crash.p")]
pub(crate) struct Args {
    /// The program, in a source language or in Keiko
    file: PathBuf,

    #[command(flatten)]
    rehearsing: Rehearsing,

    #[command(flatten)]
    compiling: Compiling,

    #[command(flatten)]
    reading: Reading,
}

pub(crate) fn execute(args: Args) -> Finish {
    if crate::input::is_standard_stream(&args.file) {
        return Err(Failure::usage(
            "standard input is for commands, so the program must be a file",
        ));
    }
    let input = Input::read(&args.file, &args.reading)?;
    args.reading.applies_to(std::slice::from_ref(&input))?;
    let source = &input.source;
    if *input.language == KEIKO {
        let loaded = Loaded::link(vec![Unit::Text(source)])?;
        return converse(&loaded, &Subject::listing(&loaded.program, source), &args);
    }
    let program = output::report_errors(source, compile::to_ir(&input, &args.reading)?)?;
    let layout = output::report(source, Layout::new(&program, source))?;
    let module = output::report(source, args.compiling.to_keiko(&program, source))?;
    let error_style = program.error_style();
    let loaded = Loaded::link(vec![Unit::Compiled {
        module,
        source,
        error_style,
    }])?;
    converse(
        &loaded,
        &Subject::compiled(&loaded.program, source, &layout),
        &args,
    )
}

fn converse(loaded: &Loaded, subject: &Subject, args: &Args) -> Finish {
    loaded.warn();
    let (settings, mut console) = args.rehearsing.prepare(&args.file)?;
    let mut debugger = Debugger::new(subject, &settings, &mut console);
    let mut prompt = Prompt::new();
    if prompt.is_interactive() {
        output::print("`help` lists the commands, and an empty line repeats the last.\n")?;
    }
    output::print(debugger.position())?;
    let mut command = String::new();
    while !debugger.has_quit()
        && let Some(line) = prompt.line("(keiko) ")
    {
        match line.trim() {
            "" if prompt.is_interactive() && !command.is_empty() => {}
            "" => continue,
            line if line.starts_with('#') => continue,
            line => command = line.to_owned(),
        }
        // With the commands in it, the output from a script reads like a conversation.
        if !prompt.is_interactive() {
            output::print(format_args!("(keiko) {command}\n"))?;
        }
        match debugger.obey(&command) {
            Ok(reply) => output::print(reply)?,
            Err(complaint) => output::eprint(format_args!("error: {complaint}\n")),
        }
    }
    Ok(ExitCode::SUCCESS)
}
