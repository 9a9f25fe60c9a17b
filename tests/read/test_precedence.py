"""Precedence is read as Bison reads it, survives printing, and never changes the language."""
from reading import ReadingCase
from support import ENGINES, ZGC

HARNESS = ZGC.parent / "tests" / "precedence"
CALCULATOR = """\
%left '+' '-'
%left '*'
%precedence 'UMINUS'
%right '**'
e : e '+' e | e '-' e | e '*' e | e '**' e | '-' e %prec 'UMINUS' | '(' e ')' | 'x' ;
"""


class Precedence(ReadingCase):
    def assert_levels(self, text, wanted, extension="zg"):
        """`wanted` is what c/precedence.c prints, with commas between the lines. The printout must have it too."""
        spec, printed = self.write(f"spec.{extension}", text), self.folder / "printed.zg"
        self.succeed(ZGC, "convert", spec, "--to", "z", "-o", printed)
        for path in (spec, printed):
            self.assertEqual(", ".join(self.succeed(HARNESS, path).stdout.splitlines()), wanted, path.read_text())
        self.assertEqual(self.succeed(ZGC, "convert", printed, "--to", "z").stdout.split("\n\n")[1],
                         printed.read_text().split("\n\n")[1])

    def test_a_later_line_binds_tighter(self):
        self.assert_levels(CALCULATOR, "%left, %left, %precedence, %right, "
                                       "e 1: 1, e 1: 1, e 2: 2, e 4: 4 0, e 3: 1, e 0: 0 0, e 0: 0")

    def test_an_alternative_has_the_level_of_its_last_literal(self):
        self.assert_levels("s : '?' s ':' s | ':' s '?' | '?' %prec %empty | %prec '?' ;\n%right '?'",
                           "%right, s 0: 1 0, s 1: 0 1, s 0: 1, s 1:")

    def test_every_spelling_has_the_level(self):
        self.assert_levels("%left \"\\x2B\" '-' 'or'i\n%nonassoc '*'\ns : '+' | [+\\-] | [+*] | 'OR'i | 'or' | '++' ;",
                           "%left, %nonassoc, s 1: 1, s 1: 1, s 0: 0, s 1: 1 0, s 0: 0 0, s 0: 0 0")
        self.assert_levels("%input tokens\n%left 'AND' OR\n%token AND OR\ns : AND | 'OR' %prec AND | [AND OR] | 'x' ;",
                           "%left, s 1: 1, s 1: 1, s 1: 1, s 0: 0")

    def test_groups(self):
        levels = "%left '+'\n%left '*'\n"
        self.assert_levels(levels + "s : ('+' | '*') ('a' | 'b') ;", "%left, %left, () 1: 1, () 2: 2, s 0: 0")
        self.assert_levels(levels + "s : '+' ('a' %prec '*') ('b' s %prec '+')* ;",
                           "%left, %left, () 2: 0, () 1: 0, s 1: 1")

    def test_pairs_of_counters_become_integers_with_their_levels(self):
        self.assert_levels("%grammar cfgc\n%counters a b\n%left '+'\ns : '+' {a++} | 'x' {b++} %prec '+' ;",
                           "%left, s 1: 1, s 1: 0")

    def test_bison(self):
        self.assert_levels("%token N\n%left '+'\n%right '^'\n%precedence NEG\n%%\n"
                           "e : e '+' e | e '^' e | '+' e %prec NEG | e '+' N | '+' %prec N | '+' %prec '?' ;",
                           "%left, %right, %precedence, e 1: 1, e 2: 2, e 3: 1, e 0: 1 0, e 0: 1, e 0: 1", "y")

    def test_bison_aliases_and_late_declarations(self):
        self.assert_levels("%binary \"<=\"\n%token LE \"<=\"\n%left error\n%%\n"
                           "e : e LE e | \"<=\" | 'x' %prec LATE | 'y' %prec error ;\n%left LATE ;",
                           "%nonassoc, %left, %left, e 1: 1, e 1: 1, e 3: 0, e 2: 0", "y")

    def test_bison_takes_the_last_word_on_default_precedence(self):
        rules = "%left '+'\n%%\ne : e '+' e | '+' | 'x' %prec '+' ;\n"
        self.assert_levels(rules + "%no-default-prec ;", "%left, e 0: 1, e 0: 1, e 1: 0", "y")
        self.assert_levels("%no-default-prec\n" + rules + "%default-prec ;", "%left, e 1: 1, e 1: 1, e 1: 0", "y")

    def test_bison_warnings(self):
        self.assert_warnings([
            ("%left '+'\n%right '^'\n%%\ns : 'a' %prec '+'",),
            ("%nonassoc '<'\n%nonassoc '='\n%%\ns : 'a'", "%nonassoc rules nothing out"),
            ("%left '+'\n%right '+'\n%%\ns : 'a'", "2:8: warning: this token keeps the precedence"),
        ], "y")

    def test_no_verdict_changes(self):
        for text, accept, reject in [
            (CALCULATOR, ["x+x*x", "-x**-x", "x--x"], ["x+", "UMINUS", "UMINUSx"]),
            ("%nonassoc '<'\ne : e '<' e | 'x' ;", ["x<x", "x<x<x"], ["x<"]),
            # Only the parse that precedence passes over gets to the end, or meets the counter.
            ("%left '+'\ns : e | 'x' '+' 'x' '+' 'y' ;\ne : e '+' e | 'x' ;", ["x+x+y", "x+x+x"], ["x+y"]),
            ("%counters n\n%left 'a'\n%left 'b'\ns : t 'b' | 'a' 'b' {n++} ;\nt : 'a' ;", ["ab"], ["a"]),
        ]:
            for engine in ENGINES:
                with self.subTest(spec=text, engine=engine):
                    self.assert_language([ZGC, "run", self.write("spec.zg", text), "--engine", engine], accept, reject)

    def test_a_label_is_no_token(self):
        text = "%input tokens\n%precedence 'UMINUS'\ns : '-' . %prec 'UMINUS' ;"
        self.assert_languages([(text, ["- -"], ["- UMINUS"])])
        self.succeed(ZGC, self.write("spec.zg", text), "-d", "-o", self.folder / "recog.c")
        self.assertNotIn("UMINUS", (self.folder / "recog.h").read_text())

    def test_other_forms_drop_it(self):
        plain = CALCULATOR.split("\n")[4].replace(" %prec 'UMINUS'", "")
        for form, kind in [("cnf", "z"), ("cfgc", "z"), ("cfgc", "cfgc"), ("machine", "z")]:
            outputs = [self.succeed(ZGC, "convert", self.write("spec.zg", f"%grammar {kind}\n{text}"), "--to", form)
                       for text in (CALCULATOR, plain)]
            self.assertEqual(outputs[0].stdout, outputs[1].stdout)

    def test_errors(self):
        self.assert_errors([
            ("%left '+'\n%right \"+\"\ns : '+' ;", "2:8:", '"+" is given a precedence twice'),
            ("%input tokens\n%token A\n%left A 'A'\ns : A ;", "3:9:", "given a precedence twice"),
            ("s : '-' s %prec 'NEG' | 'x' ;", "1:17:", "'NEG' has no precedence", "%left"),
            ("%left '+'\ns : 'x' %prec '+' %prec '+' ;", "2:19:", "has a %prec already"),
            ("%left NEG\ns : 'x' ;", "1:7:", "no token is named 'NEG'", "put it in quotes"),
            ("%left s\ns : 'x' ;", "1:7:", "'s' is a rule"),
            ("%left ''\ns : 'x' ;", "1:7:", "an empty literal"),
            ("%left\ns : 'x' ;", "1:1:", "expected a line like '%left '+' '-''"),
            ("%left [+]\ns : 'x' ;", "1:7:", "unexpected class"),
            ("s : 'x' %prec ;", "1:15:", "expected name, literal or %empty"),
            ("%lefft '+'\ns : 'x' ;", "did you mean '%left'?"),
            ("%machine\n%left 'a'\n%accept p\np -> p : 'a'", "2:1:", "%left does not go with %machine"),
            ("%machine\n%accept p\np -> p : 'a' %prec 'a'", "3:14:", "unexpected %prec"),
        ])
