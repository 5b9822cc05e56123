//! Runs Keiko that cannot be trusted: in the interpreter, with no files, and with counted steps.

use std::collections::VecDeque;

use keiko::{Buffers, Cause, Machine, Program, Settings};

use crate::case::Case;
use crate::difference::excerpt;

const MAX_MEMORY: u64 = 64 << 20;
const MAX_STACK: u64 = 1 << 20;
const MAX_OUTPUT: u64 = 1 << 20;
const STEPS_SHOWN: usize = 10;
/// Steps taken at a time in the search for the first wrong output.
const STRIDE: u64 = 256;

/// What a program did.
pub(crate) struct Run {
    pub(crate) output: String,
    pub(crate) error: Option<String>,
    pub(crate) status: i32,
    /// Whether the error is the limit on steps or on output.
    pub(crate) is_cut_short: bool,
}

fn start<'p>(program: &'p Program, case: &Case, max_steps: u64) -> Machine<'p> {
    let arguments = ["program"]
        .into_iter()
        .chain(case.arguments.iter().map(String::as_str));
    let limits = Settings::default()
        .max_memory(MAX_MEMORY)
        .max_stack(MAX_STACK)
        .max_output(MAX_OUTPUT);
    Machine::new(program, &limits.max_steps(max_steps).arguments(arguments))
}

pub(crate) fn run(program: &Program, case: &Case, max_steps: u64) -> Run {
    let mut console = Buffers::default();
    let ending = start(program, case, max_steps).run(&mut console);
    let limit = match ending.fault().map(keiko::Fault::cause) {
        Some(Cause::StepLimit) => Some(format!(
            "The program was still running after {max_steps} steps."
        )),
        Some(Cause::OutputLimit) => Some(format!(
            "The program printed more than {} MiB.",
            MAX_OUTPUT >> 20
        )),
        _ => None,
    };
    Run {
        output: String::from_utf8_lossy(console.output()).into_owned(),
        status: ending.status().into(),
        is_cut_short: limit.is_some(),
        error: limit.or(ending.fault().map(keiko::Fault::message)),
    }
}

/// The steps that led to the first wrong output or, if there was none, to the end of the run.
pub(super) fn last_steps(program: &Program, case: &Case, max_steps: u64) -> String {
    let is_astray = |console: &Buffers| !case.output.as_bytes().starts_with(console.output());

    // Tracing is slow, so find the place first and trace only the stretch before it.
    let (mut machine, mut console) = (start(program, case, max_steps), Buffers::default());
    while machine.run_for(STRIDE, &mut console).is_none() && !is_astray(&console) {}
    let shortly_before = machine.steps().saturating_sub(STRIDE + STEPS_SHOWN as u64);

    let (mut machine, mut console) = (start(program, case, max_steps), Buffers::default());
    machine.run_for(shortly_before, &mut console);
    let mut lines = VecDeque::new();
    while machine.ending().is_none() && !is_astray(&console) {
        lines.extend(machine.trace_for(1, &mut console));
        lines.drain(..lines.len().saturating_sub(STEPS_SHOWN));
    }
    let heading = match is_astray(&console) {
        true => "The last steps before the output went wrong (Keiko line, stack, instruction)",
        false => "The last steps (Keiko line, stack, instruction)",
    };
    excerpt(heading, &Vec::from(lines).join("\n"), STEPS_SHOWN)
}
