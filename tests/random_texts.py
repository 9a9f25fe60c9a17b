"""Seeded random grammars of text, with what the automaton as code treats specially: keywords, runs, symbols of
several bytes and rows of classes, beside nesting and counters. Each part is its .zg text and a maker of its strings."""

WORDS = ("if", "true", "null", "select", "Content-Length: ", "a", "ab", "1+1", "é", "→x", "recog_run", "zg_stop", '"?\\')
# With the symbols that inputs take from each.
CLASSES = (("[0-9]", "059"), ("[ \\t]", " \t"), ("[ab]", "ab"), ("[a-zA-Z0-9_]", "aZ_7"), ("[^\"<]", "a é中😀\x7f"),
           ("[^\\0-\\x7f]", "é中😀\x80\U0010ffff"), ("[а-яё]", "аяё"), ("[a-c!#%&(*,x-z]", "a!%(,z"), ("[a-z一-鿿]", "q一鿿"),
           ("[αγεηιλνορτφψ]", "αηψ"), (".", "a\n中"))
BYTE_CLASSES = (*CLASSES[:5], ("[\\x80-\\xff]", "\udc80\udcff"), ("[\\0-\\x7f]", "\0a"), (".", "a\n\udcc3"))
NOISE = (*"a0 ,(\"éЯ中\x7f`@{", "\udc80", "\udcc3", "\udce4\udcb8", "\udced\udca0\udc80")


def word(rng):
    text, is_blind = rng.choice(WORDS), rng.random() < 0.4
    spelled = "'" + text.replace("\\", "\\\\") + "'" + "i" * is_blind
    return spelled, lambda: "".join(rng.choice((c, c.swapcase())) if is_blind and c.isascii() else c for c in text)


def repeat(rng, classes):
    spelled, symbols = rng.choice(classes)
    suffix, counts = rng.choice((("", [1]), ("*", [0, 1, 5, 15, 16, 17, 33, 70]), ("+", [1, 2, 14, 31, 32, 66]), ("{3}", [3]),
                                 ("{11}", [11]), ("{1,9}", [1, 4, 9]), ("{2,80}", [2, 40, 80])))
    return spelled + suffix, lambda: "".join(rng.choices(symbols[:rng.randint(1, len(symbols))], k=rng.choice(counts)))


def sequence(rng, classes):
    parts = [word(rng) if rng.random() < 0.4 else repeat(rng, classes) for _ in range(rng.randint(1, 3))]
    return " ".join(spelled for spelled, _ in parts), lambda: "".join(make() for _, make in parts)


def random_text_grammar(rng):
    """The spec, and a maker of inputs that are mostly in its language."""
    is_bytes = rng.random() < 0.2
    classes = BYTE_CLASSES if is_bytes else CLASSES
    counting = rng.choice(("", "", "letters", "counted", "sized"))
    parts = [sequence(rng, classes) for _ in range(4)]
    openers = rng.sample("<<@$=;", 4)  # two that are alike may make a conflict
    rules = [f"'{opener}' {spelled} '\"'" for opener, (spelled, _) in zip(openers, parts)] + ["'(' list ')'"]
    rules += {"": [], "letters": ["'é' {n++}", "'→' {n--}"], "counted": ["'#' %decimal(n) ':' .{n}"],
              "sized": ["'#' %decimal(n) ':' %sized(n, list) '!'"]}[counting]
    head = "%input bytes\n" * is_bytes + {"": "", "letters": "%counters n\n"}.get(counting, "%counters n in item\n")

    def item(depth):
        kind = rng.randrange(6 if depth else 4)
        if kind < 4:
            return openers[kind] + parts[kind][1]() + '"'
        inside = items(depth - 1)
        if kind == 4 or not counting:
            return f"({inside})"
        length = len(inside.encode(errors="surrogateescape") if is_bytes else inside)
        return f"é{inside}→" if counting == "letters" else f"#{length}:{inside}{'!' * (counting == 'sized')}"

    def items(depth):
        return "".join(item(depth) for _ in range(rng.randint(0, 3)))

    def some_input():
        text = items(2)
        at = rng.randint(0, len(text))
        return rng.choice((text, text, text[:at], text[:at] + rng.choice(NOISE) + text[at + rng.randint(0, 1):]))

    return f"{head}list : item* ;\nitem : {' | '.join(rules)} ;\n", some_input
