// For tests/src/engine.rs. Each line of input is a program's index and a request, and each line of output a reply.
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";

const module = new WebAssembly.Module(readFileSync(process.argv[2]));
const unexpected = () => {
  throw new Error("a case called the host");
};
const a0 = { clock: () => performance.now(), log: unexpected, tool: unexpected };
let { exports } = new WebAssembly.Instance(module, { a0 });

for await (const line of createInterface({ input: process.stdin })) {
  const [index, request] = JSON.parse(line);
  try {
    const bytes = Buffer.from(request);
    const room = exports.a0_reserve(bytes.length) >>> 0;
    bytes.copy(Buffer.from(exports.memory.buffer), room);
    exports.select(index);
    const address = exports.a0_run() >>> 0;
    const length = new DataView(exports.memory.buffer).getUint32(address, true);
    console.log(Buffer.from(exports.memory.buffer, address + 4, length).toString());
  } catch (trap) {
    console.log(`trap: ${trap.stack.split("\n").slice(0, 12).join(" ")}`);
    ({ exports } = new WebAssembly.Instance(module, { a0 }));
  }
}
