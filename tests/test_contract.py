"""The generated API's answers and its conduct when memory or steps run out, under ASan and UBSan: see c/contract.c."""
from recognizers import HARNESSES, SUBJECTS, RecognizerCase, subject
from support import SANITIZE


class Contract(RecognizerCase):
    def test_answers_and_faults(self):
        for name in SUBJECTS:
            spec, accept, reject = subject(name)
            program = self.build(HARNESSES / "contract.c", self.generate(spec), flags=SANITIZE)
            for part in ("answers", "faults"):
                with self.subTest(name, part=part):
                    done = self.succeed(program, part, *self.contract_arguments(accept, reject))
                    self.assertEqual(len(done.stdout.splitlines()), len(accept + reject))
