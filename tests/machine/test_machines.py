"""Machines: random ones against a simulator, the samples, large bounds, and what zgc check says of their class.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=200 python3 -m unittest machine.test_machines.RandomMachines
"""
import itertools
import json
import re

from random_grammars import seeded_generators
from random_machines import FAMILIES, SIMULATED_FAMILIES, Simulator, judged_machine, simulate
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
    "substring-2dpda.zg": (["#", "#ab", "ab#aab", "aba#abbabab"], ["", "a#", "ab#ba", "aba#abbaab"]),
    "two-stocks-growing.zg": (["", "aA", "abAB", "aAbBaabAAB" * 30], ["A", "aAAa", "ab", "aAbBaabAAB" * 30 + "a"]),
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

    def test_with_no_grammar(self):
        for subtest, spec, machine, verdicts in self.random_machines(SIMULATED_FAMILIES, 3):
            with subtest:
                self.compare([ZGC, "run", spec], machine, verdicts)
                if machine.two_way:
                    self.succeed(ZGC, "convert", spec, "--to", "sweeping", "-o", self.folder / "sweeping.zg")
                    self.compare([ZGC, "run", self.folder / "sweeping.zg"], machine, verdicts)

    def test_compiled_with_no_grammar(self):
        for subtest, spec, machine, verdicts in self.random_machines(SIMULATED_FAMILIES[::2], 1):
            with subtest:
                self.compare([self.compile(spec, cflags=["-O0"])], machine, verdicts)

    def test_explain_shows_a_run_that_the_simulator_can_follow(self):
        count = 0
        for subtest, spec, machine, verdicts in self.random_machines([each for each in FAMILIES if "two-way" in each] + SIMULATED_FAMILIES, 1):
            for text in [text for text, verdict in verdicts.items() if verdict == "accept"][-3:]:
                with self.subTest(text=text, machine=str(machine)):
                    simulator = Simulator(machine, (f"^{text}$" if machine.two_way else text,), 0)
                    now = simulator.first()
                    for step in json.loads(self.succeed(ZGC, "explain", spec, "-s", text, "--format", "json").stdout)["run"]["moves"]:
                        self.assertEqual(machine.moves[step["move"] - 1].source, now.state)
                        now = simulator.after(now, machine.moves[step["move"] - 1])
                        self.assertEqual((step["height"], step.get("head", now.positions[0])), (len(now.stack), now.positions[0]))
                    self.assertTrue(simulator.accepts_in(now))
                    count += 1
            for text in [text for text, verdict in verdicts.items() if verdict == "reject"][-1:]:
                self.assertRegex(zgc("explain", spec, "-s", text).stdout, r"\Areject \(no run accepts it\)")
        self.assertGreater(count, 20)


