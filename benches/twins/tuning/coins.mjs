// The fewest coins that make each amount up to 500, in each of n currencies.
import { Random, run } from "../shared.mjs";

const LARGEST = 500;

/** @param {number[]} coins */
function fewest(coins) {
  const table = new Int32Array(LARGEST + 1);
  for (let amount = 1; amount <= LARGEST; amount++) {
    let best = amount;
    for (const coin of coins) {
      if (coin <= amount) best = Math.min(best, table[amount - coin] + 1);
    }
    table[amount] = best;
  }
  return table;
}

run((n) => {
  const seeds = new Random(73);
  let total = 0;
  let worst = 0;
  for (let round = 0; round < n; round++) {
    const seed = seeds.draw();
    const random = new Random(seed + 1);
    const coins = [1];
    for (let left = 3 + (seed % 5); left > 0; left--) coins.push(2 + random.below(120));
    for (const needed of fewest(coins)) {
      total += needed;
      worst = Math.max(worst, needed);
    }
  }
  return { total, worst };
});
