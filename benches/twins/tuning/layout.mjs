// Builds n trees of widgets, and measures each at two zoom levels.
import { Random, run } from "../shared.mjs";

/** @typedef {{ kind: "text", letters: number } | { kind: "image", width: number, height: number }} Leaf */
/** @typedef {{ kind: "padding", margin: number, child: Widget }} Padding */
/** @typedef {Leaf | Padding | { kind: "row" | "column", children: Widget[] }} Widget */

/** @type {(seed: number, depth: number) => Widget} */
const widget = (seed, depth) => {
  const roll = new Random(seed).draw();
  if (depth === 0 && roll % 2 === 0) return { kind: "text", letters: 1 + (roll % 31) };
  if (depth === 0) return { kind: "image", width: 10 + (roll % 90), height: 10 + (roll % 53) };
  if (roll % 5 === 0) return { kind: "padding", margin: roll % 9, child: widget(roll, depth - 1) };
  const children = [];
  for (let i = 0; i < 2 + (roll % 3); i++) children.push(widget(roll + i, depth - 1));
  return { kind: roll % 2 === 0 ? "row" : "column", children };
};

/** @type {(node: Widget, zoom: number) => { width: number, height: number }} */
const measure = (node, zoom) => {
  if (node.kind === "text") return { width: node.letters * 7 * zoom, height: 12 * zoom };
  if (node.kind === "image") return { width: node.width, height: node.height };
  if (node.kind === "padding") {
    const inner = measure(node.child, zoom);
    return { width: inner.width + 2 * node.margin, height: inner.height + 2 * node.margin };
  }
  let width = 0;
  let height = 0;
  for (const child of node.children) {
    const box = measure(child, zoom);
    width = node.kind === "row" ? width + box.width : Math.max(width, box.width);
    height = node.kind === "row" ? Math.max(height, box.height) : height + box.height;
  }
  return { width, height };
};

run((n) => {
  const random = new Random(59);
  const totals = { width: 0, height: 0 };
  for (let page = 0; page < n; page++) {
    const tree = widget(random.draw(), 6);
    for (const zoom of [1, 2]) {
      const { width, height } = measure(tree, zoom);
      totals.width += width;
      totals.height += height;
    }
  }
  return totals;
});
