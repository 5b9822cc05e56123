//! Oat for the commands.

use super::{Language, Reading};
use keiko_oat::{Dialect, Options};

pub(super) static OAT: Language = Language {
    dialects: &["v1", "v2"],
    rules: keiko_oat::RULES,
    check: Some(|source, reading| {
        keiko_oat::check(source, &options(reading)).map(|()| String::new())
    }),
    derive: Some(|source, reading| keiko_oat::derive(source, &options(reading))),
    compile: Some(|source, reading| keiko_oat::compile(source, &options(reading))),
    emits: &[("ast", |source, reading| {
        keiko_oat::syntax_tree(source, &options(reading))
    })],
    ..Language::new("oat", "Oat", "oat")
};

fn options(reading: &Reading) -> Options {
    reading.dialect::<Dialect>().unwrap_or_default().into()
}
