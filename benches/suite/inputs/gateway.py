"""The routes of an HTTP gateway, and requests to it."""

from random import Random

from .common import Record, address, token, words

COUNT = 45_000


def routes(host: str, noun: str) -> list[Record]:
    def route(methods: str, path: str, action: Record, *when: Record) -> Record:
        found = {"host": host, "path": path, "methods": methods.split(), "action": action}
        return found | ({"when": when} if when else {})

    def forward(service: str, to: str) -> Record:
        return {"type": "forward", "service": service, "to": to}

    bearer = {"test": "prefix", "header": "authorization", "value": "Bearer "}
    canary = {"test": "equals", "header": "x-channel", "value": "canary"}
    cookie = {"test": "present", "header": "cookie"}
    return [
        route("GET", f"/v2/{noun}/:id", forward(f"{noun}-next", "/items/{id}"), canary),
        route("GET PUT DELETE", f"/v2/{noun}/:id", forward(noun, "/items/{id}"), bearer),
        route("GET POST", f"/v2/{noun}/:id/notes/:note", forward("notes", "/{id}/{note}"), cookie),
        route("GET", f"/v1/{noun}/:id", {"type": "redirect", "to": f"/v2/{noun}/{{id}}"}),
        route("GET PUT POST DELETE", f"/v2/{noun}/*", {"type": "refuse", "status": 401}),
    ]


def generate(rng: Random, count: int) -> Record:
    hosts = {f"{name}.example.com": words(rng, 6) for name in words(rng, 8)}

    def request() -> Record:
        host = rng.choice(list(hosts))
        path = f"/{rng.choice(['v1', 'v2', 'v2', 'v2', 'v2'])}/{rng.choice(hosts[host])}/{rng.randrange(10**6)}"
        headers = {"Host": host, "Accept": "application/json", "X-Forwarded-For": address(rng)}
        for name, value, share in [
            ("Authorization", f"Bearer {token(rng, 24)}", 0.8),
            ("Cookie", f"sid={token(rng, 12)}", 0.5),
            ("X-Channel", rng.choice(["canary", "stable"]), 0.2),
        ]:
            if rng.random() < share:
                headers[name if rng.random() < 0.7 else name.lower()] = value
        return {
            "method": rng.choice(["GET"] * 7 + ["PUT", "POST", "DELETE"]),
            "path": path + (f"/notes/{rng.randrange(50)}" if rng.random() < 0.2 else ""),
            "headers": headers,
        }

    table = [route for host, nouns in hosts.items() for noun in nouns for route in routes(host, noun)]
    return {"routes": table, "requests": [request() for _ in range(count)]}
