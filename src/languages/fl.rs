//! FL for the commands.

use super::{Language, Reading};
use keiko_fl::{Dialect, Options};

pub(super) static FL: Language = Language {
    dialects: &["poly", "simple", "scope"],
    rules: keiko_fl::RULES,
    check: Some(|source, reading| keiko_fl::check(source, &options(reading))),
    derive: Some(|source, reading| keiko_fl::derive(source, &options(reading))),
    compile: Some(|source, reading| keiko_fl::compile(source, &options(reading))),
    emits: &[("ast", |source, reading| {
        keiko_fl::syntax_tree(source, &options(reading))
    })],
    ..Language::new("fl", "FL", "fl")
};

fn options(reading: &Reading) -> Options {
    reading.dialect::<Dialect>().unwrap_or_default().into()
}
