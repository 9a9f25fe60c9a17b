"""The sample programs that use their input, each built from its spec and run as a user would."""
import itertools
import os
import random
import re
import select
import shutil
import ssl
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.parsers import expat

from support import ROOT, SANITIZE, STRICT_C99, ZGC, Case, as_bytes, call

CERTIFICATES = sorted(Path("/usr/share/ca-certificates/mozilla").glob("*.crt"))
SMALLEST, LARGEST = -2 ** 63, 2 ** 63 - 1


class ProgramCase(Case):
    sample = ""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        sources = ROOT / "samples" / cls.sample
        (spec,) = sources.glob("*.zg")
        generated, cls.program = Path(scratch.name, f"{spec.stem}.c"), Path(scratch.name, cls.sample)
        subprocess.run([ZGC, spec, "--engine", "stream", "-d", "-o", generated], check=True)
        subprocess.run(["cc", *STRICT_C99, *SANITIZE, "-I", scratch.name, sources / f"{cls.sample}.c", generated,
                        "-o", cls.program], check=True)

    def outcome(self, text):
        done = call(self.program, stdin=as_bytes(text))
        return done.returncode, done.stdout, done.stderr


class Query(ProgramCase):
    sample = "query"

    def answer(self, query, table="a, b\n1, 5\n2, 6\n\n3, 7\n"):
        done = call(self.program, query, stdin=table.encode(), env=os.environ | {"ASAN_OPTIONS": "detect_leaks=0"})
        return done.returncode, done.stdout + done.stderr

    def test_conditions(self):
        self.assertEqual(self.answer("SELECT b,a"), (0, "5,1\n6,2\n7,3\n"))
        self.assertEqual(self.answer("select a Where a = 1 OR a <> 2 and not b <= 6 -- or a = 2"), (0, "1\n3\n"))
        self.assertEqual(self.answer("select a where (a = 1 or a = 2) AND 5 < b"), (0, "2\n"))

    def test_errors(self):
        self.assertEqual(self.answer("select a, Where"), (1, "query: at byte 10 of the query: expected column\n"))
        self.assertEqual(self.answer("select c -- d"), (2, "query: the table has no column 'c'\n"))
        self.assertEqual(self.answer("select a", "a,b\n1\n"), (2, "query: line 2 of the table does not have a cell for each column\n"))


class Calculator(ProgramCase):
    sample = "calculator"

    def assert_values(self, values):
        self.assertEqual(self.succeed(self.program, *values).stdout.split(), [str(value) for value in values.values()])

    def test_precedence_and_spaces(self):
        self.assert_values({"1+2*3": 7, "(1+2)*3": 9, "8-3-2": 3, "64/4/2": 8, "7/2*2": 6, "-7/2": -3, "-1+2": 1, "2--3": 5,
                            "\t- ( 010 ) \r\n": -10, "-4611686018427387904*2": SMALLEST})

    def test_random_expressions_against_python(self):
        def expression(depth):
            if depth == 0:
                return str(rng.randrange(10))
            shape = rng.choice(["{}+{}", "{} - {}", "{} *{}", "-{}", "( {})"])
            return shape.format(expression(depth - 1), expression(depth - 1))

        rng = random.Random(1)
        self.assert_values({text: eval(text) for text in (expression(4) for _ in range(300))})

    def test_deep_and_long(self):
        self.assert_values({"1+(" * 20000 + "1" + ")" * 20000: 20001, "-" * 50001 + "1": -1, "1+" * 30000 + "1": 30001})

    def test_the_edges_of_64_bits(self):
        edges = [SMALLEST, SMALLEST + 1, -2 ** 32, -2 ** 31, -2, -1, 0, 1, 2, 2 ** 31, 2 ** 32, LARGEST - 1, LARGEST]
        spelled = {edge: f"({edge + 1}-1)" if edge < 0 else str(edge) for edge in edges}
        values = {f"-{spelled[edge]}": -edge for edge in edges} | {str(LARGEST + 1): LARGEST + 1}
        for left, right in itertools.product(edges, edges):
            results = {"+": left + right, "-": left - right, "*": left * right}
            if right:
                results["/"] = abs(left) // abs(right) * (1 if left * right > 0 else -1)
            values |= {spelled[left] + sign + spelled[right]: value for sign, value in results.items()}
        fitting = {text: value for text, value in values.items() if SMALLEST <= value <= LARGEST}
        self.assert_values(fitting)
        others = [text for text in values if text not in fitting]
        self.assertEqual(call(self.program, *others).stderr.splitlines(),
                         [f"'{text}': column 1: overflow in {text}" for text in others])

    def test_errors_name_place_and_cause(self):
        errors = {"1 + 4/(2-2)": "column 5: division by zero in 4/(2-2)", "(1": "column 3: the expression ends too soon",
                  "": "column 1: the expression ends too soon", "1.5": "column 2: expected", "2×3": "column 2: expected"}
        for text, error in errors.items():
            done = call(self.program, text, "6*7")
            self.assertEqual((done.returncode, done.stdout), (1, "42\n"))
            self.assertIn(f"'{text}': {error}", done.stderr)


