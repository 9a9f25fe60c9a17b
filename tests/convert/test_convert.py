"""zgc convert: each result loads again, has its form and keeps the language, or the message says why there is none.

For a longer run: ZGC_SEED=1000 ZGC_COUNT=100 python3 -m unittest convert.test_convert
"""
import json
import re

import random_grammars
import random_machines
from machine import test_machines
from runtime import test_property
from oracle import RELATIONS
from support import ROOT, ZGC, zgc

CASES = ROOT / "tests" / "cases"
LEVELED_ROUTES = (["ulgc"], ["t-normal"], ["tapes"], ["machine", "ulgc"], ["tapes", "machine"])
DIRECTIVES = {"z": "%grammar z", "cnf": "%grammar", "cfgc": "%grammar cfgc", "ulgc": "%grammar ulgc",
              "t-normal": "%grammar ulgc", "machine": "%machine", "tapes": "%pattern", "sweeping": "%two-way"}


class ConvertCase(test_machines.MachineCase):
    def convert(self, spec, *forms):
        for step, form in enumerate(forms):
            result = self.folder / f"{step}-{form}.zg"
            self.succeed(ZGC, "convert", spec, "--to", form, "-o", result)
            self.assertIn(DIRECTIVES[form], result.read_text())
            if form == "t-normal":
                self.assert_t_normal(result.read_text())
            spec = result
        return spec

    def assert_t_normal(self, text):
        levels, width = map(int, re.search(r"n = (\d+) and t = (\d+)", text).groups())
        rules = re.sub(r"'(\\.|[^'\\])*'|\[(\\.|[^\]\\])*\]", "t", text.split("\n\n", 1)[1])
        rules = re.sub(r"\{.*?\}|%empty", "", rules).split(";")[:-1]
        self.assertIn(f"_V{levels}", rules[0].split(":")[0])
        for head, body in (rule.split(":") for rule in rules):
            level = int(re.findall(r"_V(\d+)", head)[-1])
            for words in (alternative.split() for alternative in body.split("|")):
                used = [int(re.findall(r"_V(\d+)", word)[-1]) for word in words if "_V" in word]
                branches = used == [level - 1] * width and len(words) == width
                self.assertTrue(used == [level] or branches or (not used and level == 0), f"{head}: {words}\n{text}")


class RandomSpecs(ConvertCase):
    def test_grammars(self):
        leveled = 0
        for family in random_grammars.FAMILIES:
            for seed, rng in random_grammars.seeded_generators(f"convert {family}", 5):
                grammar, verdicts = test_property.judged_grammar(rng, family)
                if any(grammar.counters.values()):
                    continue
                spec = self.write("spec.zg", str(grammar))
                has_levels = "has no level" not in zgc("convert", spec, "--to", "ulgc").stderr
                leveled += has_levels
                accept, reject = ([grammar.encode(text) for text in verdicts if verdicts[text] == wanted]
                                  for wanted in ("accept", "reject"))
                for route in (["z"], ["cfgc", "z"], ["machine"], ["machine", "z"], *LEVELED_ROUTES * has_levels):
                    with self.subTest(family=family, seed=seed, route=route):
                        # The chart engine is the quickest on short inputs to very ambiguous grammars.
                        self.assert_language([ZGC, "run", self.convert(spec, *route), "--engine", "chart"], accept, reject)
        self.assertGreater(leveled, 0)

    def test_machines(self):
        families = [features for features in random_machines.FAMILIES if "flips" not in features or "two-way" in features]
        for subtest, spec, machine, verdicts in self.random_machines(families, 2):
            has_levels = machine.turns is not None or not any(move.push for move in machine.moves)
            routes = [["sweeping"]] if machine.two_way else [["z"], ["cfgc", "machine"], *LEVELED_ROUTES[:3] * has_levels]
            with subtest:
                for route in routes:
                    self.compare([ZGC, "run", self.convert(spec, *route)], machine, verdicts)


