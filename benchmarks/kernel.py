"""Where a long sum's time goes: finding its walls, or adding up their jumps modulo the primes."""

from functools import partial
from statistics import median
from typing import Any

import numba

from kostant._chambers.modules import Module, load
from kostant._input.names import parse_name
from kostant._questions import TENSOR

from .long_sums import questions, row_of
from .timing import Line, in_turns, spread

HEAVY = ("A6", "B5", "D6")

_taken = 0  # the place of that field in a frame; a step can read a global, but no closure


def _walk_alone(shipped: Module) -> Any:
    """The entry point of a copy of a module that only counts its jumps, in its first fraction."""
    code = Module(shipped.system, shipped.location).code
    global _taken
    _taken = code._TAKEN

    def tally(frame: Any, at: int, store: Any) -> None:
        store.fractions[0] += frame.fields[_taken]
        frame.fields[_taken] = 0

    code._add_walls = code._step(tally)
    entry = code._ENTRY_POINTS[TENSOR.call]
    entry._kernel = numba.njit(nogil=True, error_model="numpy")(code._walk.py_func)
    return entry


def _profile(name: str) -> Line:
    module = load(parse_name(name))
    shipped = module.entry_point(TENSOR)
    entry, times, shares, counts = _walk_alone(module), [], [], []
    for row in map(row_of, questions("tensor", name)):
        entry.one(row, None, 1)
        entry._table.array[0, 0, 0] = 0
        entry.one(row, None, 1)
        counts.append(entry._table.array[0, 0, 0])
        walk, whole = in_turns([partial(x.one, row, None, 1) for x in (entry, shipped)])
        times.append(whole)
        shares.append(walk / whole)
    each = median(seconds / count for seconds, count in zip(times, counts))
    figure = (
        f"{median(counts):,.0f} jumps, at {each * 1e9:.0f} ns each; "
        f"the walk takes {median(shares):.0%} of the call"
    )
    return {"group": "long sums", "case": f"{name} tensor", "figure": figure} | spread(times)


def run() -> list[Line]:
    return [*map(_profile, HEAVY)]
