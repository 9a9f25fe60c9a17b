"""What the tests of explain, sample, list, empty and diff share."""
import itertools
import json
import re

from random_grammars import FAMILIES, seeded_generators
from replay import unescape
from support import ROOT, ZGC, Case, as_bytes, zgc
from runtime.test_property import judged_grammar

CASES = ROOT / "tests" / "cases"


def specs_in(*folders):
    return [spec for folder in folders for spec in sorted((CASES / folder).glob("*.zg"))]


def known_answers(spec):
    return json.loads(spec.with_suffix(".json").read_text(encoding="utf-8"))


def can_be_sampled(spec):
    return not re.search("^%(two-way|max-count)", spec.read_text(encoding="utf-8"), re.M)


def all_strings(alphabet, longest):
    return ["".join(word) for length in range(longest + 1) for word in itertools.product(sorted(alphabet), repeat=length)]


def printed_strings(output):
    return [unescape(line) for line in output.split("\n")[:-1]]


class WorkbenchCase(Case):
    def spec(self, text):
        return self.write("spec.zg", text)

    def strings(self, *arguments):
        return printed_strings(self.succeed(ZGC, *arguments).stdout)

    def explain(self, spec, text, *flags):
        """The JSON, whose verdict must agree with the exit status."""
        done = zgc("explain", spec, "-", "--format", "json", *flags, stdin=as_bytes(text))
        self.assertIn(done.returncode, (0, 1, 3), done.stderr)
        answer = json.loads(done.stdout)
        self.assertEqual(answer["verdict"], {0: "accept", 1: "reject", 3: "undecided"}[done.returncode])
        return answer

    def assert_accepts(self, spec, strings):
        encoding = "latin-1" if "%input bytes" in spec.read_text(encoding="utf-8") else "utf-8"
        self.assert_language([ZGC, "run", spec], [text.encode(encoding) for text in strings], [])

    def random_grammars(self, default_count):
        """Yields a subtest to enter, a spec, its grammar and the oracle's verdicts."""
        for family in FAMILIES:
            for seed, rng in seeded_generators(f"{self._testMethodName} {family}", default_count):
                grammar, verdicts = judged_grammar(rng, family)
                spec = self.spec(str(grammar))
                if "reads nothing" not in zgc("run", spec, "-s", "").stderr:  # such a cycle must not change a scoped counter
                    yield self.subTest(family=family, seed=seed, grammar=str(grammar)), spec, grammar, verdicts
