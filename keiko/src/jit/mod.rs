//! The native tier. A run starts in the interpreter, and Cranelift compiles what turns out hot.
//!
//! Native code keeps `bp` true, so every address is the one that the interpreter would use, but it
//! holds evaluation stacks and most locals in registers, and writes no frame heads. Only the
//! *exposed* parts of the stack, those whose address a procedure takes, are sure to be right, and a
//! [`Shadow`](shadow::Shadow) says which they are.
//!
//! A program that reaches any other part through a pointer could tell the difference. When one is
//! about to, the tier gives up: the run is repeated in the interpreter alone, with the same input,
//! and with its output dropped until it catches up.

mod compiler;
mod context;
mod native;
mod plan;
mod shadow;
mod site;
mod tier;
mod translate;
mod watch;

use std::io;

use crate::{Console, Ending, Machine, Program, Rewindable, Settings};
use tier::Tier;

/// The most input that is remembered. A program that reads more goes on in the interpreter.
const MAX_REMEMBERED_BYTES: usize = 64 << 20;

/// Runs a verified program.
pub(crate) fn run(program: &Program, settings: &Settings, console: &mut dyn Console) -> Ending {
    let mut console = Remembering(Rewindable::new(console));
    match attempt(program, settings, &mut console) {
        Some(ending) if !console.is_full() => ending,
        _ => repeat(program, settings, console.0),
    }
}

/// Runs in both tiers, unless the program would be able to tell.
pub(crate) fn attempt(
    program: &Program,
    settings: &Settings,
    console: &mut dyn Console,
) -> Option<Ending> {
    keiko_source::with_large_stack(|| Tier::new(Machine::new(program, settings), console)?.run())
}

fn repeat(
    program: &Program,
    settings: &Settings,
    mut console: Rewindable<&mut dyn Console>,
) -> Ending {
    let mut machine = Machine::new(program, settings);
    console.rewind();
    while !console.has_caught_up() && machine.run_for(1 << 16, &mut console).is_none() {}
    machine.run(console.inner())
}

/// Fails, and so ends the attempt, rather than remember input without end.
struct Remembering<'a>(Rewindable<&'a mut dyn Console>);

impl Remembering<'_> {
    fn is_full(&self) -> bool {
        self.0.remembered() >= MAX_REMEMBERED_BYTES
    }
}

impl Console for Remembering<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write(bytes)
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        if self.is_full() {
            Err(io::ErrorKind::OutOfMemory.into())
        } else {
            self.0.read()
        }
    }

    fn open(&mut self, name: &[u8]) -> bool {
        self.0.open(name)
    }

    fn close(&mut self) {
        self.0.close();
    }
}
