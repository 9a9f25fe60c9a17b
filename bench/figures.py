"""How the tables write their figures."""
from typing import Iterator, Optional

from harness import Harness, Run

Rows = Iterator[list[str]]  # the heading first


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
