// Inserts 500 keys into each of n AVL trees, and totals their heights and the depths of their keys.
import { Random, run } from "../shared.mjs";

/** @typedef {{ left: Node | null, key: number, right: Node | null, height: number }} Node */

/** @param {Node | null} tree */
const height = (tree) => (tree ? tree.height : 0);
/** @param {Node} node */
const lean = (node) => height(node.left) - height(node.right);

/** @param {Node} node */
function measured(node) {
  node.height = Math.max(height(node.left), height(node.right)) + 1;
  return node;
}

/** @param {Node} node */
function rotateRight(node) {
  const top = node.left;
  if (!top) return node;
  node.left = top.right;
  top.right = measured(node);
  return measured(top);
}

/** @param {Node} node */
function rotateLeft(node) {
  const top = node.right;
  if (!top) return node;
  node.right = top.left;
  top.left = measured(node);
  return measured(top);
}

/**
 * @param {Node | null} node
 * @param {number} key
 * @returns {Node}
 */
function insert(node, key) {
  if (!node) return { left: null, key, right: null, height: 1 };
  if (key === node.key) return node;
  if (key < node.key) node.left = insert(node.left, key);
  else node.right = insert(node.right, key);
  const tilt = lean(node);
  if (tilt > 1) {
    if (node.left && lean(node.left) < 0) node.left = rotateLeft(node.left);
    return rotateRight(node);
  }
  if (tilt < -1) {
    if (node.right && lean(node.right) > 0) node.right = rotateRight(node.right);
    return rotateLeft(node);
  }
  return measured(node);
}

/** @type {(tree: Node | null, depth: number) => number} */
const depths = (tree, depth) => (tree ? depth + depths(tree.left, depth + 1) + depths(tree.right, depth + 1) : 0);

run((n) => {
  const seeds = new Random(79);
  const totals = { heights: 0, depths: 0 };
  for (let round = 0; round < n; round++) {
    const random = new Random(seeds.draw() + 1);
    let tree = null;
    for (let i = 0; i < 500; i++) tree = insert(tree, random.below(2000));
    totals.heights += height(tree);
    totals.depths += depths(tree, 1);
  }
  return totals;
});
