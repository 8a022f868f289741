// The square of the spectral norm of an n by n matrix, by the power method.
import { Random, run } from "../shared.mjs";

/** @type {(i: number, j: number) => number} */
const entry = (i, j) => 1 / (((i + j) * (i + j + 1)) / 2 + i + 1);

/** @type {(vector: number[], transposed: boolean) => number[]} */
const multiply = (vector, transposed) =>
  vector.map((_, i) => {
    let total = 0;
    for (let j = 0; j < vector.length; j++) total += (transposed ? entry(j, i) : entry(i, j)) * vector[j];
    return total;
  });

/** @param {number[]} vector */
const multiplyBoth = (vector) => multiply(multiply(vector, false), true);

/** @type {(a: number[], b: number[]) => number} */
const dot = (a, b) => a.reduce((total, value, i) => total + value * b[i], 0);

run((n) => {
  const random = new Random(13);
  let before = Array.from({ length: n }, () => 1 + random.below(10));
  for (let round = 0; round < 19; round++) before = multiplyBoth(before);
  return dot(multiplyBoth(before), before) / dot(before, before);
});
