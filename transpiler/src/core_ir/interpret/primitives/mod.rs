//! What the primitives do in the interpreter.

mod array;
pub(super) mod file;
mod gibbon;
mod integer;
mod io;
mod scalar;
mod vector;

use super::{Stop, Value};
use crate::core_ir::Type;
use crate::ir::{Literal, Operator, Prim};
use siamang_rt as rt;
use std::io::{BufRead, Write};

/// Everything outside the program that its primitives can touch.
pub struct World<'io> {
    pub args: Vec<String>,
    pub stdin: &'io mut dyn BufRead,
    pub stdout: &'io mut dyn Write,
    /// The messages that `Attempt` has held back, indexed by the ticket that it gave.
    pub(super) held_failures: Vec<String>,
    gibbon: gibbon::State,
}

impl<'io> World<'io> {
    pub fn new(args: Vec<String>, stdin: &'io mut dyn BufRead, stdout: &'io mut dyn Write) -> Self {
        World {
            args,
            stdin,
            stdout,
            held_failures: Vec::new(),
            gibbon: gibbon::State::default(),
        }
    }
}

pub(super) fn apply<'p>(
    prim: Prim,
    operands: &[Value<'p>],
    result: &Type,
    world: &mut World,
) -> Result<Value<'p>, Stop> {
    let path = match prim {
        Prim::Operator(operator) => return Ok(operate(operator, operands, result)),
        Prim::Runtime(function) => function.path,
    };
    let (module, name) = path.split_once("::").unwrap_or_default();
    if path == "process::exit" {
        return Err(Stop::Exit(
            u8::try_from(operands[0].to_int()).unwrap_or(u8::MAX).into(),
        ));
    }
    if path == "gibbon::start" {
        return gibbon::start(&operands[0], world);
    }
    // The runtime's own functions fail by unwinding, so the ones written here do too.
    let outcome = rt::attempt(|| match module {
        "int" => scalar::int(name, operands),
        "float" => scalar::float(name, operands),
        "character" => scalar::character(name, operands),
        "integer" => integer::apply(name, operands),
        "array" if name == "read" => vector::apply("get", operands, result),
        "array" => array::apply(name, operands),
        "vector" => vector::apply(name, operands, result),
        "gibbon" => gibbon::apply(name, operands, world),
        "console" | "handle" => io::stream(module, name, operands, world),
        "process" => io::process(name, operands, world),
        "failure" => rt::fail(&world.held_failures[operands[0].to_int() as usize]),
        _ => unknown(path),
    });
    outcome.map_err(|ticket| Stop::Failure(rt::failure::message(ticket)))
}

fn operate<'p>(operator: Operator, operands: &[Value], result: &Type) -> Value<'p> {
    let value = match (operands, result) {
        ([a], &Type::Scalar(result)) => operator.evaluate(&[a.to_literal()], result),
        ([a, b], &Type::Scalar(result)) => {
            operator.evaluate(&[a.to_literal(), b.to_literal()], result)
        }
        _ => None,
    };
    Value::Scalar(value.expect("an operator is applied to scalars that suit it"))
}

fn unknown(name: &str) -> ! {
    rt::fail(format_args!(
        "the interpreter has no primitive `{name}` for these operands"
    ))
}

impl Value<'_> {
    fn to_literal(&self) -> Literal {
        match self {
            Value::Scalar(literal) => *literal,
            _ => unreachable!("the operand is a scalar"),
        }
    }

    fn to_wide_int(&self) -> i128 {
        match self.to_literal() {
            Literal::Int(_, number) => number,
            _ => unreachable!("the operand is an integer of fixed width"),
        }
    }

    fn to_int(&self) -> i64 {
        self.to_wide_int() as i64
    }

    fn to_char(&self) -> char {
        match self.to_literal() {
            Literal::Char(character) => character,
            _ => unreachable!("the operand is a character"),
        }
    }

    fn scalar(scalar: impl Into<Literal>) -> Self {
        Value::Scalar(scalar.into())
    }
}
