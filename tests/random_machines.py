"""Random machines with every feature, and a simulator that runs them move by move, sharing nothing with zgc."""
import collections
import dataclasses
import heapq
import itertools
import math

from oracle import holds, left_side
from random_grammars import Condition, spell_condition

FAMILIES = [family.split("+") for family in (
    "integer", "stack", "stack+integer", "stack+monotonic", "reversals", "stack+reversals", "stack+turns",
    "stack+turns+integer", "stack+turns+reversals", "stack+flips", "stack+flips+turns", "stack+flips+reversals",
    "two-way+reversals", "stack+two-way", "stack+two-way+turns+monotonic", "stack+two-way+flips",
    "stack+two-way+flips+turns+reversals", "tapes", "tapes+integer", "tapes+reversals")]
# These have no grammar. "free" is a head with no bound, and "growing" is for reversals.
SIMULATED_FAMILIES = [family.split("+") for family in (
    "stack+two-way+free", "two-way+free+reversals", "stack+two-way+free+turns", "stack+two-way+free+integer",
    "stack+two-way+free+growing+reversals", "growing+reversals", "stack+growing+reversals", "stack+turns+growing+reversals",
    "stack+two-way+growing+reversals", "stack+max-count+monotonic", "stack+two-way+turns+max-count+integer")]
HEAD_BOUNDS = {"0": lambda n: 0, "1": lambda n: 1, "2": lambda n: 2, "3": lambda n: 3, "4": lambda n: 4,
               "n": lambda n: n, "2*sqrt(n)": lambda n: 2 * math.isqrt(n), "sqrt(2^n + 1)": lambda n: math.isqrt(2 ** n + 1)}
GROWING_BOUNDS = {"n": lambda n: n, "sqrt(n)": math.isqrt, "n + 1": lambda n: n + 1, "sqrt(2^n + 1)": lambda n: math.isqrt(2 ** n + 1)}
BOUNDS = HEAD_BOUNDS | GROWING_BOUNDS
PATTERNS = ("[]", "[][]", "[[]]", "[[][]]", "[[]][]", "[[[]][]]")
SPELLINGS = {"a": "'a'", "b": "'b'", ".": ".", "^": "%begin", "$": "%end"}


@dataclasses.dataclass
class Move:
    source: int
    target: int
    reads: str = ""  # of a, b and . for either; ^ and $ are the markers
    tape: int = 0
    tests: tuple = ()  # of (counter, whether it must be zero)
    bottom: bool = False
    pop: str = ""
    push: str = ""
    flip: bool = False
    effect: tuple = ()  # of (counter, amount)
    head: int = None

    def __str__(self):
        reads = SPELLINGS.get(self.reads, f"'{self.reads}'") + f" on {self.tape}" * bool(self.tape)
        effect = ", ".join(f"{name} {'-+'[amount >= 0]}= {abs(amount)}" for name, amount in self.effect)
        clauses = [self.reads and reads, *(f"if {name} {'==' if zero else '>'} 0" for name, zero in self.tests),
                   self.bottom and "bottom", self.pop and f"pop {' '.join(self.pop)}",
                   self.push and f"push {' '.join(self.push)}", self.flip and "flip", effect and f"{{{effect}}}",
                   {-1: "left", 0: "stay", 1: "right"}.get(self.head)]
        return f"q{self.source} -> q{self.target} : {', '.join(filter(None, clauses))}".rstrip(": ")


@dataclasses.dataclass
class Machine:
    moves: list = dataclasses.field(default_factory=list)
    accepting: set = None
    counters: str = ""
    monotonic: bool = False
    requires: tuple = ()
    reversals: object = None  # a number, or one of BOUNDS
    max_count: str = None
    turns: int = None
    flips: int = 0
    two_way: str = None  # a blank for no bound
    pattern: str = None

    def __str__(self):
        bounds = {"reversals": self.reversals, "turns": self.turns, "flips": self.flips or None,
                  "max-count": self.max_count, "two-way": self.two_way, "pattern": self.pattern and " ".join(self.pattern)}
        lines = ["%machine", self.counters and f"%counters {' '.join(self.counters)}", self.monotonic and "%monotonic",
                 *(f"%{name} {bound}" for name, bound in bounds.items() if bound is not None),
                 *(f"%require {spell_condition(condition)}" for condition in self.requires), "%start q0",
                 "%accept " + " ".join(f"q{state}" for state in sorted(self.accepting)), *map(str, self.moves)]
        return "".join(f"{line}\n" for line in lines if line)

    def counters_accept(self, values):
        totals = dict(zip(self.counters, values))
        named = {name for condition in self.requires for name, _ in condition.terms}
        if self.monotonic:
            return values[::2] == values[1::2]
        return (all(holds(condition, left_side(condition, totals)) for condition in self.requires)
                and (self.reversals is not None or not any(totals[name] for name in set(totals) - named)))


