"""Quasi-polynomials from their values, in integers."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import factorial, lcm, prod
from typing import NamedTuple

from flint import fmpz_poly

from .._lie.linear import Matrix, apply

_MAX_TABLED_DEGREE = 40  # a matrix of interpolation has the square of this many long entries


class Constituents(NamedTuple):
    """Numerators, constant term first, for each residue class. The function 0 has none."""

    rows: Sequence[Sequence[int]]
    denominator: int = 1


def times(first: Constituents | None, second: Constituents) -> Constituents:
    if first is None or not second.rows:
        return second
    x, y = ([fmpz_poly([*row]) for row in factor.rows] for factor in (first, second))
    products = (x[k % len(x)] * y[k % len(y)] for k in range(lcm(len(x), len(y))))
    rows = [[*map(int, p.coeffs())] for p in products]
    return Constituents(rows, first.denominator * second.denominator)


def plus(first: Constituents, factor: Fraction, second: Constituents) -> Constituents:
    """The first, and a multiple of the second."""
    x, y = ([fmpz_poly([*row]) for row in z.rows or [[]]] for z in (first, second))
    a, b = second.denominator * factor.denominator, first.denominator * factor.numerator
    sums = (a * x[k % len(x)] + b * y[k % len(y)] for k in range(lcm(len(x), len(y))))
    return Constituents([[*map(int, p.coeffs())] for p in sums], first.denominator * a)


def fit_values(degree: int, period: int, start: int, values: list[int]) -> Constituents:
    """The quasi-polynomial with these values from `start` on: degree + 2 in each residue class."""
    if start == 0 and not any(values[1:]):
        return Constituents([])
    rows = []
    for residue in range(period):
        k = (residue - start) % period
        if degree <= _MAX_TABLED_DEGREE:
            *row, excess = apply(_interpolation(degree, period, start + k), values[k::period])
        else:
            *row, excess = _newton(values[k::period], period, start + k)
        if excess:
            raise ArithmeticError("the values do not fit a quasi-polynomial; please report this")
        rows.append(row)
    return Constituents(rows, factorial(degree + 1) * period ** (degree + 1))


@lru_cache(maxsize=1024)
def _interpolation(degree: int, step: int, start: int) -> Matrix:
    """Values at degree + 2 equally spaced points -> coefficients times (degree + 1)! step^(...).

    The last coefficient has to come out as 0, which checks the others.
    """
    nodes = range(start, start + step * (degree + 2), step)
    everywhere = prod((fmpz_poly([-x, 1]) for x in nodes), start=fmpz_poly([1]))
    scale = factorial(degree + 1) * step ** (degree + 1)
    others = [everywhere // fmpz_poly([-x, 1]) for x in nodes]
    columns = [map(int, (p * (scale // p(x))).coeffs()) for x, p in zip(nodes, others)]
    return tuple(zip(*columns))


def _newton(values: list[int], step: int, start: int) -> list[int]:
    """What the matrix of `_interpolation` makes of the values, by forward differences."""
    differences = []
    while values:
        differences.append(values[0])
        values = [y - x for x, y in pairwise(values)]
    total, scale = fmpz_poly(), 1
    for k in reversed(range(len(differences))):
        total = total * fmpz_poly([-start - k * step, 1]) + differences[k] * scale
        scale *= k * step
    return [int(total[k]) for k in range(len(differences))]
