"""Programs that read JSON beside their twins: the applications, and the held-out set."""

from argparse import Namespace
from pathlib import Path

from .catalogue import Benchmark, benchmarks
from .failures import Failure, building, finish, limited, running
from .measure import BENCHES, Command, Cost, binary, build, heading, in_turns, row, summary

# A0 may use twice the memory of the Rust twin, and this much more.
SPARE_MEBIBYTES = 10


def measure(benchmark: Benchmark, twins: Path, options: Namespace) -> dict[str, Cost]:
    group, name = benchmark.source.parent.name, benchmark.source.stem
    with building():
        program = binary(options.a0, benchmark.source)
    commands: dict[str, Command] = {"a0": [program, *benchmark.arguments], "rust": [twins / group, name]}
    if "node" in options.peers:
        commands["node"] = ["node", BENCHES / "twins" / group / f"{name}.mjs"]
    with running(options.timeout):
        commands = {label: limited(command, options.timeout) for label, command in commands.items()}
        return in_turns(commands, benchmark.folder, options.runs)


def table(options: Namespace) -> None:
    chosen = benchmarks([options.suite], options)
    twins = build(BENCHES, "twins", profile="twins")
    rivals = ["rust", "node"] if "node" in options.peers else ["rust"]
    titles = [*(f"A0 / {rival.title()}" for rival in rivals), f"Memory / (2 × Rust's + {SPARE_MEBIBYTES} MiB)"]
    heading("Program", "A0", *(rival.title() for rival in rivals), *titles)
    columns: list[list[float]] = [[] for _ in titles]
    failed = []
    for benchmark in chosen:
        name = benchmark.source.stem
        try:
            costs = measure(benchmark, twins, options)
        except Failure as failure:
            failed.append(name)
            row(name, str(failure), *[""] * (len(rivals) + len(titles)))
            continue
        # A very short run can measure less than an idle process.
        times = {label: max(cost.milliseconds, 0.1) for label, cost in costs.items()}
        ratios = [times["a0"] / times[rival] for rival in rivals]
        ratios.append(costs["a0"].mebibytes / (2 * costs["rust"].mebibytes + SPARE_MEBIBYTES))
        for column, ratio in zip(columns, ratios, strict=True):
            column.append(ratio)
        shown = (f"{times[label]:.0f} ms, {cost.mebibytes:.0f} MiB" for label, cost in costs.items())
        row(name, *shown, *(f"{ratio:.2f}" for ratio in ratios))
    summary(1 + len(rivals), columns)
    finish(failed)