def random_directives(rng, features):
    machine = Machine(monotonic="monotonic" in features)
    if "integer" in features or "reversals" in features:
        machine.counters = rng.choice(("x", "x", "xy"))
        if "integer" in features and rng.random() < 0.4:
            terms = tuple((name, rng.choice((1, 1, 2, -1))) for name in machine.counters[:rng.randint(1, 2)])
            machine.requires = (Condition(terms, rng.choice(("==", "!=", "<", "<=", ">", ">=")), rng.randint(0, 2),
                                          rng.choice((0, 0, 3)) * (len(terms) == 1)),)
    if machine.monotonic:
        machine.counters = "xy"
    # From 9 up, zgc keeps a bound in another way.
    if "reversals" in features:
        machine.reversals = rng.choice((0, 1, 1, 2, 3, 4) + (9,) * (machine.counters == "x" and len(features) == 1))
    if "turns" in features:
        machine.turns = rng.choice((0, 1, 1, 2, 3, 4, 9))
    if "flips" in features:
        machine.flips = rng.choice((1, 1, 2) if "two-way" in features else (1, 1, 2, 3))
    if "two-way" in features:
        machine.two_way = " " if "free" in features else rng.choice(list(HEAD_BOUNDS))
    if "growing" in features:
        machine.reversals = rng.choice(list(GROWING_BOUNDS))
    if machine.counters and {"free", "growing", "max-count"} & set(features):
        machine.max_count = rng.choice(("1", "2", "3", "n", "n", "n + 1", "2*sqrt(n)"))
    if "tapes" in features:
        machine.pattern = rng.choice(PATTERNS)
    return machine


def random_move(rng, machine, has_stack, source, target):
    move = Move(source, target, rng.choice(("a", "b", "a", "b", "a", "b", ".", "", "", "ab", "ba")))
    if machine.two_way:
        move.reads = rng.choice(("a", "b", "a", "b", "a", "b", ".", ".", "", "^", "$"))
        move.head = rng.choice((1, 1, 1, 1, -1, -1, 0))
    if has_stack:
        move.pop = rng.choice(("", "", "", "", "A", "A", "B", "AB", "AA"))
        move.push = rng.choice(("", "", "", "A", "A", "B", "BA", "AAB")) if not move.pop or rng.random() < 0.4 else ""
        move.bottom = rng.random() < 0.1
        move.flip = machine.flips > 0 and rng.random() < 0.25
    amounts = (1, 1, 2, 0) if machine.monotonic else (1, 1, 1, -1, -1, -1, 2, -2, 0)
    move.effect = tuple((name, rng.choice(amounts)) for name in machine.counters if rng.random() < 0.6)
    if machine.reversals is not None:
        move.tests = tuple((name, rng.random() < 0.5) for name in machine.counters if rng.random() < 0.25)
    return move


def random_machine(rng, features):
    machine = random_directives(rng, features)
    pair_count = len(machine.pattern or "[]") // 2
    count = rng.randint(1, 3) + (pair_count - 1)
    pair_of = sorted(rng.randrange(pair_count) for _ in range(count))
    for _ in range(rng.randint(2 * count + 1, 3 * count + 3) + 3 * bool(machine.two_way)):
        source, target = rng.randrange(count), rng.randrange(count)
        if pair_of[target] < pair_of[source]:
            target = source
        move = random_move(rng, machine, "stack" in features, source, target)
        if machine.pattern and move.reads:
            move.tape = 2 * rng.randint(pair_of[source], pair_of[target]) + rng.randint(1, 2)
        machine.moves.append(move)
    last = Move(rng.randrange(count), count, bottom="stack" in features and rng.random() < 0.6)
    if machine.reversals is not None and rng.random() < 0.6:
        last.tests = (("x", rng.random() < 0.7),)
    if machine.two_way:
        last.reads, last.head = "$", 1
        machine.moves.append(Move(0, rng.randrange(count), "^", head=1))
    machine.moves.append(last)
    machine.accepting = {count} | {state for state in range(count) if rng.random() < 0.15}
    return machine


# A direction is the number of changes so far, as a stack, a counter and the head can all only start by going up.
Configuration = collections.namedtuple("Configuration", "state positions stack values reversals turns flips sweeps")


def changes_after(changes, step):
    return changes + (step > 0 if changes % 2 else step < 0)


def matches(wanted, text):
    return len(wanted) == len(text) and all(want == got or (want == "." and got in "ab") for want, got in zip(wanted, text))


