"""A0 programs beside their twins, and on more data."""

import statistics
from argparse import Namespace
from pathlib import Path

from . import chart, data
from .measure import BENCHES, SCRATCH, SETS, Command, binary, build, heading, in_turns, row

# Only the programs in `programs` have twins in the other languages.
GROUPS = ("programs", "extra")


def sources(group: str, options: Namespace) -> list[Path]:
    return [path for path in sorted((SETS / group).glob("*.a0")) if not options.only or path.stem in options.only]


def peers(name: str, twins: Path) -> dict[str, Command]:
    found: dict[str, Command] = {"node": ["node", BENCHES / "twins/node.mjs", name], "rhai": [twins / "rhai-twin", name]}
    return found | ({"vrl": [twins / "vrl-twin", name]} if name == "rules" else {})


def table(options: Namespace) -> None:
    folder = data.folder(options.scale, options.seed)
    twins = build(BENCHES, "twins", (peer for peer in options.peers if peer in ("rhai", "vrl")), profile="twins")
    for group in GROUPS:
        others = options.peers if group == "programs" else []
        heading("Program", "A0", "Rust", "A0 / Rust", *(title for peer in others for title in (peer.title(), f"{peer.title()} / Rust")))
        ratios: dict[str, dict[str, float]] = {}
        for source in sources(group, options):
            name = source.stem
            commands: dict[str, Command] = {"rust": [twins / "native", name], "a0": [binary(options.a0, source)]}
            costs = in_turns(commands | {peer: command for peer, command in peers(name, twins).items() if peer in others}, folder, options.runs)
            ratios[name] = {label: cost.milliseconds / costs["rust"].milliseconds for label, cost in costs.items()}
            shown = {label: (f"{cost.milliseconds:.0f} ms, {cost.mebibytes:.0f} MiB", f"{ratios[name][label]:.2f}") for label, cost in costs.items()}
            row(name, shown["a0"][0], shown["rust"][0], shown["a0"][1], *(cell for peer in others for cell in shown.get(peer, ("", ""))))

        def mean(label: str) -> str:
            seen = [each[label] for each in ratios.values() if label in each]
            return f"**{statistics.geometric_mean(seen):.2f}**" if seen else ""

        row("**Geometric mean**", "", "", mean("a0"), *(cell for peer in others for cell in ("", mean(peer))))
        if options.chart and group == "programs":
            options.chart.write_text(chart.draw(ratios), encoding="utf-8")


def scaling(options: Namespace) -> None:
    heading("Program", "Time on ten times the data", "Memory on ten times the data")
    folders = [data.folder(scale, options.seed) for scale in (options.scale // 2, options.scale // 2 * 10)]
    for source in (source for group in GROUPS for source in sources(group, options)):
        command: Command = [binary(options.a0, source)]
        small, large = (in_turns({"a0": command}, folder, options.runs, parse=len)["a0"] for folder in folders)
        row(source.stem, f"{large.milliseconds / small.milliseconds:.1f}", f"{large.mebibytes / small.mebibytes:.1f}")


def forms(options: Namespace) -> None:
    heading("Form", "Time", "Its longhand", "Ratio")
    for source in sources("forms", options):
        pair = {"short": source, "long": source.parent / "longhand" / source.name}
        commands: dict[str, Command] = {name: [binary(options.a0, path), "--argjson", "n", str(options.scale * 200_000)] for name, path in pair.items()}
        times = in_turns(commands, SCRATCH, options.runs)
        short, long = times["short"].milliseconds, times["long"].milliseconds
        row(source.stem, f"{short:.0f} ms", f"{long:.0f} ms", f"{short / long:.2f}")


def budgets(options: Namespace) -> None:
    heading("Program", "No limit", "`--max-memory 8G`", "Ratio")
    folder = data.folder(options.scale, options.seed)
    for source in sources("programs", options):
        program = binary(options.a0, source)
        free, limited = in_turns({"free": [program], "limited": [program, "--max-memory", "8G"]}, folder, options.runs).values()
        row(source.stem, f"{free.milliseconds:.0f} ms", f"{limited.milliseconds:.0f} ms", f"{limited.milliseconds / free.milliseconds:.2f}")
