// The longest knight's path from a corner of each of n boards with missing squares, by backtracking.
import { Random, run } from "../shared.mjs";

const SIDE = 5;
const JUMPS = [[1, 2], [2, 1], [2, -1], [1, -2], [-1, -2], [-2, -1], [-2, 1], [-1, 2]];

/**
 * @param {boolean[][]} board
 * @param {number} row
 * @param {number} column
 * @returns {number}
 */
function longest(board, row, column) {
  board[row][column] = false;
  let best = 0;
  for (const jump of JUMPS) {
    const r = row + jump[0];
    const c = column + jump[1];
    if (r >= 0 && r < SIDE && c >= 0 && c < SIDE && board[r][c]) best = Math.max(best, longest(board, r, c));
  }
  board[row][column] = true;
  return best + 1;
}

run((n) => {
  const seeds = new Random(101);
  let total = 0;
  let best = 0;
  for (let round = 0; round < n; round++) {
    const random = new Random(seeds.draw() + 1);
    const board = Array.from({ length: SIDE }, (_, row) =>
      Array.from({ length: SIDE }, (_, column) => random.below(7) !== 0 && (row * SIDE + column) % 6 !== 2),
    );
    const length = longest(board, 0, 0);
    total += length;
    best = Math.max(best, length);
  }
  return { total, best };
});
