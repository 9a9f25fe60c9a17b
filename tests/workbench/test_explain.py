"""zgc explain: every tree and run that it shows is replayed against the spec.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=100 python3 -m unittest workbench.test_explain.RandomSpecs
"""
import collections
import sys

import random_machines
from random_grammars import seeded_generators
from replay import missed_conditions, read_grammar
from runtime.test_nodes import TREES
from support import ROOT, as_bytes, call, zgc
from workbench_support import CASES, WorkbenchCase, known_answers, specs_in

ANBNCN = CASES / "grammars" / "anbncn.zg"
NETSTRINGS = CASES / "scoped" / "scoped-netstrings.zg"


class KnownAnswers(WorkbenchCase):
    def test_every_accepted_input_has_a_tree_that_replays(self):
        for spec in specs_in("grammars", "scoped"):
            grammar = read_grammar(spec.read_text(encoding="utf-8"))
            for text in known_answers(spec)["accept"]:
                with self.subTest(spec=spec.name, text=text):
                    symbols = as_bytes(text).decode("latin-1") if grammar.input == "bytes" else text
                    self.assertEqual(missed_conditions(grammar, self.explain(spec, text)["tree"], symbols), [])

    def test_rejects_and_machines(self):
        for spec in specs_in("grammars", "scoped", "machines"):
            for verdict in ("accept", "reject") if spec.parent.name == "machines" else ("reject",):
                for text in known_answers(spec)[verdict][-2:]:
                    self.assertEqual(self.explain(spec, text)["verdict"], verdict, f"{spec.name} {text!r}")

    def test_a_cycle_whose_effect_is_in_an_erased_sibling(self):
        spec = self.spec("%counters x\nS : 'a' {x += 3} | C S ; C : {x--} | 'c' ;")
        self.assertEqual([node.get("rule") for node in self.explain(spec, "a")["tree"]["nodes"]].count("C"), 3)

    def test_the_replay_refuses_a_forged_tree(self):
        grammar = read_grammar(ANBNCN.read_text())
        for node, change in ((1, {"effects": {"n": 2}}), (1, {"alternative": 2}), (2, {"text": "b"})):
            tree = self.explain(ANBNCN, "abc")["tree"]
            tree["nodes"][node] |= change
            self.assertRaises(AssertionError, missed_conditions, grammar, tree, "abc")


class RandomSpecs(WorkbenchCase):
    def test_grammars(self):
        seen = collections.Counter()
        for subtest, spec, grammar, verdicts in self.random_grammars(2):
            with subtest:
                for text, verdict in list(verdicts.items())[::3]:
                    answer = self.explain(spec, grammar.encode(text), "--steps", 20000000)
                    seen[answer["verdict"]] += 1
                    self.assertNotEqual({verdict, answer["verdict"]}, {"accept", "reject"}, repr(text))
                    symbols = grammar.encode(text).decode("latin-1" if grammar.input == "bytes" else "utf-8")
                    for tree in filter(None, map(answer.get, ("tree", "second"))):
                        self.assertEqual(len(missed_conditions(grammar, tree, symbols)), len(answer.get("missed", [])))
                    self.assertNotEqual(answer.get("tree"), answer.get("second", ()))
        self.assertLess(10 * seen["undecided"], min(seen["accept"], seen["reject"]))

    def run_accepts(self, machine, moves, tapes):
        simulator, zeros = random_machines.Simulator(machine, tapes, 0), (0,) * len(machine.counters)
        now = random_machines.Configuration(0, (0,) * len(tapes), "", zeros, zeros, 0, 0, 0)
        for move in moves:
            if move.source != now.state or not (now := simulator.after(now, move)):
                return False
        return now.state in machine.accepting and now.positions == tuple(map(len, tapes)) and machine.counters_accept(now.values)

    def test_machines(self):
        for features in (features for features in random_machines.FAMILIES if "two-way" not in features):
            for seed, rng in seeded_generators(f"explain {features}", 1):
                machine, verdicts = random_machines.judged_machine(rng, features)
                spec = self.spec(str(machine))
                with self.subTest(seed=seed, machine=str(machine)):
                    for text in list(verdicts)[:31:2]:
                        answer = self.explain(spec, text)
                        self.assertIn(verdicts[text], (answer["verdict"], "unknown"), repr(text))
                        if answer["verdict"] == "accept":
                            moves = [machine.moves[step["move"] - 1] for step in answer["run"]["moves"]]
                            ways = random_machines.ways_to_fill(machine.pattern, text) if machine.pattern else [(text,)]
                            self.assertTrue(any(self.run_accepts(machine, moves, tapes) for tapes in ways), repr(text))


class Rejects(WorkbenchCase):
    def test_the_place_and_what_was_expected(self):
        spec = self.spec("S : ('é' | '\\n')* ('x' | [0-9]) ';'? ;")
        for text, place, expected in (("é\néé?", (7, 2, 3), {"[\\né]", "[0-9x]"}), ("é", (2, 1, 2), {"[\\né]", "[0-9x]"}),
                                      ("x?", (1, 1, 2), {"';'", "the end of the input"}),
                                      ("x;;;", (2, 1, 3), {"the end of the input"})):
            answer = self.explain(spec, text)
            self.assertEqual((answer["offset"], answer["line"], answer["column"]), place)
            self.assertEqual(set(answer["expected"]), expected)

    def test_bad_bytes_and_unknown_tokens(self):
        self.assertIn("column 2: the input is not UTF-8", self.explain(ANBNCN, b"a\xff")["reason"])
        self.assertIn("column 5: expected 'name', found a word that is no token",
                      self.explain(CASES / "grammars" / "tokens.zg", "let nam = value")["reason"])

    def test_the_nearest_totals(self):
        partition = self.explain(CASES / "grammars" / "partition.zg", "8831")
        self.assertEqual(abs(partition["missed"][0]["totals"]["x"]), 2)
        far = self.explain(self.spec("%counters x\nS : 'a' {x += 100003} {x -= 10}* ;"), "a")
        self.assertEqual(far["missed"], [{"condition": "x == 0", "totals": {"x": 3}}])

    def test_the_occurrence_of_a_scope_that_misses(self):
        answer = self.explain(self.spec("%counters n in R\nS : R* ; R : %decimal(n) ':' ([a-z] {n--})* ',' ;"), "1:a,900000:abc,")
        [miss] = answer["missed"]
        self.assertEqual((miss["totals"], answer["tree"]["nodes"][miss["node"]]["start"]), ({"n": 899997}, 4))

    def test_a_machine_that_misses(self):
        answer = self.explain(CASES / "machines" / "npcm-monotonic.zg", "aabbc")
        self.assertEqual(answer["missed"], [{"condition": "C - D == 0", "totals": {"C": 2, "D": 1}}])


