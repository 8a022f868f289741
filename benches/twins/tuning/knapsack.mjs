// The most valuable load for each of n knapsacks, chosen from thirty items.
import { Random, run } from "../shared.mjs";

const CAPACITY = 200;

/** @param {{ weight: number, value: number }[]} items */
function bestLoad(items) {
  const best = new Int32Array(CAPACITY + 1);
  for (const { weight, value } of items) {
    for (let room = CAPACITY; room >= weight; room--) {
      best[room] = Math.max(best[room], best[room - weight] + value);
    }
  }
  return best[CAPACITY];
}

run((n) => {
  const random = new Random(31337);
  let total = 0;
  let richest = 0;
  for (let round = 0; round < n; round++) {
    const items = Array.from({ length: 30 }, () => ({ weight: random.below(40) + 1, value: random.below(100) + 1 }));
    const value = bestLoad(items);
    total += value;
    richest = Math.max(richest, value);
  }
  return { total, richest };
});
