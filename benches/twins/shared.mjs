// What the twins of several sets share.
import { readFileSync } from "node:fs";

/** Lehmer's generator. Its products stay below 2^53, so they are exact. */
export class Random {
  /** @param {number} seed */
  constructor(seed) {
    this.seed = seed;
  }

  draw() {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed;
  }

  /** @param {number} limit */
  below(limit) {
    return this.draw() % limit;
  }

  /**
   * @template T
   * @param {ArrayLike<T>} choices
   */
  pick(choices) {
    return choices[this.below(choices.length)];
  }
}

/**
 * Prints a program's result for the size on the command line.
 * @param {(n: number) => unknown} program
 */
export function run(program) {
  console.log(JSON.stringify(program(Number(process.argv[2]))));
}

/**
 * Prints a program's result for the `input.json` of the working directory.
 * @template Input
 * @param {(input: Input) => unknown} program
 */
export function transform(program) {
  console.log(JSON.stringify(program(JSON.parse(readFileSync("input.json", "utf8")))));
}

/** @type {<T>(items: T[], amount: (item: T) => number) => number} */
export const sum = (items, amount) => items.reduce((total, item) => total + amount(item), 0);

/** @type {(a: string, b: string) => number} */
export const order = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** @type {(totals: Record<string, number>, key: string | number, amount: number) => void} */
export function add(totals, key, amount) {
  totals[key] = (totals[key] ?? 0) + amount;
}

/** @type {<K, T>(groups: Map<K, T[]>, key: K, item: T) => void} */
export function push(groups, key, item) {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** @type {<K, T>(items: Iterable<T>, key: (item: T) => K) => Map<K, T[]>} */
export function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) push(groups, key(item), item);
  return groups;
}

/** @type {<T>(items: T[], key: (item: T) => string | number) => Record<string, number>} */
export function countBy(items, key) {
  /** @type {Record<string, number>} */
  const counts = {};
  for (const item of items) add(counts, key(item), 1);
  return counts;
}
