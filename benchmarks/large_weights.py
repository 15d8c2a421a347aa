"""Random four-digit questions beside the fastest peer, and the growth of time with the labels."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from statistics import median

from . import peers
from .timing import (
    ARITY,
    SEEDS,
    Line,
    Weights,
    agree,
    best_time,
    function,
    random_question,
    spread,
    warm,
)

ALGEBRAS = ("A3", "A4", "A5", "B3", "B4", "C3", "D4")
PATIENCE = 3.0  # seconds, after which the peer is stopped
_CURVES = {
    "B3": [[1, 3, 2], [2, 1, 3], [3, 2, 1]],
    "A4": [[2, 1, 3, 2], [1, 3, 2, 1], [1, 2, 3, 1]],
}


def _calls(op: str, name: str) -> list[tuple[Weights, Callable[[], int]]]:
    warm(name)
    questions = (random_question(op, name, 1000, 9999, seed) for seed in SEEDS)
    return [(weights, partial(function(op, name), *weights)) for weights in questions]


def _beside_barvinok(op: str, name: str) -> Line:
    """No other peer finishes at this size. Once most runs are stopped, its median is known."""
    calls, theirs, case = _calls(op, name), list[float](), f"{name} {op}"
    for weights, call in calls:
        hopeless = 2 * theirs.count(PATIENCE) > len(calls)
        if result := None if hopeless else peers.timed("barvinok", op, name, weights, PATIENCE):
            agree(case, call(), result[0])
        theirs.append(result[1] if result else PATIENCE)
    line: Line = {"group": "four-digit labels", "case": case, "peer": "barvinok"}
    line |= {"theirs": median(theirs), "stopped": median(theirs) == PATIENCE}
    return line | spread([best_time(call, 0.03) for _, call in calls])


def run() -> list[Line]:
    return [_beside_barvinok(op, name) for name in ALGEBRAS for op in ARITY]


def _peak_bytes(name: str, weights: Weights) -> int:
    """Numba allocates through Python's raw allocator, so this sees the kernel's arrays too."""
    tracemalloc.start()
    function("tensor", name)(*weights)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def tenfold() -> list[Line]:
    lines = []
    for name in ("B3", "A4", "D4", "B4", "A6", "B5"):
        times, ratios, peaks = [], [], []
        for weights, call in _calls("tensor", name):
            larger = [[10 * x for x in weight] for weight in weights]
            times.append(best_time(call, 0.05))
            ratios.append(best_time(partial(function("tensor", name), *larger), 0.05) / times[-1])
            peaks.append(_peak_bytes(name, larger))
        figure = f"{median(ratios):.2f} times as long, at worst {max(ratios):.2f}; "
        figure += f"at most {max(peaks) / 1000:,.0f} kB allocated"
        line = {"group": "labels ten times larger", "case": f"{name} tensor", "figure": figure}
        lines.append(line | spread(times))
    return lines


def curves() -> list[Line]:
    """One triple stretched further and further; each peer goes on until it needs 2 seconds."""
    lines = []
    op = "tensor"
    for name, base in _CURVES.items():
        warm(name)
        racing = ["lie", "lrcalc", "barvinok"]
        for factor in (1, 2, 4, 8, 16, 32, 100, 10**3, 10**4, 10**6, 10**9):
            weights = [[factor * x for x in weight] for weight in base]
            call = partial(function(op, name), *weights)
            times = {"Kostant": best_time(call)}
            for peer in racing.copy():
                if result := peers.timed(peer, op, name, weights, 2):
                    agree(f"{name} times {factor}", call(), result[0])
                    times[peer] = result[1]
                else:
                    racing.remove(peer)
            size = max(map(max, weights))
            lines.append({"group": "curve", "case": f"{name} {op}", "size": size, "times": times})
    return lines
