//! The sizes past which input is refused, so that no input exhausts the toolkit.

use crate::{Diagnostic, Span, abbreviate};

pub use crate::tokens::refuse_excess;

/// The largest file that is read.
pub const MAX_FILE_BYTES: usize = 16 << 20;

/// The greatest height of a syntax tree. A chain such as `a + b + c` counts one for each operator.
pub const MAX_DEPTH: usize = 5_000;

/// The most diagnostics that are worth showing for one file.
pub const MAX_DIAGNOSTICS: usize = 50;

/// The refusal of a tree higher than [`MAX_DEPTH`].
pub fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(
        "this is nested too deeply",
        Span::new(span.start(), span.start() + 1),
    )
    .label(format!(
        "the limit is {MAX_DEPTH} levels, and each operator in a chain is a level"
    ))
    .help("split it into smaller parts, and give them names")
}

/// The refusal of a program at the first token past its language's `limit`.
pub fn too_many_tokens(span: Span, limit: usize) -> Diagnostic {
    Diagnostic::error("this program is too long", span)
        .label(format!("the limit is {limit} words, numbers and symbols"))
}

/// The refusal of a name with more characters than its language's `limit`.
pub fn name_too_long(span: Span, limit: usize) -> Diagnostic {
    Diagnostic::error("this name is too long", span)
        .label(format!("the limit is {limit} characters"))
}

/// The refusal of a numeral whose value is more than `largest`.
pub fn number_too_large(numeral: &str, span: Span, largest: i64) -> Diagnostic {
    let message = format!("the number {} is too large", abbreviate(numeral, 30));
    Diagnostic::error(message, span).label(format!("the largest is {largest}"))
}
