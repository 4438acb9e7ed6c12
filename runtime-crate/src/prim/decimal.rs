//! Floating-point numbers in decimal, digit for digit as GHC shows them.

use super::float::{self, Float};

/// The fewest digits that lie strictly nearer to the magnitude than to any other number of its
/// type, and the power of ten of the last.
pub(super) fn shortest<T: Float>(x: T) -> (i64, i64) {
    let x = float::abs(x);
    if !x.into().is_finite() {
        return (0, 0);
    }
    let mut decimal = split(&format!("{x:e}"));
    // Rust also accepts digits that lie halfway to a neighbour, if the tie is broken our way.
    while is_halfway(x, decimal) {
        decimal = longer(x, decimal.0.ilog10() as usize + 1);
    }
    decimal
}

/// The first rounding with at least this many decimals that reads back as `x`.
fn longer<T: Float>(x: T, mut decimals: usize) -> (i64, i64) {
    loop {
        let text = format!("{x:.decimals$e}");
        if text.parse::<T>().is_ok_and(|read| read.into() == x.into()) {
            return split(&text);
        }
        decimals += 1;
    }
}

/// Takes apart the form `d.ddde-n`.
fn split(scientific: &str) -> (i64, i64) {
    let (mantissa, exponent) = scientific.split_once('e').expect("it is finite");
    let exponent: i64 = exponent.parse().expect("an exponent is a number");
    let digits = mantissa.bytes().filter(u8::is_ascii_digit);
    digits.fold((0, exponent + 1), |(number, power), digit| {
        (number * 10 + i64::from(digit - b'0'), power - 1)
    })
}

/// Whether `digits * 10^power` is `(2 * mantissa ± 1) * 2^(exponent - 1)`.
fn is_halfway<T: Float>(x: T, (digits, power): (i64, i64)) -> bool {
    let (mantissa, exponent) = float::decode(x);
    let twos = digits.trailing_zeros();
    let fives = u32::try_from(power).ok().and_then(|n| 5_i64.checked_pow(n));
    let odd_part = fives.and_then(|fives| fives.checked_mul(digits.unbounded_shr(twos)));
    i64::from(twos) + power == exponent - 1
        && odd_part.is_some_and(|odd| odd.abs_diff(2 * mantissa) == 1)
}

/// Reads digits with an optional point and exponent. Anything else gives NaN.
pub fn parse<T: Float>(text: &str) -> T {
    text.parse().unwrap_or_else(|_| T::narrow(f64::NAN))
}

/// The text of Haskell's `show`.
pub fn show<T: Float>(x: T) -> String {
    let value: f64 = x.into();
    if value.is_nan() {
        return "NaN".into();
    }
    let mut text = String::with_capacity(24);
    if value.is_sign_negative() {
        text.push('-');
    }
    if value.is_infinite() {
        return text + "Infinity";
    }
    let (digits, power) = shortest(x);
    let digits = digits.to_string();
    match digits.len() as i64 + power {
        whole @ 0..=7 => push_with_point(&mut text, &digits, whole as usize),
        whole => {
            push_with_point(&mut text, &digits, 1);
            text.push('e');
            text.push_str(&(whole - 1).to_string());
        }
    }
    text
}

fn push_with_point(text: &mut String, digits: &str, whole: usize) {
    let (before, after) = digits.split_at(whole.min(digits.len()));
    text.push_str(before);
    text.extend(std::iter::repeat_n('0', whole.max(1) - before.len()));
    text.push('.');
    text.push_str(if after.is_empty() { "0" } else { after });
}

#[cfg(test)]
mod tests {
    use super::show;

    #[test]
    fn the_exponent_appears_below_a_tenth_and_from_ten_million() {
        let shown = [0.0, -0.0, 0.1, 0.09, 1200.0, 9999999.5, 1e7, 5e-324].map(show::<f64>);
        let expected = "0.0 -0.0 0.1 9.0e-2 1200.0 9999999.5 1.0e7 5.0e-324";
        assert_eq!(shown.join(" "), expected);
    }

    #[test]
    fn digits_halfway_to_a_neighbour_are_not_enough() {
        assert_eq!(show(1e23_f64), "9.999999999999999e22");
        assert_eq!(show(3e10_f32), "3.0000001e10");
    }
}
