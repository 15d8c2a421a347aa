"""The count at t times a question, by interpolation from exact values."""

from collections.abc import Callable, Sequence
from functools import cache
from heapq import merge
from itertools import count, islice
from math import lcm
from time import perf_counter
from typing import Any

from .._chambers.format import LAST_RANK, max_label, why_no_module
from .._chambers.modules import find
from .._errors import TooLargeError
from .._lie.systems import RootSystem, root_system
from .._planning.count_routes import largest
from .._planning.estimates import sum_seconds
from .._planning.multiples import (
    MAX_SECONDS,
    OutOfReach,
    Pending,
    growing_rows,
    in_bulk,
    multiples,
)
from .._planning.options import Options
from .._planning.planner import follow
from .._planning.reduction import levi_factors, onto_lattice
from .._planning.routes import Plan, Route, quickest
from .._planning.shortcut import shortcut
from .._polyhedra.interpolation import Constituents, fit_values, times
from .._questions import TENSOR, Progress, Question
from .ehrhart import PointCounts
from .first_values import (
    HIVES,
    MAX_HIVE_RANK,
    FirstValues,
    by_points,
    find_first_values,
    uses_hives,
)
from .quasi import QuasiPolynomial
from .reciprocity import Interior, degree_bound
from .stability import at_least_rank

_STEPS = 10_000  # the total that progress is reported against
_HEARTBEAT = 0.1  # seconds between reports of no advance
_SMALL_SUM = 6  # the sum of the labels of a weight whose products are quickly counted
_LOW_RANK = 6  # up to which it does not pay to look for spare nodes
_WORTH_COMPARING = 5.0  # seconds of one route, past which the other is tried

_ZERO = QuasiPolynomial([[]])
_AFTER: dict[int | None, QuasiPolynomial] = {x: QuasiPolynomial([[1, x - 1]]) for x in (1, 2)}


def stretched(question: Question, progress: Progress = None) -> QuasiPolynomial:
    """The quasi-polynomial of a count."""
    # Most small triples end here, sooner than they could be cut into factors.
    small = question.system.rank <= MAX_HIVE_RANK and min(map(sum, question.weights)) <= _SMALL_SUM
    first = _first_count(question) if small else None
    if (found := _AFTER.get(first)) is None:
        found = _interpolated(question, first, None if progress is None else _Meter(progress))
    if progress is not None:
        progress(_STEPS, _STEPS)
    return found


def stretched_product(questions: Sequence[Question], options: Options) -> QuasiPolynomial:
    """The quasi-polynomial of a product of counts."""
    total = Constituents([[1]])
    for done, question in enumerate(sorted(questions, key=lambda x: x.system.degree)):
        if not (found := stretched(question, options.stage(done, len(questions)).progress)):
            return _ZERO
        total = times(total, Constituents(found._numerators, found._denominator))
    return QuasiPolynomial._over(*total)


def from_values(degree: int, period: int, values: list[int]) -> QuasiPolynomial:
    """Interpolate the values at t = 1, 2, ...: degree + 2 in each class, one of them a check."""
    return QuasiPolynomial._over(*fit_values(degree, period, 1, values))


def from_first_count(first: int) -> QuasiPolynomial:
    """The quasi-polynomial of a type A count that is 0, 1 or 2 at t = 1; see `_first_count`."""
    return _AFTER.get(first, _ZERO)


def _first_count(question: Question) -> int | None:
    """The value at t = 1 of a type A tensor coefficient, if it is quickly found; else None.

    On the root lattice a count of 0 stays 0 (saturation, by Knutson and Tao), 1 stays 1 (Knutson,
    Tao and Woodward), and 2 becomes t + 1 (Ikenmeyer).
    """
    operation, system, _ = question
    if operation is TENSOR and system.family == "A":
        return shortcut(operation, system).of_coordinates(question.coordinates())
    return None


