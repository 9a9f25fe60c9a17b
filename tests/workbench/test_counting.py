"""The workbench on x{n}, %sized and the number fields, with the chart engine for a judge.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=300 python3 -m unittest workbench.test_counting.RandomGrammars
"""
import collections

from random_grammars import seeded_generators
from replay import missed_conditions, read_grammar
from support import ZGC, zgc
from workbench_support import WorkbenchCase, all_strings, printed_strings

ALPHABET, LONGEST = "012a", 4
BOXES = """\
%input bytes
%counters n in item
items : item* ;
item  : 'p' size .{n} | 'c' size %sized(n, item*) | 'l' size item{n} ;
size  : %digit(n, [\\x00-\\x7f]) | '\\x82' %be(n, 2) | '\\x88' %le(n, 8) | '\\xff' %varint(n) ;
"""


def random_item(rng, counters, depth):
    counter, scoped = rng.choice(counters), rng.choice(counters[1:])
    kind = rng.choice(["symbol", "name", "field", "effect"] + ["sized", "sized", "counted", "repeat"] * (depth > 0))
    if kind in ("sized", "counted", "repeat"):
        inside = random_choice(rng, counters, depth - 1)
        if kind == "sized":
            return rng.choice(["", f"%digit({scoped}, [0-2]) ", f"{{{scoped} += {rng.randint(1, 3)}}} "]) + f"%sized({scoped}, {inside})"
        return f"('a' ({inside})){{{counter}}}" if kind == "counted" else f"({inside}){rng.choice('*+?')}"
    return rng.choice({"symbol": ["'a'", "'a'*", "[a0]", "'1'?"], "name": ["S", "A", "A", "B"],
                       "field": [f"%digit({counter}, [0-2])", f"%digit({counter}, [2a])", f"%octal({counter})", f"%octal({counter}, 2)"],
                       "effect": [f"'a' {{{counter}++}}", f"'0' {{{counter} -= 2}}", "{g--}"]}[kind])


def random_choice(rng, counters, depth):
    return " | ".join(" ".join(random_item(rng, counters, depth) for _ in range(rng.randint(1, 2))) for _ in range(rng.randint(1, 2)))


def random_grammar(rng):
    """g is global, s belongs to S and a to A. B is no scope, and only A uses a."""
    lines = ["%counters g", "%counters s in S", "%counters a in A"]
    lines += [f"%require {counter} {rng.choice(['<= 1', '>= 0', '!= -1', '% 2 == 1', '== 2'])}" for counter in "gsa" if rng.random() < 0.3]
    lines += [f"{name} : {random_choice(rng, counters, 2)} ;" for name, counters in (("S", "gs"), ("A", "gsaa"), ("B", "gs"))]
    return "\n".join(lines) + "\n"


class CountingCase(WorkbenchCase):
    def accepted(self, spec, texts):
        lines = "".join("".join(f"\\x{ord(symbol):02x}" for symbol in text) + "\n" for text in texts)
        done = zgc("run", spec, "--engine", "chart", "--lines", "--escaped", stdin=lines.encode())
        verdicts = [line.split()[0] for line in done.stdout.split("\n")[:-1]]
        self.assertEqual((len(verdicts), "undecided" in verdicts), (len(texts), False), done.stderr)
        return [text for text, verdict in zip(texts, verdicts) if verdict == "accept"]

    def assert_members(self, spec, texts):
        self.assertEqual(self.accepted(spec, texts), texts)


