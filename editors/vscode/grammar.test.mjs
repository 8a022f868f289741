// The grammar, under VS Code's own tokeniser.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

/** @param {string} path */
const beside = (path) => new URL(path, import.meta.url);

await oniguruma.loadWASM(readFileSync(beside("node_modules/vscode-oniguruma/release/onig.wasm")));
const registry = new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(beside("grammar.json"), "utf8"), "grammar.json"),
});
const grammar = await registry.loadGrammar("source.a0");

/**
 * Each token's text and innermost scope.
 * @param {string} source
 */
function tokens(source) {
  assert.ok(grammar);
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1) ?? ""]);
  });
}

/** @type {[string, Record<string, string>][]} */
const cases = [
  ["let a1 = 2.5e3 # let", { let: "storage", a1: "variable", "2.5e3": "constant.numeric", "# let": "comment" }],
  ["x in 1..n", { in: "keyword", 1: "constant.numeric", "..": "keyword.operator", n: "variable.other.a0" }],
  ["fn twice { x } { return null }", { twice: "entity.name.function", return: "keyword", null: "constant" }],
  ["str.split { in: a.if, fn: x => x }", { "str.split": "entity", in: "variable", if: "variable", fn: "variable" }],
  ["xs |> sum ?? 0", { "|>": "keyword.operator", sum: "entity.name.function", "??": "keyword.operator" }],
  ["cap { fs.read: true }", { cap: "keyword", "fs.read": "variable.other.property" }],
  ["input { a }", { input: "keyword" }],
  ["return input", { input: "variable" }],
  ["call? fs.read {}", { "call?": "keyword", "fs.read": "entity.name.function" }],
  ["match r { ok { v } {", { r: "variable", ok: "keyword" }],
  ['"a # \\n \\q" b', { "a # ": "string", "\\n": "constant.character", "\\q": "invalid", b: "variable" }],
  ['"open\nb', { open: "string", b: "variable" }],
  ['r#"a"\\d\nb"# c', { 'a"\\d': "string", b: "string", c: "variable" }],
  ['$"a{{ {f { b: "}" } + 1} c" d', { "{{": "constant", f: "entity", 1: "constant", " c": "string", d: "variable" }],
  ['$"{a[\\"k\\"]} c" d', { k: "string", " c": "string", d: "variable" }],
  ['$"open {a\nlet b', { let: "storage" }],
];
for (const [source, expected] of cases) {
  test(source, () => {
    const found = tokens(source);
    for (const [text, scope] of Object.entries(expected)) {
      assert.ok(found.find(([each]) => each === text)?.[1].startsWith(scope), `${text} in ${JSON.stringify(found)}`);
    }
  });
}

test("every keyword of the compiler stands out", () => {
  const table = readFileSync(beside("../../a0-transpile/src/syntax/token.rs"), "utf8").split("keywords {").at(-1);
  const words = table?.split("}")[0].match(/(?<=")[a-z]+(?=")/g) ?? [];
  assert.ok(words.length > 20);
  for (const word of words) {
    assert.match(tokens(word)[0][1], /^(keyword|storage|constant)/, word);
  }
});

test("the examples have nothing invalid, and leave no string open", () => {
  const names = readdirSync(beside("../../examples"), { recursive: true, encoding: "utf8" });
  const programs = names.filter((name) => name.endsWith(".a0"));
  assert.ok(programs.length > 5);
  for (const name of programs) {
    const found = tokens(`${readFileSync(beside(`../../examples/${name}`), "utf8")}\nlet`);
    assert.deepEqual(found.filter(([, scope]) => scope.startsWith("invalid")), [], name);
    assert.deepEqual(found.at(-1), ["let", "storage.type.a0"], name);
  }
});
