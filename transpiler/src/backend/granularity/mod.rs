//! Where tasks fork, and how forks near the leaves come to cost nothing.
//!
//! A recursive function that forks gets a twin that does not. The forking one takes a budget, which
//! halves at each fork and is refilled by a steal, and hands over to the twin when that is spent.

mod extremes;
mod independent;
mod sums;
mod twins;
mod vectors;

pub use vectors::make_private;

use super::local::{
    Arm, CallGraph, Control, Function, Program, Read, Role, Statement, Tail, Value,
};
use crate::Parallel;
use crate::ir::{FnId, Var};
use index_vec::{IndexVec, index_vec};

/// Works on the general form, once the writers have been chosen.
pub fn plan(program: &mut Program, parallel: Parallel) {
    let (graph, as_written) = (CallGraph::of(program), program.functions.clone());
    match parallel {
        Parallel::Off => {
            return program
                .functions
                .iter_mut()
                .for_each(twins::run_in_sequence);
        }
        Parallel::Auto => independent::find(program, &graph),
        Parallel::Annotated => {}
    }
    twins::make(program, &graph, as_written);
}

/// A pass also stops forking where it would have to read a field to get past it. If it is costly, it
/// stops only once that reading has ceased to be small change.
pub fn guard(program: &mut Program) {
    let costly = costly_functions(program);
    for function in &mut program.functions {
        let Role::Forking { twin } = function.role else {
            continue;
        };
        let leapt = leapt_parameters(function);
        if let Some(Statement::Let {
            value: Value::Spent { values, is_costly },
            ..
        }) = function.body.statements.first_mut()
        {
            (*values, *is_costly) = (leapt, costly[twin]);
        }
    }
}

/// Those that, with the functions that they recurse through, call something else that loops.
pub fn costly_functions(program: &Program) -> IndexVec<FnId, bool> {
    let graph = CallGraph::of(program);
    let is_unbounded = graph
        .reaching(|id| graph.is_recursive(id) || program.functions[id].control != Control::Once);
    let mut costly = index_vec![false; program.functions.len()];
    for group in &graph.groups {
        let mut callees = group.iter().flat_map(|&member| &graph.callees[member]);
        let is_costly =
            callees.any(|&callee| is_unbounded[callee] && !graph.same_group(group[0], callee));
        group.iter().for_each(|&id| costly[id] = is_costly);
    }
    costly
}

/// The parameters whose own fields are leapt over.
fn leapt_parameters(function: &Function) -> Vec<Var> {
    let leaps = |arm: &Arm| {
        let mut leaps = false;
        arm.body.each_statement(&mut |statement| {
            if let Statement::Read(Read::Leap { fields, .. }) = statement {
                leaps |= arm.pattern.binders().any(|var| var == *fields);
            }
        });
        leaps
    };
    let mut leapt = Vec::new();
    function.body.each_tail(&mut |tail| {
        if let Tail::Case {
            scrutinee, arms, ..
        } = tail
            && function.params.contains(scrutinee)
            && !leapt.contains(scrutinee)
            && arms.iter().any(leaps)
        {
            leapt.push(*scrutinee);
        }
    });
    leapt
}
