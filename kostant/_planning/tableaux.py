"""Questions about partitions, with no rank to choose. A count is one of type A where it can be."""

from functools import partial
from itertools import accumulate
from math import inf, prod
from operator import gt

from .._errors import TooLargeError, rounded
from .._lie.diagrams import MAX_RANK
from .._lie.linear import Vector
from .._questions import KOSTKA, MULTIPLICITY, TENSOR, Operation, Question, WeightCounts
from .._recursions import expanding
from .._recursions.young import conjugate, dominates, semistandard, standard
from .._runtime import limits
from .._runtime.jobs.run import Job
from . import counts
from .hooks import hook_plan
from .jobs import JobRoute, overfull
from .options import DEFAULTS, Options
from .planner import follow
from .routes import Plan, Route
from .shortcut import shortcut

MOST_PARTS = MAX_RANK + 1  # of a question in type A

_QUICK_HOOKS, _LONGEST_HOOKS = 1, 600  # seconds of hook formulas: before strips, and after them
_FEW_STRIPS = 10**8  # limits a loose bound on the horizontal strips that `semistandard` visits


def _holds(outer: Vector, inner: Vector) -> bool:
    return len(inner) <= len(outer) and not any(map(gt, inner, outer))


def _in_type_a(operation: Operation, *shapes: Vector) -> Question | None:
    """The count as a question in type A; None if a partition has too many parts."""
    return counts.in_type_a(operation, *shapes) if max(map(len, shapes)) <= MOST_PARTS else None


def _answer(question: Question, options: Options) -> int:
    value = shortcut(question.operation, question.system).of_coordinates(question.coordinates())
    return counts.answer(question, options) if value is None else value


def _letters(content: Vector) -> Vector:
    """A content as a partition: in decreasing order, and without zeros."""
    return tuple(sorted(filter(None, content), reverse=True))


def _as_triple(shape: Vector, letters: Vector, inner: Vector) -> tuple[Vector, Vector, Vector]:
    """The lam, mu and nu whose Littlewood-Richardson coefficient is a skew Kostka number."""
    # The partition `inner`, placed under a separate row for each letter, is a skew shape too.
    ends = [*accumulate(reversed(letters), initial=inner[0])][::-1]
    return shape, tuple(ends[1:]), (*ends[:-1], *inner)


def kostka(shape: Vector, content: Vector, inner: Vector, options: Options) -> int:
    letters = _letters(content)
    if sum(shape) != sum(letters) + sum(inner) or not _holds(shape, inner):
        return 0
    if len(shape) > len(letters) + len(inner):
        return 0
    return follow(_kostka_plan(shape, letters, inner), options) if letters else 1


def _kostka_plan(shape: Vector, letters: Vector, inner: Vector) -> Plan:
    """The routes to a Kostka number, in the order in which they are tried."""

    def by_strips(options: Options) -> int:
        tick = partial(options.progress, 0, 1) if options.progress else tuple
        return semistandard(shape, letters, inner, tick)

    def by_long_hooks(options: Options) -> int:
        try:
            return by_strips(options)
        except TooLargeError:
            if not (plan := hook_plan(shape, letters, _LONGEST_HOOKS, _straight_kostka)):
                raise
        return follow(plan, options)

    if inner and letters[0] == 1 and min(len(shape), shape[0]) <= MOST_PARTS:
        return [Route("determinant", 0, lambda _: standard(shape, inner))]
    if question := _kostka_question(shape, letters, inner):
        # At high rank an estimate takes no account of a shape's few rows, and may refuse.
        few = prod([(x + 1) * (letters[0] + 1) for x in shape[1:]]) * len(letters) <= _FEW_STRIPS
        return [
            Route("type A", 0, partial(_answer, question), few),
            Route("strips", inf, by_strips),
        ]
    if inner:
        return [Route("strips", 0, by_strips)]
    if shape == letters or not dominates(shape, letters):
        return [Route("dominance", 0, lambda _: int(shape == letters))]
    plan = hook_plan(shape, letters, _QUICK_HOOKS, _straight_kostka)
    return plan or [Route("strips", 0, by_long_hooks)]


