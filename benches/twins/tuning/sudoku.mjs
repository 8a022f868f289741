// Counts the solutions of n sudokus, made by blanking about half of a full grid.
import { Random, run } from "../shared.mjs";

const places = Array.from({ length: 81 }, (_, cell) => ({
  cell,
  row: Math.floor(cell / 9),
  column: cell % 9,
  band: Math.floor(cell / 27),
  stack: Math.floor((cell % 9) / 3),
}));
const peers = places.map((a) =>
  places
    .filter((b) => a !== b && (a.row === b.row || a.column === b.column || (a.band === b.band && a.stack === b.stack)))
    .map((b) => b.cell),
);

/** @type {(grid: number[], from: number) => number} */
const solutions = (grid, from) => {
  const cell = grid.indexOf(0, from);
  if (cell < 0) return 1;
  let found = 0;
  for (let digit = 1; digit <= 9; digit++) {
    if (peers[cell].every((peer) => grid[peer] !== digit)) {
      grid[cell] = digit;
      found += solutions(grid, cell + 1);
    }
  }
  grid[cell] = 0;
  return found;
};

run((n) => {
  const random = new Random(43);
  const full = places.map(({ row, band, column }) => ((row * 3 + band + column) % 9) + 1);
  const counts = Array.from({ length: n }, () => solutions(full.map((digit) => (random.below(100) < 52 ? 0 : digit)), 0));
  return { total: counts.reduce((total, found) => total + found, 0), proper: counts.filter((found) => found === 1).length };
});
