//! Exact integers. Each operation is inlined for small numbers, and calls out for the rest.

use super::{array, float, int, ratio};
use crate::{Heap, Integer, Vector};
use num_bigint::{BigInt, Sign};
use num_integer::Integer as _;

/// The same number.
#[inline(always)]
pub fn from_int<'r>(heap: &mut Heap<'r>, number: i64) -> Integer<'r> {
    Integer::try_small(number).unwrap_or_else(|| from_wide(heap, number.into()))
}

/// The same number.
#[inline(always)]
pub fn from_word<'r>(heap: &mut Heap<'r>, number: u64) -> Integer<'r> {
    let small = i64::try_from(number).ok().and_then(Integer::try_small);
    small.unwrap_or_else(|| from_wide(heap, number.into()))
}

#[cold]
#[inline(never)]
fn from_wide<'r>(heap: &mut Heap<'r>, number: i128) -> Integer<'r> {
    Integer::from_big(heap, number.into())
}

/// Rounds towards zero.
#[inline]
pub fn from_double<'r>(heap: &mut Heap<'r>, x: f64) -> Integer<'r> {
    if x.abs() < 1e18 {
        return from_int(heap, x as i64);
    }
    let (mantissa, exponent) = float::decode(x);
    Integer::from_big(heap, BigInt::from(mantissa) << exponent)
}

/// Whether [`to_int`] loses nothing.
#[inline]
pub fn fits_int(number: Integer<'_>) -> bool {
    number.to_small().is_some() || i64::try_from(&*number.to_big()).is_ok()
}

/// The lowest 64 bits, in two's complement.
#[inline(always)]
pub fn to_int(number: Integer<'_>) -> i64 {
    #[inline(never)]
    fn low_bits(number: Integer<'_>) -> i64 {
        let number = number.to_big();
        let low = number.iter_u64_digits().next().unwrap_or(0).cast_signed();
        match number.sign() {
            Sign::Minus => low.wrapping_neg(),
            _ => low,
        }
    }
    number.to_small().unwrap_or_else(|| low_bits(number))
}

/// Haskell's `fromInteger`.
#[inline]
pub fn to_double(number: Integer<'_>) -> f64 {
    match number.to_small() {
        Some(small) => small as f64,
        None => ratio::whole(&number.to_big()),
    }
}

/// The `f32` nearest to a fraction whose denominator is positive.
#[inline]
pub fn ratio_to_f32(numerator: Integer<'_>, denominator: Integer<'_>) -> f32 {
    match smalls(numerator, denominator) {
        Some((whole, 1)) => whole as f32,
        _ => ratio::nearest(&numerator.to_big(), &denominator.to_big()),
    }
}

/// The `f64` nearest to a fraction whose denominator is positive.
#[inline]
pub fn ratio_to_f64(numerator: Integer<'_>, denominator: Integer<'_>) -> f64 {
    const EXACT: i64 = 1 << f64::MANTISSA_DIGITS;
    match smalls(numerator, denominator) {
        Some((top, bottom)) if top.abs() <= EXACT && bottom <= EXACT => top as f64 / bottom as f64,
        _ => ratio::nearest(&numerator.to_big(), &denominator.to_big()),
    }
}

#[inline(always)]
fn smalls(a: Integer<'_>, b: Integer<'_>) -> Option<(i64, i64)> {
    a.to_small().zip(b.to_small())
}

/// Whether they are equal.
#[inline(always)]
pub fn eq(a: Integer<'_>, b: Integer<'_>) -> bool {
    match (a.doubled(), b.doubled()) {
        (None, None) => compare_big(a, b).is_eq(),
        (a, b) => a == b,
    }
}

/// Whether the first is less.
#[inline(always)]
pub fn lt(a: Integer<'_>, b: Integer<'_>) -> bool {
    match (a.doubled(), b.doubled()) {
        (Some(a), Some(b)) => a < b,
        _ => compare_big(a, b).is_lt(),
    }
}

#[cold]
#[inline(never)]
fn compare_big(a: Integer<'_>, b: Integer<'_>) -> std::cmp::Ordering {
    a.to_big().cmp(&b.to_big())
}

/// Defines operations by a short cut on twice the small operands, and the general way.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident: $small:expr, $big:expr;)*) => {$(
        $(#[$doc])*
        #[inline(always)]
        pub fn $name<'r>(heap: &mut Heap<'r>, a: Integer<'r>, b: Integer<'r>) -> Integer<'r> {
            let small: fn(i64, i64) -> Option<i64> = $small;
            match a.doubled().zip(b.doubled()).and_then(|(a, b)| small(a, b)) {
                Some(twice) => Integer::halved(twice),
                None => on_big(heap, a, b, $big),
            }
        }
    )*};
}

