"""Five questions about two million events, beside DuckDB, jq and Miller.

DuckDB is the Python package, timed from before its connection to after its answer, so Python's start is left out.
`jq` and `mlr` must be on the path. They take ten seconds and more, so they run once, and `--peers none`
leaves them out.
"""

import contextlib
import gzip
import io
import json
import os
import random
import shutil
import statistics
import subprocess
import sys
from argparse import Namespace
from dataclasses import dataclass
from pathlib import Path

from .measure import SCRATCH, SETS, Command, binary, heading, once, row

EVENTS = 2_000_000
START, END = "<!-- From the benchmark -->\n", "<!-- End of the benchmark -->"
COLOURS = {"A0": "#2563eb", "DuckDB": "#f59e0b", "jq": "#6b7280", "Miller": "#c4c8cf"}

DUCKDB = """
import duckdb, json, sys, time
clock = time.process_time if sys.argv[2] == "cpu" else time.perf_counter
start = clock()
rows = duckdb.connect().execute("set enable_progress_bar = false").execute(sys.argv[1]).fetchall()
print(json.dumps([(clock() - start) * 1000, dict(rows) if len(rows[0]) > 1 else rows[0][0]]))
"""


@dataclass
class Question:
    title: str
    program: str
    file: str
    sql: str
    jq: str | None
    miller: str


COUNT = {
    "program": "count",
    "sql": "select method, count(*) from events group by 1",
    "miller": "@answer[$method] += 1",
}
COUNT_JQ = "reduce inputs as $e ({}; .[$e.method] += 1)"
QUESTIONS = {
    "filtered": Question(
        "a filtered count",
        "filtered",
        "events.jsonl",
        "select count(*) from events where status >= 500 and ms > 100",
        "reduce (inputs | select(.status >= 500 and .ms > 100)) as $e (0; . + 1)",
        "if ($status >= 500 && $ms > 100) { @answer += 1 }",
    ),
    "nested": Question(
        "a sum by a nested key",
        "nested",
        "events.jsonl",
        'select "user".plan, sum(bytes) from events group by 1',
        "reduce inputs as $e ({}; .[$e.user.plan] += $e.bytes)",
        '@answer[$user["plan"]] += $bytes',
    ),
    "pattern": Question(
        "a count by a pattern",
        "pattern",
        "events.jsonl",
        r"select coalesce(nullif(regexp_extract(path, '^/api/(\w+)/', 1), ''), '-'), count(*) from events group by 1",
        r'reduce inputs as $e ({}; .[($e.path | capture("^/api/(?<part>\\w+)/").part) // "-"] += 1)',
        r'@answer[$path =~ "^/api/(\w+)/" ? "\1" : "-"] += 1',
    ),
    "gzip": Question(title="a count from gzip", file="events.jsonl.gz", jq=COUNT_JQ, **COUNT),
    "csv": Question(title="a count from CSV", file="events.csv", jq=None, **COUNT),
}


def write_events(folder: Path, seed: int) -> None:
    rng = random.Random(seed)
    parts = ["users", "orders", "items", "search", "billing", "sessions", "reports", "files"]
    with (folder / "events.jsonl").open("w") as lines, (folder / "events.csv").open("w") as rows:
        rows.write("id,ts,method,path,status,ms,bytes,user,plan,city\n")
        for number in range(EVENTS):
            method = rng.choice(["GET", "GET", "GET", "POST", "PUT", "DELETE"])
            path = f"/api/{rng.choice(parts)}/{rng.getrandbits(16)}" if rng.random() < 0.9 else "/index.html"
            status = rng.choice([200, 200, 200, 200, 201, 304, 404, 500, 503])
            ms, size, user = round(rng.expovariate(1 / 120), 1), rng.getrandbits(15), rng.getrandbits(17)
            plan, city = rng.choice(["free", "free", "pro", "team"]), rng.choice(["Oslo", "Köln", "Lima", "Cary, NC"])
            stamp = 1_700_000_000 + number // 10
            lines.write(
                f'{{"id":{number},"ts":{stamp},"method":"{method}","path":"{path}","status":{status},"ms":{ms},'
                f'"bytes":{size},"user":{{"id":{user},"plan":"{plan}","city":"{city}"}}}}\n'
            )
            cell = f'"{city}"' if "," in city else city
            rows.write(f"{number},{stamp},{method},{path},{status},{ms},{size},{user},{plan},{cell}\n")
    with (folder / "events.jsonl").open("rb") as plain, gzip.open(folder / "events.jsonl.gz", "wb", 6) as packed:
        shutil.copyfileobj(plain, packed)


def events(seed: int) -> Path:
    """The folder of the three files, written on first use."""
    folder = SCRATCH / f"questions-{seed}"
    if not folder.exists():
        partial = folder.with_suffix(".partial")
        partial.mkdir(exist_ok=True)
        write_events(partial, seed)
        partial.rename(folder)
    return folder


def slow_peers(question: Question) -> dict[str, Command]:
    form = "--icsv" if question.file.endswith(".csv") else "--ijsonl"
    report = "end { print json_stringify(@answer) }"
    peers: dict[str, Command] = {"Miller": ["mlr", form, "put", "-q", f"{question.miller}; {report}", question.file]}
    if question.jq and question.file.endswith(".gz"):
        peers["jq"] = ["sh", "-c", 'gzip -dc "$2" | jq -n "$1"', "sh", question.jq, question.file]
    elif question.jq:
        peers["jq"] = ["jq", "-n", question.jq, question.file]
    return peers


