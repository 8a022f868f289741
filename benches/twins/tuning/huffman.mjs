// Builds a Huffman tree for each of n messages, encodes the message, and decodes it again.
import { Random, run } from "../shared.mjs";

/** @typedef {{ kind: "leaf", weight: number, symbol: number }} Leaf */
/** @typedef {Leaf | { kind: "fork", weight: number, left: Node, right: Node }} Node */

const ALPHABET = 24;

/** @param {Node[]} forest */
function grow(forest) {
  while (forest.length > 1) {
    const [left, right] = forest.sort((a, b) => a.weight - b.weight).splice(0, 2);
    forest.push({ kind: "fork", weight: left.weight + right.weight, left, right });
  }
  return forest[0];
}

/**
 * @param {Node} node
 * @param {number[]} path
 * @param {number[][]} codes
 */
function assign(node, path, codes) {
  if (node.kind === "leaf") {
    codes[node.symbol] = path;
  } else {
    assign(node.left, [...path, 0], codes);
    assign(node.right, [...path, 1], codes);
  }
}

/**
 * @param {Node} tree
 * @param {number[]} bits
 */
function unpack(tree, bits) {
  const symbols = [];
  let node = tree;
  for (const bit of bits) {
    if (node.kind === "fork") node = bit === 0 ? node.left : node.right;
    if (node.kind === "leaf") {
      symbols.push(node.symbol);
      node = tree;
    }
  }
  return symbols;
}

run((n) => {
  const random = new Random(1952);
  const totals = { bits: 0, ones: 0, intact: 0 };
  for (let round = 0; round < n; round++) {
    const message = Array.from({ length: 400 }, () => random.below(random.below(ALPHABET) + 1));
    const weights = new Array(ALPHABET).fill(0);
    for (const symbol of message) weights[symbol]++;
    /** @type {Node[]} */
    const leaves = [];
    weights.forEach((weight, symbol) => {
      if (weight > 0) leaves.push({ kind: "leaf", weight, symbol });
    });
    const tree = grow(leaves);
    /** @type {number[][]} */
    const codes = new Array(ALPHABET);
    assign(tree, [], codes);
    const bits = [];
    for (const symbol of message) {
      for (const bit of codes[symbol]) bits.push(bit);
    }
    const decoded = unpack(tree, bits);
    totals.bits += bits.length;
    totals.ones += bits.reduce((total, bit) => total + bit, 0);
    if (decoded.length === message.length && decoded.every((symbol, at) => symbol === message[at])) totals.intact++;
  }
  return totals;
});
