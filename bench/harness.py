"""Builds the programs and inputs of the benchmark, runs them, and checks their verdicts."""
import re
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional, Union

BENCH = Path(__file__).resolve().parent
ROOT = BENCH.parent
WORKLOADS = BENCH / "workloads"
SPEC_FOLDERS = (WORKLOADS, ROOT / "tests/cases/grammars", ROOT / "tests/cases/scoped", ROOT / "samples/languages")

Command = list[Union[str, Path]]
SMALL_MEMORY: Command = ["--memory", "16384"]


@dataclass(frozen=True)
class Input:
    path: Path
    miss: bool  # whether it is to be rejected

    @property
    def size(self) -> int:
        return self.path.stat().st_size


@dataclass(frozen=True)
class Run:
    seconds: float
    resident: int  # peak bytes of the whole process
    working: Optional[int]  # peak bytes of working memory, where zgc reports them
    engine: str
    no_answer: str  # why there is none, or empty
    names_place: bool  # whether a reject gives a line and a column


def call(*command: Union[str, Path], stdin: bytes = b"") -> bytes:
    done = subprocess.run(command, input=stdin, capture_output=True)
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr.decode(errors='replace')}")
    return done.stdout


class Harness:
    def __init__(self, zgc: Path, folder: Path, json_abnf: Optional[Path], grammars: list[Path], quick: bool) -> None:
        self.zgc, self.folder, self.json_abnf, self.quick = zgc, folder, json_abnf, quick
        self.grammars = grammars  # the user's own, for the bison section
        self.programs: dict[str, Path] = {}
        self.runs: dict[tuple[str, ...], Run] = {}
        self.launcher = self.compile("launch", BENCH / "launch.c")

    def compile(self, name: str, *arguments: Union[str, Path]) -> Path:
        call("cc", "-O0" if self.quick else "-O2", *arguments, "-o", self.folder / name)
        return self.folder / name

    def scaled(self, size: int) -> int:
        return min(size, max(12, int(size ** 0.55))) if self.quick else size

    def input(self, name: str, size: int, miss: bool = False, in_the_middle: bool = False) -> Input:
        words = [name, str(self.scaled(size))] + ["mid" if in_the_middle else "miss"] * miss
        path = self.folder / "-".join(words)
        if not path.exists():
            path.write_bytes(call(sys.executable, WORKLOADS / "make-input", *words))
        return Input(path, miss)

    def spec(self, name: str) -> Path:
        if name == "json.abnf" and self.json_abnf:
            return self.json_abnf
        return next(path for folder in SPEC_FOLDERS if (path := folder / name).exists())

    def compiled(self, spec: str, only_engine: str = "auto", switched_off: str = "0") -> Command:
        """`switched_off` is for ZG_LOGSPACE_OFF."""
        key = f"{spec}-{only_engine}-{switched_off}"
        if key not in self.programs:
            source = self.folder / "recog.c"
            call(self.zgc, self.spec(spec), "--engine", only_engine, "--main", "-o", source)
            self.programs[key] = self.compile(key, f"-DZG_LOGSPACE_OFF={switched_off}", source)
        return [self.programs[key], "--stats"]

    def library(self, spec: str, *flags: str) -> Path:
        """The object of the default output, with its header as recog.h."""
        source, name = self.folder / "recog.c", "-".join([spec, *flags]) + ".o"
        call(self.zgc, self.spec(spec), *flags, "-d", "-o", source)
        return self.folder / name if (self.folder / name).exists() else self.compile(name, "-c", source)

    def interpreted(self, spec: str) -> Command:
        return [self.zgc, "run", self.spec(spec), "--stats"]

    def marpa(self, grammar: str) -> Command:
        return self.proven(["perl", WORKLOADS / f"{grammar}.pl"], grammar)

    def proven(self, rival: Command, grammar: str) -> Command:
        """A rival that accepted everything would look fast, so each must first tell a hit from a miss."""
        for miss in (False, True):
            sample = self.input("sum" if grammar == "mutual" else grammar, 20, miss)
            done = subprocess.run([*rival, sample.path], capture_output=True)
            if bool(done.returncode) != miss:
                sys.exit(f"{rival} exits {done.returncode} on {sample.path.name}\n{done.stderr.decode(errors='replace')}")
        return rival

    def once(self, command: Command, wanted: int, limit: int) -> Run:
        *lines, figures = call(self.launcher, str(limit), *command).decode(errors="replace").splitlines()
        status, seconds, kib = int(figures.split()[0]), float(figures.split()[1]), int(figures.split()[2])
        excuses = {-signal.SIGALRM.value: f"over {limit} s", 3: "undecided"}
        if status != wanted and status not in excuses:
            sys.exit(f"WRONG: {' '.join(map(str, command))} exits {status}, not {wanted}\n" + "\n".join(lines))
        output = "\n".join(lines)
        stats = re.search(r"engine=(\w+) steps=\d+ memory=(\d+)", output)
        return Run(seconds, kib * 1024, int(stats[2]) if stats else None, stats[1] if stats else "", excuses.get(status, ""),
                   bool(re.search(r"^reject .*:\d+:\d+: ", output, re.MULTILINE)))

    def measure(self, command: Command, given: Optional[Input] = None, limit: int = 120) -> Run:
        """The fastest of up to 20 runs, or of as many as start within two seconds."""
        command = [*command, given.path] if given else command
        key = tuple(map(str, command))
        if key not in self.runs:
            runs: list[Run] = []
            while len(runs) < (1 if self.quick else 20) and sum(run.seconds for run in runs) < 2:
                runs.append(self.once(command, int(bool(given and given.miss)), limit))
            self.runs[key] = min(runs, key=lambda run: run.seconds)
        return self.runs[key]
