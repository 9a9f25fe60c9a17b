"""The runtime at its edges: the smallest workspace, step limits on hopeless inputs, and sums near 2^63."""
import re

from recognizers import CASES, HARNESSES, JSON, RecognizerCase
from support import ENGINES, ROOT, SANITIZE, ZGC, call, zgc

GRAMMARS = CASES / "grammars"


def stats(line):
    return {name: int(number) for name, number in re.findall(r"(steps|memory)=(\d+)", line)}


class Workspace(RecognizerCase):
    def test_the_deepest_recursion_fits_exactly(self):
        """With root splits off, every item is cut."""
        chain = "".join(f"%counters n{i} in T{i}\n%require n{i} <= 99\nT{i} : T{i + 1} | '!' {{n{i}++}} ;\n"
                        for i in range(6))
        nest = "(" * 20 + "x" + ")" * 20
        for name, text, accept, reject in (
                ("comb", "S : 'a' S 'a' | 'b' S 'b' | 'c' ;", "ab" * 31 + "c" + "ba" * 31, "ab" * 8 + "c" + "ab" * 8),
                ("bush", "S : S S | 'a' ;", "a" * 255, "a" * 63 + "b"),
                ("scopes", chain + "T6 : '(' T0 ')' {n5++} | 'x' ;", nest, nest[:-1])):
            source = self.generate(self.write("spec.zg", text), "--engine", "logspace")
            for switches in ("ZG_REPLAY", "ZG_REPLAY|ZG_ROOT_SPLITS"):
                with self.subTest(name, switches=switches):
                    program = self.build(HARNESSES / "exact.c", source,
                                         flags=[*SANITIZE, f"-DZG_LOGSPACE_OFF={switches}"])
                    self.succeed(program, accept, reject)

    def test_anbncn_needs_at_most_16_kib(self):
        header = self.generate(GRAMMARS / "anbncn.zg").with_suffix(".h").read_text()
        self.assertLessEqual(int(re.search(r"#define RECOG_WORKSPACE_MAX (\d+)", header)[1]), 16 * 1024)

    def test_auto_ends_with_logspace(self):
        done = zgc("run", GRAMMARS / "palindromes.zg", "-s", "a" * 2000, "--memory", 8000, "--stats")
        self.assertRegex(done.stdout, "^accept .* engine=logspace")


class Inputs(RecognizerCase):
    def test_the_edges_of_utf8(self):
        valid = [chr(code).encode() for code in (0, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFF, 0x10000,
                                                 0x10FFFF)]
        invalid = "80 bf c080 c1bf c2 c2c0 e09fbf eda080 edbfbf e282 f08fbfbf f4908080 f5808080 f09f98 ff c3a9a9"
        invalid = [bytes.fromhex(text) for text in invalid.split()]
        for engine in ENGINES:
            self.assert_language([ZGC, "run", self.write("spec.zg", "S : . . ? ;"), "--engine", engine], valid, invalid)

    def test_a_general_stack_deeper_than_the_table_of_shared_nodes(self):
        spec = self.write("spec.zg", "%counters n in S\n%require n <= 1\nS : '(' S ')' {n++} | '[' S ']' | 'x' ;")
        nest = "([" * 5000 + "x" + "])" * 5000
        self.assert_language([ZGC, "run", spec, "--engine", "stream"], [nest], [nest[:-1], nest[:-2] + ")]"])

    def test_a_long_list_of_expected_symbols_is_cut_short(self):
        spec = self.write("spec.zg",
                          "%input tokens\nS : '" + "x" * 99 + "' | " + " | ".join(f"'w{i}'" for i in range(99)))
        expected = zgc("run", spec, "-s", "?").stdout.split("; expected ")[1]
        self.assertRegex(expected, r"^'x+\.\.\., 'w0', 'w1', .*', \.\.\.\n$")
        self.assertLessEqual(len(expected), 160)


class Steps(RecognizerCase):
    def test_a_limit_stops_every_engine_soon(self):
        limit = 300_000
        for spec, text in ((GRAMMARS / "partition.zg", "138" * 20_000 + "1"), (JSON, '["' + "x" * 2_000_000 + '"]'),
                           (GRAMMARS / "tokens.zg", "let " + "name " * 400_000 + "= value"),
                           (CASES / "machines" / "flip-square.zg", "ab" * 5000 + "aa")):
            path = self.write("input", text)
            for engine in ENGINES:
                with self.subTest(spec.name, engine=engine):
                    line = zgc("run", spec, path, "--engine", engine, "--steps", limit, "--stats").stdout
                    self.assertRegex(line, "^undecided .* out of steps")
                    self.assertLess(stats(line)["steps"], 1.1 * limit)


