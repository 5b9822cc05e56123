//! Lucid for the commands.

use super::Language;
use keiko_lucid::{Stage, show};

pub(super) static LUCID: Language = Language {
    rules: keiko_lucid::RULES,
    check: Some(|source, _| keiko_lucid::check(source)),
    derive: Some(|source, _| keiko_lucid::derive(source)),
    compile: Some(|source, _| keiko_lucid::compile(source)),
    emits: &[
        ("ast", |source, _| keiko_lucid::syntax_tree(source)),
        ("graph", |source, _| show(source, Stage::Graph)),
        ("lists", |source, _| show(source, Stage::Lists)),
        ("schedule", |source, _| show(source, Stage::Schedule)),
        ("algol", |source, _| show(source, Stage::Algol)),
    ],
    ..Language::new("lucid", "Lucid", "lucid")
};
