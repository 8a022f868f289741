// Compresses n texts by Lempel and Ziv's sliding window, and expands them again.
import { Random, run } from "../shared.mjs";

const REACH = 96;
const LONGEST = 18;
const WORDS = ["the", "then", "there", "other", "mother", "rain", "train", "strain", "in", "spain", "plain", "mainly"];

/** @typedef {string | { back: number, length: number }} Token */

/**
 * The first of the longest matches.
 * @param {string} text
 * @param {number} at
 */
function bestMatch(text, at) {
  const limit = Math.min(LONGEST, text.length - at);
  const best = { back: 0, length: 0 };
  for (let from = Math.max(0, at - REACH); from < at; from++) {
    let length = 0;
    while (length < limit && text.charCodeAt(from + length) === text.charCodeAt(at + length)) length++;
    if (length > best.length) {
      best.back = at - from;
      best.length = length;
    }
  }
  return best;
}

/** @param {string} text */
function compress(text) {
  /** @type {Token[]} */
  const tokens = [];
  let at = 0;
  while (at < text.length) {
    const best = bestMatch(text, at);
    if (best.length >= 3) {
      tokens.push(best);
      at += best.length;
    } else {
      tokens.push(text[at++]);
    }
  }
  return tokens;
}

/** @param {Token[]} tokens */
function expand(tokens) {
  /** @type {string[]} */
  const chars = [];
  for (const token of tokens) {
    if (typeof token === "string") chars.push(token);
    else for (let i = 0; i < token.length; i++) chars.push(chars[chars.length - token.back]);
  }
  return chars.join("");
}

run((n) => {
  const random = new Random(33166);
  let characters = 0;
  let bits = 0;
  let restored = 0;
  for (let round = 0; round < n; round++) {
    const text = Array.from({ length: 100 }, () => random.pick(WORDS)).join(" ");
    const tokens = compress(text);
    characters += text.length;
    for (const token of tokens) bits += typeof token === "string" ? 9 : 12;
    if (expand(tokens) === text) restored++;
  }
  return { characters, bits, restored };
});
