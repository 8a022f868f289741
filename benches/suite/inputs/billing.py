"""Plans, accounts and a month of their metered usage."""

from random import Random

from .common import COUNTRIES, EPOCH, Record, company

COUNT = 120_000
METERS = ["api_calls", "storage_mb", "build_minutes", "emails", "bandwidth_mb"]


def tiers(rng: Random) -> list[Record]:
    price = rng.randint(40, 900)
    bounds = [(0, 1000, 0), (1000, 10_000, price), (10_000, 50_000, price * 3 // 4), (50_000, None, price // 2)]
    return [{"from": start, "to": end, "price": cents} for start, end, cents in bounds]


def account(rng: Random, number: int) -> Record:
    offers = [
        {"kind": "percent", "points": rng.choice([500, 1000, 2500])},
        {"kind": "credit", "cents": rng.randint(5, 200) * 100},
        {"kind": "free_meter", "meter": rng.choice(METERS)},
    ]
    country = rng.choice(COUNTRIES)
    return {
        "id": f"acct_{number:06}",
        "name": company(rng),
        "country": country,
        "plan": rng.choice(["starter", "starter", "team", "business"]),
        "seats": rng.randint(1, 40),
        "discounts": rng.sample(offers, rng.choice([0, 0, 0, 1, 1, 2])),
    } | ({"vat_id": f"{country}{rng.getrandbits(29)}"} if rng.random() < 0.3 else {})


def generate(rng: Random, count: int) -> Record:
    accounts = [account(rng, number) for number in range(count // 12)]
    seats = {"starter": 500, "team": 1200, "business": 2900}
    return {
        "plans": {name: {"seat": seats[name], "meters": {meter: tiers(rng) for meter in METERS}} for name in seats},
        "tax": {"DE": 1900, "FR": 2000, "GB": 2000, "SE": 2500, "JP": 1000},
        "accounts": accounts,
        "usage": [
            {
                "account": rng.choice(accounts)["id"],
                "meter": rng.choice(METERS),
                "quantity": int(rng.lognormvariate(7.5, 1.5)),
                "at": EPOCH + number * 20,
            }
            for number in range(count)
        ],
    }
