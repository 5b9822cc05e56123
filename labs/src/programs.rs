//! Runs programs that carry their expected output, outside any lab.

use std::path::{Path, PathBuf};

use crate::case::{Case, error_in};
use crate::difference::excerpt;
use crate::error::{Error, Result};
use crate::files;
use crate::judge::Failure;
use crate::manifest;
use crate::options::Options;
use crate::process::quote;
use crate::solution::{Host, Solution};

/// Runs programs whose expected output stands between lines `(*<<` and `>>*)`.
#[derive(Debug)]
pub struct Tester {
    host: Host,
    /// The shell text that runs a program.
    runner: String,
}

/// What came of testing one file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tested {
    /// It did what it says.
    Passed,
    /// It did not, for this reason.
    Failed(String),
    /// It does not say what it should do.
    NotATest,
}

impl Tester {
    /// Each program will be run by `toolkit`, the `keiko` executable, with these flags. If the options have a command,
    /// that is a compiler, and what is run is the Keiko that it prints.
    pub fn new(options: Options, toolkit: &Path, run_flags: &[String]) -> Result<Self> {
        let command = format!("{} run", quote(&toolkit.to_string_lossy()));
        let runner = run_flags
            .iter()
            .fold(command, |text, flag| format!("{text} {}", quote(flag)));
        Ok(Self {
            host: Host::new(options)?,
            runner,
        })
    }

    /// The files under a folder, in order, apart from hidden ones and caches.
    pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
        let is_hidden = |path: &Path| {
            path.iter()
                .any(|part| part.as_encoded_bytes().starts_with(b"."))
        };
        let visible = files::walk(folder)?
            .into_iter()
            .filter(|(path, _)| !is_hidden(path));
        let mut paths: Vec<_> = visible
            .map(|(path, _)| folder.join(path))
            .filter(|path| path.is_file())
            .collect();
        paths.sort();
        Ok(paths)
    }

    /// Tests one file. Commands run in the current folder.
    pub fn test(&self, path: &Path) -> Tested {
        let name = path.to_string_lossy();
        let source = files::read(path).and_then(|bytes| manifest::decode(&name, &bytes));
        match source
            .map_err(|error| error.to_string())
            .and_then(|source| Case::parse(source.text()))
        {
            Ok(None) => Tested::NotATest,
            Ok(Some(case)) => match self.run(path, &case) {
                Ok(()) => Tested::Passed,
                Err(failure) => Tested::Failed(failure.text()),
            },
            Err(problem) => Tested::Failed(problem),
        }
    }

    fn run(&self, path: &Path, case: &Case) -> Result<(), Failure> {
        let command = self.host.options.command.clone();
        let mut compiler = Solution::new(
            command.clone().unwrap_or_default(),
            Path::new("."),
            &self.host,
        );
        // A name that starts with a dash would be taken for a flag.
        let path = &if path.to_string_lossy().starts_with('-') {
            Path::new(".").join(path)
        } else {
            path.into()
        };

        let reply = if command.is_some() {
            let code = compiler.compile(path)?.output()?;
            if code.trim_ascii().is_empty() {
                return Err(Error::new(
                    "The compiler printed nothing. Its Keiko code belongs on standard output.",
                )
                .into());
            }
            let scratch = files::scratch(&[("output.k", &code)])?;
            compiler.run_program(
                &self.runner,
                &scratch.path().join("output.k"),
                &case.arguments,
            )?
        } else {
            compiler.run_program(&self.runner, path, &case.arguments)?
        };

        let error = error_in(&reply.stderr);
        if reply.status != 0
            && error.is_none()
            && reply.stderr.lines().any(|line| line.starts_with("error"))
        {
            return Err(Failure::Wrong(excerpt(
                "It could not be run",
                &reply.stderr,
                40,
            )));
        }
        match case.mismatch(&String::from_utf8_lossy(&reply.stdout), error, reply.status) {
            None => Ok(()),
            Some(text) if reply.stderr.trim().is_empty() => Err(Failure::Wrong(text)),
            Some(text) => Err(Failure::Wrong(format!(
                "{text}\n{}",
                excerpt("The machine said", &reply.stderr, 40)
            ))),
        }
    }
}
