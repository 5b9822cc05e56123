//! Lucid for the commands.

use super::Language;
use keiko_lucid::{Options, Stage};
use keiko_source::{Outcome, Source};

pub(super) static LUCID: Language = Language {
    rules: keiko_lucid::RULES,
    check: Some(|source, _| keiko_lucid::check(source, &Options::default())),
    derive: Some(|source, _| keiko_lucid::derive(source, &Options::default())),
    compile: Some(|source, _| keiko_lucid::compile(source, &Options::default())),
    emits: &[
        ("ast", |source, _| {
            keiko_lucid::syntax_tree(source, &Options::default())
        }),
        ("graph", |source, _| show(source, Stage::Graph)),
        ("lists", |source, _| show(source, Stage::Lists)),
        ("schedule", |source, _| show(source, Stage::Schedule)),
        ("algol", |source, _| show(source, Stage::Algol)),
    ],
    ..Language::new("lucid", "Lucid", "lucid")
};

fn show(source: &Source, stage: Stage) -> Outcome<String> {
    keiko_lucid::show(source, &Options::default(), stage)
}
