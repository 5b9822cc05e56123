//! The ways in which a command stops early.

use std::fmt::Display;
use std::io;
use std::process::ExitCode;

/// How a command ends: with a status of its choosing, or early.
pub(crate) type Finish = Result<ExitCode, Failure>;

#[derive(Debug)]
pub(crate) enum Failure {
    /// The command line asks for something that makes no sense: status 2.
    Usage(String),
    /// Something went wrong that has no place in a source file: status 1.
    Message(String),
    /// The input was rejected, and its diagnostics are already printed: status 1.
    Reported,
    /// Whoever read the output has gone, as `head` does.
    ClosedPipe,
}

impl Failure {
    pub(crate) fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub(crate) fn message(message: impl Display) -> Self {
        Self::Message(message.to_string())
    }

    /// A failed file operation, such as `cannot read gcd.p: no such file or directory`.
    pub(crate) fn io(doing: &str, what: impl Display, error: &io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            return Self::ClosedPipe;
        }
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::Message(format!("cannot {doing} {what}: {}", reason.to_lowercase()))
    }

    /// Says what went wrong, if that is still to be said, and gives the status.
    pub(crate) fn report(self) -> ExitCode {
        if let Self::Usage(message) | Self::Message(message) = &self {
            crate::output::eprint(format_args!("error: {message}\n"));
        }
        match self {
            Self::Usage(_) => ExitCode::from(2),
            Self::Message(_) | Self::Reported => ExitCode::FAILURE,
            Self::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}
