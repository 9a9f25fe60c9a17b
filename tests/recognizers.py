"""A handful of specs that between them use every part of the runtime, and a way to build C programs on them."""
import json
import os
import shutil
import unittest

from support import ROOT, STRICT_C99, ZGC, Case, as_bytes

CASES = ROOT / "tests" / "cases"
HARNESSES = ROOT / "tests" / "c"
NODES = ZGC.parent / "tests" / "nodes"
JSON = ROOT / "samples" / "json.zg"
MANY_VALUES = HARNESSES / "many-values.zg"
LATE_AMBIGUITY = HARNESSES / "late-ambiguity.zg"
STRICT_CXX11 = ["-x", "c++", "-std=c++11", *STRICT_C99[1:]]
LONG_RUN = "é" + "some text " * 9  # for the vector instructions

# Each has a spec, or the name of a known case, and inputs to accept and reject beyond that case's own.
SUBJECTS = {
    "complete automaton": (JSON, [' {"k": [1.5, "€😀"]} ', "[" * 20 + "]" * 20, f'"{LONG_RUN}"'],
                           ["[1,]", '"\udce2\udc82', '"\udced\udca0\udc80"', '"\udcc3("', f'"{LONG_RUN}\t{LONG_RUN}"',
                            ""]),
    "counted letters": ("grammars/anbncn", ["a" * 40 + "b" * 40 + "c" * 40], ["a" * 40 + "b" * 40 + "c" * 41]),
    "bit sets": ("grammars/partition", ["88318831"], ["8888881"]),
    "periods": ("grammars/gated-cycle", [], []),
    "scopes and fields": ("scoped/scoped-netstrings", [b"12:0123456789\0\xff,0:,"], ["9" * 18 + ":a,"]),
    "sized items and long repeats": (HARNESSES / "boxes.zg", [b"c\x06p\x01ac\x01t", b"c\x83\x00p\x01a", b"t" + b"a" * 66 + b"t"],
                                     [b"c\x03p\x02ab", b"c\x04p\x01a", b"t" + b"a" * 67, b"p" + b"\xff" * 8 + b"\x7f"]),
    "tokens": ("grammars/tokens", [" let\tname\r\n=  value "],
               ["let namename = value", "let name = valu", "let \udcff"]),
    "lexer": (ROOT / "samples" / "query" / "select.zg", ["Select a,b -- é\nWHERE not(a<=1) or b<>22 "], ["select or", "select a --\udcff", "select 1a"]),
    "many values": (MANY_VALUES, ["(ab)(ba)", "((ab)aabb)"], ["(ab", "(aaaab)(a", "(aaaaaaaa)"]),
    "late ambiguity": (LATE_AMBIGUITY, ["(" * 20 + "aaaaaaaaabaaabaaaaaaaaa" + ")" * 20],
                       ["(" * 20 + "aaaaaaaaabaaabaaaaaaaaa" + ")" * 19]),
    "flips": ("machines/flip-square", [], []),
    "two-way": ("machines/two-way-abc", [], []),
}


def needs(*tools):
    missing = [tool for tool in tools if not shutil.which(tool)]
    return unittest.skipIf(missing, f"needs {', '.join(missing)}")


def subject(name):
    """The spec, inputs to accept, and inputs to reject."""
    spec, accept, reject = SUBJECTS[name]
    if not isinstance(spec, str):
        return spec, accept, reject
    known = json.loads((CASES / f"{spec}.json").read_text(encoding="utf-8"))
    longest = 4 if spec.startswith("machines") else 16  # for the logspace engine's sake

    def few(texts):
        texts = [text for text in texts if len(text) <= longest]
        return texts[:1] + texts[1:][-2:]

    return CASES / f"{spec}.zg", few(known["accept"]) + accept, few(known["reject"]) + reject


class RecognizerCase(Case):
    def generate(self, spec, *flags, name="recog"):
        source = self.folder / f"{name}.c"
        self.succeed(ZGC, spec, "-d", "-o", source, *flags)
        return source

    def build(self, *sources, cc="cc", flags=()):
        program = self.folder / "program"
        self.succeed(cc, *STRICT_C99, "-I", self.folder, *sources, *flags, "-o", program)
        return program

    def contract_arguments(self, accept, reject):
        signed = [("+", text) for text in accept] + [("-", text) for text in reject]
        return [f"{sign}{self.write(f'input-{i}', text)}" for i, (sign, text) in enumerate(signed)]


class NodeCase(RecognizerCase):
    def nodes(self, spec, capture, inputs, *arguments, is_compiled=False, flags=()):
        """The words that c/nodes.c prints for each input."""
        program = self.build(HARNESSES / "nodes.c", self.generate(spec, "--capture", capture), flags=flags) if is_compiled else NODES
        words = ["words"] * (spec.suffix == ".y" or b"%input tokens" in spec.read_bytes())
        done = self.succeed(program, *words, *arguments, stdin="".join(as_bytes(text).hex() + "\n" for text in inputs).encode(),
                            env=os.environ | {"ZGC_SPEC": str(spec), "ZGC_CAPTURE": capture})
        lines = [line.split() for line in done.stdout.splitlines()]
        self.assertEqual(len(lines), len(inputs))
        return lines
