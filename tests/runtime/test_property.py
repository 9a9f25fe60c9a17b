"""Random grammars against the brute-force oracle: every engine, interpreted, compiled and through the normal form.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=500 python3 -m unittest runtime.test_property
"""
import collections
import contextlib
import unittest

from oracle import Descent, Oracle, Unbounded
from random_formats import format_inputs, random_format
from random_grammars import (FAMILIES, Choice, Condition, Effect, Grammar, Literal, Name, Sequence, random_grammar,
                             random_inputs, seeded_generators)
from support import ENGINES, ZGC, Case, call, zgc

LOGSPACE_STEPS = 500_000  # on a few grammars it would take minutes, so it alone may leave some inputs undecided


def judged_grammar(rng, family):
    """A grammar with the oracle's verdicts on some inputs. Most random languages are tiny, so it tries for better."""
    tries = 0
    while True:
        grammar = random_grammar(rng, family)
        oracle = Oracle(grammar)
        try:
            verdicts = {text: oracle.verdict(text) for text in random_inputs(rng, grammar)}
            # Random strings seldom meet a condition twice over, but two accepted ones side by side may.
            pieces = [text for text, verdict in verdicts.items() if verdict == "accept" and len(text) <= 5]
            joined = ["".join(rng.choices(pieces, k=2)) for _ in pieces[:10]]
            verdicts |= {text: oracle.verdict(text) for text in joined}
        except Unbounded:
            continue
        tries += 1
        counts = collections.Counter(verdicts.values())
        if min(counts["accept"], counts["reject"]) >= 3 or tries == 6:
            return grammar, verdicts


