"""The logspace engine's replay, against the stream engine.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=500 python3 -m unittest runtime.test_replay.RandomReplay
"""
import collections
import os
import re
import unittest

from random_automata import random_shapes
from random_grammars import random_yield, seeded_generators
from random_nests import nest_inputs, random_nest
from recognizers import HARNESSES, JSON, RecognizerCase
from support import ROOT, SANITIZE, ZGC, call, zgc

REPLAY = ZGC.parent / "tests" / "replay"
WAYS = 5  # the sizes of window and marks that c/replay.c tries
FORMATS = ROOT / "samples" / "formats"


@unittest.skipUnless(REPLAY.exists(), "the build has no tests/replay")
class RandomReplay(RecognizerCase):
    def setUp(self):
        super().setUp()
        self.totals = collections.Counter()

    def replay(self, text, inputs, capture=None, is_compiled=False, has_forks=False):
        """For each input its verdict, and in how many ways replay found it."""
        spec, program = self.write("spec.zg", text), REPLAY
        if is_compiled:
            program = self.build(HARNESSES / "replay.c", self.generate(spec, *["--capture", capture] * bool(capture)),
                                 flags=[*SANITIZE, "-include", HARNESSES / "replay_sizes.h"])
        done = call(program, *["forks"] * has_forks, stdin="".join(each.hex() + "\n" for each in inputs).encode(),
                    env=os.environ | {"ZGC_SPEC": str(spec)} | ({"ZGC_CAPTURE": capture} if capture else {}))
        lines = [line.split() for line in done.stdout.splitlines()]
        self.assertEqual(done.returncode, 0, f"{text}{capture} {inputs[len(lines):][:1]}\n{done.stderr[-1500:]}")
        for verdict, ways in lines:
            self.totals.update({verdict: int(ways), "tries": WAYS})
        return [(verdict, int(ways)) for verdict, ways in lines]

    def check_nests(self, label, count, has_forks=False, is_compiled=False):
        for seed, rng in seeded_generators(label, count):
            nest = random_nest(rng, has_forks)
            members, others = nest_inputs(rng, nest, 3, 150)
            capture = rng.choice((None, None, "all"))
            with self.subTest(seed=seed):
                answers = self.replay(str(nest), [*map(nest.encode, members + others)], capture, is_compiled)
                self.assertEqual({verdict for verdict, _ in answers[:len(members)]}, {"accept"}, nest)
                if not has_forks and "conflicts:" not in zgc("check", self.folder / "spec.zg", *["--capture", "all"] * bool(capture)).stdout:
                    self.totals["deterministic"] += 1
                    self.assertNotIn(0, [ways for _, ways in answers[:len(members)]], nest)

    def assert_mostly_by_replay(self, share):
        self.assertGreater(self.totals["accept"] + self.totals["reject"], share * self.totals["tries"], self.totals)
        self.assertGreater(min(self.totals["accept"], self.totals["reject"]), share / 4 * self.totals["tries"], self.totals)

    def test_deterministic_grammars(self):
        self.check_nests("nests", 60)
        self.assert_mostly_by_replay(0.8)
        self.assertGreater(self.totals["deterministic"], 30)

    def test_emitted_code_under_address_sanitizer(self):
        self.check_nests("compiled nests", 6, is_compiled=True)
        self.assert_mostly_by_replay(0.7)

    def test_short_forks(self):
        self.check_nests("forking nests", 30, has_forks=True)
        self.assert_mostly_by_replay(0.3)

    def test_tokens_of_a_lexer(self):
        deep = "if (a) then --[[c]] " * 40 + 'x = {{("é")}} .. 1 ' + "end\n" * 40
        inputs = [deep, deep[:-4], deep + "end", deep + " $", deep + ' "a', deep.replace("..", ". ."), deep[:-30] + "--[[", " "]
        answers = self.replay((ROOT / "samples" / "languages" / "lua.zg").read_text(), [text.encode() for text in inputs])
        self.assertEqual([verdict for verdict, _ in answers], ["accept"] + ["reject"] * 6 + ["accept"])
        self.assert_mostly_by_replay(0.4)

    def test_operators_and_lists(self):
        for seed, rng in seeded_generators("replayed shapes", 40):
            grammar, spec = random_shapes(rng)
            texts = sorted({random_yield(rng, grammar, 40) for _ in range(60)} - {None, ""}, key=lambda text: (len(text), text))[-3:]
            if texts and not zgc("check", self.write("spec.zg", spec)).returncode:
                with self.subTest(seed=seed):
                    self.replay(spec, [*map(grammar.encode, texts + [text + grammar.alphabet[0] for text in texts])], has_forks=True)
        self.assert_mostly_by_replay(0.3)


