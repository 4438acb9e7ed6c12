//! The primitives on scalars, which are the runtime's own functions.

use super::{Value, unknown};
use crate::ir::{Literal, Scalar};
use siamang_rt::float::Float;
use siamang_rt::int::Int;
use siamang_rt::{character, decimal, float, int};

pub(super) fn int<'p>(name: &str, operands: &[Value<'p>]) -> Value<'p> {
    let second = operands.get(1).map_or(0, Value::to_wide_int);
    let Literal::Int(scalar, first) = operands[0].to_literal() else {
        unknown(name)
    };
    macro_rules! at {
        ($rust:ty) => {
            int_at(name, first as $rust, second as $rust, second as i64)
        };
    }
    match scalar {
        Scalar::I8 => at!(i8),
        Scalar::I16 => at!(i16),
        Scalar::I32 => at!(i32),
        Scalar::U8 => at!(u8),
        Scalar::U16 => at!(u16),
        Scalar::U32 => at!(u32),
        Scalar::U64 => at!(u64),
        _ => at!(i64),
    }
}

/// The second operand is a `divisor` to some functions and a `distance` to others.
fn int_at<'p, T: Int + Into<Literal>>(name: &str, x: T, divisor: T, distance: i64) -> Value<'p> {
    match name {
        "quot" => Value::scalar(int::quot(x, divisor)),
        "rem" => Value::scalar(int::rem(x, divisor)),
        "div" => Value::scalar(int::div(x, divisor)),
        "modulo" => Value::scalar(int::modulo(x, divisor)),
        "shift_left" => Value::scalar(int::shift_left(x, distance)),
        "shift_right" => Value::scalar(int::shift_right(x, distance)),
        "rotate_left" => Value::scalar(int::rotate_left(x, distance)),
        "count_ones" => Value::int(int::count_ones(x)),
        "leading_zeros" => Value::int(int::leading_zeros(x)),
        "trailing_zeros" => Value::int(int::trailing_zeros(x)),
        _ => unknown(name),
    }
}

pub(super) fn float<'p>(name: &str, operands: &[Value<'p>]) -> Value<'p> {
    use Literal::{F32, F64};
    let (single, double) = (f32::from_bits, f64::from_bits);
    match (name, operands) {
        ("parse_f32", [text]) => Value::scalar(decimal::parse::<f32>(&text.to_text())),
        ("parse_f64", [text]) => Value::scalar(decimal::parse::<f64>(&text.to_text())),
        ("pow", &[Value::Scalar(F32(x)), Value::Scalar(F32(y))]) => {
            Value::scalar(float::pow(single(x), single(y)))
        }
        ("pow", &[Value::Scalar(F64(x)), Value::Scalar(F64(y))]) => {
            Value::scalar(float::pow(double(x), double(y)))
        }
        (_, [Value::Scalar(F32(x)), rest @ ..]) => float_at(name, single(*x), rest),
        (_, [Value::Scalar(F64(x)), rest @ ..]) => float_at(name, double(*x), rest),
        _ => unknown(name),
    }
}

fn float_at<'p, T: Float + Into<Literal>>(name: &str, x: T, rest: &[Value]) -> Value<'p> {
    let pair = |(a, b)| Value::tuple(vec![Value::int(a), Value::int(b)]);
    macro_rules! one_of {
        ($($function:ident)*) => {
            match name {
                $(stringify!($function) => float::$function(x),)*
                _ => unknown(name),
            }
        };
    }
    match name {
        "decode" => pair(float::decode(x)),
        "to_decimal" => pair(float::to_decimal(x)),
        "scale" => Value::scalar(float::scale(x, rest[0].to_int())),
        "show" => Value::text(&decimal::show(x)),
        _ => Value::scalar(one_of!(
            abs sqrt exp exp_m1 ln ln_1p sin cos tan asin acos atan
            sinh cosh tanh asinh acosh atanh floor ceil round trunc
        )),
    }
}

pub(super) fn character<'p>(name: &str, operands: &[Value<'p>]) -> Value<'p> {
    let operand = &operands[0];
    match name {
        "from_code" | "from_byte" => Value::scalar(character::from_code(operand.to_int())),
        "category" => Value::int(character::category(operand.to_char())),
        "to_upper" => Value::scalar(character::to_upper(operand.to_char())),
        "to_lower" => Value::scalar(character::to_lower(operand.to_char())),
        _ => unknown(name),
    }
}
