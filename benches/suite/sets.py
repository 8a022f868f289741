"""The tuning set beside its twins."""

import sys
from argparse import Namespace
from pathlib import Path

from .failures import Failure, building, finish, limited, running
from .measure import BENCHES, SCRATCH, Command, Cost, binary, build, heading, in_turns, row, summary
from .programs import sources

# Each program's `n`, at which its Rust twin takes about a tenth of a second.
SIZES = {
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
}


def compare(source: Path, twins: Path, options: Namespace) -> dict[str, Cost]:
    group, name = options.suite, source.stem
    size = str(max(1, SIZES[name] // options.shrink))
    with building():
        program = binary(options.a0, source)
    commands: dict[str, Command] = {
        "rust": [twins / group, name, size],
        "a0": [program, "--argjson", "n", size],
    }
    if "node" in options.peers:
        commands["node"] = ["node", BENCHES / "twins" / group / f"{name}.mjs", size]
    with running(options.timeout):
        commands = {label: limited(command, options.timeout) for label, command in commands.items()}
        return in_turns(commands, SCRATCH, options.runs)


def table(options: Namespace) -> None:
    unknown = set(options.only or ()) - SIZES.keys()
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
    summary(len(labels), list(ratios.values()))
    finish(failed)