def bulk(data):
    return b"$%d\r\n%b\r\n" % (len(data), data)


def command(*words):
    return b"*%d\r\n" % len(words) + b"".join(map(bulk, words))


class RespReader(ProgramCase):
    sample = "resp-reader"
    DIALOGUE = [(command(b"PING"), b"+PONG\r\n"), (command(b"echo", b"a\r\n\0*1"), bulk(b"a\r\n\0*1")),
                (command(b"ECHO", b""), bulk(b"")), (b" Ping\thi \r\n", bulk(b"hi")), (b"\r\n*0\r\nPING\n", b"+PONG\r\n"),
                (command(b"PINGS"), b"-ERR unknown command\r\n"), (b"ECHO a b\n", b"-ERR wrong number of arguments\r\n")]

    def start(self):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        reader = subprocess.Popen([self.program], bufsize=0, **pipes)
        self.addCleanup(reader.communicate)
        self.addCleanup(reader.kill)
        return reader

    def test_answers_at_the_last_byte_while_the_pipe_stays_open(self):
        reader = self.start()
        for request, reply in self.DIALOGUE:
            for byte in request:
                # The wait also lets the reader take each byte as a piece of its own.
                self.assertFalse(select.select([reader.stdout], [], [], 0.002)[0], request)
                reader.stdin.write(bytes([byte]))
            self.assertTrue(select.select([reader.stdout], [], [], 30)[0], request)
            self.assertEqual(os.read(reader.stdout.fileno(), 100), reply)

    def test_stops_at_a_wrong_byte_while_the_pipe_stays_open(self):
        reader = self.start()
        reader.stdin.write(b"*1\r\n$3\r\nPING")
        self.assertEqual(reader.wait(30), 1)

    def test_many_commands_around_a_big_one(self):
        data = random.Random(1).randbytes(5_000_000)
        dialogue = [*self.DIALOGUE * 1000, (command(b"ECHO", data), bulk(data)),
                    (b"ECHO %b\r\n" % (b"x" * 200_000), bulk(b"x" * 200_000)), *self.DIALOGUE]
        requests, replies = map(b"".join, zip(*dialogue))
        self.assertTrue(as_bytes(self.succeed(self.program, stdin=requests).stdout) == replies)

    def test_incomplete(self):
        self.assertEqual(self.outcome(""), (0, "", ""))
        for whole in (command(b"ECHO", b"\r\n"), b"PING\r\n"):
            for length in range(1, len(whole)):
                self.assertEqual(self.outcome(b"PING\n" + whole[:length]),
                                 (3, "+PONG\r\n", "incomplete: the input ends inside the command at byte 5\n"))

    def test_wrong(self):
        errors = {"*x": "6: expected '0'-'9'", "*2\r\n$1\r\na\r\n:1\r\n": "16: expected '$'",
                  "*1\r\n$3\r\nPING\r\n": "16: a length does not match its data"}
        for text, error in errors.items():
            self.assertEqual(self.outcome("PING\n" + text), (1, "+PONG\r\n", f"wrong at byte {error}\n"))


