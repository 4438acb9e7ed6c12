//! What the primitives do in the interpreter.

use super::{Stop, Value};
use crate::core_ir::Type;
use crate::ir::Prim;
use std::io::{BufRead, Write};

/// Everything outside the program that its primitives can touch.
pub struct World<'io> {
    pub args: Vec<String>,
    pub stdin: &'io mut dyn BufRead,
    pub stdout: &'io mut dyn Write,
    /// The messages that `Attempt` has held back, indexed by the ticket that it gave.
    pub(super) held_failures: Vec<String>,
}

impl<'io> World<'io> {
    pub fn new(args: Vec<String>, stdin: &'io mut dyn BufRead, stdout: &'io mut dyn Write) -> Self {
        World {
            args,
            stdin,
            stdout,
            held_failures: Vec::new(),
        }
    }
}

pub(super) fn apply<'p>(
    prim: Prim,
    _operands: &[Value<'p>],
    _result: &Type,
    _world: &mut World,
) -> Result<Value<'p>, Stop> {
    Err(Stop::Failure(format!("unknown primitive {prim:?}")))
}
