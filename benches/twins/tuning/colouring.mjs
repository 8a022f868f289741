// Counts the ways to paint each of n maps in three colours so that neighbours differ, by backtracking.
import { Random, run } from "../shared.mjs";

const REGIONS = 22;
const PALETTE = ["red", "green", "blue"];

/**
 * Each region lists its neighbours among those before it.
 * @param {Random} random
 */
function drawMap(random) {
  /** @type {number[][]} */
  const borders = [[]];
  for (let region = 1; region < REGIONS; region++) {
    const drawn = [random.below(region), random.below(region), random.below(region)];
    if (random.below(4) !== 0) drawn.pop();
    borders.push(drawn);
  }
  return borders;
}

/** @type {(borders: number[][], painted: string[]) => number} */
function ways(borders, painted) {
  if (painted.length === REGIONS) return 1;
  const neighbours = borders[painted.length];
  let found = 0;
  for (const colour of PALETTE) {
    if (neighbours.every((neighbour) => painted[neighbour] !== colour)) {
      painted.push(colour);
      found += ways(borders, painted);
      painted.pop();
    }
  }
  return found;
}

run((n) => {
  const random = new Random(28284);
  let total = 0;
  let most = 0;
  let impossible = 0;
  for (let round = 0; round < n; round++) {
    const found = ways(drawMap(random), []);
    total += found;
    most = Math.max(most, found);
    if (found === 0) impossible++;
  }
  return { total, most, impossible };
});
