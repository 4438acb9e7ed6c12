//! Primitives whose result is known without running them.

use super::facts::Facts;
use crate::ir::{Literal, Operator, Prim, Scalar};
use crate::optimise::lifted::{Atom, Function, Op, Type};
use num_traits::ToPrimitive;

pub fn fold(
    prim: Prim,
    operands: &[Atom],
    result: &Type,
    facts: &Facts,
    function: &Function,
) -> Option<Atom> {
    let &Type::Scalar(scalar) = result else {
        return None;
    };
    match prim {
        Prim::Operator(operator) => evaluate(operator, operands, scalar)
            .or_else(|| identity(operator, operands, facts))
            .or_else(|| match (operator, operands) {
                (Operator::Convert, &[same]) if function.type_of(same) == *result => Some(same),
                _ => None,
            }),
        Prim::Runtime(runtime) => match (runtime.path, operands) {
            ("integer::to_int", &[integer]) => narrow(integer, facts),
            ("integer::fits_int", &[integer]) => {
                narrow(integer, facts).map(|_| Atom::Literal(Literal::Bool(true)))
            }
            (path @ ("integer::eq" | "integer::lt" | "integer::le"), &[a, b]) => {
                let order = integer(narrow(a, facts)?)?.cmp(&integer(narrow(b, facts)?)?);
                Some(Atom::Literal(Literal::Bool(match path {
                    "integer::eq" => order.is_eq(),
                    "integer::lt" => order.is_lt(),
                    _ => order.is_le(),
                })))
            }
            (path, &[a, b]) => divide(path, integer(a)?, integer(b)?, scalar),
            _ => None,
        },
    }
}

fn evaluate(operator: Operator, operands: &[Atom], result: Scalar) -> Option<Atom> {
    let literals = operands.iter().map(|atom| match atom {
        Atom::Literal(literal) => Some(*literal),
        _ => None,
    });
    let literals: Vec<Literal> = literals.collect::<Option<_>>()?;
    operator.evaluate(&literals, result).map(Atom::Literal)
}

fn identity(operator: Operator, operands: &[Atom], facts: &Facts) -> Option<Atom> {
    use Operator::{Add, And, Mul, Not, Or, Sub};
    match (operator, operands) {
        (Add | Sub, &[kept, zero]) if integer(zero) == Some(0) => Some(kept),
        (Add, &[zero, kept]) if integer(zero) == Some(0) => Some(kept),
        (Mul, &[kept, one]) if integer(one) == Some(1) => Some(kept),
        (Mul, &[one, kept]) if integer(one) == Some(1) => Some(kept),
        (
            And | Or,
            &[known @ Atom::Literal(Literal::Bool(value)), other]
            | &[other, known @ Atom::Literal(Literal::Bool(value))],
        ) => Some(if value == (operator == And) {
            other
        } else {
            known
        }),
        (Not, &[inner]) => match facts.definition(inner)? {
            (Op::Prim(Prim::Operator(Not)), &[kept]) => Some(kept),
            _ => None,
        },
        _ => None,
    }
}

/// The `Int` that an `Integer` is known to equal.
fn narrow(integer: Atom, facts: &Facts) -> Option<Atom> {
    match facts.definition(integer)? {
        (Op::Integer(value), _) => {
            let value = value.to_i64()?.into();
            Some(Atom::Literal(Literal::Int(Scalar::I64, value)))
        }
        (Op::Prim(prim), &[int]) if prim.name() == "integer::from_int" => Some(int),
        _ => None,
    }
}

fn divide(path: &str, a: i128, b: i128, scalar: Scalar) -> Option<Atom> {
    let value = match path {
        _ if b <= 0 => return None,
        "int::quot" => a / b,
        "int::rem" => a % b,
        "int::div" => a.div_euclid(b),
        "int::modulo" => a.rem_euclid(b),
        _ => return None,
    };
    Some(Atom::Literal(Literal::Int(scalar, value)))
}

fn integer(atom: Atom) -> Option<i128> {
    match atom {
        Atom::Literal(Literal::Int(_, value)) => Some(value),
        _ => None,
    }
}
