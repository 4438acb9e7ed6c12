//! The primitives under `file::`. Values pass to and from the runtime as flat bytes, which lose their sharing.

use super::{Stop, Value, World};
use crate::core_ir::{Expr, Program, Type};
use crate::ir::{Literal, Scalar, Storable, Storage, StoredForm, describe};
use num_bigint::BigInt;
use siamang_rt::file::{Format, parts};
use std::rc::Rc;

/// A constructor with this number or a higher one has the tag `WIDE`, and then its number.
const NARROW_TAGS: usize = 250;
const WIDE: u8 = 253;

impl Storable for Type {
    fn form(&self) -> StoredForm<'_, Type> {
        match self {
            &Type::Scalar(scalar) => StoredForm::Scalar(scalar),
            Type::Integer => StoredForm::Integer,
            Type::Tuple(parts) => StoredForm::Tuple(parts),
            &Type::Data(data) => StoredForm::Data(data),
            Type::Vector(element) => StoredForm::Vector(element),
            Type::Function(..) => unreachable!("a file of functions is refused earlier"),
        }
    }
}

pub(in crate::core_ir::interpret) fn apply<'p>(
    program: &Program,
    operands: &[Expr],
    values: &[Value<'p>],
    result: &Type,
    world: &World,
) -> Result<Value<'p>, Stop> {
    let (path, symbols) = (values[0].to_text(), &world.gibbon.symbols);
    let description = |ty| describe(&program.types, ty, |_, _| Storage::Inline);
    let outcome = match (operands, values) {
        ([.., Expr { ty, .. }], [_, is_headerless, value]) => {
            let is_headerless = is_headerless.to_literal() == Literal::Bool(true);
            let format = if is_headerless {
                Format::Gibbon
            } else {
                Format::Siamang
            };
            parts::save_flat(
                path.as_ref(),
                &description(ty),
                &flatten(value),
                format,
                symbols,
            )
            .map(|()| Value::unit())
        }
        _ => parts::load_flat(path.as_ref(), &description(result), symbols)
            .map(|bytes| inflate(program, result, &bytes)),
    };
    outcome.map_err(|error| Stop::Failure(error.to_string()))
}

fn width(scalar: Scalar) -> usize {
    match scalar {
        Scalar::Bool | Scalar::I8 | Scalar::U8 => 1,
        Scalar::I16 | Scalar::U16 => 2,
        Scalar::Char | Scalar::I32 | Scalar::U32 | Scalar::F32 => 4,
        Scalar::I64 | Scalar::U64 | Scalar::F64 => 8,
    }
}

/// The root and each element of a vector are wrapped in a tuple of one.
fn flatten(value: &Value) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut due = vec![Value::tuple(vec![value.clone()])];
    let length = |count: usize| [0].into_iter().chain((count as u64).to_le_bytes());
    while let Some(value) = due.pop() {
        match &value {
            &Value::Scalar(literal) => {
                let bits: u64 = match literal {
                    Literal::Bool(truth) => truth.into(),
                    Literal::Char(character) => character.into(),
                    Literal::Int(_, number) => number as u64,
                    Literal::F32(bits) => bits.into(),
                    Literal::F64(bits) => bits,
                };
                bytes.extend(&bits.to_le_bytes()[..width(literal.scalar())]);
            }
            Value::Integer(number) => {
                let digits = number.to_signed_bytes_le();
                bytes.extend(
                    length(digits.len()).chain(digits.iter().flat_map(|&digit| [0, digit])),
                );
            }
            Value::Data(index, fields) => {
                match *index {
                    ..NARROW_TAGS => bytes.push(*index as u8),
                    _ => bytes.extend([WIDE, *index as u8, (index >> 8) as u8]),
                }
                due.extend(fields.iter().rev().cloned());
            }
            Value::Vector(vector) => {
                bytes.extend(length(vector.window.len()));
                let elements = &vector.storage.borrow()[vector.window.clone()];
                due.extend(
                    elements
                        .iter()
                        .rev()
                        .map(|element| Value::tuple(vec![element.clone()])),
                );
            }
            Value::Function(_) => unreachable!("a file of functions is refused earlier"),
        }
    }
    bytes
}

enum Step<'t> {
    Read(&'t Type),
    /// Reads a value after the tag of its wrapper.
    Unwrap(&'t Type),
    Construct {
        index: usize,
        count: usize,
    },
    Collect(usize),
}

fn inflate<'p>(program: &Program, root: &Type, mut bytes: &[u8]) -> Value<'p> {
    let mut number = |width: usize| {
        let taken = bytes
            .split_off(..width)
            .expect("the runtime gives a whole value");
        taken
            .iter()
            .rfold(0, |high, &byte| high << 8 | u64::from(byte))
    };
    let (mut steps, mut values) = (vec![Step::Unwrap(root)], Vec::new());
    while let Some(step) = steps.pop() {
        match step {
            Step::Unwrap(ty) => {
                number(1);
                steps.push(Step::Read(ty));
            }
            Step::Construct { index, count } => {
                let fields = values.split_off(values.len() - count);
                values.push(Value::data(index, fields));
            }
            Step::Collect(count) => {
                let elements = values.split_off(values.len() - count);
                values.push(Value::vector(elements));
            }
            Step::Read(&Type::Scalar(scalar)) => {
                values.push(Value::Scalar(literal(scalar, number(width(scalar)))))
            }
            Step::Read(ty) => {
                let tag = number(1);
                let index = if tag == u64::from(WIDE) {
                    number(2)
                } else {
                    tag
                } as usize;
                match ty {
                    Type::Integer => {
                        let digits: Vec<u8> =
                            (0..number(8)).map(|_| (number(2) >> 8) as u8).collect();
                        values.push(Value::Integer(Rc::new(BigInt::from_signed_bytes_le(
                            &digits,
                        ))));
                    }
                    Type::Vector(element) => {
                        let count = number(8) as usize;
                        steps.push(Step::Collect(count));
                        steps.extend((0..count).map(|_| Step::Unwrap(element)));
                    }
                    Type::Tuple(parts) => {
                        steps.push(Step::Construct {
                            index,
                            count: parts.len(),
                        });
                        steps.extend(parts.iter().rev().map(Step::Read));
                    }
                    &Type::Data(data) => {
                        let fields = &program.types[data].constructors[index].fields;
                        steps.push(Step::Construct {
                            index,
                            count: fields.len(),
                        });
                        steps.extend(fields.iter().rev().map(|field| Step::Read(&field.ty)));
                    }
                    Type::Scalar(_) | Type::Function(..) => unreachable!("it has no tag"),
                }
            }
        }
    }
    values.swap_remove(0)
}

fn literal(scalar: Scalar, bits: u64) -> Literal {
    let unused = 64 - 8 * width(scalar);
    match scalar {
        Scalar::Bool => Literal::Bool(bits != 0),
        Scalar::Char => {
            Literal::Char(char::from_u32(bits as u32).expect("the runtime checks characters"))
        }
        Scalar::F32 => Literal::F32(bits as u32),
        Scalar::F64 => Literal::F64(bits),
        Scalar::I8 | Scalar::I16 | Scalar::I32 | Scalar::I64 => {
            Literal::Int(scalar, ((bits << unused).cast_signed() >> unused).into())
        }
        Scalar::U8 | Scalar::U16 | Scalar::U32 | Scalar::U64 => Literal::Int(scalar, bits.into()),
    }
}
