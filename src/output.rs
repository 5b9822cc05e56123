//! Writing to the terminal and to files. Unlike `println!`, nothing here panics on a closed pipe.

use crate::failure::Failure;
use crate::{input, languages};
use keiko_source::{Outcome, Source, Style};
use std::fmt::Display;
use std::fs;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::Path;

/// Prints to standard output, adding no line feed.
pub(crate) fn print(text: impl Display) -> Result<(), Failure> {
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write!(stdout, "{text}")
        .and_then(|()| stdout.flush())
        .map_err(|error| Failure::io("write", "the output", &error))
}

/// Prints to standard error, adding no line feed.
pub(crate) fn eprint(text: impl Display) {
    // There is nowhere left to report a failure to report.
    let _ = io::stderr().write_all(text.to_string().as_bytes());
}

/// Colour only for a terminal, and only if `NO_COLOR` allows it.
pub(crate) fn style_for(stream: &impl IsTerminal) -> Style {
    let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
    if stream.is_terminal() && !refused && !dumb {
        Style::Coloured
    } else {
        Style::Plain
    }
}

/// Prints a stage's errors and warnings.
pub(crate) fn diagnose<T>(source: &Source, outcome: &Outcome<T>) {
    eprint(outcome.render(source, style_for(&io::stderr())));
}

/// Prints a stage's errors and warnings, and gives its value if it had no errors.
pub(crate) fn report<T>(source: &Source, outcome: Outcome<T>) -> Result<T, Failure> {
    diagnose(source, &outcome);
    outcome.into_result().map_err(|_| Failure::Reported)
}

/// Like [`report`], but keeps quiet about warnings.
pub(crate) fn report_errors<T>(source: &Source, mut outcome: Outcome<T>) -> Result<T, Failure> {
    outcome.diagnostics.retain(|each| each.is_error());
    report(source, outcome)
}

/// Where a command's product goes: a file that is not a user's work, or standard output.
pub(crate) struct Destination<'a>(Option<&'a Path>);

impl<'a> Destination<'a> {
    /// Refuses a path that is one of `inputs`, or a file in a language that only people write.
    pub(crate) fn new(path: Option<&'a Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let path = path.filter(|path| !input::is_standard_stream(path));
        if let Some((path, real)) = path.and_then(|path| Some((path, path.canonicalize().ok()?))) {
            let is_input = |input: &&Path| input.canonicalize().is_ok_and(|input| input == real);
            let is_source = |path| languages::of_path(path).is_some_and(|it| !it.is_generated);
            let refusal = if real.is_dir() {
                Some("it is a folder")
            } else if real.is_file() && inputs.iter().any(is_input) {
                Some("it is the input")
            } else if is_source(path) || is_source(&real) {
                Some("it is a source file")
            } else {
                None
            };
            if let Some(reason) = refusal {
                let path = path.display();
                let message = format!("will not overwrite {path}: {reason}; choose another name");
                return Err(Failure::Message(message));
            }
        }
        Ok(Self(path))
    }

    pub(crate) fn write(&self, text: impl Display) -> Result<(), Failure> {
        match self.0 {
            Some(path) => write_file(path, text.to_string().as_bytes(), Access::Data),
            None => print(text),
        }
    }

    /// The file, unless this is standard output.
    pub(crate) fn path(&self) -> Option<&'a Path> {
        self.0
    }
}

/// Whether a new file may be run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Access {
    Data,
    Executable,
}

/// Replaces a file all at once, so that a failure leaves the old one whole.
pub(crate) fn write_file(path: &Path, bytes: &[u8], access: Access) -> Result<(), Failure> {
    replace(path, bytes, access).map_err(|error| Failure::io("write", path.display(), &error))
}

fn replace(path: &Path, bytes: &[u8], access: Access) -> io::Result<()> {
    // Renaming would replace a device or a link, where the user means what it leads to.
    if fs::metadata(path).is_ok_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|folder| folder != &Path::new(""));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(match access {
        Access::Data => 0o666,
        Access::Executable => 0o777,
    }));
    #[cfg(not(unix))]
    let _ = access;
    let mut temporary = builder
        .prefix(".keiko")
        .tempfile_in(folder.unwrap_or(Path::new(".")))?;
    temporary.write_all(bytes)?;
    temporary
        .persist(path)
        .map(drop)
        .map_err(|failed| failed.error)
}
