"""Checks a tree from `zgc explain --format json` against its grammar, sharing nothing with zgc.

`read_grammar` reads the part of .zg that the cases use, into the data of random_grammars.py.
"""
import collections
import re

from oracle import LONGEST_FIELD, conditions_of, field_value, holds, leaf_totals, left_side
from random_grammars import Choice, Class, Condition, Effect, Grammar, Literal, Name, Number, Repeat, Sequence, Sized

PIECE = re.compile(r"""\s+ | \#.* | %prec\s+(?:'[^']*'|%empty) | (?P<rule>(?:\w+|<[^>]+>)\s*(?:::=|:|->|→)) | (?P<nothing>%empty|[ελ;])
    | (?P<literal>(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")i?) | (?P<set>\[[^]]*\]|\.) | (?P<name>\w+|<[^>]+>)
    | (?P<repeat>[*+?]|\{[\d,]+\}) | (?P<counted>\{\w+\}) | (?P<effect>\{[^}]*\}) | (?P<vector>@\([^)]*\))
    | (?P<sized>%sized\(\w+,) | (?P<field>%\w+\([^)]*\))
    | (?P<mark>[(|)]) | (?P<other>.)""", re.X)


def unescape(text):
    """Undoes a literal's escapes, which are also those of `zgc list` and `zgc sample`."""
    def one(match):
        escape = match[1]
        if escape[0] in "xu":
            return chr(int(escape[1:].strip("{}"), 16))
        return {"n": "\n", "t": "\t", "r": "\r", "0": "\0"}.get(escape, escape)
    return re.sub(r"\\(x..|u\{\w+\}|.)", one, text)


def read_item(kind, text, grammar):
    if kind == "literal":
        return Literal(unescape(text.removesuffix("i")[1:-1]), text.endswith("i"))
    if kind == "set":
        ranges = re.findall(r"(.)(?:-(.))?", unescape(text[1:-1].removeprefix("^")))
        symbols = "".join(chr(c) for low, high in ranges for c in range(ord(low), ord(high or low) + 1))
        return Class(symbols, text == "." or text[1] == "^")
    if kind == "effect":
        changes = re.findall(r"(\w+)\s*([+-])(?:[+-]|=\s*(\d+))", text)
        return Effect(tuple((name, int(sign + (amount or "1"))) for name, sign, amount in changes))
    if kind == "vector":
        return Effect(tuple(zip(grammar.counters, map(int, text[2:-1].split(",")))))
    if kind == "field":
        form, counter, argument = re.fullmatch(r"%(\w+)\((\w+),? *(.*)\)", text).groups()
        symbols = read_item("set", argument, grammar).symbols if form == "digit" else ""
        return Number(form, counter, int(argument) if argument.isdigit() else 0, symbols)
    assert kind == "name", text
    return Name(text.strip("<>"))


def read_choice(pieces, grammar):
    alternatives = [[]]
    while pieces and pieces[0][0] != "rule" and pieces[0] != ("mark", ")"):
        kind, text = pieces.popleft()
        if kind == "repeat":
            low, comma, high = {"*": "0,", "+": "1,", "?": "0,1"}.get(text, text[1:-1]).partition(",")
            most = int(high) if high else None if comma else int(low)
            alternatives[-1].append(Repeat(alternatives[-1].pop(), int(low or 0), most))
        elif kind == "counted":
            alternatives[-1].append(Repeat(Sequence((alternatives[-1].pop(), Effect(((text[1:-1], -1),)))), 0, None))
        elif kind == "sized":
            alternatives[-1].append(Sized(text.removeprefix("%sized(")[:-1], read_choice(pieces, grammar)))
            pieces.popleft()
        elif (kind, text) == ("mark", "|"):
            alternatives.append([])
        elif kind == "mark":
            alternatives[-1].append(read_choice(pieces, grammar))
            pieces.popleft()
        elif kind != "nothing":
            alternatives[-1].append(read_item(kind, text, grammar))
    return Choice(tuple(Sequence(tuple(items)) for items in alternatives))


def read_directive(word, rest, grammar):
    if word == "counters":
        names, _, scope = rest.partition(" in ")
        grammar.counters |= dict.fromkeys(names.split(), scope or None)
    elif word == "require":
        name, modulus, relation, right = re.fullmatch(r"(\w+)(?: % (\d+))? (\S+) (-?\w+)", rest).groups()
        terms, constant = (((name, 1),), int(right)) if right.lstrip("-").isdigit() else (((name, 1), (right, -1)), 0)
        grammar.requires.append(Condition(terms, relation, constant, int(modulus or 0)))
    elif word not in ("left", "right", "nonassoc", "precedence"):
        setattr(grammar, {"grammar": "kind", "input": "input"}[word], rest.replace("ulg", "cfg"))


