"""The automaton as code, and the runs that it passes by vector: what they decide, how they read, and what they link."""
import os
import platform
import re
import unittest

from random_grammars import seeded_generators
from random_texts import random_text_grammar
from recognizers import HARNESSES, JSON, RecognizerCase, needs
from support import ROOT, STRICT_C99, ZGC, call, zgc

INTERPRETED_RUNS = ZGC.parent / "tests" / "utf8_runs"


class BadUtf8(RecognizerCase):
    SPEC = HARNESSES / "strings.zg"

    def check(self, *command, stride, **options):
        self.assertGreater(int(self.succeed(*command, stride, **options).stdout), 200_000)

    def program(self, *flags, cc="cc", engine="stream"):
        return self.build(HARNESSES / "utf8_runs.c", self.generate(self.SPEC, "--engine", engine), cc=cc, flags=["-O2", *flags])

    def test_this_processor(self):
        self.check(self.program(), stride=1)

    def test_portable(self):
        self.check(self.program("-DZG_PORTABLE"), stride=1)

    @unittest.skipUnless(INTERPRETED_RUNS.exists(), "the build has no tests/utf8_runs")
    def test_by_the_tables(self):
        self.check(INTERPRETED_RUNS, stride=3, env=os.environ | {"ZGC_SPEC": str(self.SPEC)})

    @unittest.skipUnless(platform.machine() == "x86_64", "needs x86-64")
    @needs("qemu-x86_64")
    def test_with_and_without_avx2(self):
        program = self.program()
        for processor in ("Haswell", "Nehalem"):
            self.check("qemu-x86_64", "-cpu", processor, program, stride=9)

    @needs("aarch64-linux-gnu-gcc", "qemu-aarch64")
    def test_neon(self):
        program = self.program("-static", cc="aarch64-linux-gnu-gcc")
        self.assertIn("\ttbl\t", self.succeed("aarch64-linux-gnu-gcc", "-S", "-o", "-", self.folder / "recog.c").stdout)
        self.check("qemu-aarch64", program, stride=1)


class RandomTexts(RecognizerCase):
    def check(self, cc, count, flags=(), runner=()):
        verdicts = set()
        for seed, rng in seeded_generators(f"texts {cc}", count):
            text, some_input = random_text_grammar(rng)
            spec = self.write("spec.zg", text)
            files = [self.write(f"input-{i}", some_input()) for i in range(40)]
            with self.subTest(seed=seed, spec=text):
                code = self.folder / "recog.o"
                self.succeed(cc, *STRICT_C99, "-Dmain=generated_main", "-c", self.generate(spec, "--main", "--engine", "stream"), "-o", code)
                compiled = call(*runner, self.build(HARNESSES / "each_way.c", code, cc=cc, flags=flags), *files)
                self.assertEqual(compiled.stdout, zgc("run", spec, "--engine", "stream", *files).stdout, compiled.stderr)
                # The chart has no runs and no words, but is slow with counters.
                short = [i for i, file in enumerate(files) if file.stat().st_size < 120]
                by_chart = zgc("run", spec, "--engine", "chart", *(files[i] for i in short)).stdout
                words = [re.findall(r"(?m)^(?:accept|reject|undecided)", lines) for lines in (compiled.stdout, by_chart)]
                self.assertEqual([words[0][i] for i in short], words[1])
                verdicts |= set(words[0])
        self.assertEqual(verdicts, {"accept", "reject"})

    def test_this_processor(self):
        self.check("cc", 14)

    @needs("tcc")
    def test_portable(self):
        self.check("tcc", 14)

    @needs("aarch64-linux-gnu-gcc", "qemu-aarch64")
    def test_neon(self):
        self.check("aarch64-linux-gnu-gcc", 4, ["-static"], ["qemu-aarch64"])


class ForAReader(RecognizerCase):
    def test_json_is_short_and_in_the_users_terms(self):
        code = self.generate(ROOT / "bench" / "workloads" / "json.zg", "--engine", "stream").read_text()
        self.assertLessEqual(code.count("\n"), 2500)
        self.assertIn("case '{':", code)
        self.assertIn('memcmp(at, "rue", 3)', code)
        self.assertRegex(code, r"state_\d+: /\* member : string ws ':' \^ ws value ws \*/")
        self.assertNotRegex(code, r"(?m)^state_\d+:$")

    def test_json_has_no_unused_function(self):
        code = self.generate(JSON, "--engine", "stream").read_text()
        bare = self.write("bare.c", code.replace("__attribute__((unused))", "").replace("static inline", "static"))
        self.succeed("cc", *STRICT_C99, "-c", bare, "-o", self.folder / "bare.o")

    def test_a_keyword_keeps_its_spelling_under_any_prefix(self):
        spec = self.write("spec.zg", "S : '<recog_run' | '(zg_streamer_feed' | '[RECOG_ACCEPT'i ;")
        self.assert_language([self.compile(spec, "--prefix", "zg_streamer", cflags=["-O0"])],
                             ["<recog_run", "(zg_streamer_feed", "[Recog_accept"],
                             ["<zg_streamer_run", "(zg_streamer_feed_", "[recog\x7faccept"])


