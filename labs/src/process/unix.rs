//! Process groups, resource limits and user accounts.

use std::os::unix::fs::lchown;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::{env, fs, io};

use rustix::process::{Pid, Resource, Signal, getrlimit, kill_process, kill_process_group};

use super::{Ending, Job};

/// The largest file that a command may write.
const MAX_FILE_SIZE: u64 = 256 << 20;
/// Memory that a process may reserve beyond what it may use.
const DATA_MARGIN: u64 = 2 << 30;
/// The most processes and threads that a separate user may have.
const MAX_PROCESSES: u32 = 1024;
/// A variable that every descendant inherits, by which those that leave the group are found.
const FAMILY_MARK: &str = "KEIKO_JOB";
/// A family that forks as fast as it is killed is not chased for ever.
const MAX_SWEEPS: usize = 50;

/// Another user, to run untrusted commands as.
#[derive(Clone, Debug)]
pub(crate) struct Account {
    user: u32,
    group: u32,
}

impl Account {
    pub(crate) fn named(name: &str) -> io::Result<Self> {
        let id = |flag: &str| {
            let output = Command::new("id").args([flag, "--", name]).output()?;
            let number = String::from_utf8_lossy(&output.stdout)
                .trim()
                .parse::<u32>();
            number.map_err(|_| io::Error::other("there is no such user"))
        };
        let account = Self {
            user: id("-u")?,
            group: id("-g")?,
        };
        if rustix::process::geteuid().is_root() {
            Ok(account)
        } else {
            Err(io::Error::other(
                "only root can run commands as another user",
            ))
        }
    }

    /// Hands over a folder that the user cannot yet write to. Links are not followed.
    pub(crate) fn take_over(&self, path: &Path) -> io::Result<()> {
        if fs::symlink_metadata(path)?.is_dir() {
            for entry in fs::read_dir(path)? {
                self.take_over(&entry?.path())?;
            }
        }
        lchown(path, Some(self.user), Some(self.group))
    }
}

/// The bytes that `ulimit -v` allows this process, if it is set.
pub(crate) fn address_space_limit() -> Option<u64> {
    getrlimit(Resource::As).current
}

pub(super) fn shell(job: &Job) -> Command {
    // The data limit is a backstop for a command that grows faster than it is inspected. A limit
    // on address space would stop run-time systems that reserve much more than they use.
    let data = job.memory.saturating_add(DATA_MARGIN) / 1024;
    let mut limits = format!(
        "ulimit -c 0; ulimit -f {}; ulimit -d {data};",
        MAX_FILE_SIZE / 512
    );
    if job.account.is_some() {
        // This counts all of a user's processes, and shells differ over its letter.
        limits += &format!(" ulimit -u {MAX_PROCESSES} || ulimit -p {MAX_PROCESSES};");
    }
    let mut command = Command::new("/bin/sh");
    command
        .arg("-c")
        .arg(format!("{{ {limits} }} 2>/dev/null; {}", job.script));
    if let Some(account) = job.account {
        command.uid(account.user).gid(account.group).env_clear();
        command.envs(env::vars_os().filter(|(name, _)| name == "PATH" || name == "LANG"));
    }
    command
}

pub(super) fn ending(status: ExitStatus) -> Ending {
    status.code().map_or(
        Ending::Signalled(status.signal().unwrap_or(0)),
        Ending::Exited,
    )
}

pub(super) fn signal_name(number: i32) -> String {
    match Signal::from_named_raw(number) {
        Some(Signal::SEGV) => "segmentation fault".into(),
        Some(Signal::ABORT) => "aborted".into(),
        Some(Signal::KILL) => "killed".into(),
        Some(Signal::FPE) => "arithmetic fault".into(),
        Some(Signal::XFSZ) => format!("wrote a file of over {} MiB", MAX_FILE_SIZE >> 20),
        _ => format!("signal {number}"),
    }
}

/// A command and all its descendants. Dropping it ends them.
///
/// The process group is led by a guardian that waits on a pipe from us and then kills the group,
/// so the family dies even if the grader is killed first.
pub(super) struct Family {
    guardian: Child,
}

impl Family {
    pub(super) fn spawn(mut command: Command) -> io::Result<(Child, Self)> {
        let guardian = Command::new("/bin/sh")
            .args(["-c", "read -r line; kill -s KILL 0"])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        let family = Self { guardian };
        command
            .process_group(family.group().as_raw_pid())
            .env(FAMILY_MARK, family.mark());
        Ok((command.spawn()?, family))
    }

    /// Bytes in use by the whole family, where `/proc` can tell.
    pub(super) fn memory(&self) -> u64 {
        self.members().map(|(_, bytes)| bytes).sum()
    }

    fn group(&self) -> Pid {
        Pid::from_child(&self.guardian)
    }

    fn mark(&self) -> String {
        format!("{}.{}", std::process::id(), self.guardian.id())
    }

    /// The living members and the memory of each.
    fn members(&self) -> impl Iterator<Item = (Pid, u64)> {
        let first = self.group().as_raw_pid();
        let mark = format!("{FAMILY_MARK}={}", self.mark());
        // Only processes younger than the guardian are worth reading. Their numbers wrap round.
        let last = fs::read_to_string("/proc/loadavg").ok();
        let last = last.and_then(|text| text.split_whitespace().last()?.parse::<i32>().ok());
        let wrapped = last.is_none_or(|last| last < first);
        let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
        entries.filter_map(move |entry| {
            let id: i32 = entry.file_name().to_str()?.parse().ok()?;
            if id == first || (id < first && !wrapped) {
                return None;
            }
            let status = fs::read(entry.path().join("status")).ok()?;
            let status = String::from_utf8_lossy(&status);
            // A process that has died has no line for its memory.
            let kibibytes = status_field(&status, "VmRSS:")?;
            let marked = || {
                let variables = fs::read(entry.path().join("environ")).unwrap_or_default();
                variables
                    .split(|&byte| byte == 0)
                    .any(|variable| variable == mark.as_bytes())
            };
            let in_group = status_field(&status, "NSpgid:") == u64::try_from(first).ok();
            (in_group || marked()).then_some((Pid::from_raw(id)?, kibibytes * 1024))
        })
    }
}

fn status_field(status: &str, name: &str) -> Option<u64> {
    let value = status.lines().find_map(|line| line.strip_prefix(name))?;
    value.split_whitespace().next()?.parse().ok()
}

impl Drop for Family {
    fn drop(&mut self) {
        // Killing fails only where there is nothing left to kill.
        let _ = kill_process_group(self.group(), Signal::KILL);
        for _ in 0..MAX_SWEEPS {
            let killed = self
                .members()
                .filter(|&(id, _)| kill_process(id, Signal::KILL).is_ok());
            if killed.count() == 0 {
                break;
            }
        }
        let _ = self.guardian.wait();
    }
}
