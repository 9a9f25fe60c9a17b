"""Where a message ends. c/nodes.c also tries `prefix` on random grammars."""
from recognizers import CASES, HARNESSES, JSON, RecognizerCase

SUBJECTS = [
    (JSON, {' [1] [2]': "4", '12': "1", '{"a":': "incomplete", '{"a"]': "wrong", "": "incomplete", '"\udce2\udc82': "incomplete",
            "[\udce2\udc82": "wrong", "[]\udcff": "2"}),
    ("%counters n in s\ns : %decimal(n) ':' .{n} | %decimal(n) '*' s{n} ;",
     {"2*1:a0:junk": "7", "0:0:": "2", "2*1:a": "incomplete", "3:ab": "incomplete", "2*x": "wrong"}),
    ("%counters n\n%require n % 10 == 0\ns : %digit(n, [0-9]){3} ;", {"1360": "3", "13": "incomplete", "137": "wrong"}),
    ("s : 'a' s 'a' | 'b' s 'b' | 'aa' | 'bb' ;", {"abbaabba": "4", "abab": "incomplete"}),
    ("s : 'a'* ;", {"aa": "1", "": "incomplete", "b": "wrong"}),
    ("%input tokens\ns : 'let' 'name' ;", {" let name let": "9", "let na": "incomplete", "let nx": "wrong", "let na ": "wrong"}),
    (CASES / "machines" / "two-way-abc.zg", {"abc": "undecided"}),
]


class Prefix(RecognizerCase):
    def test_complete_incomplete_and_wrong(self):
        for spec, wanted in SUBJECTS:
            with self.subTest(spec=str(spec)):
                path = self.write("spec.zg", spec) if isinstance(spec, str) else spec
                program = self.build(HARNESSES / "prefixes.c", self.generate(path))
                self.assertEqual(dict(zip(wanted, self.succeed(program, *wanted).stdout.split())), wanted)
