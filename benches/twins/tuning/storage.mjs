// Builds n trees of shelves with bins at their leaves, and takes stock of each.
import { Random, run } from "../shared.mjs";

/** @typedef {{ kind: "bin", items: number[] } | { kind: "shelf", parts: Node[] }} Node */

/**
 * @param {number} depth
 * @param {Random} random
 * @returns {Node}
 */
function build(depth, random) {
  if (depth === 0) {
    const drawn = random.draw();
    const first = drawn % 97;
    const end = first + (drawn % 10) + 1;
    const items = [];
    for (let item = first; item < end; item++) items.push(item);
    return { kind: "bin", items };
  }
  const parts = [];
  for (let part = 0; part < 4; part++) parts.push(build(depth - 1, random));
  return { kind: "shelf", parts };
}

/**
 * @param {{ shelves: number, items: number, weight: number }} stock
 * @param {Node} node
 */
function takeStock(stock, node) {
  if (node.kind === "bin") {
    stock.items += node.items.length;
    for (const item of node.items) stock.weight += item;
  } else {
    stock.shelves++;
    for (const part of node.parts) takeStock(stock, part);
  }
}

run((n) => {
  const random = new Random(8128);
  const stock = { shelves: 0, items: 0, weight: 0 };
  for (let round = 0; round < n; round++) takeStock(stock, build(5, random));
  return stock;
});
