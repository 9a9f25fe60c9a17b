"""zgc draw and the pictures of zgc explain: they are well formed, and what the user wrote stays text."""
import re
import shutil
import unittest
from xml.etree import ElementTree

from support import ZGC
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
