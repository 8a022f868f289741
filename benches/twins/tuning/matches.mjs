// Counts the overlapping occurrences of n patterns in a text, by Knuth, Morris and Pratt's method.
import { Random, run } from "../shared.mjs";

/** @type {(seed: number, length: number) => string} */
const letters = (seed, length) => {
  const random = new Random(seed);
  return Array.from({ length }, () => random.pick("aabc")).join("");
};

/** @type {(pattern: string, borders: number[], length: number, letter: string) => number} */
const extend = (pattern, borders, length, letter) => {
  while (length === pattern.length || pattern[length] !== letter) {
    if (length === 0) return 0;
    length = borders[length - 1];
  }
  return length + 1;
};

/** @type {(text: string, pattern: string) => number} */
const occurrences = (text, pattern) => {
  const borders = [0];
  for (let i = 1; i < pattern.length; i++) borders.push(extend(pattern, borders, borders[i - 1], pattern[i]));
  let length = 0;
  let found = 0;
  for (const letter of text) {
    length = extend(pattern, borders, length, letter);
    if (length === pattern.length) found++;
  }
  return found;
};

run((n) => {
  const text = letters(47, 20000);
  const random = new Random(53);
  const counts = Array.from({ length: n }, () => {
    const roll = random.draw();
    return occurrences(text, letters(roll, 3 + (roll % 7)));
  });
  return { found: counts.reduce((total, found) => total + found, 0), most: Math.max(...counts) };
});
