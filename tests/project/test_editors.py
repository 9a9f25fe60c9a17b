"""The man page and the completion keep up with `zgc --help`, and the editors colour a spec rightly."""
import json
import re
import shutil
import unittest

from support import ROOT, ZGC, Case, call

COMPLETION = ROOT / "packaging" / "zgc.bash"
MAN_PAGE = ROOT / "packaging" / "zgc.1.in"
SPEC = """\
%counters n in item  # note
list : item{2,5} '#' "a\\"b"i [^\\]#] <odd#name> | %empty ; /* one
two */ item ::= %decimal(n) (. {n--})* push @(1, -2) ε
p -> q : '//', push A, {n++} // move
%pattern [ [ ] ]
%left '+' '#'
e : '-' e %prec '+' | f
g : %digit(n, [#-/]) %octal(n, 2) %varint(n) %sized(n, h | 'x') .{n} k{ <m> }
%max-count sqrt(n)
%reversals sqrt(n)
"""
# A line of SPEC, some text on it, and the Vim group and TextMate scope of that text's first character.
COLOURS = [
    (1, "%counters", "zgDirective", "keyword.control"), (1, "in ", "zgWord", "keyword.other"),
    (1, "note", "zgComment", "comment"), (2, "list", "zgRule", "entity.name"), (2, "item", "zgName", "variable"),
    (2, "{2", "zgRepeat", "keyword.operator"), (2, "#'", "zgString", "string"), (2, '\\"', "zgEscape", "constant"),
    (2, 'b"', "zgString", "string"), (2, "i [", "zgString", "string"), (2, "#]", "zgClass", "string"),
    (2, "#name", "zgName", "variable"), (2, "%empty", "zgBuiltin", "constant"), (3, "two", "zgComment", "comment"),
    (3, "item", "zgRule", "entity.name"), (3, "%decimal", "zgBuiltin", "constant"), (3, "n--", "zgEffect", "storage"),
    (3, "push", "zgName", "variable"), (3, "@", "zgEffect", "storage"), (3, "ε", "zgBuiltin", "constant"),
    (4, "//'", "zgString", "string"), (4, "push", "zgClause", "keyword.control"), (4, "n++", "zgEffect", "storage"),
    (4, "move", "zgComment", "comment"), (5, "[", "zgLine", ""), (6, "%left", "zgDirective", "keyword.control"),
    (6, "#", "zgString", "string"), (7, "%prec", "zgDirective", "keyword.control"), (7, "f", "zgName", "variable"),
    (8, "%digit", "zgBuiltin", "constant"), (8, "#", "zgClass", "string"), (8, "%octal", "zgBuiltin", "constant"),
    (8, "%varint", "zgBuiltin", "constant"), (8, "%sized", "zgBuiltin", "constant"), (8, "h", "zgName", "variable"),
    (8, "{n}", "zgRepeat", "keyword.operator"), (8, "<m>", "zgRepeat", "keyword.operator"),
    (9, "count", "zgDirective", "keyword.control"), (9, "sqrt", "zgWord", "keyword.other"), (10, "sqrt", "zgWord", "keyword.other"),
]


def flags_in(text):
    return set(re.findall(r"(?<![\w-])(?:--[a-z][a-z-]+|-[a-z]\b)", text))


def textmate_scopes(grammar, text):
    """The innermost scope of each character, line by line, for the part of TextMate's format that ours uses."""
    def expand(rule):
        for pattern in rule.get("patterns", []):
            pattern = grammar["repository"][pattern["include"][1:]] if "include" in pattern else pattern
            yield from [pattern] if "match" in pattern or "begin" in pattern else expand(pattern)

    stack = [grammar]
    for line in text.splitlines():
        scopes = []
        while True:
            top = stack[-1]
            choices = [(top["end"], None)] if "end" in top else []
            choices += [(rule.get("match") or rule["begin"], rule) for rule in expand(top)]
            hits = [(hit, rule) for regex, rule in choices if (hit := re.compile(regex).search(line, len(scopes)))]
            if not hits:
                break
            hit, rule = min(hits, key=lambda found: found[0].start())
            scopes += [top.get("name", "")] * (hit.start() - len(scopes))
            scopes += [(rule or top).get("name", "")] * len(hit[0])
            if not rule:
                stack.pop()
            elif "begin" in rule:
                stack.append(rule)
                for group, capture in rule.get("beginCaptures", {}).items():
                    scopes[slice(*hit.span(int(group)))] = [capture["name"]] * len(hit[int(group)])
        yield scopes + [stack[-1].get("name", "")] * (len(line) - len(scopes))


