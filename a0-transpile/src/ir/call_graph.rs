//! The call graph: which functions are recursive, and how deep the others call.

use super::{Function, FunctionId, Summary};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// The groups of functions that call each other, each after those that it calls.
pub fn callees_first(functions: &[Function]) -> Vec<Vec<FunctionId>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = functions.iter().map(|_| graph.add_node(())).collect();
    for (function, &caller) in functions.iter().zip(&nodes) {
        for callee in Summary::of(&function.body).called {
            graph.add_edge(caller, nodes[callee], ());
        }
    }
    kosaraju_scc(&graph)
        .into_iter()
        .map(|group| group.into_iter().map(petgraph::graph::NodeIndex::index).collect())
        .collect()
}

/// Sets each function's `cycle` and `height`.
pub fn find_cycles(functions: &mut [Function]) {
    for (number, group) in callees_first(functions).into_iter().enumerate() {
        let called: Vec<FunctionId> =
            group.iter().flat_map(|&function| Summary::of(&functions[function].body).called).collect();
        let cycle = (group.len() > 1 || called.contains(&group[0])).then_some(number);
        for &function in &group {
            (functions[function].cycle, functions[function].height) = (cycle, 0);
        }
        let height = called.iter().map(|&callee| functions[callee].height + 1).max().unwrap_or(0);
        for &function in &group {
            functions[function].height = height;
        }
    }
}
