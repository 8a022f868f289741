// Walks the syntax tree of a small imperative program, which follows a Collatz sequence, for n inputs.
import { Random, run } from "../shared.mjs";

/**
 * @typedef {{ kind: "number", value: number } | { kind: "variable", name: string }
 *   | { kind: "binary", op: string, left: Expression, right: Expression }} Expression
 * @typedef {{ kind: "assign", name: string, value: Expression } | { kind: "block", body: Statement[] }
 *   | { kind: "if", test: Expression, yes: Statement, no: Statement }
 *   | { kind: "while", test: Expression, repeated: Statement }} Statement
 */

/** @type {(value: number) => Expression} */
const number = (value) => ({ kind: "number", value });
/** @type {(name: string) => Expression} */
const variable = (name) => ({ kind: "variable", name });
/** @type {(op: string, left: Expression, right: Expression) => Expression} */
const binary = (op, left, right) => ({ kind: "binary", op, left, right });
/** @type {(name: string, value: Expression) => Statement} */
const assign = (name, value) => ({ kind: "assign", name, value });
/** @type {(...body: Statement[]) => Statement} */
const block = (...body) => ({ kind: "block", body });
/** @type {(test: Expression, yes: Statement, no: Statement) => Statement} */
const branch = (test, yes, no) => ({ kind: "if", test, yes, no });

/**
 * @param {Expression} node
 * @param {Record<string, number>} env
 * @returns {number}
 */
function evaluate(node, env) {
  if (node.kind === "number") return node.value;
  if (node.kind === "variable") return env[node.name];
  const a = evaluate(node.left, env);
  const b = evaluate(node.right, env);
  if (node.op === "+") return a + b;
  if (node.op === "*") return a * b;
  if (node.op === "/") return Math.floor(a / b);
  if (node.op === "%") return a % b;
  return a > b ? 1 : 0;
}

/**
 * @param {Statement} node
 * @param {Record<string, number>} env
 */
function execute(node, env) {
  if (node.kind === "assign") env[node.name] = evaluate(node.value, env);
  else if (node.kind === "block") for (const statement of node.body) execute(statement, env);
  else if (node.kind === "if") execute(evaluate(node.test, env) !== 0 ? node.yes : node.no, env);
  else while (evaluate(node.test, env) !== 0) execute(node.repeated, env);
}

run((n) => {
  const random = new Random(67);
  const x = variable("x");
  const advance = branch(
    binary("%", x, number(2)),
    assign("x", binary("+", binary("*", x, number(3)), number(1))),
    assign("x", binary("/", x, number(2))),
  );
  const remember = branch(binary(">", x, variable("peak")), assign("peak", x), block());
  const tick = assign("steps", binary("+", variable("steps"), number(1)));
  const program = block(assign("steps", number(0)), assign("peak", x), {
    kind: "while",
    test: binary(">", x, number(1)),
    repeated: block(advance, remember, tick),
  });
  let steps = 0;
  let peak = 0;
  for (let round = 0; round < n; round++) {
    /** @type {Record<string, number>} */
    const env = { x: 1 + random.below(100000) };
    execute(program, env);
    steps += env.steps;
    peak = Math.max(peak, env.peak);
  }
  return { steps, peak };
});
