"""The .zg reader and printer: the corners of the syntax, and each error and warning."""
from reading import ReadingCase
from support import ZGC

MACHINE = "%machine\n%start p\n%accept q\n"


class Grammars(ReadingCase):
    def test_spellings(self):
        self.assert_languages([
            ("S→A<B>|ε\nA::='a'B->λ|'b';;<A>:'c'", ["", "a", "ab", "cb"], ["b", "ac"]),
            ("S /* a\nb */ // c\n : '#' \"//\" [/*] <#> # d\n<#> : '*/'", ["#//**/"], ["#"]),
            ("S : 'a'i 'b'if 'c' i ; if : '1' ; i : '2'", ["Ab1c2"], ["aB1c2", "ab1C2", "ab1c"]),
            ("S : 'aé1'i", ["Aé1"], ["AÉ1"]),
            ("S : 'a'{,2} 'b'{ 2, } ('cd'){2} 'e'{0} 'f'+?",
             ["bbcdcd", "aabbbcdcdff"], ["aaabbcdcd", "bbcdcde"]),
            (r"S : '\n\t\r\0\\\'\"\xE9\u{1F600}'", ["\n\t\r\0\\'\"é😀"], [b"\xe9"]),
            (r"S : [-a] [a-] [\]\-\^^] [+--] [[]", ["--],[", "aa^-["], ["b-],[", r"--\,["]),
            ("S : [^a] . [^]", ["é\n\U0010ffff"], ["aaa", b"\xed\xa0\x80aa"]),
            ("S : 'a' [] | '' 'b'", ["b"], ["a", ""]),
            (r"S : <a\x3Eb> <\x5Cx> <A> ; <a\x3eb> : '1' ; <\x> : '2' ; <\x41> : '3'", ["123"], ["12"]),
            ("S : 'é' '\\xE9' '\\u{E9}' [^\\x00-\\xFE] .\n%input bytes", [b"\xc3\xa9\xe9\xc3\xa9\xff\x80"], ["ééé"]),
        ])

    def test_directives_may_follow_their_uses(self):
        text = "T : 'x'\nS : ('a' {n++})*\n%require n % 3 == 2\n | 'b' @(-1)\n%start S\n%counters n in S"
        self.assert_languages([(text, ["aa", "aaaaa", "b"], ["", "a", "x"])])

    def test_start_flag_wins(self):
        self.assert_languages([("%start A\nA : 'a' B ; B : 'b'", ["b"], ["ab"])], "--start", "B")
        self.assertIn("--start: no rule is named 'C'", self.check("A : 'a'", "--start", "C").stderr)

    def test_conditions(self):
        conditions = {
            "a<b": lambda a, b: a < b,
            "3 >= <a> + <b> # a > comment": lambda a, b: a + b <= 3,
            "2*a + 1 <= a - -b*2 - 1": lambda a, b: 2 * a + 1 <= a + 2 * b - 1,
            "-(a - 2*(b + 1)) != 0": lambda a, b: a != 2 * (b + 1),
            "(a - b) % 3 == 2": lambda a, b: (a - b) % 3 == 2,
            "0 != (a + b - 5) %3": lambda a, b: (a + b - 5) % 3 != 0,
            "1 < (a + b) % 4": lambda a, b: (a + b) % 4 > 1,
            "a + b == b + 2": lambda a, b: a == 2,
        }
        pairs = [(a, b) for a in range(5) for b in range(4)]
        self.assert_languages([
            (f"%counters a b\n%require {text}\nS : ('a' {{a++}})* ('b' {{b += 2, b--}})*",
             *[["a" * a + "b" * b for a, b in pairs if holds(a, b) == wanted] for wanted in (True, False)])
            for text, holds in conditions.items()])

    def test_a_counter_named_in(self):
        self.assert_languages([("%counters a <in> b\nS : ('a' {in++} | 'b' {in--})*", ["ba"], ["a"])])

    def test_syntax_errors(self):
        self.assert_errors([
            ("", "no rules"),
            ("S = 'a'", "1:1:", "arrow"),
            ("S : a-b", "1:5:", "<like-this>"),
            ("a-b : 'x'", "<like-this>"),
            ("S : 'x'\na-b : 'x'", "<like-this>"),
            ("S : ('a' | 'b'\nT : 'c'", "1:15:", "expected ')'"),
            ("S : 'a\nT : 'b'", "1:5:", "not closed"),
            ("S : [a", "no ']'"),
            ("S : <a", "no '>'"),
            ("S : 'a' /* b", "comment has no end"),
            ("S : ‘a’", "curly quote", "U+2018"),
            (r"S : '\d'", "1:6:", "no escape"),
            (r"S : '\x1'", "two hexadecimal digits"),
            (r"S : '\u{110000}'", "beyond the last code point"),
            (r"S : '\u{D800}'", "surrogate"),
            (b"S : 'caf\xe9'", "1:9:", "0xE9 is not UTF-8"),
            (b"<caf\xe9> : 'a'", "0xE9 is not UTF-8"),
            ("S : [z-a]", "backwards"),
            ("S : 'a'{3,2}", "at least 3 and at most 2"),
            ("%counters n\nS : n++", "in braces"),
        ])

    def test_names(self):
        self.assert_errors([
            ("list : itme ; item : 'a'", "1:8:", "no rule is named 'itme'", "did you mean 'item'?"),
            ("S : s", "did you mean 'S'?"),
            ("%start Lsit\nList : 'a'", "did you mean 'List'?"),
            ("S : {n++}", "no counter is named 'n'", "%counters n"),
            ("%counters n n\nS : ", "declared twice"),
            ("%counters n in T\nS : ", "no rule is named 'T'"),
            ("%counters n in S T\nS : T ; T : ", "one rule"),
            ("%conters n\nS : ", "did you mean '%counters'?"),
            ("%start S\n%start S\nS : ", "2:1:", "twice"),
            ("%input latin1\nS : ", "utf8, bytes or tokens"),
            ("%grammar\nS : ", "expected a line like"),
        ])

    def test_input_kinds(self):
        self.assert_errors([
            ("%input bytes\nS : [é]", "single bytes"),
            ("%input bytes\nS : [\\u{E9}]", "single bytes"),
            ("%token A\nS : A", "needs %input tokens"),
            ("%input tokens\n%token S\nS : 'a'", "is a token"),
            ("%input tokens\nS : [a-z]", "lists tokens"),
            ("%input tokens\nS : 'let'i", "suffix i"),
            ("%input tokens\n%counters n\nS : %decimal(n)", "does not go with %input tokens"),
            ("%counters n\nS : %be(n, 2)", "needs %input bytes"),
            ("%input bytes\n%counters n\nS : %le(n, 9)", "1 to 8 bytes"),
        ])

    def test_counting_errors(self):
        head = "%counters n in S\n%counters g\n"
        self.assert_errors([
            (head + "S : %u32(n, 4, 4) ;", "3:5:", "no field '%u32'", "%decimal(n), %hex(n), %octal(n), %be(n, 2)", "%digit("),
            (head + "S : %varint(n)", "needs %input bytes"),
            (head + "S : %octal(n, 22)", "1 to 21 digits"),
            (head + "S : %hex(n, 0)", "1 to 15 digits"),
            (head + "S : %digit(n)", "like %digit(n, [a-z])"),
            (head + "S : %decimal(n, [0-9])", "like %decimal(n)"),
            (head + "%input bytes\nS : %be(n)", "like %be(n, 2)"),
            (head + "%input bytes\nS : %varint(n, 2)", "like %varint(n)"),
            (head + "S : %digit(n, .)", "limit of 4096"),
            (head + "S : 'a'{m}", "3:9:", "no counter is named 'm'"),
            (head + "S : %sized(g, 'a')", "3:12:", "needs a scoped counter"),
            (head + "S : %sized(n, S) | 'a'", "reads nothing more"),
            (head + "S : %sized(n, 'b'? S) | %empty", "reads nothing more"),
            ("%counters n in T\nS : %sized(n, T) ; T : 'a'", "outside its scope 'T'"),
            ("%grammar cfgc\n%counters a b\nS : 'a'{a}", "no negative effect"),
        ])

    def test_counter_errors(self):
        head = "%counters a b\nS : T ; T : \n"
        self.assert_errors([
            ("%counters a b\nS : @(1)", "expected 2, not 1"),
            (head + "%require a * b == 1", "linear"),
            (head + "%require a + b % 2 == 0", "(a + b) % 10"),
            (head + "%require a % 2 == b", "only be compared with a number"),
            (head + "%require a % 0 == 0", "above zero"),
            (head + "%require (a + 1) % 3 < 2", "== or !="),
            (head + "%require 1 < 2", "names no counter"),
            (head + "%require 9223372036854775807 * 2 * a == 0", "limit"),
            (head + "%counters c in T\n%require a == c", "one scope"),
            ("%counters n in T\nS : T U ; T : U ; U : 'a' {n++}", "2:27:", "outside its scope 'T'"),
            ("%counters n in T\nS : T %hex(n) ; T : ", "outside its scope"),
        ])

    def test_declared_kinds(self):
        self.assert_errors([
            ("%grammar cfg\n%counters n\nS : ", "no counters"),
            ("%grammar cfgc\n%counters a b c\nS : ", "'c' has no partner"),
            ("%grammar cfgc\n%counters a b\nS : {a--}", "no negative effect"),
            ("%grammar ulgc\n%counters a b\nS : @(0, -1)", "lowers 'b'"),
            ("%grammar cfgc\n%counters a b\n%require a < b\nS : ", "needs %grammar z"),
            ("%grammar cfgc\n%counters a\n%counters b in S\nS : ", "one scope"),
        ])

    def test_ultralinear_levels(self):
        without_level = [
            "T : T T | 'a'", "T : 'a'* T 'b' | ", "T : ('a'+ 'b')*", "T : ('a' T)* 'b'", "T : 'a' T{2} | ",
            "T : U T | ; U : 'a' U | 'b'", "T : 'a' (U U) | ; U : T", "T : 'a' T {x++}* | ",
        ]
        with_levels = [
            "T : [ab]{1,3} T 'c' | 'd'* 'e'*", "T : U T U | ; U : 'a' | 'b' U{0}", "T : 'a' (T | U U) ; U : 'b'+",
            "T : U T | ; U : V | 'a' ; V : U", "T : 'a' E T | ; E : E E | ", "T : U{3} U? ; U : 'a' U 'b' | ",
            "T : ('a' {x++} | U)* ; U : 'b' | 'cd'", "T : 'a' T? {y++}", "T : T T [] | 'a'",
        ]
        head = "%grammar ulgc\n%counters x y\nS : T T\n"
        self.assert_errors([(head + rules, "4:1: error: rule 'T' has no ultralinear level") for rules in without_level])
        self.assert_warnings([(head + rules,) for rules in with_levels])

    def test_warnings(self):
        self.assert_warnings([
            ("S : 'a' ; T : 'b'", "rule 'T' is unreachable"),
            ("S : 'a' | T ; T : 'b' T", "rule 'T' is unproductive"),
            ("S : 'a' S", "the language is empty"),
            ("%input tokens\nS : 'New York'", "split at white space"),
            ("%counters n\n%require n % 3 == 3\nS : ", "never 3"),
            ("%counters n in T\nS : T {n += 0} @(0) ; T : {n++} {n--}",),
        ])


