//! Tests of the whole crate. They are inside it so that they can tell when the JIT gives up.

mod faults;
mod generate;
mod inspection;
mod instructions;
mod library;
mod mutation;
mod problems;
#[cfg(feature = "jit")]
mod tiers;

use keiko_source::Source;

use crate::{Buffers, Ending, Jit, Machine, Program, Settings};

/// Keiko text from instructions separated by `;`, where `print` stands for a call of `lib.print`,
/// `printq` for one of `lib.print_long`, and `lib.NAME/N` for a call with N words.
fn text(code: &str) -> String {
    let lines = code
        .split([';', '\n'])
        .map(str::trim)
        .filter(|line| !line.is_empty());
    let expand = |line: &str| match (line, line.split_once('/')) {
        ("print", _) => "CONST 0\nGLOBAL lib.print\nPCALL 1\n".to_owned(),
        ("printq", _) => "CONST 0\nGLOBAL lib.print_long\nPCALL 2\n".to_owned(),
        (_, Some((name, words))) => match words.strip_suffix('w') {
            Some(words) => format!("CONST 0\nGLOBAL {name}\nPCALLW {words}\n"),
            None => format!("CONST 0\nGLOBAL {name}\nPCALL {words}\n"),
        },
        _ => format!("{line}\n"),
    };
    lines.map(expand).collect()
}

fn linked(text: &str) -> Program {
    let source = Source::new("test.k", text);
    let parsed = crate::parse_all(&source);
    assert!(!parsed.has_errors(), "{:?}", parsed.diagnostics);
    crate::link(parsed.value.unwrap()).unwrap()
}

fn program(code: &str) -> Program {
    linked(&text(code))
}

/// A `MAIN` with 16 bytes of locals, then the definitions after any `|`, and a global `g`.
fn in_main(code: &str) -> Program {
    let (body, rest) = code.split_once('|').unwrap_or((code, ""));
    program(&format!(
        "FUNC MAIN 16; {body}; RETURN; END; {rest}; GLOVAR g 16"
    ))
}

fn small() -> Settings {
    Settings::default().max_stack(1 << 16).max_memory(1 << 16)
}

fn interpret(program: &Program, settings: &Settings, input: &str) -> (String, Ending) {
    let mut console = Buffers::with_input(input);
    let ending = Machine::new(program, settings).run(&mut console);
    (
        String::from_utf8_lossy(console.output()).into_owned(),
        ending,
    )
}

fn compile_and_run(program: &Program, settings: &Settings, input: &str) -> (String, Ending) {
    let mut console = Buffers::with_input(input);
    let ending = crate::run(program, settings, &mut console);
    (
        String::from_utf8_lossy(console.output()).into_owned(),
        ending,
    )
}

/// The output and the ending, on which the tiers must agree.
#[track_caller]
fn in_both_tiers(program: &Program, settings: Settings, input: &str) -> (String, Ending) {
    let expected = interpret(program, &settings, input);
    pretty_assertions::assert_eq!(
        compile_and_run(program, &settings.jit(Jit::Always), input),
        expected
    );
    expected
}

/// The seeds for a randomised test. `KEIKO_FUZZ_ROUNDS` gives more, from `KEIKO_FUZZ_SEED` on.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    let setting = |name| std::env::var(name).ok().and_then(|it| it.parse().ok());
    let first = setting("KEIKO_FUZZ_SEED").unwrap_or(0);
    first..first + setting("KEIKO_FUZZ_ROUNDS").unwrap_or(usual).max(usual)
}
