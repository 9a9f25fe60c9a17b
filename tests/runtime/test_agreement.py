"""The engines against each other, with each switch of the logspace engine and each way and automaton of the stream engine.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=200 python3 -m unittest runtime.test_agreement
"""
import collections
import re
import unittest

from random_automata import random_shapes
from random_formats import format_inputs, random_format
from random_grammars import FAMILIES, random_grammar, random_inputs, random_yield, seeded_generators
from random_nests import nest_inputs, random_nest
from support import ZGC, Case, call, zgc

AGREE = ZGC.parent / "tests" / "agree"


def mutated(rng, text, alphabet):
    place = rng.randrange(len(text))
    return text[:place] + rng.choice(("", *alphabet)) + text[place + rng.randint(0, 1):]


def with_a_conflict(spec):
    """Parts and pins are made only for a grammar that replay may not decide."""
    return re.sub(r"(?m)^(\w+) :", r"Whole : \1 | '~' Far ;\nFar : '~' Far '~' | '~' ;\n\1 :", spec, count=1)


@unittest.skipUnless(AGREE.exists(), "the build has no tests/agree")
class Agreement(Case):
    def setUp(self):
        super().setUp()
        self.totals = collections.Counter()

    def agree(self, spec, inputs, steps, *only):
        done = call(AGREE, self.write("spec.zg", spec), steps, *only, stdin=b"".join(text + b"\n" for text in inputs))
        if done.returncode == 2 and ("reads nothing" in done.stderr or "limit" in done.stderr):
            return
        self.assertEqual(done.returncode, 0, f"{spec}\n{done.stderr[-2000:]}")
        *faults, counts = done.stdout.splitlines()
        self.assertFalse(faults[:4], f"\n{spec}")
        self.totals.update({name: int(count) for name, count in (word.split("=") for word in counts.split())})

    def check_random(self, default_count, inputs_for, steps):
        for family in FAMILIES:
            for seed, rng in seeded_generators(f"{self._testMethodName} {family}", default_count):
                grammar = random_grammar(rng, family)
                with self.subTest(family=family, seed=seed):
                    self.agree(str(grammar), map(grammar.encode, inputs_for(rng, grammar)), steps)

    def assert_reached(self, least, *ways):
        self.assertEqual([way for way in ways if self.totals[way] < least], [], self.totals)

    def long_inputs(self, rng, grammar):
        """Members from `zgc sample`, strings that only the counters may refuse, and a near miss of each."""
        yields = sorted({random_yield(rng, grammar, 40) or "" for _ in range(40)}, key=lambda text: (len(text), text))
        texts = [text for text in yields[-2:] if len(text) >= 10]
        if texts:
            done = zgc("sample", self.write("spec.zg", str(grammar)), "--count", 2, "--length", min(len(texts[0]), 16))
            texts += [line.replace(" ", "") for line in done.stdout.splitlines() if "\\" not in line]
        return texts + [mutated(rng, text, grammar.alphabet) for text in texts if text]

    def test_short_inputs(self):
        self.check_random(8, lambda rng, grammar: random_inputs(rng, grammar, count=6)[-14:], 100_000)
        self.assert_reached(50, "accepted", "rejected", "forked", "backtracked", "cuts")

    def test_long_inputs(self):
        self.check_random(5, self.long_inputs, 500_000)
        self.assert_reached(20, "accepted", "rejected", "forked", "backtracked", "cuts")
        self.assert_reached(5, "fallbacks")

    def test_larger_grammars_on_the_stream_engine(self):
        for seed, rng in seeded_generators("shapes", 120):
            grammar, spec = random_shapes(rng)
            yields = sorted({random_yield(rng, grammar, 40) for _ in range(60)} - {None, ""}, key=lambda text: (len(text), text))
            texts = yields[-8:] + [mutated(rng, text, grammar.alphabet[:10]) for text in yields[-8:]]
            with self.subTest(seed=seed):
                self.agree(spec, map(grammar.encode, texts), 3_000_000, "stream")
        self.assert_reached(300, "accepted", "rejected", "forked", "backtracked")

    def test_formats_on_the_stream_engine(self):
        for seed, rng in seeded_generators("formats", 60):
            grammar = random_format(rng)
            texts = [text for texts in format_inputs(rng, grammar, 6) for text in texts if "\n" not in text and len(text) < 100]
            with self.subTest(seed=seed):
                self.agree(str(grammar), map(grammar.encode, texts), 3_000_000, "stream")
        self.assert_reached(50, "accepted", "rejected", "forked", "backtracked")

    def test_parts_and_pins(self):
        for seed, rng in seeded_generators("parts", 12):
            nest, grammar = random_nest(rng, rng.random() < 0.5), random_format(rng)
            for made, inputs in ((nest, nest_inputs(rng, nest, 2, 12)), (grammar, format_inputs(rng, grammar, 2))):
                texts = [text for texts in inputs for text in map(made.encode, texts) if b"\n" not in text and len(text) < 60]
                with self.subTest(seed=seed):
                    self.agree(with_a_conflict(str(made)), texts, 200_000)
        self.assert_reached(20, "accepted", "rejected", "parts", "pins")

    def test_a_part_with_left_recursion(self):
        spec = "%counters n\n%require n <= 2\nE : E '+' T {n++} | E '-' T {n--} | T ;\nT : '(' E ')' | [a-z]+ ;"
        self.agree(with_a_conflict(spec), [b"a+(b-cd)+e", b"a+(b+c)+d", b"a+(b-)", b"(" * 30 + b"a" + b")" * 30], 1_000_000)
        self.assert_reached(2, "accepted", "rejected", "parts")

    def test_root_splits_give_way_to_cuts(self):
        """In each of these the tree is deep, and no frame can loop."""
        nest = "%counters n\nS : L S ')' | '[' S ']' {n += 1000} | 'x' ;"
        nests = {
            "scopes": "%counters n in S\n%require n <= 1\nS : '(' S ')' {n++} | '[' S ']' {n += 2} | 'x' ;",
            "two values": nest + "L : '(' {n++} | '(' {n--} ;",
            "periods": nest + "L : '(' {n -= 2} | '(' {n -= 4} {n += 3}* ;",
        }
        inputs = [b"(" * depth + core + b")" * depth for depth in (14, 15, 24) for core in (b"x", b"[x]", b"x)")]
        for name, spec in nests.items():
            with self.subTest(name):
                self.totals.clear()
                self.agree(spec, inputs, 3_000_000)
                self.assert_reached(1, "accepted", "rejected", "fallbacks")
