"""`--lines` beside `jq` and `jaq`, which must be on the path."""

import hashlib
from argparse import Namespace

from . import data
from .measure import SCRATCH, SETS, Command, binary, heading, in_turns, once, row


def table(options: Namespace) -> None:
    lines = data.lines(1_000_000, options.seed)
    program: Command = [binary(options.a0, SETS / "streams/reshape.a0"), "--lines", "--input"]
    commands: dict[str, Command] = {f"a0 --jobs {jobs}": [*program, lines, "--jobs", jobs] for jobs in "12"}
    commands |= {tool: [tool, "-c", "-f", SETS / "streams/reshape.jq", lines] for tool in ("jq", "jaq")}
    costs = in_turns(commands, SCRATCH, min(options.runs, 3), parse=lambda output: hashlib.sha256(output).digest())
    heading("A million lines", "Time", "Over one job's")
    for label, cost in costs.items():
        row(f"`{label}`", f"{cost.milliseconds:.0f} ms", f"{cost.milliseconds / costs['a0 --jobs 1'].milliseconds:.2f}")

    heading("Input", "Peak memory")
    for megabytes in (100, 1000):
        feed = f'for _ in 1 2 3 4 5 6; do cat "$1"; done | head -c {megabytes}000000 | sed \'$d\' | "$2" --lines >/dev/null'
        row(f"{megabytes} MB", f"{once(['sh', '-c', feed, 'sh', lines, program[0]], SCRATCH)[0].mebibytes:.0f} MiB")
