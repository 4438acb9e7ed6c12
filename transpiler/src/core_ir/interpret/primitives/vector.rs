//! The primitives under `vector::`. Indices are checked against the storage, not the window.

use super::{Value, unknown};
use crate::core_ir::Type;
use crate::core_ir::interpret::value::Vector;
use crate::ir::{Literal, Scalar};
use siamang_rt::fail;
use std::rc::Rc;

/// The constructor index that marks an element with no zero, until it is written.
const UNWRITTEN: usize = usize::MAX;

pub(super) fn apply<'p>(name: &str, operands: &[Value<'p>], result: &Type) -> Value<'p> {
    match (name, operands, result) {
        ("alloc" | "alloc_private", [length], Type::Vector(element)) => {
            allocate(length.to_int(), element)
        }
        ("length", [Value::Vector(vector)], _) => Value::int(vector.window.len() as i64),
        ("get", [Value::Vector(vector), index], _) => {
            let index = index.to_int();
            match vector.storage.borrow()[position(vector, index)].clone() {
                Value::Data(UNWRITTEN, _) => fail(format_args!(
                    "element {index} of a vector was read before it was written"
                )),
                element => element,
            }
        }
        ("set", [Value::Vector(vector), index, element], _) => {
            let position = position(vector, index.to_int());
            vector.storage.borrow_mut()[position] = element.clone();
            Value::unit()
        }
        ("slice", [Value::Vector(vector), start, length], _) => {
            Value::Vector(slice(vector, start.to_int(), length.to_int()))
        }
        ("merge", [Value::Vector(front), Value::Vector(back)], _) => {
            Value::Vector(merge(front, back))
        }
        ("copy", [Value::Vector(target), Value::Vector(source)], _) => {
            let elements = source.storage.borrow()[source.window.clone()].to_vec();
            let window = slice(target, 0, elements.len() as i64).window;
            target.storage.borrow_mut()[window].clone_from_slice(&elements);
            Value::unit()
        }
        ("copy_element", [Value::Vector(source), from, Value::Vector(target), to], _) => {
            let element = source.storage.borrow()[position(source, from.to_int())].clone();
            let position = position(target, to.to_int());
            target.storage.borrow_mut()[position] = element;
            Value::unit()
        }
        _ => unknown(name),
    }
}

fn allocate<'p>(length: i64, element: &Type) -> Value<'p> {
    let Ok(length) = usize::try_from(length) else {
        fail(format_args!("a vector cannot have {length} elements"))
    };
    let mut elements = Vec::new();
    if elements.try_reserve_exact(length).is_err() {
        fail("out of memory");
    }
    let blank = zero(element).unwrap_or_else(|| Value::data(UNWRITTEN, Vec::new()));
    elements.resize(length, blank);
    Value::vector(elements)
}

fn zero<'p>(ty: &Type) -> Option<Value<'p>> {
    match ty {
        &Type::Scalar(scalar) => Some(Value::Scalar(match scalar {
            Scalar::Bool => Literal::Bool(false),
            Scalar::Char => Literal::Char('\0'),
            Scalar::F32 => Literal::F32(0),
            Scalar::F64 => Literal::F64(0),
            _ => Literal::Int(scalar, 0),
        })),
        Type::Tuple(parts) => parts
            .iter()
            .map(zero)
            .collect::<Option<_>>()
            .map(Value::tuple),
        _ => None,
    }
}

fn position(vector: &Vector, index: i64) -> usize {
    let position = vector.window.start.checked_add_signed(index as isize);
    let stored = position.filter(|&position| position < vector.storage.borrow().len());
    stored.unwrap_or_else(|| {
        let length = vector.window.len();
        fail(format_args!(
            "index {index} is outside a vector of {length} elements"
        ))
    })
}

fn slice<'p>(vector: &Vector<'p>, start: i64, length: i64) -> Vector<'p> {
    let window = || {
        let first = vector.window.start.checked_add_signed(start as isize)?;
        let end = first.checked_add(usize::try_from(length).ok()?)?;
        (end <= vector.window.end).then_some(first..end)
    };
    let Some(window) = window() else {
        let whole = vector.window.len();
        fail(format_args!(
            "a slice of {length} elements from index {start} is outside a vector of {whole}"
        ))
    };
    let storage = vector.storage.clone();
    Vector { storage, window }
}

fn merge<'p>(front: &Vector<'p>, back: &Vector<'p>) -> Vector<'p> {
    if !Rc::ptr_eq(&front.storage, &back.storage) || front.window.end != back.window.start {
        fail("vectors can be merged only if the first ends where the second starts");
    }
    Vector {
        storage: front.storage.clone(),
        window: front.window.start..back.window.end,
    }
}
