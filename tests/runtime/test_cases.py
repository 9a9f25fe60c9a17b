"""The specs in cases/, each with a .json file of inputs whose answers are known, on every engine."""
import json
import os

from support import ENGINES, ROOT, SANITIZE, ZGC, Case

CASES = ROOT / "tests" / "cases"
# Between them these use cycles, conditions, scopes, number fields, bytes and sweeps.
SANITIZED = ("grammars/far-cycle", "grammars/luhn", "grammars/partition", "scoped/scoped-nested",
             "scoped/scoped-netstrings", "sized/sized-038", "machines/two-way-abc")
# A machine's grammar is large, a two-way machine's input is read many times over, and a field has many values.
LOGSPACE_LENGTHS = {"machines": 3, "sized": 8}


class KnownAnswers(Case):
    def check(self, spec, command, engine):
        table = json.loads(spec.with_suffix(".json").read_text(encoding="utf-8"))
        if engine == "logspace" and spec.parent.name in LOGSPACE_LENGTHS:
            table = {verdict: [text for text in table[verdict] if len(text) <= LOGSPACE_LENGTHS[spec.parent.name]]
                     for verdict in ("accept", "reject")}
        with self.subTest(spec=os.path.relpath(spec, CASES), engine=engine):
            self.assert_language([*command, "--engine", engine], table["accept"], table["reject"])

    def check_folder(self, folder):
        specs = sorted((CASES / folder).glob("*.zg"))
        self.assertTrue(specs)
        for spec in specs:
            for engine in ENGINES:
                self.check(spec, [ZGC, "run", spec], engine)

    def test_grammars(self):
        self.check_folder("grammars")

    def test_scoped(self):
        self.check_folder("scoped")

    def test_sized(self):
        self.check_folder("sized")

    def test_machines(self):
        self.check_folder("machines")

    def test_compiled_with_sanitizers(self):
        for name in SANITIZED:
            spec = CASES / f"{name}.zg"
            program = self.compile(spec, cflags=SANITIZE)
            for engine in ENGINES:
                self.check(spec, [program], engine)
