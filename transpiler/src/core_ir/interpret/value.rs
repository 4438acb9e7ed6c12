//! The interpreter's values. They borrow the code of their functions from the program, `'p`.

use super::env::Env;
use crate::core_ir::Expr;
use crate::ir::{Literal, Scalar, Var};
use num_bigint::BigInt;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value<'p> {
    Scalar(Literal),
    Integer(Rc<BigInt>),
    /// A constructor's index and fields. A tuple has index 0.
    Data(usize, Fields<'p>),
    Vector(Vector<'p>),
    Function(Rc<Closure<'p>>),
}

#[derive(Clone)]
pub struct Fields<'p>(Rc<[Value<'p>]>);

/// A window on shared mutable storage.
#[derive(Clone)]
pub struct Vector<'p> {
    pub storage: Rc<RefCell<Vec<Value<'p>>>>,
    pub window: Range<usize>,
}

/// A function that still waits for `params`.
pub struct Closure<'p> {
    pub(super) params: &'p [Var],
    pub(super) body: &'p Expr,
    pub(super) env: Env<'p>,
}

impl<'p> Value<'p> {
    pub fn data(index: usize, fields: Vec<Value<'p>>) -> Self {
        Value::Data(index, Fields(fields.into()))
    }

    pub fn tuple(components: Vec<Value<'p>>) -> Self {
        Value::data(0, components)
    }

    pub fn unit() -> Self {
        Value::tuple(Vec::new())
    }

    pub fn int(number: i64) -> Self {
        Value::Scalar(Literal::Int(Scalar::I64, number.into()))
    }

    pub fn vector(elements: Vec<Value<'p>>) -> Self {
        Value::Vector(Vector {
            window: 0..elements.len(),
            storage: Rc::new(RefCell::new(elements)),
        })
    }

    /// A fresh vector of `Char`.
    pub fn text(text: &str) -> Self {
        let characters = text.chars().map(|c| Value::Scalar(Literal::Char(c)));
        Value::vector(characters.collect())
    }

    /// Reads a vector of `Char`.
    pub fn to_text(&self) -> String {
        let Value::Vector(vector) = self else {
            unreachable!("text is a vector")
        };
        let character = |value: &Value| match value {
            Value::Scalar(Literal::Char(character)) => *character,
            _ => unreachable!("text holds characters"),
        };
        let storage = vector.storage.borrow();
        storage[vector.window.clone()]
            .iter()
            .map(character)
            .collect()
    }
}

impl<'p> std::ops::Deref for Fields<'p> {
    type Target = [Value<'p>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'p> Fields<'p> {
    fn detach_children(&mut self, orphans: &mut Vec<Fields<'p>>) {
        for field in Rc::get_mut(&mut self.0).into_iter().flatten() {
            if let Value::Data(..) = field
                && let Value::Data(_, child) = std::mem::replace(field, Value::int(0))
            {
                orphans.push(child);
            }
        }
    }
}

/// Frees with a loop, since a list may be longer than the stack is deep.
impl Drop for Fields<'_> {
    fn drop(&mut self) {
        let mut orphans = Vec::new();
        self.detach_children(&mut orphans);
        while let Some(mut orphan) = orphans.pop() {
            orphan.detach_children(&mut orphans);
        }
    }
}
