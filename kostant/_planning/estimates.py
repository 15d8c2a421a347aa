"""Estimates of time on one core. They choose a method, and refuse hopeless work.

The fitted numbers are in estimates.json, which `python -m benchmarks.calibrate` writes.

A recursion's time is a power law: its logarithm is a + b log(rank), plus (c + d / rank) times each
of a few `sizes`. Types A to D have one fit for low ranks and one for high. Slopes are never
negative, so that no size, however large, makes a question look cheap. A chamber sum's time is a
typical one for its algebra: single questions vary widely, but hardly with the size of the labels.
"""

import json
from collections.abc import Callable, Iterable
from functools import cache
from math import exp, inf, lgamma, log, log1p, log10
from pathlib import Path

from .._lie.linear import Vector, dot
from .._lie.systems import RootSystem
from .._questions import (
    CHARACTER,
    DECOMPOSE,
    MULTIPLICITY,
    PARTITION,
    TENSOR,
    Operation,
    Question,
)

DATA = Path(__file__).with_name("estimates.json")
LOW_RANK = 7  # the highest rank that the fit for low ranks covers
SLOWDOWN = 200  # how many times slower a recursion is in the interpreter
CALL_SECONDS = 1e-6

_FITTED_WITH = {"A": "A", "B": "BCD", "C": "BCD", "D": "BCD"}  # the others have a fit each
# An untimed chamber sum takes this algebra's time, times `_GROWTH` for each further degree.
_HEAVIEST, _HEAVIEST_DEGREE = "D6", 24
_GROWTH = {PARTITION: 1.4, MULTIPLICITY: 1.7, TENSOR: 2.1}
_EXTRA_DEGREE = {"A": 3}  # A7 has degree 21, and is as heavy as D6
_LONG_DIGITS = 600  # terms of so many digits take twice as long as short ones
_LARGE_MODEL_DEGREE = 20  # below it the walk, not the length of the terms, takes the time
_MOST_EXPONENT = 700  # keeps a float finite


@cache
def _data() -> dict[str, dict[str, list[float]]]:
    return json.loads(DATA.read_text(encoding="utf-8"))


@cache
def _sum_times(operation: Operation, system: RootSystem) -> list[float]:
    """The typical seconds of the chamber method: compiled, and in Python integers."""
    if timed := _data()["sums"].get(f"{operation} {system}"):
        return timed
    extra = _EXTRA_DEGREE.get(system.family, 0)
    excess = min(system.degree - _HEAVIEST_DEGREE + extra, _MOST_EXPONENT)
    return [x * _GROWTH[operation] ** excess for x in _data()["sums"][f"{operation} {_HEAVIEST}"]]


def sum_seconds(operation: Operation, system: RootSystem) -> float:
    """The seconds that the compiled chamber method takes on a typical question."""
    return _sum_times(operation, system)[0]


def exact_sum_seconds(operation: Operation, system: RootSystem, largest_label: int = 1) -> float:
    """The seconds that the chamber method takes in Python integers, with labels of this size."""
    length = system.degree * log10(1 + largest_label) / _LONG_DIGITS
    long_numbers = length**1.5 * min(system.degree / _LARGE_MODEL_DEGREE, 1) ** 2
    return _sum_times(operation, system)[1] * (1 + long_numbers)


def _free_depth(question: Question) -> Vector:
    """The depth, capped in high-rank type A by the boxes past the first row of lam or its dual."""
    system, lam, depth = question.system, question.weights[0], question.depth() or ()
    if system.family != "A" or system.rank <= LOW_RANK:
        return depth
    # The boxes past its first row determine a tableau.
    boxes = min(dot(range(system.rank), lam), dot(range(system.rank), reversed(lam)))
    return tuple([min(x, boxes) for x in depth])


def _partition_sizes(question: Question) -> list[Iterable[float]]:
    system, a = question.system, question.coordinates()
    if system.rank > LOW_RANK:  # what a coordinate has beyond its neighbours' needs is simple roots
        a = [min(x, 2 * sum(a[j] for j in near)) for x, near in zip(a, system.neighbours)]
    return [a[1:], [max(a)], a[:1]]


