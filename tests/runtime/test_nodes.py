"""Which tree the nodes are, when they come, what they cost, and their conduct when memory runs out."""
import json
import unittest

from recognizers import CASES, HARNESSES, JSON, NODES, STRICT_CXX11, NodeCase
from replay_nodes import outline, read_nodes
from support import SANITIZE, call, zgc

SUMS = "%left '+' '-'\n%left '*'\n%right '**'\n%precedence 'NEG'\n"
CALCULATOR = SUMS + "e : e '+' e | e '-' e | e '*' e | e '**' e | '-' e %prec 'NEG' | '(' e ')' | [0-9] ;"
HIDDEN_RECURSION = "s : o s 'a' | 'b' ; o : %empty | 'o' ;"
LATE_CHOICE = "%left '+'\n%left '*'\nl : (s ';')* ; s : x e 'p' | y e 'q' ; x : 'a' ; y : 'a' ; e : e '+' e | e '*' e | 'n' ;"

# Each has a spec, its captures, and inputs with their trees.
TREES = {
    "precedence": (CALCULATOR, "e", {"1-2-3": "e1(e1(e6(1)-e6(2))-e6(3))", "1+2*3": "e(e6(1)+e2(e6(2)*e6(3)))",
                                     "-1*2": "e2(e4(-e6(1))*e6(2))", "1**2**3": "e3(e6(1)**e3(e6(2)**e6(3)))",
                                     "1*2*3": "e2(e2(e6(1)*e6(2))*e6(3))", "1*2**3": "e2(e6(1)*e3(e6(2)**e6(3)))"}),
    "space before an operator": (SUMS + "e : e _ '+' _ e | e _ '*' _ e | 'n' | '-' | '**' ; _ : ' '* ;", "e",
                                 {"n * n + n": "e(e1(e2(n) * e2(n)) + e2(n))", "n + n * n": "e(e2(n) + e1(e2(n) * e2(n)))"}),
    "operators in rules of their own": (SUMS + "e : sum | product | 'n' | '-' | '**' ; sum : e '+' e ; product : e '*' e ;",
                                        "sum,product", {"n*n+n*n+n": "sum(sum(product(n*n)+product(n*n))+n)"}),
    "precedence changes no verdict": ("%left '+'\n%left '*'\ns : e '*' 'k' ; e : e '+' e | e '*' e | 'n' ;", "e",
                                      {"n+n*k": "e(e2(n)+e2(n))*k", "n+n*n*k": "e(e2(n)+e1(e2(n)*e2(n)))*k"}),
    "precedence after a wrong guess": (LATE_CHOICE, "y,e", {"an*n+nq;": "y(a)e(e1(e2(n)*e2(n))+e2(n))q;"}),
    "the earlier alternative": ("s : b | a | 'x' ; a : 'x' ; b : 'x' ;", "all", {"x": "s(b(x))"}),
    "the earlier one, though it ends first": ("s : x y | z ; x : 'a' ; y : 'b' ; z : 'ab' ;", "all", {"ab": "s(x(a)y(b))"}),
    "the earlier one, though it is shorter": ("s : a b ; a : 'x' | 'xx' ; b : 'x'* ;", "a,b", {"xxx": "a(x)b(xx)"}),
    "the earlier one, though it is empty": ("s : a b ; a : %empty | 'x' ; b : 'x'* ;", "a,b", {"x": "a()b(x)"}),
    "repeats take what they can": ("s : a b c d ; a : 'x'? ; b : 'x'{0,2} ; c : 'x'* ; d : 'x'+ ;", "a,b,c,d",
                                   {"xxxxxx": "a(x)b(xx)c(xx)d(x)", "xxx": "a(x)b(x)c()d(x)"}),
    "long repeats and fields too": ("%counters n\n%require n >= 0\ns : a f b ; a : 'x'{0,70} ; f : 'x'* %decimal(n) ; b : [0-9]* ;",
                                    "a,f,b", {"xxx123": "a(xxx)f(123)b()"}),
    "a dangling else": ("s : 'i' s | 'i' s 'e' s | 'x' ;", "s", {"iixex": "s(is1(is2(x)es2(x)))"}),
    "the same, turned round": ("s : 'i' s 'e' s | 'i' s | 'x' ;", "s", {"iixex": "s1(is(is2(x)es2(x)))"}),
    "the counters choose": ("%counters n\ns : t* ; t : 'a' {n++} | 'a' {n -= 2} ;", "t", {"aaa": "t(a)t(a)t1(a)"}),
    "a cycle that counts": ("%counters n\ns : s {n -= 2} | 'a' {n += 6} ;", "s", {"a": "s(s(s(s1(a))))"}),
    "hidden recursion": (HIDDEN_RECURSION, "o", {"baa": "o()o()baa", "oba": "o1(o)ba"}),
    "the empty word": ("%counters n\ns : a {n++} | b | 'x' ; a : %empty ; b : %empty ;", "all", {"": "s1(b())"}),
    "an alternative that derives nothing": ("s : [] | 'a' | 'b' ;", "s", {"b": "s2(b)"}),
    "words": ("%input tokens\ns : a 'y' ; a : o 'x' o ; o : %empty ;", "all", {"  x   y ": "  s(a(o()xo())   y) "}),
}


