//! The machine's only way to the world.

use std::io;

/// Input and output for a running program. An error from it ends the run.
pub trait Console {
    /// Takes some of the program's output.
    fn write(&mut self, bytes: &[u8]) -> io::Result<()>;

    /// The next byte of input, or `None` at the end.
    fn read(&mut self) -> io::Result<Option<u8>>;

    /// Takes input from the named file from now on, and says whether it could. Unless this is
    /// overridden, no file can be opened.
    fn open(&mut self, _name: &[u8]) -> bool {
        false
    }

    /// Goes back to the first input.
    fn close(&mut self) {}
}

impl<C: Console + ?Sized> Console for &mut C {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        (**self).write(bytes)
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        (**self).read()
    }

    fn open(&mut self, name: &[u8]) -> bool {
        (**self).open(name)
    }

    fn close(&mut self) {
        (**self).close();
    }
}

/// A console in memory, which opens no files.
#[derive(Clone, Debug, Default)]
pub struct Buffers {
    input: std::collections::VecDeque<u8>,
    output: Vec<u8>,
}

impl Buffers {
    /// A console that offers this input.
    pub fn with_input(input: impl Into<Vec<u8>>) -> Buffers {
        Buffers {
            input: input.into().into(),
            output: Vec::new(),
        }
    }

    /// What has been written so far.
    pub fn output(&self) -> &[u8] {
        &self.output
    }
}

impl Console for Buffers {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.try_reserve(bytes.len())?;
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        Ok(self.input.pop_front())
    }
}

/// A console that lets a run be repeated from the start, which is how to go back in time.
///
/// After [`rewind`](Self::rewind), a new [`Machine`](crate::Machine) for the same program is given
/// the same input, and its output is dropped until it passes the furthest point reached before.
#[derive(Clone, Debug)]
pub struct Rewindable<C> {
    console: C,
    /// What each `read` and `open` gave, with [`NOTHING`] for the end of input or a refusal.
    answers: Vec<u16>,
    answered: usize,
    /// How many times the console proper has been written to or closed, and this run has asked to.
    effects: u64,
    asked: u64,
}

const NOTHING: u16 = 256;

impl<C: Console> Rewindable<C> {
    /// Starts to remember the dealings with a console.
    pub fn new(console: C) -> Self {
        Rewindable {
            console,
            answers: Vec::new(),
            answered: 0,
            effects: 0,
            asked: 0,
        }
    }

    /// Goes back to the start of the run.
    pub fn rewind(&mut self) {
        (self.answered, self.asked) = (0, 0);
    }

    /// The console proper.
    pub fn inner(&mut self) -> &mut C {
        &mut self.console
    }

    /// Whether this run has done everything that earlier ones did.
    #[cfg(feature = "jit")]
    pub(crate) fn has_caught_up(&self) -> bool {
        self.answered == self.answers.len() && self.asked == self.effects
    }

    #[cfg(feature = "jit")]
    pub(crate) fn remembered(&self) -> usize {
        self.answers.len()
    }

    fn answer(
        &mut self,
        ask: impl FnOnce(&mut C) -> io::Result<Option<u8>>,
    ) -> io::Result<Option<u8>> {
        if self.answered == self.answers.len() {
            self.answers.try_reserve(1)?;
            self.answers
                .push(ask(&mut self.console)?.map_or(NOTHING, u16::from));
        }
        self.answered += 1;
        Ok(u8::try_from(self.answers[self.answered - 1]).ok())
    }

    fn effect_is_new(&mut self) -> bool {
        self.asked += 1;
        let is_new = self.asked > self.effects;
        self.effects = self.effects.max(self.asked);
        is_new
    }
}

impl<C: Console> Console for Rewindable<C> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.effect_is_new() {
            self.console.write(bytes)
        } else {
            Ok(())
        }
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        self.answer(C::read)
    }

    fn open(&mut self, name: &[u8]) -> bool {
        matches!(
            self.answer(|console| Ok(console.open(name).then_some(1))),
            Ok(Some(_))
        )
    }

    fn close(&mut self) {
        if self.effect_is_new() {
            self.console.close();
        }
    }
}
