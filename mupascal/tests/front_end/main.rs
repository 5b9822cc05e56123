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
    keiko_testing::examples("mupascal")
}
