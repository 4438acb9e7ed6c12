//! Numbers and timing lines, spelt as Gibbon's C spells them.

/// C's `%.2f`.
pub fn float_text(number: f64) -> String {
    match (number.is_nan(), number.is_sign_negative()) {
        (true, true) => "-nan".into(),
        (true, false) => "nan".into(),
        (false, _) => format!("{number:.2}"),
    }
}

/// C's `%e`, whose exponent has a sign and at least two digits.
fn scientific(number: f64) -> String {
    let text = format!("{number:.6e}");
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    format!("{digits}e{:+03}", exponent.parse().unwrap_or(0))
}

pub fn once_report(size: i64, seconds: f64) -> String {
    format!("SIZE: {size}\nSELFTIMED: {}\n", scientific(seconds))
}

pub fn round_report(seconds: f64) -> String {
    format!("itertime: {seconds:.6}\n")
}

pub fn rounds_report(size: i64, mut times: Vec<f64>) -> String {
    times.sort_by(f64::total_cmp);
    let listed: Vec<String> = times.iter().map(|time| format!("{time:.6}")).collect();
    let median = times.get(times.len() / 2).copied().unwrap_or(0.0);
    format!(
        "ITER TIMES: [{}]\nITERS: {}\nSIZE: {size}\nBATCHTIME: {}\nSELFTIMED: {}\n",
        listed.join(", "),
        times.len(),
        scientific(times.iter().sum()),
        scientific(median),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_round_to_even_and_keep_their_sign() {
        let texts = [0.125, 0.375, -0.001, f64::NEG_INFINITY, -f64::NAN].map(float_text);
        assert_eq!(texts, ["0.12", "0.38", "-0.00", "-inf", "-nan"]);
    }

    #[test]
    fn rounds_are_sorted_and_summed() {
        assert_eq!(
            rounds_report(7, vec![12.0, 0.00125, 0.0]),
            "ITER TIMES: [0.000000, 0.001250, 12.000000]\nITERS: 3\nSIZE: 7\n\
             BATCHTIME: 1.200125e+01\nSELFTIMED: 1.250000e-03\n"
        );
    }
}