@unittest.skipUnless(NODES.exists(), "the build has no tests/nodes")
class Trees(NodeCase):
    def test_the_wanted_tree(self):
        for name, (spec, capture, trees) in TREES.items():
            with self.subTest(name):
                lines = self.nodes(self.write("spec.zg", spec), capture, trees)
                self.assertEqual({text: outline(read_nodes(words[1:])[1], text) for text, words in zip(trees, lines)}, trees)

    def test_numbers(self):
        spec = self.write("spec.zg", "%input bytes\n%counters a b\n%require a >= 0\n%require b >= 0\n"
                                     "s : %be(a, 8) inner %le(b, 8) ; inner : %varint(b) %hex(b, 2) ;")
        small, large = b"\0" * 7 + b"\x05", b"\x7f" + b"\0" * 7
        self.assertEqual(self.nodes(spec, "all", [small + b"\x81\x011f\0\1" + b"\0" * 6, large + b"\x0000" + large[::-1]]),
                         [["accept", "inner:0:8:12:0:160", "s:0:0:20:1:261"], ["undecided"]])

    def test_known_cases(self):
        for path in sorted([*CASES.glob("grammars/*.json"), *CASES.glob("s*/*.json")]):
            known = json.loads(path.read_text(encoding="utf-8"))
            accept, reject = ([text for text in known[verdict] if len(text) < 12][-3:]
                              for verdict in ("accept", "reject"))
            with self.subTest(path.stem):
                lines = self.nodes(path.with_suffix(".zg"), "all", accept + reject)
                self.assertEqual([words[0] for words in lines], ["accept"] * len(accept) + ["reject"] * len(reject))


class Faults(NodeCase):
    def test_allocations_refusals_and_workspaces_under_sanitizers(self):
        subjects = [(JSON, "all", ['{"a": [1, "é"], "b": {}}', "[" * 70 + "]" * 70, "[1,]"]),
                    (HARNESSES / "boxes.zg", "all", [b"c\x06p\x01ac\x01t", b"c\x03p\x02ab"]),
                    (self.write("forks.zg", LATE_CHOICE), "all", ["an*n+nq;an+np;", "an+n;"]),
                    (self.write("kept.zg", HIDDEN_RECURSION), "all", ["obaa", "oo"])]
        for spec, capture, inputs in subjects:
            with self.subTest(spec.name):
                lines = self.nodes(spec, capture, inputs, "faults", is_compiled=True, flags=SANITIZE)
                self.assertEqual([words[0] for words in lines], ["accept"] * (len(inputs) - 1) + ["reject"])


