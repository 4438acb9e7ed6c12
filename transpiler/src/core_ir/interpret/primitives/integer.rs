//! The primitives under `integer::`, with none of the runtime's short cuts for small numbers.

use super::{Value, unknown};
use crate::ir::Literal;
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{Signed, ToPrimitive, Zero};
use siamang_rt::{fail, float, ratio};

pub(super) fn apply<'p>(name: &str, operands: &[Value<'p>]) -> Value<'p> {
    match operands {
        [Value::Scalar(Literal::Int(_, number))] => exact((*number).into()),
        [Value::Scalar(Literal::F64(bits))] => {
            let (mantissa, exponent) = float::decode(f64::from_bits(*bits).trunc());
            exact(BigInt::from(mantissa) << exponent.max(0) >> (-exponent).max(0))
        }
        [Value::Integer(a)] => unary(name, a),
        [Value::Integer(a), Value::Integer(b)] => binary(name, a, b),
        [Value::Integer(a), by] => match (name, by.to_int()) {
            (_, ..0) => fail("arithmetic overflow"),
            ("shift_left", by) => exact(&**a << by),
            (_, by) => exact(&**a >> by),
        },
        _ => unknown(name),
    }
}

fn exact<'p>(number: BigInt) -> Value<'p> {
    Value::Integer(number.into())
}

fn unary<'p>(name: &str, a: &BigInt) -> Value<'p> {
    match name {
        "fits_int" => Value::scalar(a.to_i64().is_some()),
        "to_int" => {
            let low = a.iter_u64_digits().next().unwrap_or(0).cast_signed();
            Value::int(if a.is_negative() {
                low.wrapping_neg()
            } else {
                low
            })
        }
        "count_ones" => {
            let count = a.magnitude().count_ones().cast_signed();
            Value::int(if a.is_negative() { -count } else { count })
        }
        "to_double" => Value::scalar(ratio::whole(a)),
        "show" => Value::text(&a.to_string()),
        _ => unknown(name),
    }
}

fn binary<'p>(name: &str, a: &BigInt, b: &BigInt) -> Value<'p> {
    match name {
        "eq" => Value::scalar(a == b),
        "lt" => Value::scalar(a < b),
        "add" => exact(a + b),
        "sub" => exact(a - b),
        "mul" => exact(a * b),
        "quot" | "rem" | "div" | "modulo" if b.is_zero() => fail("divide by zero"),
        "quot" => exact(a / b),
        "rem" => exact(a % b),
        "div" => exact(a.div_floor(b)),
        "modulo" => exact(a.mod_floor(b)),
        "gcd" => exact(a.gcd(b)),
        "and" => exact(a & b),
        "or" => exact(a | b),
        "xor" => exact(a ^ b),
        "ratio_to_f32" => Value::scalar(ratio::nearest::<f32>(a, b)),
        "ratio_to_f64" => Value::scalar(ratio::nearest::<f64>(a, b)),
        _ => unknown(name),
    }
}
