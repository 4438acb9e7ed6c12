use petgraph::algo::tarjan_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Splits the items `0..count` into groups that need each other, each after those that it needs.
/// An edge leads from an item to one that it needs. Unrelated items keep their order.
pub(crate) fn dependency_order(
    count: usize,
    edges: impl IntoIterator<Item = (usize, usize)>,
) -> Vec<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::with_capacity(count, 0);
    for _ in 0..count {
        graph.add_node(());
    }
    for (from, to) in edges {
        graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
    }
    let sorted = |group: Vec<NodeIndex>| {
        let mut items: Vec<_> = group.into_iter().map(NodeIndex::index).collect();
        items.sort_unstable();
        items
    };
    tarjan_scc(&graph).into_iter().map(sorted).collect()
}
