//! Where tasks fork, and how forks near the leaves come to cost nothing.
//!
//! A recursive function that forks gets a twin that does not. The forking one takes a budget, which
//! halves at each fork and is refilled by a steal, and hands over to the twin when that is spent.

mod independent;
mod sums;
mod twins;
mod vectors;

pub use vectors::make_private;

use super::local::{CallGraph, Program, Read, Role, Statement, Tail, Value};
use crate::Parallel;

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

/// A pass that does little at each node also stops forking where it would have to read a field to
/// get past it. For a costly pass that reading is small change.
pub fn guard(program: &mut Program) {
    let graph = CallGraph::of(program);
    let is_unbounded = graph.reaching(|id| {
        graph.is_recursive(id) || program.functions[id].control != super::local::Control::Once
    });
    for (id, function) in program.functions.iter_mut_enumerated() {
        let Role::Forking { twin } = function.role else {
            continue;
        };
        let group = graph
            .groups
            .iter()
            .find(|group| group.contains(&twin))
            .into_iter()
            .flatten();
        if group
            .flat_map(|&member| &graph.callees[member])
            .any(|&callee| is_unbounded[callee] && !graph.same_group(twin, callee) && callee != id)
        {
            continue;
        }
        let mut leapt = Vec::new();
        function.body.each_tail(&mut |tail| {
            let Tail::Case { scrutinee, arms, .. } = tail else { return };
            let mut leaps = false;
            for arm in arms.iter().filter(|_| function.params.contains(scrutinee) && !leapt.contains(scrutinee)) {
                arm.body.each_statement(&mut |statement| {
                    leaps |= matches!(statement, Statement::Read(Read::Leap { fields, .. }) if arm.pattern.binders().any(|var| var == *fields));
                });
            }
            leapt.extend(leaps.then_some(*scrutinee));
        });
        if let Some(Statement::Let {
            value: Value::Spent(values),
            ..
        }) = function.body.statements.first_mut()
        {
            *values = leapt;
        }
    }
}
