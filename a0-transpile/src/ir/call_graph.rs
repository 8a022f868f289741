//! The call graph: which functions are recursive, and how deep the others call.

use super::{Function, FunctionId, MAIN, Node, Operation, Role, Summary};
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

/// Sets each function's `cycle`, `height` and `repeats`. A pass that changes who calls whom ends with this.
pub fn find_cycles(functions: &mut [Function]) {
    let groups = callees_first(functions);
    for (number, group) in groups.iter().enumerate() {
        let called: Vec<FunctionId> =
            group.iter().flat_map(|&function| Summary::of(&functions[function].body).called).collect();
        let cycle = (group.len() > 1 || called.contains(&group[0])).then_some(number);
        for &function in group {
            (functions[function].cycle, functions[function].height) = (cycle, 0);
            functions[function].repeats = cycle.is_some();
        }
        let height = called.iter().map(|&callee| functions[callee].height + 1).max().unwrap_or(0);
        for &function in group {
            functions[function].height = height;
        }
    }
    for &caller in groups.iter().flatten().rev() {
        let mut repeated = Vec::new();
        functions[caller].body.walk_loops(functions[caller].repeats, &mut |expression, repeats| {
            if let Node::Apply(Operation::Call(callee), _) = expression.node {
                repeated.extend(repeats.then_some(callee));
            }
        });
        for callee in repeated {
            functions[callee].repeats = true;
        }
    }
}

/// The functions that run only after a wrong guess, in order.
pub fn exact_copies(functions: &[Function]) -> Vec<FunctionId> {
    let (mut is_usual, mut pending) = (vec![false; functions.len()], vec![MAIN]);
    while let Some(id) = pending.pop() {
        let is_fallback = functions[id].role == Role::Region && !functions[id].guesses;
        if !is_fallback && !std::mem::replace(&mut is_usual[id], true) {
            pending.extend(Summary::of(&functions[id].body).called);
        }
    }
    (0..functions.len()).filter(|&id| !is_usual[id]).collect()
}
