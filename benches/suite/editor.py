"""The language server's answers, while a line is typed in the middle of a file of 2,000 lines."""

import json
import statistics
import subprocess
import time
from argparse import Namespace
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

from .measure import SCRATCH, heading, row

Message = dict[str, Any]

TARGET_MS = 50
SECTION = """fn price{n} {{ order, rate }} {{
  let net = order.price * (order.count ?? 1) - {n}
  return if (net > 100) {{ return net * rate }} else {{ return net }}
}}
# The orders of step {n}.
let orders{n} = orders{previous}
  |> filter {{ fn: order => order.price > {n} && order.name != "" }}
  |> map {{ fn: o => {{ name: $"{{o.name}} é{n}", price: price{n} {{ order: o, rate: 0.9 }}, count: o.count }} }}
check {{ that: len {{ in: orders{n} }} >= 0, msg: "step {n}" }}

"""
TYPED = "let _dear = orders99 |> filter { fn: o => o.price > 5 }"


class Client:
    """An editor with one file."""

    def __init__(self, a0: Path, text: str) -> None:
        self.server = subprocess.Popen([a0, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.uri = (SCRATCH / "editor.a0").as_uri()
        self.count = 0
        self.ask("initialize", {"capabilities": {}})
        self.send({"method": "initialized", "params": {}})
        if found := self.edit("didOpen", {}, languageId="a0", text=text):
            raise SystemExit(f"the file has mistakes: {found}")

    def send(self, message: Message) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.server.stdin.flush()

    def wait(self, is_wanted: Callable[[Message], bool]) -> Message:
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split()[1])
            message: Message = json.loads(self.server.stdout.read(2 + length))
            if is_wanted(message):
                return message

    def ask(self, method: str, parameters: Message) -> object:
        self.count += 1
        self.send({"id": self.count, "method": method, "params": {"textDocument": {"uri": self.uri}, **parameters}})
        return self.wait(lambda message: message.get("id") == self.count)["result"]

    def edit(self, method: str, parameters: Message, **document: str) -> object:
        """Sends a new version, and gives its diagnostics."""
        self.count += 1
        parameters = {"textDocument": {"uri": self.uri, "version": self.count, **document}, **parameters}
        self.send({"method": f"textDocument/{method}", "params": parameters})
        published = self.wait(lambda message: message.get("params", {}).get("version") == self.count)
        return published["params"]["diagnostics"]

    def replace(self, line: int, text: str) -> object:
        whole = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": 1000}}
        return self.edit("didChange", {"contentChanges": [{"range": whole, "text": text}]})

    def close(self) -> None:
        self.ask("shutdown", {})
        self.send({"method": "exit"})
        self.server.wait()


def table(options: Namespace) -> None:
    sections = "".join(SECTION.format(n=number, previous=number - 1) for number in range(1, 201))
    client = Client(options.a0, f'let orders0 = [{{ name: "a", price: 3, count: 2 }}]\n{sections}return orders200\n')
    line = 1000
    waits: dict[str, list[float]] = defaultdict(list)

    def ask(what: str, method: str, character: int) -> None:
        start = time.perf_counter()
        if not client.ask(f"textDocument/{method}", {"position": {"line": line, "character": character}}):
            raise SystemExit(f"{method} at {character} gave nothing")
        waits[what].append(time.perf_counter() - start)

    for _ in range(options.runs):
        for length in range(1, len(TYPED) + 1):
            start = time.perf_counter()
            found = client.replace(line, TYPED[:length])
            waits["An edit, until its diagnostics"].append(time.perf_counter() - start)
            if TYPED[:length].endswith(("= ", "|> ", "=> ")):
                ask("Completion of a name", "completion", length)
                ask("Semantic tokens", "semanticTokens/full", 0)
            elif TYPED[:length].endswith("."):
                ask("Completion of a field, with inference", "completion", length)
        if found:
            raise SystemExit(f"the finished line has mistakes: {found}")
        ask("The first hover after an edit, with inference", "hover", TYPED.index("orders"))
    client.close()

    heading("Answer", "Median", "Slowest")
    for what, seconds in waits.items():
        row(what, f"{statistics.median(seconds) * 1000:.1f} ms", f"{max(seconds) * 1000:.1f} ms")
    print(f"\nThe target for an edit is {TARGET_MS} ms.")
