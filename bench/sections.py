"""The tables of docs/benchmarks.md."""
import random
import sys
from pathlib import Path
from typing import Callable

from figures import Rows, digits, input_name, memory, ratio, time
from harness import BENCH, SMALL_MEMORY, WORKLOADS, Command, Harness, call
from race import flex_and_bison, object_size, race, race_format, race_nodes, race_text, re2c, simdjson

LARGE = 20_000_000
RE2C_FLAGS: list[list[str]] = [[], ["-b"], ["-g"]]


def megabytes_a_second(seconds_for_a_byte: float) -> str:
    return digits(1e-6 / seconds_for_a_byte)


def text(bench: Harness) -> Rows:
    yield ["grammar", "input", "zgc, MB/s", "peer", "its MB/s", "speed, peer = 1"]
    races = [(spec, kind, "simdjson", race_text(bench, spec, simdjson(bench), kind, LARGE))
             for spec, kind in [("json.zg", "json"), ("json.zg", "wide-json"), *[("json.abnf", "json")] * bool(bench.json_abnf)]]
    races.append(("json.zg", "json", "Flex and Bison", race_text(bench, "json.zg", flex_and_bison(bench), "json", LARGE)))
    for kind in ("access-log", "uris", "russian"):
        tries = [(f"{kind}.zg", kind, " ".join(["re2c", *flags]), race_text(bench, f"{kind}.zg", re2c(bench, kind, flags), kind, LARGE))
                 for flags in RE2C_FLAGS[:1 if bench.quick else None]]
        races.append(max(tries, key=lambda each: each[3]["accepts"] / each[3]["peer"]))
    for spec, kind, peer, seconds in races:
        yield [spec, kind, megabytes_a_second(seconds["accepts"]), peer, megabytes_a_second(seconds["peer"]),
               digits(seconds["peer"] / seconds["accepts"])]


def message(bench: Harness) -> Rows:
    yield ["call", "time", "over 36 bytes of the large file"]
    large = race_text(bench, "json.zg", simdjson(bench), "json", LARGE)
    short = race_text(bench, "json.zg", simdjson(bench), "message", 36, times=bench.scaled(300_000))
    for name, entrant in (("`recog_accepts`", "accepts"), ("`recog_run`, with a result", "run"), ("simdjson", "peer")):
        yield [name, f"{digits(short[entrant] * 36e9)} ns", digits(short[entrant] / large[entrant])]


def nodes(bench: Harness) -> Rows:
    yield ["program", "MB/s", "speed, simdjson = 1", "memory"]
    given = bench.input("json", LARGE)
    entrants = race_nodes(bench, given)
    for name, seconds, _, size in entrants:
        yield [name, megabytes_a_second(seconds / given.size), digits(entrants[0][1] / seconds), memory(size)]


def formats(bench: Harness) -> Rows:
    yield ["grammar", "zgc, MB/s", "by hand, MB/s", "speed, by hand = 1", "speed, library = 1", "`zgc run`, MB/s"]
    for name in ("resp", "msgpack", "der"):
        spec, given = f"{name}.zg", bench.input(name, LARGE)
        libraries = race_format(bench, name, given)
        by_hand, compiled = libraries.pop("by hand"), libraries.pop("zgc")
        run = bench.measure(bench.interpreted(spec), given)
        yield [spec, megabytes_a_second(compiled / given.size), megabytes_a_second(by_hand / given.size), digits(by_hand / compiled),
               "".join(f"{digits(seconds / compiled)} ({library})" for library, seconds in libraries.items()),
               run.no_answer or megabytes_a_second(run.seconds / given.size)]


def lua(bench: Harness) -> Rows:
    yield ["bytes", "zgc", "`luac5.4 -p`", "speed, luac = 1", "working memory", "`zgc run`"]
    given = bench.input("lua", 10_000_000)
    run, peer = bench.measure(bench.compiled("lua.zg"), given), bench.measure(["luac5.4", "-p"], given)
    yield [f"{given.size:,}", time(run), time(peer), ratio(peer, run), memory(run.working),
           time(bench.measure(bench.interpreted("lua.zg"), given))]


def bison(bench: Harness) -> Rows:
    yield ["grammar", "rules", "zgc, million tokens a second", "speed, Bison = 1", "object", "size, Bison = 1",
           "time to generate, Bison = 1"]
    made = bench.folder / "made.y"
    made.write_bytes(call(sys.executable, WORKLOADS / "make-grammar", "1", "40" if bench.quick else "300"))
    for name, spec in [("`make-grammar 1 300`", made), *((spec.stem, spec) for spec in bench.grammars)]:
        result = race(bench, spec)
        own, base = result.zgc, result.bison
        yield [name, f"{result.rule_count:,}", digits(own.tokens_per_second / 1e6), digits(own.tokens_per_second / base.tokens_per_second),
               memory(own.object_size), digits(own.object_size / base.object_size), ratio(own.generating, base.generating)]


