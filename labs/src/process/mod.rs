//! Runs a command that cannot be trusted to stop, to be quiet or to clean up after itself.

#[cfg_attr(unix, path = "unix.rs")]
#[cfg_attr(not(unix), path = "portable.rs")]
mod system;

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::thread;
use std::time::{Duration, Instant};

pub(crate) use system::{Account, address_space_limit};

/// The most that a command may print, on each of its two streams.
pub(crate) const MAX_PRINTED: usize = 8 << 20;
/// How often the memory of a running command is added up.
const INSPECTION_INTERVAL: Duration = Duration::from_millis(50);
/// How long to wait for a stream that is held open by a process we could not find.
const LAST_WORDS: Duration = Duration::from_secs(1);

/// A shell command, and the limits that it runs under.
pub(crate) struct Job<'a> {
    pub(crate) script: String,
    pub(crate) folder: PathBuf,
    pub(crate) environment: Vec<(&'static str, OsString)>,
    pub(crate) timeout: Duration,
    pub(crate) memory: u64,
    pub(crate) account: Option<&'a Account>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Exited(i32),
    Signalled(i32),
    TimedOut,
    Flooded,
    OutOfMemory,
}

#[derive(Debug)]
pub(crate) struct Finished {
    pub(crate) ending: Ending,
    pub(crate) stdout: Vec<u8>,
    pub(crate) stderr: Vec<u8>,
}

enum Event {
    Exited(io::Result<ExitStatus>),
    Flooded,
    StreamClosed,
}

impl Job<'_> {
    /// Runs the command, then ends whatever it left running. It is started with `gate` held.
    pub(crate) fn run(&self, gate: &RwLock<()>) -> io::Result<Finished> {
        let mut command = system::shell(self);
        command
            .current_dir(&self.folder)
            .envs(self.environment.iter().cloned());
        command
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let starting = gate.read().unwrap_or_else(PoisonError::into_inner);
        let (mut child, family) = system::Family::spawn(command)?;
        drop(starting);

        let (sender, events) = mpsc::channel();
        let stdout = Capture::start(child.stdout.take(), sender.clone())?;
        let stderr = Capture::start(child.stderr.take(), sender.clone())?;
        thread::Builder::new().spawn(move || sender.send(Event::Exited(child.wait())))?;

        let started = Instant::now();
        let mut open_streams = 2;
        let mut ending = loop {
            match events.recv_timeout(INSPECTION_INTERVAL) {
                Ok(Event::Exited(status)) => break system::ending(status?),
                Ok(Event::Flooded) => break Ending::Flooded,
                Ok(Event::StreamClosed) => open_streams -= 1,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(io::Error::other("lost track of the command"));
                }
                Err(_) if started.elapsed() >= self.timeout => break Ending::TimedOut,
                Err(_) if family.memory() > self.memory => break Ending::OutOfMemory,
                Err(_) => {}
            }
        };
        drop(family);

        while open_streams > 0 {
            match events.recv_timeout(LAST_WORDS) {
                Ok(Event::StreamClosed) => open_streams -= 1,
                Ok(Event::Flooded) => ending = Ending::Flooded,
                Ok(Event::Exited(_)) => {}
                Err(_) => break,
            }
        }
        Ok(Finished {
            ending,
            stdout: stdout.take(),
            stderr: stderr.take(),
        })
    }

    /// What went wrong, as the rest of a sentence that begins with the command's name.
    pub(crate) fn describe(&self, ending: Ending) -> String {
        match ending {
            Ending::Exited(127) => {
                "was not found, or called something that was not (status 127)".into()
            }
            // This is how the shell reports that its last command died of a signal.
            Ending::Exited(status @ 129..=159) => self.describe(Ending::Signalled(status - 128)),
            Ending::Exited(status) => format!("ended with status {status}"),
            Ending::Signalled(signal) => format!("crashed ({})", system::signal_name(signal)),
            Ending::TimedOut => format!("timed out after {} s", self.timeout.as_secs_f64()),
            Ending::Flooded => format!("printed more than {} MiB of output", MAX_PRINTED >> 20),
            Ending::OutOfMemory => format!("used more than {} MiB of memory", self.memory >> 20),
        }
    }
}

/// `text` as one word of a shell command.
pub(crate) fn quote(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}

/// What a stream has carried so far. It is shared, so that it can be taken before the stream ends.
struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    fn start(
        stream: Option<impl Read + Send + 'static>,
        events: Sender<Event>,
    ) -> io::Result<Self> {
        let mut stream = stream.ok_or_else(|| io::Error::other("the command has no pipe"))?;
        let captured = Arc::new(Mutex::new(Vec::new()));
        let shared = Arc::clone(&captured);
        thread::Builder::new().spawn(move || {
            let mut chunk = [0; 16 << 10];
            while let Ok(length @ 1..) = stream.read(&mut chunk) {
                let mut bytes = shared.lock().unwrap_or_else(PoisonError::into_inner);
                bytes.extend_from_slice(&chunk[..length]);
                if bytes.len() > MAX_PRINTED {
                    let _ = events.send(Event::Flooded);
                    break;
                }
            }
            // Nobody listens once the command has been given up on.
            let _ = events.send(Event::StreamClosed);
        })?;
        Ok(Self(captured))
    }

    fn take(self) -> Vec<u8> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

#[cfg(all(test, unix))]
mod tests;
