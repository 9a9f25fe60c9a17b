"""Checks that the nodes of a recognizer are those of a derivation that meets the conditions, sharing nothing with zgc.

Nodes show neither effects nor the rules that are not captured. So each node gets the set of all the totals that it can
have, given its children, and the root must have one that is accepted.
"""
import collections
import re
from dataclasses import dataclass, field

from oracle import conditions_of, holds, left_side
from random_grammars import Name, Number
from replay import Matcher, plus

NUMBER = "#"  # a counter for the sum of a node's own fields
MOST_WORK = 30000  # for one node


class TooManyTotals(Exception):
    pass


@dataclass
class Node:
    rule: str
    alternative: int
    start: int
    end: int
    number: int = 0
    children: list = field(default_factory=list)
    totals: set = field(default_factory=set)


def read_nodes(words):
    """All the nodes, children first, and those that have no parent."""
    nodes, tops = [], []
    for word in words:
        rule, *numbers = word.rsplit(":", 5)
        alternative, start, end, children, number = map(int, numbers)
        assert children <= len(tops), word
        nodes.append(Node(rule, alternative, start, end, number, tops[len(tops) - children:]))
        tops[len(tops) - children:] = nodes[-1:]
    return nodes, tops


def outline(tops, text):
    """As in `sum(1 + product(2 * 3))`, with the alternative after a rule's name unless it is the first."""
    def inside(children, start, end):
        parts = []
        for child in children:
            parts += [text[start:child.start],
                      f"{child.rule}{child.alternative or ''}({inside(child.children, child.start, child.end)})"]
            start = child.end
        return "".join(parts) + text[start:end]
    return inside(tops, 0, len(text))


def leaving(grammar, rule, effects):
    """The totals after the rule's scope is checked and cleared, or None."""
    totals = dict(effects)
    own = {name: totals.pop(name, 0) for name, scope in grammar.counters.items() if scope == rule}
    return frozenset(totals.items()) if all(holds(c, left_side(c, own)) for c in conditions_of(grammar, rule)) else None


class NodeMatcher(Matcher):
    """A rule that is not captured is matched in place, again and again until its table of results stops growing."""

    def __init__(self, grammar, captured, parts, lengths, reach):
        super().__init__([Name(part.rule) if isinstance(part, Node) else part for part in parts], lengths,
                         grammar.input == "tokens", reach)
        self.grammar, self.captured, self.parts = grammar, captured, parts
        self.table, self.work = collections.defaultdict(set), 0

    def leaf(self, expr, at):
        for found in self.ways(expr, at):
            self.work += 1
            if self.work > MOST_WORK:
                raise TooManyTotals
            yield found

    def ways(self, expr, at):
        if isinstance(expr, Name) and expr.rule not in self.captured:
            yield from ((end, dict(effects)) for end, effects in self.table[expr.rule, at])
            return
        for end, changes in super().leaf(expr, at):
            if isinstance(expr, Name):
                yield from ((end, dict(totals)) for totals in self.parts[at].totals)
            else:
                yield end, changes | ({NUMBER: changes.get(expr.counter, 0)} if isinstance(expr, Number) else {})

    def whole_matches(self, expr):
        size = None
        while size != (size := len(self.table) + sum(map(len, self.table.values()))):
            for rule, at in list(self.table):
                for end, effects in self.match(self.grammar.rules[rule], {(at, frozenset())}):
                    totals = leaving(self.grammar, rule, effects)
                    if totals is not None and all(abs(amount) <= self.reach for _, amount in totals):
                        self.table[rule, at].add((end, totals))
            found = self.match(expr, {(0, frozenset())})
            if size != len(self.table) + sum(map(len, self.table.values())):
                size = None
        return {effects for end, effects in found if end == len(self.parts)}


def spans_of(grammar, text):
    """Where each symbol starts and ends in the bytes."""
    if grammar.input == "tokens":
        return [word.span() for word in re.finditer(rb"\S+", grammar.encode(text))]
    ends = [len(grammar.encode(text[:count])) for count in range(len(text) + 1)]
    return list(zip(ends, ends[1:]))


def check_derivation(grammar, captured, text, words, reach=24):
    spans = spans_of(grammar, text)
    nodes, tops = read_nodes(words)

    def symbols_in(node):
        first = sum(end <= node.start for _, end in spans)
        last = sum(end <= node.end for _, end in spans)
        assert (node.start, node.end) == (spans[first][0], spans[last - 1][1]) if first < last else node.start == node.end
        return first, last

    def matches(expr, children, at, last):
        parts, lengths = [], []
        for child in children:
            start, end = symbols_in(child)
            assert at <= start <= end <= last, child
            parts += [*text[at:start], child]
            lengths += [1] * (start - at) + [end - start]
            at = end
        return NodeMatcher(grammar, captured, parts + [*text[at:last]], lengths + [1] * (last - at), reach).whole_matches(expr)

    for node in nodes:
        found = matches(grammar.rules[node.rule].items[node.alternative], node.children, *symbols_in(node))
        node.totals = {leaving(grammar, node.rule, plus(effects, {NUMBER: -node.number}))
                       for effects in found if dict(effects).get(NUMBER, 0) == node.number} - {None}
        assert node.totals, f"{node.rule} at {node.start}-{node.end} is no use of its alternative"
    found = matches(Name(next(iter(grammar.rules))), tops, 0, len(text))
    assert any(leaving(grammar, None, effects) is not None for effects in found), "no totals are accepted"
