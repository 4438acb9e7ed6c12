//! Division, shifts and bit counts on integers of fixed width, as Haskell defines them.
//!
//! Everything is inlined, so that the tests on a constant operand fold away.

use crate::fail;

/// An integer of fixed width.
pub trait Int: Copy + methods::Methods {}

mod methods {
    pub trait Methods: Sized {
        fn quot(self, divisor: Self) -> Self;
        fn rem(self, divisor: Self) -> Self;
        fn div(self, divisor: Self) -> Self;
        fn modulo(self, divisor: Self) -> Self;
        fn shift_left(self, by: u32) -> Self;
        fn shift_right(self, by: u32) -> Self;
        fn rotate_left(self, by: u32) -> Self;
        fn count_ones(self) -> u32;
        fn leading_zeros(self) -> u32;
        fn trailing_zeros(self) -> u32;
    }
}

/// Divides, rounding towards zero.
#[inline(always)]
pub fn quot<T: Int>(dividend: T, divisor: T) -> T {
    dividend.quot(divisor)
}

/// The remainder of [`quot`], which has the sign of the dividend.
#[inline(always)]
pub fn rem<T: Int>(dividend: T, divisor: T) -> T {
    dividend.rem(divisor)
}

/// Divides, rounding down.
#[inline(always)]
pub fn div<T: Int>(dividend: T, divisor: T) -> T {
    dividend.div(divisor)
}

/// The remainder of [`div`], which has the sign of the divisor.
#[inline(always)]
pub fn modulo<T: Int>(dividend: T, divisor: T) -> T {
    dividend.modulo(divisor)
}

/// A shift by the width or more gives 0.
#[inline(always)]
pub fn shift_left<T: Int>(bits: T, by: i64) -> T {
    bits.shift_left(distance(by))
}

/// Keeps the sign, however far it shifts.
#[inline(always)]
pub fn shift_right<T: Int>(bits: T, by: i64) -> T {
    bits.shift_right(distance(by))
}

/// A negative distance rotates to the right.
#[inline(always)]
pub fn rotate_left<T: Int>(bits: T, by: i64) -> T {
    bits.rotate_left(by as u32)
}

/// The number of bits that are set.
#[inline(always)]
pub fn count_ones<T: Int>(bits: T) -> i64 {
    bits.count_ones().into()
}

/// The number of clear bits above the highest that is set.
#[inline(always)]
pub fn leading_zeros<T: Int>(bits: T) -> i64 {
    bits.leading_zeros().into()
}

/// The number of clear bits below the lowest that is set.
#[inline(always)]
pub fn trailing_zeros<T: Int>(bits: T) -> i64 {
    bits.trailing_zeros().into()
}

#[inline(always)]
fn distance(by: i64) -> u32 {
    match by {
        0..64 => by as u32,
        64.. => 64,
        _ => overflow(),
    }
}

#[cold]
pub(super) fn divide_by_zero() -> ! {
    fail("divide by zero")
}

#[cold]
pub(super) fn overflow() -> ! {
    fail("arithmetic overflow")
}

macro_rules! common_methods {
    () => {
        #[inline(always)]
        fn quot(self, divisor: Self) -> Self {
            match self.checked_div(divisor) {
                Some(quotient) => quotient,
                None if divisor == 0 => divide_by_zero(),
                None => overflow(),
            }
        }

        #[inline(always)]
        fn rem(self, divisor: Self) -> Self {
            if divisor == 0 {
                divide_by_zero()
            }
            self.wrapping_rem(divisor)
        }

        #[inline(always)]
        fn shift_left(self, by: u32) -> Self {
            self.unbounded_shl(by)
        }

        #[inline(always)]
        fn shift_right(self, by: u32) -> Self {
            self.unbounded_shr(by)
        }

        #[inline(always)]
        fn rotate_left(self, by: u32) -> Self {
            self.rotate_left(by)
        }

        #[inline(always)]
        fn count_ones(self) -> u32 {
            self.count_ones()
        }

        #[inline(always)]
        fn leading_zeros(self) -> u32 {
            self.leading_zeros()
        }

        #[inline(always)]
        fn trailing_zeros(self) -> u32 {
            self.trailing_zeros()
        }
    };
}

macro_rules! implement {
    ($($signed:ty, $unsigned:ty;)*) => {$(
        impl Int for $signed {}

        impl methods::Methods for $signed {
            common_methods!();

            #[inline(always)]
            fn div(self, divisor: Self) -> Self {
                if divisor > 0 {
                    // Complementing a negative dividend before and after rounds down with no branch.
                    let sign = self >> (Self::BITS - 1);
                    sign ^ ((sign ^ self).cast_unsigned() / divisor.cast_unsigned()).cast_signed()
                } else {
                    quot(self, divisor) - Self::from(rem(self, divisor) > 0)
                }
            }

            #[inline(always)]
            fn modulo(self, divisor: Self) -> Self {
                if divisor > 0 {
                    return self.rem_euclid(divisor);
                }
                let remainder = rem(self, divisor);
                if remainder > 0 { remainder + divisor } else { remainder }
            }
        }

        impl Int for $unsigned {}

        impl methods::Methods for $unsigned {
            common_methods!();

            #[inline(always)]
            fn div(self, divisor: Self) -> Self {
                quot(self, divisor)
            }

            #[inline(always)]
            fn modulo(self, divisor: Self) -> Self {
                rem(self, divisor)
            }
        }
    )*};
}

implement! {
    i8, u8;
    i16, u16;
    i32, u32;
    i64, u64;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::attempt;

    #[test]
    fn division_rounds_down_for_every_pair_of_bytes() {
        for a in i8::MIN..=i8::MAX {
            for b in (i8::MIN..=i8::MAX).filter(|&b| b != 0 && (a, b) != (i8::MIN, -1)) {
                let floor = (f64::from(a) / f64::from(b)).floor() as i32;
                let remainder = i32::from(a) - floor * i32::from(b);
                assert_eq!(i32::from(div(a, b)), floor);
                assert_eq!(i32::from(modulo(a, b)), remainder);
            }
        }
    }

    #[test]
    fn only_the_quotient_of_the_least_value_by_minus_one_overflows() {
        assert!(attempt(|| div(i64::MIN, -1)).is_err());
        assert_eq!(modulo(i64::MIN, -1), 0);
    }

    #[test]
    fn long_shifts_lose_every_bit_but_the_sign() {
        assert_eq!(shift_left(1_i64, 64), 0);
        assert_eq!(shift_right(-5_i8, 1 << 40), -1);
        assert_eq!(shift_right(u8::MAX, 8), 0);
    }
}
