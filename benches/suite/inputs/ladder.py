"""Players of unequal skill, and a season of their games in teams of one to five."""

from random import Random

from .common import EPOCH, Record, person, token

COUNT = 35_000


def generate(rng: Random, count: int) -> Record:
    skills = {f"p_{token(rng, 8)}": rng.gauss(0, 1) for _ in range(count // 5 + 10)}
    ids = list(skills)

    def seat(player: str) -> Record:
        played: Record = {"player": player, "points": max(0, int(rng.gauss(20 + 5 * skills[player], 8)))}
        return played | ({"left_early": True} if rng.random() < 0.02 else {})

    def game(number: int) -> Record:
        size = rng.choice([1, 2, 3, 3, 5])
        seats = [seat(player) for player in rng.sample(ids, 2 * size)]
        home, away = seats[:size], seats[size:]
        lead = sum(each["points"] for each in home) - sum(each["points"] for each in away)
        result = {"type": "win", "winner": "home" if lead > 0 else "away"} if lead else {"type": "draw"}
        if rng.random() < 0.02:
            result = {"type": "void", "reason": "server fault"}
        return {"id": number, "at": EPOCH + number * 90, "home": home, "away": away, "result": result}

    regions = ["europe", "americas", "asia", "oceania"]
    players = [{"id": player, "name": person(rng), "region": rng.choice(regions)} for player in ids]
    return {"players": players, "games": [game(number) for number in range(count)]}
