//! The call graph: which functions are reached, which are recursive, and what a call of each may do.

use super::{Effects, FunctionId, MAIN, Operation, Program};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::BTreeSet;

/// The groups of nodes that reach each other, each after those that it reaches. A group is a cycle if it says so.
pub fn components(edges: &[BTreeSet<usize>]) -> Vec<(Vec<usize>, bool)> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = edges.iter().map(|_| graph.add_node(())).collect();
    for (targets, &from) in edges.iter().zip(&nodes) {
        for &to in targets {
            graph.add_edge(from, nodes[to], ());
        }
    }
    let group = |nodes: Vec<NodeIndex>| {
        let group: Vec<_> = nodes.into_iter().map(NodeIndex::index).collect();
        let is_cycle = group.len() > 1 || edges[group[0]].contains(&group[0]);
        (group, is_cycle)
    };
    kosaraju_scc(&graph).into_iter().map(group).collect()
}

impl Program {
    fn calls(&self) -> Vec<BTreeSet<FunctionId>> {
        self.functions.iter().map(|function| function.body.callees()).collect()
    }

    /// The functions, each after those that it calls, but for cycles.
    pub fn callees_first(&self) -> Vec<FunctionId> {
        components(&self.calls()).into_iter().flat_map(|(group, _)| group).collect()
    }

    /// Removes the functions that are never called, and brings what the others say of themselves up to date.
    pub fn summarise(&mut self) {
        self.remove_unreached();
        let calls = self.calls();
        let groups = components(&calls);
        // Calls without a cycle can still nest deep, or fan out for ever.
        let interval = if self.headers.polls() { 4 } else { 16 };
        let mut heights = vec![0; calls.len()];
        for (number, (group, is_cycle)) in groups.iter().enumerate() {
            let height = group.iter().flat_map(|&id| &calls[id]).map(|&callee| heights[callee] + 1).max();
            let mut effects =
                if *is_cycle { Effects::FAILS | Effects::COSTLY | Effects::ENDLESS } else { Effects::NONE };
            for &id in group {
                self.functions[id].effects = effects;
            }
            for &id in group {
                effects |= Effects::of_block(&self.functions[id].body, &self.functions, &self.variables);
            }
            // A guard may move to another thread, where Rust's values cannot follow. Those below it suffice.
            let is_guarded = *is_cycle || height.unwrap_or(0) % interval == interval - 1;
            let is_guarded = is_guarded && !effects.meets(Effects::READS_RUST);
            for &id in group {
                let function = &mut self.functions[id];
                (function.cycle, function.repeats) = (is_cycle.then_some(number), *is_cycle);
                function.effects = if is_guarded { effects | Effects::LIMIT } else { effects };
                (function.is_guarded, heights[id]) = (is_guarded, height.unwrap_or(0));
            }
        }
        for &caller in groups.iter().flat_map(|(group, _)| group).rev() {
            let (function, mut repeated) = (&self.functions[caller], Vec::new());
            function.body.each_repeated(function.repeats, &mut |statement, repeats| {
                repeated.extend(statement.callee().filter(|_| repeats));
            });
            for callee in repeated {
                self.functions[callee].repeats = true;
            }
        }
    }

    fn remove_unreached(&mut self) {
        let (mut reached, mut pending) = (BTreeSet::new(), vec![MAIN]);
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(self.functions[id].body.callees());
            }
        }
        let (kept, mut ids): (Vec<_>, _) = (reached.into_iter().collect(), 0..);
        self.functions.retain(|_| ids.next().is_some_and(|id| kept.binary_search(&id).is_ok()));
        for function in &mut self.functions {
            function.body.rewrite(&mut |block| {
                for statement in &mut block.statements {
                    if let Operation::Call(callee) = &mut statement.operation {
                        *callee = kept.partition_point(|id| id < callee);
                    }
                }
            });
        }
    }
}
