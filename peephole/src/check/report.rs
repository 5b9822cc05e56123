//! Putting a counterexample into words.

use std::fmt::Display;

use keiko::Instruction;
use keiko_source::{Diagnostic, abbreviate};

use super::bench::Bench;
use super::finish::{Call, Difference, Exit};
use super::run::Run;
use super::state::{State, Word};
use super::trial::{Counterexample, Sides};
use crate::rule::Rule;

const MAX_LINE: usize = 300;

pub(super) fn unsound(rule: &Rule, found: &Counterexample) -> Diagnostic {
    let what = match found.difference {
        Difference::Error => "do not give the same error",
        Difference::Exit => "go to different places",
        Difference::Calls => "do not make the same calls with the same memory",
        Difference::Stack => "leave different stacks",
        Difference::Result => "return different results",
        Difference::Memory => "leave memory different",
    };
    let mut lines = vec![format!("counterexample: {}", start(&found.state))];
    if let Some(Sides { left, right, .. }) = Sides::new(&found.instance) {
        let sides = [(&found.instance.left, left), (&found.instance.right, right)];
        for (title, (code, bench)) in ["left: ", "right:"].into_iter().zip(sides) {
            lines.push(format!("{title} {}", listing(code)));
            lines.push(format!("       {}", account(&bench, &found.state)));
        }
    }
    let lines = lines.iter().map(|line| abbreviate(line, MAX_LINE));
    Diagnostic::error(format!("the rule `{}` is unsound", rule.name), rule.span)
        .label(format!("the two sides {what}"))
        .note(joined(lines, "\n"))
}

fn joined(items: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|it| it.to_string()).collect();
    items.join(separator)
}

fn listing(code: &[Instruction]) -> String {
    match code {
        [] => "(nothing)".to_owned(),
        _ => joined(code, "; "),
    }
}

fn start(state: &State) -> String {
    let mut parts = vec![match state.stack.len() {
        0 => "start with an empty stack".to_owned(),
        1 => format!("start with the stack [{}]", state.stack[0]),
        _ => format!(
            "start with the stack [{}] (top last)",
            joined(&state.stack, ", ")
        ),
    }];
    let is_set = |word: &Word| *word != Word::Number(0);
    let cells = state.memory.iter().filter(|(_, word)| is_set(word));
    parts.extend(cells.map(|(place, word)| format!("mem[{place}] = {word}")));
    if state.results.iter().any(is_set) {
        let results = state.results.chunks(2).map(|words| &words[0]);
        parts.push(format!("calls that return {}", joined(results, " then ")));
    }
    let entry = state.entry.iter();
    parts.extend(entry.map(|label| format!("by a jump from elsewhere to {label}")));
    parts.join(", ")
}

/// What one side does.
fn account(bench: &Bench, state: &State) -> String {
    let mut run = Run::new(bench, state);
    let mut seen = run.memory();
    let finish = run.finish();
    let words = |words: &[i32]| joined(words.iter().map(|&word| run.word(word)), ", ");
    let mut parts = Vec::new();
    for Call {
        other,
        words: passed,
        memory,
    } in &finish.calls
    {
        parts.extend(changes(&run, &seen, memory));
        parts.push(match other {
            Some(opcode) => format!("does {opcode} on [{}]", words(passed)),
            None => format!("makes a call with [{}]", words(passed)),
        });
        parts.push("which adds 1 to each variable".to_owned());
        seen = run.after_call(memory.clone());
    }
    if !matches!(finish.exit, Exit::Error(_) | Exit::Endless) {
        parts.extend(changes(&run, &seen, &finish.memory));
    }
    if !finish.set_aside.is_empty() {
        parts.push(format!("sets the result to [{}]", words(&finish.set_aside)));
    }
    let stack = words(&finish.stack);
    parts.push(match &finish.exit {
        Exit::Next => format!("goes on with the stack [{stack}]"),
        Exit::Jump(label) => format!("jumps to {label} with the stack [{stack}]"),
        &Exit::Return(count) => format!("returns with [{}] on top", words(finish.top(count))),
        Exit::Error(message) => format!("stops with the error \"{message}\""),
        Exit::Endless => "keeps looping".to_owned(),
    });
    parts.join(", ")
}

fn changes(run: &Run, before: &[u8], after: &[u8]) -> Vec<String> {
    let pairs = before.as_chunks::<4>().0.iter().zip(after.as_chunks().0);
    let addressed = (run.memory_start()..).step_by(4).zip(pairs);
    let changed = addressed.filter(|(_, (old, new))| old != new);
    let describe = |(address, (_, new)): (u32, (_, &[u8; 4]))| {
        let (place, word) = (address.cast_signed(), i32::from_le_bytes(*new));
        format!("sets mem[{}] = {}", run.word(place), run.word(word))
    };
    changed.map(describe).collect()
}
