// Counts the ways to load each of n sets of parcels into three vans, by backtracking.
import { Random, run } from "../shared.mjs";

/**
 * @param {number[]} parcels
 * @param {number} placed
 * @param {number[]} rooms
 * @returns {number}
 */
function countWays(parcels, placed, rooms) {
  if (placed === parcels.length) return 1;
  const weight = parcels[placed];
  let ways = 0;
  for (let van = 0; van < rooms.length; van++) {
    if (weight > rooms[van]) continue;
    rooms[van] -= weight;
    ways += countWays(parcels, placed + 1, rooms);
    rooms[van] += weight;
  }
  return ways;
}

run((n) => {
  const random = new Random(2718);
  let ways = 0;
  let most = 0;
  for (let round = 0; round < n; round++) {
    const parcels = Array.from({ length: 11 }, () => random.below(50) + 10);
    const third = Math.floor(parcels.reduce((total, weight) => total + weight, 0) / 3);
    const found = countWays(parcels, 0, [third - 15, third + 2, third + 20]);
    ways += found;
    most = Math.max(most, found);
  }
  return { ways, most };
});
