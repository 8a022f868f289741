// Takeuchi's function on n triples of linked lists, which it compares by length.
import { Random, run } from "../shared.mjs";

/** @typedef {{ value: number, rest: List } | null} List */

/** @type {(length: number, random: Random) => List} */
function chain(length, random) {
  /** @type {List} */
  let list = null;
  for (let i = 0; i < length; i++) list = { value: random.below(100), rest: list };
  return list;
}

/** @type {(a: List, b: List) => boolean} */
function shorter(a, b) {
  while (a !== null && b !== null) {
    a = a.rest;
    b = b.rest;
  }
  return b !== null;
}

/** @type {(list: List) => List} */
const rest = (list) => (list === null ? null : list.rest);

/** @type {(x: List, y: List, z: List) => List} */
const tak = (x, y, z) => (shorter(y, x) ? tak(tak(rest(x), y, z), tak(rest(y), z, x), tak(rest(z), x, y)) : z);

/** @type {(list: List) => number} */
const sum = (list) => (list === null ? 0 : list.value + sum(list.rest));

run((n) => {
  const random = new Random(27182);
  let total = 0;
  let largest = 0;
  for (let round = 0; round < n; round++) {
    const lengths = [11 + random.below(4), 7 + random.below(3), 3 + random.below(3)];
    const [x, y, z] = lengths.map((length) => chain(length, random));
    const found = sum(tak(x, y, z));
    total += found;
    largest = Math.max(largest, found);
  }
  return { total, largest };
});
