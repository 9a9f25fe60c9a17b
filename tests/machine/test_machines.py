"""Machines: random ones against a simulator, the samples, large bounds, and what zgc check says of their class.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=200 python3 -m unittest machine.test_machines.RandomMachines
"""
import itertools
import re

from random_grammars import seeded_generators
from random_machines import FAMILIES, judged_machine, simulate
from support import ENGINES, ROOT, ZGC, Case, call, zgc

SAMPLES = ROOT / "samples" / "machines"
LANGUAGES = {
    "brackets-dpda.zg": ([".", "().", "([])[]."], ["", "(.", "(].", "([)].", "()"]),
    "anbncn-npcm.zg": (["", "abc", "aabbcc"], ["ab", "aabcc", "abbc", "abcc"]),
    "stock-ncm.zg": (["", "!", "++-", "+-!+-!", "++-+--!"], ["-", "+!", "+--+", "++-!", "+-+-+"]),
    "two-mirrors-dpda.zg": (["####", "ab#B#a#AA#"], ["ab#A##B#", "a####"]),
    "two-peaks-turns.zg": (["", "()", "(()())", "()(())"], ["(", ")(", "()()()", "(()())()"]),
    "mirror-tapes.zg": (["", "ab", "xyyx", "xyaabbyx"], ["xy", "xaabx", "xyabxy", "abab"]),
    "copy-flip.zg": (["#", "a#a", "abb#abb"], ["", "a#", "ab#ba", "ab#abb"]),
    "copy-two-way.zg": (["#", "a#a", "abb#abb"], ["", "a#", "ab#ba", "ab#abb"]),
    "squares-two-way.zg": (["ab", "aabbbb", "aaa" + 9 * "b"], ["", "abb", "aabbb", "aaa" + 8 * "b"]),
}
DYCK = "%start q\n%accept f\nq -> q : 'a', push A\nq -> q : 'b', pop A\nq -> f : bottom\n"
COUNTING = "%counters n\n%start q\n%accept f\nq -> q : 'a', {n++}\nq -> q : 'b', {n--}\nq -> f : if n == 0\n"


class MachineCase(Case):
    def compare(self, command, machine, verdicts):
        """Where the simulator ran out of room, it gets more to confirm an accept, and a reject stands."""
        done = call(*command, "--lines", self.write("inputs", "".join(f"{text}\n" for text in verdicts)))
        words = [line.split()[0] for line in done.stdout.splitlines()]
        self.assertEqual(len(words), len(verdicts), f"{done.stderr[-2000:]}\n{machine}")
        for (text, verdict), word in zip(verdicts.items(), words):
            if verdict == "unknown":
                verdict = simulate(machine, text, room=100) if word == "accept" else "reject"
            self.assertEqual(word, verdict, f"{text!r} with {command[1:]} on\n{machine}")

    def random_machines(self, families, default_count):
        for features in families:
            for seed, rng in seeded_generators(f"{self._testMethodName} {features}", default_count):
                machine, verdicts = judged_machine(rng, features)
                yield self.subTest(features=features, seed=seed), self.write("spec.zg", str(machine)), machine, verdicts


class RandomMachines(MachineCase):
    def test_interpreted(self):
        for subtest, spec, machine, verdicts in self.random_machines(FAMILIES, 4):
            with subtest:
                for engine in ENGINES:
                    longest = 99 if engine != "logspace" else 1 if machine.two_way else 3
                    short = {text: verdict for text, verdict in verdicts.items() if len(text) <= longest}
                    self.compare([ZGC, "run", spec, "--engine", engine], machine, short)

    def test_compiled(self):
        for subtest, spec, machine, verdicts in self.random_machines(FAMILIES[5::5], 1):
            with subtest:
                self.compare([self.compile(spec, cflags=["-O0"])], machine, verdicts)


class Samples(Case):
    def test_every_sample_has_cases(self):
        self.assertEqual({spec.name for spec in SAMPLES.iterdir()}, set(LANGUAGES))

    def test_languages(self):
        for (name, language), engine in itertools.product(LANGUAGES.items(), ENGINES):
            with self.subTest(spec=name, engine=engine):
                accept, reject = ([text for text in inputs if engine != "logspace" or len(text) <= 6] for inputs in language)
                self.assert_language([ZGC, "run", SAMPLES / name, "--engine", engine], accept, reject)

    def test_the_commands_in_the_docs(self):
        commands = re.findall(r"`zgc (\w+ \S+\.zg[^`]*)`", (ROOT / "docs" / "paper.md").read_text())
        self.assertGreater(len(commands), 10)
        for command in commands:
            self.succeed(ZGC, *command.split(), cwd=SAMPLES.parent)
        first_example = (ROOT / "docs" / "machines.md").read_text().split("```zg\n")[1].split("```")[0]
        self.assertIn(first_example, (SAMPLES / "anbncn-npcm.zg").read_text())

    def test_a_deterministic_machine_takes_linear_steps(self):
        def steps(count):
            text = self.write("input", "([])[" * count + "]" * count + ".")
            line = self.succeed(ZGC, "run", SAMPLES / "brackets-dpda.zg", text, "--engine", "stream", "--stats").stdout
            return int(line.split("steps=")[1].split()[0])
        self.assertLess(steps(10000), 11 * steps(1000))


