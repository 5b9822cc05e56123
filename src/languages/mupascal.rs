//! muPascal for the commands.

use super::{Language, Reading};
use keiko_mupascal::{Options, RULES, check, compile, derive, syntax_tree};

pub(super) static MUPASCAL: Language = Language {
    dialects: &["lab1", "lab2", "lab3", "pico"],
    can_denest: true,
    rules: RULES,
    check: Some(|source, reading| check(source, &options(reading)).map(|_| String::new())),
    derive: Some(|source, reading| derive(source, &options(reading))),
    compile: Some(|source, reading| compile(source, &options(reading))),
    emits: &[("ast", |source, reading| {
        syntax_tree(source, &options(reading))
    })],
    ..Language::new("mupascal", "muPascal", "p")
};

fn options(reading: &Reading) -> Options {
    let mut options = Options::default();
    options.dialect = reading.dialect();
    options.denest = reading.denest;
    options
}
