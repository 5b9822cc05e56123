//! What can stop a lab from being read, started or marked.

use std::fmt;
use std::path::Path;

/// A problem with a lab, a folder or the machine. A wrong solution is not an error: it gets a report.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
        }
    }

    /// For `map_err`: "cannot `verb` `path`: cause".
    pub(crate) fn cannot<E: fmt::Display>(verb: &str, path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| {
            let cause = cause.to_string();
            let cause = cause.split(" (os error").next().unwrap_or(&cause);
            Self::new(format!("cannot {verb} {}: {cause}", path.display()))
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
