"""Fields, counted runs, sized items and long repeats: at their extremes, and on the stream engine's fast path."""
import re

from runtime.test_stream import WORKLOADS, StreamCase
from support import ENGINES, SANITIZE, ZGC, call

DER, MSGPACK, RESP, LINES = (WORKLOADS / f"{name}.zg" for name in ("der", "msgpack", "resp", "lines"))
MOST = 2 ** 63 - 1


def der(tag, body):
    return bytes([tag]) + (bytes([len(body)]) if len(body) < 128 else b"\x83" + len(body).to_bytes(3, "big")) + body


class CountingCase(StreamCase):
    def assert_everywhere(self, spec, accept, reject, engines=ENGINES):
        spec = self.spec(spec)
        for command in ([ZGC, "run", spec], [self.compile(spec, cflags=["-O0", *SANITIZE])]):
            for engine in engines:
                with self.subTest(command=str(command[0]), engine=engine):
                    self.assert_language([*command, "--engine", engine], accept, reject)


class Fields(CountingCase):
    def test_the_largest_values(self):
        self.assert_everywhere(
            f"%input bytes\n%counters n\n%require n == {MOST}\nS : 'b' %be(n, 8) | 'l' %le(n, 8) | 'v' %varint(n) | 'o' %octal(n) ;",
            [b"b\x7f" + b"\xff" * 7, b"l" + b"\xff" * 7 + b"\x7f", b"v" + b"\xff" * 8 + b"\x7f", b"o" + b"7" * 21],
            [b"b" + b"\xff" * 8, b"l" + b"\xff" * 8, b"l\x7f" + b"\xff" * 7, b"v" + b"\xff" * 9 + b"\0", b"v" + b"\xff" * 8,
             b"o0" + b"7" * 21, b"o" + b"7" * 20], ENGINES[:3])

    def test_widths_and_ranks(self):
        self.assert_everywhere(
            "%counters n\n%require n == 11\nS : 'd' %decimal(n, 3) | 'h' %hex(n, 2) | 'o' %octal(n, 2) | 'r' %digit(n, [α-ω0-9]) ;",
            ["d011", "h0b", "h0B", "o13", "rβ"], ["d11", "d0011", "hb", "h00b", "o013", "o0b", "o19", "rα", "r9", "r"])

    def test_a_digit_that_some_of_its_class_can_meet_is_expected(self):
        line, _ = self.run_on("%counters n in S\n%require n >= 5\nS : '#' %digit(n, [0-9]) ;", "#x", "--engine", "stream")
        self.assertEqual(line, "reject:1:2: unexpected 'x'; expected '0'-'9'")


class SizedItems(CountingCase):
    def test_lengths_are_in_symbols(self):
        self.assert_everywhere("%counters n in box\nbox : %digit(n, [0-9]) %sized(n, ([aé€] | '(' box ')')*) ;",
                               ["3aé€", "5(2€€)", "8é(4(1€))"], ["6aé€", "9(2€€)", "5(3€€)"])
        self.assert_everywhere("%input tokens\n%counters n in box\nbox : ('one' {n++})+ %sized(n, ('word' | '(' box ')')*) ;",
                               ["one one word word", "one one one one ( one word )"], ["one word word", "one one ( one word )"])

    def test_a_rule_that_recurs_through_it_counts_at_each_depth(self):
        self.assert_everywhere("%counters n in S\nS : %decimal(n) ':' A ;\nA : 'x' | '(' %sized(n, A) ')' | %sized(n, A '+') 'y' ;",
                               ["0:x", "1:(x)", "4:((x))", "2:x+y", "6:x+y+y"], ["3:((x))", "1:x+y", "5:x+y+y"])

    def test_a_claim_past_the_enclosing_item_is_rejected_there(self):
        rest = b"\x05\0" * 5000
        for text, place, claim, start in ((b"\x30\x04\x04\x03", 3, 3, 2), (b"\x30\x06\x30\x84\x7f\0\0\0", 4, 0x7f000000, 2),
                                          (b"\x30\x06\x30\x04\x30\x03", 5, 3, 4)):
            line, figures = self.run_on(DER, text + rest)
            self.assertEqual(line, f"reject:1:{place + 1}: the counters fail n == 0 in item: n comes to {claim} "
                                   f"in the one that began at byte {start}; at byte {place}")
            self.assertEqual(figures["memory"], 0)

    def test_a_claim_past_the_input_takes_no_memory(self):
        for spec, text in ((DER, b"\x04\x84\xff\xff\xff\xffab"), (DER, b"\x30\x84\xff\xff\xff\xff\x05\0"),
                           (MSGPACK, b"\xdd\xff\xff\xff\xff\x01"), (RESP, b"$" + b"9" * 18 + b"\r\nab")):
            line, figures = self.run_on(spec, text)
            self.assertRegex(line, "^reject.*(the counters fail|unexpected end)")
            self.assertLess(max(figures["memory"], figures["steps"]), 4096)

    def test_deep_and_long_inputs(self):
        deep = b""
        for _ in range(3000):
            deep = der(0x30, b"\x05\0" + deep)
        long = der(0x30, der(4, bytes(200_000)) * 3)
        self.assert_everywhere(DER, [deep, long, long + deep], [deep[:-1], long[:-1], long + b"\0", b"\x31" + long[1:4] + b"\x31" + long[5:]],
                               ["auto", "stream"])


