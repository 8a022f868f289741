"""Three jobs for the standard library, beside hand-written Rust on the same crates."""

import csv
import json
import random
from argparse import Namespace
from datetime import datetime, timedelta, timezone
from pathlib import Path

from .data import word
from .measure import BENCHES, SCRATCH, Command, binary, build, heading, in_turns, row
from .programs import sources

SALES, REQUESTS, ORDERS = 1_000_000, 300_000, 500_000


def write_log(path: Path, count: int, rng: random.Random) -> None:
    pages = [f"/{word(rng)}/{word(rng)}" for _ in range(500)]
    moment = datetime(2024, 3, 1, tzinfo=timezone(timedelta(hours=2)))
    with path.open("w", encoding="utf-8") as out:
        for _ in range(count):
            moment += timedelta(seconds=rng.randint(0, 5))
            client = ".".join(str(rng.randint(1, 254)) for _ in range(4))
            method = rng.choice(["GET", "GET", "POST"])
            request = f"{method} {rng.choice(pages)} HTTP/1.1" if rng.random() < 0.99 else "-"
            status = rng.choice([200] * 15 + [301, 304, 404, 500, 503])
            answer = f'{status} {rng.randint(0, 99_999)} "-" "curl/8.5.0"'
            print(f'{client} - - [{moment:%d/%b/%Y:%H:%M:%S %z}] "{request}" {answer}', file=out)


def write_orders(path: Path, count: int, rng: random.Random) -> None:
    names = [f"{word(rng).title()} {word(rng).title()}" for _ in range(2000)]
    notes = ["", "", "gift", "leave at the door, please", 'marked "fragile"', "second floor\nring twice"]
    with path.open("w", encoding="utf-8", newline="") as out:
        table = csv.writer(out)
        table.writerow(["id", "customer", "state", "count", "cents", "note"])
        for number in range(count):
            state = rng.choice(["paid", "paid", "shipped", "open", "cancelled"])
            amounts = [rng.randint(1, 9), rng.randint(1, 99_999)]
            table.writerow([f"A{number}", rng.choice(names), state, *amounts, rng.choice(notes)])


def inputs(shrink: int, seed: int) -> Path:
    """The folder of the inputs, written on first use."""
    folder = SCRATCH / f"library-{shrink}-{seed}"
    policy = folder / ".a0policy.json"
    if not policy.exists():
        folder.mkdir(exist_ok=True)
        rng = random.Random(seed)
        write_log(folder / "access.log", REQUESTS // shrink, rng)
        write_orders(folder / "orders.csv", ORDERS // shrink, rng)
        policy.write_text(json.dumps({"version": 1, "allow": ["fs.read"]}), encoding="utf-8")
    return folder


def table(options: Namespace) -> None:
    twins = build(BENCHES, "twins", ["library"], profile="twins") / "library"
    folder, size = inputs(options.shrink, options.seed), str(SALES // options.shrink)
    heading("Job", "A0", "Rust", "A0 / Rust")
    for source in sources("library", options):
        arguments = ["--argjson", "n", size] if source.stem == "grouping" else []
        commands: dict[str, Command] = {
            "a0": [binary(options.a0, source), "--compact", *arguments],
            "rust": [twins, source.stem, size],
        }
        costs = in_turns(commands, folder, options.runs)
        shown = (f"{cost.milliseconds:.0f} ms, {cost.mebibytes:.0f} MiB" for cost in costs.values())
        row(source.stem, *shown, f"{costs['a0'].milliseconds / costs['rust'].milliseconds:.2f}")
