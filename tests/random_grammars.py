"""Seeded random grammars, as data for oracle.py and as .zg text for zgc, with inputs worth trying on them."""
import itertools
import os
import random
from dataclasses import dataclass, field, replace


@dataclass(frozen=True)
class Literal:
    text: str
    ignore_case: bool = False


@dataclass(frozen=True)
class Class:
    symbols: str
    negated: bool = False  # with no symbols, this is `.`


@dataclass(frozen=True)
class Name:
    rule: str


@dataclass(frozen=True)
class Effect:
    changes: tuple  # of (counter, amount)


@dataclass(frozen=True)
class Number:
    form: str  # the word after %
    counter: str
    width: int = 0
    symbols: str = ""  # of %digit


@dataclass(frozen=True)
class Sized:
    counter: str
    item: object


@dataclass(frozen=True)
class Sequence:
    items: tuple


@dataclass(frozen=True)
class Choice:
    items: tuple


@dataclass(frozen=True)
class Repeat:
    item: object
    least: int
    most: object  # None for no bound


@dataclass(frozen=True)
class Condition:
    """The sum of the terms, after `% modulus` if there is one, stands in the relation to the constant."""
    terms: tuple  # of (counter, coefficient)
    relation: str
    constant: int
    modulus: int = 0


@dataclass
class Grammar:
    rules: dict  # name -> Choice; the first is the start
    alphabet: str
    input: str = "utf8"
    kind: str = "z"
    counters: dict = field(default_factory=dict)  # name -> the rule of its scope, or None
    requires: list = field(default_factory=list)

    def encode(self, text):
        """The bytes that zgc reads for a string of symbols."""
        return " ".join(text).encode() if self.input == "tokens" else text.encode("latin-1" if self.input == "bytes" else "utf-8")

    def __str__(self):
        lines = [f"%grammar {self.kind}", f"%input {self.input}"]
        lines += [f"%counters {name}" + (f" in {rule}" if rule else "") for name, rule in self.counters.items()]
        lines += [f"%require {spell_condition(condition)}" for condition in self.requires]
        lines += [f"{name} : {' | '.join(map(spell, body.items))} ;" for name, body in self.rules.items()]
        return "\n".join(lines) + "\n"


def escape(text):
    return "".join(symbol if symbol.isprintable() and not "\x80" <= symbol <= "\xff" else f"\\x{ord(symbol):02x}" for symbol in text)


def spell(expr):
    match expr:
        case Literal(text, ignore_case):
            return f"'{escape(text)}'" + "i" * ignore_case
        case Class(symbols, negated):
            return f"[{'^' * negated}{escape(symbols)}]" if symbols else "."
        case Name(rule):
            return rule
        case Effect(changes):
            return "{" + ", ".join(f"{name} {'-+'[amount >= 0]}= {abs(amount)}" for name, amount in changes) + "}"
        case Number(form, counter, width, symbols):
            return f"%{form}({counter}{f', {width}' * (width > 0)}{f', [{escape(symbols)}]' * (form == 'digit')})"
        case Sized(counter, item):
            return f"%sized({counter}, {spell(item)})"
        case Repeat(Sequence((item, Effect(((counter, -1),)))), 0, None):
            return f"({spell(item)}){{{counter}}}"
        case Sequence(items):
            return " ".join(map(spell, items)) or "%empty"
        case Choice(items):
            return "(" + " | ".join(map(spell, items)) + ")"
        case Repeat(item, least, most):
            bounds = f"{{{least},{'' if most is None else most}}}"
            return f"({spell(item)})" + {"{0,}": "*", "{1,}": "+", "{0,1}": "?"}.get(bounds, bounds)


def spell_condition(condition):
    terms = " ".join(f"{'-+'[factor > 0]} {f'{abs(factor)}*' * (abs(factor) != 1)}{name}"
                     for name, factor in condition.terms)
    remainder = f" % {condition.modulus}" if condition.modulus else ""
    return f"{terms.removeprefix('+ ')}{remainder} {condition.relation} {condition.constant}"


def names_in(expr):
    match expr:
        case Name(rule):
            return {rule}
        case Sequence(items) | Choice(items):
            return set().union(*map(names_in, items))
        case Repeat(item) | Sized(_, item):
            return names_in(item)
    return set()


def reachable(rules, start, barrier=None):
    """The rules that `start` leads to without entering `barrier`."""
    found, waiting = set(), [start]
    while waiting:
        name = waiting.pop()
        if name not in found and name != barrier:
            found.add(name)
            waiting += names_in(rules[name])
    return found


