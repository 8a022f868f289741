// Writes n formulas, cuts each into tokens, and evaluates it by recursive descent, modulo a prime.
import { Random, run } from "../shared.mjs";

const MODULUS = 1000003;

/**
 * @param {Random} random
 * @param {number} depth
 * @returns {string}
 */
function formula(random, depth) {
  const roll = random.draw();
  if (depth === 0 || roll % 8 === 0) return `${roll % 1000}`;
  const text = `${formula(random, depth - 1)} ${"+-*"[roll % 3]} ${formula(random, depth - 1)}`;
  return roll % 5 < 2 ? `(${text})` : text;
}

/** @param {string} character */
const isDigit = (character) => character >= "0" && character <= "9";

/** @param {string} text */
function tokenise(text) {
  const tokens = [];
  for (let at = 0; at < text.length; ) {
    const start = at++;
    if (isDigit(text[start])) {
      while (at < text.length && isDigit(text[at])) at++;
      tokens.push({ kind: "number", value: Number(text.slice(start, at)) });
    } else if (text[start] !== " ") {
      tokens.push({ kind: text[start], value: 0 });
    }
  }
  return tokens;
}

/** @param {{ kind: string, value: number }[]} tokens */
function evaluate(tokens) {
  let at = 0;

  /** @returns {number} */
  function factor() {
    const token = tokens[at++];
    if (token.kind === "number") return token.value;
    const value = expression();
    at++;
    return value;
  }

  function term() {
    let value = factor();
    while (tokens[at]?.kind === "*") {
      at++;
      value = (value * factor()) % MODULUS;
    }
    return value;
  }

  function expression() {
    let value = term();
    while (tokens[at]?.kind === "+" || tokens[at]?.kind === "-") {
      value = (value + (tokens[at++].kind === "+" ? term() : MODULUS - term())) % MODULUS;
    }
    return value;
  }

  return expression();
}

run((n) => {
  const random = new Random(3);
  let count = 0;
  let checksum = 0;
  for (let round = 0; round < n; round++) {
    const tokens = tokenise(formula(random, 6));
    count += tokens.length;
    checksum = (checksum * 31 + evaluate(tokens)) % MODULUS;
  }
  return { tokens: count, checksum };
});
