"""A program beside variants of itself that must print the same: edited ones, or one from another `a0`."""

import hashlib
import subprocess
from argparse import Namespace
from pathlib import Path

from .catalogue import Benchmark, benchmarks
from .edits import EDITS, write_edited
from .failures import Failure, building, finish, limited, running
from .measure import SCRATCH, SETS, Cost, heading, once, row, summary

ORIGINAL = "original"


def least(
    benchmark: Benchmark, variants: dict[str, tuple[Path, Path]], options: Namespace
) -> dict[str, Cost | Failure]:
    """The least time and memory of each variant, which is an `a0` and a source, over runs that take turns."""
    results: dict[str, Cost | Failure] = {}
    programs = {}
    for label, (a0, source) in variants.items():
        try:
            with building():
                subprocess.run([a0, "build", source, "-o", SCRATCH / f"variant-{label}"], check=True)
            programs[label] = SCRATCH / f"variant-{label}"
        except Failure as failure:
            results[label] = failure
    digests = {}
    for turn in range(options.runs):
        # The order alternates, so that no variant always runs first.
        for label in list(programs)[:: -1 if turn % 2 else 1]:
            try:
                with running(options.timeout):
                    command = limited([programs[label], *benchmark.arguments], options.timeout)
                    cost, output = once(command, benchmark.folder)
                digests[label] = hashlib.sha256(output).digest()
                if digests[label] != digests.get(ORIGINAL, digests[label]):
                    raise Failure("results differ")
            except Failure as failure:
                results[label] = failure
                del programs[label]
                continue
            if isinstance(best := results.get(label), Cost):
                cost = Cost(min(best.milliseconds, cost.milliseconds), min(best.mebibytes, cost.mebibytes))
            results[label] = cost
    return results


def shown(result: Cost | Failure) -> str:
    return f"{result.milliseconds:.0f} ms, {result.mebibytes:.0f} MiB" if isinstance(result, Cost) else str(result)


def edits(options: Namespace) -> None:
    """A cell is empty where an edit finds nothing to change, as in a program without functions."""
    chosen = benchmarks(options.sets, options)
    heading("Program", "Unedited", *(f"{label.title()} / unedited" for label in EDITS))
    columns: dict[str, list[float]] = {label: [] for label in EDITS}
    failed = []
    for benchmark in chosen:
        variants = {ORIGINAL: (options.a0, benchmark.source)}
        for label, edit in EDITS.items():
            copy = SCRATCH / "edited" / label / benchmark.source.relative_to(SETS)
            if write_edited(benchmark.source, copy, edit):
                variants[label] = (options.a0, copy)
        results = least(benchmark, variants, options)
        original, cells = results[ORIGINAL], dict.fromkeys(EDITS, "")
        for label, result in results.items():
            if isinstance(result, Failure):
                failed.append(f"{benchmark.name} ({label})")
                cells[label] = str(result)
            elif label != ORIGINAL and isinstance(original, Cost):
                columns[label].append(result.milliseconds / original.milliseconds)
                cells[label] = f"{columns[label][-1]:.2f}"
        row(benchmark.name, shown(original), *(cells[label] for label in EDITS))
    summary(1, list(columns.values()))
    finish(failed)


def compare(options: Namespace) -> None:
    if not options.baseline:
        raise SystemExit("compare needs --baseline, the `a0` to compare with")
    chosen = benchmarks(options.sets, options)
    heading("Program", "Baseline", "A0", "Time / baseline's", "Memory / baseline's")
    times: list[float] = []
    memory: list[float] = []
    failed = []
    for benchmark in chosen:
        variants = {ORIGINAL: (options.baseline, benchmark.source), "changed": (options.a0, benchmark.source)}
        results = least(benchmark, variants, options)
        old, new = results[ORIGINAL], results["changed"]
        if isinstance(old, Cost) and isinstance(new, Cost):
            times.append(new.milliseconds / old.milliseconds)
            memory.append(new.mebibytes / old.mebibytes)
            row(benchmark.name, shown(old), shown(new), f"{times[-1]:.2f}", f"{memory[-1]:.2f}")
        else:
            failed.append(benchmark.name)
            row(benchmark.name, shown(old), shown(new), "", "")
    summary(2, [times, memory])
    finish(failed)