def _interpolated(question: Question, first: int | None, meter: "_Meter | None") -> QuasiPolynomial:
    """The quasi-polynomial of a count, from its Levi factors. `first` is its value at t = 1."""
    order, multiple = (1, question) if first else onto_lattice(question)
    if (factors := levi_factors(multiple)) is None:
        return _ZERO
    if question.operation is TENSOR and question.system.rank > _LOW_RANK:
        factors = [*map(at_least_rank, factors)]
    try:
        rows, denominator = _of_factors(factors, first if len(factors) == 1 else None, meter)
    except OutOfReach as refusal:
        whole = any(factor.system is question.system for factor in factors)
        raise _too_large(question, refusal, whole) from None
    if not rows:
        return _ZERO
    if order > 1:  # so far the variable was t / order
        degree = max(map(len, rows)) - 1
        spread: list[Sequence[int]] = [[]] * (order * len(rows))
        spread[::order] = [[x * order ** (degree - k) for k, x in enumerate(row)] for row in rows]
        rows, denominator = spread, denominator * order**degree
    return QuasiPolynomial._over(rows, denominator)


def compile_kernels(system: RootSystem) -> None:
    """Compile what stretching runs beside the counts, in an algebra or in its Levi factors."""
    rank = min(system.rank - (system.family != "A"), MAX_HIVE_RANK)  # of the largest in type A
    if uses_hives(root_system("A", rank)):
        HIVES.compile()


def _too_large(question: Question, refusal: OutOfReach, whole: bool) -> TooLargeError:
    """The error for a refusal. It mentions a missing module only if that is part of the cause."""
    operation, system, _ = question
    message = f"this stretched {operation.noun} of {system} is out of reach: {refusal}"
    # A module is no help to a proper Levi factor, nor if its sums would take too long.
    helps = whole and refusal.counts * sum_seconds(operation, system) <= MAX_SECONDS
    if (helps or system.rank > LAST_RANK[system.family]) and not find(system):
        message += f"; {why_no_module(system)}"
    return TooLargeError(message)


class _Meter:
    """Reports progress that never falls or completes. `span` is the current factor's part."""

    def __init__(self, progress: Callable[[int, int], object]) -> None:
        self._progress, self._done, self._due, self.span = progress, 0, 0.0, (0.0, 0.0)

    def __call__(self, share: float = 0) -> None:
        before, width = self.span
        done = min(int((before + min(share, 1) * width) * _STEPS), _STEPS - 1)
        if done > self._done or perf_counter() > self._due:
            self._done, self._due = max(self._done, done), perf_counter() + _HEARTBEAT
            self._progress(self._done, _STEPS)


def _of_factors(factors: list[Question], first: int | None, meter: _Meter | None) -> Constituents:
    """The product of the factors' quasi-polynomials. All are planned before any long work."""
    product, plans = None, []
    for factor in sorted(factors, key=lambda factor: factor.system.rank):
        found = _prepare(factor, first or _first_count(factor), meter or tuple)
        if isinstance(found, list):
            plans.append(found)
        elif not (product := times(product, found)).rows:
            return product
    total = sum([quickest(plan).best_seconds for plan in plans])
    options = Options(progress=(lambda done, whole: meter(done / whole)) if meter else None)
    for plan in plans:
        if meter and total:
            meter.span = sum(meter.span), quickest(plan).best_seconds / total
        if not (product := times(product, follow(plan, options))).rows:
            break
    return product or Constituents([[1]])


@cache
def _period(system: RootSystem) -> int:
    """A multiple of the period of every stretched count on the root lattice."""
    return lcm(*system.marks)


