//! The primitives under `array::`.

use super::{Value, unknown};
use siamang_rt::array::out_of_range;

pub(super) fn apply<'p>(name: &str, operands: &[Value<'p>]) -> Value<'p> {
    match (name, operands) {
        ("empty", []) => Value::vector(Vec::new()),
        ("singleton" | "reference", [element]) => Value::vector(vec![element.clone()]),
        ("filled" | "filled_private", [length, element]) => {
            Value::vector(vec![element.clone(); length.to_int().max(0) as usize])
        }
        ("append", [Value::Vector(front), Value::Vector(back)]) => {
            let front = &front.storage.borrow()[front.window.clone()];
            let back = &back.storage.borrow()[back.window.clone()];
            Value::vector([front, back].concat())
        }
        ("freeze" | "thaw", [array]) => array.clone(),
        ("length", [Value::Vector(array)]) => Value::int(array.window.len() as i64),
        ("index", [Value::Vector(array), index]) => {
            let (index, length) = (index.to_int(), array.window.len());
            let elements = &array.storage.borrow()[array.window.clone()];
            let element = usize::try_from(index).ok().and_then(|i| elements.get(i));
            element
                .cloned()
                .unwrap_or_else(|| out_of_range(index, length))
        }
        _ => unknown(name),
    }
}