class Ambiguity(WorkbenchCase):
    def test_a_second_tree_is_shown_only_when_there_is_one(self):
        for rules, text, ambiguous in (
                ("E : E '+' E | 'a' ;", "a+a", False), ("E : E '+' E | 'a' ;", "a+a+a", True),
                ("S : A | B ; A : ; B : ;", "", True), ("S : S | 'a' ;", "a", True), ("S : 'a'{0,300} ;", "a" * 77, False),
                ("%counters x\nS : 'a' {x++} | 'a' ;", "a", False),
                ("%counters x\n%require x >= 0\nS : 'a' {x++} | 'a' ;", "a", True)):
            answer = self.explain(self.spec(rules), text)
            self.assertEqual((answer["ambiguous"], "second" in answer), (ambiguous, ambiguous), rules)

    def test_two_ways_inside_one_rule_are_one_tree(self):
        answer = self.explain(self.spec("S : 'a'* 'a'* ;"), "a")
        self.assertEqual((answer["ambiguous"], "second" in answer), (False, False))


class AsTheRecognizer(WorkbenchCase):
    def test_the_tree_is_that_of_the_nodes(self):
        for name, (spec, capture, trees) in TREES.items():
            for text, wanted in trees.items() if "%input tokens" not in spec else ():
                with self.subTest(name, text=text):
                    nodes = self.explain(self.spec(spec), text)["tree"]["nodes"]

                    def outline(node):
                        inside = node.get("text") or "".join(outline(nodes[child]) for child in node["children"])
                        is_shown = "rule" in node and capture in ("all", *[capture] * (node["rule"] in capture.split(",")))
                        return f"{node['rule']}{node['alternative'] - 1 or ''}({inside})" if is_shown else inside

                    self.assertEqual(outline(nodes[0]), wanted)

    def test_a_reject_has_the_place_and_blame_of_run(self):
        bencode = self.explain(ROOT / "samples" / "formats" / "bencode.zg", "l1:a?e")
        self.assertEqual((bencode["offset"], bencode["expected"], "missed" in bencode),
                         (4, ["'0'-'9'", "'d'", "'e'", "'i'", "'l'"], False))
        long = self.explain(NETSTRINGS, "5:hello," * 100000 + "2:abc,")
        self.assertEqual((long["offset"], long["expected"]), (800004, ["','"]))
        self.assertRegex(long["reason"], "the counters miss n == 0 in .* -1, in the one that began at byte 800000")

    def test_a_megabyte_of_messagepack(self):
        text = call(sys.executable, ROOT / "bench" / "workloads" / "make-input", "msgpack", 1000000).stdout
        done = zgc("explain", ROOT / "bench" / "workloads" / "msgpack.zg", self.write("input", text), "--memory", 300000000)
        self.assertEqual((done.returncode, done.stdout[:7]), (0, "accept\n"))


class Limits(WorkbenchCase):
    def test_deep_and_long_inputs_in_every_format(self):
        for spec, text in ((ROOT / "samples" / "json.zg", "[" * 10000 + "]" * 10000),
                           (CASES / "grammars" / "anbncn-cfgc.zg", "a" * 8000 + "b" * 8000 + "c" * 8000),
                           (NETSTRINGS, "5:hello," * 300)):
            for form in ("text", "dot", "json"):
                done = zgc("explain", spec, "-", "--format", form, stdin=text.encode())
                self.assertEqual(done.returncode, 0, done.stdout[:200])
                self.assertLess(len(done.stdout), 1000 * len(text))

    def test_past_the_budget(self):
        self.assertIn("--steps", self.explain(ANBNCN, "aabbcc", "--steps", 5)["reason"])
        self.assertEqual(self.explain(ANBNCN, "aabbc", "--steps", 50)["verdict"], "reject")

    def test_a_tree_too_large_to_build(self):
        rules = "".join(f"R{i} : R{i + 1} R{i + 1} ;\n" for i in range(60))
        self.assertEqual(self.explain(self.spec(rules + "R60 : ;"), "")["verdict"], "undecided")

    def test_a_cycle_that_changes_a_scoped_counter_is_an_error(self):
        done = zgc("explain", self.spec("%counters n in S\nS : {n++}* ;"), "-s", "")
        self.assertEqual((done.returncode, "reads nothing" in done.stderr), (2, True))

    def test_usage_errors(self):
        for arguments, message in (([ANBNCN], "one input"), ([ANBNCN, "-s", "", "-s", ""], "one input"),
                                   ([ANBNCN, "-s", "", "--format", "svg"], "text, dot or json")):
            done = zgc("explain", *arguments)
            self.assertEqual((done.returncode, done.stdout), (2, ""))
            self.assertIn(message, done.stderr)
