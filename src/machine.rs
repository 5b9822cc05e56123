//! The Keiko machine for the commands.

mod check;
mod flags;
mod load;
mod terminal;

use crate::commands::run;
use crate::failure::{Failure, Finish};
use crate::languages::Language;
use crate::output;
use keiko::{Buffers, Ending, Machine, Program, Settings, Statistics};
use keiko_source::counted;
use std::ffi::OsStr;
use std::process::ExitCode;

pub(crate) use check::check;
pub(crate) use flags::{Running, size};
pub(crate) use load::{Loaded, Unit};
pub(crate) use terminal::Terminal;

pub(crate) static KEIKO: Language = Language {
    is_generated: true,
    ..Language::new("keiko", "Keiko", "k")
};

/// Links the units and runs them.
pub(crate) fn run(units: Vec<Unit>, args: &run::Args) -> Finish {
    let loaded = Loaded::link(units)?;
    loaded.warn();
    let name = args.files.last().map(|file| file.as_os_str());
    let arguments = name
        .into_iter()
        .chain(args.arguments.iter().map(AsRef::as_ref));
    let settings = with_arguments(args.running.limit(loaded.settings()), arguments);

    let mut terminal = Terminal::new();
    let (ending, statistics) = if args.running.trace || args.running.stats {
        let (ending, statistics) = observe(
            &loaded.program,
            &settings,
            args.running.trace,
            &mut terminal,
        )?;
        (ending, args.running.stats.then_some(statistics))
    } else {
        (keiko::run(&loaded.program, &settings, &mut terminal), None)
    };
    terminal.finish()?;
    if let Some(fault) = ending.fault() {
        output::eprint(loaded.report(fault));
    }
    if let Some(statistics) = statistics {
        output::eprint(summary(&statistics));
    }
    Ok(ExitCode::from(ending.status()))
}

/// What a program with no input prints. A run-time error is reported as `run` reports it.
pub(crate) fn output_of(unit: Unit, running: &Running) -> Result<String, Failure> {
    let loaded = Loaded::link(vec![unit])?;
    let mut console = Buffers::default();
    let ending = keiko::run(
        &loaded.program,
        &running.limit(loaded.settings()),
        &mut console,
    );
    if let Some(fault) = ending.fault() {
        output::eprint(loaded.report(fault));
        return Err(Failure::Reported);
    }
    Ok(String::from_utf8_lossy(console.output()).into_owned())
}

pub(crate) fn with_arguments<'a>(
    settings: Settings,
    arguments: impl Iterator<Item = &'a OsStr>,
) -> Settings {
    settings.arguments(arguments.map(OsStr::as_encoded_bytes))
}

/// Interprets one instruction at a time, to measure the run and perhaps to show it.
pub(crate) fn observe(
    program: &Program,
    settings: &Settings,
    trace: bool,
    terminal: &mut Terminal,
) -> Result<(Ending, Statistics), Failure> {
    let mut machine = Machine::new(program, settings);
    let mut statistics = Statistics::default();
    if trace {
        terminal.hold_back();
    }
    loop {
        statistics.observe(&machine);
        if let Some(ending) = machine.ending() {
            return Ok((ending.clone(), statistics));
        }
        let line = trace.then(|| machine.trace_line());
        machine.run_for(1, terminal);
        // The step limit ends a run without running the instruction.
        if let Some(line) = line.filter(|_| machine.steps() > statistics.instructions) {
            terminal.trace(&line)?;
        }
    }
}

fn summary(statistics: &Statistics) -> String {
    format!(
        "instructions run:     {}\ngreatest stack depth: {}\ngreatest call depth:  {}\nheap allocated:       {}\n",
        statistics.instructions,
        counted(statistics.greatest_stack_depth as usize, "word"),
        statistics.greatest_call_depth,
        counted(statistics.heap_bytes as usize, "byte"),
    )
}
