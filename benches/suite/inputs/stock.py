"""Receipts, sales, transfers and write-offs in four warehouses."""

from random import Random

from .common import CITIES, Record, day

COUNT = 100_000


def generate(rng: Random, count: int) -> Record:
    costs = {f"SKU-{number:05}": rng.randint(80, 9000) for number in range(count // 120 + 1)}
    skus, sites = list(costs), CITIES[:4]

    def movement(number: int) -> Record:
        sku, (site, other) = rng.choice(skus), rng.sample(sites, 2)
        luck, cost = rng.random(), costs[sku]
        details: Record
        if luck < 0.2 or number < count // 12:
            details = {"type": "receipt", "count": rng.randint(2, 8) * 6, "cost": int(cost * rng.uniform(0.9, 1.1))}
        elif luck < 0.88:
            details = {"type": "sale", "count": rng.randint(1, 14), "price": cost * 3 // 2}
        elif luck < 0.97:
            details = {"type": "transfer", "count": rng.randint(5, 30), "to": other}
        else:
            details = {"type": "write_off", "count": rng.randint(1, 4), "reason": rng.choice(["broken", "expired"])}
        return {"id": 500_000 + number, "day": day(number * 365 // count), "site": site, "sku": sku} | details

    return {"movements": [movement(number) for number in range(count)]}
