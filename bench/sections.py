"""The sections of the benchmark. Each yields the rows of one table, the heading first."""
import random
import sys
from typing import Callable, Iterator, Optional

import plot
from harness import BENCH, WORKLOADS, Command, Harness, Run, call
from race import race, race_format, race_nodes, stream_object_size

Rows = Iterator[list[str]]
ENGINES = ("stream", "chart", "logspace")
SMALL_MEMORY: Command = ["--memory", "16384"]
PLOT = "benchmarks.svg"


def digits(number: float) -> str:
    return f"{number:,.0f}" if number >= 100 else f"{number:#.3g}".rstrip(".") if number >= 1 else f"{number:.2g}"


def time(run: Run) -> str:
    return run.no_answer or (f"{digits(run.seconds * 1000)} ms" if run.seconds < 1 else f"{digits(run.seconds)} s")


def memory(size: Optional[int]) -> str:
    if size is None:
        return ""
    return f"{digits(size / 2 ** 20)} MiB" if size >= 2 ** 20 else f"{digits(size / 1024)} KiB" if size >= 1024 else f"{size} B"


def ratio(run: Run, base: Run) -> str:
    return "" if run.no_answer or base.no_answer else digits(run.seconds / base.seconds)


def input_name(bench: Harness, kind: str, size: int, miss: bool) -> str:
    return f"{kind} {bench.scaled(size):,}" + " miss" * miss


