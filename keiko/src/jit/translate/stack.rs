//! The evaluation stack, as it is while translating.

use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{InstBuilder, Value};

use super::Translator;
use crate::code::meaning::Width;

#[derive(Clone, Copy)]
pub(super) enum Slot {
    Word(Word),
    /// Half of a 64-bit value, which is not split unless the halves are used apart.
    Low(Value),
    High(Value),
}

/// The sum of a computed part and a constant, which are kept apart to make addresses cheap.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub(super) part: Option<Value>,
    pub(super) constant: i32,
    pub(super) known: Known,
}

/// What is known of the computed part of a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Known {
    Nothing,
    /// It lies between these, inclusive.
    Between(i32, i32),
    /// It is `bp` and something between these.
    InFrame(i32, i32),
    /// It comes from a static link, so it probably points into the stack.
    Link,
}

impl Known {
    /// What is known of a sum.
    pub(super) fn plus(self, other: Known) -> Known {
        use Known::*;
        let sum = |a: i32, b: i32, c: i32, d: i32| a.checked_add(c).zip(b.checked_add(d));
        match (self, other) {
            (Between(a, b), Between(c, d)) => {
                sum(a, b, c, d).map_or(Nothing, |(low, high)| Between(low, high))
            }
            (InFrame(a, b), Between(c, d)) | (Between(a, b), InFrame(c, d)) => {
                sum(a, b, c, d).map_or(Nothing, |(low, high)| InFrame(low, high))
            }
            (Link, _) | (_, Link) => Link,
            _ => Nothing,
        }
    }
}

impl Word {
    pub(super) fn constant(constant: i32) -> Word {
        Word {
            part: None,
            constant,
            known: Known::Between(0, 0),
        }
    }

    pub(super) fn new(value: Value, known: Known) -> Word {
        Word {
            part: Some(value),
            constant: 0,
            known,
        }
    }

    pub(super) fn as_constant(self) -> Option<i32> {
        self.part.is_none().then_some(self.constant)
    }

    pub(super) fn offset(self, constant: i32) -> Word {
        Word {
            constant: self.constant.wrapping_add(constant),
            ..self
        }
    }

    /// What is known of the whole word.
    pub(super) fn whole(self) -> Known {
        self.known
            .plus(Known::Between(self.constant, self.constant))
    }
}

impl Translator<'_> {
    pub(super) fn value_of(&mut self, word: Word) -> Value {
        match word.part {
            Some(part) if word.constant == 0 => part,
            Some(part) => self.ins().iadd_imm_s(part, i64::from(word.constant)),
            None => self.word_constant(word.constant as u32),
        }
    }

    fn word_of(&mut self, slot: Slot) -> Word {
        let long = match slot {
            Slot::Word(word) => return word,
            Slot::Low(long) => long,
            Slot::High(long) => self.ins().ushr_imm_u(long, 32),
        };
        Word::new(self.ins().ireduce(I32, long), Known::Nothing)
    }

    /// The value of one or two slots, the first so many below the top.
    pub(super) fn peek(&mut self, depth: u32, slots: u32) -> Value {
        let index = self.body.stack.len() - 1 - depth as usize;
        let low = self.body.stack[index];
        if slots == 1 {
            let word = self.word_of(low);
            return self.value_of(word);
        }
        if let (Slot::High(high), Slot::Low(low)) = (self.body.stack[index - 1], low)
            && high == low
        {
            return low;
        }
        let [low, high] = [depth, depth + 1].map(|depth| {
            let half = self.peek(depth, 1);
            self.ins().uextend(I64, half)
        });
        let high = self.ins().ishl_imm_u(high, 32);
        self.ins().bor(high, low)
    }

    pub(super) fn discard(&mut self, slots: u32) {
        self.body
            .stack
            .truncate(self.body.stack.len() - slots as usize);
    }

    pub(super) fn pop(&mut self, slots: u32) -> Value {
        let value = self.peek(0, slots);
        self.discard(slots);
        value
    }

    /// Pops two values, and gives them in the order in which they were pushed.
    pub(super) fn pop_two(&mut self, slots: u32) -> (Value, Value) {
        let second = self.pop(slots);
        (self.pop(slots), second)
    }

    pub(super) fn pop_word(&mut self) -> Word {
        let slot = self
            .body
            .stack
            .pop()
            .expect("the verifier allows no underflow");
        self.word_of(slot)
    }

    /// Pushes one slot or two, as the value's type has it.
    pub(super) fn push(&mut self, value: Value) {
        if self.type_of_value(value) == I64 {
            self.body
                .stack
                .extend([Slot::High(value), Slot::Low(value)]);
        } else {
            self.push_word(Word::new(value, Known::Nothing));
        }
    }

    pub(super) fn push_word(&mut self, word: Word) {
        self.body.stack.push(Slot::Word(word));
    }

    pub(super) fn height(&self) -> u32 {
        self.body.stack.len() as u32
    }

    /// Where the interpreter's `sp` would be with so many slots, as a value and an offset.
    pub(super) fn stack_address(&mut self, height: u32) -> (Value, i32) {
        let below = -4 * height as i32;
        match self.body.floor {
            Some(floor) => (self.builder.use_var(floor), below),
            None => (
                self.body.bp,
                below - self.program.procedures[self.body.procedure].frame_size as i32,
            ),
        }
    }

    /// Stores the top slots where the interpreter would have them.
    pub(super) fn spill(&mut self, slots: u32) {
        let mut depth = 0;
        while depth < slots {
            let is_long = matches!(
                self.body.stack[(self.height() - 1 - depth) as usize],
                Slot::Low(_)
            );
            let width = if is_long && depth + 2 <= slots {
                Width::Pair
            } else {
                Width::Word
            };
            let value = self.peek(depth, width.slots());
            let (base, offset) = self.stack_address(self.height() - depth);
            let place = self.stack_place(base, offset);
            self.store(place, width, value);
            depth += width.slots();
        }
    }

    /// Pushes a value that the interpreter left in memory.
    pub(super) fn reload(&mut self, slots: u32) {
        if slots > 0 {
            let (base, offset) = self.stack_address(self.height() + slots);
            let place = self.stack_place(base, offset);
            let value = self.load(place, Width::of_slots(slots));
            self.push(value);
        }
    }
}