class RandomGrammars(CountingCase):
    def specs(self, count):
        """Yields a subtest to enter, a spec, its members over the alphabet, and the generator."""
        for seed, rng in seeded_generators(self._testMethodName, count):
            text = random_grammar(rng)
            spec = self.spec(text)
            if "reads nothing" not in zgc("run", spec, "--engine", "chart", "-s", "").stderr:
                yield self.subTest(seed=seed, grammar=text), spec, self.accepted(spec, all_strings(ALPHABET, LONGEST)), rng

    def test_list_and_sample(self):
        for subtest, spec, members, _ in self.specs(25):
            with subtest:
                listed = self.strings("list", spec, "--max-length", LONGEST)
                self.assertEqual([text for text in listed if set(text) <= set(ALPHABET)], members)
                self.assert_members(spec, listed)
                longest = [text for text in listed if len(text) == LONGEST]
                done = zgc("sample", spec, "--length", LONGEST, "--count", 4)
                self.assertEqual(done.returncode, 0 if longest else 1, done.stderr)
                self.assertEqual(len(set(printed_strings(done.stdout)) & set(longest)), min(len(longest), 4))

    def test_explain(self):
        for subtest, spec, members, rng in self.specs(25):
            with subtest:
                grammar = read_grammar(spec.read_text())
                for text in rng.sample(members, min(len(members), 5)) + rng.sample(all_strings(ALPHABET, LONGEST), 5):
                    answer = self.explain(spec, text, "--steps", 20000000)
                    self.assertEqual(answer["verdict"], "accept" if text in members else "reject", text)
                    for tree in filter(None, map(answer.get, ("tree", "second"))):
                        self.assertEqual(len(missed_conditions(grammar, tree, text)), len(answer.get("missed", [])), text)

    def test_empty(self):
        seen = collections.Counter()
        for subtest, spec, members, _ in self.specs(12):
            with subtest:
                for steps in (100000, 5000000):  # the first is too few for a table of lengths, which leaves it to flow
                    verdict, *witness = printed_strings(zgc("empty", spec, "--steps", steps).stdout)
                    seen[verdict.split()[0]] += 1
                    self.assertFalse(verdict == "empty" and members)
                    self.assert_members(spec, witness)
        self.assertLess(seen["undecided"], seen["nonempty"])

    def test_diff_with_a_size_that_is_off_by_one(self):
        for subtest, spec, members, _ in self.specs(15):
            other = self.write("other.zg", spec.read_text().replace("%sized(s, ", "{s++} %sized(s, ", 1))
            done = zgc("diff", spec, other, "--max-length", LONGEST)
            if "reads nothing" in done.stderr:
                continue
            with subtest:
                self.assertIn(done.returncode, (0, 1), done.stderr)
                found = printed_strings(done.stdout) if done.returncode else []
                self.assertEqual(len(self.accepted(spec, found) + self.accepted(other, found)), len(found))
                for text in set(members) ^ set(self.accepted(other, all_strings(ALPHABET, LONGEST))):
                    self.assertTrue(found and len(found[0]) <= len(text), text)


class Explain(CountingCase):
    def test_every_field_shows_what_it_added(self):
        for field, text, value in (
                ("%digit(n, [x-za-b])", "y", 3), ("%octal(n)", "017", 15), ("%octal(n, 1)", "7", 7), ("%decimal(n, 3)", "040", 40),
                ("%hex(n, 2)", "fF", 255), ("%varint(n)", "\xac\x02", 300), ("%varint(n)", "\0", 0),
                ("%be(n, 8)", "\x7f" + "\0" * 7, 127 << 56), ("%le(n, 8)", "\1\2" + "\0" * 6, 513)):
            spec = self.spec(f"%input bytes\n%counters n\n%require n >= 0\nS : '<' {field} {{n++}} '>' ;")
            root = self.explain(spec, f"<{text}>".encode("latin-1"))["tree"]["nodes"][0]
            self.assertEqual(root["effects"], {"n": value + 1})
            self.assertEqual([(item["start"], item["end"], item["effects"]) for item in root["measures"]], [(1, 1 + len(text), {"n": value})])

    def test_fields_that_share_their_digits_keep_their_names(self):
        spec = self.spec("%counters n\n%require n >= 0\nS : %digit(n, [0-9]) (%decimal(n, 2) %decimal(n, 1))+ ;")
        measures = self.explain(spec, "1234567")["tree"]["nodes"][0]["measures"]
        self.assertEqual([(measure["item"], measure["effects"]["n"]) for measure in measures],
                         [("%digit(n, [0-9])", 1), ("%decimal(n, 2)", 23), ("%decimal(n, 1)", 4), ("%decimal(n, 2)", 56), ("%decimal(n, 1)", 7)])
        self.assertIn("%decimal(n, 2) adds 56 and 1 more", self.succeed(ZGC, "explain", spec, "-s", "1234567").stdout)

    def test_a_size_that_its_field_cancels_shows_in_every_format(self):
        spec = self.spec("%counters n in S\nS : %decimal(n) %sized(n, 'é'*) ;")
        for form in ("text", "dot"):
            self.assertIn("S [n = 0]: %decimal(n) adds 2, %sized(n, …) takes 2",
                          self.succeed(ZGC, "explain", spec, "-s", "2éé", "--format", form).stdout)
        self.assertEqual(self.explain(spec, "2éé")["tree"]["nodes"][0]["measures"][1],
                         {"item": "%sized(n, …)", "start": 1, "end": 3, "effects": {"n": -2}})

    def test_a_wrong_size_is_found_in_its_scope(self):
        spec, text = self.spec(BOXES), "c\x07c\x04p\x01xp\0"
        answer = self.explain(spec, text)
        self.assertEqual(answer["verdict"], "reject")
        self.assertEqual(len(missed_conditions(read_grammar(BOXES), answer["tree"], text)), len(answer["missed"]))


