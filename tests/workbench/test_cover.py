"""The strings through each alternative: zgc sample --cover, and zgc diff past the end of its search of all strings."""
import random
import re

from oracle import Oracle
from support import ROOT, ZGC, zgc
from workbench_support import WorkbenchCase, can_be_sampled, printed_strings

SAMPLES = ROOT / "samples"
EDITS = ("drop", "add", "delete", "insert", "replace", "swap")


def with_one_edit(grammar, kind, rng):
    """Takes a Bison file with one line for each rule."""
    head, body = re.sub(r" %prec \w+", "", grammar).split("%%\n")
    rules = [(name, [[symbol for symbol in way.split() if symbol != "%empty"] for way in ways.split(" | ")])
             for name, ways in re.findall(r"(\w+) : (.*) ;", body)]
    symbols = [symbol for _, ways in rules for way in ways for symbol in way]
    ways, way = rng.choice([(ways, way) for _, ways in rules for way in ways if len(way) > 1])
    place = rng.randrange(len(way) - 1)
    if kind == "drop":
        ways.remove(way)
    elif kind == "add":
        ways.append(rng.choices(symbols, k=3))
    elif kind == "swap":
        way[place:place + 2] = way[place + 1], way[place]
    else:
        way[place:place + (kind != "insert")] = rng.choices(symbols, k=kind != "delete")
    return head + "%%\n" + "".join(f"{name} : {' | '.join(' '.join(way) for way in ways) or name} ;\n" for name, ways in rules)


class Cover(WorkbenchCase):
    def cover(self, text, *flags):
        done = zgc("sample", self.spec(text), "--cover", *flags)
        return done.returncode, set(printed_strings(done.stdout)), re.findall(r"no string for `(.*)`: (.*)", done.stderr)

    def test_rules_groups_and_repeats(self):
        self.assertEqual(self.cover("S : ('a' | 'b') T? | 'c'{2,} ; T : 'x' | 'yy' ;"),
                         (0, {"a", "b", "ax", "ayy", "cc", "ccc"}, []))

    def test_it_names_what_no_member_uses(self):
        status, strings, missing = self.cover("%counters n\nS : 'a' | 'b' {n++} | 'c' ('d' | L) ; L : L 'l' ; U : 'u' ;")
        self.assertEqual((status, strings), (0, {"a", "cd"}))
        self.assertEqual(missing, [(label, "no member uses it") for label in ("S : 'b' {n++}", "S : … L …", "L : L 'l'", "U : 'u'")])
        self.assertEqual(self.cover("S : S ;")[:2], (1, set()))

    def test_counters_that_chance_does_not_meet(self):
        self.assertEqual(self.cover("%counters n\nS : 'x' | 'y' {n += 300} ('z' {n--})+ ;")[:2], (0, {"x", "y" + "z" * 300}))
        self.assertEqual(self.cover("%counters n in S\nS : %decimal(n) %sized(n, 'a' | 'b'{123}) ;"),
                         (0, {"1a", "123" + "b" * 123}, []))

    def test_past_the_budget(self):
        self.assertEqual(self.cover("S : 'a' | 'b'{1000000000} ;", "--steps", 100000),
                         (3, {"a"}, [("S : 'b'{1000000000}", "none was found within the budget")]))

    def test_words(self):
        self.assertEqual(self.cover("%skip blank\n%word Name\nS : 'a' Name | 'b' !'=' '=' ; Name : [a-c] [a-c]* ; blank : ' ' ;"),
                         (0, {"a c", "b ="}, []))

    def test_the_moves_of_a_machine(self):
        self.assertEqual(self.cover("%machine\n%start p\n%accept q\np -> p : 'a', push A\np -> q : 'b', pop A\n"
                                    "p -> q : 'c'\np -> q : 'd', pop B\n"),
                         (0, {"ab", "c"}, [("p -> q : 'd', pop B", "no member uses it")]))

    def test_count_seed_and_length(self):
        first, again, other = (self.cover("S : 'a' [0-9]+ | 'b' ;", "--count", 5, "--seed", seed)[1] for seed in (1, 1, 2))
        self.assertEqual(first, again)
        self.assertNotEqual(first, other)
        self.assertGreaterEqual(len(first), 6)
        self.assertEqual(self.cover("S : 'a' ;", "--length", 1)[0], 2)

    def test_the_samples_are_covered_by_members(self):
        for spec in sorted(SAMPLES.glob("**/*.zg")):
            if can_be_sampled(spec) and spec.stem != "attributes":  # one repeat there is needed, which is hard to prove
                with self.subTest(spec=spec.name):
                    done = self.succeed(ZGC, "sample", spec, "--cover")
                    self.assertEqual(done.stderr, "")
                    self.succeed(ZGC, "run", spec, "--lines", "--escaped", stdin=done.stdout.encode())

    def test_random_grammars(self):
        for subtest, spec, grammar, verdicts in self.random_grammars(1):
            with subtest:
                done = zgc("sample", spec, "--cover", "--steps", 1000000)
                self.assertIn(done.returncode, (0, 3) if "accept" in verdicts.values() else (0, 1, 3), done.stderr)
                for text in printed_strings(done.stdout):
                    text = text.replace(" ", "") if grammar.input == "tokens" else text
                    self.assertNotEqual(Oracle(grammar).verdict(text) if len(text) <= 8 else None, "reject", repr(text))