class Builder:
    """Makes the rules first and adds effects afterwards, when it is known which rules lie inside each scope."""

    def __init__(self, rng, family):
        self.rng, self.family = rng, family
        inputs = [("utf8", "ab")] * 6 + [("utf8", "abc"), ("utf8", "aA€"), ("bytes", "ab"), ("tokens", "abc")]
        if family == "numbers":
            inputs = [("utf8", "a012"), ("utf8", "a12"), ("bytes", "b01"), ("bytes", "\0\1\2")]
        if family == "sized":
            inputs = [("utf8", "a012"), ("utf8", "a12"), ("utf8", "€12"), ("bytes", "\0\1\2"), ("tokens", "ab")]
        self.input, self.alphabet = rng.choice(inputs)
        self.names = "SABC"[:rng.randint(1, 4)]
        self.sugar = 0.5 if family == "repeats" else rng.choice((0, 0.15, 0.25))

    def terminal(self):
        rng, roll = self.rng, self.rng.random()
        if roll < 0.75 or self.input == "tokens":
            return Literal(rng.choice(self.alphabet))
        if roll < 0.85:
            return Literal("".join(rng.choices(self.alphabet, k=rng.randint(1, 3))), rng.random() < 0.5)
        symbols = "".join(rng.sample(self.alphabet, rng.randint(0, 2)))
        return Class(symbols, not symbols or rng.random() < 0.3)

    def item(self, depth):
        rng = self.rng
        if depth < 2 and rng.random() < self.sugar:
            if rng.random() < 0.3:
                return self.choice(depth + 1)
            least = rng.choice((0, 0, 0, 1, 1, 2, 3))
            most = rng.choice((None, None, max(least, 1), least + rng.randint(1, 5)))
            return Repeat(self.sequence(depth + 1), least, most)
        names_share = 0.6 if self.family == "cycles" else 0.4
        return Name(rng.choice(self.names)) if rng.random() < names_share else self.terminal()

    def sequence(self, depth):
        lengths = (0, 1, 1, 1, 2) if depth or self.family == "cycles" else (0, 1, 1, 2, 2, 2, 3, 3, 4)
        return Sequence(tuple(self.item(depth) for _ in range(self.rng.choice(lengths))))

    def choice(self, depth):
        return Choice(tuple(self.sequence(depth) for _ in range(self.rng.choice((1, 2, 2, 3, 3, 4)))))

    def as_records(self, rules):
        """Shapes the rules as formats have them: a list of records, each a scope around a run of items."""
        rng = self.rng

        def mark():
            return (self.terminal(),) * (rng.random() < 0.6)

        run = Repeat(self.choice(1), rng.randint(0, 1), None)
        record = Choice((Sequence((self.terminal(), run, *mark())), *rules["S"].items[:rng.randint(0, 1)]))
        return {"L": Choice((Sequence((Repeat(Sequence((Name("S"), *mark())), 0, None),)),)), **rules, "S": record}

    def declare_counters(self, rules):
        rng = self.rng
        if self.family == "cfg":
            return {}
        if self.family == "cfgc":
            return dict.fromkeys("pqrs"[:rng.choice((2, 2, 4))])
        if self.family == "records":
            return dict.fromkeys("nm"[:rng.choice((1, 1, 2))], "S") | dict.fromkeys("x"[:rng.random() < 0.2])
        if self.family in ("scopes", "sized") or (self.family == "numbers" and rng.random() < 0.7):
            scoped = {name: rng.choice(sorted(reachable(rules, "S"))) for name in "nmk"[:rng.choice((1, 1, 2, 2, 3))]}
            return scoped | dict.fromkeys("x"[:rng.randint(0, 1)])
        return dict.fromkeys("xyz"[:rng.choice((1, 1, 1, 2, 2, 3))])

    def field(self, counter):
        """One of those that count up to a few, or with tokens an effect."""
        rng = self.rng
        if self.input == "tokens":
            return Effect(((counter, rng.randint(1, 3)),))
        digit = Number("digit", counter, 0, "".join(rng.sample(self.alphabet, rng.randint(2, 3))))
        if self.input == "bytes":
            return rng.choice((digit, Number("varint", counter), Number("be", counter, 1)))
        return rng.choice((digit, digit, Number("octal", counter), Number("decimal", counter, 1), Number("hex", counter, 2)))

    def with_length(self, items, counter):
        """Puts a field before some of the items, to give their length or their count."""
        start, end = sorted(self.rng.randint(0, len(items)) for _ in range(2))
        inside = Sequence(tuple(items[start:end]) or (Repeat(self.terminal(), 0, None),))
        counted = Repeat(Sequence((Sequence((self.terminal(), *items[start:end])), Effect(((counter, -1),)))), 0, None)
        before = self.terminal() if self.input == "tokens" else Sequence(())
        return [*items[:start], before, self.field(counter), self.rng.choice((Sized(counter, inside),) * 2 + (counted,)), *items[end:]]

    def effect(self, counters):
        rng = self.rng
        if self.family == "numbers" and rng.random() < 0.3:
            if self.alphabet[0] == "\0":
                return Number(rng.choice(("be", "le")), rng.choice(counters), rng.randint(1, 2))
            return Number(rng.choice(("decimal", "hex")), rng.choice(counters))
        amounts = {"cfgc": (1, 1, 1, 2, 3), "numbers": (-1, -1, -1, 1, -10)}.get(self.family, (1, -1) * 4 + (2, -2, 3, -5))
        changed = rng.sample(counters, min(len(counters), rng.choice((1, 1, 1, 2))))
        return Effect(tuple((name, rng.choice(amounts)) for name in changed))

    def add_effects(self, expr, free, scoped):
        match expr:
            case Choice(items):
                return Choice(tuple(self.add_effects(item, free, scoped) for item in items))
            case Repeat(item):
                return replace(expr, item=self.add_effects(item, free, scoped))
            case Sequence(items):
                # Beside a terminal, a scoped effect can't be on a cycle that reads nothing, which would be an error.
                reads = any(isinstance(item, (Literal, Class)) for item in items)
                counters = free + scoped if reads or self.rng.random() < 0.3 else free
                items = [self.add_effects(item, free, scoped) for item in items]
                if self.family == "sized" and scoped and self.rng.random() < 0.6:
                    items = self.with_length(items, self.rng.choice(scoped))
                if counters and self.rng.random() < (0.2 if self.family == "sized" else 0.65):
                    items.insert(self.rng.randint(0, len(items)), self.effect(counters))
                return Sequence(tuple(items))
        return expr

    def condition(self, counters):
        rng = self.rng
        scope = rng.choice(list(counters.values()))
        names = [name for name in counters if counters[name] == scope]
        if rng.random() < 0.3:
            modulus = rng.randint(2, 5)
            return Condition(((rng.choice(names), 1),), "==", rng.randrange(modulus), modulus)
        first, *others = rng.sample(names, rng.randint(1, len(names)))
        terms = ((first, rng.choice((1, 1, 2))), *((name, rng.choice((1, -1, 2, -3))) for name in others))
        return Condition(terms, rng.choice(("==", "==", "!=", "<", "<=", ">", ">=")), rng.choice((-2, -1, 0, 1, 1, 2, 3)))

    def grammar(self):
        rules = {name: self.choice(0) for name in self.names}
        if self.family == "records":
            rules = self.as_records(rules)
        counters = self.declare_counters(rules)
        free = [name for name, scope in counters.items() if not scope]
        for name in self.names:
            scoped = [counter for counter, scope in counters.items()
                      if scope and name in reachable(rules, scope) - reachable(rules, next(iter(rules)), barrier=scope)]
            rules[name] = self.add_effects(rules[name], free, scoped)
        kind = self.family if self.family in ("cfg", "cfgc") else "z"
        has_requires = kind == "z" and self.rng.random() < {"z": 0, "require": 1, "records": 0.7}.get(self.family, 0.4)
        requires = [self.condition(counters) for _ in range(has_requires * self.rng.randint(1, 2))]
        return Grammar(rules, self.alphabet, self.input, kind, counters, requires)


