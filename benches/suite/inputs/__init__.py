"""The inputs of the applications and the held-out set.

Each program has a module of its name, with `generate(rng, count)` and the usual `COUNT`.
"""

import hashlib
import json
from importlib import import_module
from pathlib import Path
from random import Random

from ..measure import SCRATCH


def folder(name: str, shrink: int, seed: int) -> Path:
    """The folder of a program's `input.json`, written on first use and after a change of its generator."""
    code = b"".join(Path(__file__).with_name(f"{module}.py").read_bytes() for module in (name, "common"))
    path = SCRATCH / "inputs" / f"{name}-{shrink}-{seed}-{hashlib.sha256(code).hexdigest()[:8]}"
    policy = path / ".a0policy.json"
    if not policy.exists():
        generator = import_module(f".{name}", __name__)
        data = generator.generate(Random(seed), generator.COUNT // shrink)
        path.mkdir(parents=True, exist_ok=True)
        (path / "input.json").write_text(json.dumps(data, ensure_ascii=False, separators=(",", ":")), encoding="utf-8")
        policy.write_text(json.dumps({"version": 1, "allow": ["fs.read"]}), encoding="utf-8")
    return path
