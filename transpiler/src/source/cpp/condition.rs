//! The integer expressions of `#if` and `#elif`.

use super::macros::{Macros, lexemes, split_word};
use super::{Fault, MAX_NESTING};

type Operation = fn(i64, i64) -> Option<i64>;

/// By spelling, with their precedence. One that starts with another comes before it.
const OPERATORS: [(&str, u8, Operation); 18] = [
    ("||", 1, |a, b| Some((a != 0 || b != 0).into())),
    ("&&", 2, |a, b| Some((a != 0 && b != 0).into())),
    ("|", 3, |a, b| Some(a | b)),
    ("^", 4, |a, b| Some(a ^ b)),
    ("&", 5, |a, b| Some(a & b)),
    ("==", 6, |a, b| Some((a == b).into())),
    ("!=", 6, |a, b| Some((a != b).into())),
    ("<<", 8, |a, b| a.checked_shl(b.try_into().ok()?)),
    (">>", 8, |a, b| a.checked_shr(b.try_into().ok()?)),
    ("<=", 7, |a, b| Some((a <= b).into())),
    (">=", 7, |a, b| Some((a >= b).into())),
    ("<", 7, |a, b| Some((a < b).into())),
    (">", 7, |a, b| Some((a > b).into())),
    ("+", 9, i64::checked_add),
    ("-", 9, i64::checked_sub),
    ("*", 10, i64::checked_mul),
    ("/", 10, i64::checked_div),
    ("%", 10, i64::checked_rem),
];

pub(super) fn holds(condition: &str, macros: &mut Macros) -> Result<bool, Fault> {
    let expanded = macros.expand(&answer_defined(condition, macros))?;
    let mut reader = Reader { rest: &expanded };
    let value = reader
        .expression(0, 0)
        .filter(|_| reader.rest.trim().is_empty());
    Ok(value.ok_or(Fault::BadCondition)? != 0)
}

/// Replaces the operand of each `defined` by 1 or 0, before it could be expanded.
fn answer_defined(condition: &str, macros: &Macros) -> String {
    let mut asking = false;
    let answered = lexemes(condition).map(|lexeme| {
        if lexeme == "defined" {
            asking = true;
            ""
        } else if !split_word(lexeme).0.is_empty() && std::mem::take(&mut asking) {
            if macros.is_defined(lexeme) { "1" } else { "0" }
        } else {
            lexeme
        }
    });
    answered.collect()
}

struct Reader<'a> {
    rest: &'a str,
}

impl Reader<'_> {
    fn expression(&mut self, above: u8, depth: usize) -> Option<i64> {
        let mut value = self.operand(depth)?;
        loop {
            let rest = self.rest.trim_start();
            match OPERATORS
                .iter()
                .find(|(spelling, ..)| rest.starts_with(spelling))
            {
                Some(&(spelling, precedence, operation)) if precedence > above => {
                    self.eat(spelling);
                    value = operation(value, self.expression(precedence, depth)?)?;
                }
                _ => return Some(value),
            }
        }
    }

    fn operand(&mut self, depth: usize) -> Option<i64> {
        if depth > MAX_NESTING {
            None
        } else if self.eat("!") {
            Some((self.operand(depth + 1)? == 0).into())
        } else if self.eat("-") {
            self.operand(depth + 1)?.checked_neg()
        } else if self.eat("(") {
            self.expression(0, depth + 1).filter(|_| self.eat(")"))
        } else {
            self.word()
        }
    }

    fn word(&mut self) -> Option<i64> {
        let word;
        (word, self.rest) = split_word(self.rest.trim_start());
        if word.starts_with("MIN_VERSION_") {
            // The library stands in for recent versions of the packages that it covers.
            self.rest = self.rest.split_once(')')?.1;
            return Some(1);
        }
        match word.strip_prefix("0x") {
            Some(digits) => i64::from_str_radix(digits, 16).ok(),
            None if word.chars().next()?.is_ascii_digit() => {
                word.trim_end_matches(['l', 'L', 'u', 'U']).parse().ok()
            }
            None => Some(0),
        }
    }

    fn eat(&mut self, spelling: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(spelling);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }
}
