"""Seeded random grammars that strain the stream engine's automaton: brackets, lists, operators, optional tails, names
that are also keywords, and counters on any of those. They are larger than those of random_grammars.py.
"""
from dataclasses import replace

from random_grammars import Choice, Class, Effect, Grammar, Literal, Name, Repeat, Sequence, reachable

FEW_SYMBOLS = "abc(),+"
MANY_SYMBOLS = FEW_SYMBOLS + "".join(map(chr, range(0x4E00, 0x4E50)))  # enough for groups of classes


class ShapeBuilder:
    def __init__(self, rng):
        self.rng = rng
        self.alphabet = rng.choice((FEW_SYMBOLS, FEW_SYMBOLS, MANY_SYMBOLS))
        self.names = "SABCDEF"[:rng.randint(2, 7)]
        self.counters = rng.choice(({}, {}, {}, {"x": None}, {"n": rng.choice(self.names)}, {"x": None, "n": "S"}))
        self.input = rng.choice(("utf8", "tokens"))
        self.classes = [self.one_of(rng.sample(self.alphabet, len(self.alphabet) // rng.randint(2, 6))) for _ in range(3)]

    def one_of(self, symbols):
        return Class("".join(symbols)) if self.input == "utf8" else Choice(tuple(Sequence((Literal(s),)) for s in symbols))

    def symbol(self):
        roll = self.rng.random()
        return self.rng.choice(self.classes) if roll < 0.25 else Literal(self.rng.choice(self.alphabet[:10]))

    def alternatives(self, head):
        """One shape, as the items of its alternatives."""
        rng, symbol, own = self.rng, self.symbol, Name(head)
        other, mark = Name(rng.choice(self.names)), symbol()
        return rng.choice((
            [(Literal("("), other, Literal(")"))], [(symbol(), other, symbol(), Name(rng.choice(self.names)))],
            [(own, mark, own)], [(own, mark, other)], [(other, mark, own)], [(mark, own)], [(own, mark)], [(other,)], [()],
            [(mark, other), (mark, other, symbol(), own)], [(own, mark, own), (own, mark, own, symbol(), own)],
            [(other, Repeat(Sequence((mark, other)), 0, None))], [(Repeat(mark, 0, None), other, Repeat(mark, 0, None))],
            [(symbol(), Repeat(other, 0, 1), Repeat(symbol(), 0, 2))], [(Repeat(Choice((Sequence((mark,)), Sequence((other,)))), 1, None),)],
            [tuple(symbol() for _ in range(rng.randint(1, 4)))]))

    def with_effect(self, items, counters):
        reads = any(isinstance(item, (Literal, Class)) for item in items)
        if not reads or not counters or self.rng.random() < 0.6:
            return items
        return (*items, Effect(((self.rng.choice(counters), self.rng.choice((1, -1, -1, 2))),)))

    def grammar(self):
        rng = self.rng
        shapes = {name: [(self.symbol(),)] + [items for _ in range(rng.randint(1, 3)) for items in self.alternatives(name)]
                  for name in self.names}
        if self.alphabet == MANY_SYMBOLS:
            shapes[self.names[-1]] += [(Literal(symbol), Literal(symbol)) for symbol in MANY_SYMBOLS]
            shapes["S"] += [(Literal("c"), Name(self.names[-1]))]
        rules = {name: Choice(tuple(map(Sequence, shape))) for name, shape in shapes.items()}
        for name, body in rules.items():
            counters = [counter for counter, scope in self.counters.items()
                        if not scope or name in reachable(rules, scope) - reachable(rules, "S", barrier=scope)]
            rules[name] = Choice(tuple(replace(row, items=self.with_effect(row.items, counters)) for row in body.items))
        return Grammar(rules, self.alphabet, self.input, "z", self.counters)


def random_shapes(rng):
    """A grammar, and its text with some precedence."""
    grammar = ShapeBuilder(rng).grammar()
    ranked = rng.sample(FEW_SYMBOLS, rng.choice((0, 2, 5)))
    return grammar, "".join(f"%{rng.choice(('left', 'right'))} '{symbol}'\n" for symbol in ranked) + str(grammar)
