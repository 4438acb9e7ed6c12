//! The greatest common divisor of large numbers, on which the speed of fractions depends.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

/// Lehmer's algorithm: many steps of Euclid's are worked out on the leading bits, and then applied
/// to the whole numbers at once. The library's own takes a pass over them for every bit or two.
pub(super) fn lehmer(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    let (mut a, mut b) = (a.max(b).clone(), a.min(b).clone());
    while b.bits() > 64 {
        let dropped = a.bits() - 62;
        let [p, q, r, s] = steps(bits_from(&a, dropped), bits_from(&b, dropped));
        (a, b) = match q {
            0 => (b.clone(), a % b),
            _ => (combine(&a, p, &b, q), combine(&a, r, &b, s)),
        };
    }
    match bits_from(&b, 0).cast_unsigned() {
        0 => a.into(),
        word => word.gcd(&bits_from(&(a % word), 0).cast_unsigned()).into(),
    }
}

/// The 64 bits from a position upwards.
fn bits_from(number: &BigUint, position: u64) -> i64 {
    let mut words = number.iter_u64_digits();
    let low = words.nth((position / 64) as usize).unwrap_or(0);
    let pair = u128::from(words.next().unwrap_or(0)) << 64 | u128::from(low);
    (pair >> (position % 64)) as i64
}

/// The matrix of the steps whose quotients cannot depend on the bits below `a` and `b`.
fn steps(mut a: i64, mut b: i64) -> [i64; 4] {
    let [mut p, mut q, mut r, mut s] = [1, 0, 0, 1];
    while b + r != 0 && b + s != 0 {
        let quotient = (a + p) / (b + r);
        if quotient != (a + q) / (b + s) {
            break;
        }
        (p, q, r, s) = (r, s, p - quotient * r, q - quotient * s);
        (a, b) = (b, a - quotient * b);
    }
    [p, q, r, s]
}

/// `a * p + b * q`, which is not negative, for factors of opposite signs.
fn combine(a: &BigUint, p: i64, b: &BigUint, q: i64) -> BigUint {
    let (a, b) = (a * p.unsigned_abs(), b * q.unsigned_abs());
    if q > 0 { b - a } else { a - b }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_binary_algorithm() {
        let power = |base: i32, exponent: u32| BigInt::from(base).pow(exponent);
        for i in 0..300 {
            let common = power(7, i % 50) + i;
            let a = (power(3, i) + 1) * &common;
            let b = (power(-5, i * 7 % 211) + i) * &common;
            assert_eq!(lehmer(&a, &b), a.gcd(&b), "{a} and {b}");
        }
    }
}
