//! The machine's console on the real standard streams.

use crate::failure::Failure;
use keiko::Console;
use std::fs::File;
use std::io::{self, BufRead, BufReader, IsTerminal, Stdin, Write};

/// Output is held back until there is this much, unless someone is watching.
const BUFFER_BYTES: usize = 1 << 16;

/// What the C library writes at a time.
const C_BLOCK_BYTES: usize = 4096;

pub(crate) struct Terminal {
    pending: Vec<u8>,
    is_watched: bool,
    stdin: BufReader<Stdin>,
    /// What `lib.open_in` opened.
    file: Option<BufReader<File>>,
    /// The first thing to go wrong. The machine is told only its kind.
    failure: Option<Failure>,
}

impl Terminal {
    pub(crate) fn new() -> Self {
        Terminal {
            pending: Vec::new(),
            is_watched: io::stdout().is_terminal(),
            stdin: BufReader::new(io::stdin()),
            file: None,
            failure: None,
        }
    }

    /// Writes what is still held back, and reports any failure to read or write.
    pub(crate) fn finish(&mut self) -> Result<(), Failure> {
        let _remembered = self.send(self.pending.len());
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Writes as much as a C program would have by now.
    pub(crate) fn send_whole_blocks(&mut self) -> io::Result<()> {
        self.send(self.pending.len().saturating_sub(1) / C_BLOCK_BYTES * C_BLOCK_BYTES)
    }

    /// Shows a line of a trace, and then any output of its instruction.
    pub(crate) fn trace(&mut self, line: &str) -> Result<(), Failure> {
        let written = io::stderr().write_all(format!("{line}\n").as_bytes());
        written.map_err(|error| Failure::io("write", "the trace", &error))?;
        self.finish()
    }

    /// Holds output back even from a terminal, so that a trace can come first.
    pub(crate) fn hold_back(&mut self) {
        self.is_watched = false;
    }

    fn send(&mut self, length: usize) -> io::Result<()> {
        if length == 0 {
            return Ok(());
        }
        let mut stdout = io::stdout().lock();
        let sent = stdout
            .write_all(&self.pending[..length])
            .and_then(|()| stdout.flush());
        self.pending.drain(..length);
        sent.inspect_err(|error| self.remember(Failure::io("write", "the output", error)))
    }

    fn remember(&mut self, failure: Failure) {
        self.failure.get_or_insert(failure);
    }
}

impl Console for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        for part in bytes.chunks(BUFFER_BYTES) {
            self.pending.extend_from_slice(part);
            if self.is_watched {
                self.send(self.pending.len())?;
            } else if self.pending.len() > BUFFER_BYTES {
                self.send_whole_blocks()?;
            }
        }
        Ok(())
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        if self.file.is_none() && self.stdin.buffer().is_empty() {
            // Whoever gives the input may be waiting for a prompt.
            self.send(self.pending.len())?;
        }
        let byte = match &mut self.file {
            Some(file) => next_byte(file),
            None => next_byte(&mut self.stdin),
        };
        byte.inspect_err(|error| self.remember(Failure::io("read", "the input", error)))
    }

    fn open(&mut self, name: &[u8]) -> bool {
        #[cfg(unix)]
        let path = <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name);
        #[cfg(not(unix))]
        let path = String::from_utf8_lossy(name).into_owned();
        let file = File::open(path)
            .ok()
            .filter(|file| file.metadata().is_ok_and(|it| !it.is_dir()));
        file.map(|file| self.file = Some(BufReader::new(file)))
            .is_some()
    }

    fn close(&mut self) {
        self.file = None;
    }
}

fn next_byte(reader: &mut impl BufRead) -> io::Result<Option<u8>> {
    let byte = reader.fill_buf()?.first().copied();
    reader.consume(byte.is_some().into());
    Ok(byte)
}
