"""How close the evaluation loop comes to the core's multiply-add rate, and its share of a call."""

from functools import partial
from typing import Any

import numba
import numpy as np

from kostant._chambers.modules import Module, load
from kostant._input.names import parse_name

from .timing import Line, best_time, function, random_question

HEAVY = ("A6", "B5", "D6")


@numba.njit
def _tally(model: int, size: int, buckets: Any, space: Any, coefficients: Any, sums: Any) -> None:
    """Stands in for a module's `_evaluate`: it only counts each model's points."""
    coefficients[0, model] += size


def _peak_rate(code: Any) -> float:
    """Multiply-adds a second, on registers alone, in three independent chains of vectors."""
    multiply_add, splat, store = code._multiply_add, code._splat, code._store

    @numba.njit
    def spin(rounds: int, factor: float, out: Any) -> None:
        x, y, z, c = code._load(out, 0), code._load(out, 1), code._load(out, 2), splat(factor)
        for _ in range(rounds):
            x, y, z = multiply_add(x, c, c), multiply_add(y, c, c), multiply_add(z, c, c)
        store(out, 0, x)
        store(out, 1, y)
        store(out, 2, z)

    rounds, out = 10**6, np.arange(3.0 * code._LANES)
    return 3 * code._LANES * rounds / best_time(partial(spin, rounds, 0.5, out))


def _profile(name: str) -> list[Line]:
    """The loop's time is the call's, less that of a copy of the module that skips the loop."""
    weights = random_question("tensor", name, 1000, 9999)
    whole = best_time(partial(function("tensor", name), *weights), 1)
    shipped = load(parse_name(name))
    code = Module(shipped.system, shipped.location).code  # a copy of its own
    code._evaluate, code._walk = _tally, numba.njit(**code._walk.targetoptions)(code._walk.py_func)
    rest = best_time(partial(code.tensor_coefficient, *weights), 1)
    code._coefficients[:] = 0
    primes = code._digits(np.array(weights).tobytes(), 3).shape[1]
    points = code._coefficients[0, : len(code.MODELS)]
    steps, terms = np.diff(code._STARTS.astype(int), axis=0).T
    # A step has one multiply-add for its product and two for its reduction.
    rate, peak = primes * points @ (terms + 3 * steps) / (whole - rest), _peak_rate(code)
    figure = (
        f"{points.sum():,.0f} terms and {primes} primes; the loop takes {1 - rest / whole:.0%} "
        f"of the call, at {rate / 1e9:.0f} of {peak / 1e9:.0f} billion multiply-adds a second "
        f"({rate / peak:.0%})"
    )
    return [{"group": "evaluation loop", "case": f"{name} tensor", "ours": whole, "figure": figure}]


def run() -> list[Line]:
    return [line for name in HEAVY for line in _profile(name)]