class NoGrammar(Case):
    def machine(self, text):
        return self.write("spec.zg", "%machine\n" + text)

    def test_a_run_far_longer_than_the_table(self):
        """For each letter it does all that is left twice, and the counter goes up and down at each turn at the end."""
        moves = ("%two-way\n%counters x\n%max-count 1\n%start s\n%accept f\ns -> down : %begin\n"
                 "down -> down : 'a', push Again\ndown -> up : %end, left, {x++}\nup -> back : {x--}\n"
                 "back -> down : pop Again, push Done, right\nback -> back : pop Done, left\n"
                 "back -> f : %begin, bottom\nf -> f : 'a'\nf -> f : %end\n")
        for bound, status in (("2 * 2^n", 0), ("2^n + 2^n", 0), ("2^n", 1), ("n^9", 1)):
            spec = self.machine(f"%reversals {bound}\n{moves}")
            self.assertEqual(zgc("run", spec, "-s", "a" * 60, "--steps", 100_000).returncode, status, bound)
        spec = self.machine(f"%reversals 2^n\n{moves}")
        self.assertIn("undecided", zgc("run", spec, "-s", "a" * 80).stdout)  # the count passes 64 bits
        spec = self.machine(f"%reversals 3^n\n{moves}")
        self.assertIn("it is accepted, but", zgc("explain", spec, "-s", "a" * 39, "--steps", 1_000_000).stdout)

    def test_a_loop_that_only_turns_ends_under_a_vast_bound(self):
        spec = self.machine("%counters x\n%reversals 2^n\n%max-count n\n%start p\n%accept f\n"
                            "p -> p : push A, {x++}\np -> p : push A, {x--}\np -> p : pop A\np -> p : 'a'\np -> f : 'b'\n")
        self.assert_language([ZGC, "run", spec], ["a" * 20 + "b"], ["a" * 21])

    def test_limits_leave_it_undecided(self):
        for flag, limit in (("--memory", 3000), ("--steps", 300)):
            self.assertEqual(zgc("run", SAMPLES / "two-stocks-growing.zg", "-s", "aA" * 200, flag, limit).returncode, 3)

    def test_tokens_and_symbols_that_no_move_names(self):
        spec = self.machine("%two-way\n%start s\n%accept f\ns -> s : right\ns -> t : '€', left\nt -> f : 'é'\nf -> f : right\n")
        self.assert_language([ZGC, "run", spec], ["😀é€x"], ["é😀€", "é€\udcff"])
        spec = self.machine("%input tokens\n%two-way\n%start s\n%accept f\ns -> s : right\ns -> t : 'do', left\nt -> f : 'if'\nf -> f : right\n")
        self.assert_language([self.compile(spec, cflags=["-O0"])], ["do if do"], ["do if", "if do what"])

    def test_what_is_refused_by_name(self):
        free = "%two-way\np -> q : %begin\n%accept q\n"
        for text, command, message in (
                (free, ["run", "-s", "", "--engine", "stream"], "the stream engine can't run a machine with %two-way and no bound"),
                ("%counters x\n%max-count 3\np -> q\n%accept q\n", ["run", "-s", "", "--engine", "logspace"], "logspace engine can't run a machine with %max-count"),
                (free, ["convert", "--to", "z"], "a machine with %two-way and no bound has none"),
                ("%counters x\n%reversals n\n%max-count n\np -> q\n%accept q\n", ["sample"], "a machine with %reversals that grows has none"),
                ("%flips 1\n" + free, ["check"], "can't have %flips"),
                ("%counters x\n%max-count n\n%pattern [ ]\np -> q\n%accept q\n", ["check"], "can't have %pattern"),
                ("%counters x\n" + free, ["check"], "needs %max-count"),
                ("%counters x\n%reversals n + 1\np -> q\n%accept q\n", ["check"], "needs %max-count"),
                ("%counters x\n%reversals 2^40\np -> q\n%accept q\n", ["check"], "past the limit"),
                ("%max-count m\np -> q\n%accept q\n", ["check"], "a bound is made of")):
            done = zgc(command[0], self.machine(text), *command[1:])
            self.assertEqual((done.returncode, message in done.stderr), (2, True), done.stderr)

    def test_a_constant_expression_needs_no_most_count(self):
        spec = self.machine(f"%reversals 1 + 2^1\n{COUNTING}")
        self.assert_language([ZGC, "run", spec, "--engine", "stream"], ["abab"], ["ababab"])

    def test_list_and_diff(self):
        spec = self.machine(f"%reversals n\n%max-count 2\n{COUNTING}")
        self.assertEqual(self.succeed(ZGC, "list", spec, "--max-length", 4).stdout.split("\n"), ["", "ab", "aabb", "abab", ""])
        other = self.write("other.zg", "S : ('a' S 'b')* ;")
        self.assertIn("aaabbb", zgc("diff", spec, other).stdout)
        longer = self.write("longer.zg", "S : ('a' 'b' | 'a' ('a' 'b')+ 'b')* | 'a'{1200} 'b'{1200} ;")
        self.assertEqual(zgc("diff", spec, longer, "--steps", 1000000).stdout, "a" * 1200 + "b" * 1200 + "\n")

    def test_draw_shows_the_bounds(self):
        spec = self.machine("%counters x\n%two-way\n%reversals n + 1\n%max-count n^2\np -> q\n%accept q\n")
        self.assertRegex(self.succeed(ZGC, "draw", spec).stdout, r"%reversals n \+ 1\\n%max-count n ?\^ ?2\\n%two-way\\n")

    def test_the_papers_bounds(self):
        stack = "%start p\n%accept p\np -> p : 'a', push A\np -> p : 'b', pop A, left\n"
        for text, name, space, time in (
                ("%two-way\n" + stack, "2DPDA", "DSPACE(n^2)", "P"),
                ("%two-way\n%counters x\n%reversals 2\n%max-count n^2\n" + stack, "2DPCM", "none", "P"),
                ("%two-way\n%counters x\n%reversals 2\n%max-count 2^n\n" + stack, "2DPCM", "none", "NP"),
                ("%two-way\n%counters x\n%reversals n\n%max-count 2^n\n" + stack, "2DPCM with (n)-reversal counters", "none", "none"),
                (f"%reversals n\n%max-count 2^n\n{COUNTING}", "NCM with (n)-reversal counters", "none", "NP"),
                (f"%reversals n\n%max-count n\n{COUNTING}", "NCM with (n)-reversal counters", "none", "P")):
            lines = dict(line.split(": ", 1) for line in self.succeed(ZGC, "check", self.machine(text)).stdout.splitlines())
            self.assertEqual((lines["class"], lines["paper's space bound"], lines["paper's time bound"]), (name, space, time))


class Samples(Case):
    def test_every_sample_has_cases(self):
        self.assertEqual({spec.name for spec in SAMPLES.iterdir()}, set(LANGUAGES))

    def test_languages(self):
        for (name, language), engine in itertools.product(LANGUAGES.items(), ENGINES):
            if name in ("substring-2dpda.zg", "two-stocks-growing.zg") and engine in ("stream", "logspace"):
                continue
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
