"""The API's answers and its conduct when memory or steps run out: see c/contract.c."""
import os
import unittest

from recognizers import HARNESSES, SUBJECTS, RecognizerCase, subject
from support import ROOT, SANITIZE, ZGC

INTERPRETED = ZGC.parent / "tests" / "contract"


class Contract(RecognizerCase):
    def check(self, name, program_for):
        spec, accept, reject = subject(name)
        program = program_for(spec)
        for part in ("answers", "faults"):
            with self.subTest(name, part=part):
                done = self.succeed(program, part, *self.contract_arguments(accept, reject),
                                    env=os.environ | {"ZGC_SPEC": str(spec)})
                self.assertEqual(len(done.stdout.splitlines()), len(accept + reject))

    def test_compiled_with_sanitizers(self):
        for name in ("complete automaton", "bit sets", "scopes and fields", "tokens", "late ambiguity", "flips"):
            self.check(name, lambda spec: self.build(HARNESSES / "contract.c", self.generate(spec), flags=SANITIZE))

    def test_a_machine_with_no_grammar(self):
        source = self.generate(ROOT / "samples" / "machines" / "substring-2dpda.zg")
        self.succeed(self.build(HARNESSES / "no_grammar.c", source, flags=SANITIZE))

    @unittest.skipUnless(INTERPRETED.exists(), "the build has no tests/contract")
    def test_interpreted(self):
        for name in SUBJECTS:
            self.check(name, lambda spec: INTERPRETED)
