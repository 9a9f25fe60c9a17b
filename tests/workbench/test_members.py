"""zgc list, sample, empty, diff and check: the commands that search a language for its members.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=100 python3 -m unittest workbench.test_members.RandomGrammars
"""
import copy
import random

from oracle import Oracle, Unbounded
from random_grammars import Choice
from support import ROOT, ZGC, zgc
from workbench_support import CASES, WorkbenchCase, all_strings, can_be_sampled, printed_strings, specs_in

GRAMMARS, SCOPED = CASES / "grammars", CASES / "scoped"
JSON = ROOT / "samples" / "json.zg"


class KnownAnswers(WorkbenchCase):
    def test_list_agrees_with_run(self):
        texts = all_strings("ab", 5)
        lines = self.write("inputs", "".join(f"{text}\n" for text in texts))
        for spec in specs_in("grammars", "machines"):
            if spec.stem not in ("tokens", "unicode"):
                with self.subTest(spec=spec.name):
                    verdicts = zgc("run", spec, "--lines", lines).stdout.splitlines()
                    self.assertEqual(len(verdicts), len(texts))
                    accepted = [text for text, line in zip(texts, verdicts) if line.startswith("accept")]
                    listed = self.strings("list", spec, "--max-length", 5)
                    self.assertEqual([text for text in listed if set(text) <= set("ab")], accepted)

    def test_run_accepts_what_sample_and_empty_print(self):
        specs = specs_in("grammars", "scoped", "machines") + sorted((ROOT / "samples").glob("**/*.zg"))
        for spec in filter(can_be_sampled, specs):
            with self.subTest(spec=spec.name):
                verdict, *witness = self.strings("empty", spec)
                self.assertEqual((verdict, len(witness)), ("empty", 0) if spec.stem == "empty-language" else ("nonempty", 1))
                if witness:
                    self.assert_accepts(spec, witness + self.strings("sample", spec, "--count", 3, "--steps", 10000000))


class RandomGrammars(WorkbenchCase):
    @staticmethod
    def judge(grammar, longest):
        oracle = Oracle(grammar)
        return {text: oracle.verdict(text) for text in all_strings(grammar.alphabet, longest)}

    @staticmethod
    def symbols(grammar, strings):
        return [text.replace(" ", "") if grammar.input == "tokens" else text for text in strings]

    def test_list_sample_and_empty(self):
        for subtest, spec, grammar, _ in self.random_grammars(2):
            with subtest:
                listed = self.symbols(grammar, self.strings("list", spec, "--max-length", 3))
                self.assertEqual(listed, sorted(set(listed), key=lambda text: (len(text), text)))
                oracle = Oracle(grammar)
                for text in all_strings(grammar.alphabet, 3):
                    self.assertIn(oracle.verdict(text), ("accept" if text in listed else "reject", "unknown"), repr(text))
                verdict, *witness = self.strings("empty", spec)
                self.assertTrue(verdict == "nonempty" or not listed)
                wanted = len([text for text in listed if len(text) == 3])
                done = zgc("sample", spec, "--length", 3, "--count", 4)
                samples = self.symbols(grammar, printed_strings(done.stdout))
                self.assertEqual((done.returncode, [len(text) for text in samples]), (0, [3] * 4) if wanted else (1, []))
                self.assertGreaterEqual(len(set(samples)), min(wanted, 4))
                for text in samples + self.symbols(grammar, witness):
                    self.assertNotEqual(oracle.verdict(text[:12]) if len(text) <= 12 else None, "reject", repr(text))

    def test_diff_with_an_alternative_left_out(self):
        for subtest, spec, grammar, _ in self.random_grammars(2):
            smaller = copy.deepcopy(grammar)
            name = random.Random(str(grammar)).choice(list(grammar.rules))
            smaller.rules[name] = Choice(grammar.rules[name].items[:-1] or grammar.rules[name].items)
            try:
                before, after = self.judge(grammar, 4), self.judge(smaller, 4)
            except Unbounded:
                continue
            with subtest:
                done = zgc("diff", self.write("smaller.zg", str(smaller)), spec, "--max-length", 4)
                self.assertIn(done.returncode, (0, 1), done.stderr)
                found = self.symbols(grammar, printed_strings(done.stdout))[0] if done.returncode else "longer"
                lost = [text for text in before if (before[text], after[text]) == ("accept", "reject")]
                self.assertLessEqual(len(found), min(map(len, lost), default=6))
                if done.returncode:
                    self.assertNotEqual(Oracle(grammar).verdict(found), "reject")
                    self.assertNotEqual(Oracle(smaller).verdict(found), "accept")


