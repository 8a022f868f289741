"""The benchmarks' inputs. Work grows linearly with the scale."""

import json
import random
from pathlib import Path

from .measure import SCRATCH

SIZES: dict[str, int] = {
    "accumulate": 20,
    "bodies": 10_000,
    "fib": 9,
    "knapsack": 2_000,
    "orbit": 500_000,
    "pipeline": 300_000,
    "results": 500_000,
    "search": 100_000,
    "sort": 60_000,
    "trees": 20,
}
EVENTS, WORDS, ROWS = 15_000, 100_000, 60_000


def word(rng: random.Random) -> str:
    return "".join(rng.choices("abcdefghijklmnopqrstuvwxyz", k=rng.randint(3, 9)))


def event(rng: random.Random, number: int, vocabulary: list[str]) -> dict:
    name = rng.choice(vocabulary)
    text = rng.choices(vocabulary, k=rng.randint(4, 12)) + ["timeout"] * (rng.random() < 0.2)
    rng.shuffle(text)
    record = {
        "id": number,
        "level": rng.choice(["debug", "info", "info", "warn", "error", "fatal"]),
        "region": rng.choice(["eu-west", "us-east", "ap-south", "são-paulo"]),
        "message": " ".join(text) + rng.choice(["", "", "", ' "quoted"\n']),
        "user": {
            "name": name,
            "email": f"{name}@example.{rng.choice(['com', 'com', 'net', 'org'])}",
            "staff": rng.random() < 0.1,
        },
    }
    if rng.random() < 0.9:
        record["latency"] = round(rng.expovariate(1 / 600), 2)
    if rng.random() < 0.7:
        record["tags"] = rng.sample(["billing", "auth", "search", "mobile", "beta"], rng.randint(0, 3))
    return record


def write(folder: Path, scale: int, seed: int) -> None:
    rng = random.Random(seed)
    vocabulary = [word(rng) for _ in range(200)]
    events = [event(rng, number, vocabulary) for number in range(EVENTS * scale)]
    rows = [
        f"{number},{rng.choice(vocabulary)},{word(rng)}_{word(rng)},{rng.randint(1, 99_999) / 4}"
        for number in range(ROWS * scale)
    ]
    files = {
        "size.json": json.dumps({name: size * scale for name, size in SIZES.items()}),
        "events.json": json.dumps(events, ensure_ascii=False),
        "words.txt": " ".join(rng.choices(vocabulary, k=WORDS * scale)),
        "table.csv": "\n".join(["id,name,city,amount", *rows]),
        ".a0policy.json": json.dumps({"version": 1, "allow": ["fs.read"]}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")


def folder(scale: int, seed: int) -> Path:
    """The inputs at this scale, written on first use."""
    path = SCRATCH / f"data-{scale}-{seed}"
    if not (path / ".a0policy.json").exists():
        write(path, scale, seed)
    return path


def lines(count: int, seed: int) -> Path:
    """A JSON Lines file of this many events, written on first use."""
    path = SCRATCH / f"events-{count}-{seed}.jsonl"
    if not path.exists():
        rng = random.Random(seed)
        vocabulary = [word(rng) for _ in range(200)]
        partial = path.with_suffix(".partial")
        with partial.open("w", encoding="utf-8") as out:
            for number in range(count):
                print(json.dumps(event(rng, number, vocabulary), ensure_ascii=False, separators=(",", ":")), file=out)
        partial.rename(path)
    return path
