"""A Bison grammar without its code, and random sentences of it. Tokens are renamed K0, K1, … and rules n0, n1, …"""
import math
import random
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Iterator
from xml.etree import ElementTree

Symbols = list[str]
# The parser takes its tokens through a parameter, as race.c expects.
PROLOGUE = """%param {const int **next}
%code {
int yylex(const int **next);
void yyerror(const int **next, const char *message);
}"""


@dataclass(frozen=True)
class BareGrammar:
    text: str
    rules: dict[str, list[Symbols]]
    start: str


def is_token(symbol: str) -> bool:
    return symbol.startswith("K")


def precedence_lines(tokens: dict[str, ElementTree.Element], names: dict[str, str]) -> list[str]:
    levels: dict[tuple[int, str], Symbols] = defaultdict(list)
    for token, element in tokens.items():
        if level := element.get("prec"):
            levels[int(level), element.get("assoc") or "precedence"].append(names[token])
    return [f"%{way} {' '.join(level)}" for (_, way), level in sorted(levels.items())]


def from_report(report: Path) -> BareGrammar:
    """Reads the output of `bison --xml`. Rules that name `error` or the end of input are left out."""
    grammar = next(element for _, element in ElementTree.iterparse(report) if element.tag == "grammar")
    tokens = {token.attrib["name"]: token for token in grammar.iter("terminal")
              if token.get("name") != "error" and token.get("symbol-number") != "0"}
    names = {token: f"K{i}" for i, token in enumerate(tokens)}
    accept, *others = (rule for rule in grammar.iter("rule") if rule.get("usefulness") != "useless-in-grammar")
    start, end_of_input = (symbol.text or "" for symbol in accept.findall("rhs/symbol"))
    rules: dict[str, list[Symbols]] = defaultdict(list)
    lines = []
    for rule in others:
        symbols = [symbol.text or "" for symbol in (*rule.findall("lhs"), *rule.findall("rhs/symbol"))]
        if "error" not in symbols and end_of_input not in symbols:
            head, *body = (names.setdefault(symbol, f"n{len(names) - len(tokens)}") for symbol in symbols)
            rules[head].append(body)
            precedence = f" %prec {names[token]}" if (token := rule.get("percent_prec")) else ""
            lines.append(f"{head} : {' '.join(body) or '%empty'}{precedence} ;")
    declarations = [f"%start {names[start]}", "%token " + " ".join(names[token] for token in tokens)]
    text = "\n".join([PROLOGUE, *declarations, *precedence_lines(tokens, names), "%%", *lines, ""])
    return BareGrammar(text, dict(rules), names[start])


def sentences(grammar: BareGrammar, token_count: int) -> Iterator[Symbols]:
    """Derivations that grow while they have a budget, and then end by the shortest way."""
    rng = random.Random(1)
    height: dict[str, float] = defaultdict(lambda: math.inf)

    def height_of(body: Symbols) -> float:
        return max((height[symbol] for symbol in body if not is_token(symbol)), default=0)

    while lower := {head: least for head, bodies in grammar.rules.items()
                    if (least := 1 + min(map(height_of, bodies))) < height[head]}:
        height.update(lower)
    usable = {head: [body for body in bodies if height_of(body) < math.inf] for head, bodies in grammar.rules.items()}
    lowest = {head: [body for body in bodies if height_of(body) < height[head]] for head, bodies in usable.items()}
    while token_count > 0:
        sentence: Symbols = []
        pending = [(grammar.start, rng.randint(8, 40))]
        while pending:
            symbol, depth = pending.pop()
            if is_token(symbol):
                sentence.append(symbol)
            else:
                body = rng.choice((usable if depth > 0 and len(sentence) < 300 else lowest)[symbol])
                pending += [(child, depth - 1 - (body.count(symbol) > 1) * 8) for child in reversed(body)]
        token_count -= len(sentence) + 1
        yield sentence
