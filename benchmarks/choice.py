"""How close method="auto" comes to the better method, on questions with labels of many sizes."""

from contextlib import suppress
from functools import partial
from math import inf
from statistics import median
from time import perf_counter
from typing import Any

from kostant import TooLargeError

from .timing import Line, agree, best_time, function, random_question, spread, warm

_ALGEBRAS = ("A2", "G2", "B3", "A4", "B4", "D4", "F4", "A5", "C5", "A6", "D6")
_LARGEST_LABELS = (1, 2, 4, 8, 16, 100)
_QUESTIONS = 2  # of each size


def _classical(call: Any, rival: float) -> float:
    """Its time, unless it is plainly the slower."""
    deadline = perf_counter() + 2 * rival

    def watch(done: int, total: int) -> None:
        if done < total and perf_counter() > deadline:
            raise TimeoutError

    with suppress(TimeoutError, TooLargeError):
        call(method="classical", progress=watch)
        return best_time(partial(call, method="classical"), 0.01, 1)
    return inf


def _line(op: str, name: str) -> Line:
    times, ratios = [], []
    for top in _LARGEST_LABELS:
        for seed in range(_QUESTIONS):
            call = partial(function(op, name), *random_question(op, name, 0, top, seed))
            agree(f"{name} {call.args}", call(), call(method="chambers"))
            chambers = best_time(partial(call, method="chambers"), 0.01, 1)
            times.append(best_time(call, 0.01, 1))
            ratios.append(times[-1] / min(chambers, _classical(call, chambers)))
    figure = f"{median(ratios):.2f} times the better method, at worst {max(ratios):.2f}"
    return {"group": "auto", "case": f"{name} {op}", "figure": figure} | spread(times)


def run() -> list[Line]:
    return [_line(op, warm(name).name) for name in _ALGEBRAS for op in ("multiplicity", "tensor")]
