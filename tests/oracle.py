"""Decides membership for the grammars of random_grammars.py by brute force, sharing nothing with zgc.

For every substring and every expression it collects the counter totals of all derivations, until nothing new appears.
A cycle that reads nothing can give endlessly many totals. The search then keeps the smallest and notes that it left
some out. It may still find an accepting total; it rejects only if a coarser search that leaves nothing out (of
remainders, or of least and greatest values) proves that there is none. Otherwise the verdict is "unknown".

That is too slow for long inputs. For those, `Descent` tries every derivation from the top, where the rules allow it.
"""
import math
import operator
import re
from collections import deque

from random_grammars import Choice, Class, Condition, Effect, Literal, Name, Number, Repeat, Sequence, Sized

RELATIONS = {"==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le, ">": operator.gt,
             ">=": operator.ge}
# For each field in text: its digits, their radix, and how many there may be.
TEXT_FIELDS = {"decimal": ("[0-9]", 10, 18), "hex": ("[0-9a-fA-F]", 16, 15), "octal": ("[0-7]", 8, 21)}
LONGEST_FIELD = 21


class Unbounded(Exception):
    """A counter takes too many values on one string, as a scoped one does on a cycle that reads nothing."""


def conditions_of(grammar, scope):
    names = [name for name, rule in grammar.counters.items() if rule == scope]
    if grammar.kind == "cfgc" and not scope:
        return [Condition(((left, 1), (right, -1)), "==", 0) for left, right in zip(names[::2], names[1::2])]
    given = [condition for condition in grammar.requires if condition.terms[0][0] in names]
    named = {name for condition in given for name, _ in condition.terms}
    return given + [Condition(((name, 1),), "==", 0) for name in names if name not in named]


def left_side(condition, totals):
    return sum(factor * totals.get(name, 0) for name, factor in condition.terms)


def holds(condition, value):
    return RELATIONS[condition.relation](value % condition.modulus if condition.modulus else value, condition.constant)


def add(left, right):
    return tuple(map(operator.add, left, right))


# A domain is what a search keeps of the global counters. It gives the `value` of some totals, the `sums` of two sets of
# values and the `news` that one set brings to another, and says when a set `is_full`.

class Exact:
    """A value is the left side of each global condition, or LEFT_OUT in place of those that did not fit."""
    LEFT_OUT, ROOM = None, 40

    def __init__(self, conditions):
        self.conditions = conditions

    def value(self, totals):
        return tuple(left_side(condition, totals) for condition in self.conditions)

    def sums(self, lefts, rights):
        return {self.LEFT_OUT if self.LEFT_OUT in (left, right) else add(left, right)
                for left in lefts for right in rights}

    def news(self, known, values):
        values = values - known
        room = max(0, self.ROOM - len(known))
        if len(values) <= room:
            return values
        smallest = sorted(values - {self.LEFT_OUT}, key=lambda value: (sum(map(abs, value)), value))[:room]
        return {*smallest, self.LEFT_OUT} - known

    def is_full(self, known):
        return len(known) > self.ROOM

    def accepts(self, value):
        return value is not self.LEFT_OUT and all(map(holds, self.conditions, value))


class Remainders:
    """A value is those left sides modulo one number."""

    def __init__(self, conditions, modulus):
        self.modulus = modulus
        self.conditions = [c for c in conditions if c.relation == "==" and c.modulus % modulus == 0]

    def value(self, totals):
        return tuple(left_side(condition, totals) % self.modulus for condition in self.conditions)

    def sums(self, lefts, rights):
        return {tuple(part % self.modulus for part in add(left, right)) for left in lefts for right in rights}

    def news(self, known, values):
        return values - known

    def is_full(self, known):
        return len(known) == self.modulus ** len(self.conditions)

    def may_accept(self, value):
        return all((part - c.constant) % self.modulus == 0 for part, c in zip(value, self.conditions))


class Extreme:
    """A value is one left side times a sign. Only the greatest matters, and past a ceiling it counts as infinite."""
    CEILING = 40

    def __init__(self, condition, sign):
        self.condition, self.sign = condition, sign

    def value(self, totals):
        return self.sign * left_side(self.condition, totals)

    def sums(self, lefts, rights):
        return {max(lefts) + max(rights)}

    def news(self, known, values):
        best = max(values) if max(values) <= self.CEILING else math.inf
        return set() if known and best <= max(known) else {best}

    def is_full(self, known):
        return math.inf in known

    def may_accept(self, value):
        return value >= self.sign * self.condition.constant + (self.condition.relation in "<>")


