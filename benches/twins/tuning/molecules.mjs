// Writes n chemical formulas with nested brackets, parses each into a tree, and weighs it.
import { Random, run } from "../shared.mjs";

/** @typedef {{ kind: "atom", symbol: string, times: number } | { kind: "group", parts: Part[], times: number }} Part */

/** @type {Record<string, number>} */
const MASSES = { H: 1, C: 12, N: 14, O: 16, Na: 23, Mg: 24, S: 32, Cl: 35, Ca: 40, Fe: 56 };
const ELEMENTS = Object.keys(MASSES);

/**
 * @param {number} depth
 * @param {Random} random
 * @returns {string}
 */
function write(depth, random) {
  let text = "";
  for (let left = random.below(4) + 2; left > 0; left--) {
    const times = random.below(12) + 1;
    const choice = random.draw();
    text += depth > 0 && choice % 3 === 0 ? `(${write(depth - 1, random)})` : ELEMENTS[choice % 10];
    if (times > 1) text += times;
  }
  return text;
}

class Reader {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
    this.at = 0;
  }

  /**
   * @param {string} low
   * @param {string} high
   */
  isBetween(low, high) {
    return this.at < this.text.length && this.text[this.at] >= low && this.text[this.at] <= high;
  }

  times() {
    let times = 0;
    while (this.isBetween("0", "9")) times = times * 10 + Number(this.text[this.at++]);
    return times || 1;
  }

  /** @returns {Part[]} */
  parts() {
    /** @type {Part[]} */
    const parts = [];
    while (this.at < this.text.length && this.text[this.at] !== ")") {
      const start = this.at++;
      if (this.text[start] === "(") {
        const inner = this.parts();
        this.at++;
        parts.push({ kind: "group", parts: inner, times: this.times() });
      } else {
        if (this.isBetween("a", "z")) this.at++;
        parts.push({ kind: "atom", symbol: this.text.slice(start, this.at), times: this.times() });
      }
    }
    return parts;
  }
}

/**
 * @param {Part[]} parts
 * @returns {number}
 */
function weigh(parts) {
  let mass = 0;
  for (const part of parts) mass += part.times * (part.kind === "atom" ? MASSES[part.symbol] : weigh(part.parts));
  return mass;
}

run((n) => {
  const random = new Random(1869);
  const totals = { letters: 0, mass: 0, heaviest: 0 };
  for (let round = 0; round < n; round++) {
    const text = write(3, random);
    const mass = weigh(new Reader(text).parts());
    totals.letters += text.length;
    totals.mass += mass;
    totals.heaviest = Math.max(totals.heaviest, mass);
  }
  return totals;
});
