"""What a reject blames: a symbol, or a counter with its value and the place where its occurrence began."""
from support import ROOT, ZGC, Case, call, zgc

FORMATS = ROOT / "samples" / "formats"
BOXES = "%counters n in box\nS : (box '\\n'?)* ;\nbox : %decimal(n) ':' [a-zé]{n} | %decimal(n) '(' %sized(n, box*) ')' ;"
CHUNKS = "%input bytes\n%counters n in chunk\nS : chunk* ;\nchunk : 'c' %be(n, 2) .{n} ;"


class Blame(Case):
    def lines(self, spec, inputs, *flags):
        """What `zgc run` and a compiled main both print for each input, without its name."""
        spec = self.write("spec.zg", spec) if isinstance(spec, str) else spec
        files = [self.write(f"in{i}", text).name for i, text in enumerate(inputs)]
        printed = [call(*command, *files, *flags, cwd=self.folder).stdout
                   for command in ([ZGC, "run", spec], [self.compile(spec, "--engine", "stream", cflags=["-O0"])])]
        self.assertEqual(*printed)
        return [line.split(":", 1)[1] for line in printed[0].splitlines()]

    def test_a_symbol_after_a_length_that_is_right(self):
        self.assertEqual(self.lines(FORMATS / "bencode.zg", ["l1:a?e", "1:ab"]),
                         ["1:5: unexpected '?'; expected '0'-'9', 'd', 'e', 'i' or 'l'; at byte 4",
                          "1:4: unexpected 'b'; expected the end of the input; at byte 3"])

    def test_a_chunk_that_is_too_short(self):
        first, second = b"c\0\2ab", b"c\x01\xf4" + b"x" * 499
        [line] = self.lines(CHUNKS, [first + second])
        self.assertEqual(line, "1:508: the counters fail n == 0 in chunk: n comes to 1 in the one that began at byte 5; "
                               "expected '\\x00'-'\\xFF'; at byte 507")

    def test_an_input_that_ends_inside_a_counted_run(self):
        [line] = self.lines(FORMATS / "netstrings.zg", ["0:,5:ab"])
        self.assertRegex(line, "^1:8: unexpected end of the input; expected .*; so far the counters fail length == 0 in string: "
                               "length comes to 3 in the one that began at byte 3; at byte 7$")

    def test_the_occurrence_among_nested_ones(self):
        long = "2:éé\n" * 100000
        self.assertEqual([line.split(";")[0] for line in self.lines(BOXES, ["1:é\n5(2:ab)", "7(0:3:ab)", long + "0:\n5(2:ab)"])],
                         [f"{place}: the counters fail n == 0 in box: n comes to 1 in the one that began at {start}"
                          for place, start in (("2:7", "2:1"), ("1:9", "1:5"), ("100002:7", "100002:1"))])

    def test_a_start_that_has_left_the_window(self):
        text = "0:\n400000:" + "a" * 399999 + "\n"
        self.assertIn("n comes to 1 in the one that began at 2:1;", self.lines(BOXES, [text])[0])
        self.assertIn("n comes to 1 in the one that began at byte 3;", zgc("run", self.folder / "spec.zg", stdin=text.encode()).stdout)

    def test_lines_count_in_the_file(self):
        for flags, column in ((["--lines"], 4), (["--lines", "--escaped"], 7)):
            line = self.lines(BOXES, ["0:\n1:" + ("\\x61" if column == 7 else "a") + "2:a\n"], *flags)[1]
            self.assertIn(f"in the one that began at 2:{column};", line)

    def test_the_left_side_of_a_condition(self):
        spec = "%counters a b\n%require (2*a - b) % 5 == 0\nS : ('a' {a++} | 'b' {b++})* '.' ;"
        self.assertEqual(self.lines(spec, ["ab."]), ["1:4: the counters fail (2*a - b) % 5 == 0: (2*a - b) % 5 comes to 1"])
