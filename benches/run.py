#!/usr/bin/env python3
"""Measure compiled A0. Every figure is a ratio from one run, so keep the machine otherwise idle.

  held-out     ten programs that read JSON, beside Rust and Node, to judge by: do not read or profile them to tune
  applications ten more of the same kinds, to tune the compiler on
  tuning       fifty programs that compute, beside Rust and Node, also to tune on
  edits        the programs of --sets after edits that add no work, beside the unedited ones
  compare      the programs of --sets from --a0, beside those from --baseline
  programs     time and memory beside hand-written Rust, Node, and optionally Rhai and VRL
  library      an access log, grouping and CSV beside Rust on the same crates
  scaling      the same programs on ten times the data
  growth       values that grow in a loop, at ten times the rounds
  forms        indexes, lambdas, pipes, interpolation and spreads beside their longhand
  budgets      the same programs with a memory budget and without
  embedded     the same programs through include_a0! and Build, a small rule beside Rhai, and JSON
  fields       rules over Rust's own types beside the same in Rust, in instructions (needs valgrind)
  streams      --lines beside jq and jaq
  questions    --slurp on two million events beside DuckDB, jq and Miller
  editor       the language server's answers on a file of 2,000 lines
  waits        the wait for the compiler
"""

import argparse
from pathlib import Path

from suite import applications, editor, embedded, fields, growth, library, measure, programs, questions, sets, streams, variants, waits

SUITES = {
    "held-out": applications.table,
    "applications": applications.table,
    "tuning": sets.table,
    "edits": variants.edits,
    "compare": variants.compare,
    "programs": programs.table,
    "library": library.table,
    "scaling": programs.scaling,
    "growth": growth.table,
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
    parser.add_argument("--baseline", type=lambda text: Path(text).resolve(), help="the other a0, in compare")
    parser.add_argument("--sets", type=lambda text: text.split(","), default=["applications", "held-out"], help="folders of sets/, in edits and compare")
    parser.add_argument("--scale", type=int, default=10)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--chart", type=Path, help="also draw the programs' or questions' table here, as SVG")
    parser.add_argument("--cpu", action="store_true", help="report user and system time, not wall time, for a busy machine")
    parser.add_argument("--shrink", type=int, default=1, help="divide the work by this, in held-out, applications, tuning and library")
    parser.add_argument("--timeout", type=int, default=120, help="seconds for one run, in held-out, applications, tuning, edits and compare")
    options = parser.parse_args()
    if options.cpu:
        measure.clock = measure.children_time
    measure.SCRATCH.mkdir(parents=True, exist_ok=True)
    options.a0 = options.a0 or measure.build(measure.BENCHES.parent, "a0-transpile") / "a0"
    SUITES[options.suite](options)


if __name__ == "__main__":
    main()
