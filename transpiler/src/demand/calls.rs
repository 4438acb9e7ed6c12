//! Which functions mention which.

use crate::core_ir::{Expr, ExprKind, Program};
use crate::ir::FnId;
use index_vec::{IndexVec, index_vec};
use petgraph::algo::tarjan_scc;
use petgraph::graphmap::DiGraphMap;

/// The strongly connected components of the call graph.
pub(super) struct Components {
    /// Callees come before their callers.
    pub order: Vec<Vec<FnId>>,
    /// The component of each function that is part of a cycle.
    cycles: IndexVec<FnId, Option<usize>>,
}

impl Components {
    pub fn of(program: &Program) -> Self {
        Components::by(program, |body| body.globals().into_iter().collect())
    }

    /// With an edge to each function that `mentions` finds in a body.
    pub fn by(program: &Program, mentions: impl Fn(&Expr) -> Vec<FnId>) -> Self {
        let mut graph = DiGraphMap::<FnId, ()>::new();
        for (caller, function) in program.functions.iter_enumerated() {
            graph.add_node(caller);
            graph.extend(
                mentions(&function.body)
                    .into_iter()
                    .map(|callee| (caller, callee)),
            );
        }
        let order = tarjan_scc(&graph);
        let mut cycles = index_vec![None; program.functions.len()];
        for (index, members) in order.iter().enumerate() {
            if members.len() > 1 || graph.contains_edge(members[0], members[0]) {
                members
                    .iter()
                    .for_each(|&member| cycles[member] = Some(index));
            }
        }
        Components { order, cycles }
    }

    pub fn is_recursive(&self, id: FnId) -> bool {
        self.cycles[id].is_some()
    }

    /// Whether each may lead to the other.
    pub fn are_mutual(&self, one: FnId, other: FnId) -> bool {
        self.is_recursive(one) && self.cycles[one] == self.cycles[other]
    }
}

/// Removes the functions that neither the entry point nor an export reaches.
pub(super) fn prune(program: &mut Program) {
    let mut is_reached = index_vec![false; program.functions.len()];
    let mut waiting: Vec<FnId> = program
        .entry
        .iter()
        .chain(&program.exports)
        .copied()
        .collect();
    while let Some(id) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            waiting.extend(program.functions[id].body.globals());
        }
    }
    let mut renumbered: IndexVec<FnId, FnId> = IndexVec::new();
    for (function, is_reached) in std::mem::take(&mut program.functions)
        .into_iter()
        .zip(is_reached)
    {
        renumbered.push(program.functions.next_idx());
        program.functions.extend(is_reached.then_some(function));
    }
    for function in &mut program.functions {
        function.body.rewrite(&mut |expr| {
            if let ExprKind::Global(id) = &mut expr.kind {
                *id = renumbered[*id];
            }
        });
    }
    for root in program.entry.iter_mut().chain(&mut program.exports) {
        *root = renumbered[*root];
    }
}
