//! The muPascal front end, through its public interface.

mod denesting;
mod dialects;
mod errors;
mod generator;
mod limits;
mod mutation;
mod tree;
mod unset;

use keiko_mupascal::{Options, check};
use keiko_source::{Source, Style};

fn source(text: &str) -> Source {
    Source::new("a.p", text)
}

/// What `keiko check` would say.
fn messages(text: &str) -> String {
    let source = source(text);
    check(&source, &Options::default()).render(&source, Style::Plain)
}

/// Each program followed by its messages, of which it must have some.
fn transcript(programs: &[&str]) -> String {
    let each = programs.iter().map(|text| {
        let messages = messages(text);
        assert_ne!(messages, "", "nothing was said of {text}");
        format!("{text}\n\n{messages}")
    });
    let rule = format!("\n{}\n", "=".repeat(80));
    each.collect::<Vec<_>>().join(&rule)
}

/// The programs directly inside `examples/mupascal`.
fn examples() -> Vec<String> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/mupascal");
    let entries = std::fs::read_dir(folder).unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.is_file());
    paths.sort();
    let read = |path| std::fs::read_to_string(path).unwrap();
    paths.into_iter().map(read).collect()
}
