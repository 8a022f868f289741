"""Messages from temperature sensors, each with JSON inside a string. Some are cut short or hold no number."""

import json
from random import Random

from .common import CITIES, EPOCH, Record, token

COUNT = 100_000


def history(rng: Random, device: Record, count: int) -> list[Record]:
    usual, unit, battery = device["limit"] - 3, rng.choice("CCF"), rng.randint(10, 100)
    at, celsius = EPOCH + rng.randrange(300), usual
    messages = []
    for _ in range(count):
        at += 300 if rng.random() < 0.99 else 1800
        celsius += (usual - celsius) / 6 + rng.gauss(0, 0.3) + (rng.uniform(3, 9) if rng.random() < 0.015 else 0)
        value = round(celsius * 1.8 + 32 if unit == "F" else celsius, 2)
        body = {"value": value if rng.random() < 0.995 else "ERR", "unit": unit, "rssi": -rng.randint(40, 95)}
        payload = json.dumps(body | ({"battery": battery} if rng.random() < 0.2 else {}), separators=(",", ":"))
        topic = f"stores/{device['site']}/{device['id']}"
        messages.append({"topic": topic, "at": at, "payload": payload if rng.random() < 0.99 else payload[:-7]})
    return messages


def generate(rng: Random, count: int) -> Record:
    devices = [
        {"id": f"fz-{token(rng, 8)}", "site": rng.choice(CITIES), "limit": rng.choice([-18, -18, 5, 8])}
        for _ in range(count // 250 + 1)
    ]
    messages = [message for device in devices for message in history(rng, device, 250)]
    return {"devices": devices, "messages": sorted(messages, key=lambda message: message["at"])}
