"""Two sets of ordinary programs beside their twins: one to tune the compiler on, and one to judge the tuning by."""

import statistics
import subprocess
import sys
from argparse import Namespace
from pathlib import Path

from .measure import BENCHES, SCRATCH, Command, Cost, Mismatch, binary, build, heading, in_turns, row
from .programs import sources

# Each program's `n`, at which its Rust twin takes about a tenth of a second.
SIZES = {
    "tuning": {
        "balanced": 1_250,
        "bounce": 250_000,
        "boxes": 3_900,
        "calculator": 40_000,
        "chains": 2_400,
        "claims": 6_000_000,
        "coins": 18_000,
        "colouring": 1_300,
        "components": 4_200,
        "distance": 15_000,
        "fannkuch": 1_000_000,
        "forests": 1_500,
        "huffman": 3_300,
        "interpreter": 4_200,
        "invoices": 2_000_000,
        "knapsack": 6_500,
        "knights": 1_700,
        "layout": 6_000,
        "life": 7_000,
        "lifts": 660_000,
        "loans": 420_000,
        "mandelbrot": 900,
        "markup": 14_000,
        "matches": 800,
        "molecules": 37_000,
        "nbody": 180_000,
        "nucleotides": 470,
        "numerals": 250_000,
        "palindromes": 20_000,
        "payroll": 1_300_000,
        "projects": 3_400,
        "quadtrees": 2_200,
        "queens": 4_000,
        "routes": 400,
        "sandpile": 140_000,
        "settings": 8_500,
        "sieve": 500,
        "simplify": 3_000,
        "spectral": 1_200,
        "staffing": 3_900,
        "storage": 930,
        "sudoku": 125,
        "takeuchi": 2_500,
        "tariffs": 89_000,
        "towers": 6_000,
        "traffic": 80_000,
        "vans": 1_000,
        "warehouse": 85_000,
        "wildcards": 8_500,
        "window": 2_800,
    },
}
TIMED_OUT = 124


class Failure(Exception):
    """Why a program has no figures."""


def compare(source: Path, twins: Path, options: Namespace) -> dict[str, Cost]:
    group, name = options.suite, source.stem
    size = str(max(1, SIZES[group][name] // options.shrink))
    try:
        program = binary(options.a0, source)
    except subprocess.CalledProcessError as error:
        raise Failure("does not build") from error
    commands: dict[str, Command] = {
        "rust": [twins / group, name, size],
        "a0": [program, "--argjson", "n", size],
    }
    if "node" in options.peers:
        commands["node"] = ["node", BENCHES / "twins" / group / f"{name}.mjs", size]
    limit = ["timeout", "--foreground", str(options.timeout)]
    try:
        return in_turns({label: [*limit, *command] for label, command in commands.items()}, SCRATCH, options.runs)
    except subprocess.CalledProcessError as error:
        print(error, file=sys.stderr)
        reason = f"over {options.timeout} s" if error.returncode == TIMED_OUT else f"exit code {error.returncode}"
        raise Failure(reason) from error
    except Mismatch as error:
        print(error, file=sys.stderr)
        raise Failure("results differ") from error


def table(options: Namespace) -> None:
    unknown = set(options.only or ()) - SIZES[options.suite].keys()
    if unknown:
        sys.exit(f"not in the {options.suite} set: {', '.join(sorted(unknown))}")
    twins = build(BENCHES, "twins", profile="twins")
    rivals = ["a0", "node"] if "node" in options.peers else ["a0"]
    labels = ["a0", "rust", *rivals[1:]]
    heading("Program", *(label.title() for label in labels), *(f"{label.title()} / Rust" for label in rivals))
    ratios: dict[str, list[float]] = {label: [] for label in rivals}
    failed = []
    for source in sources(options.suite, options):
        try:
            costs = compare(source, twins, options)
        except Failure as failure:
            failed.append(source.stem)
            row(source.stem, str(failure), *[""] * (len(labels) + len(rivals) - 1))
            continue
        # A very short run can measure less than an idle process.
        times = {label: max(cost.milliseconds, 0.1) for label, cost in costs.items()}
        for label in rivals:
            ratios[label].append(times[label] / times["rust"])
        shown = (f"{times[label]:.0f} ms, {costs[label].mebibytes:.0f} MiB" for label in labels)
        row(source.stem, *shown, *(f"{ratios[label][-1]:.2f}" for label in rivals))
    if ratios["a0"]:
        blanks = [""] * len(labels)
        row("**Geometric mean**", *blanks, *(f"**{statistics.geometric_mean(each):.2f}**" for each in ratios.values()))
        row("**Worst**", *blanks, *(f"**{max(each):.2f}**" for each in ratios.values()))
    if failed:
        sys.exit(f"failed, and left out of the mean and the worst: {', '.join(failed)}")
