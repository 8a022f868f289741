"""The example host under wasmtime, with the engine's default settings."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).parent
EXAMPLE = HERE.parent.parent / "examples/live-rules"
sys.path.insert(0, str(EXAMPLE))

from host import Rule  # noqa: E402


class Wasmtime(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def build(self, source):
        (self.folder / "rule.a0").write_text(source)
        subprocess.run(["a0", "build", "rule.a0", "--target", "wasm32-unknown-unknown"], cwd=self.folder, check=True)
        return self.folder / "rule.wasm"

    def test_one_instance_meets_every_budget_limit_and_error(self):
        code = self.build((HERE / "probe.a0").read_text()).read_bytes()
        rule = Rule(code, {"stock.count": lambda arguments: {"tea": 7}[arguments["id"]]})
        store = rule.store
        for case in json.loads((HERE / "cases.json").read_text()) * 2:
            with self.subTest(case):
                reply = rule.run(case["inputs"], case.get("budget", {}))
                if "value" in case:
                    self.assertEqual(reply, {"value": case["value"]})
                else:
                    self.assertEqual(reply["error"]["code"], case["code"])
                    self.assertIn(case.get("says", ""), reply["error"]["message"])
        self.assertIs(rule.store, store, "a run trapped")

    def test_the_rule_changes_while_the_host_runs(self):
        source = (EXAMPLE / "discount.a0").read_text()
        module, pipe = self.build(source), subprocess.PIPE
        command = [sys.executable, EXAMPLE / "host.py", module]
        with subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe, text=True) as host:

            def discount():
                print('{"item": "tea", "total": 250}', file=host.stdin, flush=True)
                return json.loads(host.stdout.readline())["value"]["discount"]

            self.assertEqual(discount(), 25)
            self.build(source.replace("/ 10 ", "/ 5 "))
            self.assertEqual(discount(), 50)
            module.write_bytes(b"damaged")
            self.assertEqual(discount(), 50)
            self.assertIn("keeping the old rule", host.communicate()[1])
