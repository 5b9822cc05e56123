//! The binary operators on integers, as data.

use crate::Integer;

/// An operator that takes two integers of one width and gives a third.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Operator {
    /// See [`Integer::plus`].
    Plus,
    /// See [`Integer::minus`].
    Minus,
    /// See [`Integer::times`].
    Times,
    /// See [`Integer::floor_div`].
    Div,
    /// See [`Integer::floor_mod`].
    Mod,
    /// Bitwise and.
    BitAnd,
    /// Bitwise inclusive or.
    BitOr,
    /// Bitwise exclusive or.
    BitXor,
    /// See [`Integer::shift_left`].
    ShiftLeft,
    /// See [`Integer::shift_right_logical`].
    ShiftRightLogical,
    /// See [`Integer::shift_right_arithmetic`].
    ShiftRightArithmetic,
}

impl Operator {
    /// The result, or `None` for a division by zero.
    #[inline]
    pub fn apply<N: Integer>(self, left: N, right: N) -> Option<N> {
        Some(match self {
            Self::Plus => left.plus(right),
            Self::Minus => left.minus(right),
            Self::Times => left.times(right),
            Self::Div => left.floor_div(right)?,
            Self::Mod => left.floor_mod(right)?,
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
            Self::ShiftLeft => left.shift_left(right),
            Self::ShiftRightLogical => left.shift_right_logical(right),
            Self::ShiftRightArithmetic => left.shift_right_arithmetic(right),
        })
    }

    /// Whether the operands can change places without changing the result.
    pub fn commutes(self) -> bool {
        matches!(
            self,
            Self::Plus | Self::Times | Self::BitAnd | Self::BitOr | Self::BitXor
        )
    }

    /// How the operator is written in listings.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Times => "*",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::BitAnd => "bitand",
            Self::BitOr => "bitor",
            Self::BitXor => "bitxor",
            Self::ShiftLeft => "lsl",
            Self::ShiftRightLogical => "lsr",
            Self::ShiftRightArithmetic => "asr",
        }
    }
}