class SmallMemory(RecognizerCase):
    def lines(self, command, inputs, *flags):
        files = [self.write(f"input-{i}", text) for i, text in enumerate(inputs)]
        return call(*command, *files, *flags).stdout.splitlines()

    def assert_as_stream(self, spec, inputs, *flags, memory=16384, command=None):
        """The same lines, with places and expectations. Returns the first words."""
        wanted = self.lines([ZGC, "run", spec], inputs, "--engine", "stream", *flags)
        for engine in ("auto", "logspace"):
            lines = self.lines(command or [ZGC, "run", spec], inputs, "--engine", engine, "--memory", memory, "--stats", *flags)
            self.assertEqual([line.split(" engine=logspace")[0] for line in lines], wanted)
        return [line.split()[0] for line in wanted]

    def test_json_of_any_depth_in_a_file(self):
        deep = '{"é":[' * 60_000 + "1" + "]}" * 60_000
        inputs = [deep, deep[:-1] + "]", deep[:-2], deep[:200_004] + "," + deep[200_004:], deep.encode()[:-5] + b"\xff"]
        for command in (None, [self.compile(JSON, "--engine", "logspace", cflags=["-O0"])]):
            self.assertEqual(self.assert_as_stream(JSON, inputs, command=command), ["accept"] + ["reject"] * 4)

    def test_one_symbol_ends_every_scope(self):
        deep = b"\x91" * 5000 + b"\0"
        self.assertEqual(self.assert_as_stream(FORMATS / "msgpack.zg", [deep, deep + b"\xc1", b"\x92" + deep + b"\xc1"]),
                         ["accept", "reject", "reject"])

    def test_an_array_of_tokens(self):
        spec = self.write("spec.zg", "%input tokens\n%counters n\nS : 'begin' S 'end' {n++} | 'if' S {n--} | 'x' ;")
        deep = "begin if " * 9000 + "x" + " end" * 9000
        self.assertEqual(self.assert_as_stream(spec, [deep, deep + " end", "if " + deep], "--lines", "--escaped"),
                         ["accept", "reject", "reject"])

    def test_a_fork_at_every_depth(self):
        spec = self.write("spec.zg", "S : '(' A 'x' S ')' | '(' B 'y' S ']' | '.' ;\nA : '<' A? '>' ;\nB : '<' B? '>' | '!' ;")
        deep = "(<<>>x(<>y" * 5000 + "." + "])" * 5000
        self.assertEqual(self.assert_as_stream(spec, [deep, deep[:-2] + "))", deep[:-1]]), ["accept", "reject", "reject"])

    def test_a_long_fork_is_left_to_divide_and_conquer(self):
        spec = self.write("spec.zg", "S : 'a' S 'a' | 'b' S 'b' | 'a' | 'b' ;")
        lines = self.lines([ZGC, "run", spec], ["a" * 4001, "a" * 4000], "--engine", "logspace", "--memory", 16384)
        self.assertRegex("\n".join(lines), r"^accept .*\nreject .*: no derivation yields this input$")

    def test_divide_and_conquer_takes_few_steps_on_what_is_counted(self):
        """Each ends in a fork that is too long. A field fixes the first one's cut, and the second's frames are run."""
        half = "abb" * 1000
        for name, member, other in (("framed-mirror", f"3000:{half}{half}{half[::-1]}", f"3001:{half}{half}{half[::-1]}"),
                                    ("mirror-of-frames", "2:,1," * 601, "2:,1," * 600)):
            spec = ROOT / "bench" / "workloads" / f"{name}.zg"
            for command in ([ZGC, "run", spec], [self.compile(spec, "--engine", "logspace", cflags=["-O0"])]):
                with self.subTest(name):
                    lines = self.lines(command, [member, other], "--engine", "logspace", "--memory", 16384, "--steps", 30_000_000)
                    self.assertEqual([line.split()[0] for line in lines], ["accept", "reject"])

    def test_check_names_the_method(self):
        self.assertIn("\nlogspace method: replay, in polynomial time\n", zgc("check", JSON).stdout)
        self.assertRegex(zgc("check", ROOT / "bench" / "workloads" / "mirror-of-frames.zg").stdout,
                         r"\nlogspace method: replay while forks are short, and else divide and conquer, which can run [1-9]")

    def test_a_two_way_machine(self):
        half = "abb" * 3000
        command = [ZGC, "run", ROOT / "samples" / "machines" / "copy-two-way.zg", "--engine", "logspace", "--memory", 16384]
        self.assert_language(command, [f"{half}#{half}"], [f"{half}#{half[:-1]}a"])

    def test_finite_turns_need_one_workspace_for_any_length(self):
        """1,500 bytes are a third of what divide and conquer needs for the longest. The steps for each symbol grow."""
        spec = ROOT / "samples" / "machines" / "two-mirrors-dpda.zg"
        costs = []
        for size in (100, 1000, 10_000):
            member = "ab" * size + "#" + "BA" * (size // 2) + "#" + "bb" * size + "#" + "BB" * size + "BA" * (size // 2) + "#"
            lines = self.lines([ZGC, "run", spec], [member, member[:-2] + "B#"], "--engine", "logspace", "--memory", 1500, "--stats")
            self.assertRegex("\n".join(lines), r"^accept .*\nreject .*: unexpected 'B'; expected 'A' ")
            costs.append(int(re.search(r"steps=(\d+)", lines[0])[1]) / len(member))
        self.assertEqual(costs, sorted(costs))
