//! The operations on which languages and processors disagree.

use std::ops::{BitAnd, BitOr, BitXor};

mod sealed {
    pub trait Sealed {}
}

/// A machine integer: `i32` or `i64`.
pub trait Integer:
    sealed::Sealed + Copy + Ord + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self>
{
    /// The sum, wrapped.
    fn plus(self, other: Self) -> Self;
    /// The difference, wrapped.
    fn minus(self, other: Self) -> Self;
    /// The product, wrapped.
    fn times(self, other: Self) -> Self;
    /// The quotient rounded down, or `None` for a zero divisor. `MIN / -1` wraps to `MIN`.
    fn floor_div(self, divisor: Self) -> Option<Self>;
    /// The remainder with the divisor's sign, or `None` for a zero divisor.
    fn floor_mod(self, divisor: Self) -> Option<Self>;
    /// Shifts left.
    fn shift_left(self, count: Self) -> Self;
    /// Shifts right, filling with zeros.
    fn shift_right_logical(self, count: Self) -> Self;
    /// Shifts right, filling with the sign bit.
    fn shift_right_arithmetic(self, count: Self) -> Self;
}

macro_rules! integer {
    ($signed:ty, $unsigned:ty) => {
        impl sealed::Sealed for $signed {}

        impl Integer for $signed {
            #[inline]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline]
            fn times(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }

            #[inline]
            fn floor_div(self, divisor: Self) -> Option<Self> {
                if divisor == 0 {
                    return None;
                }
                let rounded_up = self.wrapping_rem(divisor) != 0 && (self ^ divisor) < 0;
                Some(self.wrapping_div(divisor) - Self::from(rounded_up))
            }

            #[inline]
            fn floor_mod(self, divisor: Self) -> Option<Self> {
                let quotient = self.floor_div(divisor)?;
                Some(self.minus(quotient.times(divisor)))
            }

            #[inline]
            fn shift_left(self, count: Self) -> Self {
                self.wrapping_shl(count as u32)
            }

            #[inline]
            fn shift_right_logical(self, count: Self) -> Self {
                (self as $unsigned).wrapping_shr(count as u32) as Self
            }

            #[inline]
            fn shift_right_arithmetic(self, count: Self) -> Self {
                self.wrapping_shr(count as u32)
            }
        }
    };
}

integer!(i32, u32);
integer!(i64, u64);

#[cfg(test)]
mod tests {
    use super::Integer;
    use rstest::rstest;

    #[rstest]
    #[case(7, 2, 3, 1)]
    #[case(-7, 2, -4, 1)]
    #[case(7, -2, -4, -1)]
    #[case(-7, -2, 3, -1)]
    #[case(-6, 2, -3, 0)]
    #[case(i32::MIN, -1, i32::MIN, 0)]
    fn division_rounds_down(#[case] a: i32, #[case] b: i32, #[case] q: i32, #[case] r: i32) {
        assert_eq!((a.floor_div(b), a.floor_mod(b)), (Some(q), Some(r)));
    }

    #[test]
    fn shift_counts_wrap_at_the_width() {
        assert_eq!(1_i32.shift_left(33), 2);
        assert_eq!(1_i64.shift_left(33), 1 << 33);
        assert_eq!(1_i64.shift_left(-1), i64::MIN);
        assert_eq!((-8_i32).shift_right_logical(1), 2_147_483_644);
        assert_eq!((-8_i32).shift_right_arithmetic(1), -4);
    }
}
