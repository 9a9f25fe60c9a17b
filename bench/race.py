"""Sets zgc's recognizer against rivals in one process: Bison's parser on arrays of tokens, or others on a text."""
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import bare_grammar
from harness import BENCH, WORKLOADS, Command, Harness, Input, Run, call

TOKEN_COUNT = 400_000
HELPERS = (BENCH / "load.c", BENCH / "rounds.c")


@dataclass(frozen=True)
class Entrant:
    tokens_per_second: float
    object_size: int
    generating: Run


@dataclass(frozen=True)
class Race:
    rule_count: int
    bison: Entrant
    zgc: Entrant


def token_arrays(tokens: list[str]) -> str:
    """The two sides number their tokens differently."""
    return ('#include "peer.h"\n#include "recog.h"\n'
            f"const int bison_tokens[] = {{{', '.join(tokens)}}};\n"
            f"const recog_token zgc_tokens[] = {{{', '.join(f'RECOG_TOKEN_{token}' for token in tokens)}}};\n")


def object_size(path: Path) -> int:
    return int(call("size", path).splitlines()[1].split()[3])


def race(bench: Harness, spec: Path) -> Race:
    folder = Path(tempfile.mkdtemp(dir=bench.folder))  # the harness remembers a run by its command
    bare, peer, recog, arrays = (folder / name for name in ("bare.y", "peer.c", "recog.c", "tokens.c"))
    call("bison", "-Wnone", f"--xml={folder / 'report.xml'}", "-o", folder / "unused.c", spec)
    grammar = bare_grammar.from_report(folder / "report.xml")
    bare.write_text(grammar.text)

    by_bison = bench.measure(["bison", "-Wnone", "-d", "-o", peer, bare])
    by_zgc = bench.measure([bench.zgc, bare, "--engine", "stream", "-d", "-o", recog])

    sentences = list(bare_grammar.sentences(grammar, bench.scaled(TOKEN_COUNT)))
    indexes = {token: i for i, token in enumerate(sorted({token for sentence in sentences for token in sentence}))}
    arrays.write_text(token_arrays(list(indexes)))
    objects = [bench.compile(f"{source.stem}.o", "-c", source) for source in (peer, recog)]
    program = bench.compile("race", "-I", folder, BENCH / "race.c", BENCH / "rounds.c", arrays, *objects)
    lines = "".join(" ".join(str(indexes[token]) for token in sentence) + "\n" for sentence in sentences)
    tokens, bison_seconds, zgc_seconds = map(float, call(program, stdin=lines.encode()).split())
    if not tokens:
        sys.exit(f"Bison's parser for {spec} accepts no random sentence that has a token")
    return Race(sum(map(len, grammar.rules.values())), Entrant(tokens / bison_seconds, object_size(objects[0]), by_bison),
                Entrant(tokens / zgc_seconds, object_size(objects[1]), by_zgc))


def seconds_by_name(output: bytes) -> dict[str, float]:
    return {entrant: float(seconds) for seconds, entrant in (line.split(maxsplit=1) for line in output.decode().splitlines())}


def race_format(bench: Harness, name: str, hit: Input) -> dict[str, float]:
    program = bench.compile("race_format", "-I", bench.folder, BENCH / "race_format.c", *HELPERS,
                            WORKLOADS / "by-hand.c", bench.library(f"{name}.zg"), "-lhiredis", "-lmsgpackc")
    return seconds_by_name(call(program, name, hit.path, bench.input(name, 1000, miss=True).path))


def simdjson(bench: Harness) -> Command:
    """Like the next two, it gives what to link for peer.h."""
    code = bench.folder / "simdjson.o"
    return [code if code.exists() else bench.compile(code.name, "-c", WORKLOADS / "simdjson.cpp"), "-lsimdjson", "-lstdc++"]


def flex_and_bison(bench: Harness) -> Command:
    parser, scanner = bench.folder / "json.tab.c", bench.folder / "json.lex.c"
    call("bison", "-d", "-o", parser, WORKLOADS / "json.y")
    call("flex", "-o", scanner, WORKLOADS / "json.l")
    return [WORKLOADS / "flex-and-bison.c", scanner, parser]


def re2c(bench: Harness, language: str, flags: list[str]) -> Command:
    source = bench.folder / "regular.c"
    call("re2c", *flags, "-o", source, WORKLOADS / "regular.re")
    return [source, "-I", WORKLOADS, f"-DPEER={language.replace('-', '_')}"]


def race_text(bench: Harness, spec: str, peer: Command, kind: str, size: int, times: int = 1) -> dict[str, float]:
    """The seconds for each byte, of "peer", of "accepts" and of "run"."""
    program = bench.compile("race_text", "-I", bench.folder, BENCH / "race_text.c", *HELPERS, bench.library(spec), *peer)
    hit, miss = bench.input(kind, size), bench.input(kind, 1000, miss=True)
    seconds = seconds_by_name(call(program, hit.path, miss.path, str(times)))
    return {name: total / times / hit.size for name, total in seconds.items()}


def race_nodes(bench: Harness, given: Input) -> list[tuple[str, float, int, int]]:
    """The name, seconds, count of nodes and bytes of memory of each entrant of race_nodes.c."""
    program = bench.compile("race_nodes", "-I", bench.folder, BENCH / "race_nodes.c", *HELPERS,
                            bench.library("json.zg", "--capture", "value,member"), *simdjson(bench), "-lcjson")
    lines = (line.split(maxsplit=3) for line in call(program, given.path).decode().splitlines())
    return [(name, float(seconds), int(count), int(size)) for seconds, count, size, name in lines]
