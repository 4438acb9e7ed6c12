//! The elements of array files, which the runtime reads as one flat vector of scalars.

use siamang_rt::gibbon::parts::Column;

use super::shape::{Shape, Types, shape};
use super::{Error, named, prim};
use crate::core_ir::{Expr, ExprKind, Names, Type};
use crate::ir::{ConId, Literal, Scalar, Span};

/// A letter for each scalar in an element of `vector`, as a `text`.
pub(super) fn kinds(types: &Types, vector: &Type, text: &Type, span: Span) -> Result<Expr, Error> {
    let Type::Vector(element) = vector else {
        return Err(Error::NotAnArrayElement);
    };
    let mut letters = String::new();
    assemble(types, element, span, &mut |column| {
        letters.push(char::from(column as u8));
        Expr::unit(span)
    })?;
    Ok(Expr::new(
        ExprKind::Text(letters.into()),
        text.clone(),
        span,
    ))
}

/// The element whose scalars start at an index.
pub(super) fn element(
    types: &Types,
    operands: [Expr; 2],
    ty: &Type,
    names: &mut Names,
) -> Result<Expr, Error> {
    let span = operands[0].span;
    let mut bindings = Vec::new();
    let [scalars, start] = operands.map(|operand| named(operand, &mut bindings, names));
    let mut offsets = 0..;
    let element = assemble(types, ty, span, &mut |column| {
        let offset = Literal::Int(Scalar::I64, offsets.next().unwrap_or_default());
        let index = prim(
            "add",
            vec![start.clone(), Expr::literal(offset, span)],
            Type::INT,
            span,
        );
        let bits = prim("vector::get", vec![scalars.clone(), index], Type::INT, span);
        match column {
            Column::Int => bits,
            Column::Float => prim(
                "gibbon::float_from_bits",
                vec![bits],
                Type::Scalar(Scalar::F32),
                span,
            ),
            Column::Char => prim("character::from_code", vec![bits], Type::CHAR, span),
        }
    })?;
    Ok(Expr::let_in(bindings, element))
}

/// Builds a value of type `ty` from its scalars, in order.
fn assemble(
    types: &Types,
    ty: &Type,
    span: Span,
    next: &mut impl FnMut(Column) -> Expr,
) -> Result<Expr, Error> {
    match ty {
        Type::Scalar(Scalar::I64) => Ok(next(Column::Int)),
        Type::Scalar(Scalar::F32) => Ok(next(Column::Float)),
        Type::Scalar(Scalar::Char) => Ok(next(Column::Char)),
        Type::Tuple(parts) if !parts.is_empty() => {
            let parts = parts.iter().map(|part| assemble(types, part, span, next));
            Ok(Expr::tuple(parts.collect::<Result<_, _>>()?, span))
        }
        &Type::Data(data) => {
            let Shape::Wrapper(field) = shape(types, data) else {
                return Err(Error::NotAnArrayElement);
            };
            let fields = vec![assemble(types, field, span, next)?];
            Ok(Expr::new(
                ExprKind::Construct(ConId { data, index: 0 }, fields),
                ty.clone(),
                span,
            ))
        }
        _ => Err(Error::NotAnArrayElement),
    }
}
