"""Names, places and dates for the generators."""

from datetime import date, timedelta
from random import Random
from typing import Any

Record = dict[str, Any]

# The start of 2024, in seconds since 1970.
EPOCH = 1_704_067_200
COUNTRIES = ["DE", "FR", "GB", "SE", "JP", "US", "BR"]
CITIES = ["Berlin", "Lisbon", "Malmö", "Osaka", "Toronto", "Nairobi", "Zürich", "Quito"]
DOMAINS = ["example.com", "example.org", "example.net", "mail.example.com"]
GIVEN = "Ada Amir Björn Chen Chloé Dara Emil Fatima Hana Ivan José Kofi Lena Mei Noor Omar Priya Sam Tomás Zoe".split()
SYLLABLES = [start + vowel + end for start in "bdfghklmnprstvz" for vowel in "aeiou" for end in ("", "", "n", "r")]


def word(rng: Random) -> str:
    return "".join(rng.choices(SYLLABLES, k=rng.randint(2, 3)))


def words(rng: Random, count: int) -> list[str]:
    """This many words, all different."""
    found: dict[str, None] = {}
    while len(found) < count:
        found[word(rng)] = None
    return list(found)


def person(rng: Random) -> str:
    return f"{rng.choice(GIVEN)} {word(rng).title()}"


def company(rng: Random) -> str:
    return f"{word(rng).title()} {rng.choice(['Ltd', 'GmbH', 'Inc.', '& Sons', 'Trading', 'Labs'])}"


def email(rng: Random, name: str) -> str:
    return f"{name.lower().replace(' ', '.')}{rng.randrange(100)}@{rng.choice(DOMAINS)}"


def address(rng: Random) -> str:
    return f"10.{rng.randrange(256)}.{rng.randrange(256)}.{rng.randint(1, 254)}"


def token(rng: Random, digits: int) -> str:
    return f"{rng.getrandbits(4 * digits):0{digits}x}"


def day(number: int) -> str:
    """The date that is this many days into 2024."""
    return (date(2024, 1, 1) + timedelta(days=number)).isoformat()
