//! The simplifier, which works on one function at a time.
//!
//! It gives every variable and label a fresh name, so the passes that run just before it may copy
//! code without renaming what it binds.

mod absorb;
mod branches;
mod dead_code;
mod facts;
mod fold;
mod rebuild;
mod thread;

use super::lifted::Program;
use crate::ir::FnId;

const MAX_PASSES: usize = 8;

pub fn simplify(program: &mut Program, id: FnId) {
    for pass in 1..=MAX_PASSES {
        let (mut function, mut may_shrink) = rebuild::rebuild(program, id);
        may_shrink |= dead_code::drop_dead_code(program, &mut function);
        if pass < MAX_PASSES {
            may_shrink |= absorb::absorb_neighbours(&mut function);
            may_shrink |= thread::thread_jumps(program, &mut function);
        }
        program.functions[id] = function;
        if !may_shrink {
            break;
        }
    }
}

pub fn simplify_all(program: &mut Program) {
    for id in program.functions.indices() {
        simplify(program, id);
    }
}

/// Inlines at most `growth` into the function, whose own fuel is left as it was.
pub fn simplify_within(program: &mut Program, id: FnId, growth: usize) {
    let fuel = std::mem::replace(&mut program.functions[id].fuel, growth);
    simplify(program, id);
    program.functions[id].fuel = fuel;
}
