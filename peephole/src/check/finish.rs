//! What running one side came to, and which differences a program could notice.

use keiko::{Label, Opcode};

pub(super) struct Finish {
    pub(super) exit: Exit,
    /// Top last.
    pub(super) stack: Vec<i32>,
    /// What `RESULTW` or its like has left in the result register.
    pub(super) set_aside: Vec<i32>,
    pub(super) memory: Vec<u8>,
    /// How much at the end of `memory` outlives the frame.
    pub(super) global_bytes: usize,
    pub(super) calls: Vec<Call>,
    /// The steps taken, and one more for each 256 bytes of memory looked at.
    pub(super) work: usize,
}

#[derive(PartialEq, Eq)]
pub(super) enum Exit {
    Next,
    Jump(Label),
    /// The caller may take so many words from the top of the stack.
    Return(usize),
    Error(String),
    Endless,
}

/// All that a callee could see.
#[derive(PartialEq, Eq)]
pub(super) struct Call {
    /// The instruction, if it is not a call but is treated as one.
    pub(super) other: Option<Opcode>,
    pub(super) words: Vec<i32>,
    pub(super) memory: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Difference {
    Error,
    Exit,
    Calls,
    Stack,
    Result,
    Memory,
}

impl Finish {
    /// With `reals`, one NaN is as good as another, since hosts disagree on their bits.
    pub(super) fn difference(&self, other: &Self, reals: bool) -> Option<Difference> {
        let agree = |one: &[i32], other: &[i32]| one == other || reals && same_reals(one, other);
        let unless = |same: bool, difference| (!same).then_some(difference);
        let calls = unless(self.calls == other.calls, Difference::Calls);
        match (&self.exit, &other.exit) {
            (Exit::Error(one), Exit::Error(another)) if one == another => calls,
            (Exit::Error(_), _) | (_, Exit::Error(_)) => Some(Difference::Error),
            (Exit::Endless, Exit::Endless) => {
                let mut pairs = self.calls.iter().zip(&other.calls);
                let same = self.calls.is_empty() == other.calls.is_empty();
                unless(same && pairs.all(|(a, b)| a == b), Difference::Calls)
            }
            (&Exit::Return(words), Exit::Return(_)) => {
                let results = agree(self.top(words), other.top(words));
                calls.or(unless(results, Difference::Result)).or(unless(
                    self.globals() == other.globals(),
                    Difference::Memory,
                ))
            }
            (one, another) => unless(one == another, Difference::Exit)
                .or(calls)
                .or(unless(agree(&self.stack, &other.stack), Difference::Stack))
                .or(unless(
                    self.set_aside == other.set_aside,
                    Difference::Result,
                ))
                .or(unless(self.memory == other.memory, Difference::Memory)),
        }
    }

    pub(super) fn top(&self, words: usize) -> &[i32] {
        &self.stack[self.stack.len().saturating_sub(words)..]
    }

    fn globals(&self) -> &[u8] {
        &self.memory[self.memory.len().saturating_sub(self.global_bytes)..]
    }
}

/// Whether two stacks are equal but for the bits of NaNs.
fn same_reals(one: &[i32], other: &[i32]) -> bool {
    let is_float_nan = |word: i32| f32::from_bits(word.cast_unsigned()).is_nan();
    let is_high_nan = |word: i32| word >> 19 & 0xFFF == 0xFFF;
    let both = |place: usize, test: &dyn Fn(i32) -> bool| test(one[place]) && test(other[place]);
    one.len() == other.len()
        && (0..one.len()).all(|place| {
            one[place] == other[place]
                || both(place, &is_float_nan)
                || place > 0 && both(place - 1, &is_high_nan)
        })
}
