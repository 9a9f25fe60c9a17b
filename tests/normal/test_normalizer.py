"""The normal form: exact on cycles that read nothing, through scopes too, and refusing by name past its limits."""
import itertools
import os
import random
import resource
import signal

from support import ENGINES, ZGC, Case, zgc


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2_000_000 * 1024,) * 2)


def block_alarm():
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGALRM})


def ignore_alarm():
    signal.signal(signal.SIGALRM, signal.SIG_IGN)


def leave_alarm_pending():
    block_alarm()
    os.kill(os.getpid(), signal.SIGALRM)


def deny_timers():
    resource.setrlimit(resource.RLIMIT_SIGPENDING, (0, 0))


def effect(vector):
    return "@(" + ", ".join(map(str, vector)) + ")"


def sums_within(periods, radius):
    """The sums of natural multiples of the periods that can be reached without leaving a box."""
    found, todo = {(0, 0)}, [(0, 0)]
    for x, y in todo:
        for step in ((x + dx, y + dy) for dx, dy in periods):
            if step not in found and max(map(abs, step)) <= radius:
                found.add(step)
                todo.append(step)
    return found


class NormalForm(Case):
    def assert_exact(self, text, accept, reject):
        """On every engine, and again after printing the normal form."""
        spec = self.write("spec.zg", text)
        normal = self.folder / "normal.zg"
        self.succeed(ZGC, "convert", spec, "--to", "cnf", "-o", normal)
        for engine in ENGINES:
            self.assert_language([ZGC, "run", spec, "--engine", engine], accept, reject)
        self.assert_language([ZGC, "run", normal], accept, reject)

    def assert_lengths(self, text, wanted, up_to):
        self.assert_exact(text, ["a" * n for n in wanted], ["a" * n for n in range(up_to + 1) if n not in wanted])

    def test_periods_in_the_plane(self):
        """Cones, half planes and lattices. A way to a near point can be ordered so that it stays near."""
        rng = random.Random(7)
        reader = "('a' @(-1, 0) | 'b' @(1, 0) | 'c' @(0, -1) | 'd' @(0, 1))*"
        points = list(itertools.product(range(-7, 8), repeat=2))
        word = {(x, y): "a" * x + "b" * -x + "c" * y + "d" * -y for x, y in points}
        cases = [[(2, -3), (-5, -9), (1, -5), (7, -1), (-1, -5), (5, -1)], [(2, 4), (-2, -4), (1, 0), (3, 1)]]
        cases += [[(rng.randint(-4, 4), rng.randint(-4, 4)) for _ in range(rng.randint(1, 5))] for _ in range(25)]
        for periods in cases:
            with self.subTest(periods=periods):
                sums = sums_within(periods, 60)
                spec = self.write("plane.zg", f"%counters x y\nS : ({' | '.join(map(effect, periods))})* {reader} ;")
                self.assert_language([ZGC, "run", spec], [word[p] for p in points if p in sums],
                                     [word[p] for p in points if p not in sums])

    def test_branching_cycles(self):
        # A full binary tree with k forks has k + 1 leaves, and a ternary one 2k + 1.
        self.assert_lengths("%counters x\nS : E ('a' {x--})* ;\nE : E E {x += 4} | {x += 3} ;", [3, 10, 17], 20)
        self.assert_lengths("%counters x\nS : E ('a' {x--})* ;\nE : F E ; F : E E {x++} ; E : {x += 2} ;", [2, 7, 12], 16)

    def test_cycle_with_periods_on_the_way(self):
        self.assert_lengths("%counters x\nS : ({x += 7} {x += 2}*)* ('a' {x--})* ;", [0, 7, 9, 11, 13, 14, 15, 16], 16)

    def test_periods_with_conditions(self):
        text = "%counters x\n%require x % 6 == 1\n%require x != 1\n%require x < 8\nS : {x += 4}* ('a' {x++})* ;"
        self.assert_lengths(text, [3, 7], 12)

    def test_both_ends_recursive(self):
        text = "%counters x\n%require x == 3\nE : E '+' E {x++} | '-' E {x++} | E '!' {x++} | '(' E ')' | 'a' ;"
        self.assert_exact(text, ["-a+a!", "a+a+a+a", "--a!", "(a!)!+a", "a+-a!"], ["a+a", "-a+a!!", "a!a+a+a", "a+!a+a"])

    def test_scope_checks_the_empty_word(self):
        for relation, holds in {"== 2": 1, "!= 2": 0, "< 2": 0, "<= 2": 1, "> 2": 0, ">= 2": 1, "% 5 == 2": 1}.items():
            with self.subTest(relation=relation):
                text = f"%counters n in B\n%require n {relation}\nS : 'x' B 'y' | 'z' ;\nB : {{n += 2}} ;"
                self.assert_exact(text, ["z"] + ["xy"] * holds, ["xy"] * (1 - holds))
        self.assert_exact("%counters n in B\n%require n % 5 == 2\nS : 'x' B ;\nB : {n -= 3} ;", ["x"], [""])

    def test_empty_cycle_through_a_scope(self):
        text = "%counters g\n%counters n in R\n%require n <= 1\nS : R ('a' {g--})* ;\nR : R R {g += 3} | {n++} | {n += 2, g++} ;"
        self.assert_lengths(text, [0, 3, 6, 9], 10)

    def test_unit_cycle_through_a_scope(self):
        rules = "S : R ('b' {g--})* ;\nR : R {g += 2} | ('a' {n++})+ ;"
        self.assert_exact("%counters g\n%counters n in R\n%require n <= 2\n" + rules, ["a", "aabb", "abbbb"], ["aaa", "ab"])
        # An outer occurrence has n = 0, so here the cycle can't turn.
        self.assert_exact("%counters g\n%counters n in R\n%require n == 2\n" + rules, ["aa"], ["aabb", "a"])

    def test_unit_cycle_through_two_scopes(self):
        text = ("%counters g\n%counters p in P\n%counters q in Q\n%require p <= 1\n%require q <= 2\n"
                "S : P ('b' {g--})* ;\nP : Q {g += 2} ;\nQ : P {g++} | ('a' {q++} | 'c' {p++})+ ;")
        self.assert_exact(text, ["aacbb", "abbbbb"], ["aaabb", "ccbb", "abbb", "a"])

    def test_sums_stand_for_pairs_of_counters(self):
        text = "%grammar cfgc\n%counters p q\nS : ({p += 3})* ('a' {q++} | 'a' {q += 2, p++})* ;"
        self.assert_lengths(text, [0, 3, 6], 7)
        text = "%counters x y z\n%require x + y - z >= 1\n%require x + y - z <= 2\nS : ('a' {x++} | 'a' {y += 2, z++})* ;"
        self.assert_lengths(text, [1, 2], 4)
        text = "%counters x y\n%require 2*x - 3*y == 1\nS : ('a' {x++} | 'a' {y++})* ;"
        self.assert_lengths(text, [3, 8], 10)

    def test_huge_periods(self):
        big = 3_000_000_019
        text = f"%counters x y\nS : ({effect((big, 1))} | {effect((-big, -1))} | {effect((1, big))})* ('a' {effect((-1, -big))} | 'b' @(0, 1))* ;"
        spec = self.write("spec.zg", text)
        self.assertEqual(self.succeed(ZGC, "convert", spec, "--to", "cnf").stdout.count("%grammar z"), 1)
        self.assert_lengths(f"%counters x\nS : ({{x += {big}}} | {{x -= {big}}})* ('a' {{x += {big}}} | 'a' 'a' 'a' {{x++}})* ;", [0, 1, 2, 3], 3)

    def test_repeats_are_exact_at_both_ends(self):
        for least, most in [(0, 64), (0, 65), (65, 65), (3, 127), (70, 200), (1, 1000)]:
            with self.subTest(least=least, most=most):
                near = {n for bound in (least, most, (least + most) // 2) for n in range(max(bound - 2, 0), bound + 3)}
                self.assert_exact(f"S : 'a'{{{least},{most}}} ;", ["a" * n for n in near if least <= n <= most],
                                  ["a" * n for n in near if not least <= n <= most])

    def test_long_repeat(self):
        spec = self.write("spec.zg", "S : [a-z]{1,100000} ;")
        self.assert_language([ZGC, "run", spec], ["q" * 100_000, "q"], ["q" * 100_001, ""])
        sizes = [len(self.succeed(ZGC, self.write("r.zg", f"S : [a-z]{{1,{bound}}} ;"), "-o", "-").stdout) for bound in (10**3, 10**9)]
        self.assertLess(sizes[1], 3 * sizes[0])

    def test_tokens_in_normal_form(self):
        self.assert_exact("%input tokens\nS : ('if' | 'do')+ 'end' ;", ["if do end"], ["end", "if"])

    def test_empty_language_in_normal_form(self):
        self.assert_exact("%counters n in T\nS : S 'a' | T S ;\nT : {n++} {n--} ;", [], ["", "a"])


class Limits(Case):
    def assert_refused(self, text, *words):
        done = zgc("run", self.write("spec.zg", text), "-s", "a", preexec_fn=cap_memory)
        self.assertEqual(done.returncode, 2, done.stdout)
        for word in words:
            self.assertIn(word, done.stderr)

    def assert_answer(self, text, word, verdict):
        done = zgc("run", self.write("spec.zg", text), "-s", word, preexec_fn=cap_memory)
        self.assertEqual(done.stdout.split()[:1], [verdict], done.stderr[:500])

    def test_cycles_that_change_a_scoped_counter(self):
        for rules in ["R : {n++}* 'a' ;", "R : A 'a' ; A : A A {n++} | %empty ;", "R : A ; A : A {n--} | 'a' ;", "R : R {n++} | 'a' ;"]:
            with self.subTest(rules=rules):
                self.assert_refused("%counters m\n%counters n in R\n" + rules, "reads nothing", "scoped counter 'n'")

    def test_sums_past_64_bits(self):
        big = 2**62
        self.assert_refused(f"%counters x\nS : {{x += {big}}} {{x += {big}}} 'a' ;", "2^63", "rule 'S'")
        self.assert_refused(f"%counters x\nS : A A 'a' ;\nA : {{x -= {big}}} | 'b' ;", "2^63")
        self.assert_refused(f"%counters x y\n%require x + y == 0\nS : {{x += {big}, y += {big}}} 'a' ;", "2^63")
        self.assert_refused(f"%counters n in T\n%require 4*n == 0\nS : T 'a' ;\nT : {{n += {big}}} ;", "2^63")
        self.assert_refused(f"%counters n\n%require 4*n == 0\nS : {{n += {big}}} ;", "empty word")

    def test_doubling_chain(self):
        chain = "".join(f"R{i} : R{i + 1} R{i + 1} ;\n" for i in range(60))
        self.assert_answer(chain + "R60 : 'a' ;", "aa", "reject")
        self.assert_answer(chain + "R60 : 'a' | %empty ;", "aaa", "accept")
        self.assert_refused("%counters x\n" + chain + "R60 : 'a' | {x++} | %empty ;", "limit", "rule 'R")

    def test_repeats_of_repeats(self):
        self.assert_answer("S : 'a'{1000000000}{1000000000} ;", "aaa", "reject")
        self.assert_refused("%counters x\nS : {x++}{0,1000000000} 'a' ;", "limit", "rule 'S'")

    def test_many_cycles(self):
        rng = random.Random(1)
        cycles = [effect([rng.randint(-9, 9) for _ in range(6)]) for _ in range(40)]
        text = "%counters a b c d e f\nS : (" + " | ".join(f"C{i}" for i in range(40)) + ")* ;\n"
        self.assert_refused(text + "".join(f"C{i} : C{i} {cycle} | 'a' ;\n" for i, cycle in enumerate(cycles)), "sets of periods")
        names = [f"c{i}" for i in range(70)]
        self.assert_refused(f"%counters {' '.join(names)}\nS : ({' | '.join(f'{{{name}++}}' for name in names)})* 'a' ;", "64 periods")

    def test_isl_keeps_its_deadline_whatever_zgc_inherits(self):
        rng = random.Random(1)
        cycles = " | ".join(effect([rng.randint(-99, 99) for _ in range(6)]) for _ in range(12))
        spec = self.write("slow.zg", f"%counters a b c d e f\nS : 'x' ({cycles})* ;")
        for setup in (block_alarm, ignore_alarm, deny_timers):
            with self.subTest(setup=setup.__name__):
                done = zgc("check", spec, preexec_fn=setup, timeout=120)
                self.assertEqual(done.returncode, 2, done.stderr)
                self.assertRegex(done.stderr, "isl past .*5 seconds")

    def test_an_inherited_alarm_is_not_the_deadline(self):
        spec = self.write("spec.zg", "%counters n\nS : 'x' {n += 7} ({n -= 2} | {n -= 5})* ;")
        done = zgc("run", spec, "-s", "x", preexec_fn=leave_alarm_pending)
        self.assertEqual(done.returncode, 0, done.stderr)

    def test_long_cycles(self):
        ring = "".join(f"R{i} : R{(i + 1) % 2000} EFFECT | 'a' ;\n" for i in range(2000))
        self.assert_answer(ring.replace("EFFECT", ""), "a", "accept")
        self.assert_refused("%counters x\n" + ring.replace("EFFECT", "{x++}"), "1500 rules")
        scopes = "".join(f"%counters n{i} in R{i}\nR{i} : R{(i + 1) % 9} | 'a' ;\n" for i in range(9))
        self.assert_refused(scopes, "8 scopes")

    def test_many_rules(self):
        self.assert_answer("".join(f"R{i} : 'a' R{i + 1} | 'b' ;\n" for i in range(100_000)) + "R100000 : 'c' ;", "aab", "accept")
        self.assert_refused("S : " + "'a'? 'b'? " * 5000 + ";", "normal form", "2000000 rules")
