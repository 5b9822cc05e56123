//! Arithmetic on the bits of one or two slots.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Sub};

use keiko_arithmetic::{Comparison, Integer, Operator};

use crate::code::meaning::{LogicOp, Type, UnaryOp};

fn float(bits: u64) -> f32 {
    f32::from_bits(bits as u32)
}

/// Hosts differ in which NaN they give, so the machine has just one of each size.
fn float_bits(value: f32) -> u64 {
    if value.is_nan() { f32::NAN } else { value }
        .to_bits()
        .into()
}

fn double_bits(value: f64) -> u64 {
    if value.is_nan() { f64::NAN } else { value }.to_bits()
}

pub(super) fn unary(ty: Type, operator: UnaryOp, a: u64) -> u64 {
    match (operator, ty) {
        (UnaryOp::Negate, Type::Float) => a ^ 1 << 31,
        (UnaryOp::Negate, Type::Double) => a ^ 1 << 63,
        (UnaryOp::Negate, _) => a.wrapping_neg(),
        (UnaryOp::Increment, _) => a.wrapping_add(1),
        (UnaryOp::Decrement, _) => a.wrapping_sub(1),
        (UnaryOp::Not, _) => (a == 0).into(),
        (UnaryOp::BitNot, _) => !a,
        (UnaryOp::PowerOfTwo, _) => 1.shift_left(a as i32) as u64,
        (UnaryOp::LowByte, _) => (a as u8).into(),
        (UnaryOp::LowShort, _) => a as i16 as u64,
        (UnaryOp::Identity, _) => a,
    }
}

/// `None` for an integer division by zero.
#[inline]
pub(super) fn binary(ty: Type, operator: Operator, a: u64, b: u64) -> Option<u64> {
    Some(match ty {
        Type::Int => operator.apply(a as i32, b as i32)? as u64,
        Type::Long => operator.apply(a as i64, b as i64)? as u64,
        Type::Float => float_bits(real(operator, float(a), float(b))),
        Type::Double => double_bits(real(operator, f64::from_bits(a), f64::from_bits(b))),
    })
}

fn real<R>(operator: Operator, a: R, b: R) -> R
where
    R: Add<Output = R> + Sub<Output = R> + Mul<Output = R> + Div<Output = R>,
{
    match operator {
        Operator::Plus => a + b,
        Operator::Minus => a - b,
        Operator::Times => a * b,
        _ => a / b,
    }
}

pub(super) fn logic(operator: LogicOp, a: i32, b: i32) -> i32 {
    match operator {
        LogicOp::And => (a != 0 && b != 0).into(),
        LogicOp::Or => (a != 0 || b != 0).into(),
        LogicOp::BitClear => a & !b,
        LogicOp::Rotate => a.rotate_right(b as u32),
    }
}

/// `None` if either is a NaN.
#[inline]
pub(super) fn order(ty: Type, a: u64, b: u64) -> Option<Ordering> {
    match ty {
        Type::Int => (a as i32).partial_cmp(&(b as i32)),
        Type::Long => (a as i64).partial_cmp(&(b as i64)),
        Type::Float => float(a).partial_cmp(&float(b)),
        Type::Double => f64::from_bits(a).partial_cmp(&f64::from_bits(b)),
    }
}

#[inline]
pub(super) fn compare(ty: Type, relation: Comparison, a: u64, b: u64) -> bool {
    match order(ty, a, b) {
        Some(order) => relation.holds(order, Ordering::Equal),
        None => relation == Comparison::NotEqual,
    }
}

/// A real that an integer cannot hold becomes the most negative one, as on the course's machine.
pub(super) fn convert(from: Type, to: Type, a: u64) -> u64 {
    let real = match (from, to) {
        (Type::Int, Type::Long) | (Type::Long, Type::Int) => return a as i32 as u64,
        (Type::Int, _) => f64::from(a as i32),
        (Type::Long, _) => a as i64 as f64,
        (Type::Float, _) => float(a).into(),
        (Type::Double, _) => f64::from_bits(a),
    };
    match to {
        Type::Int if real < 2_f64.powi(31) => real as i32 as u64,
        Type::Int => i32::MIN as u64,
        Type::Long if real < 2_f64.powi(63) => real as i64 as u64,
        Type::Long => i64::MIN as u64,
        Type::Float => float_bits(real as f32),
        Type::Double => double_bits(real),
    }
}
