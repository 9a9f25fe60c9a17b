#!/usr/bin/env python3
"""sweep_warnings.py [SECONDS]: compiles the known cases with many flags, and prints any warning.

There are thousands of combinations, so it takes them in a seeded order that meets new sets of features first.
"""
import collections
import itertools
import random
import re
import sys
import tempfile
import time
from pathlib import Path

from support import ENGINES, ROOT, STRICT_C99, call, zgc

BUILDS = list(itertools.product(("gcc", "clang"), ("-O0", "-O1", "-O2", "-O3", "-Os")))


def features(code):
    """Which parts and tables a generated file has, and which of its counts are zero."""
    return frozenset(re.findall(r"^/\* [A-Z]\w+ \w+|zg_the_\w+|/\* (?:count|letter_count|has_\w+) \*/ (?:0|false)", code, re.MULTILINE))


def jobs(rng):
    """Each set of features once, then each once more, and so on."""
    groups = collections.defaultdict(list)
    for spec in sorted((ROOT / "tests" / "cases").glob("*/*.zg")):
        for engine in ENGINES:
            groups[features(zgc(spec, "--engine", engine, "-o", "-").stdout)].append([spec, "--engine", engine])
    print(f"{len(groups)} sets of features", flush=True)
    while True:
        for group in rng.sample(list(groups.values()), len(groups)):
            yield rng.choice(group) + ["--main"] * rng.randint(0, 1), rng.choice(BUILDS)


def main(seconds):
    count = failures = 0
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "recog.c"
        for arguments, (cc, level) in jobs(random.Random(1)):
            started = time.monotonic()
            zgc(*arguments, "-o", source)
            done = call(cc, *STRICT_C99, level, "-c", source, "-o", source.with_suffix(".o"))
            count += 1
            if done.returncode:
                failures += 1
                print(*arguments, cc, level, "\n" + done.stderr[:2000], flush=True)
            seconds -= time.monotonic() - started
            if seconds < 0:
                break
    print(f"{count} builds, {failures} with warnings")
    return failures > 0


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]) if sys.argv[1:] else 600))
