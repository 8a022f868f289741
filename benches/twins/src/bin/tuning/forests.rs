//! Kruskal's minimum spanning forests of `n` graphs, with union by size.

use serde_json::{Value, json};
use twins::Random;

const NODES: usize = 500;

struct Edge {
    from: usize,
    to: usize,
    weight: usize,
}

fn root(parents: &[usize], mut node: usize) -> usize {
    while parents[node] != node {
        node = parents[node];
    }
    node
}

pub fn run(n: usize) -> Value {
    let mut random = Random::new(31);
    let (mut weight, mut trees) = (0, n * NODES);
    for _ in 0..n {
        let mut edges: Vec<Edge> = (0..NODES * 3)
            .map(|_| Edge { from: random.below(NODES), to: random.below(NODES), weight: random.below(1000) })
            .collect();
        edges.sort_by_key(|edge| edge.weight);
        let mut parents: Vec<usize> = (0..NODES).collect();
        let mut sizes = vec![1; NODES];
        for edge in edges {
            let (a, b) = (root(&parents, edge.from), root(&parents, edge.to));
            if a != b {
                let (small, large) = if sizes[a] < sizes[b] { (a, b) } else { (b, a) };
                parents[small] = large;
                sizes[large] += sizes[small];
                weight += edge.weight;
                trees -= 1;
            }
        }
    }
    json!({ "weight": weight, "trees": trees })
}
