"""The stream engine on grammars that are large or have conflicts. Work is counted in steps, never timed."""
import random
import re
import sys

from recognizers import JSON, RecognizerCase
from support import ROOT, SANITIZE, ZGC, zgc

WORKLOADS = ROOT / "bench" / "workloads"
UNION, LIKE, LADDER, HEADER = (WORKLOADS / name for name in ("union.y", "like.y", "ladder.zg", "header.zg"))
MIRROR = "S : (M ';')* ; M : 'a' M 'a' | 'b' M 'b' | %empty ;"


class StreamCase(RecognizerCase):
    def spec(self, spec):
        return self.write("spec.zg", spec) if isinstance(spec, str) else spec

    def run_on(self, spec, text, *flags):
        """The line without its name and figures, and the figures."""
        done = zgc("run", self.spec(spec), self.write("in", text), "--stats", *flags)
        line, engine, steps, memory = re.fullmatch(r"(.*) engine=(\w+) steps=(\d+) memory=(\d+)\n", done.stdout).groups()
        return line.replace(f" {self.folder}/in", ""), {"engine": engine, "steps": int(steps), "memory": int(memory)}

    def assert_cheap(self, spec, text, wanted="accept", steps_per_byte=1.5, spare=200):
        line, figures = self.run_on(spec, text)
        self.assertEqual((line[:len(wanted)], figures["engine"]), (wanted, "stream"))
        self.assertLessEqual(figures["steps"], steps_per_byte * len(text) + spare)
        return figures

    def report(self, spec, *flags):
        return self.succeed(ZGC, "check", self.spec(spec), *flags).stdout


class FirstGuess(StreamCase):
    def test_operators_are_linear_whole_and_in_pieces(self):
        for count in (2000, 40_000):
            self.assert_cheap(UNION, "SELECT UNION " * count + "SELECT")
            self.assert_cheap(LIKE, "X LIKE X OR X LIKE X ESCAPE X OR " * count + "X")
            self.assert_cheap(LADDER, "if a then b else " * count + "c")

    def test_a_miss_that_no_parse_could_mend_is_placed_at_once(self):
        long = "X LIKE X OR " * 30_000
        for text, place in ((long, f"1:{len(long) + 1}: unexpected end of the input; expected 'X'"),
                            (long + "X X OR X", f"1:{len(long) + 3}: unexpected 'X'; expected 'OR'"),
                            (long + "Y", f"1:{len(long) + 1}: unknown word 'Y'; expected 'X'")):
            self.assert_cheap(LIKE, text, f"reject:{place}", spare=300_000)

    def test_a_short_miss_lists_what_any_parse_expects(self):
        self.assertEqual(self.run_on(LIKE, "X LIKE X OR X X")[0],
                         "reject:1:15: unexpected 'X'; expected 'OR', 'LIKE', 'ESCAPE' or the end of the input")

    def test_a_guess_that_fails_changes_no_verdict(self):
        self.assertEqual(self.run_on(LIKE, "X LIKE X OR X ESCAPE X", "--engine", "stream")[0], "accept")

    def test_the_chart_rejects_at_the_place_that_the_guess_reached(self):
        spec = "%input tokens\n%left '+'\nE : 'a' | E '+' E | E '+' E '!' E | '(' E ')' ;"
        text = "( a" + " + a" * 400
        line, figures = self.run_on(spec, text)
        self.assertEqual(figures["engine"], "chart")
        self.assertEqual(line, f"reject:1:{len(text) + 1}: unexpected end of the input; expected '+', '!' or ')'")

    def test_it_is_bisons_parse(self):
        """In each, the wrong way would be taken if the precedence of a rule passed to the one around it."""
        for rules, text in (
                ("%left '!'\n%left '$'\n%%\ns : e | e '=' e ; e : 'a' | '$' e bang | e '!' ';' | e '+' e ; bang : %empty | '!' ;",
                 "$ a ! = a"),
                ("%left LOW\n%left ')'\n%%\ns : e ; e : p %prec LOW | '(' e ')' '!' ; p : '(' 'q' ')' | '(' p ')' | p '+' p ;",
                 "( ( q ) )")):
            self.assert_cheap(self.write("spec.y", rules), text, steps_per_byte=1, spare=len(text.split()) + 2)

    def test_a_large_grammar_needs_no_second_try(self):
        spec = self.write("large.y", self.succeed(sys.executable, WORKLOADS / "make-grammar", 3, 120).stdout)
        self.assertRegex(self.report(spec), r"conflicts: in (\d+) states, \1 of them with precedence")
        statement = "IF NAME LIKE NUMBER OP0 W1 ( ) THEN IF NOT NIL THEN SELECT W2 . W3 UNION SELECT NIL ELSE SELECT NIL"
        self.assert_cheap(spec, " ; ".join([statement] * 200))