class DerDump(ProgramCase):
    sample = "der-dump"

    def items(self, data):
        """The offset, depth, header length, length and tag of each item."""
        lines = re.findall(r"^ *(\d+) +(\d+) +(\d+)  ( *)(.*)", self.succeed(self.program, stdin=data).stdout, re.M)
        return [(int(offset), len(indent) // 2, int(header), int(length), tag) for offset, header, length, indent, tag in lines]

    @unittest.skipUnless(CERTIFICATES and shutil.which("openssl"), "needs ca-certificates and openssl")
    def test_certificates_against_openssl(self):
        data = b"".join(ssl.PEM_cert_to_DER_cert(path.read_text()) for path in CERTIFICATES)
        listing = self.succeed("openssl", "asn1parse", "-inform", "DER", stdin=data).stdout
        wanted = []
        for *numbers, tag in re.findall(r"^ *(\d+):d=(\d+) +hl=(\d+) +l= *(\d+) \w+: (.{1,18})", listing, re.M):
            tag = re.sub(r"cont \[ (\d+) \]", r"[CONTEXT \1]", tag.strip()).replace("OBJECT", "OBJECT IDENTIFIER")
            wanted.append((*map(int, numbers), tag))
        self.assertGreater(len(wanted), 20 * len(CERTIFICATES))
        for item, other in itertools.zip_longest(self.items(data), wanted):
            self.assertEqual((*item[:4], item[4].upper()), other)

    def test_long_tags_and_empty_items(self):
        self.assertEqual(self.items(b"\x7f\x87\x68\x05\x30\x00\xdf\x1f\x00\x09\x81\x80" + bytes(128)),
                         [(0, 0, 4, 5, "[APPLICATION 1000]"), (4, 1, 2, 0, "SEQUENCE"), (6, 1, 3, 0, "[PRIVATE 31]"),
                          (9, 0, 3, 128, "[UNIVERSAL 9]")])

    def test_deep_nesting(self):
        data = b"".join(b"\x30\x83" + (5 * inside).to_bytes(3, "big") for inside in reversed(range(50_000)))
        self.assertEqual(self.items(data + b"\x05\x00")[-2:], [(len(data) - 5, 40, 5, 0, "SEQUENCE"), (len(data), 0, 2, 0, "NULL")])

    def test_errors_name_place_and_cause(self):
        errors = {b"": "byte 0: the file ends too soon", b"\x30\x80\0\0": "byte 1: expected",
                  b"\x05\x00\x04\x03ab": "byte 6: the length of the item at byte 2 does not match",
                  ssl.DER_cert_to_PEM_cert(b"\x05\x00"): "this is PEM"}
        for data, error in errors.items():
            status, listing, message = self.outcome(data)
            self.assertEqual((status, listing), (1, ""))
            self.assertIn(error, message)

    def test_files(self):
        self.assertIn("NULL", self.succeed(self.program, self.write("null.der", b"\x05\x00")).stdout)
        for path in (self.folder, self.folder / "missing"):
            done = call(self.program, path)
            self.assertEqual((done.returncode, done.stderr.partition(": ")[0]), (2, str(path)))


class CheckXml(ProgramCase):
    sample = "check-xml"
    SHELF = """<?xml version="1.0"?>
<!DOCTYPE shelf [<!ENTITY sign "a>b">]>
<shelf room='2'>
  <!-- <old> -->
  <thé x:id = "1">Café &amp; &#x1F375;<br/></thé >
  <note><![CDATA[</shelf>]]]></note>
</shelf>
"""

    def test_files_as_editors_save_them(self):
        for mark, newline in itertools.product(("", "\ufeff"), ("\n", "\r\n", "\r")):
            text = mark + self.SHELF.replace("\n", newline)
            self.assertEqual(self.outcome(text), (0, "", ""))
            self.assertEqual(self.outcome(text.replace("</thé", "</the")),
                             (1, "", "<stdin>:5:44: </the> does not close <thé> from 5:3\n"))
            self.assertEqual(self.outcome(mark + "<a></b>")[2], "<stdin>:1:4: </b> does not close <a> from 1:1\n")

    def test_against_expat_with_a_character_left_out(self):
        for at in range(self.SHELF.index("<shelf"), len(self.SHELF)):
            text = self.SHELF[:at] + self.SHELF[at + 1:]
            try:
                expat.ParserCreate().Parse(text, True)
                status = 0
            except expat.ExpatError as error:
                status = int(expat.errors.messages[error.code] != expat.errors.XML_ERROR_UNDEFINED_ENTITY)
            self.assertEqual(self.outcome(text)[0], status, text)

    def test_errors_name_place_and_cause(self):
        errors = {"<ab></a>": "1:5: </a> does not close <ab> from 1:1", "<a><b></a>": "1:7: </a> does not close <b> from 1:4",
                  "<a><b/>": "1:8: the file ends inside <a> from 1:1", "": "1:1: the file is empty", "<a b=1/>": "1:6: expected",
                  "<a/>".encode("utf-16"): "1:1: not UTF-8", "<a>é</a>".encode("latin-1"): "1:4: not UTF-8",
                  "<a>" * 1001: "1:3001: elements nest more than 1000 deep"}
        for text, error in errors.items():
            path = self.write("page.xml", text)
            done = call(self.program, path)
            self.assertEqual(done.returncode, 1)
            self.assertIn(f"{path}:{error}", done.stderr)

    def test_deep_and_long(self):
        self.assertEqual(self.outcome("<a>" * 999 + "<b>text</b>" * 20_000 + "</a>" * 999), (0, "", ""))
