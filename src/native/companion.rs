//! Starting `keiko-llvm`, and finding out how it went.

use super::install;
use super::protocol::{PRODUCT_FILE, REPLY_FILE, REQUEST_FILE, Rejection, Reply, Request};
use crate::failure::Failure;
use keiko_ir::Program;
use keiko_source::{Diagnostic, Span};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use tempfile::TempDir;

/// A run of the companion that has ended.
pub(super) struct Job {
    folder: TempDir,
    status: ExitStatus,
}

pub(super) enum Ending {
    Status(u8),
    ClosedPipe,
    Crash(String),
}

impl Job {
    /// Runs the companion to its end, lending it our standard streams.
    pub(super) fn finish(request: &Request<&Program>) -> Result<Self, Failure> {
        let companion = locate()?;
        let folder = tempfile::Builder::new().prefix("keiko-llvm").tempdir();
        let folder = folder
            .and_then(|folder| write_request(folder.path(), request).map(|()| folder))
            .map_err(|error| Failure::io("write", "a temporary file", &error))?;
        let our_id = std::process::id().to_string();
        let status = Command::new(&companion)
            .arg(folder.path())
            .arg(our_id)
            .status();
        let status = status.map_err(|error| Failure::io("start", companion.display(), &error))?;
        Ok(Self { folder, status })
    }

    /// What is wrong with the files, if anything is.
    pub(super) fn rejection(&self) -> Result<Option<Rejection>, Failure> {
        if !self.folder.path().exists() {
            return Ok(None);
        }
        let reply = fs::read(self.folder.path().join(REPLY_FILE)).unwrap_or_default();
        match (serde_json::from_slice(&reply), self.ending()) {
            (Ok(Reply::Accepted), _) => Ok(None),
            (Ok(Reply::Rejected(rejection)), _) => Ok(Some(rejection)),
            (Ok(Reply::Failed(message)), _) => Err(Failure::Message(message)),
            (Err(_), Ending::Crash(cause)) => Err(Failure::message(format_args!(
                "LLVM crashed while compiling: {cause}"
            ))),
            (Err(_), _) => Err(Failure::message(format_args!(
                "keiko-llvm stopped before it had compiled anything ({})",
                self.status
            ))),
        }
    }

    pub(super) fn product(&self) -> Result<Vec<u8>, Failure> {
        if let Some(rejection) = self.rejection()? {
            return Err(Failure::Message(rejection.message));
        }
        let product = fs::read(self.folder.path().join(PRODUCT_FILE));
        product.map_err(|error| Failure::io("read", "LLVM's output", &error))
    }

    pub(super) fn text(&self) -> Result<String, Failure> {
        Ok(String::from_utf8_lossy(&self.product()?).into_owned())
    }

    pub(super) fn ending(&self) -> Ending {
        #[cfg(unix)]
        if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&self.status) {
            let cause = match signal {
                13 => return Ending::ClosedPipe,
                4 | 5 => "an illegal instruction, as when `unreachable` is reached",
                6 => "it aborted",
                8 => "an arithmetic fault, such as division by zero",
                9 => "it was killed, perhaps for want of memory",
                11 => "a segmentation fault, as from a null or stray pointer",
                _ => "a signal ended it",
            };
            return Ending::Crash(format!("{cause} (signal {signal})"));
        }
        Ending::Status(self.status.code().unwrap_or(1) as u8)
    }
}

impl Rejection {
    pub(super) fn diagnostic(&self) -> Diagnostic {
        let error = Diagnostic::error(&self.message, Span::new(self.start, self.end));
        let noted = self.notes.iter().fold(error, Diagnostic::note);
        self.hints.iter().fold(noted, Diagnostic::help)
    }
}

fn write_request(folder: &Path, request: &Request<&Program>) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(folder.join(REQUEST_FILE))?);
    serde_json::to_writer(&mut file, request)?;
    file.flush()
}

/// Cargo puts the two executables side by side. One that some other build left there is ignored.
pub(crate) fn locate() -> Result<PathBuf, Failure> {
    if !cfg!(feature = "llvm") {
        return Err(install::advice("this keiko was built without LLVM"));
    }
    let ours = std::env::current_exe().and_then(|path| path.canonicalize());
    let ours = ours.map_err(|error| Failure::io("find", "keiko's own folder", &error))?;
    let companion = ours.with_file_name(format!("keiko-llvm{}", std::env::consts::EXE_SUFFIX));
    if companion.is_file() {
        Ok(companion)
    } else {
        Err(install::advice(&format!(
            "{} is missing",
            companion.display()
        )))
    }
}
