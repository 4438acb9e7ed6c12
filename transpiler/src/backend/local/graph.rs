//! Who calls whom.

use super::Program;
use crate::ir::FnId;
use index_vec::{IndexVec, index_vec};
use petgraph::graph::{DiGraph, NodeIndex};

pub struct CallGraph {
    /// Functions that call one another, callees before their callers.
    pub groups: Vec<Vec<FnId>>,
    pub callees: IndexVec<FnId, Vec<FnId>>,
    group_of: IndexVec<FnId, usize>,
}

impl CallGraph {
    pub fn of(program: &Program) -> CallGraph {
        let mut graph = DiGraph::<(), ()>::new();
        let mut callees = IndexVec::new();
        for function in &program.functions {
            let mut called = Vec::new();
            function
                .body
                .each_statement(&mut |statement| called.extend(statement.callees()));
            called.sort();
            called.dedup();
            callees.push(called);
            graph.add_node(());
        }
        for (caller, called) in callees.iter_enumerated() {
            let node = |id: FnId| NodeIndex::new(id.index());
            graph.extend_with_edges(called.iter().map(|&callee| (node(caller), node(callee))));
        }
        let ids = |nodes: Vec<NodeIndex>| {
            nodes
                .into_iter()
                .map(|node| FnId::new(node.index()))
                .collect()
        };
        let groups: Vec<Vec<FnId>> = petgraph::algo::tarjan_scc(&graph)
            .into_iter()
            .map(ids)
            .collect();
        let mut group_of = index_vec![0; callees.len()];
        for (group, members) in groups.iter().enumerate() {
            members.iter().for_each(|&id| group_of[id] = group);
        }
        CallGraph {
            groups,
            callees,
            group_of,
        }
    }

    pub fn same_group(&self, a: FnId, b: FnId) -> bool {
        self.group_of[a] == self.group_of[b]
    }

    /// An upper bound on the length of a chain of calls in which no function comes twice.
    pub fn longest_chain(&self) -> usize {
        let mut lengths = vec![0; self.groups.len()];
        for (group, members) in self.groups.iter().enumerate() {
            let callees = members.iter().flat_map(|&id| &self.callees[id]);
            let below = callees.map(|&id| lengths[self.group_of[id]]).max();
            lengths[group] = members.len() + below.unwrap_or(0);
        }
        lengths.into_iter().max().unwrap_or(0)
    }

    pub fn is_recursive(&self, id: FnId) -> bool {
        self.groups[self.group_of[id]].len() > 1 || self.callees[id].contains(&id)
    }

    /// Which functions pass the test, or lead to one that does.
    pub fn reaching(&self, mut test: impl FnMut(FnId) -> bool) -> IndexVec<FnId, bool> {
        let mut reaches = index_vec![false; self.callees.len()];
        for group in &self.groups {
            let holds = group
                .iter()
                .any(|&id| test(id) || self.callees[id].iter().any(|&callee| reaches[callee]));
            group.iter().for_each(|&id| reaches[id] = holds);
        }
        reaches
    }

    /// Which functions pass the test, or are reached from one that does.
    pub fn reached_from(&self, mut test: impl FnMut(FnId) -> bool) -> IndexVec<FnId, bool> {
        let mut reached = index_vec![false; self.callees.len()];
        for group in self.groups.iter().rev() {
            if group.iter().any(|&id| reached[id] || test(id)) {
                for &id in group {
                    reached[id] = true;
                    self.callees[id]
                        .iter()
                        .for_each(|&callee| reached[callee] = true);
                }
            }
        }
        reached
    }

    pub fn callers(&self) -> IndexVec<FnId, Vec<FnId>> {
        let mut callers = index_vec![Vec::new(); self.callees.len()];
        for (caller, called) in self.callees.iter_enumerated() {
            called
                .iter()
                .for_each(|&callee| callers[callee].push(caller));
        }
        callers
    }
}
