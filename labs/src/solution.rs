//! A student's solution: finding its commands, building it, and putting programs to it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{PoisonError, RwLock};
use std::time::Duration;

use tempfile::TempDir;

use crate::difference::{excerpt, printable};
use crate::error::Error;
use crate::files;
use crate::judge::Failure;
use crate::lab::Lab;
use crate::manifest::{self, Commands};
use crate::options::Options;
use crate::process::{Account, Ending, Job, quote};

const SETTINGS: &str = "solution.toml";
/// A solution that has never answered is given up on after this many timeouts.
const TIMEOUTS_UNANSWERED: usize = 3;
/// One that has answered may hang on a single construct, and should lose only those tests.
const TIMEOUTS_IN_ALL: usize = 10;
/// Compilers need more memory than what they compile.
const BUILD_MEMORY: u64 = 4 << 30;

/// What all the solutions that are being marked have in common.
#[derive(Debug)]
pub(crate) struct Host {
    pub(crate) options: Options,
    account: Option<Account>,
    /// Held to write while files are copied, and to read while a process is started. A process
    /// started during a copy would hold the file open for a moment, and it could not then be run.
    copying: RwLock<()>,
}

impl Host {
    pub(crate) fn new(options: Options) -> Result<Self, Error> {
        let named = |name: &String| {
            Account::named(name).map_err(Error::cannot("run solutions as", Path::new(name)))
        };
        let account = options.user.as_ref().map(named).transpose()?;
        Ok(Self {
            options,
            account,
            copying: RwLock::default(),
        })
    }
}

/// A solution that is built and ready for tests.
pub(crate) struct Solution<'a> {
    host: &'a Host,
    command: String,
    folder: PathBuf,
    /// Keeps `folder` in being, when that is a copy.
    _copy: Option<TempDir>,
    pub(crate) timeouts: usize,
    has_answered: bool,
}

/// What a command printed, once it has ended of its own accord.
pub(crate) struct Reply {
    pub(crate) status: i32,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: String,
    /// How it ended and what it said, for when the status turns out to be wrong.
    complaint: String,
}

impl Reply {
    /// The standard output of a command that succeeded.
    pub(crate) fn output(self) -> Result<Vec<u8>, Failure> {
        if self.status == 0 {
            Ok(self.stdout)
        } else {
            Err(Failure::Wrong(self.complaint))
        }
    }
}

impl<'a> Solution<'a> {
    /// A command that needs no preparation.
    pub(crate) fn new(command: String, folder: &Path, host: &'a Host) -> Self {
        Self {
            host,
            command,
            folder: folder.into(),
            _copy: None,
            timeouts: 0,
            has_answered: false,
        }
    }

    /// Finds and builds the solution in `folder`, or in a copy if the original must stay as it is.
    pub(crate) fn prepare(
        lab: &Lab,
        folder: &Path,
        host: &'a Host,
        on_copy: bool,
    ) -> Result<Self, Failure> {
        let options = &host.options;
        let folder = &if on_copy {
            unwrapped(lab, folder)
        } else {
            folder.into()
        };
        let (build, command) = match &options.command {
            Some(command) => (None, command.clone()),
            None => find_commands(lab, folder).map(|found| (found.build, found.command))?,
        };
        let mut solution = Self::new(command, folder, host);
        if on_copy {
            solution.move_to_copy()?;
        }
        if let Some(build) = options.build.clone().or(build) {
            let subject = format!("The build, `{}`,", printable(&build));
            let job = solution.job(build, options.build_timeout, BUILD_MEMORY);
            solution.finish(&subject, &job)?.output()?;
        }
        Ok(solution)
    }

