//! The tests are inside the crate, since their evaluators walk its private tree.

mod evaluator;
mod limits;
mod messages;
mod paper;
mod running;
mod subset;

use keiko::Settings;
use keiko_source::Source;

use crate::Options;

fn source(text: &str) -> Source {
    Source::new("test.lucid", text)
}

fn program(assertions: &str) -> String {
    format!("compute output where\n{assertions}\nend")
}

/// The type of the output, or else the rule and message of each error.
fn verdict(text: &str) -> String {
    keiko_testing::verdict(crate::check(&source(text), &Options::default()))
}

/// What a program prints, or else its run-time error. It has 64 KiB of memory.
fn run(text: &str, input: &[i64]) -> String {
    let source = source(text);
    let program = crate::compile(&source, &Options::default()).into_result();
    let input: String = input.iter().map(|n| format!("{n}\n")).collect();
    let settings = Settings::default()
        .max_steps(20_000_000)
        .max_memory(1 << 16);
    keiko_testing::printed(&program.unwrap(), &source, &settings, &input)
}
