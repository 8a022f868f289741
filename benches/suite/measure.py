"""Timing whole processes in turns, and printing tables."""

import json
import os
import resource
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

BENCHES = Path(__file__).resolve().parent.parent
SETS = BENCHES / "sets"
SCRATCH = BENCHES / "target/scratch"
# Extra certificates only slow Node's start.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "NODE_EXTRA_CA_CERTS"}

Command = Sequence[str | Path]


@dataclass
class Cost:
    milliseconds: float
    mebibytes: float


class Mismatch(SystemExit):
    """Two commands printed different results."""


def children_time() -> float:
    """The user and system seconds of every process that has ended."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


clock: Callable[[], float] = time.perf_counter


def build(workspace: Path, package: str, features: Iterable[str] = (), profile: str = "release") -> Path:
    """Builds a package, and returns the folder of its binaries."""
    subprocess.run(["cargo", "build", "-q", "--profile", profile, "-p", package, "--features", ",".join(features)], cwd=workspace, check=True)
    return workspace / "target" / profile


def binary(a0: Path, source: Path) -> Path:
    path = SCRATCH / f"{source.parent.name}-{source.stem}"
    subprocess.run([a0, "build", source, "-o", path], check=True)
    return path


def seconds(command: Command, folder: Path = SCRATCH, **environment: str) -> float:
    start = clock()
    subprocess.run(command, cwd=folder, env=ENVIRONMENT | environment, stdout=subprocess.DEVNULL, check=True)
    return clock() - start


def once(command: Command, folder: Path) -> tuple[Cost, bytes]:
    """The cost of one run, and its output. GNU time reports the child's own peak, which `wait4` from Python would not."""
    peak = SCRATCH / "peak"
    with tempfile.TemporaryFile() as out:
        start = clock()
        subprocess.run(["/usr/bin/time", "-qf%M", "-o", peak, *command], cwd=folder, env=ENVIRONMENT, stdout=out, check=True)
        elapsed = (clock() - start) * 1000
        out.seek(0)
        return Cost(elapsed, int(peak.read_text()) / 1024), out.read()


def in_turns(commands: dict[str, Command], folder: Path, runs: int, parse: Callable[[bytes], object] = json.loads) -> dict[str, Cost]:
    """Each command's median time and highest peak, less an idle process's time. All must print the same."""
    costs: dict[str, list[Cost]] = {label: [] for label in commands}
    expected = None
    for turn in range(runs):
        for label, command in commands.items():
            cost, output = once(command, folder)
            costs[label].append(cost)
            if turn == 0:
                result = parse(output)
                if expected not in (None, result):
                    raise Mismatch(f"{label} prints another result: {command}")
                expected = result

    def typical(label: str) -> Cost:
        idle = ["node", "-e", ""] if label == "node" else ["true"]
        floor = min(once(idle, folder)[0].milliseconds for _ in range(5))
        return Cost(statistics.median(cost.milliseconds for cost in costs[label]) - floor, max(cost.mebibytes for cost in costs[label]))

    return {label: typical(label) for label in commands}


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


def summary(blanks: int, columns: Sequence[Sequence[float]]) -> None:
    """The last rows of a table, whose columns of ratios follow its names and this many other columns."""
    row("**Geometric mean**", *[""] * blanks, *(f"**{statistics.geometric_mean(each):.2f}**" if each else "" for each in columns))
    row("**Worst**", *[""] * blanks, *(f"**{max(each):.2f}**" if each else "" for each in columns))