class List(WorkbenchCase):
    def test_order_and_escapes(self):
        spec = self.spec("S : [\\0\\t\\n\\r\\\\'\"é\\u{2028}\\x7f] | 'ab' | ;")
        self.assertEqual(self.succeed(ZGC, "list", spec, "--max-length", 9).stdout,
                         "\n\\0\n\\t\n\\n\n\\r\n\"\n'\n\\\\\n\\x7F\né\n\\u{2028}\nab\n")
        self.assertEqual(self.succeed(ZGC, "list", self.spec("%input bytes\nS : 'é' ;"), "--max-length", 2).stdout, "\\xC3\\xA9\n")

    def test_tokens_go_by_their_words(self):
        self.assertEqual(self.strings("list", self.spec("%input tokens\nS : ('z' | 'ab' | 'a') 'end'? ;"), "--max-length", 2),
                         ["a", "ab", "z", "a end", "ab end", "z end"])

    def test_a_large_class_is_sampled_with_a_note(self):
        done = self.succeed(ZGC, "list", self.spec("S : . | 'q' 'q' ;"), "--max-length", 1)
        self.assertEqual(printed_strings(done.stdout), ["\0", "a", "q", "\U0010ffff"])
        self.assertIn("[^q] is sampled", done.stderr)

    def test_sparse_languages_are_listed_far(self):
        self.assertEqual(self.strings("list", GRAMMARS / "anbncn.zg", "--max-length", 150),
                         ["a" * n + "b" * n + "c" * n for n in range(51)])
        self.assertEqual(self.strings("list", self.spec("S : 'a' | 'bb' ;"), "--max-length", 2 ** 64 - 1), ["a", "bb"])
        wide = self.spec("%input bytes\n%counters n in S\nS : %be(n, 7) ('x' {n--})* ;")
        self.assertEqual(self.strings("list", wide, "--max-length", 10), ["\0" * 6 + chr(n) + "x" * n for n in range(4)])

    def test_past_the_budget(self):
        done = zgc("list", GRAMMARS / "anbncn.zg", "--max-length", 9999, "--steps", 5000)
        self.assertEqual((done.returncode, done.stdout[:5]), (3, "\nabc\n"))
        self.assertIn("undecided at length", done.stderr)
        self.assertEqual(zgc("list", GRAMMARS / "anbncn.zg").returncode, 2)

    def test_the_steps_that_isl_takes_are_counted_exactly(self):
        spec = self.spec("%counters x\nS : ('a' {x += 1000} | 'b' {x += 77} | 'c' {x += 97}) {x -= 97}* {x -= 131}* ;")

        def status(steps):
            return zgc("list", spec, "--max-length", 1, "--steps", steps).returncode

        too_few, enough = 1, 2 ** 20
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            too_few, enough = (too_few, middle) if status(middle) == 0 else (middle, enough)
        self.assertEqual([(status(too_few), status(enough)) for _ in range(10)], [(3, 0)] * 10)


class Sample(WorkbenchCase):
    def test_long_members(self):
        self.assertEqual(self.strings("sample", GRAMMARS / "anbncn.zg", "--length", 999, "--count", 2),
                         ["a" * 333 + "b" * 333 + "c" * 333] * 2)
        for text in self.strings("sample", GRAMMARS / "mix.zg", "--length", 999, "--count", 3):
            self.assertEqual(sorted(text), ["a"] * 333 + ["b"] * 333 + ["c"] * 333)
        for spec in (GRAMMARS / "crossing.zg", GRAMMARS / "luhn.zg", SCOPED / "scoped-netstrings.zg", JSON):
            samples = self.strings("sample", spec, "--length", 400, "--count", 5)
            self.assertEqual([len(text) for text in set(samples)], [400] * 5, spec.name)
            self.assert_accepts(spec, samples)

    def test_a_seed_repeats_and_another_differs(self):
        first, again, other = (self.strings("sample", JSON, "--seed", seed) for seed in (7, 7, 8))
        self.assertEqual((first, len(set(first))), (again, 10))
        self.assertNotEqual(first, other)

    def test_a_seed_repeats_when_isl_uses_up_the_steps(self):
        for steps in (1000000, 3000000, 10000000):
            first, *others = (self.strings("sample", GRAMMARS / "random-036.zg", "--seed", 1, "--steps", steps) for _ in range(3))
            self.assertEqual(others, [first] * 2)

    def test_even_unlikely_members_come_before_a_repeat(self):
        spec = self.spec("S : 'a' 'x'{39} | 'b' S2 ; " + "".join(f"S{i} : 'a' 'x'{{{40 - i}}} | 'b' S{i + 1} ; " for i in range(2, 40))
                         + "S40 : 'a' ;")
        self.assertEqual(len(set(self.strings("sample", spec, "--length", 40, "--count", 40))), 40)

    def test_no_member(self):
        for name, flags, message in (("anbncn", ["--length", 1000], "no member of length 1000"), ("empty-language", [], "empty")):
            done = zgc("sample", GRAMMARS / f"{name}.zg", *flags)
            self.assertEqual((done.returncode, done.stdout), (1, ""))
            self.assertIn(message, done.stderr)
        self.assertEqual(zgc("sample", JSON, "--length", 10 ** 15).returncode, 3)


