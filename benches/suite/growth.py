"""Values that grow in a loop. Ten times the rounds should take ten times as long, and not a hundred."""

from argparse import Namespace
from pathlib import Path

from .measure import SCRATCH, Command, binary, heading, in_turns, once, row
from .programs import sources

MOST_ROUNDS = 500_000
# Each round of these is a call in progress, and A0 allows 200,000.
RECURSIVE = {"head_tail": 100_000}


def command(program: Path, count: int) -> Command:
    return [program, "--argjson", "n", str(count)]


def rounds(program: Path, name: str) -> int:
    """The most rounds that are safe to run. It stops early where a hundred times the cost would be too much."""
    most = RECURSIVE.get(name, MOST_ROUNDS)
    for count in (most // 100, most // 10):
        cost = once(command(program, count), SCRATCH)[0]
        if cost.milliseconds > 300 or cost.mebibytes > 100:
            return count
    return most


def table(options: Namespace) -> None:
    heading("In a loop", "Rounds", "Time over that of a tenth of the rounds", "Memory")
    for source in sources("growth", options):
        program = binary(options.a0, source)
        count = rounds(program, source.stem)
        sizes = (count // 10, count)
        small, large = (in_turns({"a0": command(program, size)}, SCRATCH, options.runs)["a0"] for size in sizes)
        # A very short run can measure less than an idle process.
        time = large.milliseconds / max(small.milliseconds, 0.1)
        row(source.stem, f"{count:,}", f"{time:.1f}", f"{large.mebibytes / small.mebibytes:.1f}")
