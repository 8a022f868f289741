// The tallest stack that can be built from each of n sets of boxes, with every box on a wider and deeper one.
import { Random, run } from "../shared.mjs";

/** @typedef {{ width: number, depth: number, height: number }} Box */

/** @param {Box[]} boxes */
function tallest(boxes) {
  boxes.sort((a, b) => a.width - b.width);
  // Each stack is the tallest that stands on one of the narrower boxes.
  /** @type {Box[]} */
  const stacks = [];
  for (const { width, depth, height } of boxes) {
    let above = 0;
    for (const stack of stacks) {
      if (stack.width < width && stack.depth < depth) above = Math.max(above, stack.height);
    }
    stacks.push({ width, depth, height: height + above });
  }
  return stacks.reduce((best, stack) => Math.max(best, stack.height), 0);
}

run((n) => {
  const random = new Random(14142);
  let total = 0;
  let record = 0;
  for (let round = 0; round < n; round++) {
    const boxes = Array.from({ length: 80 }, () => ({
      width: 1 + random.below(100),
      depth: 1 + random.below(100),
      height: 1 + random.below(30),
    }));
    const height = tallest(boxes);
    total += height;
    record = Math.max(record, height);
  }
  return { total, record };
});
