"""Random grammars with x - y, !, %lexical, %skip and %word, and what they accept, straight from the definitions.

An expression is a tuple: (lit, text, ignores case), (set, symbols), (name, rule), (seq, items), (alt, items),
(rep, item, least, most), (minus, x, y), (not, symbols), (add, counter, amount) or (digit, counter).
"""
import itertools
from dataclasses import dataclass, field


def lit(text, ignores_case=False):
    return ("lit", text, ignores_case)


def seq(*items):
    return ("seq", items)


def alt(*items):
    return ("alt", items)


def rep(item, least=0, most=None):
    return ("rep", item, least, most)


def spell(expr):
    kind, first = expr[:2]
    if kind == "lit":
        return "'" + first.replace("\n", "\\n") + "'" + "i" * expr[2]
    if kind in ("set", "not"):
        return "!" * (kind == "not") + "[" + first.replace("\n", "\\n").replace("-", "\\-") + "]"
    if kind in ("seq", "alt"):
        return "(" + (" " if kind == "seq" else " | ").join(map(spell, first)) + ")"
    if kind == "rep":
        return f"({spell(first)}){{{expr[2]},{'' if expr[3] is None else expr[3]}}}"
    if kind == "minus":
        return f"({spell(first)} - {spell(expr[2])})"
    return first if kind == "name" else f"{{{first} += {expr[2]}}}" if kind == "add" else f"%digit({first}, [012])"


def parts(expr, enters_differences=True):
    yield expr
    inner = expr[1] if expr[0] in ("seq", "alt") else expr[1:2] if expr[0] == "rep" else ()
    for item in expr[1:] if expr[0] == "minus" and enters_differences else inner:
        yield from parts(item, enters_differences)


def flat(items):
    return [inner for item in items for inner in (flat(item[1]) if item[0] == "seq" else [item])]


@dataclass
class WordGrammar:
    rules: dict  # of lists of alternatives. The start is S. The counter g is global, and s is scoped in A.
    skip: str = ""
    word: str = ""
    lexical: list = field(default_factory=list)
    alphabet: str = "ab"

    def __str__(self):
        used = {expr[1] for ways in self.rules.values() for way in ways for expr in parts(way) if expr[0] in ("add", "digit")}
        lines = ["%counters g"] * ("g" in used) + ["%counters s in A", "%require s >= 0", "%require s <= 1"] * ("s" in used)
        lines += [f"%{word} {names}" for word, names in (("skip", self.skip), ("word", self.word), ("lexical", " ".join(self.lexical))) if names]
        return "\n".join(lines + [f"{name} : {' | '.join(map(spell, ways))} ;" for name, ways in self.rules.items()]) + "\n"


