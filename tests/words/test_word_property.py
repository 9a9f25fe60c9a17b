"""x - y, !, %lexical, %skip and %word on random grammars, against their definitions.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=500 python3 -m unittest words.test_word_property
"""
import collections
import unittest

from random_grammars import seeded_generators
from random_words import Oracle, random_language, random_tangle, word_inputs
from recognizers import NODES, NodeCase
from support import ENGINES, SANITIZE, ZGC, call, zgc


def unescaped(line):
    return line.replace("\\n", "\n").replace('\\"', '"')


class RandomWords(NodeCase):
    def setUp(self):
        super().setUp()
        self.totals = collections.Counter()

    def cases(self, label, count):
        """For each grammar its file, its oracle, and the answer for each of some inputs."""
        for family in (random_language, random_tangle):
            for seed, rng in seeded_generators(f"{label} {family.__name__}", count):
                grammar = family(rng)
                oracle = Oracle(grammar)
                yield f"{family.__name__} {seed}\n{grammar}", self.write("spec.zg", str(grammar)), oracle, {
                    text: oracle.accepts(text) for text in word_inputs(rng, grammar)}

    def check(self, command, answers, message):
        done = call(*command, "--steps", 3_000_000, *(word for text in answers for word in ("-s", text)))
        words = [line.split()[0] for line in done.stdout.splitlines()]
        self.assertEqual(len(words), len(answers), f"{message}{done.stderr[-1500:]}")
        self.assertEqual([(text, word) for (text, answer), word in zip(answers.items(), words)
                          if word not in ("undecided", "accept" if answer else "reject")], [], message)
        self.totals.update(words)
        return done.stdout

    def assert_mostly_decided(self):
        self.assertGreater(min(self.totals["accept"], self.totals["reject"]), 5 + 10 * self.totals["undecided"], self.totals)

    def test_engines(self):
        for message, spec, _, answers in self.cases("engines", 40):
            lines = {engine: self.check([ZGC, "run", spec, "--engine", engine], answers, f"{engine}: {message}") for engine in ENGINES}
            self.check([ZGC, "run", spec, "--engine", "logspace", "--memory", 3000], answers, message)
            self.totals["with a lexer"] += "expected W" in lines["stream"]
        self.assert_mostly_decided()
        self.assertGreater(self.totals["with a lexer"], 3)

    def test_emitted_code(self):
        for message, spec, _, answers in self.cases("emitted", 2):
            self.assertEqual(self.check([self.compile(spec, cflags=SANITIZE)], answers, message), self.check([ZGC, "run", spec], answers, message))
        self.assert_mostly_decided()

    def test_conversions_and_samples(self):
        for message, spec, oracle, answers in self.cases("workbench", 12):
            for form in ("cnf", "z"):
                self.check([ZGC, "run", self.write("other.zg", self.succeed(ZGC, "convert", spec, "--to", form).stdout)], answers, message)
            for line in zgc("sample", spec, "--count", 3, "--length", 6, "--steps", 3_000_000).stdout.splitlines():
                self.assertTrue(oracle.accepts(unescaped(line)), f"{line!r} {message}")
                self.totals["samples"] += 1
            for text, answer in list(answers.items())[1::12]:
                self.assertEqual(zgc("explain", spec, "-s", text).returncode, int(not answer), f"{text!r} {message}")
        self.assert_mostly_decided()
        self.assertGreater(self.totals["samples"], 10)

    @unittest.skipUnless(NODES.exists(), "the build has no tests/nodes")
    def test_nodes_pieces_and_prefixes(self):
        """c/nodes.c compares the ways to run. Here each node must be an occurrence of its alternative, but for skipped text."""
        for message, spec, oracle, answers in self.cases("nodes", 20):
            capture = ("S,A,B,W", "A", "all")[self.totals["grammars"] % 3]
            self.totals["grammars"] += 1
            with self.subTest(message=message, capture=capture):
                for (text, answer), (verdict, *nodes) in zip(answers.items(), self.nodes(spec, capture, list(answers))):
                    self.assertIn(verdict, ("undecided", "accept" if answer else "reject"), text)
                    self.totals[verdict] += 1
                    for node in nodes:
                        self.check_node(oracle, text, *node.split(":")[:4])
        self.assert_mostly_decided()

    def check_node(self, oracle, text, name, alternative, start, end):
        start, end = (len(text.encode()[:int(offset)].decode()) for offset in (start, end))
        if start == end:  # skipped text may lie between it and the place where its '!' held
            return
        oracle.text, oracle.known = text, {}
        after_blanks = {at for at, *_ in oracle.ends(oracle.blanks(), end, False)}
        ends = {at for at, *_ in oracle.ends(oracle.bodies[name][int(alternative)], start, False)}
        self.assertTrue(ends & after_blanks, f"{name} {alternative} at {start} to {end} of {text!r}")
        if '"' in oracle.grammar.alphabet and "--" not in text and "E" not in str(oracle.grammar).split("W :")[0].split("\nS :")[1]:
            self.assertEqual(text[start:end], text[start:end].strip())
