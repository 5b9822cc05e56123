use keiko::{Buffers, Cause, Jit, Module, Settings};
use keiko_semantics::{Ending, Specification};
use keiko_source::{Source, Style};
use std::path::{Path, PathBuf};

/// Each specification that is shipped, and the folder of its examples.
pub(crate) const LANGUAGES: [(&str, &str); 12] = [
    ("flow", "flow"),
    ("environments", "environments"),
    ("jumps", "jumps"),
    ("lambda-direct", "lambda"),
    ("lambda-continuation", "lambda"),
    ("boolean-standard", "boolean"),
    ("boolean-implementation", "boolean"),
    ("arithmetic-standard", "arithmetic"),
    ("arithmetic-implementation", "arithmetic"),
    ("stoy", "stoy"),
    ("gedanken", "gedanken"),
    ("tutorial/repeat", "tutorial"),
];

/// Specifications in other styles, each followed by programs and what they print.
const OTHERS: [&str; 8] = [
    "explicit-state",
    "no-answers",
    "exceptions",
    "declarations",
    "lists",
    "streams",
    "counting",
    "procedures",
];

/// A specification and its example programs, each with its output on one line.
pub(crate) struct Subject {
    pub(crate) text: String,
    pub(crate) programs: Vec<(String, String)>,
}

pub(crate) fn one_line(text: &str) -> String {
    text.trim().replace('\n', " ")
}

pub(crate) fn subjects() -> Vec<Subject> {
    let shipped = LANGUAGES.map(|(name, folder)| {
        let expected = |program: &str| {
            one_line(
                program
                    .split_once("(*<<")
                    .unwrap()
                    .1
                    .split_once(">>*)")
                    .unwrap()
                    .0,
            )
        };
        let programs = examples(folder)
            .into_iter()
            .map(|program| (program.clone(), expected(&program)))
            .collect();
        Subject {
            text: read(&format!("{name}.isl")),
            programs,
        }
    });
    let others = OTHERS.map(|name| {
        let text = read(&format!("../tests/specifications/{name}.isl"));
        let lines = |prefix| {
            text.lines()
                .filter_map(move |line| line.strip_prefix(prefix))
                .map(str::to_owned)
        };
        let programs = lines("-- run: ").zip(lines("-- prints: ")).collect();
        Subject { text, programs }
    });
    shipped.into_iter().chain(others).collect()
}

fn languages() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("languages")
}

pub(crate) fn read(path: &str) -> String {
    std::fs::read_to_string(languages().join(path)).unwrap()
}

fn examples(folder: &str) -> Vec<String> {
    let names = std::fs::read_dir(languages().join(folder))
        .unwrap()
        .map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(".prog")).collect();
    names.sort();
    assert!(names.len() >= 2, "{folder} has too few examples");
    names
        .iter()
        .map(|name| read(&format!("{folder}/{name}")))
        .collect()
}

#[track_caller]
pub(crate) fn derive(text: &str) -> Specification {
    let source = Source::new("test.isl", text);
    let outcome = Specification::new(&source);
    assert!(
        outcome.diagnostics.is_empty(),
        "{}",
        outcome.render(&source, Style::Plain)
    );
    outcome.value.unwrap()
}

#[track_caller]
pub(crate) fn language(name: &str) -> Specification {
    derive(&read(&format!("{name}.isl")))
}

#[track_caller]
pub(crate) fn compile(specification: &Specification, program: &str) -> Module {
    let source = Source::new("test.prog", program);
    let outcome = specification.compile(&source);
    assert!(
        !outcome.has_errors(),
        "{}\n{program}",
        outcome.render(&source, Style::Plain)
    );
    outcome.value.unwrap()
}

fn transcript(console: &Buffers, error: Option<String>) -> String {
    let error = error.map(|message| format!("Runtime error: {message}\n"));
    String::from_utf8_lossy(console.output()).into_owned() + &error.unwrap_or_default()
}

/// What a module prints, and then its error, unless it runs into a limit. It must verify cleanly.
#[track_caller]
pub(crate) fn execute(module: Module, max_steps: u64) -> Option<String> {
    let program =
        keiko::link([module.clone()]).unwrap_or_else(|problems| panic!("{problems:?}\n{module}"));
    assert!(
        program.is_verified() && program.problems().is_empty(),
        "{:?}\n{module}",
        program.problems()
    );
    let mut console = Buffers::with_input("5 7");
    let settings = Settings::default()
        .max_steps(max_steps)
        .max_memory(16 << 20)
        .max_stack(1 << 20)
        .jit(Jit::Never);
    let ending = keiko::run(&program, &settings, &mut console);
    let is_limit = |cause: &Cause| {
        matches!(
            cause,
            Cause::StepLimit | Cause::StackOverflow | Cause::OutOfMemory
        )
    };
    (!ending.fault().is_some_and(|fault| is_limit(fault.cause())))
        .then(|| transcript(&console, ending.fault().map(keiko::Fault::message)))
}

/// The same from the equations.
#[track_caller]
pub(crate) fn evaluate(
    specification: &Specification,
    program: &str,
    max_steps: u64,
) -> Option<String> {
    let source = Source::new("test.prog", program);
    let mut console = Buffers::with_input("5 7");
    let outcome = specification.interpret(&source, &mut console, Some(max_steps));
    assert!(
        !outcome.has_errors(),
        "{}\n{program}",
        outcome.render(&source, Style::Plain)
    );
    let ending = outcome.value.unwrap();
    (ending != Ending::OutOfSteps).then(|| transcript(&console, ending.message()))
}

/// What a program prints, which must be the same compiled as interpreted.
#[track_caller]
pub(crate) fn run(specification: &Specification, program: &str) -> String {
    let interpreted = evaluate(specification, program, 10_000_000).unwrap();
    let module = compile(specification, program);
    assert_eq!(
        execute(module.clone(), 10_000_000).as_ref(),
        Some(&interpreted),
        "{program}\n{module}"
    );
    interpreted
}

/// How many rounds a random test runs: `KEIKO_FUZZ_ROUNDS`, or else this many.
pub(crate) fn rounds(default: u64) -> u64 {
    std::env::var("KEIKO_FUZZ_ROUNDS").map_or(default, |text| text.parse().unwrap())
}