def _sum_sizes(question: Question) -> list[Iterable[float]]:
    free, weights = _free_depth(question), question.weights
    return [free, map(min, weights[0], free), map(min, weights[-1], free)]


def _character_sizes(question: Question) -> list[Iterable[float]]:
    system, lam = question.system, question.weights[0]
    unit = system.scaled_height((1,) * system.rank)
    return [lam, [min(system.scaled_height(lam), unit << _MOST_EXPONENT) / unit]]


def _decomposition_sizes(question: Question) -> list[Iterable[float]]:
    lam, mu = question.weights
    return [*_character_sizes(question), map(min, mu, [sum(lam)] * len(mu))]


_SIZES: dict[Operation, Callable[[Question], list[Iterable[float]]]] = {
    PARTITION: _partition_sizes,
    MULTIPLICITY: _sum_sizes,
    TENSOR: _sum_sizes,
    CHARACTER: _character_sizes,
    DECOMPOSE: _decomposition_sizes,
}


def sizes(form: Question) -> list[float]:
    """What the time of a `kernel_form` is fitted to. Each is a sum of log(1 + x) over a vector."""
    return [sum(map(log1p, vector)) for vector in _SIZES[form.operation](form)]


def what_is_tabled(question: Question) -> str:
    """The states that a count's recursion stores, as words for a message on why it is slow."""
    if question.operation is PARTITION:
        return "every way to use up a part of the argument"
    if question.system.family == "A":
        return "every shape that a partial tableau can have"
    if question.operation is MULTIPLICITY:
        return "every dominant weight between mu and lam"
    return "the dominant weights of a factor, and the Weyl orbit of another"


def fit_name(operation: Operation, system: RootSystem) -> str:
    if system.family not in _FITTED_WITH:
        return f"{operation} {system}"
    band = "low" if system.rank <= LOW_RANK else "high"
    return f"{operation} {_FITTED_WITH[system.family]} {band}"


@cache
def _law(operation: Operation, system: RootSystem) -> tuple[float, list[float]]:
    """The constant term and the slopes of the fit for the logarithm of a recursion's time."""
    # Rank 1 has half the dimensions of rank 2, which is the least that was fitted.
    rank, share = max(system.rank, 2), min(system.rank / 2, 1)
    a, b, *slopes = _data()["recursions"][fit_name(operation, system)]
    return a + b * log(rank), [share * (c + d / rank) for c, d in zip(slopes[::2], slopes[1::2])]


def recursion_seconds(form: Question) -> float:
    """The estimated seconds of the compiled recursion on a `kernel_form`."""
    constant, slopes = _law(form.operation, form.system)
    try:
        seconds = CALL_SECONDS + exp(constant + sum(map(float.__mul__, slopes, sizes(form))))
    except OverflowError:
        return inf
    if seconds <= 1 or form.system.family not in _FITTED_WITH:
        return seconds
    if form.operation is PARTITION:
        return max(seconds, _flow_seconds(form.coordinates()))
    if form.operation is TENSOR and form.system.rank > LOW_RANK:
        # This fit can be thousands of times too high, which must not get a question refused.
        return seconds**0.5
    return seconds


def _flow_seconds(a: list[int]) -> float:
    """A lower bound on the time of the partition function's recursion, for large arguments.

    If k + 2 nodes in a row are at least n, the states include the partitions of n into k parts.
    There are at least n^(k - 1) / (k! (k - 1)!) of them, and each has up to n moves.
    """
    exponents = [0.0]
    for k in range(2, min(len(a) - 1, 12)):
        n = max(min(a[i : i + k + 2]) for i in range(len(a) - k - 1))
        exponents.append(k * log(n + 1) - lgamma(k + 1) - lgamma(k))
    return 1e-8 * exp(min(max(exponents), _MOST_EXPONENT))
