"""zgc draw and the pictures of zgc explain: they are well formed, and what the user wrote stays text."""
import re
import shutil
import unittest
from xml.etree import ElementTree

from support import ROOT, ZGC, zgc
from workbench_support import CASES, WorkbenchCase, specs_in

SVG = "{http://www.w3.org/2000/svg}"
LITERAL = "'</text>&amp;\"];\\\\N\\n\\x01<b>'"
INPUT = "</text>&amp;\"];\\N\n\x01<b>"


def texts_in(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


class Railroads(WorkbenchCase):
    def test_boxes_lie_on_the_page_and_apart(self):
        long = self.spec("S : " + "('alpha' | 'beta' 'gamma'{2,9})* " * 12 + ";")
        for spec in [long, *specs_in("grammars", "scoped")]:
            page = ElementTree.fromstring(self.succeed(ZGC, "draw", spec).stdout)
            boxes = [[int(box.get(name)) for name in ("x", "y", "width", "height")]
                     for box in page.iter(f"{SVG}rect") if box.get("class") != "page"]
            self.assertTrue(boxes)
            for i, (x, y, width, height) in enumerate(boxes):
                self.assertTrue(0 < x < x + width < int(page.get("width")) and 0 < y < y + height < int(page.get("height")))
                self.assertFalse([box for box in boxes[:i] if box[0] < x + width and x < box[0] + box[2]
                                  and box[1] < y + height and y < box[1] + box[3]], spec.name)

    def test_effects_fields_bounds_and_conditions_are_shown(self):
        spec = self.spec("%counters n in S\n%require n <= 3\nS : %decimal(n) ('a' {n--}){2,5} ;")
        self.succeed(ZGC, "draw", spec, "-o", self.folder / "out.svg")
        self.assertEqual(texts_in((self.folder / "out.svg").read_text()),
                         ["S", "at the end of each: n <= 3", "%decimal(n)", "'a'", "{n--}", "2 to 5 times"])

    def test_counting_items_are_shown_as_written(self):
        spec = self.spec("%counters n in S\nS : %digit(n, [a-z]) 'x'{n} %octal(n, 2) %sized(n, 'y' | %sized(n, 'z' S)) ;")
        svg = self.succeed(ZGC, "draw", spec).stdout
        self.assertEqual(texts_in(svg)[2:], ["%digit(n, [a-z])", "'x'", "{n} times", "%octal(n, 2)",
                                             "%sized(n, …)", "'y'", "%sized(n, …)", "'z'", "S"])
        page = ElementTree.fromstring(svg)
        frames = [[int(number) for number in re.findall(r"\d+", path.get("d"))[:4]]
                  for path in page.iter(f"{SVG}path") if path.get("class") == "effect"]
        boxes = [[int(box.get(name)) for name in ("x", "y", "width", "height")] for box in list(page.iter(f"{SVG}rect"))[1:]]

        def holds(outer, inner):
            return all(outer[i] < inner[i] and inner[i] + inner[i + 2] < outer[i] + outer[i + 2] for i in (0, 1))

        self.assertEqual([sum(holds(frame, part) for frame in frames) for part in boxes + frames], [0, 0, 0, 1, 2, 2, 0, 1])

    def test_a_literal_stays_text(self):
        spec = self.spec(f"<a&\"<b> : {LITERAL} ;")
        self.assertEqual(texts_in(self.succeed(ZGC, "draw", spec).stdout), ["<a&\"<b>", LITERAL])
        root, leaf = self.explain(spec, INPUT)["tree"]["nodes"]
        self.assertEqual((root["rule"], leaf["text"]), ("a&\"<b", INPUT))

    def test_chosen_rules(self):
        spec = self.spec("S : A <b,c> ; A : 'a' ; <b,c> : 'b' ;")
        self.assertEqual(texts_in(self.succeed(ZGC, "draw", spec, "--rules", "<b,c>,A,<A>").stdout), ["<b,c>", "'b'", "A", "'a'"])

    def test_errors_leave_the_output_alone(self):
        grammar, machine = self.spec("start : 'a' ;"), CASES / "machines" / "npcm-monotonic.zg"
        output = self.write("out.html", "old")
        for spec, flag, message in ((grammar, "--rules=strat", "no rule 'strat'"), (grammar, "--rules=stare", "mean 'start'"),
                                    (grammar, "--format=dot", "svg or html"), (grammar, "--format=png", "not 'png'"),
                                    (machine, "--format=svg", "dot or html"), (machine, "--rules=a", "is a machine")):
            done = zgc("draw", spec, flag, "-o", output)
            self.assertEqual((done.returncode, output.read_text()), (2, "old"))
            self.assertIn(message, done.stderr)

    def test_a_tall_picture_gets_a_note(self):
        for count, has_note in ((10, False), (1000, True)):
            spec = self.spec("S : " + " | ".join(f"'{number}'" for number in range(count)) + " ;")
            self.assertEqual("--format html" in self.succeed(ZGC, "draw", spec).stderr, has_note)


class Pages(WorkbenchCase):
    def page(self, spec, *flags):
        """Each link must lead to the section with its text for a heading."""
        self.succeed(ZGC, "draw", spec, "-o", self.folder / "page.html", *flags)
        page = ElementTree.parse(self.folder / "page.html").getroot()
        headings = {"#" + section.get("id"): section.findtext("h2/a") for section in page.iter("section")}
        self.assertEqual(len(headings), len(page.findall(".//section")))
        for link in page.iter("a"):
            self.assertEqual(headings[link.get("href")], "".join(link.itertext()).strip())
        self.assertCountEqual(self.links(page, ".//nav"), headings.values())
        self.assertFalse(page.findall(".//script") + page.findall(".//*[@src]"))
        return page

    @staticmethod
    def links(element, path):
        return ["".join(link.itertext()).strip() for link in element.findall(f"{path}//a")]

    def test_names_lead_to_their_rules_and_back(self):
        page = self.page(self.spec("S : b A A ; b : A | 'b' ; A : 'a' ;"))
        self.assertEqual(self.links(page, ".//nav"), ["A", "b", "S"])
        self.assertEqual([(section.get("id"), self.links(section, "p"), self.links(section, "div")) for section in page.iter("section")],
                         [("rule-S", [], ["b", "A", "A"]), ("rule-b", ["S"], ["A"]), ("rule-A", ["S", "b"], [])])
        self.assertIn("skipped between tokens", "".join(self.page(ROOT / "samples" / "languages" / "lua.zg").itertext()))

    def test_a_rule_that_is_left_out_has_no_link(self):
        page = self.page(self.spec("S : B ; B : C ; C : B | 'c' ;"), "--rules", "B")
        self.assertEqual((self.links(page, ".//main"), page.findtext(".//p/code")), (["B"], "S, C"))

    def test_hostile_names_stay_text(self):
        names = ["<\" onclick=\"x>", "<a b>", "<a.20b>", "<</svg&amp;<script>", "<é#%>"]
        rules = "".join(f"{name} : {LITERAL} {names[0]}? ;\n" for name in names)
        page = self.page(self.write("<b>&.zg", rules))
        self.assertEqual(page.findtext("head/title"), "<b>&.zg")
        self.assertCountEqual(self.links(page, ".//nav"), names)
        self.assertEqual(page.findtext(".//text"), LITERAL)

    def test_a_machine(self):
        page = self.page(self.spec(f"%machine\n%turns 1\n%start p\n%accept q\np -> q : {LITERAL}\np -> p\n"))
        start, end = page.iter("section")
        self.assertEqual([["".join(cell.itertext()) for cell in row] for row in start.iter("tr")], [[LITERAL, "→ q"], ["ε", "→ p"]])
        self.assertEqual((page.findtext(".//main/p"), end.findtext("p"), self.links(end, "p")), ("%turns 1\n", "accepts\n", ["p"]))

    def test_the_flag_outranks_the_extension(self):
        spec, output = self.spec("S : 'a' ;"), self.folder / "out.html"
        self.assertRegex(self.succeed(ZGC, "draw", spec, "--format", "html").stdout, "^<!DOCTYPE html>")
        self.succeed(ZGC, "draw", spec, "--format", "svg", "-o", output)
        self.assertEqual(texts_in(output.read_text()), ["S", "'a'"])


@unittest.skipUnless(shutil.which("dot"), "needs Graphviz")
class Graphs(WorkbenchCase):
    def rendered(self, *arguments):
        svg = self.succeed("dot", "-Tsvg", stdin=self.succeed(ZGC, *arguments).stdout.encode()).stdout
        return [text.strip() for text in texts_in(svg)]

    def test_a_machine(self):
        self.assertLessEqual({"a", "b", "c", "ε", "bottom", "'a', push A, {C++}", "at the end: C - D == 0"},
                             set(self.rendered("draw", CASES / "machines" / "npcm-monotonic.zg")))
        self.assertIn("%two-way 2", self.rendered("draw", CASES / "machines" / "random-two-way-0.zg"))

    def test_a_literal_stays_text(self):
        machine = self.write("machine.zg", f"%machine\n%start p\n%accept q\np -> q : {LITERAL}\n")
        self.assertIn(LITERAL, self.rendered("draw", machine))
        self.assertIn(LITERAL, self.rendered("explain", machine, "-s", INPUT, "--format", "dot"))
        self.assertIn(LITERAL[1:-1], self.rendered("explain", self.spec(f"S : {LITERAL} ;"), "-s", INPUT, "--format", "dot"))
