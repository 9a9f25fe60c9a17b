"""`zgc run` and a generated main: the same lines, with the right places, for inputs of every shape."""
import os
import pty
import re
import subprocess
import tempfile
from pathlib import Path

from support import ENGINES, SANITIZE, STRICT_C99, ZGC, Case, as_bytes, call

# Rows of words, with no newline after the last, and as many 'é' as '€'.
ROWS = "%counters n\nS : row ('\\n' row)* ;\nrow : ([a-z😀] | 'é' {n++} | '€' {n--})+ ;\n"
WORDS = "%input tokens\n%counters n\nS : ('open' {n++} | 'close' {n--})* 'end' ;\n"
MARK = "\ufeff"
PIECE, MARGIN = 1 << 16, 64  # what is read at once, and what is kept back of it
LONG = "abcdefg\n" * (5 * PIECE // 8)  # read in pieces, and ends where one does
NEXT_LINE = LONG.count("\n") + 1
ONE_TOO_MANY = r"the counters fail n == 0: n comes to 1; expected '\n', 'a'-'z', '\u{E9}', '\u{20AC}' or '\u{1F600}'"


class Driver(Case):
    SPEC = ROWS

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.spec, source, cls.program = (Path(scratch.name) / name for name in ("spec.zg", "recog.c", "recog"))
        cls.spec.write_text(cls.SPEC, encoding="utf-8")
        subprocess.run([ZGC, cls.spec, "--main", "-o", source], check=True)
        subprocess.run(["cc", *STRICT_C99, *SANITIZE, source, "-o", cls.program], check=True)
        cls.commands = ([ZGC, "run", cls.spec], [cls.program])

    def both(self, *arguments, stdin=""):
        """The exit status and the lines, which must be the same from both commands."""
        run, main = (call(*command, *arguments, stdin=as_bytes(stdin), cwd=self.folder) for command in self.commands)
        self.assertEqual((run.returncode, run.stdout), (main.returncode, main.stdout), main.stderr[-2000:])
        self.assertEqual(bool(run.stderr), bool(main.stderr), main.stderr[-2000:])
        return run.returncode, run.stdout.splitlines()

    def escaped(self, *lines):
        """What is printed for each line, less the name and what was expected."""
        printed = self.both("--lines", "--escaped", stdin="".join(line + "\n" for line in lines))[1]
        return [line.replace("<stdin>:", "").split("; expected")[0] for line in printed]

    def line_for(self, content, *flags, piped=True):
        """The one line for some content in a file, which must be the same from a pipe."""
        self.write("in", content)
        [line] = self.both("in", *flags)[1]
        if piped:
            self.assertEqual(self.both(*flags, stdin=content)[1], [line.replace(" in", " <stdin>", 1)])
        return line


class Messages(Driver):
    def test_reasons(self):
        self.assertEqual(self.line_for("aé\n€"), "accept in")
        self.assertEqual(self.line_for("ab\né€1"), "reject in:2:3: unexpected '1'; expected '\\n', 'a'-'z', '\\u{E9}', "
                         "'\\u{20AC}', '\\u{1F600}' or the end of the input")
        self.assertRegex(self.line_for(""), "^reject in:1:1: unexpected end of the input; expected 'a'-'z'")
        self.assertEqual(self.line_for("aé"), f"reject in:1:3: {ONE_TOO_MANY}")
        for engine in ("stream", "chart", "logspace"):
            self.assertEqual(self.line_for(b"a\nb\xe2\x82", "--engine", engine),
                             "reject in:2:2: the input is not UTF-8 here")
        self.assertEqual(self.line_for("\na", "--engine=chart"), "reject in: no derivation yields this input")
        self.assertEqual(self.line_for("é", "--engine=chart"), "reject in: the counters fail n == 0")
        self.assertEqual(self.line_for("aé", "--engine=logspace"), f"reject in:1:3: {ONE_TOO_MANY}")

    def test_the_end_is_not_expected_where_the_counters_forbid_it(self):
        self.assertNotIn("the end", self.line_for("é1"))

    def test_control_characters_are_escaped(self):
        self.write("a\x1b\n\udcff", "\x07")
        _, lines = self.both("a\x1b\n\udcff", "-s", "\u202e\t\r\x7f\x85\u200b\u2066", "-s", "a" * 39 + "€é")
        self.assertRegex(lines[0], r"^reject a\\x1B\\n\\xFF:1:1: unexpected '\\x07'")
        self.assertRegex(lines[1],
                         re.escape(r"reject '\u{202E}\t\r\x7F\u{85}\u{200B}\u{2066}':1:1: unexpected '\u{202E}'"))
        self.assertEqual(lines[2], f"accept '{'a' * 39}'...")

    def test_remarks(self):
        for content, remark in (
                ("a\n", "without its final newline; see --lines"), ("a\r\n", "without its final newline"),
                (MARK + "a", "without its byte-order mark\\)"), (MARK + "a\n", "mark and its final newline"),
                ((MARK + "é€😀").encode("utf-16-le"), "UTF-16, and would be accepted as UTF-8\\)"),
                ((MARK + "a\n").encode("utf-16-be"), "UTF-16.* without its final newline"),
                ("ab".encode("utf-16-le"), "UTF-16"), ("ab".encode("utf-16-be"), "UTF-16")):
            self.assertRegex(self.line_for(content), f"^reject .*{remark}")
        for content in ("é\n", MARK + "1", "1".encode("utf-16"), b"\xff\xfe\x3d\xd8"):
            self.assertNotIn("would be", self.line_for(content))

    def test_lines(self):
        wanted = self.both("--lines", stdin="a\n\né€\né\n😀")
        self.assertEqual([line.split(": ")[0] for line in wanted[1]],
                         ["accept <stdin>:1", "reject <stdin>:2:1", "accept <stdin>:3", "reject <stdin>:4:2",
                          "accept <stdin>:5"])
        saved = MARK + "a\r\n\r\né€\r\né\r\n😀\r\n"
        for encoding in ("utf-8", "utf-16-le", "utf-16-be"):
            self.assertEqual(self.both("--lines", stdin=saved.encode(encoding)), wanted)
        for nothing in ("", MARK, MARK.encode("utf-16-le")):
            self.assertEqual(self.both("--lines", stdin=nothing), (0, []))
        self.assertEqual(self.both("--lines", "-s", "a\nb"), (0, ["accept 'a\\nb':1", "accept 'a\\nb':2"]))

    def test_escaped_lines(self):
        self.assertEqual(self.escaped(r"a\nb", r"\xe9\u{20ac}\u{0001F600}", r"é\n\x61€\t", r"a\n", r"\xE9", "",
                                      r"\u{FEFF}a", r"a\r", r"a\\n", r"a\'", "a\\n\udcff"),
                         ["accept 1", "accept 2", r"reject 3:9: unexpected '\t'",
                          "reject 4:4: unexpected end of the input", "reject 5:5: the counters fail n == 0: n comes to 1",
                          "reject 6:1: unexpected end of the input", r"reject 7:1: unexpected '\u{FEFF}'",
                          r"reject 8:2: unexpected '\r'", r"reject 9:2: unexpected '\'", "reject 10:2: unexpected '''",
                          "reject 11:4: the input is not UTF-8 here"])
        for encoding in ("utf-8", "utf-16-le"):
            self.assertEqual(self.both("--escaped", "--lines", stdin=(MARK + "a\\nb\r\n").encode(encoding)),
                             (0, ["accept <stdin>:1"]))
        self.assertEqual(self.both("--lines", "--escaped", "-s", r"\x61"), (0, [r"accept '\x61':1"]))

    def test_bad_escapes(self):
        errors = {"\\": r"'\' ends the line", r"\q": r"'\q' is no escape", r"\€": r"'\€' is no escape",
                  "\\\0": r"'\\x00' is no escape", "\\\udce2": r"'\\xE2' is no escape",
                  r"\u{110000}": r"'\u{110000}' is beyond", r"\u{D800}": r"'\u{D800}' is a surrogate"}
        errors |= dict.fromkeys((r"\x", r"\x6", r"\x6g", "\\x6\0"), r"'\x' needs two")
        errors |= dict.fromkeys((r"\u", r"\u{", r"\u{}", r"\u{61", r"\u0061}", r"\u{100000061}"), r"'\u' needs hex")
        self.write("in", "".join(f"é\\n{escape}\n" for escape in errors) + "a")
        for command in self.commands:
            done = call(*command, "--lines", "--escaped", "in", cwd=self.folder)
            self.assertEqual((done.returncode, done.stdout), (2, f"accept in:{len(errors) + 1}\n"))
            wanted = [f"in:{line}:4: error: {error}" for line, error in enumerate(errors.values(), 1)]
            self.assertEqual([line[:len(start)] for line, start in zip(done.stderr.splitlines(), wanted)], wanted)
            self.assertIn("needs --lines", call(*command, "--escaped").stderr)

    def test_limits_and_stats(self):
        self.assertEqual(self.line_for("abcdef", "--steps", 2),
                         "undecided in: out of steps; raise the limit with --steps N")
        self.assertEqual(self.line_for("abcdef", "--engine", "chart", "--memory", 10),
                         "undecided in: out of memory; raise the limit with --memory BYTES")
        for engine in ("stream", "chart", "logspace"):
            self.assertRegex(self.line_for("é€", "--stats", "--engine", engine),
                             rf"^accept in engine={engine} steps=[1-9]\d* memory=\d+$")

    def test_exit_statuses(self):
        self.write("-s", "a")
        undecided = ("--steps", 50, "-s", "a" * 99)
        for status, count, arguments in ((0, 2, ("-s", "a", "--", "-s")), (1, 2, ("-s", "1", "-s", "a")),
                                         (3, 2, (*undecided, "-s", "1")), (2, 1, ("missing", *undecided)),
                                         (2, 1, ("-s", "a", ".")), (2, 0, ("--lines", ".")), (1, 1, ("-",))):
            got, lines = self.both(*arguments)
            self.assertEqual((got, len(lines)), (status, count), arguments)
        for usage in (["--steps", "0"], ["--steps", "-1"], ["--memory", "1k"], ["--memory", "9" * 20], ["--steps="],
                      ["--engine", "fast"], ["--engine"], ["--lines=1"], ["--escaped"], ["--lines", "--escaped=1"],
                      ["--what"], ["-s"]):
            self.assertEqual(self.both("-s", "a", *usage), (2, []), usage)

    def test_help_may_stand_anywhere(self):
        for command in self.commands:
            self.assertIn("Usage:", self.succeed(*command, "--lines", "--help").stdout)

    def test_output_that_cannot_be_written(self):
        for command in self.commands:
            with open("/dev/full", "wb") as full:
                done = subprocess.run([*command, "-s", "a"], stdout=full, stderr=subprocess.PIPE)
            self.assertEqual(done.returncode, 2)
            self.assertIn(b"cannot write", done.stderr)

    def test_a_closed_pipe_ends_endless_input(self):
        for command in self.commands:
            for trap in ("", "trap '' PIPE;"):
                done = call("sh", "-c", f'{trap} yes | "$@" --lines | head -n 1', "sh", *command, timeout=60)
                self.assertEqual(done.stdout, "accept <stdin>:1\n")

    def test_at_a_terminal_each_line_is_answered_at_once(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        colourful = {name: value for name, value in os.environ.items() if name != "NO_COLOR"} | {"TERM": "xterm"}
        with subprocess.Popen(["timeout", "--foreground", "60", *self.commands[0]], stdin=theirs, stdout=theirs,
                              stderr=theirs, env=colourful) as process:
            os.close(theirs)
            for typed, answer in ((b"a\n", b"\033[32maccept\033[0m <stdin>:1"), (b"1\n", b"reject\033[0m <stdin>:2:1")):
                os.write(ours, typed)
                seen = b""
                while answer not in seen:
                    seen += os.read(ours, 1000)
            os.write(ours, b"\x04")
        self.assertEqual(process.returncode, 1)

    def test_places_in_long_inputs(self):
        self.assertEqual(self.line_for(LONG + "a"), "accept in")
        self.assertRegex(self.line_for(LONG + "é€1" + LONG), f"^reject in:{NEXT_LINE}:3: unexpected '1'")
        self.assertRegex(self.line_for("a\n1" + LONG), "^reject in:2:1: unexpected '1'")
        self.assertEqual(self.line_for(LONG + "é"), f"reject in:{NEXT_LINE}:2: {ONE_TOO_MANY}")
        for engine in ("auto", "logspace"):
            self.assertRegex(self.line_for(LONG + "a\udcff", "--engine", engine),
                             f"^reject in:{NEXT_LINE}:2: .* not UTF-8")

    def test_a_symbol_across_two_pieces(self):
        for before in (1, MARGIN + 1):
            start, place = LONG[:-before], f"^reject in:{NEXT_LINE - 1 - before // 8}:8: "
            self.assertEqual(self.line_for(start + "€é" * MARGIN), "accept in")
            self.assertRegex(self.line_for(start + "₭" * MARGIN), place + "unexpected '₭'")
            self.assertRegex(self.line_for(start + "\udce2" + "a" * MARGIN), place + "the input is not UTF-8")

    def test_remarks_on_long_inputs(self):
        for content in (LONG, LONG + "a\n", LONG + "a\r\n", LONG[:-1] + "\r\n", MARK + LONG):
            self.assertIn("its final newline", self.line_for(content))
        for content in (LONG + "é\n", LONG + "é\r\n", LONG + "\n", LONG + "a\r\na\r\n", LONG + "a\r"):
            self.assertNotIn("would be", self.line_for(content))


class GeneralPath(Driver):
    SPEC = "%counters n in row\n%require n <= 7\nS : row ('\\n' row)* ; row : ([a-z] {n++})+ ;"

    def test_remarks_on_long_inputs(self):
        self.assertIn("its final newline", self.line_for(LONG))
        self.assertNotIn("would be", self.line_for(LONG + "abcdefgh\n"))


class Words(Driver):
    SPEC = WORDS

    def test_messages(self):
        self.assertEqual(self.line_for(" " * 5 * PIECE + "end\n"), "accept in")
        self.assertEqual(self.line_for("open\n  shut end"),
                         "reject in:2:3: unknown word 'shut'; expected 'open', 'close' or 'end'")
        self.assertEqual(self.line_for("end open"), "reject in:1:5: unexpected 'open'; expected the end of the input")

    def test_escaped_lines(self):
        self.assertEqual(self.escaped(r"\x6Fpen\tclose  end\n", r"\x6Fpen  shut end", r"end\nopen", "open ", ""),
                         ["accept 1", "reject 2:10: unknown word 'shut'", "reject 3:6: unexpected 'open'",
                          "reject 4:6: unexpected end of the input", "reject 5:1: unexpected end of the input"])

    def test_a_word_across_two_pieces(self):
        for before in (2, MARGIN + 2):
            spaces, after = " " * (5 * PIECE - before), " " * MARGIN
            place = f"^reject in:1:{len(spaces) + 1}: "
            self.assertEqual(self.line_for(spaces + "open close end" + after), "accept in")
            self.assertRegex(self.line_for(spaces + "éé end" + after), place + "unknown word 'éé'")
            self.assertRegex(self.line_for(spaces[4:] + "end open" + after), place + "unexpected 'open'")
        self.assertRegex(self.line_for(spaces[9:] + "opportunities" + after), "unknown word 'opportunities'")


class RoundTrip(Case):
    """In each language a symbol comes with its own number, so one that is read back as another is rejected."""

    def assert_read_back(self, directive, literals, escapes):
        pairs = " | ".join(f"'{literal}' '{number}' '{literal}'" for number, literal in enumerate(literals))
        spec = self.write("spec.zg", f"{directive}\nS : %empty | {pairs} ;")
        printed = self.succeed(ZGC, "list", spec, "--max-length", 12).stdout
        self.assertEqual(printed.count("\n"), len(literals) + 1)
        self.assertEqual(set(re.findall(r"\\(.)", printed)), set(escapes))
        printed += self.succeed(ZGC, "sample", spec, "--count", 20).stdout
        program = self.compile(spec, "--engine", "stream", cflags=["-O0"])
        for command in ([program], *([ZGC, "run", spec, "--engine", engine] for engine in ENGINES)):
            lines = self.succeed(*command, "--lines", "--escaped", stdin=as_bytes(printed)).stdout.splitlines()
            self.assertEqual(lines, [f"accept <stdin>:{line + 1}" for line in range(len(literals) + 21)])

    def test_utf8(self):
        points = [*range(0x101), 0x61C, 0x7FF, 0x800, 0x2028, 0xE000, 0xFEFF, 0xFFFF, 0x10000, 0x10FFFF]
        self.assert_read_back("", [f"\\u{{{point:X}}}" for point in points], "ntr0\\xu")

    def test_bytes(self):
        literals = [f"\\x{byte:02X}" for byte in range(256)] + [r"\xEF\xBB\xBF", r"\xFF\xFE"]
        self.assert_read_back("%input bytes", literals, "ntr0\\x")

    def test_tokens(self):
        literals = ["é", r"\\", r"\\n", r"\n", r"\r\n", r"a\tb", "a", "b", r"\0", r"\x0B", r"\x85", r"\u{200B}x"]
        self.assert_read_back("%input tokens", literals, "ntr0\\xu")


class Windows(Case):
    def test_standard_input_is_switched_to_binary(self):
        """Stand-ins for Windows' two headers show the call, with no Windows compiler."""
        self.write("fcntl.h", "#define _O_BINARY 0x8000\n")
        self.write("io.h", '#define _fileno(file) ((file) == stdin ? "stdin" : "other")\n'
                           '#define _setmode(name, mode) printf("%s %X\\n", name, mode)\n')
        program = self.compile(self.write("spec.zg", "S : 'a' ;"), "--engine", "chart",
                               cflags=["-D_WIN32", "-I", self.folder])
        self.assertEqual(self.succeed(program, stdin=b"a").stdout, "stdin 8000\naccept <stdin>\n")


class Nesting(Driver):
    SPEC = "S : '(' S ')' | 'x' ;"

    def test_a_long_file_goes_to_another_engine_when_memory_is_short(self):
        self.write("in", "(" * 150_000 + "x" + ")" * 150_000)
        [line] = call(*self.commands[0], "in", "--memory", 20_000, "--stats", cwd=self.folder).stdout.splitlines()
        self.assertRegex(line, "^accept in engine=logspace")
        self.assertEqual(self.both("in", "--memory", 20_000, "--engine", "stream")[0], 3)
