// Conway's game of life on a torus, for n generations.
import { Random, run } from "../shared.mjs";

const SIDE = 64;
const OFFSETS = [[-1, -1], [-1, 0], [-1, 1], [0, -1], [0, 1], [1, -1], [1, 0], [1, 1]];

/** @param {boolean[][]} grid */
function step(grid) {
  return grid.map((row, y) =>
    row.map((alive, x) => {
      let neighbours = 0;
      for (const offset of OFFSETS) {
        if (grid[(y + offset[0] + SIDE) % SIDE][(x + offset[1] + SIDE) % SIDE]) neighbours++;
      }
      return neighbours === 3 || (neighbours === 2 && alive);
    }),
  );
}

/** @param {boolean[][]} grid */
const population = (grid) => grid.reduce((total, row) => total + row.filter(Boolean).length, 0);

run((n) => {
  const random = new Random(42);
  let grid = Array.from({ length: SIDE }, () => Array.from({ length: SIDE }, () => random.below(3) === 0));
  let lived = 0;
  for (let generation = 0; generation < n; generation++) {
    grid = step(grid);
    lived += population(grid);
  }
  return { alive: population(grid), lived };
});
