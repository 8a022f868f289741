"""A registry of packages with their releases, and projects that depend on them."""

from random import Random

from .common import Record, token, words

COUNT = 3_000
LICENCES = ["MIT"] * 12 + ["Apache-2.0"] * 5 + ["BSD-3-Clause", "ISC", "MPL-2.0", "GPL-3.0"]


def history(rng: Random) -> list[str]:
    major, minor, patch = rng.randint(1, 4), 0, 0
    versions = []
    for _ in range(rng.randint(2, 16)):
        versions.append(f"{major}.{minor}.{patch}")
        steps = [(major + 1, 0, 0), (major, minor + 1, 0), (major, minor, patch + 1)]
        major, minor, patch = rng.choices(steps, [1, 12, 20])[0]
    return versions


def generate(rng: Random, count: int) -> Record:
    names = words(rng, count)
    versions = {name: history(rng) for name in names}

    def dependencies(before: int, most: int) -> Record:
        """Early packages are the popular ones. The names are in order, as package managers write them."""
        chosen = {names[int(before * rng.random() ** 2)] for _ in range(rng.randint(0, most) if before else 0)}
        return {name: rng.choices("^~=", [95, 4, 1])[0] + rng.choice(versions[name][-4:]) for name in sorted(chosen)}

    def package(place: int, name: str) -> Record:
        licence = rng.choice(LICENCES)
        releases = [
            {
                "version": version,
                "size": int(rng.lognormvariate(10, 1.3)),
                "licence": licence,
                "checksum": token(rng, 40),
                "dependencies": dependencies(place, 4),
            }
            | ({"yanked": True} if rng.random() < 0.03 else {})
            for version in versions[name]
        ]
        return {"name": name, "releases": releases}

    return {
        "packages": [package(place, name) for place, name in enumerate(names)],
        "projects": [{"name": name, "dependencies": dependencies(count, 14)} for name in words(rng, count // 2)],
    }
