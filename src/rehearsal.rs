//! A program's arguments and input, for the commands that look at a run rather than make it.

use crate::failure::Failure;
use crate::machine::{Terminal, with_arguments};
use crate::output;
use keiko::{Console, Settings};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub(crate) struct Rehearsing {
    /// The file that the program reads as its input [default: no input]
    #[arg(long, value_name = "FILE")]
    pub(crate) input: Option<PathBuf>,

    /// Arguments for the program
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<OsString>,
}

impl Rehearsing {
    pub(crate) fn prepare(&self, program: &Path) -> Result<(Settings, impl Console), Failure> {
        let arguments = self.arguments.iter().map(OsString::as_os_str);
        let settings = with_arguments(
            Settings::default(),
            [program.as_os_str()].into_iter().chain(arguments),
        );
        let input = self
            .input
            .as_deref()
            .map(crate::input::read_bytes)
            .transpose()?;
        let input = input.unwrap_or_default().into_iter();
        Ok((
            settings,
            Script {
                input,
                files: Terminal::new(),
                has_open_file: false,
                needs_note: self.input.is_none(),
            },
        ))
    }
}

/// Input that is known in advance, and the files that the program opens.
struct Script {
    input: std::vec::IntoIter<u8>,
    files: Terminal,
    has_open_file: bool,
    /// Whether the user has yet to hear why the program finds no input.
    needs_note: bool,
}

impl Console for Script {
    /// The viewer keeps the output for itself.
    fn write(&mut self, _: &[u8]) -> io::Result<()> {
        Ok(())
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        if self.has_open_file {
            self.files.read()
        } else {
            if std::mem::take(&mut self.needs_note) {
                output::eprint("note: the program's input is empty; give it a file with --input\n");
            }
            Ok(self.input.next())
        }
    }

    fn open(&mut self, name: &[u8]) -> bool {
        let is_opened = self.files.open(name);
        self.has_open_file |= is_opened;
        is_opened
    }

    fn close(&mut self) {
        self.has_open_file = false;
    }
}