class Bounds(Case):
    def machine(self, text):
        return [ZGC, "run", self.write("spec.zg", f"%machine\n{text}")]

    def assert_refused(self, text, message):
        done = call(*self.machine(text), "-s", "")
        self.assertEqual(done.returncode, 2, done.stdout)
        self.assertRegex(done.stderr, message)

    def test_many_turns_are_exact(self):
        for turns in (8, 9, 99, 100):
            peaks = (turns + 1) // 2
            self.assert_language(self.machine(f"%turns {turns}\n{DYCK}"), ["ab" * peaks], ["ab" * (peaks + 1), "aab"])
        self.assert_language(self.machine(f"%turns 1000000\n{DYCK}"), ["aabb" * 50], ["abb"])

    def test_many_reversals_are_exact(self):
        for reversals in (7, 8, 9, 1000):
            humps = (reversals + 1) // 2
            self.assert_language(self.machine(f"%reversals {reversals}\n{COUNTING}"), ["ab" * humps],
                                 ["ab" * (humps + 1), "abba"])

    def test_many_reversals_beside_a_stack(self):
        stacking = f"{COUNTING}q -> q : 'c', push C\n"
        self.assert_language(self.machine(f"%reversals 19\n{stacking}"), ["acb" * 10], ["acb" * 11, "abcba"])
        self.assert_refused(f"%reversals 1000\n{stacking}", "'n' falls, and the limit is 256 counters")
        self.assert_refused(f"%reversals 1000000000\n{stacking}", r"%reversals .* the limit is \d+ moves")

    def test_a_bound_that_the_states_keep_costs_nothing(self):
        once = "%counters n\n%start p\n%accept q\np -> p : 'a', push A, {n++}\np -> q\nq -> q : 'b', pop A, {n--}\n"
        self.assert_language(self.machine(f"%reversals 1000000\n%turns 1000000\n%flips 16\n{once}"), ["aab"], ["abb"])

    def test_an_exponential_head_bound(self):
        text = (SAMPLES / "copy-two-way.zg").read_text().replace("%two-way 2", "%two-way 2^n").replace("%machine", "")
        self.assert_language(self.machine(text), ["#", "ab#ab", 40 * "ab" + "#" + 40 * "ab"], ["", "ab#ba"])

    def test_too_many_flips_are_refused(self):
        moves = "".join(f"q{i} -> q{j} : 'a', push A, flip\nq{i} -> q{j} : '{i}{j}', pop A\n" for i in range(4) for j in range(4))
        self.assert_refused(f"%flips 16\n%start q0\n%accept q0\n{moves}", r"removing the flips .* the limit is \d+")

    def test_a_long_chain_of_states(self):
        moves = "".join(f"q{i} -> q{i + 1} : '{'ab'[i % 2]}'\n" for i in range(20000))
        self.assert_language(self.machine(f"%start q0\n%accept q20000\n{moves}"), ["ab" * 10000], ["ab" * 9999])

    def test_a_reject_names_the_users_condition(self):
        done = call(*self.machine("%counters bees\n%require bees <= 1\n%start q\n%accept q\nq -> q : 'b', {bees++}\n"), "-s", "bb")
        self.assertIn("bees <= 1", done.stdout)

    def test_no_class_matches_a_marker(self):
        moves = "%two-way 2\n%flips 1\n%start p\n%accept r\np -> q : %begin\nq -> s : ., flip\ns -> t : [^a], left\nt -> u : .\n"
        self.assert_language(self.machine(f"{moves}u -> v : .\nv -> r : %end\n"), ["ab", "\U0010ffff$", "##"], ["", "b", "bbb"])


class Classes(Case):
    def assert_check(self, spec, *lines):
        printed = zgc("check", spec).stdout.splitlines()
        self.assertEqual([line for line in lines if not any(line.split() == other.split() for other in printed)], [], printed)

    def test_samples(self):
        for name, kind, space in (("brackets-dpda", "DPDA", "DSPACE(log^2 n)"),
                                  ("anbncn-npcm", "finite-turn NPCM", "NLOG, and so DSPACE(log^2 n)"),
                                  ("stock-ncm", "DCM", "NLOG, and so DSPACE(log^2 n)"),
                                  ("mirror-tapes", "paired 4-tape NFA", "NLOG, and so DSPACE(log^2 n)"),
                                  ("copy-flip", "finite-turn 1-flip DPDA", "NLOG, and so DSPACE(log^2 n)"),
                                  ("copy-two-way", "finite-reversal finite-turn 2DPDA", "DLOG"),
                                  ("squares-two-way", "poly-reversal finite-turn 2DPCM", "DSPACE(log^2 n)")):
            self.assert_check(SAMPLES / f"{name}.zg", f"class: {kind}", f"paper's space bound: {space}")

    def test_a_choice_is_shown(self):
        self.assert_check(SAMPLES / "brackets-dpda.zg", "deterministic: yes")
        self.assert_check(SAMPLES / "anbncn-npcm.zg",
                          "deterministic: no, state a has a choice between the moves on lines 7 and 8")

    def test_growth_of_the_head_bound(self):
        for bound, space, time in (("n^3 + 7", "DSPACE(log^2 n)", "P"), ("1^n * n", "DSPACE(log^2 n)", "P"),
                                   ("3^sqrt(n)", "DSPACE(n)", "NP"), ("n * 2^(2*n)", "DSPACE(n^2)", "NP"),
                                   ("n^n", "DSPACE(log^2(n R(n))) for R(n) reversals", "NP")):
            text = (SAMPLES / "squares-two-way.zg").read_text().replace("2*sqrt(n)", bound)
            self.assert_check(self.write("spec.zg", text), f"paper's space bound: {space}", f"paper's time bound: {time}")

    def test_grammars(self):
        self.assert_check(self.write("linear.zg", "S : 'a' S 'b' | %empty ;"),
                          "class: ultralinear grammar (ULG), as strong as a finite-turn NPDA")
        self.assert_check(self.write("nested.zg", "%counters n\nS : S S | 'a' {n++} | 'b' {n--} ;"),
                          "paper's space bound: DSPACE(log^2 n)", "paper's time bound: P")
