//! Which functions mention which.

use crate::ir::FnId;
use crate::optimise::lifted::{Function, Op, Program};
use index_vec::{Idx, IndexVec, index_vec};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

/// For each function, those that it calls or makes closures of, once for each mention.
pub fn reference_graph(program: &Program) -> IndexVec<FnId, Vec<FnId>> {
    let functions = program.functions.iter();
    functions.map(|function| function.references()).collect()
}

/// How often each function is mentioned. A root counts as mentioned from outside.
pub fn mentions(program: &Program) -> IndexVec<FnId, usize> {
    let mut mentions = index_vec![0; program.functions.len()];
    let every = program.functions.iter().flat_map(Function::references);
    every
        .chain(program.roots())
        .for_each(|id| mentions[id] += 1);
    mentions
}

/// Marks the functions that a run of the program calls at most once.
pub fn run_once(program: &Program) -> IndexVec<FnId, bool> {
    let mentions = mentions(program);
    let mut is_run_once = index_vec![false; program.functions.len()];
    let mut pending = Vec::from_iter(program.entry);
    while let Some(id) = pending.pop() {
        is_run_once[id] = true;
        program.functions[id]
            .body
            .each_op(&mut |_, op, _| match op {
                Op::Call(callee) if mentions[*callee] == 1 => pending.push(*callee),
                _ => {}
            });
    }
    is_run_once
}

/// Functions have the same number if they lead to each other.
pub fn component_numbers(program: &Program) -> IndexVec<FnId, usize> {
    let all: Vec<FnId> = program.functions.indices().collect();
    let mut numbers = index_vec![0; all.len()];
    for (number, component) in components(&all, &reference_graph(program))
        .iter()
        .enumerate()
    {
        (component.members.iter()).for_each(|&id| numbers[id] = number);
    }
    numbers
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