class LongRepeats(CountingCase):
    def test_bounds_hold_exactly(self):
        spec = "S : 'a' [a-zé]{70,300} '.' | 'b' .{100} .{,80} | 'c' ('(' S ')' | 'xy'){66,} | 'd' (('x' 'y'?){1,65} ','){1,65} ;"
        group = "xy" * 64 + "x,"
        self.assert_everywhere(
            spec,
            ["a" + "z" * 70 + ".", "a" + "éz" * 150 + ".", "b" + "€" * 100, "b" + "-" * 180, "c" + "xy" * 65 + "(dx,)", "d" + group * 65],
            ["a" + "z" * 69 + ".", "a" + "éz" * 150 + "é.", "b" + "€" * 99, "b" + "-" * 181, "c" + "xy" * 64 + "(dx,)", "d" + group * 66,
             "dx" + group], ["auto", "stream"])

    def test_a_turn_too_many_is_an_unexpected_symbol(self):
        self.assertEqual(self.run_on(LINES, "a" * 256 + "\n")[0], "reject:1:256: unexpected 'a'; expected '\\n'")

    def test_a_bound_takes_no_states(self):
        states = {re.search(r"automaton of (\d+)", self.report(f"S : (('a' | 'bc'){{1,{most}}} ';')* ;"))[1] for most in (100, 255, 10 ** 9)}
        self.assertEqual(len(states), 1)

    def test_the_logspace_engine_carries_no_count_of_turns(self):
        sizes = {re.search(r"WORKSPACE_MAX (\d+)", self.generate(LINES, "--engine", engine).read_text())[1] for engine in ("auto", "logspace")}
        self.assertEqual(len(sizes), 1)


class FastPath(CountingCase):
    def test_counted_formats_have_no_conflict_and_no_graph(self):
        pairs = "%input bytes\n%counters n in s\nS : s* ;\ns : %be(n, 2) (. . {n -= 2})* ;"
        checksums = "%counters sum in code\n%require sum % 10 == 0\nS : (code '\\n')* ;\ncode : %digit(sum, [0-9])+ ;"
        for spec in (DER, MSGPACK, RESP, LINES, pairs, checksums):
            with self.subTest(spec=spec):
                self.assertIn("linear on every input", self.report(spec))
                self.assertNotIn("zg_graph_step", self.generate(self.spec(spec), "--engine", "stream").read_text())

    def test_a_run_that_the_counters_leave_open_is_a_conflict(self):
        spec = "%counters n in s\n%require n >= 0\nS : s* ;\ns : %digit(n, [0-9]) .{n} ;"
        self.assertIn("conflicts: in 1 state", self.report(spec))
        self.assert_everywhere(spec, ["2a1b", "21a", "0"], ["1ab", "a"])

    def test_a_counter_that_is_hopeless_from_the_start_is_blamed_at_once(self):
        spec = self.spec("%counters x\n%require x == 1\nS : . 'bb' S | 'a'? {x -= 5} | 'a' {x -= 4} ;")
        for command in ([ZGC, "run", spec], [self.compile(spec, cflags=["-O0"])]):
            self.assertEqual(call(*command, "-s", "bbbb").stdout, "reject 'bbbb':1:1: the counters fail x == 1: x comes to 0\n")

    def test_runs_of_pairs(self):
        spec = "%input bytes\n%counters n in s\nS : s* ;\ns : %be(n, 3) ([a-y] [a-z] {n -= 2})* '.' ;"
        head = (140_000).to_bytes(3, "big")
        self.assert_everywhere(spec, [head + b"ab" * 70_000 + b".", head + b"az" * 70_000 + b".\0\0\0."],
                               [head + b"ab" * 70_001 + b".", head + b"ab" * 69_999 + b"za.", b"\0\0\3aba."], ["stream"])
