"""Every benchmark as a program with its arguments, for the measures that apply to any set."""

import re
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from . import data, growth, inputs, library, questions
from .measure import SCRATCH, SETS, Command, binary
from .programs import sources
from .sets import SIZES

NAMES = sorted(path.name for path in SETS.iterdir() if path.is_dir())


@dataclass
class Benchmark:
    source: Path
    arguments: Command
    folder: Path = SCRATCH

    @property
    def name(self) -> str:
        return f"{self.source.parent.name}/{self.source.stem}"


def benchmark(source: Path, options: Namespace) -> Benchmark:
    """How to run a program. This writes its inputs on first use."""

    def sized(size: int, folder: Path = SCRATCH) -> Benchmark:
        return Benchmark(source, ["--argjson", "n", str(max(1, size // options.shrink))], folder)

    match source.parent.name:
        case "applications" | "held-out":
            # A program without an `input` header reads the file itself.
            has_input = re.search(r"^input\b", source.read_text(encoding="utf-8"), re.MULTILINE)
            arguments = ["--compact", "--input", "input.json"] if has_input else ["--compact"]
            return Benchmark(source, arguments, inputs.folder(source.stem, options.shrink, options.seed))
        case "tuning":
            return sized(SIZES[source.stem])
        case "programs" | "extra":
            return Benchmark(source, [], data.folder(options.scale, options.seed))
        case "library":
            folder = library.inputs(options.shrink, options.seed)
            return sized(library.SALES, folder) if source.stem == "grouping" else Benchmark(source, [], folder)
        case "forms":
            return sized(options.scale * 200_000)
        case "growth":
            return sized(growth.rounds(binary(options.baseline or options.a0, source), source.stem))
        case "questions":
            return Benchmark(source, ["--slurp", "events.jsonl"], questions.events(options.seed))
        case "streams":
            return Benchmark(source, ["--lines", "--input", data.lines(1_000_000 // options.shrink, options.seed)])
        case other:
            raise SystemExit(f"the catalogue does not say how to run the set {other}")


def benchmarks(sets: list[str], options: Namespace) -> Iterator[Benchmark]:
    if unknown := [name for name in sets if name not in NAMES]:
        raise SystemExit(f"there is no set {', '.join(unknown)}; the sets are {', '.join(NAMES)}")
    chosen = [source for name in sets for source in sources(name, options)]
    if unknown := sorted(set(options.only or ()) - {source.stem for source in chosen}):
        raise SystemExit(f"not in {' or '.join(sets)}: {', '.join(unknown)}")
    return (benchmark(source, options) for source in chosen)
