"""The wait for `a0 run`, beside rustc's on an empty program."""

import statistics
import subprocess
import tempfile
from argparse import Namespace
from collections.abc import Callable
from itertools import count

from .measure import SCRATCH, heading, row, seconds


def script(statements: int) -> str:
    """A script without loops, in which each statement uses earlier ones."""
    forms = [
        'let v{n} = {{ id: {n}, name: "item {n}", price: total.sum * 2 + {n} }}',
        'let v{n} = if {{ cond: v{p}.price > 100, then: v{p}.name + "!", else: "cheap" }}',
        'let v{n} = str.split {{ in: v{p}, sep: " " }}',
        'let v{n} = len {{ in: append {{ in: v{p}, value: total.sum }} }}',
        'check {{ that: v{p} > 0, msg: "line {n}" }}',
    ]
    lines = [forms[number % len(forms)].format(n=number, p=number - 1) for number in range(statements - 2)]
    return "\n".join(['let total = parse.json { in: "{\\"sum\\": 3}" }', *lines, "return [v0, v1, v2]"])


def literal(records: int) -> str:
    items = ",\n".join(f'{{ id: {number}, price: total.sum * {number}, name: "item {number}" }}' for number in range(records))
    return f'let total = parse.json {{ in: "{{\\"sum\\": 3}}" }}\nreturn [{items}]'


def table(options: Namespace) -> None:
    sysroot = subprocess.run(["rustc", "--print", "sysroot"], capture_output=True, text=True, check=True).stdout.strip()
    (SCRATCH / "empty.rs").write_text("fn main() {}")
    edits = count()

    def median(runs: int, run: Callable[[], float]) -> float:
        return statistics.median(run() for _ in range(runs))

    with tempfile.TemporaryDirectory() as cache:

        def run(source: str | None, command: str = "run") -> float:
            """Runs `source` as a new script, or the last one again."""
            if source is not None:
                (SCRATCH / "wait.a0").write_text(f"# Edit {next(edits)}\n{source}")
            return seconds([options.a0, command, "wait.a0"], A0_CACHE_DIR=cache)

        def compare(what: str, wait: float, base: float) -> None:
            row(what, f"{wait * 1000:.1f} ms", f"{base * 1000:.1f} ms", f"{wait / base:.1f}")

        rustc = median(15, lambda: seconds([f"{sysroot}/bin/rustc", "empty.rs"]))
        heading("Wait", "Time", "Yardstick", "Ratio")
        compare("The first run ever, over `rustc` on an empty program", run("return 1"), rustc)
        compare("A new 100-line script, over the same", median(options.runs, lambda: run(script(100))), rustc)
        compare("A cached script, over an empty Rust binary", median(101, lambda: run(None)), median(101, lambda: seconds([SCRATCH / "empty"])))
        for command in ("run", "build"):
            compare(f"`{command}` of 10,000 statements, over 1,000", run(script(10_000), command), median(3, lambda: run(script(1000), command)))
            compare(f"`{command}` of 5,000 computed records, over 500", run(literal(5000), command), median(3, lambda: run(literal(500), command)))
