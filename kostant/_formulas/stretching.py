"""The count at t times a question, by interpolation from exact values."""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import factorial, prod

from flint import fmpz_poly

from .._chambers.format import why_no_module
from .._chambers.modules import find
from .._errors import TooLargeError, duration
from .._lie.linear import Matrix, apply
from .._lie.systems import RootSystem
from .._planning import planner
from .._planning.estimates import sum_seconds
from .._planning.many import multiples
from .._planning.reduction import levi_factors, onto_lattice
from .._questions import Progress, Question
from .._recursions.runtime.switch import jit_is_disabled
from .quasi import QuasiPolynomial

MAX_SECONDS = 3600  # of estimated work

_QUICK = 4e-5  # a compiled sum this quick is not worth trying to beat
_LONGEST_SURVEY = 1.5  # seconds for one count of hives
_PERIODS = {"A": 1, "B": 2, "C": 2, "D": 2}  # on the root lattice, the period divides this

_ZERO = QuasiPolynomial([[]])

# Numerators, constant term first, for each residue class; and their denominator.
_Constituents = tuple[Sequence[Sequence[int]], int]


def stretched(question: Question, progress: Progress = None) -> QuasiPolynomial:
    """The quasi-polynomial of a count."""
    order, question = onto_lattice(question)
    factors = levi_factors(question)
    if factors is None:
        return _ZERO
    rows: Sequence[Sequence[int]] = [[1]]
    denominator = 1
    for k, factor in enumerate(sorted(factors, key=lambda factor: factor.system.rank)):
        found = _constituents(factor, progress)
        if found is None:
            return _ZERO
        rows, denominator = _product(rows, found[0]) if k else found[0], denominator * found[1]
    if order > 1:  # so far the variable was t / order
        top = max(map(len, rows)) - 1
        spread: list[Sequence[int]] = [[]] * (order * len(rows))
        spread[::order] = [[x * order ** (top - k) for k, x in enumerate(row)] for row in rows]
        rows, denominator = spread, denominator * order**top
    return QuasiPolynomial._over(rows, denominator)


def _product(first: Sequence[Sequence[int]], second: Sequence[Sequence[int]]) -> list[list[int]]:
    """The even and the odd constituent of a product. Each period is 1 or 2."""
    pairs = (first[0], second[0]), (first[-1], second[-1])
    return [[*map(int, (fmpz_poly([*x]) * fmpz_poly([*y])).coeffs())] for x, y in pairs]


def _constituents(question: Question, progress: Progress) -> _Constituents | None:
    """For a question on the root lattice, where the period divides 2; None for the function 0."""
    system = question.system
    period, start, values = _PERIODS[system.family], 0, [1]  # 1 at t = 0, unless all are 0
    degree = None
    if system.family == "A":
        # A count of 0 stays 0 (saturation, by Knutson and Tao), 1 stays 1 (Knutson, Tao and
        # Woodward), and 2 becomes t + 1 (Ikenmeyer). All three counts are tensor coefficients.
        values += _counts(question, range(1, 2))
        if values[1] <= 2:
            return ([[1, values[1] - 1]], 1) if values[1] else None
        seconds = sum_seconds(question.operation, system)
        if seconds > _QUICK and not jit_is_disabled():
            from . import hives  # this imports Numba

            if found := hives.near_zero(question, min(seconds, _LONGEST_SURVEY)):
                degree, start, values = found
    if degree is None:
        degree = _degree_bound(question)
    ts = range(start + len(values), start + period * (degree + 2))
    values += _counts(question, ts, progress)
    if period == 2 and not any(values[1:]):
        return None
    rows = []
    for k in range(period):
        *row, excess = apply(_interpolation(degree, period, start + k), values[k::period])
        if excess:
            raise ArithmeticError("the values do not fit a quasi-polynomial; please report this")
        rows.append(row)
    return rows, factorial(degree + 1) * period ** (degree + 1)


def _degree_bound(question: Question) -> int:
    """A count is at most a multiplicity in each V(t lam), which has degree dim G/P - rank."""
    operation, system, weights = question
    highest = [x for x, argument in zip(weights, operation.arguments) if argument.highest]
    fixed = [_levi_roots(system, tuple(map(bool, weight))) for weight in highest]
    return max(system.degree - max(fixed, default=0), 0)


@lru_cache(maxsize=4096)
def _levi_roots(system: RootSystem, nonzero: tuple[bool, ...]) -> int:
    parts = system.subdiagrams(i for i, x in enumerate(nonzero) if not x)
    return sum(part.system.positive_count for part in parts)


@cache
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


def _counts(question: Question, ts: range, progress: Progress = None) -> list[int]:
    """The counts at these multiples of a question, unless they are out of reach."""
    system = question.system
    seconds = len(ts) * planner.seconds(question.times(ts[-1])) if ts and not find(system) else 0
    if seconds > MAX_SECONDS:
        raise TooLargeError(
            f"this quasi-polynomial is out of reach: it needs {len(ts):,} counts, which would "
            f"take {duration(seconds)}, and {why_no_module(system)}"
        )
    return multiples(question, ts, progress)
