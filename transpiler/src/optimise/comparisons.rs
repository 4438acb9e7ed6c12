//! Turns a comparison with a value that is written out, such as `e == Lit 0`, into a match.
//!
//! The value is then not built, and the type's whole `==` may not be needed at all.

use super::inlining::stop_inlining;
use super::lifted::{Function, Inlining, Op, Program, Type};
use super::simplify::simplify_within;

/// The most that one function may take in, counting each `==` whole.
const MAX_GROWTH: usize = 600;

pub fn match_compared_values(program: &mut Program) {
    stop_inlining(program);
    for id in program.functions.indices() {
        if is_equality(program, &program.functions[id]) {
            program.functions[id].inlining = Inlining::OnConstructor(1);
        }
    }
    for id in program.functions.indices() {
        if compares_with_constructor(program, &program.functions[id]) {
            simplify_within(program, id, MAX_GROWTH);
        }
    }
    stop_inlining(program);
}

fn is_equality(program: &Program, function: &Function) -> bool {
    let is_data = |ty: &Type| matches!(ty, Type::Data(_)) && !program.is_string(ty);
    function.origin.name == "=="
        && function.params.len() == 2
        && function.param_types().all(is_data)
}

fn compares_with_constructor(program: &Program, function: &Function) -> bool {
    let (definitions, mut found) = (function.definitions(), false);
    function.body.each_op(&mut |_, op, args| {
        found |= matches!(*op, Op::Call(callee) if program.functions[callee].inlining != Inlining::Never)
            && matches!(args[1].var().and_then(|var| definitions[var]), Some((Op::Construct(_), _)));
    });
    found && function.inlining == Inlining::Never
}
