//! The answer to a comparison, with its evidence.

use std::fmt;

/// Whether two programs are equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// They have the same runs. The proof is there if [`prove`](crate::prove) gave the verdict.
    Equivalent(Option<Bisimulation>),
    /// One has a run that the other lacks.
    Differ(Difference),
}

/// One of the two programs compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first.
    Left,
    /// The second.
    Right,
}

/// A shortest guarded string that is a run of just one program.
///
/// It displays as a term, so it can be given back to [`parse`](crate::parse).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The program that has this run.
    pub accepted_by: Side,
    /// The names of the tests in both programs.
    pub tests: Vec<String>,
    /// The value of each test before each action, and after the last.
    pub atoms: Vec<Vec<bool>>,
    /// The actions performed.
    pub actions: Vec<String>,
}

/// Pairs of terms such that each pair halts alike and moves only to pairs here, or to their sums.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bisimulation {
    /// The two programs come first.
    pub pairs: Vec<Related>,
}

/// Two terms that a [`Bisimulation`] relates. A very long term or test is cut short with `...`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Related {
    /// What remains of the first program.
    pub left: String,
    /// What remains of the second.
    pub right: String,
    /// The two are one term, so their transitions are not listed.
    pub identical: bool,
    /// The test under which both can halt.
    pub halts: String,
    /// Where the two go together.
    pub transitions: Vec<Transition>,
}

/// A step that both terms of a pair take.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Transition {
    /// The test under which they take it.
    pub guard: String,
    /// The action that they perform.
    pub action: String,
    /// The pair that they become, as a place in [`Bisimulation::pairs`].
    pub target: usize,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Equivalent(None) => writeln!(f, "equivalent"),
            Self::Equivalent(Some(proof)) => write!(f, "equivalent\n{proof}"),
            Self::Differ(difference) => {
                let (one, other) = match difference.accepted_by {
                    Side::Left => ("first", "second"),
                    Side::Right => ("second", "first"),
                };
                writeln!(
                    f,
                    "the programs differ: the {one} has this run and the {other} does not"
                )?;
                writeln!(f, "  {difference}")
            }
        }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.tests.is_empty() {
            let actions = self.actions.join("; ");
            return f.write_str(if actions.is_empty() { "skip" } else { &actions });
        }
        for (place, atom) in self.atoms.iter().enumerate() {
            for (index, (name, &holds)) in self.tests.iter().zip(atom).enumerate() {
                let before = if index == 0 { "[" } else { " and " };
                write!(f, "{before}{}{name}", if holds { "" } else { "not " })?;
            }
            f.write_str("]")?;
            if let Some(action) = self.actions.get(place) {
                write!(f, "; {action}; ")?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Bisimulation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, pair) in self.pairs.iter().enumerate() {
            writeln!(f, "\npair {number}\n    {}\n  ~ {}", pair.left, pair.right)?;
            if pair.identical {
                writeln!(f, "  the same term")?;
                continue;
            }
            match pair.halts.as_str() {
                "false" => writeln!(f, "  neither halts here")?,
                test => writeln!(f, "  [{test}] both halt")?,
            }
            for step in &pair.transitions {
                writeln!(
                    f,
                    "  [{}] {} -> pair {}",
                    step.guard, step.action, step.target
                )?;
            }
        }
        Ok(())
    }
}
