//! The back end: ANF to LoCal, and LoCal to Rust.

mod emit;
mod explain;
mod granularity;
mod layout;
mod local;
mod locate;
mod prepare;
#[cfg(test)]
mod tests;

pub(crate) use emit::emit;
pub(crate) use explain::explain;
pub(crate) use local::Program;

use crate::diagnostic::Diagnostic;
use crate::ir::ConId;
use crate::{Parallel, anf};

/// A node and a link must fit in any block of the runtime.
const LARGEST_NODE: usize = 4096;

/// Chooses layouts, locations and forks.
pub(crate) fn locate(source: &anf::Program, parallel: Parallel) -> Result<Program, Diagnostic> {
    let program = locate::locate(&prepare::prepare(source), parallel);
    for (data, declaration) in program.types.iter_enumerated() {
        for (index, constructor) in declaration.constructors.iter().enumerate() {
            let size = program
                .layouts
                .node_size(&program.types, ConId { data, index });
            if size > LARGEST_NODE {
                let message = format!(
                    "the fields of `{}` take {size} bytes, and the limit is {LARGEST_NODE}",
                    constructor.name
                );
                return Err(Diagnostic::error(declaration.origin.span, message)
                    .note("move some of them to a type of their own"));
            }
        }
    }
    local::check(&program).map_err(|fault| {
        let origin = &program.functions[fault.function].origin;
        let message = format!("internal error: `{}` was located wrongly", origin.name);
        Diagnostic::error(origin.span, message)
            .note(format!("by the rule {:?}, {}", fault.rule, fault.reason))
            .note("this is a fault in Siamang, not in the program")
    })?;
    Ok(program)
}
