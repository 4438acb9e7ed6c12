//! Keeps lists from being built only to be taken apart or copied.

mod append;
mod consumers;
mod first;
mod fuse;
mod spine;
mod suffix;

pub use append::pass_tails;
pub use fuse::fuse;

use super::lifted::{Program, Type};
use crate::ir::FnId;

/// How often one function is rewritten, which bounds the length of a pipeline.
const MAX_REWRITES: usize = 12;

fn is_append(program: &Program, id: FnId) -> bool {
    let function = &program.functions[id];
    function.is_library("++") && function.origin.module == "Base.List"
}

fn is_string(program: &Program, ty: &Type) -> bool {
    let &Type::Data(data) = ty else {
        return false;
    };
    program.is_list(ty) && program.types[data].constructors[1].fields[0].ty == Type::CHAR
}
