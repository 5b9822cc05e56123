//! FL for the commands.

use super::{Language, Reading};
use keiko_fl::Judgment;

pub(super) static FL: Language = Language {
    dialects: &["poly", "simple", "scope"],
    rules: keiko_fl::RULES,
    check: Some(|source, reading| keiko_fl::check(source, judgment(reading))),
    derive: Some(|source, reading| keiko_fl::derive(source, judgment(reading))),
    compile: Some(|source, reading| keiko_fl::compile(source, judgment(reading))),
    emits: &[("ast", |source, _| keiko_fl::syntax_tree(source))],
    ..Language::new("fl", "FL", "fl")
};

fn judgment(reading: &Reading) -> Judgment {
    match reading.dialect.as_deref() {
        Some("simple") => Judgment::Simple,
        Some("scope") => Judgment::Scope,
        _ => Judgment::Polymorphic,
    }
}