class Oracle:
    """`ends` gives the places where an expression can end, each with the counters there."""

    def __init__(self, grammar):
        self.grammar, self.text, self.known = grammar, "", {}
        self.lexical = {*grammar.lexical, grammar.skip, grammar.word} - {""}
        for _ in grammar.rules:
            self.lexical |= {expr[1] for name in self.lexical for way in grammar.rules[name] for expr in parts(way) if expr[0] == "name"}
        self.keywords, self.goes_on = [], ""
        if grammar.word:
            literals = {expr for name, ways in grammar.rules.items() if name not in self.lexical
                        for way in ways for expr in parts(way, False) if expr[0] == "lit"}
            self.keywords = [expr for expr in literals if self.is_word(expr[1])]
            short = ("".join(letters) for letters in itertools.product(grammar.alphabet, repeat=2))
            self.goes_on = {text[1] for text in short if self.is_word(text)}
        self.bodies = {name: [way if name in self.lexical else self.with_skips(seq(way)) for way in ways]
                       for name, ways in grammar.rules.items()}

    def is_word(self, text):
        self.text, self.known = text, {}
        return (len(text), 0, 0) in self.ends(("name", self.grammar.word), 0, True)

    def blanks(self):
        return rep(("name", self.grammar.skip)) if self.grammar.skip else seq()

    def with_skips(self, expr):
        if expr[0] == "alt":
            return alt(*(self.with_skips(seq(way)) for way in expr[1]))
        if expr[0] == "rep":
            return rep(self.with_skips(seq(expr[1])), *expr[2:])
        if expr[0] != "seq":
            return expr
        made, owes_blanks = [], False
        for item in flat(expr[1]):
            if item[0] not in ("not", "add"):
                made += [self.blanks()] * owes_blanks
                owes_blanks = item[0] in ("lit", "set", "minus", "digit") or (item[0] == "name" and item[1] in self.lexical)
            if item == ("name", self.grammar.word):
                made += [("minus", item, alt(*self.keywords)), ("not", self.goes_on)]
            else:
                made += [self.with_skips(item)] + [("not", self.goes_on)] * (item in self.keywords)
        return seq(*made, *[self.blanks()] * owes_blanks)

    def follow(self, states, expr, as_written):
        return {(end, g + more_g, s + more_s) for at, g, s in states for end, more_g, more_s in self.ends(expr, at, as_written)}

    def rule_ends(self, name, at, as_written=False):
        if (name, at, as_written) not in self.known:
            ends = self.ends(alt(*(self.grammar.rules if as_written else self.bodies)[name]), at, as_written)
            self.known[name, at, as_written] = {(end, g, 0) for end, g, s in ends if 0 <= s <= 1} if name == "A" else ends
        return self.known[name, at, as_written]

    def ends(self, expr, at, as_written):
        kind, first, rest = expr[0], expr[1], self.text[at:]
        if kind == "lit":
            return {(at + len(first), 0, 0)} if (rest.lower() if expr[2] else rest).startswith(first) else set()
        if kind in ("set", "not"):
            return {(at + (kind == "set"), 0, 0)} if (rest != "" and rest[0] in first) == (kind == "set") else set()
        if kind == "add":
            return {(at, expr[2] * (first == "g"), expr[2] * (first == "s"))}
        if kind == "digit":
            return self.ends(("add", first, int(rest[0])), at + 1, as_written) if rest[:1] in ("0", "1", "2") else set()
        if kind == "name":
            return self.rule_ends(first, at, as_written)
        if kind == "minus":
            return self.ends(first, at, True) - self.ends(expr[2], at, True)
        if kind == "alt":
            return {end for way in first for end in self.ends(way, at, as_written)}
        states = {(at, 0, 0)}
        for item in first if kind == "seq" else [first] * expr[2]:
            states = self.follow(states, item, as_written)
        fresh, turns = states, expr[2] if kind == "rep" else 0
        while kind == "rep" and fresh and turns != expr[3]:
            fresh = self.follow(fresh, first, as_written) - states
            states, turns = states | fresh, turns + 1
        return states

    def accepts(self, text):
        self.text, self.known = text, {}
        return (len(text), 0, 0) in self.ends(seq(self.blanks(), ("name", "S")), 0, False)


def random_regular(rng, depth=2):
    if not depth or rng.random() < 0.3:
        return rng.choice((lit("a"), lit("b"), lit("ab"), ("set", "ab"), ("set", "a0"), ("name", "R")))
    inner = [random_regular(rng, depth - 1) for _ in range(2)]
    return rng.choice((seq(*inner), alt(*inner), rep(inner[0], rng.randint(0, 1), rng.choice((None, 2))), ("minus", *inner)))


def random_rules(rng, token, free_bans):
    """A name that could recur comes after a symbol. Only A and B change s, and only A uses B."""
    def item(rule, depth, has_read):
        roll = rng.random()
        names = [name for name in "SAB" if (has_read or "SAB".index(name) > "SAB".index(rule)) and (name != "B" or rule != "S")]
        if roll < 0.2 and names:
            return ("name", rng.choice(names))
        if roll < 0.42 and depth:
            inner = [way(rule, depth - 1, has_read) for _ in range(2)]
            return alt(*inner) if roll < 0.28 else rep(inner[0], *rng.choice(((0, None), (1, None), (0, 1), (2, 3), (0, 70))))
        if roll < 0.42 + free_bans:
            return ("not", rng.choice(bans))
        counter = rng.choice(counters if rule != "S" else [name for name in counters if name != "s"])
        made = token(counter)
        may_count = counter and made != ("name", "E") and made[0] != "minus"  # one that is empty could add without end
        return seq(made, ("add", counter, rng.choice((1, -1)))) if may_count and rng.random() < 0.3 else made

    def way(rule, depth, has_read):
        items = []
        for _ in range(rng.randint(1, 3)):
            items.append(item(rule, depth, has_read))
            has_read |= items[-1][0] in ("lit", "set")
        return seq(*items)

    counters, bans = rng.choice(([""], [""], ["g"], ["", "s"], ["g", "s"])), ("a", "ab", "b0", "(", "0", " ")
    return {rule: [way(rule, 2, False) for _ in range(rng.randint(1, 2))] for rule in "SAB"}


