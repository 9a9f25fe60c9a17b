"""Generated code on other compilers and processors. Each must print what the native build does."""
import platform
import re
import unittest

from random_grammars import FAMILIES, random_grammar, random_inputs, random_yield, seeded_generators
from recognizers import HARNESSES, STRICT_CXX11, SUBJECTS, RecognizerCase, needs, subject
from support import STRICT_C99, as_bytes, call, zgc

ON_X86 = unittest.skipUnless(platform.machine() == "x86_64", "needs x86-64")


class Targets(RecognizerCase):
    def places(self, name, cc, flags=(), runner=()):
        spec, accept, reject = subject(name)
        program = self.build(HARNESSES / "contract.c", self.generate(spec), cc=cc, flags=flags)
        lines = self.succeed(*runner, program, "answers", *self.contract_arguments(accept, reject)).stdout.splitlines()
        self.assertEqual(len(lines), len(accept + reject))
        return lines

    native = {}

    def check(self, cc, names, flags=(), runner=()):
        for name in names:
            with self.subTest(name):
                if name not in self.native:
                    self.native[name] = self.places(name, "cc")
                self.assertEqual(self.places(name, cc, flags, runner), self.native[name])

    @needs("tcc")
    def test_tcc(self):
        self.check("tcc", SUBJECTS)

    @needs("tcc")
    def test_random_grammars_print_what_zgc_run_does(self):
        """tcc is quick enough to compile many, each with its own automaton as code."""
        for family in FAMILIES:
            for seed, rng in seeded_generators(f"generated {family}", 4):
                grammar = random_grammar(rng, family)
                texts = [*random_inputs(rng, grammar), *(random_yield(rng, grammar, 60) or "" for _ in range(10))]
                lines = self.write("lines", b"".join(grammar.encode(text) + b"\n" for text in texts))
                spec = self.write("spec.zg", str(grammar))
                flags = ["--lines", lines, "--engine", "stream", "--steps", 300_000]
                interpreted = zgc("run", spec, *flags)
                if interpreted.returncode != 2:
                    with self.subTest(family=family, seed=seed):
                        compiled = call(self.compile(spec, "--engine", "stream", cc="tcc"), *flags)
                        self.assertEqual(compiled.stdout, interpreted.stdout)
                        self.assertEqual(compiled.stdout.count("\n"), len(texts))

    @needs("clang")
    def test_clang(self):
        self.check("clang", ["periods"], ["-O2"])

    @needs("i686-linux-gnu-gcc", "qemu-i386")
    def test_32_bits(self):
        self.check("i686-linux-gnu-gcc", ["sized items and long repeats", "bit sets"], ["-static"], ["qemu-i386"])

    @needs("powerpc-linux-gnu-gcc", "qemu-ppc")
    def test_big_endian(self):
        self.check("powerpc-linux-gnu-gcc", ["complete automaton", "bit sets", "scopes and fields"], ["-static"],
                   ["qemu-ppc"])

    @needs("aarch64-linux-gnu-gcc", "qemu-aarch64")
    def test_aarch64(self):
        self.check("aarch64-linux-gnu-gcc", ["tokens", "two-way"], ["-static"], ["qemu-aarch64"])

    def test_threads(self):
        flags = ["-fsanitize=thread", "-pthread"]
        probe = self.write("probe.c", "int main(void) { return 0; }\n")
        if call("cc", *flags, probe, "-o", self.folder / "probe").returncode or call(self.folder / "probe").returncode:
            self.skipTest("ThreadSanitizer does not run here")
        source = self.generate(subject("scopes and fields")[0])
        self.succeed(self.build(HARNESSES / "threads.c", source, flags=flags), "2:ab,1:c,", "2:ab,2:c,")


