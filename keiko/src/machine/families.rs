//! Every instruction, defined a family at a time by the meaning that the table gives it.

use keiko_arithmetic::{Comparison, Integer};

use super::execute::require;
use super::fault::Cause;
use super::numbers;
use super::processor::{Done, Processor};
use super::watcher::Watcher;
use crate::code::meaning::{Meaning, Mode, Type, Width};
use crate::layout::{DATA, SAVED_LINK};
use crate::program::Op;

impl<W: Watcher> Processor<'_, W> {
    #[inline(always)]
    pub(super) fn execute_by_meaning(&mut self, op: &Op) -> Done {
        let Op { n, m, .. } = *op;
        match op.meaning() {
            Meaning::Mark => Err(Cause::NoReturn.into()),
            Meaning::Nothing | Meaning::TableEntry => Ok(()),
            Meaning::Constant(ty) => self.push_value(ty.slots(), op.wide_operand()),

            Meaning::Address(mode, width) => {
                self.address(mode, width, n).and_then(|a| self.push(a))
            }
            Meaning::Load(mode, width) => self
                .target(mode, width, n)
                .and_then(|a| self.load(a, width)),
            Meaning::Store(mode, width) => self
                .target(mode, width, n)
                .and_then(|a| self.store(a, width)),
            Meaning::Increase(amount) => {
                let word = self.local_word(n)?;
                self.set_local_word(n, word.plus(amount.into()))
            }
            Meaning::FixCopy => self.fix_copy(),
            Meaning::FlexCopy => self.flex_copy(),

            Meaning::Dup => self.peek(n as u32).and_then(|word| self.push(word)),
            Meaning::Swap(slots) => {
                let (a, b) = self.pop_two(slots.into())?;
                self.push_value(slots.into(), b)?;
                self.push_value(slots.into(), a)
            }
            Meaning::Pop => {
                let sp = self
                    .registers
                    .sp
                    .saturating_add((n as u32).saturating_mul(4));
                require(sp <= DATA, Cause::StackUnderflow)?;
                self.registers.sp = sp;
                Ok(())
            }

            Meaning::Unary(ty, operator) => {
                let a = self.pop_value(ty.slots())?;
                self.push_value(ty.slots(), numbers::unary(ty, operator, a))
            }
            Meaning::Binary(ty, operator) => {
                let (a, b) = self.pop_two(ty.slots())?;
                match numbers::binary(ty, operator, a, b) {
                    Some(result) => self.push_value(ty.slots(), result),
                    None => Err(Cause::DivisionByZero.into()),
                }
            }
            Meaning::Logic(operator) => {
                let (a, b) = self.pop_two(1)?;
                self.push(numbers::logic(operator, a as i32, b as i32))
            }
            Meaning::Compare(ty, relation) => self
                .compare(ty, relation)
                .and_then(|holds| self.push(holds.into())),
            Meaning::Order(ty, unordered) => {
                let (a, b) = self.pop_two(ty.slots())?;
                self.push(numbers::order(ty, a, b).map_or(unordered.into(), |order| order as i32))
            }
            Meaning::Convert(from, to) => {
                let a = self.pop_value(from.slots())?;
                self.push_value(to.slots(), numbers::convert(from, to, a))
            }

            Meaning::Jump => self.jump_if(true, m),
            Meaning::JumpIf(ty, relation) => self
                .compare(ty, relation)
                .and_then(|holds| self.jump_if(holds, m)),
            Meaning::JumpUnless(ty, relation) => self
                .compare(ty, relation)
                .and_then(|holds| self.jump_if(!holds, m)),
            Meaning::JumpIfSign(relation) => self
                .pop()
                .and_then(|a| self.jump_if(relation.holds(a, 0), m)),
            Meaning::TestAtLeast => {
                let (least, key) = (self.pop()?, self.peek(0)?);
                self.jump_if(key >= least, m)
            }
            Meaning::JumpInRange => {
                let (high, low, key) = (self.pop()?, self.pop()?, self.pop()?);
                self.jump_if((low..=high).contains(&key), m)
            }
            Meaning::JumpTable => {
                self.jump_through_table(n, |entries, key| entries.get(key as u32 as usize))
            }
            Meaning::JumpSearch => {
                self.charge(op.bytes_searched());
                self.jump_through_table(n, |entries, key| {
                    entries.iter().find(|entry| entry.n == key)
                })
            }

            Meaning::Bound(ty) => {
                let (length, index) = (self.pop()? as u32, self.pop_value(ty.slots())?);
                let cause = match ty {
                    Type::Long => Cause::VectorBound {
                        index: index as i64,
                        length,
                    },
                    _ => Cause::ArrayBound,
                };
                require(index < length.into(), cause)?;
                self.push(index as i32)
            }
            Meaning::NotNull => require(self.peek(0)? != 0, Cause::NullPointer),
            Meaning::NotZero(ty) => {
                let divisor = self.pop_value(ty.slots())?;
                require(
                    !numbers::compare(ty, Comparison::Equal, divisor, 0),
                    Cause::zero_divisor(ty),
                )?;
                self.push_value(ty.slots(), divisor)
            }
            Meaning::NoLink => require(self.pop()? == 0, Cause::LOCAL_PROCEDURE),
            Meaning::Error => Err(Cause::from_code(n).into()),
            Meaning::AssertionFailed => Err(Cause::Assertion(self.pop()?).into()),

            Meaning::Call(link, wanted) => self.call(n as u32 + u32::from(link), wanted.into()),
            Meaning::Return(_) => self.return_from_procedure(n == 1),
            Meaning::SetResult(slots) => self
                .pop_value(slots.into())
                .map(|bits| self.extras.result = bits),
            Meaning::PassLink => self.pop().map(|link| self.extras.link = link as u32),
            Meaning::SaveLink => self.set_local_word(SAVED_LINK, self.extras.link as i32),
            Meaning::Pack => self.pack(),
            Meaning::Unpack => self.unpack(),
        }
    }

    #[inline(always)]
    fn address(&mut self, mode: Mode, width: Width, n: i32) -> Done<i32> {
        match mode {
            Mode::Local => Ok(self.local(n)),
            Mode::Global => Ok(n),
            Mode::Pointer | Mode::Field => self.field(n),
            Mode::Element => self.element(width),
            Mode::Enclosing => Ok(self.local_word(SAVED_LINK)?.plus(n)),
        }
    }

    /// The address that a load or a store uses.
    #[inline(always)]
    fn target(&mut self, mode: Mode, width: Width, n: i32) -> Done<i32> {
        let address = self.address(mode, width, n)?;
        if mode == Mode::Local {
            Ok(address)
        } else {
            self.follow(address, width.bytes())
        }
    }

    #[inline(always)]
    fn local_word(&mut self, offset: i32) -> Done<i32> {
        Ok(self.memory.load(self.local(offset) as u32, Width::Word)? as i32)
    }

    #[inline(always)]
    fn set_local_word(&mut self, offset: i32, word: i32) -> Done {
        let address = self.local(offset) as u32;
        self.memory.store(address, Width::Word, word as u64)?;
        self.watcher.wrote(address, 4);
        Ok(())
    }

    /// Pops two values, and gives them in the order in which they were pushed.
    #[inline(always)]
    fn pop_two(&mut self, slots: u32) -> Done<(u64, u64)> {
        let b = self.pop_value(slots)?;
        Ok((self.pop_value(slots)?, b))
    }

    #[inline(always)]
    fn compare(&mut self, ty: Type, relation: Comparison) -> Done<bool> {
        let (a, b) = self.pop_two(ty.slots())?;
        Ok(numbers::compare(ty, relation, a, b))
    }

    /// Goes where the chosen entry says, or else past the table.
    #[inline(always)]
    fn jump_through_table(
        &mut self,
        length: i32,
        choose: impl Fn(&[Op], i32) -> Option<&Op>,
    ) -> Done {
        let (key, first) = (self.pop()?, self.registers.pc);
        let entries = &self.program.code[first as usize..][..length as usize];
        self.jump_if(
            true,
            choose(entries, key).map_or(first + length as u32, |entry| entry.m),
        )
    }

    #[inline(always)]
    fn fix_copy(&mut self) -> Done {
        let (length, from, to) = (self.pop()? as u32, self.pop()?, self.pop()?);
        self.follow(from, length)?;
        self.follow(to, length)?;
        self.memory.copy(to as u32, from as u32, length)?;
        self.watcher.wrote(to as u32, length);
        self.charge(length);
        Ok(())
    }

    /// Copies an array parameter to the bottom of the frame, and points the parameter at the copy.
    #[inline(always)]
    fn flex_copy(&mut self) -> Done {
        let (length, parameter) = (self.pop()? as u32, self.pop()?);
        self.follow(parameter, 4)?;
        let original = self.memory.load(parameter as u32, Width::Word)? as u32;
        self.follow(original as i32, length)?;
        let padded = length.saturating_add(3) / 4 * 4;
        let copy = self.memory.below(self.registers.sp, padded)?;
        self.memory.copy(copy, original, length)?;
        self.memory
            .store(parameter as u32, Width::Word, copy.into())?;
        self.registers.sp = copy;
        if let Some(activation) = self.activations.last_mut() {
            activation.floor = copy;
        }
        self.watcher.extended(copy, length);
        self.watcher.wrote(copy, length);
        self.watcher.wrote(parameter as u32, 4);
        self.charge(length);
        Ok(())
    }
}