def random_tangle(rng):
    """Everything overlaps."""
    def token(counter):
        return rng.choice((lit("a"), lit("b"), lit("ab"), lit("0"), ("set", "ab"), ("set", "a "), ("name", "W"), ("name", "L"),
                           ("minus", random_regular(rng), random_regular(rng)), ("digit", counter) if counter else lit("é")))

    rules = random_rules(rng, token, 0.15) | {
        "W": [seq(("set", "ab"), rep(("set", rng.choice(("a", "ab0")))))],
        "L": [seq(lit("0"), ("not", "a"), random_regular(rng, 1)), lit("b ")],
        "R": [lit("b"), lit("0a")],
        "K": [rng.choice((lit(" "), rep(lit(" "), 1), seq(lit(" "), ("not", "b")))), seq(lit("0"), rep(lit("b")), ("not", "b"))][:rng.randint(1, 2)]}
    return WordGrammar(rules, rng.choice(("", "K", "K")), rng.choice(("", "W")), ["L", "R"], "ab01 é")


def random_language(rng):
    """Like a programming language, so that there is mostly a lexer."""
    minus = seq(lit("-"), ("not", "-")) if rng.random() < 0.9 else lit("-")
    pool = [lit("if", rng.random() < 0.5), lit("fi"), *map(lit, ("<", "<<", "<=", "=", "==", "(", "é", "«é")), minus, ("set", "(="),
            *(("name", name) for name in "WWNNTE"), ("minus", rep(lit("!"), 1, 2), lit("!!"))]
    pool = rng.sample(pool, rng.randint(4, 10))
    rules = random_rules(rng, lambda _: rng.choice(pool), rng.choice((0, 0, 0.05))) | {
        "W": [seq(("set", "ifIx"), rep(("set", "ifIx0")))],
        "N": [seq(rep(lit("0"), 1), *[("not", "0")] * (rng.random() < 0.8))],
        "T": [seq(lit('"'), rep(("set", "i -é")), lit('"')), seq(lit("("), lit("x"), lit(")"))][:rng.randint(1, 2)],
        "E": [seq(), lit("?")],
        "K": [rng.choice((("set", " \n"), rep(("set", " \n"), 1))), seq(lit("--"), rep(("set", "ix -é")), ("not", "ix -é"))]}
    return WordGrammar(rules, "K", "W" if rng.random() < 0.9 else "", ["W", "N", "T", "E"], 'ifIx0<=()é«-!?" \n')


def random_text(rng, grammar, expr, depth=0):
    """It heeds neither '!' nor the counters."""
    kind, first = expr[:2]
    if kind in ("not", "add") or depth > 14:
        return ""
    if kind in ("lit", "set", "digit"):
        text = rng.choice((first, first.capitalize())) if kind == "lit" and expr[2] else first
        return text if kind == "lit" else rng.choice(first if kind == "set" else "012")
    if kind == "name":
        return random_text(rng, grammar, rng.choice(grammar.rules[first]), depth + 1)
    if kind in ("alt", "minus"):
        return random_text(rng, grammar, rng.choice(first) if kind == "alt" else first, depth + 1)
    items = first if kind == "seq" else [first] * min(expr[2] + rng.choice((0, 0, 1, 2)), expr[3] or 9)
    gaps = [grammar.skip and depth < 5 and rng.random() < 0.3 and random_text(rng, grammar, ("name", grammar.skip), 9) for _ in items]
    return "".join(random_text(rng, grammar, item, depth + 1) + (gap or "") for item, gap in zip(items, gaps))


def word_inputs(rng, grammar, count=30, longest=18):
    texts = [random_text(rng, grammar, seq(seq(), ("name", "S"))) for _ in range(count)]
    for text in texts[:]:
        place = rng.randint(0, len(text))
        texts.append(text[:place] + rng.choice(("", rng.choice(grammar.alphabet))) + text[place + rng.randint(0, 1):])
    return sorted({"", *(text for text in texts if len(text) <= longest)})