class Simulator:
    """Searches all configurations on given tapes, small and advanced ones first, but for those beyond `room`."""

    def __init__(self, machine, tapes, room):
        self.machine, self.tapes, self.room = machine, tapes, room
        length = len(tapes[0]) - 2 * bool(machine.two_way)
        self.most_sweeps, self.most_reversals, self.most_count = (
            BOUNDS[bound](length) if bound in BOUNDS else bound for bound in (machine.two_way, machine.reversals, machine.max_count))

    def after_reading(self, now, move):
        tape = max(move.tape - 1, 0)
        at, text = now.positions[tape], self.tapes[tape]
        if not matches(move.reads, text[at:at + len(move.reads)]):
            return None
        step = move.head if self.machine.two_way else len(move.reads)
        sweeps = changes_after(now.sweeps, step) if self.machine.two_way in BOUNDS else 0
        if at + step < 0 or (sweeps and sweeps > self.most_sweeps) or (self.machine.two_way and at == len(text)):
            return None
        return (*now.positions[:tape], at + step, *now.positions[tape + 1:]), sweeps

    def after_counting(self, now, move):
        machine = self.machine
        if any((now.values[machine.counters.index(name)] == 0) != zero for name, zero in move.tests):
            return None
        steps = [dict(move.effect).get(name, 0) for name in machine.counters]
        values = tuple(value + step for value, step in zip(now.values, steps))
        if machine.max_count and max(map(abs, values)) > self.most_count:
            return None
        if machine.reversals is None:
            return values, now.reversals
        reversals = tuple(map(changes_after, now.reversals, steps))
        return (values, reversals) if min(values) >= 0 and max(reversals) <= self.most_reversals else None

    def after(self, now, move):
        if (move.bottom and now.stack) or not now.stack.startswith(move.pop) or now.flips + move.flip > self.machine.flips:
            return None
        turns = 0 if self.machine.turns is None else changes_after(now.turns, len(move.push) - len(move.pop))
        read = turns <= (self.machine.turns or 0) and self.after_reading(now, move)
        counted = read and self.after_counting(now, move)
        if not counted:
            return None
        stack = move.push + now.stack[len(move.pop):]
        return Configuration(move.target, read[0], stack[::-1] if move.flip else stack, *counted, turns,
                             now.flips + move.flip, read[1])

    def first(self):
        zeros = (0,) * len(self.machine.counters)
        return Configuration(0, (0,) * len(self.tapes), "", zeros, zeros, 0, 0, 0)

    def accepts_in(self, now):
        return (now.state in self.machine.accepting and now.positions == tuple(map(len, self.tapes))
                and self.machine.counters_accept(now.values))

    def verdict(self):
        first = self.first()
        waiting, seen, is_complete = [(0, first)], {first}, True
        while waiting and len(seen) < self.room ** 3:
            now = heapq.heappop(waiting)[1]
            if self.accepts_in(now):
                return "accept"
            for move in self.machine.moves:
                if move.source == now.state and (later := self.after(now, move)) and later not in seen:
                    size = len(later.stack) + sum(map(abs, later.values))
                    is_complete &= size <= self.room
                    seen.add(later)
                    if size <= self.room:
                        heapq.heappush(waiting, (size - 2 * sum(later.positions), later))
        return "reject" if is_complete and not waiting else "unknown"


def ways_to_fill(pattern, text):
    """Each tuple of tapes that the pattern turns into the text."""
    for cuts in itertools.combinations_with_replacement(range(len(text) + 1), len(pattern) - 1):
        tapes, open_pairs = [], []
        for bracket, first, last in zip(pattern, (0, *cuts), (*cuts, len(text))):
            if bracket == "[":
                open_pairs.append(len(tapes))
                tapes += [text[first:last], None]
            else:
                tapes[open_pairs.pop() + 1] = text[first:last][::-1]
        yield tuple(tapes)


def simulate(machine, text, room=14):
    """Says "accept", "reject", or "unknown" when runs that outgrew the room might have accepted."""
    inputs = ways_to_fill(machine.pattern, text) if machine.pattern else [(f"^{text}$" if machine.two_way else text,)]
    verdicts = {Simulator(machine, tapes, room).verdict() for tapes in inputs}
    return next(verdict for verdict in ("accept", "unknown", "reject") if verdict in verdicts)


def judged_machine(rng, features):
    """A machine and the verdicts on all short inputs and some longer ones. It tries for a language that is not dull."""
    longest = 4 if "two-way" in features or "tapes" in features else 5
    for _ in range(60):
        machine = random_machine(rng, features)
        texts = ["".join(word) for length in range(longest + 1) for word in itertools.product("ab", repeat=length)]
        first_look = collections.Counter(simulate(machine, text, 8) for text in texts[:15])
        if first_look["accept"] >= 2 and first_look["reject"] + first_look["unknown"] // 4 >= 2:
            break
    if longest == 5 and not machine.flips:
        texts += ["".join(rng.choices("ab", k=rng.randint(6, 12))) for _ in range(20)]
    return machine, {text: simulate(machine, text) for text in texts}
