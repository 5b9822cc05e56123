//! The sizes past which a specification or a program is refused, beyond those that the whole
//! toolkit shares.

use keiko_source::{Diagnostic, Span};

/// The largest specification.
pub const MAX_SPECIFICATION_BYTES: usize = 128 << 10;

/// The greatest height of an equation or a domain.
pub const MAX_EQUATION_DEPTH: usize = 500;

/// The most parts that one domain may have when its names are written out, sums apart.
pub const MAX_DOMAIN_SIZE: usize = 200;

/// The most reductions that normalising a specification may take.
pub const MAX_REDUCTIONS: usize = 100_000;

/// The deepest that reductions may nest, which bounds the nesting of a code generator.
pub const MAX_REDUCTION_DEPTH: usize = 2_000;

/// The deepest that a code generator's procedures may call each other.
pub const MAX_GENERATOR_DEPTH: usize = 30_000;

/// The most tokens in a program.
pub const MAX_TOKENS: usize = 500_000;

/// The most attempts at a phrase that parsing one program may make.
pub const MAX_ATTEMPTS: usize = 3_000_000;

/// The most small steps that generating one program's code may take, and then analysing it.
pub const MAX_WORK: usize = 20_000_000;

/// The most operations in the code for one program.
pub const MAX_CODE: usize = 1_000_000;

/// The most values that the evaluator of equations keeps at once, with those on its stacks.
pub const MAX_CELLS: usize = 4 << 20;

pub(crate) fn too_large(what: &str, limit: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("{what} is too large"), Span::at(span.start()))
        .label(format!("the limit is {limit}"))
}

pub(crate) fn equation_too_deep(span: Span) -> Diagnostic {
    Diagnostic::error("this is nested too deeply", Span::at(span.start()))
        .label(format!(
            "the limit in a specification is {MAX_EQUATION_DEPTH} levels"
        ))
        .help("split it into smaller parts, and give them names")
}