operations! {
    /// The sum.
    add: i64::checked_add, |a, b| a + b;
    /// The difference.
    sub: i64::checked_sub, |a, b| a - b;
    /// The product.
    mul: |a, b| a.checked_mul(b >> 1), |a, b| a * b;
    /// Divides, rounding towards zero.
    quot: |a, b| int::quot(a >> 1, b >> 1).checked_mul(2), |a, b| a / nonzero(b);
    /// The remainder of [`quot`].
    rem: |a, b| Some(int::rem(a >> 1, b >> 1) << 1), |a, b| a % nonzero(b);
    /// Divides, rounding down.
    div: |a, b| int::div(a >> 1, b >> 1).checked_mul(2), |a, b| a.div_floor(nonzero(b));
    /// The remainder of [`div`].
    modulo: |a, b| Some(int::modulo(a >> 1, b >> 1) << 1), |a, b| a.mod_floor(nonzero(b));
    /// The greatest common divisor, which is not negative.
    gcd: |a, b| a.unsigned_abs().gcd(&b.unsigned_abs()).try_into().ok(), super::gcd::lehmer;
    /// Bitwise, in two's complement.
    and: |a, b| Some(a & b), |a, b| a & b;
    /// Bitwise, in two's complement.
    or: |a, b| Some(a | b), |a, b| a | b;
    /// Bitwise, in two's complement.
    xor: |a, b| Some(a ^ b), |a, b| a ^ b;
}

#[cold]
#[inline(never)]
fn on_big<'r>(
    heap: &mut Heap<'r>,
    a: Integer<'r>,
    b: Integer<'r>,
    operation: fn(&BigInt, &BigInt) -> BigInt,
) -> Integer<'r> {
    Integer::from_big(heap, operation(&a.to_big(), &b.to_big()))
}

fn nonzero(divisor: &BigInt) -> &BigInt {
    if divisor.sign() == Sign::NoSign {
        int::divide_by_zero();
    }
    divisor
}

/// Multiplies by a power of two.
#[inline]
pub fn shift_left<'r>(heap: &mut Heap<'r>, number: Integer<'r>, by: i64) -> Integer<'r> {
    match (number.doubled(), by) {
        (_, ..0) => int::overflow(),
        (Some(twice), ..64) if twice << by >> by == twice => Integer::halved(twice << by),
        _ => Integer::from_big(heap, &*number.to_big() << by),
    }
}

/// Divides by a power of two, rounding down.
#[inline]
pub fn shift_right<'r>(heap: &mut Heap<'r>, number: Integer<'r>, by: i64) -> Integer<'r> {
    match (number.doubled(), by) {
        (_, ..0) => int::overflow(),
        (Some(twice), _) => Integer::halved(twice >> by.min(63)),
        _ => Integer::from_big(heap, &*number.to_big() >> by),
    }
}

/// The bits that are set in the magnitude, with the number's sign.
pub fn count_ones(number: Integer<'_>) -> i64 {
    let number = number.to_big();
    let count = number.magnitude().count_ones().cast_signed();
    match number.sign() {
        Sign::Minus => -count,
        _ => count,
    }
}

/// The number in decimal.
pub fn show<'r>(heap: &mut Heap<'r>, number: Integer<'r>) -> Vector<'r, char> {
    array::from_str(heap, &number.to_big().to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers on each side of the limits of a small integer and of a word.
    fn edges() -> Vec<BigInt> {
        let powers = [0, 1, 31, 61, 62, 63, 64, 130].map(|power| BigInt::from(1) << power);
        let near = powers
            .iter()
            .flat_map(|power: &BigInt| [power - 1, power.clone(), power + 1]);
        near.flat_map(|number| [-&number, number]).collect()
    }

    #[test]
    fn the_short_cuts_agree_with_big_arithmetic() {
        let edges = edges();
        for (a, b) in edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))) {
            Heap::with(|heap| {
                let [x, y] = [a, b].map(|number| Integer::from_big(heap, number.clone()));
                let mut results = vec![
                    (add(heap, x, y), a + b),
                    (sub(heap, x, y), a - b),
                    (mul(heap, x, y), a * b),
                    (gcd(heap, x, y), a.gcd(b)),
                    (and(heap, x, y), a & b),
                    (or(heap, x, y), a | b),
                    (xor(heap, x, y), a ^ b),
                ];
                if b.sign() != Sign::NoSign {
                    results.push((quot(heap, x, y), a / b));
                    results.push((rem(heap, x, y), a % b));
                    results.push((div(heap, x, y), a.div_floor(b)));
                    results.push((modulo(heap, x, y), a.mod_floor(b)));
                }
                let by = b.bits().cast_signed();
                results.push((shift_left(heap, x, by), a << by));
                results.push((shift_right(heap, x, by), a >> by));
                for (position, (found, expected)) in results.into_iter().enumerate() {
                    let expected = Integer::from_big(heap, expected);
                    assert!(eq(found, expected), "result {position} of {a} and {b}");
                }
                assert_eq!((eq(x, y), lt(x, y)), (a == b, a < b));
            });
        }
    }
}
