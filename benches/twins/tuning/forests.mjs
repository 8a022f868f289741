// Kruskal's minimum spanning forests of n graphs, with union by size.
import { Random, run } from "../shared.mjs";

const NODES = 500;

/** @type {(parents: number[], node: number) => number} */
const root = (parents, node) => {
  while (parents[node] !== node) node = parents[node];
  return node;
};

run((n) => {
  const random = new Random(31);
  const makeEdge = () => ({ from: random.below(NODES), to: random.below(NODES), weight: random.below(1000) });
  let weight = 0;
  let trees = n * NODES;
  for (let graph = 0; graph < n; graph++) {
    const edges = Array.from({ length: NODES * 3 }, makeEdge).sort((a, b) => a.weight - b.weight);
    const parents = Array.from({ length: NODES }, (_, node) => node);
    const sizes = new Array(NODES).fill(1);
    for (const edge of edges) {
      const a = root(parents, edge.from);
      const b = root(parents, edge.to);
      if (a === b) continue;
      const [small, large] = sizes[a] < sizes[b] ? [a, b] : [b, a];
      parents[small] = large;
      sizes[large] += sizes[small];
      weight += edge.weight;
      trees--;
    }
  }
  return { weight, trees };
});