def _prepare(
    question: Question, first: int | None, tick: Callable[[], object]
) -> Constituents | Plan:
    """The quasi-polynomial of a Levi factor on the root lattice, or a plan to find it."""
    # The value at t = 0 is 1, unless all the values are 0.
    if first is not None and first <= 2:
        return Constituents([[1, first - 1]] if first else [])
    period, degree = _period(question.system), degree_bound(question)
    if (values := in_bulk(question, range(1, period * (degree + 2)))) is not None:
        return fit_values(degree, period, 0, [1, *values])
    known: FirstValues | None = FirstValues(degree, 0, [1], final=False)
    if question.operation is TENSOR:
        known = find_first_values(question, period, tick)
    if known is None:
        return Constituents([])
    if len(known.values) == period * (known.degree + 2):
        return fit_values(known.degree, period, known.start, known.values)
    return _plan(question, known, period, tick)


def _plan(question: Question, known: FirstValues, period: int, tick: Callable[[], object]) -> Plan:
    """The routes to the missing values. A second one is looked into only if it may pay."""
    plan, refusal = [], None
    if known.points and not find(question.system):
        plan += _from_points(known.points, period)
    if not plan or plan[0].best_seconds > _WORTH_COMPARING:
        try:
            plan.append(_from_counts(question, known, period, tick))
        except OutOfReach as error:
            refusal = error
    if not known.final and (refusal or plan[0].best_seconds > _WORTH_COMPARING):
        found = by_points(question, period, tick)
        plan += _from_points(found.points, period) if found and found.points else []
    if refusal and not plan:
        raise refusal
    return plan


def _route(name: str, pending: Pending, fit: Callable[[Sequence[int]], Constituents]) -> Route:
    """The route that finishes some counts and fits the constituents to them."""

    def answer(options: Options) -> Constituents:
        progress: Any = options.progress
        return fit(pending.finish(progress and (lambda share: progress(share, 1))))

    return Route(name, pending.seconds, answer)


def _from_points(points: PointCounts, period: int) -> Plan:
    """One route, or none if counting the polytope's points is out of reach."""

    def fit(values: Sequence[int]) -> Constituents:
        return fit_values(points.degree, period, points.start, [*values])

    return [_route("lattice points", pending, fit)] if (pending := points.pending()) else []


def _from_counts(
    question: Question, known: FirstValues, period: int, tick: Callable[[], object]
) -> Route:
    """The route that finds the missing values as counts at multiples of the question."""
    degree, start, values, *_ = known
    ts = range(start + len(values), start + period * (degree + 2))
    one_walk = largest(question.coordinates()) * ts[-1] > max_label(question.system) and find(
        question.system
    )
    if question.operation is not TENSOR and not one_walk:
        return _on_both_sides(question, degree, period, tick)
    return _route(
        "multiples",
        multiples(question, ts, tick),
        lambda rest: fit_values(degree, period, start, [*values, *rest]),
    )


def _on_both_sides(
    question: Question, degree: int, period: int, tick: Callable[[], object]
) -> Route:
    """Take the easiest values, at positive and negative t. Equal counts are found once."""
    interior, row, needed = Interior(question), question.coordinates(), period * (degree + 2)
    zeros = min(interior.first - 1, needed - 1)
    above = ((t, t) for t in count(1))
    below = ((t - interior.lag, -t) for t in count(interior.first))
    rows, sizes = dict[int, Sequence[int]](), dict[Sequence[int], float]()
    for size, t in islice(merge(above, below), needed - 1 - zeros):
        rows[t] = tuple([t * x for x in row]) if t > 0 else interior.row(-t)
        sizes.setdefault(rows[t], size)

    def fit(counts: Sequence[int]) -> Constituents:
        found, start = dict(zip(sizes, counts)), min([-zeros, *rows])
        values = [
            found[rows[t]] * (-1 if t < 0 and degree % 2 else 1) if t in rows else int(t == 0)
            for t in range(start, start + needed)
        ]
        return fit_values(degree, period, start, values)

    operation, system, _ = question
    return _route(
        "reciprocity", growing_rows(operation, system, [*sizes], [*sizes.values()], tick), fit
    )
