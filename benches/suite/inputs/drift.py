"""Layers of configuration, and deployments whose live settings have sometimes been changed by hand."""

import json
from random import Random

from .common import Record, token, words

COUNT = 5_000
DEFAULTS: Record = {
    "image": {"repository": "registry.example.com/{service}", "tag": "stable", "pull": "missing"},
    "replicas": 2,
    "resources": {"requests": {"cpu": "100m", "memory": "128Mi"}, "limits": {"cpu": "1", "memory": "512Mi"}},
    "ingress": {"hosts": ["{service}.{region}.example.com"], "tls": True, "timeout": 30},
    "database": {"url": "postgres://db.{environment}.internal/{service}", "pool": {"min": 1, "max": 10}},
    "logging": {"level": "info", "format": "json", "sinks": ["stdout"]},
    "probes": {"ready": {"path": "/ready", "period": 10}, "live": {"path": "/health", "period": 30}},
    "env": {"REGION": "{region}", "TZ": "UTC"},
}
ENVIRONMENTS: dict[str, Record] = {
    "dev": {"replicas": 1, "logging": {"level": "debug"}, "ingress": {"tls": False}, "resources": {"limits": None}},
    "staging": {"image": {"pull": "always"}, "env": {"SANDBOX": "1"}},
    "prod": {"replicas": 6, "database": {"pool": {"max": 50}}, "logging": {"sinks": ["stdout", "archive-{region}"]}},
}


def overlay(base: Record, layer: Record) -> Record:
    merged = base | layer
    merged |= {key: overlay(base[key], layer[key]) for key in layer if key in base and isinstance(layer[key], dict)}
    return {key: value for key, value in merged.items() if value is not None}


def tweaks(rng: Random, count: int) -> Record:
    choices: list[tuple[str, object]] = [
        ("replicas", rng.randint(1, 12)),
        ("image", {"tag": token(rng, 7)}),
        ("resources", {"requests": {"memory": f"{rng.choice([256, 512, 1024])}Mi"}}),
        ("probes", {"live": None}),
        ("logging", {"level": rng.choice(["warn", "trace"])}),
        ("env", {f"FEATURE_{rng.randrange(30)}": "on"}),
    ]
    return dict(rng.sample(choices, count))


def generate(rng: Random, count: int) -> Record:
    services = {name: tweaks(rng, 3) for name in words(rng, count // 12 + 1)}

    def deployment(number: int) -> Record:
        service, environment = rng.choice(list(services)), rng.choice(list(ENVIRONMENTS))
        names = {"service": service, "environment": environment, "region": rng.choice(["eu-1", "us-1", "ap-2"])}
        overrides, live = tweaks(rng, rng.randint(0, 2)), DEFAULTS
        for layer in (ENVIRONMENTS[environment], services[service], overrides, tweaks(rng, rng.choice([0, 0, 1, 2]))):
            live = overlay(live, layer)
        text = json.dumps(live)
        for name, value in names.items():
            text = text.replace(f"{{{name}}}", value)
        return {"id": f"dep-{number}", **names, "overrides": overrides, "live": json.loads(text)}

    deployments = [deployment(number) for number in range(count)]
    return {"defaults": DEFAULTS, "environments": ENVIRONMENTS, "services": services, "deployments": deployments}
