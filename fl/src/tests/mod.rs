mod algorithm_w;
mod limits;
mod messages;
mod running;
mod typing;

use keiko_source::Source;

use crate::Judgment;

fn source(text: &str) -> Source {
    Source::new("test.fl", text)
}

/// The program's type, or else the rule and message of each error.
fn verdict(text: &str, judgment: Judgment) -> String {
    crate::check(&source(text), judgment)
        .into_result()
        .unwrap_or_else(|errors| {
            let describe = |error: &keiko_source::Diagnostic| {
                format!("[{}] {error}", error.code().unwrap_or(""))
            };
            errors.iter().map(describe).collect::<Vec<_>>().join("; ")
        })
}
