// Draws n pairs of pictures as quadtrees, lays a quarter turn of one over the other, and measures the ink.
import { Random, run } from "../shared.mjs";

const LEVELS = 5;

/**
 * A leaf is its shade, and 0 is blank.
 * @typedef {number | { nw: Tree, ne: Tree, se: Tree, sw: Tree }} Tree
 */

/** @type {(random: Random, depth: number) => Tree} */
function draw(random, depth) {
  const roll = random.below(10);
  if (depth === 0 || (depth < LEVELS && roll < 3)) return Math.max(0, random.below(8) - 3);
  const below = depth - 1;
  return { nw: draw(random, below), ne: draw(random, below), se: draw(random, below), sw: draw(random, below) };
}

/** @type {(tree: Tree) => Tree} */
function turn(tree) {
  if (typeof tree === "number") return tree;
  return { nw: turn(tree.sw), ne: turn(tree.nw), se: turn(tree.ne), sw: turn(tree.se) };
}

/** @type {(top: Tree, bottom: Tree) => Tree} */
function overlay(top, bottom) {
  if (top === 0) return bottom;
  if (typeof top === "number" || bottom === 0) return top;
  const under = typeof bottom === "number" ? { nw: bottom, ne: bottom, se: bottom, sw: bottom } : bottom;
  const nw = overlay(top.nw, under.nw);
  const ne = overlay(top.ne, under.ne);
  const se = overlay(top.se, under.se);
  const sw = overlay(top.sw, under.sw);
  // Four equal leaves become one.
  return typeof nw === "number" && nw === ne && nw === se && nw === sw ? nw : { nw, ne, se, sw };
}

/** @type {(tree: Tree, area: number) => number} */
function ink(tree, area) {
  if (typeof tree === "number") return tree * area;
  const part = area / 4;
  return ink(tree.nw, part) + ink(tree.ne, part) + ink(tree.se, part) + ink(tree.sw, part);
}

/** @type {(tree: Tree) => number} */
function leaves(tree) {
  return typeof tree === "number" ? 1 : leaves(tree.nw) + leaves(tree.ne) + leaves(tree.se) + leaves(tree.sw);
}

run((n) => {
  const random = new Random(31622);
  const totals = { ink: 0, leaves: 0 };
  for (let round = 0; round < n; round++) {
    const first = draw(random, LEVELS);
    const second = draw(random, LEVELS);
    const picture = overlay(turn(first), second);
    totals.ink += ink(picture, 1024);
    totals.leaves += leaves(picture);
  }
  return totals;
});
