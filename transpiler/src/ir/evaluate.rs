//! The value of an operator on literals, as the generated Rust would compute it.

use super::{Literal, Operator, Scalar};
use std::cmp::Ordering;

impl Operator {
    /// `None` if the operands do not suit the operator.
    pub fn evaluate(self, operands: &[Literal], result: Scalar) -> Option<Literal> {
        use Literal::{Bool, F32, F64, Int};
        match (self, operands) {
            (Operator::Convert, &[operand]) => convert(operand, result),
            (Operator::Not, &[Bool(a)]) => Some(Bool(!a)),
            (Operator::Not, &[Int(scalar, a)]) => wrap(scalar, !a),
            (Operator::Negate, &[Int(scalar, a)]) => wrap(scalar, -a),
            (Operator::Negate, &[F32(a)]) => Some((-f32::from_bits(a)).into()),
            (Operator::Negate, &[F64(a)]) => Some((-f64::from_bits(a)).into()),
            (_, &[a, b]) => self.compare(a, b).map(Bool).or_else(|| self.combine(a, b)),
            _ => None,
        }
    }

    fn compare(self, a: Literal, b: Literal) -> Option<bool> {
        use Ordering::{Equal, Greater, Less};
        let order = match (a, b) {
            (Literal::Bool(a), Literal::Bool(b)) => a.partial_cmp(&b),
            (Literal::Char(a), Literal::Char(b)) => a.partial_cmp(&b),
            (Literal::Int(_, a), Literal::Int(_, b)) => a.partial_cmp(&b),
            _ => widen(a)?.partial_cmp(&widen(b)?),
        };
        Some(match self {
            Operator::Eq => order == Some(Equal),
            Operator::Ne => order != Some(Equal),
            Operator::Lt => order == Some(Less),
            Operator::Le => matches!(order, Some(Less | Equal)),
            Operator::Gt => order == Some(Greater),
            Operator::Ge => matches!(order, Some(Greater | Equal)),
            _ => return None,
        })
    }

    fn combine(self, a: Literal, b: Literal) -> Option<Literal> {
        match (a, b) {
            (Literal::Bool(a), Literal::Bool(b)) => {
                Some(Literal::Bool(self.on_integers(a.into(), b.into())? != 0))
            }
            (Literal::Int(scalar, a), Literal::Int(_, b)) => wrap(scalar, self.on_integers(a, b)?),
            // An `f64` is so much wider than an `f32` that rounding twice changes nothing.
            _ => convert(self.on_floats(widen(a)?, widen(b)?)?.into(), a.scalar()),
        }
    }

    fn on_integers(self, a: i128, b: i128) -> Option<i128> {
        Some(match self {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => a.wrapping_mul(b),
            Operator::And => a & b,
            Operator::Or => a | b,
            Operator::Xor => a ^ b,
            _ => return None,
        })
    }

    fn on_floats(self, a: f64, b: f64) -> Option<f64> {
        Some(match self {
            Operator::Add => a + b,
            Operator::Sub => a - b,
            Operator::Mul => a * b,
            Operator::Divide => a / b,
            _ => return None,
        })
    }
}

fn widen(float: Literal) -> Option<f64> {
    match float {
        Literal::F32(bits) => Some(f32::from_bits(bits).into()),
        Literal::F64(bits) => Some(f64::from_bits(bits)),
        _ => None,
    }
}

macro_rules! cast {
    ($number:expr, $scalar:expr) => {
        Some(match $scalar {
            Scalar::I8 => ($number as i8).into(),
            Scalar::I16 => ($number as i16).into(),
            Scalar::I32 => ($number as i32).into(),
            Scalar::I64 => ($number as i64).into(),
            Scalar::U8 => ($number as u8).into(),
            Scalar::U16 => ($number as u16).into(),
            Scalar::U32 => ($number as u32).into(),
            Scalar::U64 => ($number as u64).into(),
            Scalar::F32 => ($number as f32).into(),
            Scalar::F64 => ($number as f64).into(),
            Scalar::Bool | Scalar::Char => return None,
        })
    };
}

fn wrap(scalar: Scalar, number: i128) -> Option<Literal> {
    cast!(number, scalar)
}

fn convert(operand: Literal, to: Scalar) -> Option<Literal> {
    match operand {
        Literal::Bool(truth) => wrap(to, truth.into()),
        Literal::Char(character) => wrap(to, u32::from(character).into()),
        Literal::Int(_, number) => wrap(to, number),
        Literal::F32(_) | Literal::F64(_) => cast!(widen(operand)?, to),
    }
}

macro_rules! literals_from {
    ($($rust:ty => $make:expr,)*) => {$(
        impl From<$rust> for Literal {
            fn from(value: $rust) -> Literal {
                $make(value)
            }
        }
    )*};
}

literals_from! {
    bool => Literal::Bool,
    char => Literal::Char,
    i8 => int(Scalar::I8),
    i16 => int(Scalar::I16),
    i32 => int(Scalar::I32),
    i64 => int(Scalar::I64),
    u8 => int(Scalar::U8),
    u16 => int(Scalar::U16),
    u32 => int(Scalar::U32),
    u64 => int(Scalar::U64),
    f32 => |x: f32| Literal::F32(x.to_bits()),
    f64 => |x: f64| Literal::F64(x.to_bits()),
}

fn int<T: Into<i128>>(scalar: Scalar) -> impl Fn(T) -> Literal {
    move |number| Literal::Int(scalar, number.into())
}