def _kostka_question(shape: Vector, letters: Vector, inner: Vector) -> Question | None:
    if inner:
        return _in_type_a(TENSOR, *_as_triple(shape, letters, inner))
    return _in_type_a(MULTIPLICITY, shape, letters)


def _straight_kostka(shape: Vector, content: Vector) -> int:
    return kostka(shape, content, (), DEFAULTS)


def _may_occur(lam: Vector, mu: Vector, nu: Vector) -> bool:
    return sum(lam) + sum(mu) == sum(nu) and _holds(nu, lam) and _holds(nu, mu)


def littlewood_richardson(lam: Vector, mu: Vector, nu: Vector, options: Options) -> int:
    if not _may_occur(lam, mu, nu):
        return 0
    if not (lam and mu):
        return 1
    if nu[0] < len(nu):  # conjugates have fewer rows
        lam, mu, nu = map(conjugate, (lam, mu, nu))
    if question := _in_type_a(TENSOR, lam, mu, nu):
        return _answer(question, options)
    content, inner = sorted((lam, mu), key=len)
    if (job := expanding.coefficient_job(nu, inner, content)) is None:
        return 0
    refusal = partial(overfull, "this Littlewood-Richardson coefficient")
    return follow([JobRoute(job, refusal)], options).get(content, 0)


def to_stretch(
    operation: Operation, shapes: tuple[Vector, ...], options: Options
) -> Question | int:
    """The question in type A; or else the count, if it is 0, 1 or 2, which settles the rest."""
    if operation is KOSTKA:
        shape, letters, inner = shapes[0], _letters(shapes[1]), shapes[2]
        if sum(shape) != sum(letters) + sum(inner) or not _holds(shape, inner):
            return 0
        question = _kostka_question(shape, letters, inner)
    elif _may_occur(*shapes):
        question = _in_type_a(TENSOR, *shapes)
    else:
        return 0
    if question is not None:
        return question
    count = kostka if operation is KOSTKA else littlewood_richardson
    if (value := count(shapes[0], shapes[1], shapes[2], options)) > 2:
        raise TooLargeError(
            f"this stretched {operation.noun} is past the limit of {MOST_PARTS} parts"
        )
    return value


def _too_many(what: str, letters: int, least: int = 0) -> TooLargeError:
    size = (
        f"it has at least {rounded(least, limits.most_entries(letters))} terms, and "
        if least
        else ""
    )
    return TooLargeError(
        f"this {what} is too large: {size}the limits are {limits.most_entries(letters):,} terms "
        f"and {limits.MEMORY >> 30} GB of working memory; ask for single coefficients instead"
    )


def _expansion(job: Job, what: str, options: Options) -> WeightCounts:
    return follow([JobRoute(job, partial(_too_many, what, job.rank))], options)


def schur_product(lam: Vector, mu: Vector, rows: int | None, options: Options) -> WeightCounts:
    rows = len(lam) + len(mu) if rows is None else min(rows, len(lam) + len(mu))
    if max(len(lam), len(mu)) > rows:
        return {}
    if not (lam and mu):
        return {lam + mu: 1}
    rectangles = lam[0] == lam[-1] and mu[0] == mu[-1] and rows == len(lam) + len(mu)
    least = (
        expanding.rectangle_summands(lam, mu)
        if rectangles
        else expanding.least_summands(lam, mu, rows)
    )
    if least > limits.most_entries(rows):
        raise _too_many("Schur product", rows, least)
    if rectangles:
        return expanding.rectangle_product(lam, mu)
    return _expansion(expanding.product_job(lam, mu, rows), "Schur product", options)


def skew_schur(outer: Vector, inner: Vector, options: Options) -> WeightCounts:
    if not _holds(outer, inner):
        return {}
    if not inner or outer == inner:
        return {() if inner else outer: 1}
    return _expansion(expanding.skew_job(outer, inner), "skew Schur function", options)
