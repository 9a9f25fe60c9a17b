"""Generated code on other compilers and processors. Each must print what the native build does."""
import platform
import unittest

from random_grammars import FAMILIES, random_grammar, random_inputs, random_yield, seeded_generators
from recognizers import HARNESSES, SUBJECTS, RecognizerCase, needs, subject
from support import call, zgc

ON_X86 = unittest.skipUnless(platform.machine() == "x86_64", "the vector paths are for x86-64")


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
        self.check("i686-linux-gnu-gcc", ["scopes and fields", "wide counter"], ["-static"], ["qemu-i386"])

    @needs("powerpc-linux-gnu-gcc", "qemu-ppc")
    def test_big_endian(self):
        self.check("powerpc-linux-gnu-gcc", ["complete automaton", "wide counter", "scopes and fields"], ["-static"],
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


@ON_X86
class Vectors(RecognizerCase):
    """Runs that end at every byte value and offset, and chart rows of several blocks, on each kind of processor."""

    SPEC = r"""
        %input bytes
        S : '<' [^<\0-\x09\n\x7f\x80\xc3-\xf0\xff]* '<' | E ;
        E : E '+' E | 'a' ;
    """
    OUTSIDE = {ord("<"), *range(11), 0x7F, 0x80, *range(0xC3, 0xF1), 0xFF}

    def check(self, runners, *cflags):
        program = self.compile(self.write("spec.zg", self.SPEC), cflags=["-O1", *cflags])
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

    @needs("qemu-x86_64")
    def test_this_processor_and_lesser_ones(self):
        self.check([[], ["qemu-x86_64", "-cpu", "Haswell"], ["qemu-x86_64", "-cpu", "Nehalem"]])