def json(bench: Harness) -> Rows:
    yield ["program", "input", "bytes", "time", "MB/s", "speed, Flex and Bison = 1", "peak memory", "working memory"]
    peer, compiled = bench.flex_and_bison(), bench.compiled("json.zg")
    full = 20_000_000
    rows: list[tuple[str, Command, str, int]] = [
        ("plain read", [bench.compile("read", WORKLOADS / "read.c")], "json", full),
        ("Flex and Bison", peer, "json", full),
        ("json.zg, compiled", compiled, "json", full),
        ("json.zg, compiled", compiled, "json", full // 10),
        ("json.zg, `zgc run`", bench.interpreted("json.zg"), "json", full),
        ("Marpa::R2", bench.marpa("json"), "json", full // 10),
        ("Lark, Earley", bench.lark("json"), "json", full // 100),
        ("scoped-netstrings.zg, compiled", bench.compiled("scoped-netstrings.zg"), "scoped-netstrings", full),
        ("Flex and Bison", peer, "deep-json", 1_000_000),
        ("json.zg, compiled", compiled, "deep-json", 1_000_000),
    ]
    if bench.json_abnf:
        rows.insert(5, ("RFC 8259's ABNF, compiled", bench.compiled("json.abnf"), "json", full))
    baseline = bench.input("json", full)
    base_speed = baseline.size / bench.measure(peer, baseline).seconds
    for name, command, kind, size in rows:
        given = bench.input(kind, size)
        run = bench.measure(command, given)
        speed = given.size / run.seconds
        speeds = ["", ""] if run.no_answer else [digits(speed / 1e6), digits(speed / base_speed)]
        yield [name, kind, f"{given.size:,}", time(run), *speeds, memory(run.resident), memory(run.working)]


def nodes(bench: Harness) -> Rows:
    yield ["program", "bytes", "nodes", "MB/s", "speed, Flex and Bison = 1", "working memory"]
    given = bench.input("json", 20_000_000)
    entrants = race_nodes(bench, given)
    for name, seconds, count, size in entrants:
        yield [name, f"{given.size:,}", f"{count:,}" if count else "", digits(given.size / seconds / 1e6),
               digits(entrants[0][1] / seconds), memory(size or None)]


def formats(bench: Harness) -> Rows:
    yield ["grammar", "bytes", "program", "MB/s", "speed, by hand = 1", "object size of `--engine stream`"]
    for name in ("resp", "msgpack", "der"):
        spec, given = f"{name}.zg", bench.input(name, 20_000_000)
        libraries = race_format(bench, name, given)
        by_hand, compiled = libraries.pop("by hand"), libraries.pop("zgc")
        rows = [("by hand", by_hand, None), ("compiled", compiled, stream_object_size(bench, spec)),
                *((library, seconds, None) for library, seconds in libraries.items())]
        for program, seconds, size in rows:
            yield [spec, f"{given.size:,}", program, digits(given.size / seconds / 1e6), digits(by_hand / seconds), memory(size)]
        run = bench.measure(bench.interpreted(spec), given)
        speeds = [run.no_answer, ""] if run.no_answer else [digits(given.size / run.seconds / 1e6), digits(by_hand / run.seconds)]
        yield [spec, f"{given.size:,}", "`zgc run`, whole process", *speeds, ""]


def lua(bench: Harness) -> Rows:
    yield ["input", "bytes", "`luac5.4 -p`", "lua.zg, compiled", "speed, luac = 1", "`zgc run`", "working memory"]
    luac: Command = ["luac5.4", "-p"]
    for kind, size in (("lua", 10_000_000), ("elseif", 10_000), ("elseif", 100_000), ("elseif", 1_000_000)):
        given = bench.input(kind, size)
        run = bench.measure(bench.compiled("lua.zg"), given)
        peer = bench.measure(luac, given) if size != 1_000_000 else None  # it takes quadratic time on the chain
        yield [input_name(bench, kind, size, False), f"{given.size:,}", time(peer) if peer else "", time(run),
               ratio(peer, run) if peer else "", time(bench.measure(bench.interpreted("lua.zg"), given)), memory(run.working)]


def bounds(bench: Harness) -> Rows:
    yield ["program", "bytes", "with `{1,255}`", "with `+`", "time, `+` = 1"]
    given = bench.input("lines", 20_000_000)
    specs = ("lines.zg", "lines-unbounded.zg")
    for program, commands in (("compiled", map(bench.compiled, specs)), ("`zgc run`", map(bench.interpreted, specs))):
        bounded, unbounded = (bench.measure(command, given) for command in commands)
        yield [program, f"{given.size:,}", time(bounded), time(unbounded), ratio(bounded, unbounded)]


def bison(bench: Harness) -> Rows:
    yield ["grammar", "rules", "program", "million tokens a second", "speed, Bison = 1", "object size", "size, Bison = 1",
           "time to generate", "time, Bison = 1"]
    grammars = []
    for seed, statements in [(1, 300)] * (not bench.quick) + [(2, 40)]:
        spec = bench.folder / f"made-{seed}.y"
        spec.write_bytes(call(sys.executable, WORKLOADS / "make-grammar", str(seed), str(statements)))
        grammars.append((f"`make-grammar {seed} {statements}`", spec))
    for name, spec in grammars + [(spec.name, spec) for spec in bench.grammars]:
        result = race(bench, spec)
        start, base = [name, f"{result.rule_count:,}"], result.bison
        for program, entrant in (("Bison", base), ("zgc, `--engine stream`", result.zgc)):
            yield [*start, program, digits(entrant.tokens_per_second / 1e6),
                   digits(entrant.tokens_per_second / base.tokens_per_second), memory(entrant.object_size),
                   digits(entrant.object_size / base.object_size), time(entrant.generating),
                   ratio(entrant.generating, base.generating)]
        default = result.generating_all_engines
        yield [*start, "zgc, default output", "", "", "", "", time(default), ratio(default, base.generating)]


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


def ambiguous(bench: Harness) -> Rows:
    yield ["grammar", "symbols", "program", "time", "speed, Marpa = 1", "peak memory", "Marpa's memory over it"]
    for grammar, size in (("sum", 1000), ("mutual", 1000), ("sum", 200)):
        spec, given, marpa = f"{grammar}.zg", bench.input("sum", size), bench.marpa(grammar)
        rows = [("Marpa::R2", marpa), ("compiled, chart", [*bench.compiled(spec), "--engine", "chart"])]
        if size < 1000:
            rows += [("Lark, Earley", bench.lark(grammar))]
        else:
            rows += [("compiled, auto", bench.compiled(spec)), ("`zgc run`", bench.interpreted(spec))]
        base = bench.measure(marpa, given)
        for name, command in rows:
            run = bench.measure(command, given)
            yield [spec, f"{given.size:,}", name, time(run), ratio(base, run), memory(run.resident),
                   digits(base.resident / run.resident)]


def counting(bench: Harness) -> Rows:
    yield ["grammar", "symbols", "input", "engine", "time", "speed, Marpa on sum.zg at 1,001 = 1", "peak memory"]
    base = bench.measure(bench.marpa("sum"), bench.input("sum", 1000))
    for grammar, size in (("mix", 3000), ("not-square", 20_000), ("partition", 100)):
        for miss in (False, True):
            given = bench.input(grammar, size, miss)
            run = bench.measure(bench.compiled(f"{grammar}.zg"), given)
            yield [f"{grammar}.zg", f"{given.size:,}", "miss" if miss else "hit", run.engine, time(run), ratio(base, run),
                   memory(run.resident)]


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


def replay(bench: Harness) -> Rows:
    yield ["grammar", "input", "stream, no limit", "its working memory", "hit, stream = 1", "miss at the end",
           "miss in the middle"]
    rows = [("json.zg", "json", 20_000_000), *[("json.abnf", "json", 20_000_000)] * bool(bench.json_abnf),
            *((f"{name}.zg", name, 20_000_000) for name in ("msgpack", "der", "resp")), ("json.zg", "deep-json", 100_000_000),
            ("msgpack.zg", "deep-msgpack", 1_000_000), ("msgpack.zg", "deep-msgpack-pairs", 1_000_000)]
    for spec, kind, size in rows:
        stream, small = bench.compiled(spec, "stream"), [*bench.compiled(spec, "logspace"), *SMALL_MEMORY]
        inputs = [bench.input(kind, size, *way) for way in ((False, False), (True, False), (True, True))]
        pairs = [(bench.measure(small, given), bench.measure(stream, given)) for given in inputs]
        yield [spec, input_name(bench, kind, size, False), time(pairs[0][1]), memory(pairs[0][1].working),
               *(run.no_answer or ratio(run, base) for run, base in pairs)]


def logspace(bench: Harness) -> Rows:
    yield ["grammar", "symbols", "hit", "miss", "hit, without parts and pins", "miss, without them"]
    for grammar, size in (("palindromes", 100_000), ("anbncn", 3000), ("mutual", 1000), ("mix", 1000), ("not-square", 100),
                          ("partition", 16), ("framed-mirror", 20_000), ("mirror-of-frames", 20_000)):
        kind, ways = "sum" if grammar == "mutual" else grammar, ["ZG_REPLAY"]
        ways += ["ZG_REPLAY+ZG_PARTS+ZG_PINS"] * ("frame" in grammar)
        times = [time(bench.measure([*bench.compiled(f"{grammar}.zg", "logspace", way), *SMALL_MEMORY],
                                    bench.input(kind, size, miss), limit=30)) for way in ways for miss in (False, True)]
        yield [f"{grammar}.zg", f"{bench.scaled(size):,}", *[*times, "", ""][:4]]


def workspace(bench: Harness) -> Rows:
    lengths = (16, 256, 65_536, 2 ** 32 - 1)
    yield ["grammar", *(f"length {length:,}" for length in lengths), "`RECOG_WORKSPACE_MAX`"]
    source = bench.folder / "recog.c"
    for spec in ("anbncn.zg", "partition.zg", "json.zg"):
        call(bench.zgc, bench.spec(spec), "--engine", "logspace", "-d", "-o", source)
        program = bench.compile("workspace", "-I", bench.folder, BENCH / "workspace.c", source)
        yield [spec, *(f"{int(size):,}" for size in call(program, *map(str, lengths)).split())]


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


def treebank(rule_count: int) -> str:
    """An NLTK grammar shaped like one read off a treebank: a few dozen phrase names, and many flat rules for each."""
    rng = random.Random(1)
    phrases, tags = [f"P{i}" for i in range(30)], [f"'t{i}'" for i in range(45)]
    return "".join(f"{phrases[i % 30]} -> {' '.join(rng.choices(phrases + tags, k=rng.randint(1, 6)))}\n"
                   for i in range(rule_count))


def generation(bench: Harness) -> Rows:
    yield ["spec", "time to generate", "peak memory", "bytes of C", "at the bound", "one past it"]
    source = bench.folder / "recog.c"
    for size in (1000, 100_000, 10_000_000):
        bound = bench.scaled(size)
        spec = bench.folder / f"repeat-{bound}.zg"
        spec.write_text(f"S : [a-z]{{1,{bound}}} ;\n")
        run = bench.measure([bench.zgc, spec, "--main", "-o", source])
        program = bench.compile(spec.stem, source)
        ends = [bench.measure([program], bench.input("letters", size, miss), limit=30) for miss in (False, True)]
        yield [f"`{spec.read_text().strip()}`", time(run), memory(run.resident), f"{source.stat().st_size:,}", *map(time, ends)]
    spec = bench.folder / "treebank.cfg"
    spec.write_text(treebank(bench.scaled(5000)))
    run = bench.measure([bench.zgc, spec, "--main", "-o", source])
    yield [f"{bench.scaled(5000):,} random NLTK rules", time(run), memory(run.resident), f"{source.stat().st_size:,}", "", ""]


def curves(bench: Harness) -> Rows:
    yield ["grammar", *(f"{engine}: longest input in the plot" for engine in ENGINES)]
    columns = []
    for grammar in ("json", "anbncn", "partition"):
        times, memories = plot.Panel(f"{grammar}.zg: time", "s", {}), plot.Panel(f"{grammar}.zg: working memory", "B", {})
        for engine in ENGINES:
            command = [*bench.compiled(f"{grammar}.zg"), "--engine", engine, *SMALL_MEMORY * (engine == "logspace")]
            times.lines[engine], memories.lines[engine] = [], []
            for power in range(8 if grammar == "json" else 3, 24):
                given = bench.input(grammar, 2 ** power)
                run = bench.measure(command, given, limit=1 if bench.quick else 5)
                if run.no_answer:
                    break
                times.lines[engine].append((given.size, run.seconds))
                memories.lines[engine].append((given.size, max(1, run.working or 0)))
        columns.append([times, memories])
        yield [f"{grammar}.zg", *(f"{line[-1][0]:,}" if line else "none" for line in times.lines.values())]
    (bench.folder / PLOT).write_text(plot.draw(columns), encoding="utf-8")


SECTIONS: dict[str, Callable[[Harness], Rows]] = {
    section.__name__: section
    for section in (json, nodes, formats, lua, bounds, bison, conflicts, ambiguous, counting, scaling, replay, logspace, workspace,
                    engines, generation, curves)}