class Pace(RecognizerCase):
    DEFAULT = 2_000_000_000

    def test_the_rule(self):
        """A stretch is the cost of its first symbol, the growth of that cost, and its first position."""
        program = self.build(HARNESSES / "pace.c", ROOT / "gen" / "runtime" / "core" / "task.c", flags=["-I", ROOT / "gen"])

        def walk(length, *stretches, limit=0):
            numbers = [number for stretch in stretches for number in stretch]
            return tuple(map(int, self.succeed(program, limit, length, *numbers).stdout.split()))

        for cost in (30_000, 10**6, 10**8):
            self.assertEqual(walk(10**5, (cost, 0, 0)), (10**5, cost * 10**5))
        for change in (100, 5000, 17_000, 30_000, 70_000):
            for cost in (10**3, 2 * 10**5, 10**8):
                self.assertEqual(walk(10**5, (10**5, 0, 0), (cost, 0, change))[0], 10**5, (change, cost))
        n_log_n = [(10**5 * bits, 0, 2**bits - 2) for bits in range(1, 17)]
        self.assertEqual(walk(10**5, *n_log_n)[0], 10**5)

        cubic = [(1000 * step**2, 0, 100 * step) for step in range(300)]
        exponential = [(2**step, 0, step) for step in range(50)]
        for stretches in ([(1, 1, 0)], [(10**4, 500, 0)], [(10**4, 0, 0), (10**4, 10**4, 10**4)], cubic, exponential):
            self.assertLess(walk(10**6, *stretches)[1], 1.1 * self.DEFAULT, stretches[:2])
        self.assertLess(walk(10**6, (10**6, 0, 0), (10**6, 10**3, 10**4))[1], 21 * 10**10)
        self.assertEqual(walk(10**5, (10**6, 0, 0), limit=3 * 10**9), (3000, 3001 * 10**6))

    def test_the_engines_keep_to_it(self):
        """With a small default. The chart fits the short input, so there auto takes turns."""
        default = 1_000_000
        program = self.compile(HARNESSES / "costly-lines.zg", cflags=["-O1", f"-DZG_DEFAULT_STEPS={default}"])
        line = "a" * 200 + ";"
        for flags in (["--engine", "stream"], [], ["--memory", 1_000_000]):
            with self.subTest(flags):
                def run(text, *more):
                    return call(program, self.write("input", text), "--stats", *flags, *more).stdout

                self.assertRegex(run(line * 100), "^accept")
                self.assertRegex(run(line * 100, "--steps", default), "^undecided .* out of steps")
                quadratic = run("a" * 20_000 + ";")
                self.assertRegex(quadratic, "^undecided .* out of steps")
                self.assertLess(stats(quadratic)["steps"], 1.2 * default + 2 * 200 * 20_001)


class Sums(RecognizerCase):
    NINES = "9" * 18

    def check(self, text, wanted):
        """`wanted` has the allowed verdicts for each input."""
        spec = self.write("spec.zg", text)
        commands = [ZGC, "run", spec], [self.compile(spec, cflags=[*SANITIZE, "-DZG_PORTABLE"])]
        for command in commands:
            for engine in ENGINES:
                got = self.verdicts([*command, "--engine", engine, "--steps", 20_000_000], list(wanted))
                self.assertEqual([(text, word) for text, word in zip(wanted, got) if word not in wanted[text]], [],
                                 engine)
        return commands

    def test_a_sum_never_wraps_round(self):
        def fields(total):
            return f"{self.NINES}," * (total // int(self.NINES)) + f"{total % int(self.NINES)},"

        commands = self.check("%counters n\n%require n > 5\nS : (%decimal(n) ',')* ;", {
            fields(5): "reject", fields(2**63 - 1): "accept", fields(2**63): "accept undecided",
            fields(2**64 + 1): "accept undecided"})
        self.assertIn("too large: a sum does not fit", call(*commands[1], "-s", fields(2**63)).stdout)

    def test_a_condition_never_wraps_round(self):
        self.check("%counters n m\n%require 32*n - 32*m == 0\nS : %hex(n) ',' %hex(m) ;", {
            "7,7": "accept", "3" + "f" * 14 + ",3" + "f" * 14: "accept", "8" + "0" * 14 + ",0": "reject undecided",
            "0,4" + "0" * 14: "reject undecided", "f" * 15 + "," + "f" * 15: "accept undecided"})

    def test_a_huge_claimed_length_takes_no_memory(self):
        for name, text in (("netstrings", f"{self.NINES}:abc,"), ("frames", b"\xff\xffabc")):
            for engine in ENGINES:
                line = zgc("run", CASES / "scoped" / f"scoped-{name}.zg", self.write("input", text), "--engine", engine,
                           "--stats", "--memory", 100_000, "--steps", 1_000_000).stdout
                self.assertRegex(line, "^reject")


class Bounds(RecognizerCase):
    def test_each_operation_in_a_two_way_bound(self):
        """The machine needs two reversals on 'aabbcc'."""
        machine = (CASES / "machines" / "two-way-abc.zg").read_text()
        for bound, verdict in (("sqrt(n)", "accept"), ("sqrt(sqrt(n + 9))", "reject"), ("sqrt(sqrt(n + 10))", "accept"),
                               ("n * 0 + 1", "reject"), ("1 ^ n", "reject"), ("n ^ 0 * 2", "accept"),
                               ("n ^ (n ^ n) * n + n", "accept"), ("sqrt(n ^ 100)", "accept")):
            with self.subTest(bound):
                spec = self.write("spec.zg", machine.replace("%two-way 2", f"%two-way {bound}"))
                self.assertEqual(self.verdicts([ZGC, "run", spec], ["aabbcc", "aabbc"]), [verdict, "reject"])