class Forks(StreamCase):
    def test_the_parser_goes_on_alone_after_a_fork(self):
        document = "[" + ",".join(['{"key": [1.5, "text"]}'] * 20_000) + "]"
        figures = self.assert_cheap(HEADER, "abbaabba:" + document, steps_per_byte=1, spare=1000)
        self.assertLess(figures["memory"], 20_000)

    def test_forks_on_a_deep_stack_do_not_copy_it(self):
        spec = "S : '(' M ';' S ')' M ';' | 'x' ; M : 'a' M 'a' | 'b' M 'b' | %empty ;"
        self.assert_cheap(spec, "(abba;" * 20_000 + "x" + ")aaaa;" * 20_000, steps_per_byte=60)

    def test_pieces_are_kept_only_within_the_memory(self):
        """The first guess holds for long, and then the input must be read again from the start."""
        spec = """S : L '!' | R '?' ; L : A | L ',' 'x' ; R : B | R ',' 'x' ;
                  A : '[' A ']' | 'x' ; B : '[' B ']' | 'x' ;"""
        text = "[x]" + ",x" * 300_000 + "?"
        for flags, least, most in (((), len(text), 4 * len(text)), (("--memory", 200_000), 0, 200_000)):
            line, figures = self.run_on(spec, text, "--engine", "stream", *flags)
            self.assertEqual(line, "accept")
            self.assertTrue(least <= figures["memory"] <= most, figures)

    def test_counters_settle_a_counted_run_and_a_counted_list(self):
        spec = """%input bytes\n%counters n in text\n%counters items in list
                  S : value* ; value : text | list ;
                  text : '$' %decimal(n) ':' (. {n--})* ',' ; list : '*' %decimal(items) ':' (value {items--})* ;"""
        figures = self.assert_cheap(spec, "*2:$4:,*1:,*1:$0:," * 20_000, steps_per_byte=2)
        self.assertLess(figures["memory"], 30_000)

    def test_an_explosion_of_states_becomes_forks(self):
        spec, rng = self.write("spec.zg", "S : [ab]* 'a' [ab]{40} ;"), random.Random(1)
        self.assertLess(int(re.search(r"automaton of (\d+) states", self.report(spec))[1]), 3000)
        texts = ["".join(rng.choices("ab", k=300)) for _ in range(20)]
        self.assert_language([ZGC, "run", spec, "--engine", "stream"], [text for text in texts if text[-41] == "a"],
                             [text for text in texts if text[-41] == "b"])

    def test_closures_past_their_budget(self):
        """Each rule predicts all the later ones, which is quadratic."""
        count = 900
        spec = ("S : " + " | ".join(f"'{i}:' A{i}" for i in range(count)) + f" ; A{count} : 'c' ;"
                + "".join(f"A{i} : A{i + 1} 'x' | A{i} A{i} 'y' ;" for i in range(count)))
        self.assert_language([ZGC, "run", self.write("spec.zg", spec), "--engine", "stream"],
                             ["899:cx", "898:cxxcxxy", "897:cxcxyxx"], ["899:cxx", "898:cxcxxy", "897:cxcxyx"])


