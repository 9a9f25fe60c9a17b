"""Tables for tuning, which docs/benchmarks.md leaves out. They set zgc against itself."""
from typing import Callable, Optional

from figures import Rows, input_name, memory, ratio, time
from harness import SMALL_MEMORY, Harness, Run

ENGINES = ("stream", "chart", "logspace")


def bounds(bench: Harness) -> Rows:
    yield ["program", "bytes", "with `{1,255}`", "with `+`", "time, `+` = 1"]
    given = bench.input("lines", 20_000_000)
    specs = ("lines.zg", "lines-unbounded.zg")
    for program, commands in (("compiled", map(bench.compiled, specs)), ("`zgc run`", map(bench.interpreted, specs))):
        bounded, unbounded = (bench.measure(command, given) for command in commands)
        yield [program, f"{given.size:,}", time(bounded), time(unbounded), ratio(bounded, unbounded)]


def conflicts(bench: Harness) -> Rows:
    yield ["grammar", "input", "engine", "time", "over the row above", "working memory", "names the place"]

    def series(*cases: tuple[str, str, int], miss: bool = False) -> Rows:
        before: Optional[Run] = None
        for spec, kind, size in cases:
            run = bench.measure(bench.compiled(spec), bench.input(kind, size, miss), limit=10)
            yield [spec, input_name(bench, kind, size, miss), run.engine, time(run), ratio(run, before) if before else "",
                   memory(run.working), ("yes" if run.names_place else "no") * miss]
            before = run

    for spec, kind in (("union.y", "union"), ("like.y", "like"), ("ladder.zg", "ladder")):
        yield from series(*((spec, kind, size) for size in (10_000, 100_000, 1_000_000)))
        yield from series((spec, kind, 4000), miss=True)
    yield from series(("json.zg", "json", 20_000_000), ("header.zg", "header", 20_000_000))


def scaling(bench: Harness) -> Rows:
    sizes = (300_000, 3_000_000, 30_000_000)
    yield ["grammar", "input", *(f"{bench.scaled(size):,}" for size in sizes), "first step", "second step",
           "working memory at the last"]
    rows = [("anbncn.zg", "anbncn"), ("crossing.zg", "crossing"), ("lookahead.zg", "lookahead"), ("json.zg", "deep-json"),
            ("json.zg", "json")] + [("json.abnf", "json")] * bool(bench.json_abnf)
    for spec, kind in rows:
        short, middle, long = (bench.measure(bench.compiled(spec), bench.input(kind, size)) for size in sizes)
        yield [spec, kind, time(short), time(middle), time(long), ratio(middle, short), ratio(long, middle),
               memory(long.working)]


def logspace(bench: Harness) -> Rows:
    yield ["grammar", "symbols", "hit", "miss", "hit, without parts and pins", "miss, without them"]
    for grammar, size in (("palindromes", 100_000), ("anbncn", 3000), ("mutual", 1000), ("mix", 1000), ("not-square", 100),
                          ("partition", 16), ("framed-mirror", 20_000), ("mirror-of-frames", 20_000)):
        kind, ways = "sum" if grammar == "mutual" else grammar, ["ZG_REPLAY"]
        ways += ["ZG_REPLAY+ZG_PARTS+ZG_PINS"] * ("frame" in grammar)
        times = [time(bench.measure([*bench.compiled(f"{grammar}.zg", "logspace", way), *SMALL_MEMORY],
                                    bench.input(kind, size, miss), limit=30)) for way in ways for miss in (False, True)]
        yield [f"{grammar}.zg", f"{bench.scaled(size):,}", *[*times, "", ""][:4]]


def engines(bench: Harness) -> Rows:
    yield ["grammar", "input", "auto chose", "auto", *ENGINES, "auto over the best"]
    both, hit_only = (False, True), (False,)
    for spec, kind, size, misses in (
            ("json.zg", "json", 20_000_000, both), ("json.zg", "deep-json", 1_000_000, both),
            ("scoped-netstrings.zg", "scoped-netstrings", 20_000_000, both), ("anbncn.zg", "anbncn", 3_000_000, both),
            ("crossing.zg", "crossing", 3_000_000, both), ("lookahead.zg", "lookahead", 3_000_000, both),
            ("sum.zg", "sum", 1000, both), ("mutual.zg", "sum", 1000, both), ("palindromes.zg", "palindromes", 100_000, both),
            ("mix.zg", "mix", 3000, both), ("not-square.zg", "not-square", 20_000, both),
            ("partition.zg", "partition", 100, both),
            ("union.y", "union", 4000, both), ("union.y", "union", 1_000_000, hit_only),
            ("like.y", "like", 4000, both), ("like.y", "like", 1_000_000, hit_only),
            ("ladder.zg", "ladder", 3400, both), ("ladder.zg", "ladder", 1_000_000, hit_only),
            ("header.zg", "header", 20_000_000, both)):
        for miss in misses:
            command, given = bench.compiled(spec), bench.input(kind, size, miss)
            auto = bench.measure(command, given)
            # An engine that is slower than auto is not the best, so it need not finish.
            named = [bench.measure([*command, "--engine", engine], given, limit=int(auto.seconds) + 2) for engine in ENGINES]
            best = min(named, key=lambda run: (bool(run.no_answer), run.seconds))
            yield [spec, input_name(bench, kind, size, miss), auto.engine, time(auto), *map(time, named), ratio(auto, best)]


PROBES: dict[str, Callable[[Harness], Rows]] = {
    probe.__name__: probe for probe in (bounds, conflicts, scaling, logspace, engines)}
