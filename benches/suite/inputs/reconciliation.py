"""Open invoices, and a bank's statement with the slips that payers make."""

from random import Random

from .common import Record, company, day, token

COUNT = 40_000
TEXTS = ["{}", "Invoice {}", "payment for #{}, thank you", "your ref {}.", "SEPA credit transfer", "monthly services"]


def payment(rng: Random, invoice: Record) -> Record:
    cents = invoice["cents"]
    cents = rng.choices([cents, cents - 50, cents // 2, cents + 2500], [85, 5, 7, 3])[0]
    amount = f"{cents / 100:,.2f}"
    return {
        "id": f"tx_{token(rng, 10)}",
        "booked": day(rng.randrange(30, 120)),
        "payer": invoice["customer"].upper(),
        "amount": amount if rng.random() < 0.98 else rng.choice([f"{amount} CR", "n/a"]),
        "currency": invoice["currency"] if rng.random() < 0.99 else "CHF",
        "text": rng.choice(TEXTS).format(invoice["number"] if rng.random() < 0.7 else invoice["number"].lower()),
    }


def generate(rng: Random, count: int) -> Record:
    customers = [company(rng) for _ in range(count // 8)]
    invoices = [
        {
            "number": f"INV-24-{number:06}",
            "customer": rng.choice(customers),
            "issued": day(number * 90 // count),
            "cents": 1000 + int(rng.lognormvariate(11, 1.2)),
            "currency": rng.choice(["EUR", "EUR", "EUR", "USD", "GBP"]),
        }
        for number in range(count)
    ]
    payments = [payment(rng, invoice) for invoice in invoices for _ in range(rng.choices([0, 1, 2], [12, 84, 4])[0])]
    return {"invoices": invoices, "statement": sorted(payments, key=lambda line: line["booked"])}