class Editors(Case):
    def help_texts(self):
        """The help of each command; the one that generates has no name."""
        overview = self.succeed(ZGC, "--help").stdout
        commands = re.findall(r"^  zgc (\w+)", overview, re.M)
        self.assertIn("run", commands)
        return {"": overview} | {command: self.succeed(ZGC, command, "--help").stdout for command in commands}

    def complete(self, *words):
        script = 'source "$0"; COMP_WORDS=(zgc "$@"); COMP_CWORD=$#; _zgc; printf "%s\\n" "${COMPREPLY[@]}"'
        return set(self.succeed("bash", "-c", script, COMPLETION, *words, cwd=self.folder).stdout.splitlines()) - {""}

    def test_the_man_page_has_every_command_and_flag(self):
        page = MAN_PAGE.read_text().replace("\\-", "-").replace("\\fB", "")
        for command, text in self.help_texts().items():
            self.assertIn(f".B zgc {command}".strip(), page)
            self.assertEqual(flags_in(text) - flags_in(page), set(), command)

    def test_the_man_page_and_the_editors_know_every_field(self):
        hint = call(ZGC, "check", self.write("spec.zg", "%counters n\nS : %unheard(n) ;")).stderr
        words = re.findall(r"%(\w+)\(", hint.partition("the fields are")[2])
        self.assertLessEqual({"decimal", "varint", "sized"}, set(words))
        for path in (MAN_PAGE, ROOT / "editors/vim/syntax/zg.vim", ROOT / "editors/textmate/zg.tmLanguage.json"):
            self.assertEqual([word for word in words if not re.search(rf"[%|]{word}\b", path.read_text(encoding="utf-8"))], [], path)

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_man_page_renders_and_its_example_works(self):
        done = self.succeed("groff", "-man", "-ww", "-Tutf8", "-P-cbou", MAN_PAGE)
        self.assertEqual(done.stderr, "")
        example = re.search(r"%counters n\n.*\n.*\n", done.stdout)[0]
        self.assert_language([ZGC, "run", self.write("abc.zg", example)], ["aabbcc"], ["aabbc"])

    def test_completion_offers_the_flags_that_each_command_takes(self):
        helps = self.help_texts()
        self.assertEqual(self.complete(""), set(helps) - {""})
        for command, text in helps.items():
            offered = self.complete(*command.split(), "-")
            described = flags_in("\n".join(re.findall(r"^  (-\S+)", text, re.M)))
            self.assertEqual(described - offered, set(), command)
            for flag in offered:
                self.assertNotIn("has no flag", call(ZGC, *command.split(), flag).stderr)

    def test_completion_offers_values_and_files(self):
        for name in ("my spec.zg", "more.abnf", "message.txt"):
            self.write(name, "")
        self.assertEqual(self.complete("run", "--engine", "l"), {"logspace"})
        self.assertEqual(self.complete("convert", "--to", "=", "c"), {"cnf", "cfgc"})
        self.assertEqual(self.complete("run", "m"), {"my spec.zg", "more.abnf"})
        self.assertEqual(self.complete("run", "more.abnf", "me"), {"message.txt"})
        self.assertEqual(self.complete("run", "-s", "m"), set())

    @unittest.skipUnless(shutil.which("vim"), "needs vim")
    def test_vim(self):
        lines = SPEC.splitlines()
        places = [[line, lines[line - 1].encode().index(text.encode()) + 1] for line, text, _, _ in COLOURS]
        self.succeed("vim", "-N", "-n", "-es", "-u", "NONE", "-i", "NONE", "--cmd", "set encoding=utf-8",
                     "--cmd", f"let &runtimepath .= ',{ROOT}/editors/vim' | filetype plugin on | syntax on",
                     "-c", f"call writefile(map({places}, 'synIDattr(synID(v:val[0], v:val[1], 0), \"name\")'), 'groups')",
                     "-c", "quit", self.write("spec.zg", SPEC), cwd=self.folder)
        groups = (self.folder / "groups").read_text().splitlines()
        self.assertEqual([(row[1], group) for row, group in zip(COLOURS, groups)], [row[1:3] for row in COLOURS])

    def test_textmate(self):
        grammar = json.loads((ROOT / "editors" / "textmate" / "zg.tmLanguage.json").read_text(encoding="utf-8"))
        scopes = list(textmate_scopes(grammar, SPEC))
        for line, text, _, wanted in COLOURS:
            scope = scopes[line - 1][SPEC.splitlines()[line - 1].index(text)]
            self.assertEqual(scope[:len(wanted) or None], wanted, text)
