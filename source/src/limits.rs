//! The sizes past which input is refused, so that no input exhausts the toolkit.

use crate::{Diagnostic, Span};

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
