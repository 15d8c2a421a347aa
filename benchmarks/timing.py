"""What the benchmarks share: the clock, the lines of a table, and random questions."""

import os
import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from math import inf
from statistics import median
from time import perf_counter
from typing import Any

import kostant
from kostant._input.names import parse_name
from kostant._questions import COUNTS, OPERATIONS, from_coordinates

# The keys are group, case, ours (seconds), perhaps worst, and peer with theirs (seconds) or figure.
Line = dict[str, Any]
Weights = list[list[int]]

SEEDS = range(9)  # a figure on random questions is the median and the worst of these

FUNCTIONS = {operation.name: operation.call for operation in COUNTS}
ARITY = {operation.name: len(operation.arguments) for operation in COUNTS}

_SHORTEST_RUN = 1e-4  # seconds; shorter calls are timed several at a time


def best_time(call: Callable[[], object], seconds: float = 0.2, least: int = 3) -> float:
    """The least time of a warm call."""
    call()
    return in_turns([call], seconds, least)[0]


def once(call: Callable[[], Any]) -> tuple[Any, float]:
    """The value and the time of one call."""
    start = perf_counter()
    return call(), perf_counter() - start


def in_turns(
    calls: Sequence[Callable[[], object]], seconds: float = 0.4, least: int = 3
) -> list[float]:
    """The least time of each warm call. They take turns, so a change in load falls on all."""
    best, turns, start = [inf] * len(calls), 0, perf_counter()
    while turns < least or perf_counter() - start < seconds:
        turns += 1
        for k, call in enumerate(calls):
            repeats, begun = max(1, int(_SHORTEST_RUN / best[k])), perf_counter()
            for _ in range(repeats):
                call()
            best[k] = min(best[k], (perf_counter() - begun) / repeats)
    return best


@contextmanager
def threads(count: int) -> Iterator[None]:
    before = os.environ.get("KOSTANT_THREADS", "")
    os.environ["KOSTANT_THREADS"] = str(count)
    try:
        yield
    finally:
        os.environ["KOSTANT_THREADS"] = before


def spread(times: Sequence[float]) -> Line:
    """The part of a line for several random questions."""
    return {"ours": median(times), "worst": max(times)}


@cache
def warm(name: str) -> kostant.Algebra:
    """An algebra with all its kernels compiled."""
    kostant.algebra(name).compile()
    return kostant.algebra(name)


def function(op: str, name: str) -> Callable[..., Any]:
    """The public function for an operation of the peer driver."""
    return getattr(kostant.algebra(name), FUNCTIONS[op])


def random_question(op: str, name: str, low: int, high: int, seed: object = 0) -> Weights:
    """The first seeded draw of labels in [low, high] whose answer is not 0.

    The weight of a multiplicity has labels a quarter as large, so that it is well inside.
    """
    system, chance = parse_name(name), random.Random(f"{op} {name} {high} {seed}")
    while True:
        weights = [
            [chance.randint(low, high) for _ in range(system.rank)] for _ in range(ARITY[op])
        ]
        if op == "multiplicity":
            weights[1] = [x // 4 for x in weights[1]]
        depth = from_coordinates(OPERATIONS[op], system, [x for w in weights for x in w]).depth()
        if depth is not None and min(depth) > 0 and function(op, name)(*weights):
            return weights


def agree(case: str, ours: object, theirs: object) -> None:
    if ours != theirs:
        raise AssertionError(f"{case}: we give {ours}, and the other gives {theirs}")


def shown(seconds: float) -> str:
    """Three digits and a unit."""
    unit, size = next((u for u in (("s", 1), ("ms", 1e-3)) if seconds >= u[1]), ("µs", 1e-6))
    return f"{float(f'{seconds / size:.3g}'):,g} {unit}"
