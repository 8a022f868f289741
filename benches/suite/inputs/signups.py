"""Three forms with their rules, and submissions with a few slips among the answers."""

from random import Random

from .common import COUNTRIES, Record, company, email, person, token, words

COUNT = 40_000
FIELDS: list[Record] = [
    {"name": "name", "required": True, "rules": [{"kind": "length", "min": 3, "max": 60}]},
    {"name": "email", "required": True, "rules": [{"kind": "email"}, {"kind": "length", "min": 6, "max": 80}]},
    {"name": "email_again", "required": True, "rules": [{"kind": "same_as", "field": "email"}]},
    {"name": "country", "required": True, "rules": [{"kind": "one_of", "choices": COUNTRIES}]},
    {"name": "age", "rules": [{"kind": "between", "min": 18, "max": 120}]},
    {"name": "use", "required": True, "rules": [{"kind": "one_of", "choices": ["private", "business"]}]},
    {
        "name": "company",
        "required_if": {"field": "use", "is": "business"},
        "rules": [{"kind": "length", "min": 2, "max": 80}],
    },
    {"name": "seats", "required": True, "rules": [{"kind": "between", "min": 1, "max": 500}]},
    {"name": "comment", "rules": [{"kind": "length", "min": 0, "max": 100}]},
]
FORMS = {"newsletter": FIELDS[:4], "trial": FIELDS[:7], "order": FIELDS}


def generate(rng: Random, count: int) -> Record:
    vocabulary = words(rng, 500)

    def typed(text: str) -> str:
        slips = ["", f" {text} ", text[:1], f"{text}?", text.replace(".", " ")]
        return text if rng.random() < 0.92 else rng.choice(slips)

    def submission() -> Record:
        form, name, use = rng.choice(list(FORMS)), person(rng), rng.choice(["private", "business"])
        mail = email(rng, name)
        answers = {
            "name": name,
            "email": mail,
            "email_again": mail,
            "country": rng.choice(COUNTRIES),
            "age": str(rng.randint(16, 80)),
            "use": use,
            "company": company(rng) if use == "business" else "",
            "seats": str(rng.randint(1, 60)),
            "comment": " ".join(rng.choices(vocabulary, k=rng.choice([0, 0, 5, 14]))),
        }
        given = {field["name"]: typed(answers[field["name"]]) for field in FORMS[form] if answers[field["name"]]}
        return {"id": token(rng, 12), "form": form, "answers": given}

    return {"forms": FORMS, "submissions": [submission() for _ in range(count)]}