class Machines(ReadingCase):
    def test_spellings(self):
        self.assert_languages([
            ("%machine\n%accept 2\n1→2:'ab'i [cd],push A B;\n\n2 -> 2 : pop A B, .\n2 -> 1 : ε, bottom",
             ["ABc", "abdx", "abcxabc"], ["ab", "abcxx", "abcabc"]),
            (MACHINE + "p -> p : [ab] on 2\np -> q : 'c' on 3\n%pattern [[]][]", ["cab"], ["abc"]),
        ])

    def test_bounds_print_as_they_were_meant(self):
        for bound in ("n + 2*n^2^n", "(n + 1)*(n*2)", "(n^2)^sqrt(n + (1 + n))"):
            spec = self.write("spec.zg", f"{MACHINE}%two-way {bound}\np -> q : %begin")
            self.assertIn(f"%two-way {bound}\n", self.succeed(ZGC, "convert", spec, "--to", "machine").stdout)

    def test_start_flag(self):
        self.assert_languages([(MACHINE + "p -> r : 'a'\nr -> q : 'b'", ["b"], ["ab"])], "--start", "r")
        self.assertIn("no state is named 'x'", self.check(MACHINE + "p -> q", "--start", "x").stderr)

    def test_errors(self):
        self.assert_errors([("%start p\n%accept q\np -> q : 'a'", "%accept needs %machine"), ("%machine", "no moves")])
        self.assert_errors([(MACHINE + text, *parts) for text, *parts in [
            ("p -> q : 'a', 'b'", "4:15:", "at most one"),
            ("p -> q : push A, push B", "at most one push"),
            ("p -> q : 'a' push A", "expected ','"),
            ("p -> q : psuh A", "did you mean 'push'?"),
            ("p -> q : pop", "needs a stack symbol"),
            ("p -> q : left", "needs %two-way"),
            ("p -> q : %end", "needs %two-way"),
            ("p -> q : 'a' on 1", "needs %pattern"),
            ("%counters n\np -> q : if n == 0", "needs %reversals"),
            ("%counters n\n%reversals 1\np -> q : if n == 1", "a test is"),
            ("%counters n\n%reversals 1\n%require n > 0\np -> q", "does not go with %reversals"),
            ("%counters n\n%monotonic\np -> q", "no partner"),
            ("%counters a b\n%monotonic\np -> q : {b--}", "no negative effect"),
            ("%monotonic\n%reversals 1\np -> q", "does not go with"),
            ("%counters n in p\np -> q", "no scope"),
            ("%grammar z\np -> q", "does not go with %machine"),
            ("%flips 17\np -> q", "limit of 16"),
            ("%turns many\np -> q", "expected a number"),
            ("%two-way log(n)\np -> q", "sqrt"),
            ("%two-way 1\np -> q : 'ab'", "at most one symbol"),
            ("%two-way 1\np -> q : left, stay", "one direction"),
            ("%pattern ] [\np -> q", "not balanced"),
            ("%pattern [ ]\np -> q : 'a' on 3", "tapes 1 to 2"),
            ("%pattern [ ]\np -> q : 'a'", "which tape"),
            ("%pattern [ ]\np -> q : push A", "no stack"),
            ("%pattern [ ] [ ]\np -> r : 'a' on 3\nr -> s\ns -> q : 'a' on 2", "7:1:", "earlier pair"),
            ("%pattern [ ] [ ]\np -> q : 'a' on 1\nq -> p : 'a' on 4", "5:1:", "earlier pair"),
        ]])

    def test_warnings(self):
        self.assert_warnings([
            (MACHINE + "p -> q : flip", "%flips 1"),
            (MACHINE + "p -> q : push A flip", "comma missing"),
            (MACHINE + "q -> p", "reaches no accepting state"),
            ("%machine\n%accept end dnoe\nend -> done", "did you mean 'done'?"),
            ("%machine\np -> q", "no %accept"),
            (MACHINE + "%pattern [ ] [ ]\np -> q : 'a' on 3\np -> q : 'b' on 1\nq -> q : 'c' on 4",),
        ])