class RandomGrammars(Case):
    def compare(self, command, grammar, verdicts):
        """Where the oracle does not know, the first engine's answer binds the others."""
        for engine in ENGINES:
            flags = ["--engine", engine] + ["--steps", LOGSPACE_STEPS] * (engine == "logspace")
            lines = self.write("inputs", b"".join(grammar.encode(text) + b"\n" for text in verdicts))
            answers = dict(zip(verdicts, self.verdicts_of_lines([*command, *flags], lines, len(verdicts))))
            if engine == "logspace":
                self.logspace_answers.update(answers.values())
                answers = {text: word for text, word in answers.items() if word != "undecided"}
            for text, word in answers.items():
                if verdicts[text] == "unknown" and word != "undecided":
                    verdicts[text] = word
            wrong = [f"{text!r}: {word}, not {verdicts[text]}" for text, word in answers.items() if word != verdicts[text]]
            self.assertFalse(wrong[:4], f"--engine {engine} on\n{grammar}")

    def verdicts_of_lines(self, command, lines, count):
        done = call(*command, "--lines", lines)
        words = [line.split()[0] for line in done.stdout.splitlines()]
        self.assertEqual((len(words), done.returncode in (0, 1, 3)), (count, True), f"{command}\n{done.stderr[-2000:]}")
        return words

    def check(self, default_count, command_for):
        """Compares the command that `command_for` makes of each spec with the oracle."""
        refused = total = 0
        self.logspace_answers = collections.Counter()
        for family in FAMILIES:
            for seed, rng in seeded_generators(f"{self._testMethodName} {family}", default_count):
                grammar, verdicts = judged_grammar(rng, family)
                spec = self.write("spec.zg", str(grammar))
                total += 1
                # The oracle misses a forbidden cycle that none of its inputs reaches.
                if any(grammar.counters.values()) and "reads nothing" in zgc("run", spec, "--engine", "chart").stderr:
                    refused += 1
                    continue
                with self.subTest(family=family, seed=seed):
                    self.compare(command_for(spec), grammar, verdicts)
        self.assertLessEqual(refused, 1 + total // 10)
        self.assertLess(self.logspace_answers["undecided"], self.logspace_answers.total() / 4)

    def normal_form(self, spec):
        self.succeed(ZGC, "convert", spec, "--to", "cnf", "-o", self.folder / "cnf.zg")
        return self.folder / "cnf.zg"

    def test_interpreted(self):
        self.check(6, lambda spec: [ZGC, "run", spec])

    def test_through_the_normal_form(self):
        self.check(2, lambda spec: [ZGC, "run", self.normal_form(spec)])

    def test_compiled(self):
        self.check(1, lambda spec: [self.compile(spec, cflags=["-O0"])])


class RandomFormats(Case):
    """Fields, totals before them, scopes, sized items and long repeats, on inputs that get far."""

    def judged_format(self, rng):
        """A grammar that has some members, with the verdicts on them and on their near misses."""
        members = []
        while len(members) < 4:
            grammar = random_format(rng)
            members, others = format_inputs(rng, grammar)
        verdicts = {}
        for text in members + others:
            with contextlib.suppress(Unbounded):
                verdicts[text] = Descent(grammar, text).verdict()
        self.assertNotIn("reject", map(verdicts.get, members), f"the oracle refuses a derivation of\n{grammar}")
        return grammar, verdicts

    def check(self, default_count, command_for):
        """Only the logspace engine is left out, as it would take minutes."""
        seen = collections.Counter()
        for seed, rng in seeded_generators(self._testMethodName, default_count):
            grammar, verdicts = self.judged_format(rng)
            command = command_for(self.write("spec.zg", str(grammar)))
            seen.update(verdicts.values())
            for engine in ("auto", "stream", "chart") * bool(verdicts):
                with self.subTest(seed=seed, engine=engine):
                    answers = self.verdicts([*command, "--engine", engine], list(map(grammar.encode, verdicts)))
                    wrong = [(text, word) for text, word in zip(verdicts, answers) if word != verdicts[text]]
                    self.assertFalse(wrong[:4], f"\n{grammar}")
        self.assertGreater(min(seen["accept"], seen["reject"]), seen.total() / 5)

    def test_interpreted(self):
        self.check(40, lambda spec: [ZGC, "run", spec])

    def test_compiled(self):
        self.check(2, lambda spec: [self.compile(spec, cflags=["-O0"])])

    def test_emitted_code_says_what_the_tables_say(self):
        """Every line is the same, with its place and its cause."""
        for seed, rng in seeded_generators("emitted code", 16):
            grammar, verdicts = self.judged_format(rng)
            spec = self.write("spec.zg", str(grammar))
            files = [self.write(f"input-{i}", grammar.encode(text)) for i, text in enumerate(verdicts)]
            with self.subTest(seed=seed):
                program = self.compile(spec, "--engine", "stream", cflags=["-O0"])
                self.assertEqual(call(program, *files).stdout, zgc("run", spec, "--engine", "stream", *files).stdout, f"\n{grammar}")


class OracleItself(unittest.TestCase):
    def test_both_oracles_agree_on_short_inputs(self):
        for _, rng in seeded_generators("both oracles", 6):
            grammar = random_format(rng)
            oracle = Oracle(grammar)
            for text in [text for texts in format_inputs(rng, grammar) for text in texts if len(text) <= 7][:6]:
                with contextlib.suppress(Unbounded):
                    self.assertIn(oracle.verdict(text), (Descent(grammar, text).verdict(), "unknown"), grammar)

    @staticmethod
    def cyclic(turn, letter, requires=()):
        """S : S {x += turn} | S 'a' {x += letter} | %empty"""
        body = Choice((Sequence((Name("S"), Effect((("x", turn),)))),
                       Sequence((Name("S"), Literal("a"), Effect((("x", letter),)))), Sequence(())))
        return Oracle(Grammar({"S": body}, "a", counters={"x": None}, requires=list(requires)))

    def test_a_cycle_is_turned_as_often_as_needed(self):
        self.assertEqual(self.cyclic(-1, 5).verdict("aaa"), "accept")

    def test_remainders_and_extremes_refute(self):
        self.assertEqual(self.cyclic(-2, 1).verdict("aaa"), "reject")
        self.assertEqual(self.cyclic(1, 1).verdict("a"), "reject")
        self.assertEqual(self.cyclic(1, 1, [Condition((("x", 1),), "<", 2)]).verdict("aa"), "reject")

    def test_too_many_turns_are_unknown_and_not_a_reject(self):
        self.assertEqual(self.cyclic(-1, 1000).verdict("a"), "unknown")