class Streams(NodeCase):
    def feed(self, spec, capture, piece, count, memory):
        """After the first piece and at the end: the count of nodes. Then the status and the steps."""
        program = self.build(HARNESSES / "node_stream.c", self.generate(self.write("spec.zg", spec), "--capture", capture, "--engine", "stream"))
        return [*map(int, self.succeed(program, piece, count, memory).stdout.split())]

    def test_nodes_come_at_once_and_take_no_memory(self):
        subjects = [("%counters n in list\nlists : list* ; list : %decimal(n) ':' item{n} ; item : [a-z] ;", "list,item", "2:ab", 3),
                    (SUMS + "lines : line* ; line : e ';' ;" + CALCULATOR.removeprefix(SUMS), "line,e", "1+2*-3-4;", 9),
                    (LATE_CHOICE.replace("(s ';')*", "line* ; line : s ';'"), "line,y,e", "an*n+nq;", 7)]
        for spec, capture, piece, nodes in subjects:
            with self.subTest(piece):
                self.assertEqual(self.feed(spec, capture, piece, 20000, 32768)[:3], [nodes, 20000 * nodes, 0])

    def test_an_array_of_tokens(self):
        spec = self.write("spec.y", "%token N PLUS MINUS\n%%\nsum : error | sum PLUS term | term ;\nterm : sign N ;\nsign : | MINUS ;")
        program = self.build(HARNESSES / "token_nodes.c", self.generate(spec, "--capture", "all"), flags=SANITIZE)
        self.assertEqual(self.succeed(program, 2, 0, 1, 0).stdout, "sign:0-1 term:0-2 sum:0-2 sign:3-3 term:3-4 sum:0-4 | 2\n")
        tree = json.loads(zgc("explain", spec, "-s", "N PLUS N", "--format", "json").stdout)["tree"]
        self.assertEqual([node["alternative"] for node in tree["nodes"][:2]], [2, 3])

    def test_a_long_ambiguous_stretch_stays_linear(self):
        spec = "%left '+'\ns : e '+' ; e : sum | 'n' ; sum : e '+' e ;"
        _, nodes, status, steps = self.feed(spec, "sum", "n+", 50000, 1 << 24)
        self.assertEqual((nodes, status), (49999, 0))
        self.assertLess(steps, 50 * 100000)


class Declarations(NodeCase):
    def test_only_a_recognizer_with_captures_has_nodes(self):
        self.assertNotRegex(self.generate(JSON).read_text(), "recog_node|zg_reporter")
        spec = self.write("spec.zg", "%capture <a-b> s\ns : <a-b> c d ; <a-b> : 'a' ; c : 'c' ; d : 'd' ;")
        for engine in ("auto", "chart", "logspace"):
            source = self.generate(spec, "--capture", "c", "--engine", engine)
            self.assertRegex(source.read_text(), r"RECOG_RULE_S,.*\n *RECOG_RULE_A_MINUS_B,.*\n *RECOG_RULE_C,.*\n *RECOG_RULES_COUNT")
            self.succeed("g++", *STRICT_CXX11, "-fsyntax-only", source)
        self.assertIn("%capture s <a-b>\n", zgc("convert", spec, "--to", "z").stdout)
        self.assertNotIn("%capture", zgc("convert", spec, "--to", "cnf").stdout)

    def test_an_engine_without_nodes_says_so(self):
        program = self.write("caller.c", """#include "recog.h"
static bool take(void *context, const recog_node *node) { return !context && node; }
int main(void) {
    recog_options options = {.on_node = take};
    recog_result result;
    return recog_run("1", 1, &options, &result) != RECOG_TOO_LARGE || result.reason != RECOG_REASON_NO_ENGINE;
}
""")
        self.assertEqual(call(self.build(program, self.generate(JSON, "--capture", "value", "--engine", "logspace"))).returncode, 0)

    def test_errors(self):
        grammar, machine = "%input tokens\n%token T\nvalue : T ;\n", "%machine\n%start a\n%accept a\n"
        for spec, flags, message in ((grammar + "%capture valeu\n", [], r":4:10: error: no rule is named 'valeu'(?s:.*)'value'"),
                                     (grammar + "%capture T\n", [], "'T' is a token"),
                                     (grammar + "%capture\n", [], "expected a line like '%capture RULE'"),
                                     (grammar, ["--capture", "value,"], "--capture: no rule is named ''"),
                                     (machine + "%capture a\n", [], "%capture does not go with %machine"),
                                     (machine, ["--capture", "all"], "a machine has none")):
            with self.subTest(message):
                done = zgc("check", self.write("spec.zg", spec), *flags)
                self.assertEqual(done.returncode, 2)
                self.assertRegex(done.stderr, message)
