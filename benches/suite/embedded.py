"""A0 inside a Rust program."""

import subprocess
from argparse import Namespace

from . import data, programs
from .measure import BENCHES, Command, binary, build, heading, in_turns, row


def table(options: Namespace) -> None:
    folder, built = data.folder(options.scale, options.seed), build(BENCHES, "embedded")
    heading("Program", "`include_a0!` / `a0 build`", "`Build` / `a0 build`")
    for source in programs.sources("programs", options):
        commands: dict[str, Command] = {way: [built / "hosted", way, source.stem] for way in ("macro", "build")}
        costs = in_turns({"binary": [binary(options.a0, source)], **commands}, folder, options.runs)
        row(source.stem, *(f"{costs[way].milliseconds / costs['binary'].milliseconds:.2f}" for way in commands))
    heading("Measure", "Ours", "Theirs", "Ratio")
    subprocess.run([built / "calls"], check=True)
    # This scale makes just over 50 MB of events.
    subprocess.run([built / "json", data.folder(15, options.seed) / "events.json"], check=True)
