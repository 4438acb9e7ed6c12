//! Keeps lists from being built only to be taken apart or copied.

mod append;
mod consumers;
mod first;
mod fuse;
mod spine;
mod suffix;
mod unroll;
mod worklist;

pub use append::pass_tails;
pub use fuse::fuse;
pub use unroll::unroll;

use super::lifted::Program;
use crate::ir::FnId;

/// How often one function is rewritten, which bounds the length of a pipeline.
const MAX_REWRITES: usize = 12;

fn is_append(program: &Program, id: FnId) -> bool {
    program.functions[id].is_append()
}
