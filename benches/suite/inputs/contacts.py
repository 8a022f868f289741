"""Contacts from several systems, where one person is often written down in several ways."""

from random import Random

from .common import CITIES, Record, company, day, email, person

COUNT = 28_000


def copies(rng: Random) -> list[Record]:
    name, digits = person(rng), str(rng.randrange(10**8, 10**9))
    addresses = [email(rng, name), email(rng, name)]
    phones = [f"+49 {digits[:3]} {digits[3:]}", f"(0{digits[:3]}) {digits[3:6]}-{digits[6:]}", f"0{digits}", "n/a"]

    def written(address: str) -> str:
        forms = [address, address.title(), f" {address}", address.replace("@", "+shop@"), address.replace("@", " at ")]
        return rng.choices(forms, [12, 3, 1, 2, 1])[0]

    def copy() -> Record:
        extras = {"company": company(rng), "city": rng.choice(CITIES), "language": rng.choice(["en", "de", "fr"])}
        return {
            "updated": day(rng.randrange(365)),
            "emails": [written(address) for address in rng.sample(addresses, rng.choice([0, 1, 1, 1, 2]))],
            "details": {"name": name} | {key: value for key, value in extras.items() if rng.random() < 0.6},
        } | ({"phone": rng.choice(phones)} if rng.random() < 0.7 else {})

    return [copy() for _ in range(rng.choice([1, 1, 1, 2, 2, 3, 5]))]


def generate(rng: Random, count: int) -> list[Record]:
    found: list[Record] = []
    while len(found) < count:
        found += copies(rng)
    rng.shuffle(found)
    return [{"id": f"{rng.choice(['crm', 'shop', 'desk'])}-{number}"} | each for number, each in enumerate(found)]
