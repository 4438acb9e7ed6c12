//! Functions on `f32` and `f64`.

use super::{array, decimal};
use crate::{Heap, Vector};

/// `f32` or `f64`.
pub trait Float:
    Copy + Into<f64> + std::fmt::LowerExp + std::str::FromStr + methods::Methods
{
}

impl Float for f32 {}
impl Float for f64 {}

/// The standard library computes these its own way, and differs from GHC in the last digit.
mod c {
    // SAFETY: these are the signatures of `math.h`, and the functions accept any arguments.
    unsafe extern "C" {
        pub safe fn asinh(x: f64) -> f64;
        pub safe fn acosh(x: f64) -> f64;
        pub safe fn atanh(x: f64) -> f64;
        pub safe fn asinhf(x: f32) -> f32;
        pub safe fn acoshf(x: f32) -> f32;
        pub safe fn atanhf(x: f32) -> f32;
        pub safe fn ldexp(x: f64, exponent: std::ffi::c_int) -> f64;
    }
}

macro_rules! functions {
    ($($name:ident = $single:path, $double:path;)*) => {
        mod methods {
            pub trait Methods: Sized {
                /// The bits of precision.
                const DIGITS: u32;
                /// The power of two of the least positive number.
                const LEAST_EXPONENT: i64;
                fn narrow(x: f64) -> Self;
                fn pow(self, exponent: Self) -> Self;
                $(fn $name(self) -> Self;)*
            }
        }

        functions!(@implement f32, $($name = $single;)*);
        functions!(@implement f64, $($name = $double;)*);

        $(
            #[doc = concat!("As `", stringify!($double), "`.")]
            #[inline(always)]
            pub fn $name<T: Float>(x: T) -> T {
                x.$name()
            }
        )*
    };
    (@implement $float:ty, $($name:ident = $function:path;)*) => {
        impl methods::Methods for $float {
            const DIGITS: u32 = Self::MANTISSA_DIGITS;
            const LEAST_EXPONENT: i64 = Self::MIN_EXP as i64 - Self::MANTISSA_DIGITS as i64;

            fn narrow(x: f64) -> Self {
                x as Self
            }

            #[inline(always)]
            fn pow(self, exponent: Self) -> Self {
                self.powf(exponent)
            }

            $(
                #[inline(always)]
                fn $name(self) -> Self {
                    $function(self)
                }
            )*
        }
    };
}

functions! {
    abs = f32::abs, f64::abs;
    sqrt = f32::sqrt, f64::sqrt;
    exp = f32::exp, f64::exp;
    exp_m1 = f32::exp_m1, f64::exp_m1;
    ln = f32::ln, f64::ln;
    ln_1p = f32::ln_1p, f64::ln_1p;
    sin = f32::sin, f64::sin;
    cos = f32::cos, f64::cos;
    tan = f32::tan, f64::tan;
    asin = f32::asin, f64::asin;
    acos = f32::acos, f64::acos;
    atan = f32::atan, f64::atan;
    sinh = f32::sinh, f64::sinh;
    cosh = f32::cosh, f64::cosh;
    tanh = f32::tanh, f64::tanh;
    asinh = c::asinhf, c::asinh;
    acosh = c::acoshf, c::acosh;
    atanh = c::atanhf, c::atanh;
    floor = f32::floor, f64::floor;
    ceil = f32::ceil, f64::ceil;
    round = f32::round_ties_even, f64::round_ties_even;
    trunc = f32::trunc, f64::trunc;
}

/// As `f64::powf`.
#[inline(always)]
pub fn pow<T: Float>(base: T, exponent: T) -> T {
    base.pow(exponent)
}

/// A mantissa that fills the type's precision, and the power of two that it is multiplied by.
pub fn decode<T: Float>(x: T) -> (i64, i64) {
    const FRACTION: u32 = f64::MANTISSA_DIGITS - 1;
    let x: f64 = x.into();
    if x == 0.0 {
        return (0, 0);
    }
    let bits = x.abs().to_bits();
    let (fraction, biased) = (bits & ((1 << FRACTION) - 1), (bits >> FRACTION) as i64);
    let (mantissa, exponent) = match biased {
        0 => (fraction, -1074),
        _ => (fraction | 1 << FRACTION, biased - 1075),
    };
    let spare = mantissa.leading_zeros();
    let mantissa = (mantissa << spare >> (u64::BITS - T::DIGITS)) as i64;
    let exponent = exponent + i64::from(u64::BITS - T::DIGITS) - i64::from(spare);
    (if x < 0.0 { -mantissa } else { mantissa }, exponent)
}

/// Multiplies by a power of two.
pub fn scale<T: Float>(x: T, exponent: i64) -> T {
    T::narrow(c::ldexp(x.into(), exponent.clamp(-5000, 5000) as i32))
}

/// The digits that `show` gives for the magnitude of a finite number, and their power of ten.
pub fn to_decimal<T: Float>(x: T) -> (i64, i64) {
    decimal::shortest(x)
}

/// The text of Haskell's `show`.
pub fn show<'r, T: Float>(heap: &mut Heap<'r>, x: T) -> Vector<'r, char> {
    array::from_str(heap, &decimal::show(x))
}

/// Reads digits with an optional point and exponent.
pub fn parse_f32(text: Vector<'_, char>) -> f32 {
    decimal::parse(&array::to_string(text))
}

/// Reads digits with an optional point and exponent.
pub fn parse_f64(text: Vector<'_, char>) -> f64 {
    decimal::parse(&array::to_string(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decoding_normalises() {
        assert_eq!(decode(-1.5_f64), (-6755399441055744, -52));
        assert_eq!(decode(5e-324_f64), (4503599627370496, -1126));
        assert_eq!(decode(0.1_f32), (13421773, -27));
    }
}
