"""ABNF, JFLAP, NLTK and Bison files, how specs are decoded, and the examples in the two pages on reading."""
import json
import re
import unicodedata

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
        for page in ("language.md", "words.md", "importing.md"):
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

    def test_abnf_prose_ends_at_the_first_bracket_where_it_can(self):
        self.assert_languages([
            ('a = 0<"> "x" 0<">', ["x"], [""]),
            ('a = 0<a "b> ">" ; a 5" disk', [">"], [""]),
            ('a = 0<any but ">"> "x" 0<">" or "@" or "<"> "y"', ["xy"], ["x"]),
            ('a = 0<any but "<" and ">" here> "x" ; as in "y"', ["x"], [""]),
        ], extension="abnf")

    def test_abnf_rules_that_look_like_page_furniture(self):
        self.assert_languages([
            ('a = "x"\n  b 0<see [Page 3]>\nb = "y"', ["xy"], ["x"]),
            ('a = "x"\n  internet-draft " 2020"\ninternet-draft = "y"', ["xy 2020"], ["x"]),
            ('a = "x"\nInternet-Draft   The "x" Scheme   May 2020\n  "y"', ["xy"], ["x"]),
        ], extension="abnf")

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
            (automaton("fa", loop("a,b") + loop("[0-9]") + loop(",")), "'a,b'"),
            (automaton("pda", loop("[0-9]")), "'[0-9]' is read as one string"),
            (automaton("fa", loop("[a-zA-Z]") + loop("[a,c]") + loop("x[0-9]")), "'[a-zA-Z]'", "'[a,c]'", "'x[0-9]'"),
            (automaton("fa", loop("[9-0]")), "backwards"),
        ], "jff")

    def test_jflap_ranges(self):
        self.assert_languages([
            (automaton("fa", loop("[α-γ]") + loop("[--/]")), ["αβγ", "-./"], ["δ", "[α-γ]", ","]),
            (automaton("fa", loop("[a-cx-z]")), ["abc"], ["x", "-"]),
            (automaton("fa", loop("x[0,2]")), ["012"], ["x0", ","]),
            (automaton("fa", loop("[9-0]")), [""], ["9", "0", "[9-0]"]),
            (automaton("fa", loop("[") + loop("[a]")), ["[", "[a]"], ["a"]),
            (automaton("pda", loop("[0-9]")), ["[0-9]"], ["5"]),
        ], extension="jff")

    def test_jflap_variables_are_the_capitals(self):
        def grammar(productions):
            rows = (f"<production><left>{left}</left><right>{right}</right></production>" for left, right in productions)
            return f"<structure><type>grammar</type>{''.join(rows)}</structure>"

        # Only characters that every Python knows.
        old = [c for c in map(chr, range(0xA1, 0xFFFE)) if unicodedata.ucd_3_2_0.category(c)[0] in "LNS"]
        capitals = "".join(filter(str.isupper, old))
        others = "".join(c for c in old if not c.isupper() and (c < "\u2e80" or c > "\uff00")) + "𝐀"
        self.assert_languages([
            (grammar([("S", capitals), *((c, "a") for c in capitals)]), ["a" * len(capitals)], [capitals]),
            (grammar([("S", others)]), [others], [""]),
        ], extension="jff")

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
            ("S -> 'a' '' | \"\"", "1:10: warning: this is read as the empty string, but NLTK"),
        ], "cfg")
        self.assert_languages([(b"S -> 'ni\xf1o'", ["niño"], ["nino"]), ("S -> Ä 'S'\nÄ -> 'Ä'", ["Ä S"], ["S"])],
                              extension="cfg")

    def test_nltk_names(self):
        for name in ("々", "〆", "ↀ", "ㆀ", "ﻻ", "𝐀", "/", "1", "A-", "A->B", "A->", "A-->", "A^<B-C>"):
            self.assert_languages([(f"%start {name}\nS -> 'b'\n{name} -> 'a' {name}|", ["a a", ""], ["b"])], extension="cfg")
        self.assert_languages([
            ("S -> São maçã Â\nSão -> 'a'\nmaçã -> 'b'\nÂ->'c'".encode("latin-1"), ["a b c"], ["a b"]),
            ("S->A B-\nA->'a'\nB- \\\n -> 'b'", ["a b"], ["a"]),
        ], extension="cfg")

    def test_nltk_spaces_and_lines(self):
        spaces = [c for c in map(chr, range(0x3001)) if c.isspace() and c not in "\r\n"]
        self.assert_languages([
            ("S -> " + "".join(f"A{space}" for space in spaces) + "\nA -> 'a'", ["a " * len(spaces)], ["a"]),
            ("S -> 'a' '' 'b' | ''", ["a b", ""], ["a"]),
        ], extension="cfg")
        spec = self.write("spec.cfg", "S -> 'New  \\ \n  York'")
        self.assertIn("'New York'", self.succeed(ZGC, "convert", spec, "--to", "z").stdout)

    def test_feature_grammars_are_refused(self):
        self.assert_errors([("% start S\nS -> NP[NUM=?n] VP[NUM=?n]", "spec.fcfg:1:1: error: feature grammars"),
                            ("S -> 'a'", "--from cfg")], "fcfg")
        self.assert_languages([("S -> 'a'", ["a"], [""])], "--from", "cfg", extension="fcfg")

    def test_check_names_the_start_rule(self):
        for name, text, flags, start in (("spec.zg", "S : T ; T : 'a'", [], "S"),
                                         ("spec.zg", "<a\\x0Ab> : 'a'", [], "<a\\x0Ab>"),
                                         ("spec.y", "%start t\n%%\ns : ; t : s ;", [], "t"),
                                         ("spec.abnf", 'a = "a"\nURI-ref = a', ["--start", "uri-ref"], "URI-ref")):
            printed = self.succeed(ZGC, "check", self.write(name, text), *flags).stdout
            self.assertIn(f"start rule: {start}", printed.splitlines())

    def test_bison(self):
        self.assert_errors([
            ("%token NUMBER\n%%\ns : NUMBR ;", "3:5:", "did you mean 'NUMBER'?"),
            ("%token s\n%%\ns : 'a' ;", "can't be a token"),
            ("%{ int x;\n%%\ns : ;", "1:1:", "no '%}'"),
            ("%%\n| 'a'", "belongs to no rule"),
            ("s ::= A B.", "a Bison rule is written"),
        ], "y")
        self.assert_languages([
            ("%token a\n%%\ns : a 'a' \"a\" ' ' '\\101' '\\x41'", ["a 'a' \"a\" \\x20 A A"], ["a a a \\x20 A A"]),
            ('%token A "B" B "x"\n%%\ns : "B" B', ["A B"], ["B B", "A x"]),
        ], extension="y")

    def assert_reads_a_then_b(self, rules):
        self.assert_languages([(f"%glr-parser\n%%\n{rule}", ["a b"], ["a", "a b b"]) for rule in rules], extension="y")

    def test_bison_comments_between_any_two_words(self):
        words = "s [ head ] : 'a' [ x ] %dprec 2 %merge <f> %expect 0 %expect-rr 0 %prec 'a' <int> {} [ y ] 'b' ;".split()
        self.assert_reads_a_then_b(gap.join(words) for gap in (" ", "/* ] */", "// ] \\\n", '\n#line 1 "f"\n', ","))

    def test_bison_code_ends_where_bison_ends_it(self):
        self.assert_reads_a_then_b(f"s : 'a' {code} 'b' ;" for code in (
            "{ <% } }", "{ { %> }", "{ 1 <<% 2 }", "{ <\\\n% } }", "{ /\\\n* } *\\\n/ }", "{ /\\\n/ }\n }",
            "{ // \\ \n }\n }", '{ "\\\\\n"}" }', "{ 'a long string with a }' }", "{ u8'}' }", "{ 1'000; }",
            "%?{ '}' }", "%?\n{ ok }", "<a->b<c>> {}", "<a//b> {}", "= { old }"))

    def test_bison_escapes(self):
        self.assert_languages([
            ("%%\ns : '\\x000041' '\\u0042' '\\U00000043' \"\\1041\" '\\?' \"a\\\nb\"", ["A B C D1 ? ab"], ["A B C D ? ab"]),
            ('%%\ns : "\\n" "\\\\n"', ['\\n "\\n"'], ["\\n \\n"]),
        ], extension="y")
        self.assert_errors([("%%\ns : '\\x100000041' ;", "2:5:", "no character"), ("%%\ns : '\\uD800' ;", "no character")], "y")
        self.assert_warnings([("%%\ns : '\\q' '\\u41' ;", "unknown to C", "too few digits")], "y")

    def test_bison_declarations(self):
        self.assert_languages([
            ("%%\ns : 'a' %prec a", ["a"], ["'a'"]),
            ("%nterm u\n%%\ns : 'a' | u 'b'", ["a"], ["b", "u b"]),
            ('%token A "x" A "y"\n%%\ns : "x" "y"', ["A y", "x y"], ["A A", "y y"]),
            ('%token A _("x")\n%%\ns : "x"', ["A", "x"], [""]),
            ('%token error "x"\n%%\ns : "x"', ["x"], ["error"]),
            ("%%\ns : 'a' %token X ; t : X %start t ; %code top {} ; %printer {} <*> t ; t : s", ["X", "a"], ["a X"]),
        ], extension="y")
        self.assert_warnings([
            ("%pure_parser\n%define a.b c\n%name-prefix=\"p\"\n%start s s\n%%\ns : ;",),
            ("%strat t\n%%\ns : t ; t : ;", "1:1: warning: unknown directive '%strat'"),
            ('%token A "x" B "x" A "y"\n%%\ns : A ;', "an earlier token", "an alias already"),
        ], "y")

    def test_bison_drops_nothing_from_a_rule(self):
        self.assert_errors([(f"%%\ns : 'a' {rest} ;", *parts) for rest, *parts in (
            ("%perc X 'b'", "2:9: error: unknown directive '%perc' in rule 's'"),
            ("%define x 'b'", "2:9: error: misplaced directive '%define'"),
            ("%left 'b' | 'c'", "2:19:", "belongs to no rule"),
            ("%code 'b'", "2:15:", "unexpected character"),
            ("%dprec 'b'", "2:16:", "expected number"),
            ("%merge 'b'", "2:16:", "expected <type>"),
            ("1 'b'", "2:9:", "unexpected number"),
            ("<b> 'c'", "2:13:", "expected braced code"),
            ("| [b]", "2:11:", "unexpected named reference"),
            ("= 'b'", "2:9:", "unexpected '='"),
            ("{ /* }", "2:9:", "has no '}'"),
        )], "y")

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
            yield re.sub(r"(?<!\\)\n", "\u00a0\n\u00a0", text).encode()  # C would not join a line after one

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