class Forms(ConvertCase):
    def assert_case(self, name, *route):
        table = json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))
        with self.subTest(case=name, route=route):
            self.assert_language([ZGC, "run", self.convert(CASES / f"{name}.zg", *route)], table["accept"], table["reject"])

    def converted(self, text, *route):
        return self.convert(self.write("spec.zg", text), *route)

    def test_known_answers(self):
        for spec in sorted((CASES / "grammars").glob("*.zg")):
            if not spec.name.startswith("random"):
                self.assert_case(f"grammars/{spec.stem}", "machine", "z")
                self.assert_case(f"grammars/{spec.stem}", "cfgc", "z")
        for name in ("grammars/five-runs-ulgc", "grammars/palindromes", "machines/npda-three-turns", "machines/tapes-nested"):
            for route in LEVELED_ROUTES:
                self.assert_case(name, *route)

    def test_z_and_cfgc_keep_the_rules(self):
        rule = "list : '(' ('x' {n++})* ')' ('y' {n--}){2,5} ;"
        self.assertIn("('y' {n_down++}){2,5}", self.converted(f"%counters n\n{rule}", "cfgc").read_text())
        self.assertIn(rule, self.converted(f"%counters n\n{rule}", "cfgc", "z").read_text())

    def test_every_condition_as_a_pair(self):
        for relation, holds in RELATIONS.items():
            for modulus, constant in ((0, 2), (0, -1), (3, 1), (3, 0), (3, 5), (40, 19)):
                condition = f"n {f'% {modulus} ' * bool(modulus)}{relation} {constant}"
                spec = self.converted(f"%counters n\n%require {condition}\nS : ('a' {{n++}})* | ('b' {{n--}})* ;", "cfgc")
                words = {"ab"[n < 0] * abs(n): holds(n % modulus if modulus else n, constant) for n in range(-23, 24)}
                with self.subTest(condition):
                    self.assert_language([ZGC, "run", spec], *([w for w in words if words[w] == ok] for ok in (True, False)))

    def test_number_fields(self):
        for require in ("", "%require 2*n == 0\n"):
            for route in (["cfgc", "z"], ["machine"]):
                spec = self.converted(f"%counters n\n{require}S : %decimal(n) ':' ('x' {{n--}})* ;", *route)
                self.assert_language([ZGC, "run", spec], ["0:", "012:" + 12 * "x"], ["1:", "12:xx"])

    def test_every_field_and_a_counted_repeat_in_every_form(self):
        for field, three in (("%digit(n, [x-za-b])", b"y"), ("%octal(n)", b"003"), ("%decimal(n, 2)", b"03"), ("%hex(n, 1)", b"3"),
                             ("%varint(n)", b"\x83\0"), ("%be(n, 8)", bytes(7) + b"\3"), ("%le(n, 8)", b"\3" + bytes(7))):
            for route in (["z"], ["cnf"], ["cfgc", "z"], ["machine"], ["ulgc"], ["t-normal"], ["tapes"]):
                with self.subTest(field=field, route=route):
                    spec = self.converted(f"%input bytes\n%counters n\nS : {field} ':' '.'{{n}} ;", *route)
                    self.assert_language([ZGC, "run", spec], [three + b":..."], [three + b":..", three + b":....", b":"])

    def test_a_counted_repeat_is_printed_as_it_was_written(self):
        rule = "S : %decimal(n) 'a'{n} ('b' {n--})* ('c' 'd'){<odd one>} ('e'+){n} ('f'{n})? ;"
        self.assertIn(rule, self.converted(f"%counters n <odd one>\n{rule}", "z").read_text())
        self.assertIn("('a' {n_down++})*", self.converted(f"%counters n <odd one>\n{rule}", "cfgc").read_text())

    def test_z_and_cnf_keep_sized_items(self):
        rule = "S : %digit(n, [0-9]) %sized(n, S* | 'x'+ 'y') ;"
        for form in ("z", "cnf"):
            spec = self.converted(f"%counters n in S\n{rule}", form)
            self.assert_language([ZGC, "run", spec], ["0", "200", "43xxy", "5102xy"], ["1", "000", "33xxy", "1y"])
            self.assertRegex(spec.read_text(), re.escape(rule) if form == "z" else r"[:|] %sized\(n, \w+\)\s+[|;]")

    def test_tokens_keep_their_meaning(self):
        text = "%input tokens\n%token S2 push\nS : ('a' | push) S . | S2 ;\nunused : 'only-here' ;"
        for route in (["machine"], ["machine", "z"], ["tapes"], ["t-normal"]):
            self.assert_language([ZGC, "run", self.converted(text, *route)], ["S2", "push S2 only-here"], ["a S2 b", "a"])

    def test_an_empty_language(self):
        for route in (["machine", "z"], ["cfgc"], *LEVELED_ROUTES):
            self.assert_language([ZGC, "run", self.converted("S : 'a' S ;", *route)], [], ["", "a"])

    def test_an_ultralinear_grammar_gives_a_finite_turn_machine(self):
        for text, turns in (("S : 'a'* 'b'+ ;", 0), ("S : ('a' | 'bc') S 'd'? 'e' | %empty ;", 1),
                            ("S : P P P ; P : '(' P ')' | %empty ;", 5)):
            self.assertIn(f"%turns {turns}\n", self.converted(text, "machine").read_text())
        self.assertNotIn("%turns", self.converted("S : '(' S ')' S | %empty ;", "machine").read_text())

    def test_a_large_paired_machine_loads_again(self):
        spec = self.converted(f"%machine\n%turns 11\n{test_machines.DYCK}", "tapes")
        self.assert_language([ZGC, "run", spec], ["ab" * 6, "aababbaababaababbb"], ["ab" * 7])

    def test_t_normal_names_its_pattern(self):
        text = self.converted("S : P P | 'x' ; P : '(' P ')' | %empty ;", "t-normal").read_text()
        self.assertIn("n = 1 and t = 2", text)
        self.assertIn("# pattern [ [ ] [ ] ]\n", text)

    def test_a_sweeping_machine_turns_on_the_markers(self):
        spec = self.convert(CASES / "machines" / "two-way-abc.zg", "sweeping")
        self.assertNotIn("sweeping", zgc("check", CASES / "machines" / "two-way-abc.zg").stdout)
        self.assertIn("sweeping", zgc("check", spec).stdout)