class Empty(WorkbenchCase):
    def test_long_witnesses(self):
        for rules, witness in (
                ("%counters x\nS : {x++} ('a' {x += 97})* ('b' {x -= 101})* ;", "a" * 76 + "b" * 73),
                ("%counters x\nS : {x++} ('a' {x += 9973})* ('b' {x -= 10007})* ;", "a" * 883 + "b" * 880),
                ("%counters x\nS : {x += 1000000000000} {x--}* 'a' ;", "a"),
                ("%counters x\n%require x != 5000\n%require x >= 5000\nS : ('a' {x++})* ;", "a" * 5001),
                ("%counters x\n%require x % 7919 == 1\nS : ('a' {x += 2})* ;", "a" * 3960),
                ("%counters n in B\n%require n == 900\nS : (B ';'){20} ; B : ('a' {n++})* ;", ("a" * 900 + ";") * 20)):
            self.assertEqual(self.strings("empty", self.spec(rules)), ["nonempty", witness], rules)

    def test_empty_languages(self):
        for rules in ("S : S 'a' ;", "%counters x\nS : {x++} ('a' {x += 6})* ('b' {x -= 9})* ;",
                      # Counts alone would allow it, but the loop can't be had without its way in.
                      "%counters x y\nS : 'a' {x++} | {y++} L ; L : L 'b' {x--} | ;",
                      "%counters x\n%require x != 0\nS : ('a' {x++} 'b' {x--})* ;",
                      # Two occurrences can meet the condition together, and none can alone.
                      "%counters n in B\nS : B B ; B : 'a' {n++} | 'b' {n--} ;",
                      "%machine\n%counters n\n%start q\n%accept f\nq -> q : 'a', push A, {n++}\nq -> f : pop A\n"):
            self.assertEqual(self.strings("empty", self.spec(rules)), ["empty"], rules)

    def test_a_witness_too_long_to_print(self):
        done = zgc("empty", self.spec("S : 'a'{1000000000} ;"))
        self.assertEqual((done.returncode, done.stdout.split()[0]), (3, "undecided"))

    def test_a_hard_question_runs_out_of_steps_not_time(self):
        rng = random.Random(1)
        effects = (", ".join(f"{name} {rng.choice(('+=', '-='))} {rng.randint(1, 20)}" for name in "abcd") for _ in range(60))
        spec = self.spec("%counters a b c d\nS : {a++} (" + " | ".join(f"'x' {{{effect}}}" for effect in effects) + ")* ;")
        done = zgc("empty", spec, "--steps", 1000)
        self.assertEqual((done.returncode, done.stdout), (3, "undecided (isl ran out of steps; raise --steps)\n"))

    def test_check_warns(self):
        for name, warns in (("empty-language", True), ("anbncn", False)):
            done = self.succeed(ZGC, "check", GRAMMARS / f"{name}.zg")
            self.assertEqual("the language is empty" in done.stderr, warns)
            self.assertIn("class:", done.stdout)


class Diff(WorkbenchCase):
    def diff(self, first, second, *flags):
        done = zgc("diff", self.write("first.zg", first), self.write("second.zg", second), *flags)
        return done.returncode, done.stdout

    def test_a_shortest_string_and_its_side(self):
        done = zgc("diff", GRAMMARS / "anbncn.zg", self.spec("S : A 'c'* ; A : 'a' A 'b' | ;"))
        self.assertEqual((done.returncode, done.stdout), (1, "c\n"))
        self.assertIn("spec.zg accepts", done.stderr)
        self.assertEqual(self.diff("S : 'a'* ;", "S : 'a'+ ;"), (1, "\n"))
        self.assertEqual(self.diff("S : . ;", "S : [^\\u{2028}] ;"), (1, "\\u{2028}\n"))
        self.assertEqual(self.diff("%input tokens\nS : 'b' 'a' ;", "%input tokens\nS : 'b' ('c' | 'a') ;"), (1, "b c\n"))

    def test_a_difference_far_down(self):
        self.assertEqual(self.diff("S : [a-z]{0,500} ;", "S : [a-z]* ;"), (1, "a" * 501 + "\n"))
        original = JSON.read_text()
        status, found = self.diff(original, original.replace("{4}", "{3,4}"))
        self.assertEqual((status, len(printed_strings(found)[0])), (1, len('"\\u000"')))

    def test_how_far_it_looked(self):
        for other in (GRAMMARS / "anbncn-cfgc.zg", CASES / "machines" / "npcm-monotonic.zg"):
            self.assertEqual(self.strings("diff", GRAMMARS / "anbncn.zg", other, "--max-length", 60),
                             ["no difference up to length 60"])
        self.assertRegex(self.strings("diff", JSON, JSON, "--steps", 2000000)[0], r"^no difference up to length \d+$")
        done = zgc("diff", JSON, JSON, "--steps", 2000000, "--max-length", 99)
        self.assertEqual((done.returncode, done.stdout.split()[0]), (3, "undecided"))

    def test_two_way_and_flip_machines(self):
        machines = ROOT / "samples" / "machines"
        self.assertEqual(self.strings("diff", machines / "copy-flip.zg", machines / "copy-two-way.zg", "--max-length", 5),
                         ["no difference up to length 5"])

    def test_different_kinds_of_input(self):
        self.assertEqual(self.diff("S : 'a' ;", "%input bytes\nS : 'a' ;"), (2, ""))
