//! A small interpreter of Core: the oracle for every later pass.

mod env;
mod machine;
mod primitives;
mod value;

pub use primitives::World;
use value::Value;

use super::Program;

/// Why a program ended early.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// `error`, a failed match or a failed primitive, with its message.
    Failure(String),
    Exit(i32),
}

/// Runs a checked program's entry point. A library does nothing.
pub fn run(program: &Program, world: &mut World) -> Result<(), Stop> {
    match program.entry {
        Some(entry) => machine::Machine::new(program, world).run(entry),
        None => Ok(()),
    }
}
