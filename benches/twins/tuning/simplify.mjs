// Differentiates n polynomials held as trees, simplifies the results, and evaluates them modulo a prime.
import { Random, run } from "../shared.mjs";

const MODULUS = 1000003;

/** @typedef {"sum" | "product"} Operator */
/** @typedef {{ kind: Operator, left: Tree, right: Tree }} Binary */
/** @typedef {{ kind: "constant", value: number } | { kind: "variable" } | Binary} Tree */

/** @type {(value: number) => Tree} */
const constant = (value) => ({ kind: "constant", value });

/** @type {(kind: Operator, left: Tree, right: Tree) => Tree} */
const binary = (kind, left, right) => ({ kind, left, right });

/** @type {(kind: Operator, a: number, b: number) => number} */
const apply = (kind, a, b) => (kind === "sum" ? a + b : a * b) % MODULUS;

/** @type {(tree: Tree, value: number) => boolean} */
const equals = (tree, value) => tree.kind === "constant" && tree.value === value;

/** @type {(random: Random, depth: number) => Tree} */
const grow = (random, depth) => {
  const roll = random.draw();
  if (depth === 0) return roll % 3 === 0 ? { kind: "variable" } : constant(roll % 5);
  return binary(roll % 2 === 0 ? "sum" : "product", grow(random, depth - 1), grow(random, depth - 1));
};

/** @type {(tree: Tree) => Tree} */
const derive = (tree) => {
  if (tree.kind === "constant") return constant(0);
  if (tree.kind === "variable") return constant(1);
  const { left, right } = tree;
  if (tree.kind === "sum") return binary("sum", derive(left), derive(right));
  return binary("sum", binary("product", derive(left), right), binary("product", left, derive(right)));
};

/** @type {(tree: Tree) => Tree} */
const simplify = (tree) => {
  if (tree.kind === "constant" || tree.kind === "variable") return tree;
  const left = simplify(tree.left);
  const right = simplify(tree.right);
  if (left.kind === "constant" && right.kind === "constant") return constant(apply(tree.kind, left.value, right.value));
  if (tree.kind === "product" && (equals(left, 0) || equals(right, 0))) return constant(0);
  const neutral = tree.kind === "sum" ? 0 : 1;
  if (equals(left, neutral)) return right;
  return equals(right, neutral) ? left : binary(tree.kind, left, right);
};

/** @type {(tree: Tree, x: number) => number} */
const evaluate = (tree, x) => {
  if (tree.kind === "constant") return tree.value;
  if (tree.kind === "variable") return x;
  return apply(tree.kind, evaluate(tree.left, x), evaluate(tree.right, x));
};

/** @type {(tree: Tree) => number} */
const size = (tree) => (tree.kind === "constant" || tree.kind === "variable" ? 1 : 1 + size(tree.left) + size(tree.right));

run((n) => {
  const random = new Random(23);
  let nodes = 0;
  let checksum = 0;
  for (let round = 0; round < n; round++) {
    const slope = simplify(derive(grow(random, 7)));
    nodes += size(slope);
    checksum = (checksum * 31 + evaluate(slope, 7)) % MODULUS;
  }
  return { nodes, checksum };
});
