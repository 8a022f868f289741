import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "node:test";
import { pathToFileURL } from "node:url";
import { assertOutcomes, attempt, build, buildFile, cases, outcomes, root } from "./support.mjs";

const probe = await buildFile("tests/wasm/probe.a0");
const withTool = (tool, options) => probe.load({ tools: { "stock.count": tool }, ...options });
const stock = { task: "stock", n: ["tea"] };

test("budgets, limits and errors leave an instance usable", async () => {
  assertOutcomes(await outcomes({ loader: pathToFileURL(join(probe.folder, "rule.mjs")).href, cases }));
});

test("the manual's sample runs, and is small", async (context) => {
  const page = readFileSync(join(root, "docs/webassembly.md"), "utf8");
  const block = (language) => page.split(`\`\`\`${language}\n`)[1].split("```")[0];
  const sample = await build(block("a0"), { flags: ["-o", "rule.wasm"] });
  writeFileSync(join(sample.folder, "main.mjs"), block("js"));
  assert.equal(execFileSync("node", [join(sample.folder, "main.mjs")], { encoding: "utf8" }), "{ accepted: true }\n");
  const { length } = sample.read("rule.wasm");
  context.diagnostic(`${Math.ceil(length / 1024)} KiB`);
  assert.ok(length < 150 * 1024, `${length} bytes`);
});

test("a module imports a clock, the log and the tools", () => {
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(probe.read("rule.wasm")));
  assert.deepEqual(imports.map(({ module, name }) => `${module}.${name}`).sort(), ["a0.clock", "a0.log", "a0.tool"]);
});

test("an error has its code, span, details and evidence", async () => {
  const rule = await (await build("input { n }\nassert { that: n, msg: \"set\" }\ncheck { that: n > 1 }\nreturn len { in: n }")).load();
  const span = { file: "rule.a0", startLine: 4, startCol: 8, endLine: 4, endCol: 21 };
  assert.throws(() => rule.run({ n: 2 }), { name: "RuleError", code: "E_FN", span, details: { fn: "len" } });
  assert.throws(() => rule.run(), { code: "E_ASSERT", message: "`assert` failed: set" });
  const checked = await withTool(() => 0);
  assert.throws(() => checked.run({ n: -1, unknown: 1 }), ({ value, evidence }) => value === -2 && evidence[0].msg === "positive");
});

test("tools are needed, and may give nothing, run the rule or be too slow", async () => {
  const bare = await probe.load();
  assert.throws(() => bare.run(stock), { code: "E_CAP_DENIED", details: { capability: "stock.count" } });
  assert.deepEqual((await withTool(() => {})).run(stock), [null]);
  const nested = await withTool(() => nested.run({ task: "down", n: 5 }));
  assert.deepEqual(nested.run({ task: "stock", n: [1, 2] }), [5, 5]);
  for (const [tool, message] of [[() => Promise.reject(new Error()), /promise/], [() => 1n, /BigInt/]]) {
    const rule = await withTool(tool);
    assert.throws(() => rule.run(stock), { code: "E_TOOL", message });
  }
  const sleep = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
  const timed = await withTool(sleep, { budget: { timeMs: 10 } });
  assert.throws(() => timed.run(stock), { code: "E_BUDGET" });
});

test("the log is heard, and what its listener throws passes through", async () => {
  const heard = [];
  const log = (entry) => (entry.data ? heard.push(entry) : assert.fail("empty"));
  const rule = await withTool(() => 0, { log });
  assert.throws(() => rule.run({ task: "log", n: 0 }), { message: "empty" });
  assert.equal(rule.run({ task: "log", n: 3 }), null);
  assert.deepEqual(heard, [{ message: "seen", data: 3 }]);
});

test("a malformed request gets a reply, and runs keep no memory", () => {
  const a0 = { clock: () => 0, log: assert.fail, tool: () => {} };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(probe.read("rule.wasm")), { a0 });
  const reply = () => {
    const address = exports.a0_run();
    const length = new DataView(exports.memory.buffer).getUint32(address, true);
    return JSON.parse(Buffer.from(exports.memory.buffer, address + 4, length));
  };
  const ask = (text) => {
    const bytes = Buffer.from(text, "latin1");
    const address = exports.a0_reserve(bytes.length);
    bytes.copy(Buffer.from(exports.memory.buffer), address);
    return reply();
  };
  const request = (inputs) => JSON.stringify({ inputs, tools: ["stock.count"] });
  for (const text of ["", "{", "\xff", "[]", '{"input":{}}', '{"inputs":1}']) assert.equal(ask(text).error.code, "E_IO", text);
  assert.equal(exports.a0_reserve(2 ** 31), 0);
  assert.equal(reply().error.code, "E_LIMIT");
  assert.equal(ask(`{"inputs":${"[".repeat(5000)}`).error.code, "E_LIMIT");
  assert.equal(ask(request(stock)).error.code, "E_TOOL");
  const rounds = (count) => {
    for (let round = 0; round < count; round += 1) {
      assert.deepEqual(ask(request({ task: "double", n: 14 })), { value: 16384 });
      assert.equal(ask(request({ task: "tree", n: 2000 })).error.code, "E_LIMIT");
    }
    return exports.memory.buffer.byteLength;
  };
  assert.equal(rounds(10), rounds(500));
});

test("after a trap the rule runs again", async () => {
  const source = 'input { n }\nlet texts = for { in: n, as: "size" } { return str.repeat { in: "x", times: size } }\nreturn len { in: reverse { in: texts } }';
  const rule = await (await build(source)).load();
  assert.throws(() => rule.run({ n: Array(5).fill(1e9) }), { code: "E_LIMIT", message: /engine/ });
  assert.equal(rule.run({ n: [20, 30] }), 2);
});

test("groups and imported files work, under any name, and bytes replace the rule", async () => {
  const files = { "dates.a0": 'export { day }\nfn day { ms } { return time.format { in: ms, zone: "Asia/Tokyo" } }' };
  const source = `import "./dates.a0" as dates\ninput { text }
    return parse.csv { in: text } |> filter { fn: row => regex.test { in: row.ms, pattern: r"^\\d+$" } }
      |> map { fn: row => dates.day { ms: to_number { in: row.ms } } }`;
  const name = 'out/a "b" #é%';
  const { load } = await build(source, { files, flags: ["-o", `${name}.wasm`] }, `${name}.mjs`);
  assert.deepEqual((await load()).run({ text: "ms\nx\n0\n" }), ["1970-01-01T09:00:00+09:00"]);
  const other = await load({ bytes: probe.read("rule.wasm"), tools: { "stock.count": () => 1 } });
  assert.deepEqual(other.run(stock), [1]);
  await assert.rejects(load({ bytes: Buffer.from("\0asm\x01\0\0\0") }), /interface 1/);
});

test("a host's tool may have the name of a built-in one", async () => {
  const { load } = await build('tools { time.now: "read" }\ncap { time.now: true }\nreturn call? time.now {}');
  assert.equal((await load({ tools: { "time.now": () => 5 } })).run(), 5);
});

test("a build replaces its own loader, and no other file", async () => {
  const files = { "rule.mjs": probe.read("rule.mjs"), "rule.d.mts": probe.read("rule.d.mts") };
  assert.doesNotMatch((await build("return 1", { files })).read("rule.d.mts").toString(), /stock/);
  const { status, stderr, read, folder } = attempt("return 1", { files: { "rule.mjs": "mine" } });
  assert.deepEqual([status, read("rule.mjs").toString(), existsSync(join(folder, "rule.wasm"))], [4, "mine", false]);
  assert.match(stderr, /-o NAME.wasm/);
});
