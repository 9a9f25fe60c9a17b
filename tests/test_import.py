"""ABNF, JFLAP, NLTK and Bison files, how specs are decoded, and the examples in the two pages on reading."""
import json
import re

from reading import ReadingCase
from support import ROOT, ZGC, zgc

CASES = ROOT / "tests" / "cases" / "imports"


def cases():
    for spec in sorted(CASES.iterdir()):
        if spec.suffix != ".json":
            table = json.loads(spec.with_suffix(".json").read_text(encoding="utf-8"))
            yield spec, table.get("flags", []), table["accept"], table["reject"]


def automaton(kind, body, state="<initial/><final/>"):
    return f"<structure><type>{kind}</type><automaton><state id='0'>{state}</state>{body}</automaton></structure>"


def loop(label, target=0):
    return f"<transition><from>0</from><to>{target}</to><read>{label}</read></transition>"


class Formats(ReadingCase):
    def test_known_answers(self):
        self.assertEqual({spec.suffix for spec, *_ in cases()}, {".zg", ".abnf", ".jff", ".cfg", ".y"})
        for spec, flags, accept, reject in cases():
            with self.subTest(spec=spec.name):
                self.assert_reads_back(spec, flags, accept, reject)

    def test_examples_in_the_docs(self):
        for page in ("language.md", "importing.md"):
            text = (ROOT / "docs" / page).read_text(encoding="utf-8")
            examples = re.findall(r"^```(\w+)\n(.*?)^```", text, re.M | re.S)
            self.assertTrue(examples)
            for extension, spec in examples:
                lists = [json.loads(f"[{re.search(word + ': (.*)', spec)[1]}]") for word in ("accepts", "rejects")]
                self.assert_languages([(spec, *lists)], extension=extension)

    def test_choice_of_format(self):
        self.assertEqual(self.check('a = *"b"', "--from", "abnf", extension="txt").returncode, 0)
        self.assertEqual(self.check('a = *"b"', extension="ABNF").returncode, 0)
        self.assertIn("--from names another format", self.check('a = *"b"', extension="txt").stderr)

    def test_flags_that_do_not_apply(self):
        for flag, value in (("--from", "ebnf"), ("--input", "bytes"), ("--input", "tokens"),
                            ("--accept-by", "empty-stack"), ("--accept-by", "luck")):
            done = self.check("S : ", flag, value)
            self.assertEqual(done.returncode, 2)
            self.assertIn(f"error: {flag}", done.stderr)

    def test_diff_gives_each_flag_to_the_spec_that_takes_it(self):
        same = self.write("same.zg", "S : T 'c' ; T : 'a' T 'b' | ")
        self.succeed(ZGC, "diff", CASES / "empty-stack.jff", same, "--accept-by", "empty-stack", "--max-length", 7)

    def test_abnf_core_rules(self):
        self.assert_languages([
            ('a = char HEXDIG\nCHAR = "é"\nDIGIT = "x"', ["é9", "éf"], ["a9", "éx"]),
            ('a = 1*ALPHA\nALPHA =/ "_"', ["a_Z"], ["1"]),
            ("a = BIT CR LF CTL DQUOTE HTAB OCTET SP VCHAR", ['1\r\n\x7f"\tÿ ~'], ['1\r\n\x7f"\tĀ ~']),
            ("a = %xD000-FFFFFFFF", ["\ue000", "\U0010ffff"], [b"\xed\xa0\x80", "a"]),
        ], extension="abnf")
        self.assert_languages([('a = "a"', ["7"], ["a"])], "--start", "digit", extension="abnf")

    def test_abnf_errors(self):
        self.assert_errors([
            ('a = b\nc = <some text>\nb = <some text>', "3:5:", "in rule 'b' is prose", "--start"),
            ('a = numbr\nnumber = "1"', "1:5:", "did you mean 'number'?"),
            ('a = 1#b\nb = "b"', "HTTP list"),
            ('a = "a" | "b"', "with '/'"),
            ("a = 'a'", "double quotes"),
            ("a = “a”", "curly quote"),
            ("a = %x41-", "expected a value"),
            ("a = %b12", "expected a value"),
            ("a = %x39-30", "backwards"),
            ("a = %x110000", "beyond Unicode"),
            ('a = 3*2"a"', "at least 3"),
            ('a = ( "a"\nb = "b"', "1:10:", "expected ')'"),
        ], "abnf")
        self.assertIn("does not fit in a byte", self.check("a = %x100", "--input", "bytes", extension="abnf").stderr)

    def test_abnf_warnings(self):
        self.assert_warnings([
            ('a = "a"\nb = missing <prose\n  on two lines>',),
            ('a = "a"\nA = "b"', "defined twice"),
            ('a =/ "a"', "only '=/'"),
            ("a = %x80-BF %x80-BF", "--input bytes"),
        ], "abnf")

    def test_jflap_errors(self):
        production = "<structure><type>grammar</type><production><left>{}</left></production></structure>"
        self.assert_errors([
            (automaton("turing", ""), "Turing machine"),
            (production.format("aS"), "unrestricted"),
            (production.format("a"), "unrestricted"),
            (automaton("fa", loop("a", 5)), "no state has the id '5'"),
            (automaton("fa", "<state id='0'/>"), "the id of another"),
            (automaton("fa", "<state id='1'><initial/></state>"), "second initial"),
            (automaton("fa", "", state=""), "no state is initial"),
            ("<structure type='editor_panel'/>", "JFLAP 8"),
            ("<html/>", "not a JFLAP file"),
            ("<structure>\n<type>fa</structure>", "2:11:", "mismatched tag"),
            ("<structure a=“b”/>", "curly quote"),
            (automaton("fa", loop("&e;")), "undefined entity"),
            ('<!DOCTYPE structure [<!ENTITY e "a">]>' + automaton("fa", loop("&e;")), "DOCTYPE"),
        ], "jff")
        done = self.check(automaton("fa", ""), "--accept-by", "empty-stack", extension="jff")
        self.assertIn("has no stack", done.stderr)

    def test_jflap_warnings(self):
        self.assert_warnings([
            (automaton("pda", "", state="<initial/>"), "--accept-by empty-stack"),
            (automaton("fa", loop("a,b") + loop("[0-9]") + loop(",")), "'a,b'", "'[0-9]'"),
        ], "jff")

    def test_jflap_start_keeps_the_first_stack_symbol(self):
        self.assert_language([ZGC, "run", CASES / "final-state.jff", "--start", "start_1"], ["c"], ["a"])

    def test_nltk(self):
        self.assert_errors([
            ("S -> NP[NUM=sg]", "feature grammars"),
            ("S -> 'a", "not closed"),
            ("S : 'a'", "'->'"),
        ], "cfg")
        self.assert_warnings([
            ("S -> 'a' | NP", "no rule is named 'NP'"),
            (b"S -> 'ni\xf1o' 'a\xf1o'", "Latin-1"),
        ], "cfg")
        self.assert_languages([(b"S -> 'ni\xf1o'", ["niño"], ["nino"]), ("S -> Ä 'S'\nÄ -> 'Ä'", ["Ä S"], ["S"])],
                              extension="cfg")

    def test_bison(self):
        self.assert_errors([
            ("%token NUMBER\n%%\ns : NUMBR ;", "3:5:", "did you mean 'NUMBER'?"),
            ("%token s\n%%\ns : 'a' ;", "can't be a token"),
            ("%{ int x;\n%%\ns : ;", "1:1:", "no '%}'"),
            ("%%\n| 'a'", "belongs to no rule"),
            ("s ::= A B.", "a Bison rule is written"),
        ], "y")
        self.assert_warnings([("%left '+'\n%right '^'\n%%\ns : 'a' %prec '+'", "precedence is ignored")], "y")
        self.assert_languages([
            ("%token a\n%%\ns : a 'a' \"a\" ' ' '\\101' '\\x41'", ["a 'a' \"a\" \\x20 A A"], ["a a a \\x20 A A"]),
            ('%token A "B" B "x"\n%%\ns : "B" B', ["A B"], ["B B", "A x"]),
        ], extension="y")

    def test_the_projects_own_parsers_are_read(self):
        self.assert_language([ZGC, "run", ROOT / "grammar" / "nltk.y"], ["NAME ARROW WORD | NAME END"], ["NAME END"])