def field_value(field, text):
    """The number that the field reads as exactly this text, or None if it can't."""
    if field.form == "digit":
        symbols = sorted(set(field.symbols))
        return symbols.index(text) if text in symbols else None
    if field.form in TEXT_FIELDS:
        digit, radix, most = TEXT_FIELDS[field.form]
        return int(text, radix) if re.fullmatch(f"{digit}{{{field.width or f'1,{most}'}}}", text) else None
    data = text.encode("latin-1")
    if field.form == "varint":
        fits = re.fullmatch(rb"[\x80-\xff]{,8}[\0-\x7f]", data)
        return sum((byte & 127) << 7 * place for place, byte in enumerate(data)) if fits else None
    value = int.from_bytes(data, "big" if field.form == "be" else "little")
    return value if len(data) == field.width and value < 2 ** 63 else None


def leaf_totals(leaf, text):
    """What the leaf adds to the counters when it reads exactly this text, or None if it can't."""
    match leaf:
        case Literal(wanted, ignore_case):
            same = wanted.encode().lower() == text.encode().lower() if ignore_case else wanted == text
            return {} if same else None
        case Class(symbols, negated):
            return {} if len(text) == 1 and (text in symbols) != negated else None
        case Effect(changes):
            return None if text else dict(changes)
        case Number(_, counter):
            value = field_value(leaf, text)
            return None if value is None else {counter: value}


class Network:
    """The grammar as numbered nodes: leaves, pairs in sequence, and unions of other nodes."""

    def __init__(self, grammar):
        self.leaves, self.pairs, self.unions = {}, {}, {}
        self.sized = {}  # the counter that a union takes its length from
        self.size = len(grammar.rules)
        self.rules = {name: node for node, name in enumerate(grammar.rules)}
        self.empty = self.node(self.leaves, Literal(""))
        for name, body in grammar.rules.items():
            self.unions[self.rules[name]] = [self.build(body)]
        # For each node: the nodes that take it, each with its neighbour in a pair or None in a union.
        self.users = [[] for _ in range(self.size)]
        for node, (left, right) in self.pairs.items():
            self.users[left].append((node, right))
            self.users[right].append((node, left))
        for node, members in self.unions.items():
            for member in members:
                self.users[member].append((node, None))

    def node(self, table, content):
        table[self.size] = content
        self.size += 1
        return self.size - 1

    def chain(self, nodes):
        if len(nodes) < 2:
            return nodes[0] if nodes else self.empty
        return self.node(self.pairs, (nodes[0], self.chain(nodes[1:])))

    def build(self, expr):
        match expr:
            case Name(rule):
                return self.rules[rule]
            case Sequence(items):
                return self.chain([self.build(item) for item in items])
            case Choice(items):
                return self.node(self.unions, [self.build(item) for item in items])
            case Sized(counter, item):
                node = self.node(self.unions, [self.build(item)])
                self.sized[node] = counter
                return node
            case Repeat(item, least, None):
                once, star = self.build(item), self.node(self.unions, [self.empty])
                self.unions[star].append(self.chain([once, star]))
                return self.chain([once] * least + [star])
            case Repeat(item, least, most):
                once = self.build(item)
                return self.chain([once] * least + [self.node(self.unions, [self.empty, once])] * (most - least))
        return self.node(self.leaves, expr)


class Search:
    """For a text and a node, maps the totals of the scoped counters (always exact) to a set of the domain's values."""

    def __init__(self, grammar, network, domain):
        self.grammar, self.network, self.domain = grammar, network, domain
        self.scoped = [name for name, rule in grammar.counters.items() if rule]
        self.scopes = {network.rules[rule]: rule for rule in grammar.counters.values() if rule}
        self.tables = {}

    def values(self, text):
        """The values of all derivations of the text from the start rule."""
        return set().union(*self.table(text)[0].values())

    def close_scope(self, rule, scoped):
        totals = dict(zip(self.scoped, scoped))
        if all(holds(condition, left_side(condition, totals)) for condition in conditions_of(self.grammar, rule)):
            return tuple(0 if self.grammar.counters[name] == rule else totals[name] for name in self.scoped)
        return None

    def joined(self, node, lefts, rights):
        return [(node, add(left, right), left_values, right_values)
                for left, left_values in lefts.items() for right, right_values in rights.items()]

    def first_findings(self, text):
        """What follows from the leaves, and from cutting the text into two shorter ones."""
        for node, leaf in self.network.leaves.items():
            if (totals := leaf_totals(leaf, text)) is not None:
                yield node, tuple(totals.get(name, 0) for name in self.scoped), {self.domain.value(totals)}, None
        for cut in range(1, len(text)):
            before, after = self.table(text[:cut]), self.table(text[cut:])
            for node, (left, right) in self.network.pairs.items():
                yield from self.joined(node, before[left], after[right])

    def table(self, text):
        if text in self.tables:
            return self.tables[text]
        table = [{} for _ in range(self.network.size)]
        of_nothing = self.table("") if text else table
        findings = deque(self.first_findings(text))
        while findings:
            node, scoped, values, addends = findings.popleft()
            if node in self.network.sized:
                scoped = add(scoped, (-len(text) * (name == self.network.sized[node]) for name in self.scoped))
            if node in self.scopes and (scoped := self.close_scope(self.scopes[node], scoped)) is None:
                continue
            known = table[node].setdefault(scoped, set())
            if len(table[node]) > 150:
                raise Unbounded
            if self.domain.is_full(known):
                continue
            if news := self.domain.news(known, self.domain.sums(values, addends) if addends else values):
                known |= news
                for user, neighbour in self.network.users[node]:
                    findings += ([(user, scoped, news, None)] if neighbour is None
                                 else self.joined(user, {scoped: news}, of_nothing[neighbour]))
        self.tables[text] = table
        return table


