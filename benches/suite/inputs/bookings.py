"""The meeting rooms of several sites, and requests for them."""

from random import Random

from .common import CITIES, Record, day, person

COUNT = 55_000
EQUIPMENT = ["screen", "video", "whiteboard", "step-free"]


def meeting(rng: Random, number: int, days: int) -> Record:
    start = rng.randint(16, 34) * 30
    return {
        "id": f"M-{number}",
        "organiser": person(rng),
        "site": rng.choice(CITIES),
        "day": day(rng.randrange(days)),
        "start": start,
        "minutes": rng.choice([30, 30, 45, 60, 60, 90, 120]),
        "people": 2 + int(rng.expovariate(1 / 4)),
        "needs": rng.sample(EQUIPMENT, rng.choice([0, 0, 1, 1, 2])),
        "priority": rng.randint(1, 4),
    } | ({"latest": start + rng.randint(1, 6) * 30} if rng.random() < 0.5 else {})


def generate(rng: Random, count: int) -> Record:
    rooms = [
        {
            "id": f"{site[:3].upper()}-{number + 101}",
            "site": site,
            "seats": rng.choice([4, 4, 6, 8, 12, 20]),
            "equipment": rng.sample(EQUIPMENT, rng.randint(1, 4)),
        }
        for site in CITIES
        for number in range(12)
    ]
    return {"rooms": rooms, "meetings": [meeting(rng, number, count // 600 + 1) for number in range(count)]}
