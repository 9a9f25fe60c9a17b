"""Seeded random grammars that nest, with counters of every kind, and members of any depth.

Each alternative starts with a letter of its own, so a grammar is deterministic unless forks are asked for.
"""
from dataclasses import dataclass

KINDS = ("brackets", "pair", "list", "tail", "items", "sized", "bounded", "long pair")
FORKS = ("lookahead", "twins")


@dataclass
class Nest:
    input: str
    total: str  # how the global counter is checked, or ""
    rules: dict  # name -> alternatives, each a tag, a kind, the name inside, and what it adds

    def encode(self, text):
        return " ".join(text).encode() if self.input == "tokens" else text.encode()

    def alternative(self, name, tag, kind, inner, amount):
        count = name.lower()
        body = {
            "brackets": f"{inner} ')'", "pair": f"{inner} ',' {name} ')'", "list": f"({inner} (',' {inner})*)? ')'", "tail": inner,
            "items": f"%decimal({count}) ':' {inner}{{{count}}}", "sized": f"%decimal({count}) ':' %sized({count}, {inner}*)",
            "bounded": f"{inner}{{1,70}} ')'", "long pair": f"{inner} {inner} {inner} {inner} ')'",
            "leaf": "'é'* ')'", "data": f"%decimal({count}) ':' .{{{count}}}",
            "lookahead": f"(Left 'x' {inner} ')' | Right 'y' {inner})", "twins": f"(Left | Right) {inner} ')'",
        }[kind]
        return f"'{tag}' {body}" + f" {{g += {amount}}}" * bool(amount)

    def __str__(self):
        lines = [f"%input {self.input}"]
        lines += [f"%counters {name.lower()} in {name}" for name, rows in self.rules.items()
                  if any(kind in ("items", "sized", "data") for _, kind, _, _ in rows)]
        if self.total:
            lines += ["%counters g", "%require g % 3 == 0" * (self.total == "remainder"),
                      "Top : S ('+' {g++} | '-' {g--})*" + " ('!' '+' | '!' {g--})?" * (self.total != "letters") + " ;"]
        lines += [f"{name} : {' | '.join(self.alternative(name, *row) for row in rows)} ;" for name, rows in self.rules.items()]
        if any(kind in FORKS for rows in self.rules.values() for _, kind, _, _ in rows):
            lines += ["Left : '<' Left? '>' | '=' '<' Left ;", "Right : '<' Right? '>' | '=' '>' Right ;"]
        return "\n".join(lines) + "\n"


def random_nest(rng, has_forks=False):
    symbols = rng.choice(("utf8", "utf8", "bytes", "tokens"))
    total = rng.choice(("", "letters", "zero", "remainder"))
    names, tags = "SAB"[:rng.randint(1, 3)], iter("abcdefghijklmnopqrstuvw")
    kinds = [kind for kind in KINDS if symbols != "tokens" or kind not in ("items", "sized")]

    def row(kind):
        return next(tags), kind, rng.choice(names), rng.choice((0, 1, -2)) * bool(total)

    def rows():
        leaf = "data" if symbols != "tokens" and rng.random() < 0.4 else "leaf"
        return [row(leaf), *map(row, rng.sample(kinds, rng.randint(1, 3))), *map(row, rng.sample(FORKS, has_forks))]

    return Nest(symbols, total, {name: rows() for name in names})


class Member:
    """One child of each node gets most of the size, so the tree is deep, and has deep branches too."""

    def __init__(self, rng, nest, size):
        self.rng, self.nest, self.sum = rng, nest, 0
        self.share = rng.choice((0, 0.02, 0.2))
        self.text = self.derive("S", size)
        self.text += "+" * -self.sum + "-" * self.sum

    def children(self, names, size):
        sizes = [self.rng.randint(0, size // 2) if self.rng.random() < self.share else 0 for _ in names]
        sizes[self.rng.randrange(len(names))] += max(0, size - sum(sizes))
        return [self.derive(name, part) for name, part in zip(names, sizes)]

    def derive(self, name, size):
        rng, rows = self.rng, self.nest.rules[name]
        tag, kind, inner, amount = rng.choice(rows[1:]) if size else rows[0]
        self.sum += amount
        if not size:
            data = "".join(rng.choices("a):", k=rng.choice((0, 1, 12))))
            return tag + (f"{len(data)}:{data}" if kind == "data" else "é" * rng.choice((0, 0, 3)) + ")")
        count = {"list": rng.randint(1, 3), "long pair": 4}.get(kind, rng.randint(1, 2) if kind in ("items", "sized", "bounded") else 1)
        parts = self.children([inner, name] if kind == "pair" else [inner] * count, size - 1)
        inside = ("," if kind in ("pair", "list") else "").join(parts)
        depth = rng.randint(1, 3)
        angles = "<" * depth + ">" * depth
        return tag + {
            "tail": inside, "items": f"{count}:{inside}", "twins": f"{angles}{inside})",
            "sized": f"{len(self.nest.encode(inside) if self.nest.input == 'bytes' else inside)}:{inside}",
            "lookahead": rng.choice((f"{angles}x{inside})", f"{angles}y{inside}")),
        }.get(kind, inside + ")")


def nest_inputs(rng, nest, count, size):
    """Members, and strings that are one change away from them."""
    members = [Member(rng, nest, rng.randint(size // 4, size)).text for _ in range(count)]
    others = []
    for text in members:
        place = rng.randrange(len(text))
        others += [text[:place] + rng.choice(("", ")", "a", "1", "+")) + text[place + rng.randint(0, 1):],
                   rng.choice((text[:-1], text + ")", text + "+", text[:place + 1]))]
    return members, others