class Oracle:
    def __init__(self, grammar):
        network, conditions = Network(grammar), conditions_of(grammar, None)
        self.exact = Search(grammar, network, Exact(conditions))
        coarse = [Extreme(condition, sign) for condition in conditions if not condition.modulus
                  for sign, relations in ((1, ("==", ">", ">=")), (-1, ("==", "<", "<=")))
                  if condition.relation in relations]
        coarse += [Remainders(conditions, modulus) for modulus in (2, 3, 4, 5) if modulus ** len(conditions) < 30]
        self.coarse = [Search(grammar, network, domain) for domain in coarse]

    def verdict(self, text):
        """Says "accept", "reject" or "unknown"; may raise Unbounded."""
        values = self.exact.values(text)
        if any(map(self.exact.domain.accepts, values)):
            return "accept"
        if Exact.LEFT_OUT not in values:
            return "reject"
        refuted = any(not any(map(search.domain.may_accept, search.values(text))) for search in self.coarse)
        return "reject" if refuted else "unknown"


class Descent:
    """Decides a text for a grammar with no left recursion, in which whatever is repeated reads something."""
    MOST_WORK = 30_000

    def __init__(self, grammar, text):
        self.grammar, self.text, self.known, self.work = grammar, text, {}, 0
        self.zero = (0,) * len(grammar.counters)

    def verdict(self):
        """Says "accept" or "reject"; may raise Unbounded."""
        found = self.readings(Name(next(iter(self.grammar.rules))), 0)
        return "accept" if self.checked(None, {pair for pair in found if pair[0] == len(self.text)}) else "reject"

    def readings(self, expr, start):
        """Pairs of where the expression can end and what it adds to the counters."""
        key = id(expr) if not isinstance(expr, Name) else expr, start
        if key not in self.known:
            self.known[key] = self.find_readings(expr, start)
        return self.known[key]

    def find_readings(self, expr, start):
        found = {(start, self.zero)}
        match expr:
            case Name(rule):
                return self.checked(rule, self.readings(self.grammar.rules[rule], start))
            case Choice(items):
                return set().union(*(self.readings(item, start) for item in items))
            case Sequence(items):
                for item in items:
                    found = self.followed_by(found, item)
                return found
            case Sized(counter, item):
                return {(end, add(totals, ((start - end) * (name == counter) for name in self.grammar.counters)))
                        for end, totals in self.readings(item, start)}
            case Repeat(item, least, most):
                enough, turns = set(), 0
                while found and (most is None or turns <= most):
                    enough |= found if turns >= least else set()
                    found, turns = self.followed_by(found, item), turns + 1
                return enough
        longest = LONGEST_FIELD if isinstance(expr, Number) else len(expr.text) if isinstance(expr, Literal) else 1
        return {(end, tuple(totals.get(name, 0) for name in self.grammar.counters))
                for end in range(start, min(start + longest, len(self.text)) + 1)
                if (totals := leaf_totals(expr, self.text[start:end])) is not None}

    def followed_by(self, found, expr):
        longer = set()
        for middle, totals in found:
            longer |= {(end, add(totals, more)) for end, more in self.readings(expr, middle)}
            self.work += len(self.readings(expr, middle))
            if self.work > self.MOST_WORK:
                raise Unbounded
        return longer

    def checked(self, scope, found):
        """The readings that meet a scope's conditions, with its counters cleared."""
        counters, conditions = self.grammar.counters, conditions_of(self.grammar, scope)
        return {(end, tuple(0 if counters[name] == scope else total for name, total in zip(counters, totals)))
                for end, totals in found
                if all(holds(c, left_side(c, dict(zip(counters, totals)))) for c in conditions)}