def measure(question: Question, folder: Path, options: Namespace) -> tuple[dict[str, float], float]:
    """Each tool's median time in milliseconds, and A0's peak memory. All must give the same answer."""
    program = binary(options.a0, SETS / f"questions/{question.program}.a0")
    sql = question.sql.replace("from events", f"from '{question.file}'")
    times: dict[str, list[float]] = {"A0": [], "DuckDB": []}
    answers, peak = {}, 0.0
    for _ in range(options.runs):
        cost, output = once([program, "--slurp", question.file], folder)
        times["A0"].append(cost.milliseconds)
        answers["A0"], peak = json.loads(output), max(peak, cost.mebibytes)
        output = once([sys.executable, "-c", DUCKDB, sql, "cpu" if options.cpu else "wall"], folder)[1]
        elapsed, answers["DuckDB"] = json.loads(output.splitlines()[-1])
        times["DuckDB"].append(elapsed)
    for name, command in slow_peers(question).items() if "none" not in options.peers else []:
        cost, output = once(command, folder)
        times[name], answers[name] = [cost.milliseconds], json.loads(output)
    for name, answer in answers.items():
        if answer != answers["A0"]:
            sys.exit(f"{name} gives another answer for {question.title}: {answer}")
    return {name: statistics.median(each) for name, each in times.items()}, peak


def draw(results: dict[str, dict[str, float]], measured: str) -> str:
    """SVG with a group of bars for each question. Those that would dwarf DuckDB's fade out at the edge."""
    left, width, bar, top = 150, 440, 12, 58
    unit = width / (2.5 * max(times["DuckDB"] for times in results.values()))
    colours = {name: colour for name, colour in COLOURS.items() if any(name in times for times in results.values())}
    pitch = bar * len(colours) + 10
    parts = [f'<text x="12" y="22" font-weight="bold">{measured} for two million events (shorter is faster)</text>']
    parts.append('<linearGradient id="cut"><stop stop-color="#fff" stop-opacity="0"/>')
    parts.append('<stop offset="1" stop-color="#fff"/></linearGradient>')
    for index, (name, colour) in enumerate(colours.items()):
        x = left + index * 90
        parts.append(f'<rect x="{x}" y="34" width="10" height="10" fill="{colour}"/>')
        parts.append(f'<text x="{x + 15}" y="43">{name}</text>')
    for place, (title, times) in enumerate(results.items()):
        parts.append(f'<text x="{left - 8}" y="{top + place * pitch + pitch // 2}" text-anchor="end">{title}</text>')
        for index, name in enumerate(name for name in COLOURS if name in times):
            y, length = top + place * pitch + index * bar, min(times[name] * unit, width)
            parts.append(f'<rect x="{left}" y="{y}" width="{length:.1f}" height="{bar - 1}" fill="{COLOURS[name]}"/>')
            if length == width:
                parts.append(f'<rect x="{left + width - 60}" y="{y}" width="60" height="{bar}" fill="url(#cut)"/>')
            label = f"{times[name] / 1000:.2f}"
            parts.append(f'<text x="{left + length + 4:.1f}" y="{y + bar - 2}" font-size="10">{label}</text>')
    size = f'width="{left + width + 44}" height="{top + pitch * len(results)}"'
    start = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="12">'
    return "\n".join([start, f'<rect {size} fill="#fff"/>', *parts, "</svg>\n"])


def table(options: Namespace) -> None:
    """With `--chart`, it also puts the tables into the page of the chart's name, if that has a place for them."""
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        results = time_table(options)
        memory_table(options)
        print(f"\n{versions(options)}")
    print(printed.getvalue(), end="")
    if options.chart:
        options.chart.write_text(draw(results, "CPU seconds" if options.cpu else "Seconds"))
        page = options.chart.with_suffix(".md")
        if page.exists() and START in (text := page.read_text()):
            page.write_text(text[: text.index(START)] + START + printed.getvalue() + text[text.index(END) :])


def versions(options: Namespace) -> str:
    duckdb: Command = [sys.executable, "-c", "import duckdb; print('DuckDB', duckdb.__version__)"]
    commands = [duckdb] if "none" in options.peers else [duckdb, ["jq", "--version"], ["mlr", "--version"]]
    names = [subprocess.run(each, check=True, capture_output=True, text=True).stdout.strip() for each in commands]
    clock = "User and system time" if options.cpu else "Wall time"
    return f"{clock} on {os.cpu_count()} cores, with {', '.join(names)}. A0 and DuckDB: the median of {options.runs}."


def time_table(options: Namespace) -> dict[str, dict[str, float]]:
    folder, results = events(options.seed), {}
    names = ["A0", "DuckDB"] if "none" in options.peers else list(COLOURS)
    heading("Question", *names, "A0 over DuckDB", "A0's memory")
    for question in (QUESTIONS[name] for name in options.only or QUESTIONS):
        times, peak = measure(question, folder, options)
        results[question.title] = times
        cells = [f"{times[name] / 1000:.2f} s" if name in times else "" for name in names]
        row(question.title, *cells, f"{times['A0'] / times['DuckDB']:.2f}", f"{peak:.0f} MiB")
    mean = statistics.geometric_mean(times["A0"] / times["DuckDB"] for times in results.values())
    row("geometric mean", *[""] * len(names), f"{mean:.2f}", "")
    return results


def memory_table(options: Namespace) -> None:
    folder = events(options.seed)
    heading("Input", "A0's memory")
    program = binary(options.a0, SETS / "questions/count.a0")
    for copies in (1, 10):
        cost, _ = once([program, "--slurp", *["events.jsonl"] * copies], folder)
        row(f"{copies * (folder / 'events.jsonl').stat().st_size / 1e6:.0f} MB", f"{cost.mebibytes:.0f} MiB")
