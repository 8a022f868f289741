#!/usr/bin/env python3
"""Measure compiled A0. Every figure is a ratio from one run, so keep the machine otherwise idle.

  programs  time and memory beside hand-written Rust, Node, and optionally Rhai and VRL
  tuning    fifty ordinary programs beside Rust and Node, to tune the compiler on
  library   an access log, grouping and CSV beside Rust on the same crates
  scaling   the same programs on ten times the data, and values that grow in a loop
  forms     indexes, lambdas, pipes, interpolation and spreads beside their longhand
  budgets   the same programs with a memory budget and without
  embedded  the same programs through include_a0! and Build, a small rule beside Rhai, and JSON
  fields    rules over Rust's own types beside the same in Rust, in instructions (needs valgrind)
  streams   --lines beside jq and jaq
  questions --slurp on two million events beside DuckDB, jq and Miller
  editor    the language server's answers on a file of 2,000 lines
  waits     the wait for the compiler
"""

import argparse
from pathlib import Path

from suite import editor, embedded, fields, library, measure, programs, questions, sets, streams, waits

SUITES = {
    "programs": programs.table,
    "tuning": sets.table,
    "library": library.table,
    "scaling": programs.scaling,
    "forms": programs.forms,
    "budgets": programs.budgets,
    "embedded": embedded.table,
    "fields": fields.table,
    "streams": streams.table,
    "questions": questions.table,
    "editor": editor.table,
    "waits": waits.table,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("suite", nargs="?", choices=SUITES, default="programs")
    parser.add_argument("--only", type=lambda text: text.split(","), help="only these programs")
    parser.add_argument("--peers", type=lambda text: text.split(","), default=["node"], help="among node, rhai and vrl")
    parser.add_argument("--a0", type=lambda text: Path(text).resolve(), help="by default, a release build of this checkout")
    parser.add_argument("--scale", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--chart", type=Path, help="also draw the programs' or questions' table here, as SVG")
    parser.add_argument("--cpu", action="store_true", help="report user and system time, not wall time, for a busy machine")
    parser.add_argument("--shrink", type=int, default=1, help="divide n by this, in tuning, held-out and library")
    parser.add_argument("--timeout", type=int, default=120, help="seconds for one run, in tuning and held-out")
    options = parser.parse_args()
    if options.cpu:
        measure.clock = measure.children_time
    measure.SCRATCH.mkdir(parents=True, exist_ok=True)
    options.a0 = options.a0 or measure.build(measure.BENCHES.parent, "a0-transpile") / "a0"
    SUITES[options.suite](options)


if __name__ == "__main__":
    main()