class Members(CountingCase):
    def test_samples_of_a_nested_format(self):
        spec = self.spec(BOXES)
        self.assert_members(spec, self.strings("sample", spec, "--count", 20))
        for length in (60, 1000):
            samples = self.strings("sample", spec, "--length", length, "--count", 5, "--steps", 40000000)
            self.assertEqual([len(text) for text in set(samples)], [length] * 5)
            self.assert_language([ZGC, "run", spec], [text.encode("latin-1") for text in samples], [])

    def test_a_sample_too_long_for_a_table(self):
        spec = self.spec("%input bytes\n%counters n in item\nS : item* ; item : 'p' %be(n, 3) 'x'{n} | 'c' %be(n, 3) %sized(n, S) ;")
        (text,) = self.strings("sample", spec, "--length", 50000, "--count", 1)
        self.assertEqual(len(text), 50000)
        self.assert_accepts(spec, [text])

    def test_long_witnesses(self):
        for rules, witness in (
                ("%counters n in S\nS : {n += 5001} %sized(n, B) ; B : 'a' B 'b' | 'c' ;", "a" * 2500 + "c" + "b" * 2500),
                ("%counters n in S\nS : {n += 4001} %sized(n, 'a' %sized(n, 'b'*)) ;", "a" + "b" * 2000),
                ("%counters n in S\n%counters k in B\n%require k == 700\nS : %octal(n, 4) %sized(n, B B) ; B : ('x' {k++})* ;",
                 "2570" + "x" * 1400)):
            self.assertEqual(self.strings("empty", self.spec(rules)), ["nonempty", witness], rules)

    def test_languages_that_only_their_sizes_make_empty(self):
        for rules in ("S : {n++} %sized(n, 'ab'*) ;", "S : {n += 5001} %sized(n, B B) ; B : 'a' B 'b' | 'c' ;",
                      "S : %sized(n, B) ; B : 'a' | 'b' %sized(n, B) ;"):
            self.assertEqual(self.strings("empty", self.spec(f"%counters n in S\n{rules}")), ["empty"], rules)

    def test_members_that_flow_misses_are_not_denied(self):
        # The shortest B that meets its own condition does not fill the size, and the nesting is deeper than flow follows.
        for rules in ("%counters k in B\nS : {n += 3000} %sized(n, B B B) ; B : ('a' {k += 2})+ ('b' {k -= 3})* ;",
                      "S : {n += 16000} %sized(n, %sized(n, %sized(n, %sized(n, 'a'*)))) ;"):
            done = zgc("empty", self.spec(f"%counters n in S\n{rules}"), "--steps", 2000000)
            self.assertIn(done.stdout.split()[0], ("nonempty", "undecided"), rules)

    def test_a_size_is_not_a_count(self):
        sized, counted = (self.write(f"{name}.zg", f"%counters n in S\nS : %digit(n, [0-3]) {body} ; W : 'a' | 'bb' ;")
                          for name, body in (("sized", "%sized(n, W*)"), ("counted", "W{n}")))
        self.assertEqual(self.strings("list", sized, "--max-length", 9), ["0", "1a", "2aa", "2bb", "3aaa", "3abb", "3bba"])
        self.assertEqual(zgc("diff", sized, counted).stdout, "1bb\n")

    def test_a_cycle_through_a_sized_item_is_an_error(self):
        for directive in ("", "%require 0*n == 0\n"):
            spec = self.spec(f"%counters n in S\n{directive}S : A ; A : 'a' | 'b'? %sized(n, A) ;")
            for command, *rest in (["explain", "-s", "a"], ["sample"], ["list", "--max-length", 1], ["empty"], ["diff", spec],
                                   ["draw"], ["check"], ["convert", "--to", "z"], ["convert", "--to", "cnf"]):
                done = zgc(command, spec, *rest)
                self.assertEqual((done.returncode, done.stdout), (2, ""), command)
                self.assertIn("passes through %sized(n, ...)", done.stderr)
