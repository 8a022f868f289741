"""Rules over Rust's own types, by the instructions that callgrind counts."""

import re
import subprocess
from argparse import Namespace
from pathlib import Path

from .measure import BENCHES, build, heading, row

CALLS = 100


def totals(program: Path, rule: str, side: str, calls: int) -> tuple[int, int]:
    """The instructions and the allocations of a whole process."""
    counter = ["valgrind", "--tool=callgrind", "--callgrind-out-file=/dev/null"]
    command: list[str | Path] = [*counter, program, rule, side, str(calls)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return int(re.findall(r"Collected : (\d+)", done.stderr)[0]), int(done.stdout)


def per_call(program: Path, rule: str, side: str) -> tuple[int, int]:
    """The difference between two runs leaves out all but the calls."""
    few, many = (totals(program, rule, side, calls) for calls in (CALLS, 2 * CALLS))
    return round((many[0] - few[0]) / CALLS), round((many[1] - few[1]) / CALLS)


def rows(program: Path) -> None:
    heading("Rule", "Instructions", "In Rust", "Allocations")
    for rule in subprocess.run([program], capture_output=True, text=True, check=True).stdout.splitlines():
        (ours, allocations), (theirs, _) = (per_call(program, rule, side) for side in ("a0", "rust"))
        row(rule, f"{ours:,}", f"{theirs:,}", str(allocations))


def table(_options: Namespace) -> None:
    rows(build(BENCHES, "embedded") / "fields")
