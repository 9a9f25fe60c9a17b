"""Seeded random grammars shaped like data formats: number fields, totals before them, scopes, sized items, long repeats.

Random strings would fail at the first field, so inputs come from derivations whose fields are set to suit the rest.
"""
from dataclasses import dataclass

from oracle import conditions_of, holds, left_side
from random_grammars import Choice, Class, Condition, Effect, Grammar, Literal, Name, Number, Repeat, Sequence, Sized

LONG_BOUNDS = ((1, 65), (0, 70), (2, 200), (65, 66), (66, 66), (66, None))
LONGEST_INPUT, MOST_NAMES = 160, 30


def sequence(*items):
    return Sequence(items)


class FormatBuilder:
    """Each piece reads something and no name comes first, so that oracle.Descent can decide the result."""

    def __init__(self, rng):
        self.rng = rng
        self.input = rng.choice(("utf8", "utf8", "bytes"))
        self.names = "SAB"[:rng.randint(1, 3)]
        self.counters = dict.fromkeys("gh"[:rng.choice((0, 1, 1, 1, 1, 2))])
        self.counters |= {name.lower(): name for name in self.names if rng.random() < 0.35}
        self.counters = self.counters or {"s": "S"}

    def symbol(self):
        return self.rng.choice((*map(Literal, "xya0"), Class("xy"), Class("xy01"), Class("", True), Literal("é" if self.input == "utf8" else "xx")))

    def field(self, counter):
        form = self.rng.choice(("decimal", "decimal", "hex", "octal", "digit") + ("be", "le", "varint") * (self.input == "bytes"))
        if form == "digit":
            return Number(form, counter, 0, self.rng.choice(("0123456789", "ABCDEF01234xyz")))
        widths = {"be": (1, 2, 8), "le": (1, 2, 8), "varint": (0,)}.get(form, (0, 0, 2))
        return Number(form, counter, self.rng.choice(widths))

    def piece(self, rule, depth):
        rng = self.rng
        visible = [name for name, scope in self.counters.items() if scope in (None, "S", rule)]
        if not visible:
            return self.symbol()
        counter = rng.choice(visible)

        def counted(item, *amounts):
            return sequence(item, Effect(((counter, rng.choice(amounts)),)))

        inner = sequence(Literal("("), Name(rng.choice(self.names)), Literal(")"))
        match rng.choice(("total", "total", "field", "run", "run", "long", "inner") + ("list",) * (depth == 0)
                         + ("sized",) * 4 * (depth < 2 and bool(self.counters[counter]))):
            case "total":
                return rng.choice((counted(self.symbol(), 1, 3, -1, -12), Repeat(counted(self.symbol(), 1, -1), 1, None)))
            case "field":
                return sequence(self.field(counter), *[Literal(":")] * (rng.random() < 0.7))
            case "run":
                element = inner if rng.random() < 0.15 else sequence(*[self.symbol()] * rng.choice((1, 1, 2)))
                return sequence(self.field(counter), Literal(":"), Repeat(counted(element, -1, -1, -2), 0, None))
            case "long":
                return sequence(Repeat(counted(self.symbol(), -1, 0, 0), *rng.choice(LONG_BOUNDS)), Literal(","))
            case "sized":
                inside = rng.choice((Repeat(Name(rng.choice(self.names)), 0, None), Repeat(self.symbol(), 0, None),
                                     self.piece(rule, depth + 1), inner))
                return sequence(self.field(counter), *[Literal(":")] * (rng.random() < 0.7), Sized(counter, inside))
            case "inner":
                return inner
        return Repeat(self.alternative(rule, depth + 1), *rng.choice(((1, None), (1, 3), (1, 70))))

    def alternative(self, rule, depth=0):
        return sequence(*(self.piece(rule, depth) for _ in range(self.rng.randint(2 - depth, 3 - depth))))

    def grammar(self):
        rng = self.rng
        rules = {name: Choice(tuple(self.alternative(name) for _ in range(rng.randint(1, 3)))) for name in self.names}
        requires = [Condition(((name, 1),), rng.choice(("==", "<=", ">=", "!=")), rng.choice((-1, 0, 5, 20)))
                    for name in self.counters if rng.random() < 0.25]
        return Grammar(rules, "xya012:,()", self.input, "z", self.counters, requires)


