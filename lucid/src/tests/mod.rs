mod evaluator;
mod limits;
mod messages;
mod paper;
mod running;
mod subset;

use keiko::{Buffers, Settings};
use keiko_codegen::Options;
use keiko_source::Source;

fn source(text: &str) -> Source {
    Source::new("test.lucid", text)
}

fn program(assertions: &str) -> String {
    format!("compute output where\n{assertions}\nend")
}

/// The type of the output, or else the rule and message of each error.
fn verdict(text: &str) -> String {
    match crate::check(&source(text)).into_result() {
        Ok(ty) => ty,
        Err(errors) => {
            let lines = errors
                .iter()
                .map(|error| format!("[{}] {error}", error.code().unwrap_or("")));
            lines.collect::<Vec<_>>().join("; ")
        }
    }
}

/// What a program prints, or else its run-time error. It has 64 KiB of memory.
fn run(text: &str, input: &[i64]) -> String {
    let source = source(text);
    let ir = crate::compile(&source).into_result().unwrap();
    let module = keiko_codegen::generate(&ir, &source, Options::OPTIMISED)
        .value
        .unwrap();
    let mut console =
        Buffers::with_input(input.iter().map(|n| format!("{n}\n")).collect::<String>());
    let settings = Settings::default()
        .max_steps(20_000_000)
        .max_memory(1 << 16);
    match keiko::run(&keiko::link([module]).unwrap(), &settings, &mut console).fault() {
        Some(fault) => fault.message().to_string(),
        None => String::from_utf8_lossy(console.output())
            .trim_end()
            .to_owned(),
    }
}
