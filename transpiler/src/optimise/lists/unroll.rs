//! Unrolls library and local loops over lists that are written out, such as `maximum [a, b, c]`.

use super::consumers::consumed_parameters;
use crate::ir::{Effect, FnId};
use crate::optimise::analysis::run_once;
use crate::optimise::inlining::stop_inlining;
use crate::optimise::lifted::{Atom, Function, Inlining, Op, Program, Tail};
use crate::optimise::simplify::simplify_within;

/// The most code that one loop may become.
const MAX_UNROLLED: usize = 100;
/// The most that one function may grow by.
const MAX_GROWTH: usize = 400;

pub fn unroll(program: &mut Program) {
    stop_inlining(program);
    for (id, positions) in consumed_parameters(program).into_iter_enumerated() {
        let function = &program.functions[id];
        if let Some(&position) = positions.first()
            && (function.origin.in_library || function.is_local())
            && function.effect <= Effect::Fails
            && !program.is_string(&function.result)
            && let Some(turns) = turns(id, function, position)
        {
            let longest = longest(function.body.size(), turns);
            program.functions[id].inlining = Inlining::OnLiteral { position, longest };
        }
    }
    for (id, is_run_once) in run_once(program).into_iter_enumerated() {
        let function = &program.functions[id];
        let mut has_literal = false;
        function.body.each_op(&mut |var, op, _| {
            has_literal |= matches!(op, Op::Construct(_) | Op::Text(_))
                && program.is_list(&function.locals[var].ty);
        });
        if has_literal && !is_run_once && !function.is_constant {
            simplify_within(program, id, MAX_GROWTH);
        }
    }
    stop_inlining(program);
}

/// From how many places a function calls itself, if it does, and always on the tail of this list.
fn turns(id: FnId, function: &Function, position: usize) -> Option<usize> {
    let (list, mut tails) = (Atom::Var(function.params[position]), Vec::new());
    function.body.walk(&mut |block| match &block.tail {
        Tail::Case(case) if case.scrutinee == list => {
            let binders = case.arms.iter().map(|arm| arm.pattern.binders());
            tails.extend(binders.filter_map(|it| it.get(1).copied().map(Atom::Var)));
        }
        _ => {}
    });
    let (mut turns, mut advances) = (0, true);
    function.body.each_op(&mut |_, op, args| {
        if *op == Op::Call(id) {
            turns += 1;
            advances &= tails.contains(&args[position]);
        }
    });
    (advances && turns > 0).then_some(turns)
}

/// The length up to which to unroll a loop of this size, which goes round from so many places.
fn longest(size: usize, turns: usize) -> usize {
    let (mut length, mut copies) = (0, 1);
    while copies * size.max(1) <= MAX_UNROLLED {
        (length, copies) = (length + 1, 1 + copies * turns);
    }
    length
}
