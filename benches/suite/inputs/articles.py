"""Articles whose words follow Zipf's law, and queries for them."""

from itertools import accumulate
from random import Random

from .common import Record, day, words

COUNT = 4_000


def generate(rng: Random, count: int) -> Record:
    vocabulary, products = ["the", "a", "to", "of", "and", "in", "is", *words(rng, 12_000)], words(rng, 6)
    weights = list(accumulate(1 / rank for rank in range(2, len(vocabulary) + 2)))

    def sentence(size: int) -> str:
        chosen = rng.choices(vocabulary, cum_weights=weights, k=size)
        return " ".join(word + rng.choices(["", "s", ","], [16, 2, 1])[0] for word in chosen).capitalize()

    def query() -> Record:
        text = " ".join(vocabulary[int(30 * 400 ** rng.random())] for _ in range(rng.randint(1, 4)))
        asked = {"text": rng.choice([text, f"How to {text}?"])}
        return asked | ({"product": rng.choice(products)} if rng.random() < 0.3 else {})

    articles = [
        {
            "slug": f"{rng.choice(vocabulary)}-{number}",
            "product": rng.choice(products),
            "published": rng.random() < 0.95,
            "updated": day(rng.randrange(365)),
            "title": sentence(rng.randint(3, 8)),
            "body": " ".join(f"{sentence(rng.randint(6, 18))}." for _ in range(rng.randint(3, 14))),
        }
        for number in range(count)
    ]
    return {"articles": articles, "queries": [query() for _ in range(count // 4)]}
