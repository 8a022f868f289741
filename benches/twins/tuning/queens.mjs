// Counts the ways to place eight queens on n boards, each with one hole in every row.
import { Random, run } from "../shared.mjs";

const SIZE = 8;

/** @param {number[]} holes */
function solutions(holes) {
  const columns = new Array(SIZE).fill(false);
  const rising = new Array(2 * SIZE).fill(false);
  const falling = new Array(2 * SIZE).fill(false);

  /** @param {number} row */
  function place(row) {
    if (row === SIZE) return 1;
    let found = 0;
    for (let column = 0; column < SIZE; column++) {
      if (column === holes[row] || columns[column] || rising[row + column] || falling[row - column + SIZE]) continue;
      columns[column] = rising[row + column] = falling[row - column + SIZE] = true;
      found += place(row + 1);
      columns[column] = rising[row + column] = falling[row - column + SIZE] = false;
    }
    return found;
  }

  return place(0);
}

run((n) => {
  const random = new Random(8);
  let total = 0;
  let most = 0;
  for (let board = 0; board < n; board++) {
    const found = solutions(Array.from({ length: SIZE }, () => random.below(SIZE)));
    total += found;
    most = Math.max(most, found);
  }
  return { total, most };
});
