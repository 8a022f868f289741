import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

export const root = join(import.meta.dirname, "../..");
export const cases = JSON.parse(readFileSync(join(import.meta.dirname, "cases.json"), "utf8"));

const folders = [];
process.on("exit", () => folders.forEach((folder) => rmSync(folder, { recursive: true })));

/** Runs `a0 build` on `source`, in a new folder that also holds `files`. */
export function attempt(source, { flags = [], files = {} } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "a0-"));
  folders.push(folder);
  for (const [name, text] of Object.entries({ "rule.a0": source, ...files })) writeFileSync(join(folder, name), text);
  const words = ["build", "rule.a0", "--target", "wasm32-unknown-unknown", ...flags];
  const { status, stderr } = spawnSync("a0", words, { cwd: folder, encoding: "utf8" });
  return { status, stderr, folder, read: (name) => readFileSync(join(folder, name)) };
}

export async function build(source, options, loader = "rule.mjs") {
  const built = attempt(source, options);
  assert.deepEqual([built.status, built.stderr], [0, ""]);
  return { ...built, ...(await import(pathToFileURL(join(built.folder, loader)))) };
}

export const buildFile = (path, ...rest) => build(readFileSync(join(root, path), "utf8"), ...rest);

/** What each case gives, and the next run of its instance. Chromium gets the text of this function. */
export async function outcomes({ loader, cases }) {
  const { load } = await import(loader);
  const count = ({ id }) => {
    if (id !== "tea") throw new Error(`no ${id}`);
    return 7;
  };
  const found = [];
  for (const { inputs, budget, says } of cases) {
    const rule = await load({ tools: { "stock.count": count }, budget });
    const run = () => {
      try {
        return { value: rule.run(inputs) };
      } catch ({ code, message, cause }) {
        return { code, says: message.includes(says ?? "") ? says : message, trap: cause && String(cause) };
      }
    };
    found.push([run(), run()]);
  }
  return JSON.stringify(found);
}

export function assertOutcomes(text) {
  const found = JSON.parse(text);
  cases.forEach(({ inputs, budget, ...expected }, index) => {
    assert.deepEqual({ inputs, budget, runs: found[index] }, { inputs, budget, runs: [expected, expected] });
  });
}
