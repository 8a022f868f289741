"""Roles that inherit from each other, their users, and requests for access."""

from random import Random

from .common import Record, address, person, words

COUNT = 70_000
ACTIONS = ["read", "read", "read", "list", "write", "delete", "share", "export"]
SERVICES = ["docs", "repos", "billing", "metrics", "secrets"]


def rule(rng: Random, teams: list[str]) -> Record:
    denies = rng.random() < 0.12
    scope = rng.choice(["{team}/", "{team}/", f"{rng.choice(teams)}/", "{team}/private/" if denies else ""])
    return {
        "effect": "deny" if denies else "allow",
        "actions": ["*"] if rng.random() < 0.15 else sorted(set(rng.sample(ACTIONS, 3))),
        "resource": f"{rng.choice(SERVICES)}/{scope}",
    } | ({"needs_mfa": True} if not denies and rng.random() < 0.25 else {})


def generate(rng: Random, count: int) -> Record:
    teams, files, names = words(rng, 40), words(rng, 2000), words(rng, 60)
    roles = {
        name: {
            "inherits": rng.sample(names[: place // 3], min(place // 3, rng.randint(0, 2))),
            "rules": [rule(rng, teams) for _ in range(rng.randint(1, 4))],
        }
        for place, name in enumerate(names)
    }
    users: list[Record] = [
        {"id": f"u{number}", "name": person(rng), "team": rng.choice(teams), "roles": rng.sample(names, 2)}
        | ({"suspended": True} if rng.random() < 0.02 else {})
        for number in range(count // 15)
    ]

    def request() -> Record:
        user = rng.choice(users)
        team = user["team"] if rng.random() < 0.8 else rng.choice(teams)
        folder = rng.choice(["shared", "shared", "drafts", "private"])
        return {
            "user": user["id"] if rng.random() < 0.99 else f"guest{rng.randrange(500)}",
            "action": rng.choice(ACTIONS),
            "resource": f"{rng.choice(SERVICES)}/{team}/{folder}/{rng.choice(files)}",
            "context": {"ip": address(rng), "mfa": rng.random() < 0.6},
        }

    return {"roles": roles, "users": users, "requests": [request() for _ in range(count)]}
