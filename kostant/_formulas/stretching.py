"""The count at t times a question, by interpolation from exact values."""

from collections.abc import Sequence
from functools import cache, lru_cache
from math import factorial, prod
from typing import Any

import numpy as np
from flint import fmpz_poly

from .. import _classical, _planner, _sums
from .._costs import PATIENCE, chambers_seconds, duration
from .._errors import TooLargeError
from .._format import MAX_LABEL
from .._modules import find
from .._roots import Matrix, RootSystem, apply
from .._walk import Question
from .._weights import read_weights
from . import terms
from .multiples import far_along, onto_lattice, times
from .quasi import QuasiPolynomial

_QUICK = 4e-5  # a compiled sum this quick is not worth trying to beat

_ZERO = QuasiPolynomial([[]])

# Numerators, constant term first, for each residue class; and their denominator.
_Constituents = tuple[Sequence[Sequence[int]], int]


def stretched(
    system: RootSystem, values: Sequence[Any], basis: str, once: bool = False
) -> QuasiPolynomial:
    """The quasi-polynomial of (a), (lam, mu) or (lam, mu, nu). See `Options` for `once`."""
    order, question = onto_lattice(system, read_weights(system, values, basis))
    factors = _planner.reduced(system, question)
    if factors is None:
        return _ZERO
    rows: Sequence[Sequence[int]] = [[1]]
    denominator = 1
    for k, (part, inner) in enumerate(sorted(factors, key=lambda factor: factor[0].rank)):
        found = _constituents(part, inner, once)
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


def _constituents(system: RootSystem, question: Question, once: bool) -> _Constituents | None:
    """For a question on the root lattice, where the period divides 2; None for the function 0."""
    period, start, values = 2, 0, [1]  # 1 at t = 0, unless all are 0
    degree = None
    if system.family == "A":
        # A count of 0 stays 0 (saturation, by Knutson and Tao), 1 stays 1 (Knutson, Tao and
        # Woodward), and 2 becomes t + 1 (Ikenmeyer). All three counts are tensor coefficients.
        period, values = 1, [1, *counts(system, question, range(1, 2), once)]
        if values[1] <= 2:
            return ([[1, values[1] - 1]], 1) if values[1] else None
        seconds = _seconds(system, len(question))
        if find(system) is None or (seconds > _QUICK and not once):
            from . import hives  # this imports Numba

            if found := hives.near_zero(system, question, min(seconds, PATIENCE)):
                degree, start, values = found
    if degree is None:
        degree = _degree_bound(system, question)
    ts = range(start + len(values), start + period * (degree + 2))
    values += counts(system, question, ts, once)
    if period == 2 and not any(values[1:]):
        return None
    rows = []
    for k in range(period):
        *row, excess = apply(_interpolation(degree, period, start + k), values[k::period])
        if excess:
            raise ArithmeticError("the values do not fit a quasi-polynomial; please report this")
        rows.append(row)
    return rows, factorial(degree + 1) * period ** (degree + 1)


def _seconds(system: RootSystem, count: int) -> float:
    """The time of one count that another method has to beat."""
    return chambers_seconds(system, count) if find(system) else PATIENCE


def _degree_bound(system: RootSystem, question: Question) -> int:
    """A count is at most a multiplicity in each V(t lam), which has degree dim G/P - rank."""
    highest = question[: (0, 1, 3)[len(question) - 1]]
    fixed = [_levi_roots(system, tuple(map(bool, weight))) for weight in highest]
    return max(system.degree - max(fixed, default=0), 0)


@lru_cache(maxsize=4096)
def _levi_roots(system: RootSystem, nonzero: tuple[bool, ...]) -> int:
    parts = system.components(i for i, x in enumerate(nonzero) if not x)
    return sum(system.subsystem(nodes).positive_count for nodes in parts)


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


def counts(system: RootSystem, question: Question, ts: range, once: bool) -> list[int]:
    """The counts at these multiples of a question."""
    if not ts:
        return []
    module, last = find(system), times(ts[-1], question)
    if module is None or _sums.largest_label(last) > MAX_LABEL:
        return _counts_without_kernel(system, question, ts, once)
    if once and len(ts) * _sums.interpreted_seconds(module, last) < PATIENCE:
        return [_sums.interpreted(module, times(t, question), None) for t in ts]
    labels, values = [x for weight in question for x in weight], []
    seconds = _seconds(system, len(question))
    for t in ts if seconds > _QUICK and not once else ():
        value = _classical.within(seconds / 4, system, tuple([t * x for x in labels]))
        if value is None:
            break
        values.append(value)
    if rest := ts[len(values) :]:
        if len(rest) == 1:
            return [*values, _sums.compiled(module, last, None)]
        values += module.many(np.outer(np.array(rest, np.int64), labels), None, 0).tolist()
    return values


def _counts_without_kernel(
    system: RootSystem, question: Question, ts: range, once: bool
) -> list[int]:
    """For labels past a module's bound, and for an algebra that has no module."""
    last = times(ts[-1], question)
    classical = _planner.classical_seconds(system, last)
    module = find(system, look_again=classical > 1)
    if module and classical > terms.seconds(system, last):
        terms.check_reach(system, last, len(ts))
        if len(question) > 1:  # one walk serves every t
            blocks = terms.of_walk(system, far_along(system, question))
            return [terms.evaluate(system, blocks, times(t, question)) for t in ts]
    elif len(ts) * classical > terms.MAX_SECONDS:
        advice = "" if module else f", or the module that `kostant-generate {system.name}` makes"
        raise TooLargeError(
            f"this quasi-polynomial of {system.name} is out of reach: it needs {len(ts):,} counts, "
            f"which would take {duration(len(ts) * classical)}; smaller weights would help{advice}"
        )
    options = _planner.Options(once=once and len(ts) == 1)
    # The hardest comes first, so that a refusal is not kept waiting.
    return [_planner.answer(system, times(t, question), options) for t in ts[::-1]][::-1]
