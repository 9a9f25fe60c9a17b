"""How messages look, and that hostile specs end in one."""
import os
import pty
import random
import resource
import subprocess

from reading import ReadingCase
from support import ZGC

MILLION = 1000000


class Messages(ReadingCase):
    def test_layout(self):
        done = self.check("%counters items\n\n\nlist : '(' ('x' {item++})* ')' ;\n")
        self.assertEqual(done.stderr, "spec.zg:4:18: error: no counter is named 'item'\n"
                                      "    4 | list : '(' ('x' {item++})* ')' ;\n"
                                      "      |                  ^~~~\n"
                                      "      = did you mean 'items'?\n")

    def test_underline_follows_tabs_accents_and_escapes(self):
        message, line, underline = self.check("S :\t'é\x1b' Missing").stderr.split("\n")[:3]
        self.assertIn(":1:10:", message)
        self.assertEqual(line.index("Missing"), underline.index("^~~~~~~"))

    def test_long_line_is_clipped(self):
        message, line, underline = self.check("S : " + "'a' " * 500 + "Missing" + " 'b'" * 500).stderr.split("\n")[:3]
        self.assertIn(":1:2005:", message)
        self.assertRegex(line, r"^    1 \| \.\.\..{140}\.\.\.$")
        self.assertEqual(line.index("Missing"), underline.index("^"))

    def test_control_characters_are_escaped(self):
        done = self.check("S : <\x1b[2J\u202e\\x0A>")
        self.assertIn("'\\x1B[2J\\u{202E}\\n'", done.stderr)
        self.assertTrue(done.stderr.isascii() and "\x1b" not in done.stderr)

    def test_goes_on_after_errors(self):
        done = self.check("A : ) 'a'\nB : 'b\nC : {n++} ;\nD : E A B C")
        places = [line[8:11] for line in done.stderr.split("\n") if "error:" in line]
        self.assertEqual(places, ["1:5", "2:5", "3:6", "4:5"])

    def test_floods_are_capped(self):
        done = self.check("S : " + " ".join(f"missing{i}" for i in range(5000)))
        self.assertEqual(done.stderr.count("error:"), 30)
        self.assertTrue(done.stderr.endswith("only the first 30 errors are shown\n"))

    def on_terminal(self, **variables):
        environment = {name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "TERM")}
        reader, terminal = pty.openpty()
        subprocess.run([ZGC, "check", self.write("spec.zg", "S : T")], stderr=terminal, env=environment | variables)
        shown = os.read(reader, 4096)
        os.close(reader)
        os.close(terminal)
        return shown

    def test_colour(self):
        self.assertIn(b"\x1b[1;31merror", self.on_terminal())
        self.assertIn(b": error: no rule", self.on_terminal(NO_COLOR="1"))


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2000000 * 1024,) * 2)


class HostileSpecs(ReadingCase):
    def assert_refused(self, text, part, extension="zg"):
        with self.subTest(part=part, start=text[:20]):
            # AddressSanitizer reserves far more address space than it uses.
            cap = None if b"__asan_init" in ZGC.read_bytes() else cap_memory
            done = self.check(text, extension=extension, preexec_fn=cap)
            self.assertEqual(done.returncode, 2, done.stderr[:500])
            self.assertIn(part, done.stderr)
            self.assertLess(len(done.stderr), 40000)

    def test_nesting(self):
        too_deep = "nesting in rule 'S' is deeper than the limit of 1000"
        self.assert_refused("S : " + "(" * MILLION + "'a'" + ")" * MILLION, too_deep)
        self.assert_refused("S : 'a'" + "?" * MILLION, too_deep)
        self.assert_refused("S = " + "[(" * MILLION, too_deep, "abnf")
        self.assert_refused("%require " + "-(" * MILLION, "limit of 1000")
        self.assert_refused("<a>" * MILLION, "limit of 1000", "jff")
        self.assert_refused("%%\nS : " + "{" * MILLION, "has no '}'", "y")

    def test_nesting_below_the_limit(self):
        self.assert_languages([("S : " + "('a' | 'b' " * 490 + "'c'" + ")" * 490, ["bba"], ["bbc"])])

    def test_sizes(self):
        self.assert_refused("%counters " + " ".join(f"c{i}" for i in range(1000)) + "\nS : ", "limit of 256 counters")
        self.assert_refused("%counters n\nS : {n += " + "9" * 30 + "}", "in rule 'S' is larger than the limit")
        self.assert_refused("S : 'a'{99999999999}", "limit of 4294967295")
        self.assert_refused("S : [" + "a" * 5 * MILLION + "]", "limit of 4000000")
        self.assert_refused("%machine\n%two-way " + "n^" * 40 + "n", "32 levels")
        self.assert_refused("%machine\n%pattern " + "[]" * 1000, "limit of 1000 tapes")
        self.assert_refused("#" * (17 << 20), "larger than the limit")

    def test_a_long_chain_of_rules_is_checked(self):
        rules = "".join(f"R{i} : 'a' R{i + 1} | 'b'\n" for i in range(100000))
        self.assert_refused(f"%grammar ulg\n{rules}R100000 : R0 R0", "rule 'R100000' has no ultralinear level")

    def test_noise(self):
        noise = random.Random(1).randbytes(MILLION)
        for extension in ("zg", "abnf", "jff", "cfg", "y"):
            self.assert_refused(noise, "binary file", extension)
            self.assert_refused(noise.replace(b"\0", b" "), "error:", extension)

    def test_text_that_a_scanner_could_read_again_and_again(self):
        self.assert_refused("%require " + "<" * MILLION, "no '>'")
        self.assert_refused("-" * MILLION, "error:", "cfg")
        self.assert_refused("a = " + "<" * MILLION, "no '>'", "abnf")
