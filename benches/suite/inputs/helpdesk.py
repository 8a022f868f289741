"""Support teams in three time zones, and tickets with their histories."""

from random import Random

from .common import EPOCH, Record, person, words

COUNT = 20_000
TEAMS = {
    "emea": {"offset": 60, "opens": 480, "closes": 1080},
    "americas": {"offset": -300, "opens": 540, "closes": 1020},
    "apac": {"offset": 540, "opens": 540, "closes": 1080},
}
TARGETS = {
    "low": {"reply": 960, "solve": 2400},
    "normal": {"reply": 240, "solve": 960},
    "urgent": {"reply": 60, "solve": 480},
}


def generate(rng: Random, count: int) -> Record:
    agents, vocabulary = [person(rng) for _ in range(120)], words(rng, 600)

    def ticket(number: int) -> Record:
        changes: list[Record] = [{"type": "assign", "agent": rng.choice(agents)}] if rng.random() < 0.97 else []
        for turn in range(rng.choice([1, 1, 2, 2, 3, 5])):
            if turn:
                changes.append({"type": "reply", "by": "customer", "words": rng.randint(5, 200)})
            if rng.random() < 0.1:
                changes.append({"type": "priority", "to": rng.choice(list(TARGETS))})
            changes.append({"type": "reply", "by": "agent", "words": rng.randint(20, 300)})
            changes.append({"type": "status", "to": rng.choice(["waiting", "waiting", "solved"])})
        at = opened = EPOCH + number * 400
        for change in changes:
            at += int(rng.lognormvariate(8.3, 1.4))
            change["at"] = at
        return {
            "id": 70_000 + number,
            "subject": " ".join(rng.choices(vocabulary, k=5)).capitalize(),
            "team": rng.choice(list(TEAMS)),
            "opened": opened,
            "priority": rng.choice(["low", "normal", "normal", "urgent"]),
            "events": changes,
        }

    return {"teams": TEAMS, "targets": TARGETS, "tickets": [ticket(number) for number in range(count)]}
