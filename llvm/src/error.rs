//! Why there is no output.

use keiko_ir::Invalid;
use keiko_source::Diagnostic;
use std::fmt;

/// Why a program could not be compiled.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The crate was built without a feature that chooses an LLVM.
    Unavailable,
    /// A front end made a malformed program.
    Invalid(Invalid),
    /// A file of IR is wrong.
    Rejected {
        /// Its position in [`Input::Text`](crate::Input::Text).
        file: usize,
        /// What is wrong, and where.
        diagnostic: Box<Diagnostic>,
    },
    /// LLVM failed, with this message.
    Llvm(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unavailable => f.write_str("this build has no LLVM back end"),
            Self::Invalid(invalid) => invalid.fmt(f),
            Self::Rejected { diagnostic, .. } => f.write_str(diagnostic.message()),
            Self::Llvm(message) => write!(f, "LLVM failed: {}", message.trim_end()),
        }
    }
}

impl std::error::Error for Error {}

/// An [`Error`] that inkwell's errors convert to, which keeps inkwell out of the public interface.
#[cfg(feature = "inkwell")]
pub(crate) struct Failure(pub(crate) Error);

#[cfg(feature = "inkwell")]
pub(crate) type Result<T> = std::result::Result<T, Failure>;

#[cfg(feature = "inkwell")]
impl<E: fmt::Display> From<E> for Failure {
    fn from(message: E) -> Self {
        Self(Error::Llvm(message.to_string()))
    }
}
