// Counts the palindromes in n lines of letters by growing them from each centre, and keeps the longest.
import { Random, run } from "../shared.mjs";

run((n) => {
  const seeds = new Random(97);
  let found = 0;
  let longest = "";
  for (let round = 0; round < n; round++) {
    const random = new Random(seeds.draw() + 1);
    let line = "";
    for (let i = 0; i < 200; i++) line += random.pick("aaaabbn");
    for (let centre = 0; centre < 2 * line.length; centre++) {
      let left = centre >> 1;
      let right = left + (centre & 1);
      while (left >= 0 && right < line.length && line[left] === line[right]) {
        left--;
        right++;
        found++;
      }
      if (right - left - 1 > longest.length) longest = line.slice(left + 1, right);
    }
  }
  return { found, longest };
});
