/// <reference lib="dom" />

const INTERFACE = 1;
const encoder = new TextEncoder();
const decoder = new TextDecoder();

/**
 * @typedef {{ memory: WebAssembly.Memory, a0_reserve(length: number): number, a0_run(): number }} Exports
 * @typedef {{ error: { code: string, message: string }, value?: unknown, evidence?: unknown }} Failure
 * @typedef {(args: unknown) => unknown} Tool
 */

/** Why a run failed. It has `code`, and where they apply `span`, `details`, `hint`, `value` and `evidence`. */
export class RuleError extends Error {
  name = "RuleError";

  /**
   * @param {Failure} failure
   * @param {ErrorOptions} [options]
   */
  constructor({ error: { message, ...fields }, ...outcome }, options) {
    super(message, options);
    Object.assign(this, fields, outcome);
  }
}

/** @param {{ bytes?: BufferSource, tools?: Record<string, Tool>, budget?: object, log?: (entry: unknown) => void }} [options] */
export async function load({ bytes, tools = {}, budget = {}, log = console.warn } = {}) {
  const module = await WebAssembly.compile(bytes ?? (await download(new URL("./rule.wasm", import.meta.url))));
  const offered = new Map(Object.entries(tools).filter(([, tool]) => tool !== undefined));
  const instantiate = () => new Instance(module, offered, log);
  /** @type {Instance | undefined} */
  let idle = instantiate();
  return {
    /** @param {object} [inputs] */
    run(inputs = {}) {
      const request = JSON.stringify({ inputs, budget, tools: [...offered.keys()] });
      // A run inside a tool gets an instance of its own, and one that was cut short is not used again.
      const instance = idle ?? instantiate();
      idle = undefined;
      const reply = instance.run(request);
      idle = instance;
      if (reply.error) throw new RuleError(reply);
      return reply.value;
    },
  };
}

/** @param {URL} url */
async function download(url) {
  if (url.protocol === "file:") {
    // In a variable, the name is hidden from bundlers.
    const files = "node:fs/promises";
    return (await import(/* @vite-ignore */ /* webpackIgnore: true */ files)).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: status ${response.status}`);
  return response.arrayBuffer();
}

class Instance {
  /** @type {Exports} */
  #exports;
  #isLogging = false;

  /**
   * @param {WebAssembly.Module} module
   * @param {Map<string, Tool>} tools
   * @param {(entry: unknown) => void} log
   */
  constructor(module, tools, log) {
    /** @type {Record<string, (address: number) => unknown>} */
    const a0 = {
      clock: () => performance.now(),
      log: (address) => {
        this.#isLogging = true;
        log(this.#read(address));
        this.#isLogging = false;
      },
      tool: (address) => this.#write(answer(tools, this.#read(address))),
    };
    const { exports } = new WebAssembly.Instance(module, { a0 });
    const version = typeof exports.a0_interface === "function" ? exports.a0_interface() : "none";
    if (version !== INTERFACE) throw new Error(`this loader is for A0's interface ${INTERFACE}, and the module has ${version}`);
    this.#exports = /** @type {Exports} */ (/** @type {unknown} */ (exports));
  }

  /** @param {string} request */
  run(request) {
    this.#write(request);
    try {
      return this.#read(this.#exports.a0_run());
    } catch (cause) {
      if (this.#isLogging) throw cause;
      const message = `the engine ended the run, which may have used up its memory or its stack (${cause})`;
      throw new RuleError({ error: { code: "E_LIMIT", message } }, { cause });
    }
  }

  /** @param {string} text */
  #write(text) {
    const bytes = encoder.encode(text);
    const address = this.#exports.a0_reserve(bytes.length) >>> 0;
    // Without room, the module reports the error.
    if (address !== 0) new Uint8Array(this.#exports.memory.buffer, address).set(bytes);
  }

  /** @param {number} signed */
  #read(signed) {
    const [{ buffer }, address] = [this.#exports.memory, signed >>> 0];
    const length = new DataView(buffer).getUint32(address, true);
    return JSON.parse(decoder.decode(new Uint8Array(buffer, address + 4, length)));
  }
}

/**
 * @param {Map<string, Tool>} tools
 * @param {{ tool: string, args: unknown }} call
 */
function answer(tools, { tool, args }) {
  try {
    const result = /** @type {Tool} */ (tools.get(tool))(args);
    if (!(result instanceof Promise)) return `{"ok":${JSON.stringify(result) ?? "null"}}`;
    result.catch(() => {});
    throw new Error("it returned a promise, and a rule cannot wait: get the data first, and pass it as an input");
  } catch (error) {
    return JSON.stringify({ err: error instanceof Error ? error.message : String(error) });
  }
}
