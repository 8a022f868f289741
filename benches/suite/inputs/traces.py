"""The spans of distributed traces, in the order in which they end. A few are lost."""

from random import Random

from .common import EPOCH, Record, token, words

COUNT = 60_000


def generate(rng: Random, count: int) -> list[Record]:
    operations = {service: words(rng, 5) for service in words(rng, 30)}
    services = list(operations)
    spans: list[Record] = []

    def call(trace: str, parent: str | None, start: int, depth: int) -> Record:
        service, own = rng.choice(services[depth * 5 : depth * 5 + 10]), token(rng, 12)
        now = end = start + int(rng.lognormvariate(6, 1))
        failed = rng.random() < 0.01
        for _ in range(rng.randint(0, 4 - depth)):
            child = call(trace, own, now, depth + 1)
            end = max(end, child["end"])
            now = end if rng.random() < 0.6 else now + 20
            failed |= "error" in child and rng.random() < 0.7
        span: Record = {
            "trace": trace,
            "id": own,
            "parent": parent,
            "service": service,
            "name": rng.choice(operations[service]),
            "start": start,
            "end": end + int(rng.lognormvariate(6, 1.5)),
            "tags": {"host": f"node-{rng.randrange(40)}", "retry": rng.random() < 0.05},
        }
        if failed:
            span["error"] = {"kind": rng.choice(["timeout", "refused", "invalid"]), "code": rng.randint(1, 16)}
        if rng.random() < 0.998:
            spans.append(span)
        return span

    while len(spans) < count:
        call(token(rng, 24), None, EPOCH * 10**6 + rng.randrange(60 * 10**6), 0)
    return sorted(spans, key=lambda span: span["end"])
