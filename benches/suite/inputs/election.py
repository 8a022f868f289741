"""Districts with their candidates, and ranked ballots, of which some are spoilt or cast again."""

from random import Random

from .common import Record, person, token, words

COUNT = 50_000


def generate(rng: Random, count: int) -> Record:
    appeal = {name.title(): {person(rng): rng.random() for _ in range(rng.randint(4, 9))} for name in words(rng, 25)}
    names = list(appeal)

    def ballot(voter: str, district: str) -> Record:
        liked = sorted(appeal[district], key=lambda name: appeal[district][name] + rng.gauss(0, 1))
        marks = [
            {"candidate": name if rng.random() < 0.99 else "Write-in", "rank": rank - (rng.random() < 0.02)}
            for rank, name in enumerate(liked[: rng.randint(1, 6)], 1)
        ]
        rng.shuffle(marks)
        return {"voter": voter, "district": district, "channel": rng.choice(["post", "booth"]), "marks": marks}

    voters = [(token(rng, 14), rng.choice(names)) for _ in range(count)]
    return {
        "districts": [{"name": name, "candidates": list(appeal[name])} for name in names],
        "ballots": [ballot(*voter) for voter in voters + rng.sample(voters, count // 40)],
    }
