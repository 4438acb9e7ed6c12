//! From exact fractions to floating point.

use super::float::{self, Float};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;

/// The number nearest to a fraction whose denominator is positive. A tie goes to the even one.
pub fn nearest<T: Float>(numerator: &BigInt, denominator: &BigInt) -> T {
    let (top, bottom) = (numerator.magnitude(), denominator.magnitude());
    if top.bits() == 0 || bottom.bits() == 0 {
        return T::narrow(0.0);
    }
    // Scaled so that the quotient has 62 or 63 bits, which is more than is kept.
    let exponent = top.bits().cast_signed() - bottom.bits().cast_signed() - 62;
    let (quotient, remainder) = (top << (-exponent).max(0)).div_rem(&(bottom << exponent.max(0)));
    let quotient = quotient.iter_u64_digits().next().unwrap_or(0) | u64::from(remainder.bits() > 0);
    let surplus = i64::from(quotient.ilog2() + 1 - T::DIGITS);
    let dropped = surplus.max(T::LEAST_EXPONENT - exponent).min(64);
    let mantissa = round_off(quotient, dropped as u32) as f64;
    let sign = if numerator.sign() == Sign::Minus {
        -1.0
    } else {
        1.0
    };
    T::narrow(float::scale(sign * mantissa, exponent + dropped))
}

/// The nearest number within the range of an `i64`, and beyond it the next towards zero, as GHC 9.0 has it.
pub fn whole(number: &BigInt) -> f64 {
    if let Ok(word) = i64::try_from(number) {
        return word as f64;
    }
    let dropped = number.bits() - u64::from(f64::MANTISSA_DIGITS);
    let mantissa = (number.magnitude() >> dropped)
        .iter_u64_digits()
        .sum::<u64>() as f64;
    let magnitude = float::scale(mantissa, dropped.cast_signed());
    match number.sign() {
        Sign::Minus => -magnitude,
        _ => magnitude,
    }
}

/// Drops at least one low bit, rounding a tie to even.
fn round_off(bits: u64, count: u32) -> u64 {
    let bits = u128::from(bits);
    let is_odd = bits >> count & 1;
    ((bits + (1 << (count - 1)) - 1 + is_odd) >> count) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_parsing_down_to_the_subnormals() {
        let ten = BigInt::from(10);
        for digits in [1_i64, -3, 25, 9007199254740993, 24703282292062328] {
            for power in [-400_i32, -340, -324, -310, -45, -7, 0, 22, 38, 300, 400] {
                let top = digits * ten.pow(power.max(0) as u32);
                let bottom = ten.pow((-power).max(0) as u32);
                let text = format!("{digits}e{power}");
                assert_eq!(nearest::<f64>(&top, &bottom), text.parse().unwrap());
                assert_eq!(nearest::<f32>(&top, &bottom), text.parse().unwrap());
            }
        }
    }
}
