//! Literals, at the types that monomorphisation has given them.

use super::Error;
use super::expr::{Body, Lowering};
use crate::core_ir::{Expr, ExprKind, Type};
use crate::ir::{Literal, Operator, Scalar, Span};
use crate::typed::{self, Literal as Written};
use num_bigint::BigInt;

/// An exact fraction has about as many digits as its exponent says.
const MAX_EXACT_EXPONENT: u32 = 10_000;

impl Body<'_, '_> {
    pub(super) fn literal(&mut self, written: &Written, ty: &typed::Type, span: Span) -> Lowering {
        let result = self.ty(ty, span)?;
        if let Type::Scalar(scalar) = result
            && let Some(literal) = scalar_literal(written, scalar)
        {
            return Ok(Expr::literal(literal, span));
        }
        let integer = |value: BigInt| Expr::new(ExprKind::Integer(value), Type::Integer, span);
        match written {
            Written::Char(character) => Ok(Expr::literal(Literal::Char(*character), span)),
            Written::String(text) => Ok(Expr::new(ExprKind::Text(text.clone()), result, span)),
            Written::Integer(value) if result == Type::Integer => Ok(integer(value.clone())),
            Written::Integer(value) => self.call_wired(
                "fromInteger",
                ty,
                vec![integer(value.clone())],
                result,
                span,
            ),
            Written::Fractional { digits, exponent } => {
                let places = u32::try_from(exponent.unsigned_abs()).ok();
                let places = places.filter(|&places| places <= MAX_EXACT_EXPONENT);
                let scale = BigInt::from(10).pow(places.ok_or(Error::LiteralTooLarge(span))?);
                let ratio = match exponent {
                    ..0 => [digits.clone(), scale],
                    _ => [digits * scale, BigInt::from(1)],
                };
                self.call_wired(
                    "fractionalLiteral",
                    ty,
                    ratio.map(integer).into(),
                    result,
                    span,
                )
            }
        }
    }

    /// Calls a library function that has one type parameter.
    pub(super) fn call_wired(
        &mut self,
        name: &str,
        type_arg: &typed::Type,
        args: Vec<Expr>,
        result: Type,
        span: Span,
    ) -> Lowering {
        let value = self.lowerer.wired(name, span)?;
        let ty = Type::function(args.iter().map(|arg| arg.ty.clone()), result);
        self.call_value(value, vec![self.close(type_arg)], ty, args, span)
    }
}

/// An integer wraps, and a floating-point number is rounded once.
pub(super) fn scalar_literal(written: &Written, scalar: Scalar) -> Option<Literal> {
    let decimal = match written {
        Written::Char(character) => return Some(Literal::Char(*character)),
        Written::String(_) => return None,
        Written::Integer(value) if matches!(scalar, Scalar::F32 | Scalar::F64) => value.to_string(),
        Written::Integer(value) => {
            let low_bits = u64::try_from(value & BigInt::from(u64::MAX)).ok()?;
            return Operator::Convert.evaluate(&[low_bits.into()], scalar);
        }
        Written::Fractional { digits, exponent } => format!("{digits}e{exponent}"),
    };
    match scalar {
        Scalar::F32 => decimal.parse::<f32>().ok().map(Literal::from),
        Scalar::F64 => decimal.parse::<f64>().ok().map(Literal::from),
        _ => None,
    }
}
