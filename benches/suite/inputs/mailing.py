"""Parsed templates of an order's confirmation in three languages, and its recipients."""

from random import Random

from .common import CITIES, Record, company, email, person, words

COUNT = 12_000
PHRASES = {
    "en": ("Your order ", "Hello ", "You saved ", "Join our club."),
    "de": ("Ihre Bestellung ", "Grüß Gott, ", "Sie sparen ", "Werden Sie Mitglied."),
    "fr": ("Votre commande ", "Bonjour ", "Vous économisez ", "Rejoignez le club."),
}


def nodes(*parts: str | Record) -> list[Record]:
    return [{"type": "text", "text": part} if isinstance(part, str) else part for part in parts]


def field(path: str, style: str | None = None) -> Record:
    return {"type": "field", "path": path} | ({"style": style} if style else {})


def template(order: str, hello: str, saved: str, invitation: str) -> Record:
    line = nodes("<li>", field("item.count"), " × ", field("item.title"), ": ", field("item.cents", "money"), "</li>")
    member = nodes("<p>", saved, field("club.saved", "money"), "</p>")
    body = nodes(
        f"<h1>{hello}",
        field("name"),
        "</h1><ul>",
        {"type": "each", "path": "order.items", "name": "item", "body": line},
        "</ul>",
        {"type": "if", "path": "club.saved", "then": member, "otherwise": nodes(f"<p>{invitation}</p>")},
        {"type": "partial", "name": "address"},
    )
    return {"subject": nodes(order, field("order.number")), "body": body}


def generate(rng: Random, count: int) -> Record:
    titles = [f"{word.title()} {rng.choice(['mug', 'lamp', 'salt & pepper', '<mini>'])}" for word in words(rng, 900)]

    def recipient(number: int) -> Record:
        name = person(rng)
        items = [
            {"title": rng.choice(titles), "count": rng.randint(1, 4), "cents": rng.randint(199, 19_999)}
            for _ in range(rng.randint(1, 6))
        ]
        fields: Record = {
            "name": name,
            "order": {"number": 880_000 + number, "items": items},
            "address": {"city": rng.choice(CITIES)} | ({"company": company(rng)} if rng.random() < 0.3 else {}),
        }
        if rng.random() < 0.4:
            fields["club"] = {"saved": rng.choice([0, rng.randint(50, 3000)])}
        locale = rng.choice(["en-GB", "en-US", "de-DE", "fr-FR", "sv-SE"])
        found = {"email": email(rng, name), "locale": locale, "fields": fields}
        return found | ({"unsubscribed": True} if rng.random() < 0.05 else {})

    address = nodes('<p class="address">', field("address.company"), "<br>", field("address.city", "upper"), "</p>")
    return {
        "templates": {language: template(*phrases) for language, phrases in PHRASES.items()},
        "partials": {"address": address},
        "recipients": [recipient(number) for number in range(count)],
    }