@needs("avr-gcc", "avr-g++", "simavr")
class SixteenBits(RecognizerCase):
    """On AVR, int and size_t have 16 bits. This one has 16 KiB of RAM, which also holds the tables."""
    MCU = "atmega1284p"
    FLAGS = [f"-mmcu={MCU}", "-Os"]

    def write_inputs(self, texts, engine):
        literals = ['"' + "".join(f"\\{byte:03o}" for byte in as_bytes(text)) + '"' for text in texts]
        last = "stream" if engine == "auto" else engine
        return self.write("inputs.c", f"""#include "recog.h"
            const char *const texts[] = {{{", ".join(literals)}, NULL}};
            const recog_engine first_engine = RECOG_{engine.upper()}, last_engine = RECOG_{last.upper()};
        """)

    def check(self, spec, accept, reject, engine="auto", native_flags=()):
        sources = (HARNESSES / "small_target.c", self.write_inputs(accept + reject, engine),
                   self.generate(spec, "--engine", engine))
        native = self.succeed(self.build(*sources, flags=native_flags)).stdout.split(";\n")[:-1]
        program = self.build(*sources, cc="avr-gcc", flags=self.FLAGS)
        data = int(self.succeed("avr-size", program).stdout.splitlines()[1].split()[1])
        self.assertLess(data, 6500, "the tables leave no room for the workspace and the stack")
        serial = self.succeed("simavr", "-m", self.MCU, "-f", 16_000_000, program, timeout=120).stderr
        # simavr colours each line, and shows its newline as a dot.
        self.assertEqual(re.findall(r"\x1b\[32m(.*);\.", serial), native)
        self.assertEqual({line.split()[0] for line in native[:-1]}, {"0", "1", "3"})  # accept, reject, out of steps
        return native

    def test_every_engine(self):
        spec = self.write("spec.zg", "%counters n in S\n"
                          "S : ('#' {n += 70001} | '€' {n -= 70000} | '😀' {n--} | '(' S ')')* ;")
        self.check(spec, ["#€😀", "(€😀#)"], ["#(€😀)", "#é", "#\udcf0\udc9f"])

    def test_each_engine_alone(self):
        self.check(self.write("spec.zg", "S : ('[' S ']' | [a-z ])* ;"), ["[some text []]" * 3], ["[a]]"], "stream")
        self.check(subject("scopes and fields")[0], ["12:0123456789ab,0:,"], ["65537:a,", "9" * 18 + ":a,"], "stream")
        self.check(*subject("sized items and long repeats"), "stream")
        for name, engine in (("tokens", "stream"), ("bit sets", "chart"), ("periods", "logspace")):
            with self.subTest(name):
                self.check(*subject(name), engine)

    def test_a_workspace_size_does_not_wrap_round(self):
        names = [f"n{i}" for i in range(30)]
        spec = self.write("spec.zg", f"%counters {' '.join(names)}\n" +
                          "".join(f"%require {name} <= 1\n" for name in names) +
                          "S : 'a' {" + ", ".join(f"{name}++" for name in names) + "} | 'a' | 'b' 'b' ;")
        self.assertEqual(self.check(spec, ["a"], ["b"], "logspace", ["-DZG_LOGSPACE_OFF=ZG_REPLAY"])[-1], "65535")

    def test_main_compiles_as_c_and_cxx(self):
        for name, engine in (("tokens", "auto"), ("two-way", "logspace")):
            source = self.generate(subject(name)[0], "--main", "--engine", engine)
            for compiler in (["avr-gcc", *STRICT_C99], ["avr-g++", *STRICT_CXX11]):
                self.succeed(*compiler, *self.FLAGS, "-fsyntax-only", source)


class Vectors(RecognizerCase):
    """Runs that end at every byte value and offset, and chart rows of several blocks, on each kind of processor."""

    SPEC = r"""
        %input bytes
        S : '<' [^<\0-\x09\n\x7f\x80\xc3-\xf0\xff]* '<' | E ;
        E : E '+' E | 'a' ;
    """
    OUTSIDE = {ord("<"), *range(11), 0x7F, 0x80, *range(0xC3, 0xF1), 0xFF}

    def check(self, runners, *cflags, cc="cc"):
        program = self.compile(self.write("spec.zg", self.SPEC), cflags=["-O1", *cflags], cc=cc)
        runs = {byte: b"<" + b"\xf1x" * (byte % 37) + bytes([byte]) + b"y" * 70 + b"<" for byte in range(256)}
        sums = "a" + "+a" * 600
        for runner in runners:
            with self.subTest(runner):
                self.assert_language([*runner, program, "--engine", "stream"],
                                     [text for byte, text in runs.items() if byte not in self.OUTSIDE],
                                     [text for byte, text in runs.items() if byte in self.OUTSIDE])
                self.assert_language([*runner, program, "--engine", "chart"], [sums[:511], sums[:513], sums],
                                     [sums[:512], sums[:701] + sums])

    def test_portable(self):
        self.check([[]], "-DZG_PORTABLE")

    @needs("aarch64-linux-gnu-gcc", "qemu-aarch64")
    def test_neon(self):
        self.check([["qemu-aarch64"]], "-static", cc="aarch64-linux-gnu-gcc")

    @ON_X86
    @needs("qemu-x86_64")
    def test_this_processor_and_lesser_ones(self):
        self.check([[], ["qemu-x86_64", "-cpu", "Haswell"], ["qemu-x86_64", "-cpu", "Nehalem"]])
