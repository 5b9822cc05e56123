//! Packs a lab and the toolkit as a Gradescope autograder.
//!
//! The service's C library may be older than the one that the toolkit was built with, so the zip
//! carries this machine's loader and libraries, and each executable is started through them.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::error::{Error, Result};
use crate::files;
use crate::grader::Grader;
use crate::lab::Lab;
use crate::options::Options;
use crate::process::quote;

const SETUP: &str = include_str!("setup.sh");
const RUN: &str = include_str!("run_autograder");
const LAUNCHER: &str = include_str!("keiko-llvm");

/// What goes in the zip under one name.
enum Entry {
    Data(Vec<u8>),
    Script(String),
    Executable(PathBuf),
}

/// How a lab is to run on Gradescope.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Package {
    /// The `keiko` executable.
    pub toolkit: PathBuf,
    /// Ubuntu packages that solutions need, beyond those for the lab's Python and Rust starters.
    pub install: Vec<String>,
    /// When marking stops, so that the marks so far stand. Past its own limit, which is ten
    /// minutes unless the teacher has raised it, the service gives nothing.
    pub deadline: Duration,
}

impl Package {
    /// A package of this `keiko` executable, with a deadline of nine minutes.
    pub fn new(toolkit: PathBuf) -> Self {
        Self {
            toolkit,
            install: Vec::new(),
            deadline: Duration::from_secs(540),
        }
    }

    /// Writes a zip that marks solutions as `grader` does. It never overwrites.
    pub fn write(&self, grader: &Grader, zip: &Path) -> Result<()> {
        let (lab, options, toolkit) = (&grader.lab, &grader.host.options, &self.toolkit);
        if !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
            return Err(Error::new(
                "Gradescope runs Linux on x86-64, so the zip must be made on such a machine",
            ));
        }
        if lab.is_student_copy() {
            return Err(Error::new(
                "this is a student's copy, with no hidden tests; use `keiko lab copy`, or the lab's name",
            ));
        }
        if zip.symlink_metadata().is_ok() {
            return Err(Error::new(format!(
                "{} already exists; remove it, or choose another name",
                zip.display()
            )));
        }

        let mut entries = vec![
            ("setup.sh".into(), Entry::Script(self.setup_script(lab))),
            (
                "run_autograder".into(),
                Entry::Script(self.run_script(options)),
            ),
            ("private/keiko".into(), Entry::Executable(toolkit.into())),
        ];
        let lab_files = lab.standalone_files().into_iter();
        entries.extend(
            lab_files.map(|(name, bytes)| (format!("private/lab/{name}"), Entry::Data(bytes))),
        );
        let mut libraries = shared_libraries(toolkit)?;
        if let Some(companion) = options.llvm.as_ref().filter(|_| lab.needs_llvm()) {
            entries.push(("runtime/keiko-llvm".into(), Entry::Script(LAUNCHER.into())));
            entries.push((
                "runtime/keiko-llvm.bin".into(),
                Entry::Executable(companion.clone()),
            ));
            libraries.extend(shared_libraries(companion)?);
        }
        libraries.sort();
        libraries.dedup();
        entries.extend(
            libraries
                .into_iter()
                .map(|(name, path)| (format!("runtime/{name}"), Entry::Executable(path))),
        );
        files::create(zip, |file| write_zip(file, entries))
    }

    fn setup_script(&self, lab: &Lab) -> String {
        let tools = lab
            .starters()
            .into_iter()
            .filter_map(|language| match language {
                "python" => Some("python3"),
                "rust" => Some("cargo"),
                _ => None,
            });
        let setup = fill(SETUP, "tools", tools.map(String::from));
        fill(&setup, "packages", self.install.iter().cloned())
    }

    fn run_script(&self, options: &Options) -> String {
        let mut flags = vec![
            format!("--timeout={}", options.timeout.as_secs_f64()),
            format!("--build-timeout={}", options.build_timeout.as_secs_f64()),
            format!("--max-memory={}", options.max_memory),
        ];
        flags.extend(
            options
                .command
                .iter()
                .map(|command| format!("--command={command}")),
        );
        flags.extend(options.build.iter().map(|build| format!("--build={build}")));
        flags.extend((!options.shrink).then(|| "--no-shrink".into()));
        let deadline = self.deadline.as_secs_f64().to_string();
        fill(&fill(RUN, "deadline", [deadline]), "flags", flags)
    }
}

/// Puts words in the script's empty array of this name.
fn fill(script: &str, array: &str, words: impl IntoIterator<Item = String>) -> String {
    let words: Vec<_> = words.into_iter().map(|word| quote(&word)).collect();
    script.replacen(
        &format!("\n{array}=()\n"),
        &format!("\n{array}=({})\n", words.join(" ")),
        1,
    )
}

/// The loader, as `ld.so`, and the libraries that an executable needs. A static one needs none.
fn shared_libraries(executable: &Path) -> Result<Vec<(String, PathBuf)>> {
    let listing = Command::new("ldd")
        .arg(executable)
        .env("LC_ALL", "C")
        .output();
    let listing = listing.map_err(Error::cannot("run ldd on", executable))?;
    let mut libraries = Vec::new();
    for line in String::from_utf8_lossy(&listing.stdout).lines() {
        let line = line
            .rsplit_once(" (0x")
            .map_or(line, |(before, _)| before)
            .trim();
        match line.split_once(" => ") {
            Some((name, "not found")) => {
                return Err(Error::new(format!(
                    "{} needs {name}, which is not installed",
                    executable.display()
                )));
            }
            Some((name, path)) if !name.contains('/') => libraries.push((name.into(), path.into())),
            Some((_, path)) => libraries.push(("ld.so".into(), path.into())),
            None if line.starts_with('/') => libraries.push(("ld.so".into(), line.into())),
            None => {}
        }
    }
    Ok(libraries)
}

fn write_zip(file: &mut File, entries: Vec<(String, Entry)>) -> io::Result<()> {
    let mut zip = ZipWriter::new(io::BufWriter::new(file));
    // LLVM is over 100 MB, and harder squeezing gains little.
    let quick = SimpleFileOptions::default()
        .compression_method(CompressionMethod::Deflated)
        .compression_level(Some(1));
    for (name, entry) in entries {
        let mode = if matches!(entry, Entry::Data(_)) {
            0o644
        } else {
            0o755
        };
        zip.start_file(name, quick.unix_permissions(mode))?;
        match entry {
            Entry::Data(bytes) => zip.write_all(&bytes)?,
            Entry::Script(text) => zip.write_all(text.as_bytes())?,
            Entry::Executable(path) => zip.write_all(&fs::read(path)?)?,
        }
    }
    zip.finish()?.flush()
}
