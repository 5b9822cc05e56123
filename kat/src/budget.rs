//! Equivalence in KAT is PSPACE-complete, so every comparison works to a budget.

use std::fmt;

/// The most distinct tests that two programs may mention between them.
pub const MAX_TESTS: usize = 10_000;

/// The work allowed for one comparison. A unit is about one visit to a BDD node.
pub const MAX_WORK: usize = 20_000_000;

/// Why a comparison was given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TooHard {
    /// The programs mention more than [`MAX_TESTS`] tests.
    Tests,
    /// The comparison needs more than [`MAX_WORK`].
    Work,
}

impl fmt::Display for TooHard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Tests => write!(
                f,
                "the programs pass the limit of {MAX_TESTS} different tests"
            ),
            Self::Work => write!(
                f,
                "comparing these programs passes the limit of {MAX_WORK} steps; \
                 try comparing smaller parts of them"
            ),
        }
    }
}

impl std::error::Error for TooHard {}

/// The work that is still allowed.
pub(crate) struct Budget(usize);

impl Budget {
    pub(crate) fn new() -> Self {
        Self(MAX_WORK)
    }

    pub(crate) fn left(&self) -> usize {
        self.0
    }

    pub(crate) fn spend(&mut self, work: usize) -> Result<(), TooHard> {
        self.0 = self.0.checked_sub(work).ok_or(TooHard::Work)?;
        Ok(())
    }
}
