// Tarjan's strongly connected components of n directed graphs.
import { Random, run } from "../shared.mjs";

const SIZE = 200;
const UNSEEN = -1;

/** @param {Random} random */
function drawGraph(random) {
  const edges = [];
  for (let node = 0; node < SIZE; node++) {
    const targets = [];
    for (let left = random.below(4); left > 0; left--) targets.push(random.below(SIZE));
    edges.push(targets);
  }
  return edges;
}

/** @param {number[][]} edges */
function componentSizes(edges) {
  const order = new Int32Array(SIZE).fill(UNSEEN);
  const low = new Int32Array(SIZE);
  const open = new Uint8Array(SIZE);
  /** @type {number[]} */
  const stack = [];
  /** @type {number[]} */
  const sizes = [];
  let clock = 0;

  /** @param {number} node */
  function visit(node) {
    const base = stack.length;
    order[node] = low[node] = clock++;
    open[node] = 1;
    stack.push(node);
    for (const target of edges[node]) {
      if (order[target] === UNSEEN) {
        visit(target);
        low[node] = Math.min(low[node], low[target]);
      } else if (open[target]) {
        low[node] = Math.min(low[node], order[target]);
      }
    }
    if (low[node] === order[node]) {
      sizes.push(stack.length - base);
      while (stack.length > base) open[/** @type {number} */ (stack.pop())] = 0;
    }
  }

  for (let node = 0; node < SIZE; node++) {
    if (order[node] === UNSEEN) visit(node);
  }
  return sizes;
}

run((n) => {
  const random = new Random(17320);
  let components = 0;
  let cyclic = 0;
  let largest = 0;
  for (let round = 0; round < n; round++) {
    for (const members of componentSizes(drawGraph(random))) {
      components++;
      if (members > 1) cyclic++;
      largest = Math.max(largest, members);
    }
  }
  return { components, cyclic, largest };
});
