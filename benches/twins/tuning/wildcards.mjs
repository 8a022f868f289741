// Parses n wildcard patterns with nested alternatives into trees, and matches file names against each.
import { Random, run } from "../shared.mjs";

const PIECES = ["a", "b", "?", "*", "*", "ab", "{a,b}", "{c,a*}", "{ab,{b,c}?,}", "c"];

/**
 * @typedef {{ kind: "letter", letter: string } | { kind: "any" } | { kind: "star" }
 *   | { kind: "choice", options: Node[] } | { kind: "sequence", parts: Node[] }} Node
 */

/** @param {string} text */
function parse(text) {
  let at = 0;

  /** @returns {Node} */
  function sequence() {
    /** @type {Node[]} */
    const parts = [];
    for (; at < text.length && text[at] !== "," && text[at] !== "}"; at++) {
      const letter = text[at];
      if (letter === "{") parts.push(choice());
      else if (letter === "*") parts.push({ kind: "star" });
      else if (letter === "?") parts.push({ kind: "any" });
      else parts.push({ kind: "letter", letter });
    }
    return { kind: "sequence", parts };
  }

  /** @returns {Node} */
  function choice() {
    const options = [];
    while (text[at] !== "}") {
      at++;
      options.push(sequence());
    }
    return { kind: "choice", options };
  }

  return sequence();
}

/**
 * Where a match of the node can end, if it begins at one of the starts.
 * @param {Node} node
 * @param {string} name
 * @param {number[]} starts
 * @returns {number[]}
 */
function ends(node, name, starts) {
  if (starts.length === 0) return starts;
  if (node.kind === "sequence") return node.parts.reduce((places, part) => ends(part, name, places), starts);
  /** @type {number[]} */
  const reached = [];
  if (node.kind === "star") {
    for (let at = Math.min(...starts); at <= name.length; at++) reached.push(at);
  } else if (node.kind === "choice") {
    for (const option of node.options) {
      for (const at of ends(option, name, starts)) if (!reached.includes(at)) reached.push(at);
    }
  } else {
    for (const at of starts) {
      if (at < name.length && (node.kind === "any" || name[at] === node.letter)) reached.push(at + 1);
    }
  }
  return reached;
}

run((n) => {
  const letters = new Random(83);
  const names = Array.from({ length: 20 }, () => Array.from({ length: 8 }, () => letters.pick("abc")).join(""));
  const random = new Random(89);
  let hits = 0;
  let useless = 0;
  for (let round = 0; round < n; round++) {
    let text = "";
    for (let i = 0; i < 6; i++) text += random.pick(PIECES);
    const tree = parse(text);
    const found = names.filter((name) => ends(tree, name, [0]).includes(name.length)).length;
    hits += found;
    if (found === 0) useless++;
  }
  return { hits, useless };
});
