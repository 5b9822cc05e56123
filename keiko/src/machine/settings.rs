//! The limits and arguments of a run.

use crate::{MAX_MEMORY_BYTES, MAX_STACK_BYTES};

/// When [`run`](crate::run) compiles to native code. No run can tell, except by its speed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Jit {
    /// Only interpret.
    Never,
    /// Compile the procedures and loops that have run for a while.
    #[default]
    WhenHot,
    /// Compile each procedure when it is first called. This is for testing the compiler.
    Always,
    /// Compile each procedure and loop once it has run so many times. This too is for testing.
    After(u32),
}

/// The limits and arguments of a run, changed from the default by chained calls.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Settings {
    pub(crate) max_steps: Option<u64>,
    pub(crate) max_memory: u32,
    pub(crate) max_stack: u32,
    pub(crate) max_output: u64,
    pub(crate) arguments: Vec<Vec<u8>>,
    pub(crate) fault_status: Option<u8>,
    pub(crate) jit: Jit,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            max_steps: None,
            max_memory: MAX_MEMORY_BYTES,
            max_stack: MAX_STACK_BYTES,
            max_output: u64::MAX,
            arguments: vec![b"keiko".to_vec()],
            fault_status: None,
            jit: Jit::default(),
        }
    }
}

impl Settings {
    /// Stops the run rather than let it take more steps than this. An instruction is one step, and
    /// one more for each KiB that it copies, scans or clears.
    pub fn max_steps(mut self, steps: u64) -> Settings {
        self.max_steps = Some(steps);
        self
    }

    /// Limits data, globals and heap together, to at most [`MAX_MEMORY_BYTES`].
    pub fn max_memory(mut self, bytes: u64) -> Settings {
        self.max_memory = bytes.min(MAX_MEMORY_BYTES.into()) as u32;
        self
    }

    /// Limits the stack, to at most [`MAX_STACK_BYTES`]. With this and the memory both small, a
    /// machine takes only a microsecond or so to make.
    pub fn max_stack(mut self, bytes: u64) -> Settings {
        self.max_stack = bytes.min(MAX_STACK_BYTES.into()) as u32 / 4 * 4;
        self
    }

    /// Stops the run when it tries to write more bytes than this.
    pub fn max_output(mut self, bytes: u64) -> Settings {
        self.max_output = bytes;
        self
    }

    /// The program's arguments, starting with its own name.
    pub fn arguments(
        mut self,
        arguments: impl IntoIterator<Item = impl Into<Vec<u8>>>,
    ) -> Settings {
        self.arguments = arguments.into_iter().map(Into::into).collect();
        self
    }

    /// Gives every run-time error this status.
    pub fn fault_status(mut self, status: u8) -> Settings {
        self.fault_status = Some(status);
        self
    }

    /// Says when to compile. A [`Machine`](crate::Machine) only ever interprets.
    pub fn jit(mut self, jit: Jit) -> Settings {
        self.jit = jit;
        self
    }
}