class Refusals(ConvertCase):
    def assert_refused(self, spec, form, message):
        output = self.write("output.zg", "as it was")
        done = zgc("convert", spec, "--to", form, "-o", output)
        self.assertEqual((done.returncode, output.read_text()), (2, "as it was"), done.stderr)
        self.assertRegex(done.stderr, message)

    def test_forms_that_do_not_apply(self):
        for name, forms, message in (
                ("scoped/scoped-netstrings", "cfgc ulgc t-normal machine tapes", "cannot express the scope of counter"),
                ("grammars/brackets", "ulgc t-normal tapes", "rule 'S' has no level"),
                ("machines/flip-square", "z cnf cfgc ulgc tapes", "flips its stack"),
                ("machines/two-way-abc", "z cnf cfgc t-normal", "turns its head"),
                ("machines/npda-palindromes", "sweeping", "this is a one-way machine"),
                ("grammars/anbncn", "sweeping", "this is a grammar"),
                ("grammars/anbncn", "gnf", "--to takes cnf, z")):
            for form in forms.split():
                self.assert_refused(CASES / f"{name}.zg", form, message)
        self.assert_refused(test_machines.SAMPLES / "brackets-dpda.zg", "ulgc", "stack can turn without bound")
        self.assertIn("needs --to", zgc("convert", CASES / "grammars" / "anbncn.zg").stderr)

    def test_a_sized_item_is_named(self):
        spec = self.write("spec.zg", "%counters n in S\nS : %decimal(n) ('b' | %sized(n, 'a'*))? ;")
        for form in ("cfgc", "ulgc", "t-normal", "machine", "tapes"):
            self.assert_refused(spec, form, f"spec.zg:2:24: error: the form '{form}' cannot express %sized")

    def test_huge_results(self):
        doubling = "".join(f"A{i} : A{i + 1} A{i + 1} ;\n" for i in range(70)) + "A70 : '(' A70 ')' | 'x' ;"
        self.assert_refused(self.write("doubling.zg", doubling), "tapes", r"limit of \d+ tapes")
        self.assertIn("# pattern p(70)", self.converted_text("doubling.zg", "t-normal"))
        self.assertNotIn("%turns", self.converted_text("doubling.zg", "machine"))
        self.assert_refused(self.write("long.zg", "S : 'a'{1000000000} ;"), "t-normal", r"limit is \d+ productions")
        self.assert_refused(self.write("turns.zg", f"%machine\n%turns 1000000\n{test_machines.DYCK}"), "ulgc", "the limit is")

    def converted_text(self, name, form):
        return self.convert(self.folder / name, form).read_text()
