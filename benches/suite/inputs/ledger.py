"""A chart of accounts, monthly exchange rates and a year's journal."""

from random import Random

from .common import Record, company, day, words

COUNT = 45_000


def generate(rng: Random, count: int) -> Record:
    roots = ["assets", "liabilities", "income", "expenses"]
    names = [f"{root}:{group}:{leaf}" for root in roots for group in words(rng, 8) for leaf in words(rng, 12)]

    def entry(number: int) -> Record:
        amounts = [int(rng.lognormvariate(9, 1.5)) for _ in range(rng.choice([1, 1, 2, 2, 4]))]
        amounts.append(-sum(amounts) + (rng.randint(1, 99) if rng.random() < 0.01 else 0))
        return {
            "id": f"J{number:07}",
            "date": day(number * 365 // count),
            "memo": company(rng),
            "currency": rng.choice(["EUR", "EUR", "EUR", "USD", "GBP"]),
            "postings": [
                {"account": rng.choice(names) if rng.random() < 0.998 else "suspense", "cents": cents}
                for cents in amounts
            ],
        }

    def rates() -> Record:
        return {"EUR": 1, "USD": round(rng.uniform(0.88, 0.96), 4), "GBP": round(rng.uniform(1.14, 1.2), 4)}

    return {
        "accounts": [{"name": name} | ({"closed": day(250)} if rng.random() < 0.02 else {}) for name in names],
        "rates": {f"2024-{month:02}": rates() for month in range(1, 13)},
        "journal": [entry(number) for number in range(count)],
    }
