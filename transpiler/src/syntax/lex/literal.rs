//! Numbers, characters and strings. Each scanner gives the value and the length that it read.

use num_bigint::BigInt;

use super::{Fault, Flaw, run, stray};
use crate::syntax::ast::{Decimal, Literal};

/// Bounds the digits that are written, and those that an exponent stands for.
pub(in crate::syntax) const MAX_DIGITS: usize = 10_000;

/// The control characters, by code.
const CONTROL_NAMES: &str = "NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI \
    DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP";

pub(super) fn number(text: &str) -> Result<(Literal, usize), Flaw> {
    let radix = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => 16,
        [b'0', b'o' | b'O', ..] => 8,
        [b'0', b'b' | b'B', ..] => 2,
        _ => return decimal(text),
    };
    match digits(&text[2..], radix) {
        0 => decimal(text),
        length => Ok((
            Literal::Integer(integer(&text[2..2 + length], radix)?),
            2 + length,
        )),
    }
}

fn decimal(text: &str) -> Result<(Literal, usize), Flaw> {
    let whole = digits(text, 10);
    let fraction = match text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => &text[whole + 1..][..digits(&text[whole + 1..], 10)],
        _ => "",
    };
    let mantissa = whole + fraction.len() + usize::from(!fraction.is_empty());
    let length = mantissa + exponent_length(&text[mantissa..]);
    if length == whole {
        return Ok((Literal::Integer(integer(&text[..whole], 10)?), whole));
    }
    let exponent = text[mantissa..length].replace(['e', 'E', '_'], "");
    let exponent = if exponent.is_empty() {
        Some(0)
    } else {
        exponent.parse::<i32>().ok()
    };
    let exponent = exponent.filter(|value| value.unsigned_abs() as usize <= MAX_DIGITS);
    let exponent = exponent.ok_or((Fault::NumberTooLarge, 0..length))?;
    let all = text[..mantissa].replace(['.', '_'], "");
    let significant = all.trim_end_matches('0');
    let decimal = match significant {
        "" => Decimal {
            digits: BigInt::ZERO,
            exponent: 0,
        },
        _ => Decimal {
            digits: integer(significant, 10)?,
            exponent: exponent + (all.len() - significant.len()) as i32
                - fraction.replace('_', "").len() as i32,
        },
    };
    Ok((Literal::Fractional(decimal), length))
}

fn exponent_length(text: &str) -> usize {
    let marks = match text.as_bytes() {
        [b'e' | b'E', b'0'..=b'9', ..] => 1,
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => 2,
        _ => return 0,
    };
    marks + digits(&text[marks..], 10)
}

/// The length of a run of digits and the underscores among them.
fn digits(text: &str, radix: u32) -> usize {
    text[..run(text, |c| c == '_' || c.is_digit(radix))]
        .trim_end_matches('_')
        .len()
}

fn integer(digits: &str, radix: u32) -> Result<BigInt, Flaw> {
    let value = (digits.len() <= MAX_DIGITS)
        .then(|| BigInt::parse_bytes(digits.replace('_', "").as_bytes(), radix));
    value
        .flatten()
        .ok_or((Fault::NumberTooLarge, 0..digits.len()))
}

pub(super) fn character(text: &str) -> Result<(Literal, usize), Flaw> {
    let (value, end) = match text[1..].chars().next() {
        Some('\\') => escape(text, 1)?,
        Some(c @ char::REPLACEMENT_CHARACTER) => return Err(stray(c, 1)),
        Some(c) if c != '\'' && c != '\n' => (Some(c), 1 + c.len_utf8()),
        _ => (None, 1),
    };
    match value {
        Some(value) if text[end..].starts_with('\'') => Ok((Literal::Char(value), end + 1)),
        _ => Err((Fault::BadCharacterLiteral, 0..end)),
    }
}

pub(super) fn string(text: &str) -> Result<(Literal, usize), Flaw> {
    let (mut value, mut at) = (String::new(), 1);
    loop {
        match text[at..].chars().next() {
            None | Some('\n') => return Err((Fault::UnclosedString, 0..at)),
            Some('"') => return Ok((Literal::String(value), at + 1)),
            Some(c @ char::REPLACEMENT_CHARACTER) => return Err(stray(c, at)),
            Some('\\') => {
                let escaped;
                (escaped, at) = escape(text, at)?;
                value.extend(escaped);
            }
            Some(c) => {
                value.push(c);
                at += c.len_utf8();
            }
        }
    }
}

/// The escape whose backslash is at `start`, and where it ends. `\&` and a gap stand for nothing.
fn escape(text: &str, start: usize) -> Result<(Option<char>, usize), Flaw> {
    let at = start + 1;
    let rest = &text[at..];
    let bad = || {
        (
            Fault::BadEscape,
            start..at + rest.chars().next().map_or(0, char::len_utf8),
        )
    };
    let gap = run(rest, char::is_whitespace);
    let (code, length) = match rest.as_bytes() {
        [b'&', ..] => return Ok((None, at + 1)),
        _ if gap > 0 && rest[gap..].starts_with('\\') => return Ok((None, at + gap + 1)),
        [b'^', control @ b'@'..=b'_', ..] => (u32::from(control - b'@'), 2),
        [b'x' | b'X', ..] => numeric_escape(rest, 1, 16).ok_or_else(bad)?,
        [b'o' | b'O', ..] => numeric_escape(rest, 1, 8).ok_or_else(bad)?,
        [b'0'..=b'9', ..] => numeric_escape(rest, 0, 10).ok_or_else(bad)?,
        _ => named_escape(rest).ok_or_else(bad)?,
    };
    let value = char::from_u32(code).ok_or((Fault::Surrogate, start..at + length))?;
    Ok((Some(value), at + length))
}

fn numeric_escape(text: &str, prefix: usize, radix: u32) -> Option<(u32, usize)> {
    let end = prefix + run(&text[prefix..], |c| c.is_digit(radix));
    let code = u32::from_str_radix(&text[prefix..end], radix).ok()?;
    (code <= char::MAX.into()).then_some((code, end))
}

fn named_escape(text: &str) -> Option<(u32, usize)> {
    let letters = "a b t n v f r".split(' ').zip(7..);
    let others = [("\\", 92), ("\"", 34), ("'", 39), ("DEL", 127)];
    // `SOH` comes before `SO`, so the first match is the longest.
    let mut names = letters
        .chain(others)
        .chain(CONTROL_NAMES.split(' ').zip(0..));
    names
        .find(|(name, _)| text.starts_with(name))
        .map(|(name, code)| (code, name.len()))
}
