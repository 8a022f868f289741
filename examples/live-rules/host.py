"""Runs an A0 rule on each order of stdin, and swaps the rule when its file changes."""

import json
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from wasmtime import Engine, Func, FuncType, Linker, Memory, Module, Store, Trap, ValType, WasmtimeError

INTERFACE = 1
BUDGET = {"timeMs": 1000, "maxMemoryBytes": 50_000_000}
STOCK = {"tea": 500, "cake": 3}

Tools = Mapping[str, Callable[[Any], object]]


class Rule:
    """A module from `a0 build --target wasm32-unknown-unknown`."""

    def __init__(self, code: bytes, tools: Tools) -> None:
        self.engine = Engine()
        self.module = Module(self.engine, code)
        self.tools = tools
        self._instantiate()

    def run(self, inputs: Mapping[str, object], budget: Mapping[str, int]) -> Any:  # noqa: ANN401
        """The reply: `{"value": ...}` or `{"error": ...}`."""
        try:
            self._write(json.dumps({"inputs": inputs, "budget": budget, "tools": list(self.tools)}))
            return self._read(self._call("a0_run"))
        except Trap as trap:
            self._instantiate()
            return {"error": {"code": "E_LIMIT", "message": f"the engine ended the run: {trap}"}}

    def _instantiate(self) -> None:
        self.store, linker = Store(self.engine), Linker(self.engine)
        takes_message = FuncType([ValType.i32()], [])
        linker.define_func("a0", "clock", FuncType([], [ValType.f64()]), lambda: time.monotonic() * 1000)
        linker.define_func("a0", "log", takes_message, lambda address: print(self._read(address), file=sys.stderr))
        linker.define_func("a0", "tool", takes_message, self._answer)
        self.exports = linker.instantiate(self.store, self.module).exports(self.store)
        memory = self.exports.get("memory")
        if not isinstance(memory, Memory) or self._call("a0_interface") != INTERFACE:
            raise ValueError(f"the module does not have A0's interface {INTERFACE}")
        self.memory = memory

    def _answer(self, address: int) -> None:
        call = self._read(address)
        try:
            answer = json.dumps({"ok": self.tools[call["tool"]](call["args"])})
        except Exception as error:  # The rule gets it as E_TOOL.
            answer = json.dumps({"err": repr(error)})
        self._write(answer)

    def _call(self, name: str, *arguments: int) -> int:
        function = self.exports.get(name)
        if not isinstance(function, Func):
            raise ValueError(f"the module lacks {name}")
        return int(function(self.store, *arguments))

    def _write(self, text: str) -> None:
        data = text.encode()
        if address := self._call("a0_reserve", len(data)) % 2**32:
            self.memory.write(self.store, data, address)

    def _read(self, address: int) -> Any:  # noqa: ANN401
        start = address % 2**32 + 4
        length = int.from_bytes(self.memory.read(self.store, start - 4, start), "little")
        return json.loads(self.memory.read(self.store, start, start + length))


def version(path: Path) -> tuple[int, int]:
    """What changes when `a0 build` replaces the file."""
    status = path.stat()
    return status.st_ino, status.st_mtime_ns


def main(path: Path) -> None:
    tools: Tools = {"stock.count": lambda arguments: STOCK[arguments["id"]]}
    loaded, rule = version(path), Rule(path.read_bytes(), tools)
    for line in sys.stdin:
        try:
            if (current := version(path)) != loaded:
                loaded = current
                rule = Rule(path.read_bytes(), tools)
        except (OSError, ValueError, WasmtimeError) as error:
            print(f"keeping the old rule: {error}", file=sys.stderr)
        try:
            reply = rule.run({"order": json.loads(line)}, BUDGET)
        except json.JSONDecodeError as error:
            reply = {"error": {"code": "E_IO", "message": f"the order is not JSON: {error}"}}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: host.py RULE.wasm")
    main(Path(sys.argv[1]))
