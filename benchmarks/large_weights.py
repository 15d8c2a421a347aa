"""Random four-digit questions beside the fastest peer, and the growth of time with the labels."""

import tracemalloc
from functools import partial

from . import peers
from .timing import ARITY, Line, Weights, agree, best_time, function, random_question, shown

ALGEBRAS = ("A3", "A4", "A5", "B3", "B4", "C3", "C4", "D4")
PATIENCE = 60.0  # seconds, after which a peer is stopped
_CURVE = ("B3", "tensor"), ("A4", "tensor")


def run() -> list[Line]:
    """A peer that is stopped counts as taking the time it was given."""
    lines = []
    for name in ALGEBRAS:
        for op in ARITY:
            weights = random_question(op, name, 1000, 9999)
            call = partial(function(op, name), *weights)
            line: Line = {"group": "four-digit labels", "case": f"{name} {op}"}
            line |= {"ours": best_time(call), "peer": "none", "theirs": PATIENCE, "stopped": True}
            if fastest := peers.fastest(op, name, weights, PATIENCE):
                agree(line["case"], call(), fastest[1])
                line |= {"peer": fastest[0], "theirs": fastest[2], "stopped": False}
            lines.append(line)
    return lines


def _peak_bytes(name: str, weights: Weights) -> int:
    """Numba allocates through Python's raw allocator, so this sees the kernel's arrays too."""
    tracemalloc.start()
    function("tensor", name)(*weights)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def tenfold() -> list[Line]:
    lines = []
    for name in ("B3", "A4", "D4", "B4", "A6", "B5", "D6"):
        weights = random_question("tensor", name, 1000, 9999)
        larger = [[10 * x for x in weight] for weight in weights]
        before, after = (
            best_time(partial(function("tensor", name), *w), 2) for w in (weights, larger)
        )
        memory = " and ".join(f"{_peak_bytes(name, w) / 1000:,.0f}" for w in (weights, larger))
        figure = f"{shown(after)} ({after / before:.2f} times); {memory} kB allocated"
        group = "labels ten times larger"
        lines.append({"group": group, "case": f"{name} tensor", "ours": before, "figure": figure})
    return lines


def curves() -> list[Line]:
    """One triple stretched further and further; each peer goes on until it needs 5 seconds."""
    lines = []
    for name, op in _CURVE:
        base = random_question(op, name, 1, 3)
        racing = ["lie", "lrcalc", "barvinok"]
        for factor in (1, 2, 4, 8, 16, 32, 100, 10**3, 10**4, 10**6, 10**9):
            weights = [[factor * x for x in weight] for weight in base]
            call = partial(function(op, name), *weights)
            times = {"Kostant": best_time(call)}
            for peer in racing.copy():
                if result := peers.timed(peer, op, name, weights, 5):
                    agree(f"{name} times {factor}", call(), result[0])
                    times[peer] = result[1]
                else:
                    racing.remove(peer)
            size = max(map(max, weights))
            lines.append({"group": "curve", "case": f"{name} {op}", "size": size, "times": times})
    return lines