FAMILIES = ("cfg", "z", "cfgc", "require", "cycles", "repeats", "scopes", "records", "numbers", "sized")


def random_grammar(rng, family):
    return Builder(rng, family).grammar()


def random_yield(rng, grammar, max_length):
    """A string that the rules derive if the counters are ignored, or None when the walk grows too long."""
    text, waiting = "", [Name(next(iter(grammar.rules)))]
    for _ in range(40 * max_length):
        if not waiting or len(text) > max_length:
            break
        match waiting.pop():
            case Literal(symbols):
                text += symbols
            case Class(symbols, negated):
                text += rng.choice([symbol for symbol in grammar.alphabet if (symbol in symbols) != negated] or "z")
            case Number(form, _, width, symbols):
                digits = symbols or [symbol for symbol in grammar.alphabet if symbol.isdigit()] or grammar.alphabet
                text += "".join(rng.choices(digits, k=width or (1 if form in ("digit", "varint") else rng.choice((1, 1, 2)))))
            case Sized(_, item):
                waiting.append(item)
            case Name(rule):
                waiting.append(grammar.rules[rule])
            case Sequence(items):
                waiting += reversed(items)
            case Choice(items):
                waiting.append(rng.choice(items))
            case Repeat(item, least, most):
                waiting += [item] * rng.randint(least, least + 3 if most is None else most)
    return text if not waiting and len(text) <= max_length else None


def random_inputs(rng, grammar, max_length=9, count=20):
    """All the shortest strings, up to `count` that the rules derive, and a near miss of each of those."""
    short = 4 if len(grammar.alphabet) == 2 else 3 if len(grammar.alphabet) == 3 else 2
    inputs = {"".join(word) for length in range(short + 1) for word in itertools.product(grammar.alphabet, repeat=length)}
    derived = sorted({random_yield(rng, grammar, max_length) for _ in range(8 * count)} - {None} - inputs)
    for text in rng.sample(derived, min(count, len(derived))):
        place = rng.randrange(len(text))
        inputs |= {text, text[:place] + rng.choice(("", *grammar.alphabet)) + text[place + rng.randint(0, 1):]}
    return sorted(inputs, key=lambda text: (len(text), text))


def seeded_generators(label, default_count):
    """Pairs of a seed and its generator. $ZGC_SEED is the first seed, and $ZGC_COUNT how many there are."""
    first = int(os.environ.get("ZGC_SEED", 0))
    for seed in range(first, first + int(os.environ.get("ZGC_COUNT", default_count))):
        yield seed, random.Random(f"{label} {seed}")
