//! Each instruction, by the meaning that the table gives it.

use cranelift_codegen::ir::InstBuilder;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use keiko_arithmetic::Comparison;

use super::arithmetic::integer_condition;
use super::stack::{Known, Word};
use super::{Role, Translator};
use crate::Cause;
use crate::code::meaning::{Meaning, Mode, Type, Width};
use crate::jit::context::Field;
use crate::jit::site::Reason;
use crate::layout::{HEAD, SAVED_LINK};
use crate::verify::frame::{FrameAccess, frame_access};

impl Translator<'_> {
    /// Translates the instruction at the body's position, and says whether control can fall out.
    pub(super) fn instruction(&mut self) -> bool {
        let position = self.body.position;
        let op = self.program.op(position);
        match op.meaning() {
            Meaning::Mark | Meaning::Nothing | Meaning::TableEntry => {}
            Meaning::Constant(Type::Int | Type::Float) => self.push_word(Word::constant(op.n)),
            Meaning::Constant(_) => {
                let long = self.ins().iconst(I64, op.wide_operand() as i64);
                self.push(long);
            }

            Meaning::Address(Mode::Local, _)
            | Meaning::Load(Mode::Local, _)
            | Meaning::Store(Mode::Local, _)
                if let Some(access) = frame_access(self.program, position) =>
            {
                self.access_frame(access)
            }
            Meaning::Address(mode, width) => {
                let address = self.address(mode, width, op.n);
                self.push_word(address);
            }
            Meaning::Load(mode, width) => self.load_through_pointer(mode, width, op.n),
            Meaning::Store(mode, width) => {
                let address = self.address(mode, width, op.n);
                let (place, value) = (self.checked_place(address, width), self.pop(width.slots()));
                self.store(place, width, value);
            }
            Meaning::Increase(amount) => {
                let before = self.local(op.n, Width::Word);
                let after = self.ins().iadd_imm_s(before, i64::from(amount));
                self.set_local(op.n, Width::Word, after);
            }
            Meaning::FlexCopy => return self.flex_copy(),
            Meaning::FixCopy | Meaning::Pack | Meaning::Unpack => self.interpret(),
            Meaning::Error | Meaning::AssertionFailed => self.interpret(),

            Meaning::Dup => self
                .body
                .stack
                .push(self.body.stack[(self.height() - 1) as usize - op.n as usize]),
            Meaning::Swap(slots) => {
                let below = self.body.stack.len() - 2 * usize::from(slots);
                self.body.stack[below..].rotate_left(slots.into());
            }
            Meaning::Pop => self.discard(op.n as u32),

            Meaning::Unary(ty, operator) => self.unary(ty, operator),
            Meaning::Binary(ty, operator) => self.binary(ty, operator),
            Meaning::Logic(operator) => self.logic(operator),
            Meaning::Compare(ty, relation) => {
                let holds = self.compare(ty, relation);
                self.push_truth(holds);
            }
            Meaning::Order(ty, unordered) => self.order(ty, unordered),
            Meaning::Convert(from, to) => self.convert(from, to),

            Meaning::Jump => {
                self.jump(op.m);
                return false;
            }
            meaning @ (Meaning::JumpIf(ty, relation) | Meaning::JumpUnless(ty, relation)) => {
                let holds = self.compare(ty, relation);
                self.jump_if(holds, matches!(meaning, Meaning::JumpIf(..)), op.m);
            }
            Meaning::JumpIfSign(relation) => {
                self.push_word(Word::constant(0));
                let holds = self.compare(Type::Int, relation);
                self.jump_if(holds, true, op.m);
            }
            Meaning::TestAtLeast => {
                let (least, key) = (self.pop(1), self.peek(0, 1));
                let holds =
                    self.ins()
                        .icmp(integer_condition(Comparison::GreaterOrEqual), key, least);
                self.jump_if(holds, true, op.m);
            }
            Meaning::JumpInRange => {
                let (high, low, key) = (self.pop(1), self.pop(1), self.pop(1));
                let above = self.ins().icmp(IntCC::SignedGreaterThanOrEqual, key, low);
                let below = self.ins().icmp(IntCC::SignedLessThanOrEqual, key, high);
                let holds = self.ins().band(above, below);
                self.jump_if(holds, true, op.m);
            }
            Meaning::JumpTable => {
                self.jump_through_table(op);
                return false;
            }
            Meaning::JumpSearch => {
                self.jump_by_search(op);
                return false;
            }

            Meaning::Bound(ty) => self.bound(ty),
            Meaning::NotNull => {
                let pointer = self.peek(0, 1);
                self.require(pointer, Cause::NullPointer);
            }
            Meaning::NotZero(ty) => {
                let divisor = self.peek(0, ty.slots());
                // A real is zero whatever its sign.
                let is_real = matches!(ty, Type::Float | Type::Double);
                let magnitude = self.ins().ishl_imm_u(divisor, i64::from(is_real));
                self.require(magnitude, Cause::zero_divisor(ty));
            }
            Meaning::NoLink => {
                let link = self.pop(1);
                let is_null = self.ins().icmp_imm_u(IntCC::Equal, link, 0);
                self.require(is_null, Cause::LOCAL_PROCEDURE);
            }

            Meaning::Call(link, wanted) => self.call(op.n as u32 + u32::from(link), wanted.into()),
            Meaning::Return(_) => {
                self.return_from_procedure(op.n == 1);
                return false;
            }
            Meaning::SetResult(slots) => {
                let result = self.pop(slots.into());
                self.set(Field::Result, result);
            }
            Meaning::PassLink => {
                let link = self.pop(1);
                self.set(Field::Link, link);
            }
            Meaning::SaveLink => {
                let link = self.get(Field::Link, I32);
                self.set_local(SAVED_LINK, Width::Word, link);
            }
        }
        // What remains are `ERROR` and the like, from which the interpreter does not come back.
        let goes_on = self.program.successors(position).next().is_some();
        if !goes_on {
            self.stop(Reason::GiveUp);
        }
        goes_on
    }

    fn access_frame(&mut self, access: FrameAccess) {
        self.body.position = access.position;
        if access.stores {
            let value = self.pop(access.width.slots());
            self.set_local(access.offset, access.width, value);
        } else {
            let value = self.local(access.offset, access.width);
            self.push_loaded(value, access.width, access.offset == HEAD as i32);
        }
    }

    fn address(&mut self, mode: Mode, width: Width, n: i32) -> Word {
        match mode {
            Mode::Local => {
                let bp = self.narrow(self.body.bp, Width::Word);
                Word::new(bp, Known::InFrame(0, 0)).offset(n)
            }
            Mode::Global => Word::constant(n),
            Mode::Pointer | Mode::Field => self.pop_word().offset(n),
            Mode::Element => {
                let (index, base) = (self.pop_word(), self.pop_word());
                let offset = self.scale(index, width.bytes() as i32);
                self.add(base, offset)
            }
            Mode::Enclosing => {
                Word::new(self.local(SAVED_LINK, Width::Word), Known::Link).offset(n)
            }
        }
    }

    fn load_through_pointer(&mut self, mode: Mode, width: Width, n: i32) {
        let address = self.address(mode, width, n);
        let place = self.checked_place(address, width);
        let value = self.load(place, width);
        self.push_loaded(
            value,
            width,
            address.known == Known::Link && address.constant == HEAD as i32,
        );
    }

    fn push_loaded(&mut self, value: cranelift_codegen::ir::Value, width: Width, is_link: bool) {
        match width {
            Width::Byte => self.push_word(Word::new(value, Known::Between(0, 255))),
            Width::Word if is_link => self.push_word(Word::new(value, Known::Link)),
            _ => self.push(value),
        }
    }

    fn bound(&mut self, ty: Type) {
        let length = self.pop_word();
        let (mut limit, index) = (self.value_of(length), self.pop(ty.slots()));
        if ty == Type::Long {
            limit = self.ins().uextend(I64, limit);
        }
        let fits = self.ins().icmp(IntCC::UnsignedLessThan, index, limit);
        match ty {
            Type::Long => self.require_showing(
                fits,
                Reason::VectorBound,
                &[(Field::Culprit, index), (Field::Length, limit)],
            ),
            _ => self.require(fits, Cause::ArrayBound),
        }
        let known = match length.as_constant() {
            Some(length @ 1..) => Known::Between(0, length - 1),
            _ => Known::Nothing,
        };
        let index = self.narrow(index, Width::Word);
        self.push_word(Word::new(index, known));
    }

    fn flex_copy(&mut self) -> bool {
        if let Role::Loop(way_out) = self.body.role {
            let position = self.body.position;
            self.pay_before(position);
            self.leave_loop(way_out, position);
            return false;
        }
        self.interpret();
        let floor = self.get(Field::Floor, I64);
        self.builder.def_var(
            self.body.floor.expect("the plan saw this instruction"),
            floor,
        );
        let has_room = self.has_room();
        self.require_showing(has_room, Reason::GiveUp, &[]);
        true
    }
}
