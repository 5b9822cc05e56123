//! How solutions are run.

use std::hash::{Hash, Hasher};
use std::path::PathBuf;
use std::time::Duration;

/// How to run a solution, and under what limits.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The shell command that is the solution, in place of the one in `solution.toml`.
    ///
    /// It gets the test program's path as a last argument, or wherever it says `{source}`. The path
    /// of the program's tree replaces `{tree}`, and is in the variable `KEIKO_TREE`.
    pub command: Option<String>,
    /// A shell command to run once before the tests, in place of the one in `solution.toml`.
    pub build: Option<String>,
    /// How long the solution may take over one test.
    pub timeout: Duration,
    /// How long the build may take.
    pub build_timeout: Duration,
    /// Bytes of memory that the solution's processes may use between them.
    pub max_memory: u64,
    /// Runs the solution as this user, on a copy of its folder. Only root can.
    pub user: Option<String>,
    /// Runs only the tests whose `group/name` contains this.
    pub only: Option<String>,
    /// Whether to shrink a random program that fails.
    pub shrink: bool,
    /// The executable `keiko-llvm`, for a lab that [needs it](crate::Lab::needs_llvm).
    pub llvm: Option<PathBuf>,
}

impl Options {
    /// Feeds a hasher the options that a report depends on.
    pub(crate) fn hash_marking(&self, hasher: &mut impl Hasher) {
        (
            &self.command,
            &self.build,
            &self.user,
            &self.only,
            self.shrink,
        )
            .hash(hasher);
        (self.timeout, self.build_timeout, self.max_memory).hash(hasher);
    }
}

impl Default for Options {
    fn default() -> Self {
        Self {
            command: None,
            build: None,
            timeout: Duration::from_secs(10),
            build_timeout: Duration::from_secs(300),
            max_memory: 512 << 20,
            user: None,
            only: None,
            shrink: true,
            llvm: None,
        }
    }
}