    pub(crate) fn options(&self) -> &'a Options {
        &self.host.options
    }

    fn move_to_copy(&mut self) -> Result<(), Failure> {
        let listing =
            files::walk(&self.folder).map_err(|error| Failure::Wrong(error.to_string()))?;
        let scratch = files::scratch(&[])?;
        let copy = scratch.path().join("solution");
        let copying = self
            .host
            .copying
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        files::copy_folder(&self.folder, &listing, &copy)?;
        drop(copying);
        if let Some(account) = &self.host.account {
            account
                .take_over(&copy)
                .map_err(Error::cannot("hand over", &copy))?;
        }
        (self.folder, self._copy) = (copy, Some(scratch));
        Ok(())
    }

    /// Runs the solution on a program, with its tree beside it if it has one.
    pub(crate) fn ask(
        &mut self,
        name: &str,
        program: &str,
        tree: Option<&str>,
    ) -> Result<Reply, Failure> {
        const TREE: &str = "program.json";
        let mut inputs = vec![(name, program.as_bytes())];
        inputs.extend(tree.map(|tree| (TREE, tree.as_bytes())));
        let scratch = files::scratch(&inputs)?;
        let (source_path, tree_path) = (scratch.path().join(name), scratch.path().join(TREE));

        let mut job = self.test_job(self.script(&source_path, &tree_path));
        job.environment
            .extend(tree.map(|_| ("KEIKO_TREE", tree_path.into())));
        let reply = self.finish("The solution", &job);
        self.has_answered |= reply.is_ok();
        reply
    }

    /// Runs the solution with no program.
    pub(crate) fn ask_once(&mut self) -> Result<Reply, Failure> {
        self.finish("The solution", &self.test_job(self.command.clone()))
    }

    /// Runs the command on a file where it lies.
    pub(crate) fn compile(&mut self, path: &Path) -> Result<Reply, Failure> {
        self.finish(
            "The compiler",
            &self.test_job(self.script(path, Path::new(""))),
        )
    }

    /// Runs LLVM IR that the solution wrote, as the solution's user and under its limits.
    pub(crate) fn run_natively(
        &mut self,
        name: &str,
        code: &[u8],
        arguments: &[String],
    ) -> Result<Reply, Failure> {
        let scratch = files::scratch(&[(name, code)])?;
        let companion = self
            .options()
            .llvm
            .as_deref()
            .unwrap_or(Path::new("keiko-llvm"));
        let runner = format!("{} run", quote(&companion.to_string_lossy()));
        self.run_program(&runner, &scratch.path().join(name), arguments)
    }

    /// `runner` is shell text that takes a file, `--` and the program's arguments.
    pub(crate) fn run_program(
        &mut self,
        runner: &str,
        path: &Path,
        arguments: &[String],
    ) -> Result<Reply, Failure> {
        let words = arguments
            .iter()
            .map(|argument| quote(argument))
            .collect::<Vec<_>>()
            .join(" ");
        // With no shell left to report it, a status above 128 is the program's own and not a signal.
        let script = format!(
            "exec {runner} {} -- {words}",
            quote(&path.to_string_lossy())
        );
        self.finish("The compiled program", &self.test_job(script))
    }

    /// Fails once the solution has timed out too often to be worth running.
    pub(crate) fn check_patience(&self) -> Result<(), Failure> {
        let allowed = if self.has_answered {
            TIMEOUTS_IN_ALL
        } else {
            TIMEOUTS_UNANSWERED
        };
        if self.timeouts < allowed {
            return Ok(());
        }
        Err(Failure::Stopped(format!(
            "The solution timed out {allowed} times, so the remaining tests were not run."
        )))
    }

    fn script(&self, source: &Path, tree: &Path) -> String {
        let [source, tree] = [source, tree].map(|path| quote(&path.to_string_lossy()));
        if self.command.contains("{source}") || self.command.contains("{tree}") {
            let parts = self
                .command
                .split("{source}")
                .map(|part| part.replace("{tree}", &tree));
            parts.collect::<Vec<_>>().join(&source)
        } else {
            format!("{} {source}", self.command.trim_end())
        }
    }

    fn test_job(&self, script: String) -> Job<'a> {
        self.job(script, self.options().timeout, self.options().max_memory)
    }

    fn job(&self, script: String, timeout: Duration, memory: u64) -> Job<'a> {
        let account = self.host.account.as_ref();
        // Python orders its sets at random unless it is told a seed.
        let mut environment = vec![("PYTHONHASHSEED", OsString::from("0"))];
        environment.extend(account.map(|_| ("HOME", self.folder.clone().into())));
        Job {
            script,
            folder: self.folder.clone(),
            environment,
            timeout,
            memory,
            account,
        }
    }

    fn finish(&mut self, subject: &str, job: &Job) -> Result<Reply, Failure> {
        if job.script.contains('\0') {
            return Err(Failure::Wrong("The command has a zero byte in it.".into()));
        }
        let finished = job
            .run(&self.host.copying)
            .map_err(Error::cannot("run a command in", &self.folder))?;
        let stderr = String::from_utf8_lossy(&finished.stderr).into_owned();
        let mut complaint = format!("{subject} {}.", job.describe(finished.ending));
        if !stderr.trim().is_empty() && finished.ending != Ending::Flooded {
            complaint = format!("{complaint}\n{}", excerpt("It said", &stderr, 30));
        }
        self.timeouts += usize::from(finished.ending == Ending::TimedOut);
        match finished.ending {
            Ending::Exited(status) => Ok(Reply {
                status,
                stdout: finished.stdout,
                stderr,
                complaint,
            }),
            Ending::Signalled(_) => Err(Failure::Wrong(complaint)),
            _ => Err(Failure::Stopped(complaint)),
        }
    }
}

/// Students often hand in a folder that holds only the folder they meant.
fn unwrapped(lab: &Lab, folder: &Path) -> PathBuf {
    let mut entries = files::entries(folder).unwrap_or_default();
    entries.retain(|path| !files::is_litter(path));
    let is_solution =
        |inner: &Path| inner.join(SETTINGS).exists() || likeliest_starter(lab, inner).is_some();
    match entries.as_slice() {
        [only] if !only.is_symlink() && is_solution(only) => only.clone(),
        _ => folder.into(),
    }
}

/// The folder's own settings, or else those of the starter that it looks like.
fn find_commands(lab: &Lab, folder: &Path) -> Result<Commands, Failure> {
    let unusable = |error: Error| Failure::Wrong(error.to_string());
    let path = folder.join(SETTINGS);
    // The grader may be able to read what the student cannot, and would quote it in the error.
    if path.is_symlink() {
        return Err(Failure::Wrong(format!(
            "{SETTINGS} must be an ordinary file, not a link."
        )));
    }
    if path.exists() {
        return manifest::parse(SETTINGS, &files::read(&path).map_err(unusable)?).map_err(unusable);
    }
    match likeliest_starter(lab, folder).and_then(|language| lab.starter(language).remove(SETTINGS))
    {
        Some(settings) => Ok(manifest::parse(SETTINGS, &settings)?),
        None => Err(Failure::Wrong(format!(
            "There is no {SETTINGS} to say what to run. Begin with `keiko lab start {}`, or give --command.",
            lab.name(),
        ))),
    }
}

fn likeliest_starter<'a>(lab: &'a Lab, folder: &Path) -> Option<&'a str> {
    let is_here = |language: &&str| {
        lab.own_starter_files(language)
            .keys()
            .any(|name| folder.join(name).exists())
    };
    lab.starters().into_iter().find(is_here)
}
