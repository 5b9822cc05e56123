//! The record of what the optimiser did.

use std::fmt;

use keiko::{Instruction, Name};

use crate::body::{Place, Slot};

/// One change to the code.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rewrite {
    /// The rule's name, or for tidying `merge-labels`, `thread-jump`, `dead-code` or `unused-label`.
    pub rule: String,
    /// Whether the driver made the change, rather than a rule.
    pub is_tidying: bool,
    /// The procedure that was changed.
    pub procedure: Name,
    /// The line of the Keiko text where the change starts, or 0 if the code has no lines.
    pub line: u32,
    /// The operand of the `LINE` that it comes under.
    pub source_line: Option<i32>,
    /// The instructions taken out.
    pub before: Vec<Instruction>,
    /// The instructions put in their place.
    pub after: Vec<Instruction>,
}

/// Writes `name: before => after`.
impl fmt::Display for Rewrite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.rule, sides(&self.before, &self.after))
    }
}

/// Two sequences of instructions, written as in a rule.
pub(crate) fn sides(before: &[Instruction], after: &[Instruction]) -> String {
    let side = |code: &[Instruction]| {
        code.iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join("; ")
    };
    format!("{} => {}", side(before), side(after))
        .trim_end()
        .to_owned()
}

/// What made a change.
pub(crate) enum Cause<'a> {
    Rule(&'a str),
    Tidying(&'a str),
}

/// Counts the changes to one procedure, and records them if anyone has asked.
pub(crate) struct Log<'a> {
    pub(crate) procedure: &'a Name,
    pub(crate) places: &'a [Place],
    pub(crate) rewrites: Option<&'a mut Vec<Rewrite>>,
    pub(crate) changes: usize,
}

impl Log<'_> {
    pub(crate) fn record(&mut self, cause: Cause, before: &[Slot], after: &[Slot]) {
        self.changes += 1;
        let (Some(rewrites), Some(first)) = (&mut self.rewrites, before.first()) else {
            return;
        };
        let (Cause::Rule(name) | Cause::Tidying(name)) = cause;
        let instructions =
            |slots: &[Slot]| slots.iter().map(|slot| slot.instruction.clone()).collect();
        let place = self.places[first.origin];
        rewrites.push(Rewrite {
            rule: name.to_owned(),
            is_tidying: matches!(cause, Cause::Tidying(_)),
            procedure: self.procedure.clone(),
            line: place.line,
            source_line: place.source_line,
            before: instructions(before),
            after: instructions(after),
        });
    }
}