@needs("nm")
class Linking(RecognizerCase):
    MARKS = {"chart": "zg_the_by_left", "divide": "zg_the_name_lengths", "replay": "zg_replay_allows"}

    def linked(self, spec, call_of, *flags, cflags=()):
        caller = self.write("caller.c", f'#include "recog.h"\nint main(int count, char **words) {{ return !({call_of}); }}\n')
        program = self.build(caller, self.generate(spec, *flags),
                             flags=["-O1", "-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections", *cflags])
        self.succeed(program)
        names = self.succeed("nm", program).stdout
        return [part for part, mark in self.MARKS.items() if mark in names]

    def test_a_program_gets_only_the_engines_that_its_calls_need(self):
        spec = self.write("spec.zg", "S : '(' S ')' S | [^()] S | %empty ;")
        for call_of, parts in (("recog_run(*words, count, NULL, NULL) == RECOG_ACCEPT", ["chart", "divide", "replay"]),
                               ("recog_accepts(*words, count)", ["replay"]),
                               ("recog_feed(recog_begin(NULL), *words, count)", [])):
            self.assertEqual(self.linked(spec, call_of), parts, call_of)
        tree = "recog_parse(*words, count, NULL, NULL, &(recog_tree *){NULL}) == RECOG_ACCEPT"
        self.assertEqual(self.linked(spec, tree, "--capture", "S"), [])
        self.assertEqual(self.linked(spec, "recog_accepts(*words, count)", "--engine", "logspace",
                                     cflags=["-DZG_LOGSPACE_OFF=ZG_DIVIDE"]), ["replay"])

    def test_without_dividing_a_long_fork_is_undecided(self):
        spec = self.write("spec.zg", "S : 'a' S 'a' | 'b' S 'b' | %empty ;")
        inputs = ["", "abba", "ab", "a" * 3000]
        for switches, last in (("0", "accept"), ("ZG_DIVIDE", "undecided")):
            program = self.compile(spec, "--engine", "logspace", cflags=["-O0", f"-DZG_LOGSPACE_OFF={switches}"])
            self.assertEqual(self.verdicts([program, "--memory", 12000], inputs), ["accept", "accept", "reject", last])

    def test_accepts_falls_back_on_replay_when_the_heap_is_short(self):
        caller = self.write("caller.c", """#include "recog.h"
            #include <string.h>
            static char text[12000000];
            int main(void) {
                memset(text, '(', sizeof text / 2);
                memset(text + sizeof text / 2, ')', sizeof text / 2);
                recog_options options = {.engine = RECOG_STREAM};
                return recog_run(text, sizeof text, &options, NULL) != RECOG_OUT_OF_MEMORY ||
                       !recog_accepts(text, sizeof text) || recog_accepts(text, sizeof text - 1);
            }""")
        program = self.build(caller, self.generate(self.write("spec.zg", "S : '(' S ')' | %empty ;")), flags=["-O1"])
        self.succeed("sh", "-c", 'ulimit -v 22000 && exec "$0"', program)


class LargeTables(RecognizerCase):
    def test_a_cycle_of_unit_rules_is_written_once(self):
        """Each of the 20 names would get all 2,400 rules."""
        rules = [f"P{i % 20} : 'w{i % 50}' 'v{i // 50}' P{i * 7 % 20} {'{n += 2}' * (i % 400 == 399)} ;" for i in range(2400)]
        rules += [f"P{i} : 'end' | P{(i + 1) % 20} ;" for i in range(20)]
        spec = self.write("spec.zg", "\n".join(["%input tokens", "%counters n", "%require n <= 2", *rules]))
        program = self.compile(spec, cflags=["-O0"])
        code = (self.folder / "recog.c").read_text()
        self.assertLess(int(re.search(r"/\* rule_count \*/ (\d+)", code)[1]), 3 * 2400)
        self.assertIn("#define Z_(", code)
        for engine in ("stream", "chart", "logspace"):
            self.assert_language([program, "--engine", engine], ["end", "w49 v47 w3 v0 end"], ["w49 v47 w49 v7 end", "w3 end", "v0"])
