//! The tests are inside the crate, since their evaluators walk its private tree.

mod algorithm_w;
mod limits;
mod messages;
mod running;
mod typing;

use keiko_source::Source;

use crate::Dialect;

fn source(text: &str) -> Source {
    Source::new("test.fl", text)
}

/// The program's type, or else the rule and message of each error.
fn verdict(text: &str, dialect: Dialect) -> String {
    keiko_testing::verdict(crate::check(&source(text), &dialect.into()))
}
