// Drops n grains of sand on a table, and follows the avalanches that they start.
import { Random, run } from "../shared.mjs";

const SIDE = 24;

/** @param {number} cell */
function neighboursOf(cell) {
  const x = cell % SIDE;
  const y = Math.floor(cell / SIDE);
  const cells = [];
  if (x > 0) cells.push(cell - 1);
  if (x < SIDE - 1) cells.push(cell + 1);
  if (y > 0) cells.push(cell - SIDE);
  if (y < SIDE - 1) cells.push(cell + SIDE);
  return cells;
}

/**
 * A cell topples at its fourth grain, and joins the next wave.
 * @param {Uint8Array} heights
 * @param {number[]} toppled
 * @param {number} cell
 */
function addGrain(heights, toppled, cell) {
  if (++heights[cell] === 4) {
    heights[cell] = 0;
    toppled.push(cell);
  }
}

run((n) => {
  const random = new Random(1987);
  const neighbours = Array.from({ length: SIDE * SIDE }, (_, cell) => neighboursOf(cell));
  const heights = new Uint8Array(SIDE * SIDE);
  let topples = 0;
  let largest = 0;
  for (let grain = 0; grain < n; grain++) {
    /** @type {number[]} */
    let toppled = [];
    addGrain(heights, toppled, random.below(SIDE * SIDE));
    let size = 0;
    while (toppled.length > 0) {
      const wave = toppled;
      toppled = [];
      size += wave.length;
      for (const source of wave) {
        for (const cell of neighbours[source]) addGrain(heights, toppled, cell);
      }
    }
    topples += size;
    largest = Math.max(largest, size);
  }
  return { grains: heights.reduce((total, height) => total + height, 0), topples, largest };
});
