"""Nodes on random grammars. c/nodes.c compares them whole, in pieces, as a tree and as a prefix; replay_nodes.py checks
that they are a derivation; and `zgc run` must give the same verdict.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=200 python3 -m unittest runtime.test_node_property
"""
import collections
import unittest

from random_automata import random_shapes
from random_formats import format_inputs, random_format
from random_grammars import FAMILIES, random_grammar, random_inputs, random_yield, seeded_generators
from recognizers import NODES, NodeCase
from replay_nodes import TooManyTotals, check_derivation
from support import ZGC, zgc


def plain_cases(count):
    for family in FAMILIES:
        for seed, rng in seeded_generators(f"nodes {family}", count):
            grammar = random_grammar(rng, family)
            ranks = "".join(f"%{rng.choice(('left', 'right'))} '{symbol}'\n" for symbol in "ab"
                            if symbol in grammar.alphabet and f"'{symbol}'" in str(grammar) and rng.random() < 0.3)
            yield f"{family} {seed}", rng, grammar, ranks + str(grammar), random_inputs(rng, grammar, count=8)


def shape_cases(count):
    for seed, rng in seeded_generators("node shapes", count):
        grammar, spec = random_shapes(rng)
        yields = sorted({random_yield(rng, grammar, 16) for _ in range(60)} - {None}, key=lambda text: (len(text), text))
        yield f"shapes {seed}", rng, grammar, spec, yields[-8:] + [text[:-1] for text in yields[-2:]]


def format_cases(count):
    for seed, rng in seeded_generators("node formats", count):
        grammar = random_format(rng)
        yield f"formats {seed}", rng, grammar, str(grammar), [text for texts in format_inputs(rng, grammar, 3) for text in texts]


@unittest.skipUnless(NODES.exists(), "the build has no tests/nodes")
class RandomNodes(NodeCase):
    def setUp(self):
        super().setUp()
        self.totals = collections.Counter()

    def replay(self, grammar, captured, text, words):
        try:
            try:
                check_derivation(grammar, captured, text, words)
            except AssertionError:  # a field may be large, and a cycle may have to go far
                check_derivation(grammar, captured, text, words, reach=1 << 70)
            self.totals["replayed"] += 1
        except TooManyTotals:
            self.totals["too many totals"] += 1

    def check(self, cases, is_compiled=False):
        for label, rng, grammar, text, inputs in cases:
            captured = [name for name in grammar.rules if rng.random() < 0.6] or [*grammar.rules]
            spec, encoded = self.write("spec.zg", text), [*map(grammar.encode, inputs)]
            report = zgc("check", spec, "--capture", ",".join(captured))
            if not inputs or report.returncode and ("reads nothing" in report.stderr or "limit" in report.stderr):
                continue
            with self.subTest(label, spec=text, captured=captured):
                self.totals["kept" if "nodes: at the end" in report.stdout else "forks" if "conflicts:" in report.stdout else "plain"] += 1
                lines = self.nodes(spec, ",".join(captured), encoded)
                if is_compiled:
                    self.assertEqual(self.nodes(spec, ",".join(captured), encoded, is_compiled=True), lines)
                verdicts = self.verdicts([ZGC, "run", spec, "--steps", 3_000_000], encoded)
                for symbols, verdict, (status, *words) in zip(inputs, verdicts, lines):
                    self.totals[status] += 1
                    self.assertNotEqual({status, verdict}, {"accept", "reject"}, symbols)
                    if status == "accept" and not is_compiled:
                        with self.subTest(input=symbols, nodes=words):
                            self.replay(grammar, captured, symbols, words)
        self.assertLess(self.totals["undecided"] + self.totals["too many totals"], self.totals["accept"] / 4, self.totals)

    def assert_reached(self, least, *ways):
        self.assertEqual([way for way in ways if self.totals[way] < least], [], self.totals)

    def test_counters_and_cycles(self):
        self.check(plain_cases(10))
        self.assert_reached(10, "plain", "forks", "kept")
        self.assert_reached(200, "replayed", "reject")

    def test_operators_and_lists(self):
        self.check(shape_cases(50))
        self.assert_reached(100, "replayed")

    def test_formats(self):
        self.check(format_cases(25))
        self.assert_reached(25, "replayed", "reject")

    def test_emitted_code_gives_the_same(self):
        self.check([*plain_cases(1), *shape_cases(3), *format_cases(4)][1::2], is_compiled=True)
