//! Visiting the IR without recursion.

use keiko_ir::{Arm, Part, Stmt};

/// A part, with what is known of where it stands.
#[derive(Clone, Copy)]
pub(crate) struct Visit<'p> {
    pub(crate) part: Part<'p>,
    /// The line that its code comes under.
    pub(crate) line: u32,
    /// Whether there is an expression between it and its statement.
    pub(crate) is_in_expression: bool,
}

/// Some parts and all that is in them, in the order of the source.
pub(crate) fn walk<'p>(
    roots: impl DoubleEndedIterator<Item = Part<'p>>,
    line: u32,
) -> impl Iterator<Item = Visit<'p>> {
    let root = |part| Visit {
        part,
        line,
        is_in_expression: false,
    };
    let mut pending: Vec<Visit<'p>> = roots.rev().map(root).collect();
    std::iter::from_fn(move || {
        let mut visit = pending.pop()?;
        if let Part::Stmt(&Stmt { line, .. }) | Part::Arm(&Arm { line, .. }) = visit.part {
            visit.line = if line == 0 { visit.line } else { line };
            visit.is_in_expression = false;
        }
        let is_in_expression = visit.is_in_expression || matches!(visit.part, Part::Expr(_));
        let inner = |part| Visit {
            part,
            line: visit.line,
            is_in_expression,
        };
        pending.extend(visit.part.parts().into_iter().rev().map(inner));
        Some(visit)
    })
}

pub(crate) fn block(statements: &[Stmt]) -> impl DoubleEndedIterator<Item = Part<'_>> {
    statements.iter().map(Part::Stmt)
}
