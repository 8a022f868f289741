"""Runs a built A0 binary as a stage of a Spark job, and holds the result to that of one machine."""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from pyspark import SparkConf, SparkContext  # type: ignore[import-not-found, unused-ignore]

EVENTS, PARTITIONS = 200_000, 8
Totals = dict[str, int]


def write_events(path: Path) -> None:
    rng = random.Random(1)
    with path.open("w") as file:
        for _ in range(EVENTS):
            user = {"plan": rng.choice(["free", "free", "pro", "team"])}
            event = {"user": user, "status": rng.choice([200, 200, 404, 500]), "bytes": rng.getrandbits(15)}
            print(json.dumps(event), file=file)


def entry(line: str) -> tuple[str, Totals]:
    record = json.loads(line)
    return record["key"], record["value"]


def add(left: Totals, right: Totals) -> Totals:
    return {name: left[name] + right[name] for name in left}


def on_spark(binary: Path, events: Path) -> dict[str, Totals]:
    # Two worker processes, each with one core and 1 GiB.
    conf = SparkConf().setMaster("local-cluster[2, 1, 1024]").setAppName("a0").set("spark.ui.enabled", "false")
    conf.set("spark.driver.host", "127.0.0.1").set("spark.driver.bindAddress", "127.0.0.1")
    conf.set("spark.master.rest.enabled", "false").set("spark.scheduler.minRegisteredResourcesRatio", "1")
    with SparkContext(conf=conf) as spark:
        # Spark copies the binary into the working folder of each executor.
        spark.addFile(str(binary))
        lines = spark.textFile(str(events), PARTITIONS)
        partial = lines.pipe(f"./{binary.name} --slurp --each --jobs 1", checkCode=True)
        return dict(partial.map(entry).reduceByKey(add).collect())


def main() -> None:
    binary = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        events = Path(folder, "events.jsonl")
        write_events(events)
        alone = subprocess.run([binary, "--slurp", "--each", events], check=True, capture_output=True, text=True)
        expected, found = dict(map(entry, alone.stdout.splitlines())), on_spark(binary, events)
    print(json.dumps(found, indent=2, sort_keys=True))
    if found != expected or sum(totals["requests"] for totals in found.values()) != EVENTS:
        sys.exit(f"One machine gives another result: {expected}")
    print("One machine gives the same.")


if __name__ == "__main__":
    main()
