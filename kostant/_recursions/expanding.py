"""Laying out Schur products and skew expansions for the kernel of `signed/fillings.py`."""

from collections.abc import Sequence
from itertools import pairwise, zip_longest
from math import prod

from .._lie.linear import Vector
from .runtime.jobs import Job
from .runtime.run import Entry
from .signed import fillings
from .young import conjugate

FILLINGS = Entry(fillings.fillings, "Schur products", 61)

_STEP_SECONDS = 3e-8  # of one state, in compiled code; `python -m benchmarks graded` shows them
_MOST_CONJUGATED = 10_000  # columns

Rows = Sequence[tuple[int, int]]  # the ends of each row of a skew shape, outer and inner


def _rows(outer: Vector, inner: Vector) -> Rows:
    """Those that are not empty."""
    return [(x, y) for x, y in zip_longest(outer, inner, fillvalue=0) if x > y]


def _job(rows: Rows, start: Vector, most: Vector, conjugated: bool, states: float) -> Job:
    letters, boxes = len(most), sum([x - y for x, y in rows])
    outer, inner = zip(*rows)
    largest = max(outer[0], most[0])
    data = [largest, len(rows), conjugated, *start, *[0] * (letters - len(start))]
    data += most + outer + inner

    def bits() -> int:  # a filling is a word, and also a matrix of counts
        return min(boxes * letters.bit_length(), len(rows) * letters * outer[0].bit_length()) + 1

    return Job(FILLINGS, letters, data, largest, _STEP_SECONDS * states * letters * len(rows), bits)


def _states(rows: Rows) -> float:
    """A rough count of those in a layer."""
    return min(prod([x - y + 1 for x, y in rows]), 10**30) ** 0.7


def least_summands(lam: Vector, mu: Vector, rows: int) -> int:
    """Up to the smaller of the two labels, any number of each simple root gives a summand."""
    gaps = ([x - y for x, y in pairwise((*shape, 0)[:rows])] for shape in (lam, mu))
    return prod([min(pair) + 1 for pair in zip(*gaps)])


def product_job(lam: Vector, mu: Vector, rows: int) -> Job:
    """For two shapes that are not empty, and have at most so many rows."""
    conjugated = rows >= len(lam) + len(mu) and max(lam[0], mu[0]) < _MOST_CONJUGATED
    conjugated = conjugated and lam[0] + mu[0] < len(lam) + len(mu)
    if conjugated:
        lam, mu, rows = conjugate(lam), conjugate(mu), lam[0] + mu[0]
    if (len(mu), sum(mu)) > (len(lam), sum(lam)):
        lam, mu = mu, lam
    filled, most = _rows(mu, ()), (lam[0] + mu[0],) * min(rows, len(lam) + len(mu))
    return _job(filled, lam, most, conjugated, _states(filled))


def skew_job(outer: Vector, inner: Vector) -> Job:
    """For a skew shape that has a box."""
    rows = _rows(outer, inner)
    conjugated = outer[0] < len(rows)
    if conjugated:
        rows = _rows(conjugate(outer), conjugate(inner))
    return _job(rows, (), (rows[0][0],) * len(rows), conjugated, _states(rows))


def coefficient_job(outer: Vector, inner: Vector, content: Vector) -> Job | None:
    """For the fillings with one content, of the right size; None if a column is too long for it."""
    if any(x > y for x, y in zip_longest(outer[len(content) :], inner, fillvalue=0)):
        return None
    return _job(_rows(outer, inner), (), content, False, 1)
