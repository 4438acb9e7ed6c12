//! Gives more parameters to the functions that do next to nothing before they return a function.
//!
//! Their calls become partial applications. Where real work comes first it must stay shared, and
//! `specialise` raises only the calls whose result is applied once.

use super::analysis::run_once;
use super::lifted::{Function, Op, Program, is_function};
use super::simplify::simplify;
use crate::ir::{Effect, FnId, Prim};
use index_vec::{IndexVec, index_vec};

/// A function that builds more than this may be making a table.
const MAX_CONSTRUCTORS: usize = 16;

/// Tells whether it changed anything.
pub fn raise_arity(program: &mut Program) -> bool {
    let is_raised = cheap_closure_makers(program);
    if !is_raised.iter().any(|&raised| raised) {
        return false;
    }
    let counts: Vec<(FnId, usize)> = (program.functions.iter_enumerated())
        .filter(|&(id, _)| is_raised[id])
        .map(|(id, function)| (id, arguments_awaited(function, program)))
        .collect();
    for function in &mut program.functions {
        function.body.each_op_mut(&mut |op, _| {
            if let Op::Call(callee) = *op
                && is_raised[callee]
            {
                *op = Op::Closure(callee);
            }
        });
    }
    for &(id, count) in &counts {
        program.functions[id].is_constant = false;
        program.functions[id].eta_expand(count);
    }
    program.analyse_effects();
    counts.iter().for_each(|&(id, _)| simplify(program, id));
    true
}

fn cheap_closure_makers(program: &Program) -> IndexVec<FnId, bool> {
    let mut is_cheap = index_vec![true; program.functions.len()];
    let mut callers = index_vec![Vec::new(); program.functions.len()];
    let mut costly: Vec<FnId> = program.roots().collect();
    for (id, function) in program.functions.iter_enumerated() {
        let mut built = 0;
        let mut works = !is_function(&function.result) || function.effect > Effect::Fails;
        function.body.each_op(&mut |_, op, _| match op {
            Op::Call(callee) if program.functions[*callee].is_constant => {}
            Op::Call(callee) => callers[*callee].push(id),
            Op::Prim(Prim::Runtime(runtime)) => works |= runtime.allocates,
            Op::Apply => works = true,
            Op::Construct(_) => built += 1,
            _ => {}
        });
        costly.extend((works || built > MAX_CONSTRUCTORS).then_some(id));
    }
    while let Some(id) = costly.pop() {
        if std::mem::replace(&mut is_cheap[id], false) {
            costly.extend(&callers[id]);
        }
    }
    is_cheap
}

/// How many arguments each closure that it returns takes before it does anything.
fn arguments_awaited(function: &Function, program: &Program) -> usize {
    let definitions = function.definitions();
    let mut fewest = usize::MAX;
    function.body.each_exit(&mut |_, atom| {
        fewest = fewest.min(match atom.var().and_then(|var| definitions[var]) {
            Some((Op::Closure(id), held)) => program.functions[*id].params.len() - held.len(),
            _ => 1,
        });
    });
    fewest.min(function.result.params().count())
}

/// A constant that is asked for only once need not be remembered.
pub fn release_constants(program: &mut Program) {
    let is_run_once = run_once(program);
    for (function, is_run_once) in program.functions.iter_mut().zip(is_run_once) {
        function.is_constant &= !is_run_once;
    }
}
