//! Arithmetic, which must agree to the bit with the interpreter's.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, InstBuilder, InstructionData, MemFlagsData, Value};
use keiko_arithmetic::{Comparison, Operator};

use super::stack::{Known, Word};
use super::{Translator, type_of};
use crate::Cause;
use crate::code::meaning::{LogicOp, Type, UnaryOp, Width};

pub(super) fn integer_condition(relation: Comparison) -> IntCC {
    match relation {
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    }
}

fn real_condition(relation: Comparison) -> FloatCC {
    match relation {
        Comparison::Equal => FloatCC::Equal,
        Comparison::NotEqual => FloatCC::NotEqual,
        Comparison::Less => FloatCC::LessThan,
        Comparison::LessOrEqual => FloatCC::LessThanOrEqual,
        Comparison::Greater => FloatCC::GreaterThan,
        Comparison::GreaterOrEqual => FloatCC::GreaterThanOrEqual,
    }
}

fn real_type(ty: Type) -> Option<ir::Type> {
    match ty {
        Type::Float => Some(F32),
        Type::Double => Some(F64),
        Type::Int | Type::Long => None,
    }
}

impl Translator<'_> {
    pub(super) fn add(&mut self, a: Word, b: Word) -> Word {
        let part = match (a.part, b.part) {
            (Some(a), Some(b)) => Some(self.ins().iadd(a, b)),
            (a, b) => a.or(b),
        };
        Word {
            part,
            constant: a.constant.wrapping_add(b.constant),
            known: a.known.plus(b.known),
        }
    }

    pub(super) fn scale(&mut self, word: Word, factor: i32) -> Word {
        let known = match word.known {
            _ if factor == 1 => return word,
            Known::Between(low, high) => (low.checked_mul(factor).zip(high.checked_mul(factor)))
                .map_or(Known::Nothing, |(a, b)| Known::Between(a.min(b), a.max(b))),
            _ => Known::Nothing,
        };
        let part = word
            .part
            .map(|part| self.ins().imul_imm_s(part, i64::from(factor)));
        Word {
            part,
            constant: word.constant.wrapping_mul(factor),
            known,
        }
    }

    pub(super) fn push_truth(&mut self, holds: Value) {
        let word = self.ins().uextend(I32, holds);
        self.push_word(Word::new(word, Known::Between(0, 1)));
    }

    pub(super) fn unary(&mut self, ty: Type, operator: UnaryOp) {
        let a = self.pop(ty.slots());
        let result = match operator {
            UnaryOp::Negate if ty == Type::Float => self.ins().bxor_imm_s(a, i64::from(i32::MIN)),
            UnaryOp::Negate if ty == Type::Double => self.ins().bxor_imm_s(a, i64::MIN),
            UnaryOp::Negate => self.ins().ineg(a),
            UnaryOp::Increment => self.ins().iadd_imm_s(a, 1),
            UnaryOp::Decrement => self.ins().iadd_imm_s(a, -1),
            UnaryOp::BitNot => self.ins().bnot(a),
            UnaryOp::Identity => a,
            UnaryOp::Not => {
                let is_zero = self.ins().icmp_imm_u(IntCC::Equal, a, 0);
                return self.push_truth(is_zero);
            }
            UnaryOp::PowerOfTwo => {
                let one = self.word_constant(1);
                self.ins().ishl(one, a)
            }
            UnaryOp::LowByte | UnaryOp::LowShort => {
                let width = if operator == UnaryOp::LowByte {
                    Width::Byte
                } else {
                    Width::Short
                };
                let narrowed = self.narrow(a, width);
                self.extend(narrowed, width)
            }
        };
        self.push(result);
    }

    pub(super) fn binary(&mut self, ty: Type, operator: Operator) {
        if ty == Type::Int {
            let (b, a) = (self.pop_word(), self.pop_word());
            let result = self.binary_on_words(operator, a, b);
            return self.push_word(result);
        }
        let (a, b) = self.pop_two(ty.slots());
        let result = match real_type(ty) {
            None => self.binary_on_integers(operator, a, b),
            Some(_) => {
                let (a, b) = (self.number(ty, a), self.number(ty, b));
                let real = match operator {
                    Operator::Plus => self.ins().fadd(a, b),
                    Operator::Minus => self.ins().fsub(a, b),
                    Operator::Times => self.ins().fmul(a, b),
                    _ => self.ins().fdiv(a, b),
                };
                self.bits_of(ty, real)
            }
        };
        self.push(result);
    }

    /// Keeps what is known through the operations that addresses are made with.
    fn binary_on_words(&mut self, operator: Operator, a: Word, b: Word) -> Word {
        let known = match (operator, a.as_constant(), b.as_constant()) {
            (Operator::Plus, ..) => return self.add(a, b),
            (Operator::Minus, _, Some(b)) => return a.offset(b.wrapping_neg()),
            (Operator::Times, _, Some(b)) => return self.scale(a, b),
            (Operator::Times, Some(a), _) => return self.scale(b, a),
            (Operator::ShiftLeft, _, Some(b)) => {
                return self.scale(a, 1_i32.wrapping_shl(b as u32));
            }
            (Operator::BitAnd, _, Some(mask @ 0..)) => Known::Between(0, mask),
            (Operator::Mod, _, Some(divisor @ 1..)) => Known::Between(0, divisor - 1),
            _ => Known::Nothing,
        };
        let (a, b) = (self.value_of(a), self.value_of(b));
        Word::new(self.binary_on_integers(operator, a, b), known)
    }

    fn binary_on_integers(&mut self, operator: Operator, a: Value, b: Value) -> Value {
        match operator {
            Operator::Plus => self.ins().iadd(a, b),
            Operator::Minus => self.ins().isub(a, b),
            Operator::Times => self.ins().imul(a, b),
            Operator::Div => self.divide(a, b).0,
            Operator::Mod => self.divide(a, b).1,
            Operator::BitAnd => self.ins().band(a, b),
            Operator::BitOr => self.ins().bor(a, b),
            Operator::BitXor => self.ins().bxor(a, b),
            Operator::ShiftLeft => self.ins().ishl(a, b),
            Operator::ShiftRightLogical => self.ins().ushr(a, b),
            Operator::ShiftRightArithmetic => self.ins().sshr(a, b),
        }
    }

    fn constant(&self, value: Value) -> Option<i64> {
        let graph = &self.builder.func.dfg;
        match graph.insts[graph.value_def(value).inst()?] {
            InstructionData::UnaryImm { imm, .. } if graph.value_type(value) == I32 => {
                Some((imm.bits() as i32).into())
            }
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    /// The quotient, rounded down, and the remainder. The one that is not used is dropped.
    fn divide(&mut self, a: Value, b: Value) -> (Value, Value) {
        let ty = self.type_of_value(a);
        let truncated = match self.constant(b) {
            Some(divisor @ 1..) if divisor.count_ones() == 1 => {
                let quotient = self
                    .ins()
                    .sshr_imm_u(a, i64::from(divisor.trailing_zeros()));
                return (quotient, self.ins().band_imm_u(a, divisor - 1));
            }
            Some(1..) => self.ins().sdiv(a, b),
            _ => {
                self.require(b, Cause::DivisionByZero);
                // The host would trap on dividing the least integer by -1.
                let is_minus_one = self.ins().icmp_imm_s(IntCC::Equal, b, -1);
                let (negated, one) = (self.ins().ineg(a), self.ins().iconst(ty, 1));
                let dividend = self.ins().select(is_minus_one, negated, a);
                let divisor = self.ins().select(is_minus_one, one, b);
                self.ins().sdiv(dividend, divisor)
            }
        };
        let product = self.ins().imul(truncated, b);
        let remainder = self.ins().isub(a, product);
        // This is negative just when the remainder is not zero, and its sign is not the divisor's.
        let disagreement = if self.constant(b).is_some_and(|divisor| divisor > 0) {
            remainder
        } else {
            let signs = self.ins().bxor(remainder, b);
            self.ins().select(remainder, signs, remainder)
        };
        let all_or_nothing = self
            .ins()
            .sshr_imm_u(disagreement, i64::from(ty.bits() - 1));
        let correction = self.ins().band(all_or_nothing, b);
        (
            self.ins().iadd(truncated, all_or_nothing),
            self.ins().iadd(remainder, correction),
        )
    }

    pub(super) fn logic(&mut self, operator: LogicOp) {
        let (a, b) = self.pop_two(1);
        let result = match operator {
            LogicOp::BitClear => {
                let kept = self.ins().bnot(b);
                self.ins().band(a, kept)
            }
            LogicOp::Rotate => self.ins().rotr(a, b),
            LogicOp::And | LogicOp::Or => {
                let [a, b] = [a, b].map(|word| self.ins().icmp_imm_u(IntCC::NotEqual, word, 0));
                let holds = if operator == LogicOp::And {
                    self.ins().band(a, b)
                } else {
                    self.ins().bor(a, b)
                };
                return self.push_truth(holds);
            }
        };
        self.push(result);
    }

    /// Some bits, as a value of their type.
    fn number(&mut self, ty: Type, bits: Value) -> Value {
        real_type(ty).map_or(bits, |real| {
            self.ins().bitcast(real, MemFlagsData::new(), bits)
        })
    }

    /// The bits of a real, with every NaN made the same.
    fn bits_of(&mut self, ty: Type, real: Value) -> Value {
        let integer = type_of(ty.slots());
        let nan = if integer == I64 {
            f64::NAN.to_bits()
        } else {
            f32::NAN.to_bits().into()
        };
        let nan = self.ins().iconst(integer, nan as i64);
        let bits = self.ins().bitcast(integer, MemFlagsData::new(), real);
        let is_nan = self.ins().fcmp(FloatCC::Unordered, real, real);
        self.ins().select(is_nan, nan, bits)
    }

    fn relates(&mut self, ty: Type, relation: Comparison, a: Value, b: Value) -> Value {
        let (a, b) = (self.number(ty, a), self.number(ty, b));
        match real_type(ty) {
            Some(_) => self.ins().fcmp(real_condition(relation), a, b),
            None => self.ins().icmp(integer_condition(relation), a, b),
        }
    }

    pub(super) fn compare(&mut self, ty: Type, relation: Comparison) -> Value {
        let (a, b) = self.pop_two(ty.slots());
        self.relates(ty, relation, a, b)
    }

    pub(super) fn order(&mut self, ty: Type, unordered: i8) {
        let (a, b) = self.pop_two(ty.slots());
        let mut result = self.word_constant(i32::from(unordered) as u32);
        for (relation, answer) in [
            (Comparison::Less, -1),
            (Comparison::Equal, 0),
            (Comparison::Greater, 1),
        ] {
            let (holds, answer) = (
                self.relates(ty, relation, a, b),
                self.word_constant(answer as u32),
            );
            result = self.ins().select(holds, answer, result);
        }
        self.push(result);
    }

    pub(super) fn convert(&mut self, from: Type, to: Type) {
        let bits = self.pop(from.slots());
        let a = self.number(from, bits);
        let result = match (real_type(from), real_type(to)) {
            (None, None) if to == Type::Long => self.ins().sextend(I64, a),
            (None, None) => self.ins().ireduce(I32, a),
            (Some(_), None) => self.truncate(a, type_of(to.slots())),
            (source, Some(target)) => {
                let real = match source {
                    None => self.ins().fcvt_from_sint(target, a),
                    Some(F32) => self.ins().fpromote(target, a),
                    Some(_) => self.ins().fdemote(target, a),
                };
                self.bits_of(to, real)
            }
        };
        self.push(result);
    }

    /// A real that is too large, or a NaN, gives the least integer.
    fn truncate(&mut self, mut real: Value, integer: ir::Type) -> Value {
        if self.type_of_value(real) == F32 {
            real = self.ins().fpromote(F64, real);
        }
        let sign_bit = 1_u64 << (integer.bits() - 1);
        let (limit, least) = (
            self.ins().f64const(sign_bit as f64),
            self.ins().iconst(integer, sign_bit as i64),
        );
        let fits = self.ins().fcmp(FloatCC::LessThan, real, limit);
        let truncated = self.ins().fcvt_to_sint_sat(integer, real);
        self.ins().select(fits, truncated, least)
    }
}