class LongDifferences(WorkbenchCase):
    def difference(self, first, second, *flags):
        """The string, of which `run` must say what `diff` does."""
        done = zgc("diff", first, second, "--steps", 1000000, *flags)
        self.assertEqual(done.returncode, 1, done.stdout + done.stderr)
        for spec in (first, second):
            verdict = zgc("run", spec, "--engine", "stream", "--lines", "--escaped", stdin=done.stdout.encode())
            self.assertEqual(verdict.returncode, 0 if f"only {spec} accepts" in done.stderr else 1, done.stdout)
        self.notes = done.stderr
        return printed_strings(done.stdout)[0]

    def edited(self, spec, old, new):
        text = spec.read_text(encoding="utf-8")
        self.assertIn(old, text)
        return spec, self.write("edited.zg", text.replace(old, new, 1))

    def test_twenty_edits_to_a_large_grammar(self):
        grammar = self.succeed(ROOT / "bench" / "workloads" / "make-grammar", 1, 300).stdout
        original = self.write("original.y", grammar)
        for seed in range(20):
            kind = EDITS[seed % len(EDITS)]
            with self.subTest(seed=seed, kind=kind):
                found = self.difference(original, self.write("edited.y", with_one_edit(grammar, kind, random.Random(seed))))
                self.assertLess(len(found.split()), 25)

    def test_it_is_shrunk_and_may_not_be_the_shortest(self):
        found = self.difference(*self.edited(SAMPLES / "languages" / "lua.zg", "(',' exp)? 'do'", "(',' exp)* 'do'"))
        self.assertRegex(found, r"^for \w=.,.,.,..do end$")
        self.assertIn("may not be the shortest", self.notes)

    def test_a_keyword_that_becomes_a_name(self):
        self.assertIn("false", self.difference(*self.edited(SAMPLES / "languages" / "lua.zg", "| 'false' ", ""), "--steps", 4000000))

    def test_an_alternative_whose_short_strings_have_another_derivation(self):
        rules = "S : 'x'{1200} (A | B) ; B : 'k' [a-z]? ; T : [a-z] | '(' T T ')' ; A : 'k' "
        self.assertRegex(self.difference(self.spec(rules + "T? ;"), self.write("other.zg", rules + ";")), r"^x{1200}k\(..\)$")

    def test_one_symbol_of_a_large_class(self):
        self.assertEqual(self.difference(self.spec("S : 'x'{1200} . ;"), self.write("other.zg", "S : 'x'{1200} [^é] ;")),
                         "x" * 1200 + "é")

    def test_counters_and_machines(self):
        counted = "%counters n in S\nS : 'x'{1200} %decimal(n) ':' %sized(n, 'a' | 'b'{77}) ;"
        self.assertRegex(self.difference(self.spec(counted), self.write("other.zg", counted.replace("'b'", "[bc]")), "--steps", 40000000),
                         r"^x{1200}77:[bc]{77}$")
        machine = f"%machine\n%start p\n%accept r\np -> q : '{'x' * 1200}', push A\nq -> r : 'a', pop A\n"
        self.assertEqual(self.difference(self.spec(machine), self.write("other.zg", machine + "q -> r : 'b'\n")), "x" * 1200 + "b")

    def test_tokens_go_by_their_words_even_with_spaces(self):
        first = self.spec("%input tokens\nS : 'x'{1200} ('\\n' | 'a') ;")
        same = self.write("same.zg", "%input tokens\nT : 'a' | '\\n' ; S : 'x'{1200} T ;\n%start S\n")
        self.assertEqual(self.strings("diff", first, same, "--steps", 3000000), ["no difference up to length 1000"])
        self.assertEqual(self.difference(first, self.write("other.zg", "%input tokens\nS : 'x'{1200} 'a' ;")), "x " * 1200 + "\n")

    def test_a_bound_on_the_length_holds(self):
        specs = self.edited(SAMPLES / "languages" / "lua.zg", "'until' exp", "'until' explist")
        self.assertLessEqual(len(self.difference(*specs, "--max-length", 20)), 20)
        done = zgc("diff", *specs, "--steps", 1000000, "--max-length", 12)
        self.assertEqual((done.returncode, done.stdout.split()[0]), (3, "undecided"))
        self.assertEqual(self.strings("diff", *specs, "--max-length", 2), ["no difference up to length 2"])
