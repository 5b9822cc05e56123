//! Systems without process groups. Marking is refused there, since a solution could not be stopped.

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

use super::{Ending, Job};

fn unsupported() -> io::Error {
    io::Error::new(
        io::ErrorKind::Unsupported,
        "running a solution needs a Unix system, such as WSL",
    )
}

#[derive(Clone, Debug)]
pub(crate) struct Account;

impl Account {
    pub(crate) fn named(_name: &str) -> io::Result<Self> {
        Err(unsupported())
    }

    pub(crate) fn take_over(&self, _path: &Path) -> io::Result<()> {
        Err(unsupported())
    }
}

pub(crate) fn address_space_limit() -> Option<u64> {
    None
}

pub(super) fn shell(_job: &Job) -> Command {
    Command::new("sh")
}

pub(super) fn ending(status: ExitStatus) -> Ending {
    Ending::Exited(status.code().unwrap_or(1))
}

pub(super) fn signal_name(number: i32) -> String {
    format!("signal {number}")
}

pub(super) struct Family;

impl Family {
    pub(super) fn spawn(_command: Command) -> io::Result<(Child, Self)> {
        Err(unsupported())
    }

    pub(super) fn memory(&self) -> u64 {
        0
    }
}
