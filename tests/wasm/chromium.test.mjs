import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import test, { after } from "node:test";
import { assertOutcomes, buildFile, cases, outcomes, root } from "./support.mjs";

// Only `require` looks in NODE_PATH.
const { chromium } = createRequire(import.meta.url)("playwright-core");

const form = await buildFile("examples/form/signup.a0", { flags: ["-o", "signup.wasm"] }, "signup.mjs");
for (const name of ["index.html", "page.mjs"]) cpSync(join(root, "examples/form", name), join(form.folder, name));
cpSync((await buildFile("tests/wasm/probe.a0")).folder, form.folder, { recursive: true });

const types = { ".html": "text/html", ".mjs": "text/javascript", ".wasm": "application/wasm" };
const server = createServer(({ url }, response) => {
  if (!/^\/\w+\.(html|mjs|wasm)$/.test(url)) return response.writeHead(404).end();
  response.writeHead(200, { "content-type": types[extname(url)] }).end(readFileSync(join(form.folder, url)));
}).listen(0, "127.0.0.1");
await once(server, "listening");

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execSync("command -v chromium", { encoding: "utf8" }).trim(),
  args: ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`).concat("--no-first-run"),
});
after(() => Promise.all([browser.close(), server.close()]));

async function open() {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
  await page.getByText("An address looks like").waitFor();
  return page;
}

test("the form is evaluated at each key", async () => {
  const page = await open();
  const type = async (label, keys) => {
    await page.getByLabel(label).focus();
    await page.keyboard.press("End");
    await page.keyboard.type(keys);
    return page.locator("output").allTextContents();
  };
  assert.deepEqual(await type("Email", "ada@"), ["An address looks like ada@example.com.", "", ""]);
  assert.deepEqual(await type("Email", "e"), ["", "", "€10 a month"]);
  assert.deepEqual(await type("Seats", "2"), ["", "", "€96 a month"]);
  assert.deepEqual(await type("Seats", "x"), ["", "Choose from 1 to 50 seats.", ""]);
});

test("budgets, limits and errors leave an instance usable", async () => {
  assertOutcomes(await (await open()).evaluate(outcomes, { loader: "/rule.mjs", cases }));
});
