"""What users see of x - y, !, %lexical, %skip and %word: messages, warnings, nodes and pictures."""
import unittest

from recognizers import NODES, NodeCase
from support import ENGINES, ZGC, zgc

SUMS = """%skip blank
%word Name
%lexical Number
%left '+'
%left '*'
program : ('let' Name '=' sum ';')* ;
sum     : sum '+' sum | sum '*' sum | '(' sum ')' | Name | Number ;
Name    : [a-z]+ ;
Number  : [0-9]+ | '#' [0-9]+ ;
blank   : ' ' | '{' [a-z ]* '}' ;
"""
NESTED_COMMENTS = SUMS.replace("'{' [a-z ]* '}'", "'{' ([a-z] | blank)* '}'")


class Words(NodeCase):
    def run_zgc(self, command, text, *arguments, **options):
        return zgc(command, self.write("spec.zg", text), *arguments, **options)

    def assert_everywhere(self, text, accept, reject):
        for engine in ENGINES:
            self.assert_language([ZGC, "run", self.write("spec.zg", text), "--engine", engine], accept, reject)

    def test_a_reject_names_tokens(self):
        for text, line in (("let x = let;", "1:9: unexpected 'let'; expected Name, Number or '('"),
                           ("letx = 1;", "1:1: unexpected 'letx'; expected 'let' or the end of the input"),
                           ("let x = 1 {a", "1:11: unexpected '{a'; expected ';', '+' or '*'"),
                           ("let x = {a} ", "1:13: unexpected end of the input; expected Name, Number or '('")):
            for engine in ("stream", "logspace"):
                self.assertEqual(self.run_zgc("run", SUMS, "-s", text, "--engine", engine).stdout, f"reject '{text}':{line}\n")
        self.assertRegex(self.run_zgc("run", SUMS, stdin=b"let x\xff").stdout, ":1:6: the input is not UTF-8 here")

    def test_check_says_whether_there_is_a_lexer(self):
        done = self.run_zgc("check", SUMS)
        self.assertRegex(done.stdout, r"\nlexer: 9 tokens, \d+ states\n")
        self.assertEqual(done.stderr, "")
        self.assertIn("\nlexer: none, as blank is recursive;", self.run_zgc("check", NESTED_COMMENTS).stdout)

    def test_check_warns_of_the_usual_slips(self):
        warnings = self.run_zgc("check", SUMS.replace("%word", "%lexical")).stderr
        self.assertRegex(warnings, r"6:12: warning: the keyword 'let' is also a Name(.|\n)*%word Name")
        self.assertRegex(warnings, r"warning: 'let' can run together with what follows it: in 'let[a-z]' it may end after 'let'")
        warnings = self.run_zgc("check", "%skip K\n%lexical N\nS : N+ ;\nN : [0-9]+ ;\nK : ' ' ;").stderr
        self.assertRegex(warnings, r"3:5: warning: N can run together with what follows it: in '00'(.|\n)*put !\[0-9\] right behind it")
        warnings = self.run_zgc("check", SUMS.replace("'{' [a-z ]* '}'", "'%' [^\\n]*")).stderr
        self.assertRegex(warnings, r"10:1: warning: skipped text can end too early(.|\n)*!\[\^\\n\]")

    def test_literals_that_overlap_keep_the_lexer(self):
        spec = "%skip K\n%word N\nS : T '=' N ('>>' N)* ;\nT : N ('<' T '>')? ;\nN : [a-z]+ ;\nK : ' ' ;"
        self.assert_everywhere(spec, ["a<b<c>>=d>>e", "a<b<c> >= d >> e"], ["a<b>>=d", "a=d> >e"])
        self.assertRegex(self.run_zgc("check", spec).stdout, r"\nlexer: \d+ tokens")

    def test_a_ban_before_a_field_or_a_scope(self):
        self.assert_everywhere("%counters n in S\nS : !'0' %decimal(n) ':' .{n} ;", ["10:0123456789", "1:a"], ["01:a", "0:", "2:a"])
        self.assert_everywhere("%counters n in A\nS : (A | '-' !'1' A)* ;\nA : %digit(n, [0-2]) %sized(n, B*) ;\nB : [ab] !'b' ;",
                               ["2ba-2aa1b", "-0"], ["-1a", "2ab", "-2a"])

    def test_skipped_text_that_fails_on_what_follows(self):
        self.assert_everywhere("%skip K\nS : [ab]* ;\nK : ' ' !'b' ;", [" a ", "b a"], [" b", "a b"])

    def test_tokens_as_input(self):
        self.assert_everywhere("%input tokens\n%token NOTE\n%skip K\nS : ('a' !'b' | (. - 'a') - NOTE)* ;\nK : NOTE ;",
                               ["NOTE a NOTE b", "b a"], ["a b"])

    def test_errors(self):
        for text, message in (("S : A - 'a' ;\nA : 'a' A? ;", "1:5: error: a side of '-' may not reach recursion"),
                              ("%counters n\nS : 'a' - ('b' {n++}) ;", "2:12: error: a side of '-' may not reach an effect"),
                              ("S : ('a' !'b') - 'a' ;", "1:6: error: a side of '-' may not reach '!'"),
                              ("S : !'ab' ;", "1:5: error: '!' looks at one symbol"),
                              ("S : !S ;", "1:5: error: '!' looks at one symbol"),
                              ("%word S\nS : 'a' S? ;", "2:1: error: the rule of %word may not reach recursion"),
                              ("%skip K\nS : 'a' ;", "1:7: error: no rule is named 'K'"),
                              ("%skip S\n%skip S\nS : 'a' ;", "2:1: error: %skip is given twice"),
                              ("%machine\n%skip K\n%accept q\nq -> q : 'a'", "2:1: error: %skip does not go with %machine"),
                              ("%skip K\n%counters n in S\nS : 'a' ;\nK : ' ' {n++} ;", "4:9: error: counter 'n' is changed outside"),
                              ("S : . - (.* 'a' .{40}) ;", "1:5: error: the finite automaton for this passes the limit")):
            done = self.run_zgc("check", text)
            self.assertEqual(done.returncode, 2, text)
            self.assertIn(message, done.stderr)

    @unittest.skipUnless(NODES.exists(), "the build has no tests/nodes")
    def test_nodes_leave_out_skipped_text_and_follow_precedence(self):
        for text in (SUMS, NESTED_COMMENTS):
            (nodes,) = self.nodes(self.write("spec.zg", text), "program,sum,Number,blank", [" let x = a {c} + #2 * 3 {d} ; "], "faults")
            self.assertEqual([node.rsplit(":", 1)[0] for node in nodes[1:]], [
                "sum:3:9:10:0", "Number:1:17:19:0", "sum:4:17:19:1", "Number:0:22:23:0", "sum:4:22:23:1", "sum:1:17:23:2",
                "sum:0:9:23:2", "program:0:1:29:1"])

    @unittest.skipUnless(NODES.exists(), "the build has no tests/nodes")
    def test_skipped_text_alone_is_a_prefix(self):
        """c/nodes.c checks the prefixes. The cycle leaves the nodes to a second automaton."""
        spec = self.write("spec.zg", "%skip K\nS : A* ;\nA : 'a'? ;\nK : '--' ;")
        self.assertEqual([line[0] for line in self.nodes(spec, "S,A", ["--a", "-a"])], ["accept", "reject"])

    def test_explain_and_draw_use_the_written_rules(self):
        self.assertRegex(self.run_zgc("explain", SUMS, "-s", "let ab = {c} 12;").stdout, r"^accept\nlet ab = 12 +;\n +└sum┘\n└program")
        tree = self.run_zgc("explain", NESTED_COMMENTS, "-s", "let ab = 12;").stdout
        self.assertEqual([name in tree for name in ("└Name", "└sum", "_part", "except")], [True, True, False, False])
        picture = self.run_zgc("draw", SUMS + "other : (Name - 'x') ![a-c] ;").stdout
        for label in ("skipped between tokens", "a whole word", ">lexical<", "but not", "![a-c]"):
            self.assertIn(label, picture)