class Decoding(ReadingCase):
    COMMENTS = {".zg": b"# \xe9\xff", ".cfg": b"# \xe9\xff", ".abnf": b"; \xe9\xff", ".y": b"/* \xe9\xff */",
                ".jff": b"<!-- \xe9\xff -->"}

    def variants(self, text, suffix):
        for codec in ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"):
            yield ("\ufeff" + text).encode(codec)
        yield text.encode("utf-16-le")
        yield text.encode("utf-16-be")
        for line_end in ("\r\n", "\r", "\r\r\n", " \t\n"):
            yield text.replace("\n", line_end).encode()
        yield text.rstrip("\n").encode()
        yield b"\n" + text.encode() + b"\x1a"
        yield text.encode().replace(b"\n", b"\n" + self.COMMENTS[suffix] + b"\n", 1)
        if suffix != ".jff":
            yield text.replace("\n", "\u00a0\n\u00a0").encode()

    def test_every_spec_reads_the_same_however_it_was_saved(self):
        for spec, flags, _, _ in cases():
            wanted = self.succeed(ZGC, "convert", spec, *flags, "--to", "z").stdout
            for number, variant in enumerate(self.variants(spec.read_text(encoding="utf-8"), spec.suffix)):
                with self.subTest(spec=spec.name, variant=number):
                    done = zgc("convert", self.write(spec.name, variant), *flags, "--to", "z")
                    self.assertEqual(done.stdout, wanted, done.stderr)

    def test_utf16_beyond_the_first_plane(self):
        self.assert_languages([("S : '😀'".encode("utf-16"), ["😀"], [""])])

    def test_jflap_in_latin1(self):
        text = '<?xml version="1.0" encoding="ISO-8859-1"?>' + automaton("fa", loop("é"))
        self.assert_languages([(text.encode("latin-1"), ["éé"], ["e"])], extension="jff")
