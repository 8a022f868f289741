// The cheapest order in which to multiply each of n chains of matrices.
import { Random, run } from "../shared.mjs";

const MATRICES = 60;

/** @param {number[]} sizes */
function cheapest(sizes) {
  const table = [new Array(MATRICES).fill(0)];
  for (let span = 1; span < MATRICES; span++) {
    const row = [];
    for (let first = 0; first < MATRICES - span; first++) {
      const outer = sizes[first] * sizes[first + span + 1];
      let best = Infinity;
      for (let cut = 0; cut < span; cut++) {
        best = Math.min(best, table[cut][first] + table[span - cut - 1][first + cut + 1] + outer * sizes[first + cut + 1]);
      }
      row.push(best);
    }
    table.push(row);
  }
  return table[MATRICES - 1][0];
}

run((n) => {
  const random = new Random(29);
  const costs = Array.from({ length: n }, () => cheapest(Array.from({ length: MATRICES + 1 }, () => 5 + random.below(95))));
  return { total: costs.reduce((total, cost) => total + cost, 0), dearest: Math.max(...costs) };
});