@dataclass
class Blank:
    """A field in a derivation, whose value can still be changed."""
    field: Number
    value: int
    zeros: int

    def values(self):
        form, width = self.field.form, self.field.width
        radix = {"decimal": 10, "hex": 16, "octal": 8}.get(form, 256)
        return range(len(self.field.symbols) or min(300, radix ** (width or 3)))

    def __str__(self):
        form, width, value = self.field.form, self.field.width, self.value
        if form == "digit":
            return sorted(self.field.symbols)[value]
        if form in ("be", "le"):
            return value.to_bytes(width, "big" if form == "be" else "little").decode("latin-1")
        if form == "varint":
            return chr(value % 128 + 128) + chr(value // 128) if value > 127 or self.zeros else chr(value)
        digits = format(value, {"decimal": "d", "hex": "x", "octal": "o"}[form])
        return digits.zfill(width or len(digits) + self.zeros)


class Derivation:
    """A random one. Where a counter is checked, one of its fields takes a value that passes, if there is one."""

    def __init__(self, rng, grammar):
        self.rng, self.grammar, self.parts, self.is_balanced = rng, grammar, [], True
        self.totals, self.blanks, self.names_used = {}, {}, 0
        self.scope(None, Name(next(iter(grammar.rules))))

    def is_too_large(self):
        return len(self.parts) > LONGEST_INPUT or self.names_used > MOST_NAMES

    def scope(self, rule, body):
        self.names_used += 1
        own = [name for name, scope in self.grammar.counters.items() if scope == rule]
        outer = {name: (self.totals.get(name), self.blanks.get(name)) for name in own}
        for name in own:
            self.totals[name], self.blanks[name] = 0, []
        self.walk(body)
        for condition in conditions_of(self.grammar, rule):
            self.balance(condition)
        for name in own:
            self.totals[name], self.blanks[name] = outer[name]

    def balance(self, condition):
        (name, _), = condition.terms
        if not self.blanks[name]:
            self.is_balanced &= holds(condition, left_side(condition, self.totals))
            return
        blank = self.rng.choice(self.blanks[name])
        rest = self.totals[name] - blank.value
        passing = [value for value in blank.values() if holds(condition, rest + value)]
        self.is_balanced &= bool(passing)
        blank.value = min(passing, key=lambda value: abs(rest + value - condition.constant), default=blank.value)

    def measure(self, name, item):
        """The fields inside keep their values, since another might have another length."""
        start, open_blanks = len(self.parts), {counter: list(blanks) for counter, blanks in self.blanks.items() if blanks is not None}
        self.walk(item)
        self.blanks |= open_blanks
        self.totals[name] -= sum(len(str(part)) for part in self.parts[start:])

    def walk(self, expr):
        rng = self.rng
        if self.is_too_large():
            return
        match expr:
            case Literal(text):
                self.parts.append(text)
            case Class(symbols):
                self.parts.append(rng.choice(symbols or self.grammar.alphabet))
            case Sized(name, item):
                self.measure(name, item)
            case Effect(((name, amount),)):
                self.totals[name] += amount
            case Number(_, name):
                self.parts.append(Blank(expr, rng.choice((0, 1, 1, 2, 3, 9)), rng.choice((0, 0, 0, 1))))
                self.blanks[name].append(self.parts[-1])
                self.totals[name] += self.parts[-1].value
            case Name(rule):
                self.scope(rule, self.grammar.rules[rule])
            case Choice(items):
                self.walk(rng.choice(items))
            case Sequence(items):
                for item in items:
                    self.walk(item)
            case Repeat(item, least, most):
                turns = least + rng.choice((0, 0, 1, 1, 2, 3, 10, 13))
                for _ in range(turns if most is None else most if rng.random() < 0.15 else min(turns, most)):
                    self.walk(item)


def random_format(rng):
    return FormatBuilder(rng).grammar()


def format_inputs(rng, grammar, count=12):
    """Up to `count` members, a few strings that only a counter may refuse, and near misses of both."""
    drawn = [Derivation(rng, grammar) for _ in range(6 * count)]
    drawn = {"".join(map(str, one.parts)): one.is_balanced for one in drawn if not one.is_too_large()}
    members = [text for text, is_balanced in drawn.items() if is_balanced][:count]
    others = [text for text, is_balanced in drawn.items() if not is_balanced][:count // 3]
    for text in members + others:
        place = rng.randrange(len(text))
        others += [text[:place] + rng.choice(("", text[place] * 2, rng.choice(grammar.alphabet))) + text[place + 1:]]
    return members, others