def ambiguous(bench: Harness) -> Rows:
    yield ["input", "engine", "zgc", "Marpa::R2", "speed, Marpa = 1", "peak memory", "Marpa's"]
    for miss in (False, True):
        given = bench.input("sum", 1000, miss)
        base = bench.measure(bench.marpa("mutual"), given)
        for engine in ("auto", "chart"):
            run = bench.measure([*bench.compiled("mutual.zg"), "--engine", engine], given)
            yield ["miss" if miss else "hit", engine, time(run), time(base), ratio(base, run), memory(run.resident), memory(base.resident)]


def replay(bench: Harness) -> Rows:
    yield ["grammar", "input", "stream engine", "its working memory", "hit, stream = 1", "worst miss, stream = 1"]
    for spec, kind, size in (("json.zg", "json", LARGE), ("json.zg", "wide-json", LARGE),
                             *((f"{name}.zg", name, LARGE) for name in ("msgpack", "der", "resp")),
                             ("json.zg", "deep-json", 100_000_000), ("msgpack.zg", "deep-msgpack-pairs", 1_000_000)):
        stream, small = bench.compiled(spec, "stream"), [*bench.compiled(spec, "logspace"), *SMALL_MEMORY]
        inputs = [bench.input(kind, size, *way) for way in ((False, False), (True, False), (True, True))]
        hit, *misses = [(bench.measure(small, given), bench.measure(stream, given)) for given in inputs]
        worst = max(misses, key=lambda pair: (bool(pair[0].no_answer), pair[0].seconds / pair[1].seconds))
        yield [spec, input_name(bench, kind, size, False), time(hit[1]), memory(hit[1].working),
               *(run.no_answer or ratio(run, base) for run, base in (hit, worst))]


def worst(bench: Harness) -> Rows:
    yield ["grammar", "what is hard", "engine", "length", "a miss takes", "at four times the length"]
    for spec, kind, size, hardship, engine in (
            ("ladder.zg", "ladder", 250_000, "no lexer and no reserved words", "auto"),
            ("palindromes.zg", "palindromes", 250_000, "a fork at every symbol", "auto"),
            ("mutual.zg", "sum", 2000, "every way to bracket a sum", "chart"),
            ("not-square.zg", "not-square", 20_000, "many values of a counter", "auto"),
            ("not-square.zg", "not-square", 1000, "the same in 16 KiB", "logspace"),
            ("mirror-of-frames.zg", "mirror-of-frames", 20_000, "counted items in a long fork, in 16 KiB", "logspace")):
        command: Command = [*bench.compiled(spec), "--engine", engine, *SMALL_MEMORY * (engine == "logspace")]
        runs = [bench.measure(command, bench.input(kind, size * times, miss=True), limit=60)
                for times in (1, 4)]
        yield [spec, hardship, runs[0].engine, f"{bench.scaled(size):,}", *map(time, runs)]


def treebank(rule_count: int) -> str:
    """An NLTK grammar shaped like one read off a treebank: a few dozen phrase names, and many flat rules for each."""
    rng = random.Random(1)
    phrases, tags = [f"P{i}" for i in range(30)], [f"'t{i}'" for i in range(45)]
    return "".join(f"{phrases[i % 30]} -> {' '.join(rng.choices(phrases + tags, k=rng.randint(1, 6)))}\n"
                   for i in range(rule_count))


def linked_size(bench: Harness, code: Path, call_of: str) -> int:
    return object_size(bench.compile("linked", f"-D{call_of}", "-I", bench.folder, BENCH / "caller.c", code, "-Wl,--gc-sections"))


def size(bench: Harness) -> Rows:
    yield ["output", "time to generate", "lines", "bytes of C", "bytes of object", "linked for `accepts`", "linked for pieces"]
    source, trees = bench.folder / "recog.c", bench.folder / "treebank.cfg"
    trees.write_text(treebank(bench.scaled(28_000)))
    rows = [(f"{spec}, {engine}", bench.spec(spec), engine) for spec in ("json.zg", "msgpack.zg") for engine in ("stream", "auto")]
    for name, spec, engine in [*rows[::3 if bench.quick else 1], (f"{bench.scaled(28_000):,} rules as of a treebank, auto", trees, "auto")]:
        run = bench.measure([bench.zgc, spec, "--engine", engine, "-d", "-o", source])
        whole = object_size(bench.compile("recog.o", "-c", source))
        code = bench.compile("sections.o", "-c", "-ffunction-sections", "-fdata-sections", source)
        sizes = [len(source.read_bytes().splitlines()), source.stat().st_size, whole,
                 *(linked_size(bench, code, way) for way in ("ACCEPTS", "PIECES"))]
        yield [name, time(run), *(f"{each:,}" for each in sizes)]


SECTIONS: dict[str, Callable[[Harness], Rows]] = {
    section.__name__: section for section in (text, message, nodes, formats, lua, bison, ambiguous, replay, worst, size)}
