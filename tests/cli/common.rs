//! Running the built command.

use std::ffi::OsStr;
use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Far longer than any test needs: it only keeps a hang from stopping the whole run.
const PATIENCE: Duration = Duration::from_secs(600);

/// What a user sees of one run. It displays as a transcript, for snapshots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    /// -1 if a signal ended the command.
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    /// Runs a command to its end, and fails the test if it panicked.
    pub(crate) fn of(command: &mut assert_cmd::Command) -> Self {
        let output = command.output().expect("the command starts");
        let run = Self {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        };
        assert!(!run.stderr.contains("panicked at"), "{run}");
        run
    }

    /// The output of a run that must have succeeded.
    #[track_caller]
    pub(crate) fn success(self) -> String {
        assert_eq!(self.status, 0, "{self}");
        self.stdout
    }

    /// The messages of a run that must have ended with this status.
    #[track_caller]
    pub(crate) fn failure(self, status: i32) -> String {
        assert_eq!(self.status, status, "{self}");
        self.stderr
    }

    /// What every back end must agree on: the status, the output and the error's first line.
    pub(crate) fn behaviour(&self) -> (i32, &str, Option<&str>) {
        (self.status, &self.stdout, self.stderr.lines().next())
    }
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.stdout, self.stderr)?;
        match self.status {
            0 => Ok(()),
            status => writeln!(f, "[status {status}]"),
        }
    }
}

/// The repository.
pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The command, to be run in a folder.
pub(crate) fn command_in(folder: &Path) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_keiko"));
    command.current_dir(folder).timeout(PATIENCE);
    command
}

/// Runs the command in the repository, with nothing to read.
pub(crate) fn keiko(args: &[impl AsRef<OsStr>]) -> Run {
    keiko_with_input(args, "")
}

/// Runs the command in the repository.
pub(crate) fn keiko_with_input(args: &[impl AsRef<OsStr>], stdin: impl Into<Vec<u8>>) -> Run {
    Run::of(command_in(root()).args(args).write_stdin(stdin))
}

/// Writes one file in a fresh folder, and runs the command there with its name after `args`.
pub(crate) fn keiko_on(args: &[&str], name: &str, text: impl AsRef<[u8]>) -> Run {
    Folder::with(name, text).keiko(&[args, &[name]].concat())
}

/// A temporary folder, in which files have short names that snapshots can show.
pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().expect("a temporary folder can be made"))
    }

    pub(crate) fn with(name: &str, text: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, text);
        folder
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    pub(crate) fn write(&self, name: &str, text: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, text).unwrap();
        path
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// Runs the command here, with nothing to read.
    pub(crate) fn keiko(&self, args: &[impl AsRef<OsStr>]) -> Run {
        Run::of(command_in(self.path()).args(args).write_stdin(""))
    }
}