class WithoutAStack(StreamCase):
    def test_lists_lookahead_and_ambiguous_space_take_no_memory(self):
        for spec, text in (("S : L 'xxy' ; L : 'x' L | %empty ;", "x" * 100_000 + "y"),
                           ("A : 'a' B | %empty ; B : 'b' A | '(' A ')' A ;", "ab" * 50_000),
                           ("E : E '+' E | '-' E | '(' E ')' | 'a' ;", "-a+" * 30_000 + "(a)"),
                           ("V : w '[' w V w ']' w | w 'x' w ; w : ' '* ;", " " * 50_000 + "[ x ]" + " " * 50_000)):
            with self.subTest(spec):
                self.assertIn("cost: linear on every input", self.report(spec))
                self.assertEqual(self.assert_cheap(spec, text, steps_per_byte=1)["memory"], 0)

    def test_what_bison_reads_without_a_conflict_has_none(self):
        """As a loop, the list would run beside the nesting."""
        spec = "S : list '!' | nest '?' ; list : %empty | 'a' list ; nest : 'x' | 'a' nest 'b' ;"
        self.assertIn("cost: linear on every input", self.report(spec))

    def test_compiled_code_goes_back_before_reductions_that_lead_nowhere(self):
        spec = self.write("spec.zg", "S : '(' E ')' | '[' E ']' ; E : 'a' | 'a' E 'b' 'c'? | E '+' E '!' ;")
        for command in [ZGC, "run", spec], [self.compile(spec, "--engine", "stream", cflags=SANITIZE)]:
            line = self.succeed("sh", "-c", '"$@" || true', "sh", *command, "-s", "(aab]").stdout
            self.assertEqual(line, "reject '(aab]':1:5: unexpected ']'; expected ')', '+' or 'c'\n")


class Report(StreamCase):
    def test_no_conflict(self):
        self.assertNotRegex(self.report(JSON), "fork|example|conflicts")

    def test_each_kind_of_fork_is_told_in_the_users_rules(self):
        for spec, lines in (
                (MIRROR, "fork: on 'a', end `M : 'a' M 'a' •` or go on to `M : 'a' M 'a' •`\n"),
                (LIKE, "fork: on OR, end `e : e OR e •` or go on to `e : e OR • e`; precedence prefers to end\n"
                       "example: an input that starts with X OR X OR\n"),
                ("%counters n\nS : ('a' {n++} | 'a' {n--})* ;", ", which count differently\nexample: an input that starts with 'a'\n"),
                ("S : [ab]* 'a' [ab]{40} ;", ", which would take too many states to follow together\n")):
            with self.subTest(spec):
                self.assertIn(lines, self.report(spec))

    def test_the_example_is_a_shortest_input_that_forks(self):
        for spec, example in ((MIRROR, "aaa"), ("S : 'if' S | 'if' S 'else' S | 'x' ;", "ifxe"),
                              ("S : '<' (A 'xy' | B 'xz') ; A : '(' A A | 'a' ; B : '(' B B | 'a' ;", "<ax")):
            with self.subTest(spec):
                self.assertIn(f"example: an input that starts with '{example}'\n", self.report(spec))

    def test_states(self):
        states = self.report(LIKE, "--states").split("\nState ")[1:]
        self.assertEqual(len(states), int(re.search(r"automaton of (\d+) states", self.report(LIKE))[1]))
        after_or = next(state for state in states if "e : e OR e •" in state)
        self.assertRegex(after_or, r"\n    OR +reduce e from 2 down \[shift, .*go to state \d+\]\n")
        self.assertRegex(after_or, r"\n    LIKE +shift, .*go to state \d+ \[reduce e from 2 down\]\n")
