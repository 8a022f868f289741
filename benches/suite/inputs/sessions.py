"""A shop's page views, in about the order of their times."""

from random import Random

from .common import EPOCH, Record, token, words

COUNT = 80_000
AGENTS = [
    *["Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/124.0"] * 8,
    *["Mozilla/5.0 (iPhone; CPU iPhone OS 17_4) Safari/604.1"] * 7,
    *["Mozilla/5.0 (X11; Linux x86_64) Firefox/125.0"] * 2,
    "Mozilla/5.0 (compatible; ExampleBot/2.1)",
]
NEXT = {
    "": ["search", "product", "blog"],
    "blog": ["blog", "product", ""],
    "search": ["search", "product", "product"],
    "product": ["product", "search", "cart"],
    "cart": ["checkout", "checkout", "product"],
    "checkout": ["thanks", "thanks", "cart"],
    "thanks": [""],
}


def generate(rng: Random, count: int) -> list[Record]:
    slugs = words(rng, 800)
    visitors = [(token(rng, 16), rng.choice(AGENTS)) for _ in range(count // 10)]
    views: list[Record] = []
    while len(views) < count:
        (visitor, agent), page = rng.choice(visitors), rng.choice(["", "", "product", "blog"])
        at = EPOCH * 1000 + rng.randrange(7 * 86_400_000)
        for step in range(1 + int(rng.expovariate(1 / 4))):
            slug = rng.choice(slugs)
            tail = {"product": f"/{slug}", "blog": f"/{slug}", "search": f"?q={slug}"}.get(page, "")
            views.append({"visitor": visitor, "at": at, "url": f"/{page}{tail}", "agent": agent})
            if step == 0 and rng.random() < 0.6:
                views[-1]["campaign"] = {"source": rng.choice(["search", "mail", "social", "partner"]), "name": slug}
            page, at = rng.choice(NEXT[page]), at + int(rng.lognormvariate(10.5, 1.4))
    return sorted(views, key=lambda view: view["at"] + rng.randrange(60_000))
