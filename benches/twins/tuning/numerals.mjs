// Writes n numbers as Roman numerals, and reads each back a letter at a time.
import { Random, run } from "../shared.mjs";

const SIGNS = [
  { value: 1000, text: "M" },
  { value: 900, text: "CM" },
  { value: 500, text: "D" },
  { value: 400, text: "CD" },
  { value: 100, text: "C" },
  { value: 90, text: "XC" },
  { value: 50, text: "L" },
  { value: 40, text: "XL" },
  { value: 10, text: "X" },
  { value: 9, text: "IX" },
  { value: 5, text: "V" },
  { value: 4, text: "IV" },
  { value: 1, text: "I" },
];
/** @type {Record<string, number>} */
const WORTH = { I: 1, V: 5, X: 10, L: 50, C: 100, D: 500, M: 1000 };

/** @param {number} rest */
function write(rest) {
  let numeral = "";
  for (const { value, text } of SIGNS) {
    for (; rest >= value; rest -= value) numeral += text;
  }
  return numeral;
}

/** @param {string} numeral */
function read(numeral) {
  let total = 0;
  let last = 0;
  for (const letter of numeral) {
    const value = WORTH[letter];
    total += last < value ? value - 2 * last : value;
    last = value;
  }
  return total;
}

run((n) => {
  const random = new Random(1453);
  let total = 0;
  let letters = 0;
  let longest = "";
  for (let round = 0; round < n; round++) {
    const numeral = write(random.below(3999) + 1);
    total += read(numeral);
    letters += numeral.length;
    if (numeral.length > longest.length) longest = numeral;
  }
  return { total, letters, longest };
});
