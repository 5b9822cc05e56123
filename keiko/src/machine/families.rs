//! Every instruction, defined a family at a time by the meaning that the table gives it.

use keiko_arithmetic::{Comparison, Integer};

use super::fault::Cause;
use super::numbers;
use super::processor::{Done, Processor};
use super::watcher::Watcher;
use crate::code::meaning::{Meaning, Mode, Type, Width};
use crate::layout::{DATA, SAVED_LINK};
use crate::program::Op;

impl<W: Watcher> Processor<'_, W> {
    #[inline(never)]
    pub(super) fn execute_by_meaning(&mut self, op: &Op) -> Done {
        let Op { n, m, .. } = *op;
        match op.meaning() {
            Meaning::Mark => self.trap(|| Cause::NoReturn.into()),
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
            Meaning::Increase(amount) => self.increase(n, amount.into()),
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
                self.require(sp <= DATA, || Cause::StackUnderflow)?;
                self.registers.sp = sp;
                Ok(())
            }

            Meaning::Unary(ty, operator) => {
                let a = self.pop_value(ty.slots())?;
                self.push_value(ty.slots(), numbers::unary(ty, operator, a))
            }
            Meaning::Binary(ty, operator) => {
                let (a, b) = self.pop_two(ty.slots())?;
                let result = self.expect(numbers::binary(ty, operator, a, b), || {
                    Cause::DivisionByZero
                })?;
                self.push_value(ty.slots(), result)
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
                let cause = move || match ty {
                    Type::Long => Cause::VectorBound {
                        index: index as i64,
                        length,
                    },
                    _ => Cause::ArrayBound,
                };
                self.require(index < length.into(), cause)?;
                self.push(index as i32)
            }
            Meaning::NotNull => self
                .peek(0)
                .and_then(|pointer| self.require(pointer != 0, || Cause::NullPointer)),
            Meaning::NotZero(ty) => {
                let divisor = self.pop_value(ty.slots())?;
                let is_zero = numbers::compare(ty, Comparison::Equal, divisor, 0);
                self.require(!is_zero, || Cause::zero_divisor(ty))?;
                self.push_value(ty.slots(), divisor)
            }
            Meaning::NoLink => self
                .pop()
                .and_then(|link| self.require(link == 0, || Cause::LOCAL_PROCEDURE)),
            Meaning::Error => self.trap(|| Cause::from_code(n).into()),
            Meaning::AssertionFailed => self
                .pop()
                .and_then(|word| self.trap(|| Cause::Assertion(word).into())),

            Meaning::Call(link, wanted) => self.call(n as u32 + u32::from(link), wanted.into()),
            Meaning::Return(_) => self.return_from_procedure(n == 1),
            Meaning::SetResult(slots) => self
                .pop_value(slots.into())
                .map(|bits| self.extras.result = bits),
            Meaning::PassLink => self.pop().map(|link| self.extras.link = link as u32),
            Meaning::SaveLink => self.write(
                self.local(SAVED_LINK) as u32,
                Width::Word,
                self.extras.link.into(),
            ),
            Meaning::Pack => self.pack(),
            Meaning::Unpack => self.unpack(),
        }
    }

    fn address(&mut self, mode: Mode, width: Width, n: i32) -> Done<i32> {
        match mode {
            Mode::Local => Ok(self.local(n)),
            Mode::Global => Ok(n),
            Mode::Pointer | Mode::Field => self.field(n),
            Mode::Element => self.element(width),
            Mode::Enclosing => {
                let link = self.read(self.local(SAVED_LINK) as u32, Width::Word)?;
                Ok((link as i32).plus(n))
            }
        }
    }

    /// The address that a load or a store uses.
    fn target(&mut self, mode: Mode, width: Width, n: i32) -> Done<i32> {
        let address = self.address(mode, width, n)?;
        if mode == Mode::Local {
            Ok(address)
        } else {
            self.follow(address, width.bytes())
        }
    }

    /// Pops two values, and gives them in the order in which they were pushed.
    fn pop_two(&mut self, slots: u32) -> Done<(u64, u64)> {
        let b = self.pop_value(slots)?;
        Ok((self.pop_value(slots)?, b))
    }

    fn compare(&mut self, ty: Type, relation: Comparison) -> Done<bool> {
        let (a, b) = self.pop_two(ty.slots())?;
        Ok(numbers::compare(ty, relation, a, b))
    }

    /// Goes where the chosen entry says, or else past the table.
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

    fn fix_copy(&mut self) -> Done {
        let (length, from, to) = (self.pop()? as u32, self.pop()?, self.pop()?);
        self.follow(from, length)?;
        self.follow(to, length)?;
        self.copy(to as u32, from as u32, length)
    }

    fn copy(&mut self, to: u32, from: u32, length: u32) -> Done {
        if let Err(address) = self.memory.copy(to, from, length) {
            return self.trap(|| Cause::BadAddress(address).into());
        }
        self.watcher.wrote(to, length);
        self.charge(length);
        Ok(())
    }

    /// Copies an array parameter to the bottom of the frame, and points the parameter at the copy.
    fn flex_copy(&mut self) -> Done {
        let (length, parameter) = (self.pop()? as u32, self.pop()?);
        self.follow(parameter, 4)?;
        let original = self.read(parameter as u32, Width::Word)? as u32;
        self.follow(original as i32, length)?;
        let padded = length.saturating_add(3) / 4 * 4;
        let copy = self.expect(self.memory.below(self.registers.sp, padded), || {
            Cause::StackOverflow
        })?;
        self.copy(copy, original, length)?;
        self.write(parameter as u32, Width::Word, copy.into())?;
        self.registers.sp = copy;
        if let Some(activation) = self.activations.last_mut() {
            activation.floor = copy;
        }
        self.watcher.extended(copy, length);

        Ok(())
    }
}