def read_grammar(text):
    grammar = Grammar({}, "")
    for word, rest in re.findall(r"^%(\w+) (.*)", text, re.M):
        read_directive(word, rest, grammar)
    pieces = collections.deque((piece.lastgroup, piece[0]) for piece in PIECE.finditer(re.sub(r"(?m)^%.*", "", text))
                               if piece.lastgroup)
    while pieces:
        name = re.match(r"\w+|<[^>]+>", pieces.popleft()[1])[0].strip("<>")
        grammar.rules[name] = read_choice(pieces, grammar)
    return grammar


def plus(effects, changes):
    total = collections.Counter(dict(effects))
    total.update(changes)
    return frozenset((name, amount) for name, amount in total.items() if amount)


class Matcher:
    """Matches an alternative with a node's children: symbols, and a Name for each rule. A state is how many of them
    are matched, and the effects so far. `lengths` has the symbols in each child."""

    def __init__(self, children, lengths, has_tokens, reach):
        self.children, self.lengths, self.has_tokens, self.reach = children, lengths, has_tokens, reach

    def leaf(self, expr, at):
        if isinstance(expr, Name) or (self.has_tokens and isinstance(expr, Literal)):
            if self.children[at:at + 1] == [expr if isinstance(expr, Name) else expr.text]:
                yield at + 1, {}
            return
        for end in range(at, min(at + LONGEST_FIELD, len(self.children)) + 1):
            if end > at and isinstance(self.children[end - 1], Name):
                return
            if (changes := leaf_totals(expr, "".join(self.children[at:end]))) is not None:
                yield end, changes

    def repeat(self, expr, states):
        for _ in range(expr.least):
            states = self.match(expr.item, states)
        found, turns = set(states), expr.least
        while states and turns != expr.most:
            states = self.match(expr.item, states) - found
            if turns > len(self.children):  # only a turn that reads nothing is left, and it may never stop
                states = {state for state in states if all(abs(amount) <= self.reach for _, amount in state[1])}
            found |= states
            turns += 1
        return found

    def match(self, expr, states):
        match expr:
            case Sequence(items):
                for item in items:
                    states = self.match(item, states)
                return states
            case Choice(items):
                return set().union(*(self.match(item, states) for item in items))
            case Repeat():
                return self.repeat(expr, states)
            case Sized(counter, item):
                return {(end, plus(effects, {counter: -sum(self.lengths[state[0]:end])}))
                        for state in states for end, effects in self.match(item, {state})}
        return {(end, plus(effects, changes)) for at, effects in states for end, changes in self.leaf(expr, at)}


def symbols_of(grammar, text):
    return text.split() if grammar.input == "tokens" else list(text)


def check_node(grammar, nodes, node):
    children, lengths = [], []
    for child in map(nodes.__getitem__, node["children"]):
        children += [Name(child["rule"])] if "rule" in child else symbols_of(grammar, child["text"])
        lengths += [child["end"] - child["start"]] if "rule" in child else [1] * (child["end"] - child["start"])
    alternative = grammar.rules[node["rule"]].items[node["alternative"] - 1]
    reach = 12 + sum(abs(amount) for part in [node, *node.get("measures", [])] for amount in part["effects"].values())
    states = Matcher(children, lengths, grammar.input == "tokens", reach).match(alternative, {(0, frozenset())})
    assert (len(children), plus((), node["effects"])) in states, f"{node} is no use of its alternative"


def check_measures(grammar, node, symbols):
    for measure in node.get("measures", []):
        assert node["start"] <= measure["start"] <= measure["end"] <= node["end"], node
        read, item = symbols[measure["start"]:measure["end"]], read_item("field", measure["item"], grammar)
        added = -len(read) if item.form == "sized" else field_value(item, "".join(read))
        assert measure["effects"] == {item.counter: added}, measure


def missed_conditions(grammar, tree, text):
    """Asserts that the tree follows the rules, yields the text and has the totals that it shows."""
    nodes, missed = tree["nodes"], []
    assert nodes[0]["rule"] == next(iter(grammar.rules))
    waiting, order = [0], []
    while waiting:
        order.append(waiting.pop())
        waiting += reversed(nodes[order[-1]].get("children", []))
    assert order == list(range(len(nodes)))
    assert [symbol for node in nodes for symbol in symbols_of(grammar, node.get("text", ""))] == symbols_of(grammar, text)

    def close(scope, totals, shown):
        own = {name: totals.pop(name, 0) for name, rule in grammar.counters.items() if rule == scope}
        assert own == shown, (own, shown)
        missed.extend(c for c in conditions_of(grammar, scope) if not holds(c, left_side(c, own)))

    below = {}
    for number, node in reversed(list(enumerate(nodes))):
        if "rule" in node:
            check_node(grammar, nodes, node)
            check_measures(grammar, node, symbols_of(grammar, text))
            below[number] = collections.Counter(node["effects"])
            for child in node["children"]:
                below[number].update(below.get(child, {}))
            close(node["rule"], below[number], node.get("totals", {}))
    close(None, below[0], tree["totals"])
    return missed
