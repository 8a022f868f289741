// The edit distances of n pairs of gene fragments.
import { Random, run } from "../shared.mjs";

/** @param {Random} random */
const fragment = (random) => Array.from({ length: 40 + random.below(40) }, () => random.pick("ACGT")).join("");

/**
 * @param {string} source
 * @param {string} target
 */
function distance(source, target) {
  let above = Array.from({ length: target.length + 1 }, (_, column) => column);
  let row = above.slice();
  for (const letter of source) {
    row[0] = above[0] + 1;
    for (let column = 0; column < target.length; column++) {
      const replaced = above[column] + (letter === target[column] ? 0 : 1);
      row[column + 1] = Math.min(replaced, above[column + 1] + 1, row[column] + 1);
    }
    [above, row] = [row, above];
  }
  return above[target.length];
}

run((n) => {
  const random = new Random(5);
  let total = 0;
  let farthest = 0;
  for (let pair = 0; pair < n; pair++) {
    const edits = distance(fragment(random), fragment(random));
    total += edits;
    farthest = Math.max(farthest, edits);
  }
  return { total, farthest };
});
