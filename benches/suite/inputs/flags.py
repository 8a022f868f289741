"""Feature flags with their targeting rules, and users."""

from random import Random

from .common import COUNTRIES, DOMAINS, Record, email, person, words

COUNT = 12_000
TRAITS = {
    "plan": ["free", "pro", "team", "enterprise"],
    "country": COUNTRIES,
    "platform": ["web", "ios", "android"],
    "channel": ["stable", "beta", "nightly"],
}
COUNTERS = ["logins", "projects", "days_active"]


def condition(rng: Random, depth: int, segments: list[str]) -> Record:
    luck = rng.random()
    if depth and luck < 0.6:
        parts = [condition(rng, depth - 1, segments) for _ in range(rng.randint(2, 3))]
        return {"op": rng.choice(["all", "all", "any"]), "of": parts}
    if depth and luck < 0.7:
        return {"op": "not", "test": condition(rng, depth - 1, segments)}
    if segments and rng.random() < 0.2:
        return {"op": "segment", "name": rng.choice(segments)}
    trait = rng.choice(list(TRAITS))
    leaves: list[Record] = [
        {"op": "one_of", "trait": trait, "values": rng.sample(TRAITS[trait], 2)},
        {"op": "at_least", "counter": rng.choice(COUNTERS), "value": rng.randint(1, 60)},
        {"op": "email_ends", "value": f"@{rng.choice(DOMAINS)}"},
    ]
    return rng.choices(leaves, [6, 3, 1])[0]


def user(rng: Random, number: int) -> Record:
    traits = {name: rng.choice(values) for name, values in TRAITS.items() if name == "plan" or rng.random() < 0.9}
    return {
        "id": 100_000 + number * 3,
        "email": email(rng, person(rng)),
        "traits": traits | ({"plan": "staff"} if rng.random() < 0.01 else {}),
        "counters": {name: int(rng.expovariate(1 / 30)) for name in COUNTERS if rng.random() < 0.8},
    }


def generate(rng: Random, count: int) -> Record:
    segments = {name: condition(rng, 1, []) for name in words(rng, 8)}

    def rule() -> Record:
        bounds = sorted(rng.sample(range(5, 101, 5), rng.randint(1, 2)))
        rollout = [{"below": bound, "variant": name} for bound, name in zip(bounds, ["on", "compact"], strict=False)]
        return {"when": condition(rng, 2, list(segments)), "rollout": rollout}

    flags = [
        {
            "key": f"new-{name}",
            "enabled": rng.random() < 0.9,
            "salt": rng.randrange(10_000),
            "fallback": "off",
            "rules": [rule() for _ in range(rng.randint(1, 3))],
        }
        for name in words(rng, 24)
    ]
    return {"segments": segments, "flags": flags, "users": [user(rng, number) for number in range(count)]}
