//! Which parameters each function reads to their ends: the most that is consistent.

use super::reach::{Traversers, reach};
use crate::backend::layout::Layouts;
use crate::backend::local::{CallGraph, Control, Function, Program, Role};
use indexmap::IndexSet;

pub fn traversers(program: &Program, layouts: &Layouts) -> Traversers {
    let graph = CallGraph::of(program);
    let callers = graph.callers();
    let mut traversers: Traversers = program
        .functions
        .iter()
        .map(|function| candidates(layouts, function))
        .collect();
    for group in &graph.groups {
        let mut due: IndexSet<_> = group.iter().copied().collect();
        while let Some(id) = due.pop() {
            if traversers[id].is_empty() {
                continue;
            }
            let (_, findings) = reach(layouts, &traversers, id, &program.functions[id]);
            if !findings.unread.is_empty() {
                traversers[id].retain(|position| {
                    findings.unread.iter().all(|(unread, _)| unread != position)
                });
                due.extend(
                    callers[id]
                        .iter()
                        .filter(|&&caller| graph.same_group(id, caller)),
                );
            }
        }
    }
    traversers
}

fn candidates(layouts: &Layouts, function: &Function) -> Vec<usize> {
    let is_candidate = |&position: &usize| match (function.role, &function.control) {
        (Role::Forking { .. } | Role::Facade { .. }, _) => false,
        (_, Control::Scan { node, .. }) => function.params[position] == *node,
        _ => layouts
            .packed_var(function, function.params[position])
            .is_some(),
    };
    (0..function.params.len()).filter(is_candidate).collect()
}
