//! Which functions mention which.

use crate::ir::FnId;
use crate::optimise::lifted::Program;
use index_vec::{Idx, IndexVec};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// For each function, those that it calls or makes closures of, once for each mention.
pub fn reference_graph(program: &Program) -> IndexVec<FnId, Vec<FnId>> {
    let functions = program.functions.iter();
    functions.map(|function| function.references()).collect()
}

#[derive(Debug)]
pub struct Component<I> {
    pub members: Vec<I>,
    pub is_cycle: bool,
}

/// The strongly connected components among `nodes`, each after those it leads to.
pub fn components<I: Idx>(nodes: &[I], edges: &IndexVec<I, Vec<I>>) -> Vec<Component<I>> {
    let mut graph = DiGraph::<I, ()>::new();
    let indices: FxHashMap<I, NodeIndex> = nodes
        .iter()
        .map(|&node| (node, graph.add_node(node)))
        .collect();
    for node in nodes {
        for target in edges[*node].iter().filter_map(|target| indices.get(target)) {
            graph.add_edge(indices[node], *target, ());
        }
    }
    let component = |indices: Vec<NodeIndex>| {
        let mut members: Vec<I> = indices.into_iter().map(|index| graph[index]).collect();
        members.sort();
        let is_cycle = members.len() > 1 || edges[members[0]].contains(&members[0]);
        Component { members, is_cycle }
    };
    let found = petgraph::algo::tarjan_scc(&graph);
    found.into_iter().map(component).collect()
}
