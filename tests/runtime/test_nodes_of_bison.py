"""For an input that Bison's parser accepts, the nodes are its reductions, in its order."""
import random
import re
import sys
import unittest

from random_grammars import seeded_generators
from recognizers import NODES, NodeCase
from support import ROOT, call

DRIVER = r"""
%%%%
static const char *const words[] = {%s};
static const int codes[] = {%s};
int yylex(void) {
    char word[99];
    if (scanf("%%98s", word) != 1)
        exit(0);
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++)
        if (!strcmp(word, words[i]))
            return codes[i];
    is_at_end = 1;
    return 0;
}
int main(void) {
    for (;; is_at_end = 0) {
        puts(yyparse() ? "reject" : "accept");
        while (!is_at_end)
            yylex();
    }
}
"""
HEAD = """%{
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int is_at_end, budget;
int yylex(void);
void yyerror(const char *message) { budget = !message; }
#define NOTE(text) if (++budget % 100000) printf(text " "); else YYABORT
%}
"""


def rules_of(text):
    lines = (re.fullmatch(r"(\w+) : (.*) ;", line) for line in text.split("%%\n")[1].splitlines())
    return {line[1]: line[2].split(" | ") for line in lines}


def symbols_of(alternative):
    return re.sub(r"%prec \S+|%empty", "", alternative).split()


def sentences(rng, rules, count, size):
    """Random ones, which take the shortest way out once they have grown to the size."""
    cost = dict.fromkeys(rules, 1e9)

    def cost_of(alternative):
        return 1 + sum(cost.get(symbol, 1e9 if symbol == "error" else 0) for symbol in symbols_of(alternative))

    for _ in range(12):
        cost = {head: min(1e9, *map(cost_of, alternatives)) for head, alternatives in rules.items()}
    start = next(iter(rules))
    for _ in range(count * (cost[start] < 1e9)):
        words, waiting, steps = [], [start], 0
        while waiting:
            symbol, steps = waiting.pop(), steps + 1
            if symbol not in rules:
                words.append(symbol.strip("'"))
                continue
            usable = [alternative for alternative in rules[symbol] if cost_of(alternative) < 1e9]
            usable = usable[:5] if rng.random() < 0.5 else usable
            waiting += reversed(symbols_of(rng.choice(usable) if steps < size else min(usable, key=cost_of)))
        yield " ".join(words)


def small_grammar(rng):
    """With conflicts of every kind, empty rules and precedence."""
    names, tokens = ["s", "t", "u", "v"][:rng.randint(1, 4)], ["A", "B", "C", "D"]
    levels = "".join(f"%{rng.choice(('left', 'right', 'nonassoc', 'precedence'))} {token}\n"
                     for token in rng.sample(tokens, rng.randint(0, 4)))

    def alternative(head):
        operator = rng.choice(tokens)
        row = " ".join(rng.choices(names + tokens, k=rng.randint(1, 3)))
        return rng.choice((row, row, row, f"{head} {operator} {head}", f"{operator} {head}", "%empty", f"error {operator}",
                           f"{row} %prec {operator}"))

    rules = "".join(f"{head} : {' | '.join([alternative(head) for _ in range(rng.randint(1, 4))] + [rng.choice(tokens)])} ;\n"
                    for head in names)
    return f"%token A B C D\n{levels}%%\n{rules}"


@unittest.skipUnless(NODES.exists(), "the build has no tests/nodes")
class NodesOfBison(NodeCase):
    def reductions(self, text, inputs):
        """For each input the words that Bison's parser prints. It does not recover from an error."""
        rules = rules_of(text)
        tokens = sorted({symbol for rule in rules.values() for way in rule for symbol in symbols_of(way)} - {*rules, "error"})
        body = "".join(f'{head} : {way} {{ NOTE("{head}:{number}"); }} ;\n'
                       for head, ways in rules.items() for number, way in enumerate(ways) if "error" not in way)
        words = ", ".join('"%s"' % token.strip("'") for token in tokens)
        source = self.write("peer.y", HEAD + text.split("%%\n")[0] + "%%\n" + body + DRIVER % (words, ", ".join(tokens)))
        self.succeed("bison", "-Wnone", source, "-o", self.folder / "peer.c")
        self.succeed("cc", "-w", self.folder / "peer.c", "-o", self.folder / "peer")
        done = self.succeed(self.folder / "peer", stdin="".join(f"{text} $\n" for text in inputs).encode())
        return [line.split() for line in done.stdout.splitlines()]

    def compare(self, text, inputs, captured=None, is_compiled=False):
        """Returns how many inputs Bison accepts."""
        if not inputs:
            return 0
        wanted = {line: words[:-1] for line, words in zip(inputs, self.reductions(text, inputs)) if words[-1] == "accept"}
        lines = self.nodes(self.write("spec.y", text), ",".join(captured or ["all"]), wanted, is_compiled=is_compiled)
        for (line, reductions), (status, *nodes) in zip(wanted.items(), lines):
            self.assertEqual((status, [":".join(node.split(":")[:2]) for node in nodes]),
                             ("accept", [word for word in reductions if not captured or word.split(":")[0] in captured]),
                             f"{line}\n{text[-600:]}")
        return len(wanted)

    def test_query_languages(self):
        for seed, statements, captured in ((1, 300, None), (2, 40, None), (3, 40, ["statement", "expr", "filter"])):
            with self.subTest(seed=seed):
                text = call(sys.executable, ROOT / "bench" / "workloads" / "make-grammar", seed, statements).stdout
                inputs = [*sentences(random.Random(seed), rules_of(text), 150, 60)]
                self.assertGreater(self.compare(text, inputs, captured, is_compiled=seed == 2), 100)

    def test_three_ways_on_one_token(self):
        """One reduction drops the shift, and then an earlier one wins."""
        text = "%token A B C\n%left B\n%left A\n%%\ns : s B s | A s C | t | B ;\nt : %empty | A ;\n"
        self.assertEqual(self.compare(text, ["A A B C C"]), 1)

    def test_small_grammars_with_conflicts(self):
        accepted = 0
        for seed, rng in seeded_generators("nodes of bison", 40):
            text = small_grammar(rng)
            with self.subTest(seed=seed):
                accepted += self.compare(text, sorted({*sentences(rng, rules_of(text), 30, 10)}))
        self.assertGreater(accepted, 200)
