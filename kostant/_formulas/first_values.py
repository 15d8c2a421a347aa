"""What its polytope tells of a stretched count, and which code finds that out."""

from collections.abc import Callable
from contextlib import nullcontext
from operator import add, sub
from pathlib import Path
from typing import Any, NamedTuple

from .._chambers.modules import find
from .._lie.systems import RootSystem
from .._planning.estimates import exact_sum_seconds, sum_seconds
from .._planning.multiples import QUICK_SECONDS
from .._polyhedra import forms
from .._polyhedra.hull import affine_hull
from .._questions import PARTITION, TENSOR, Question
from .._runtime.switch import Kernel
from .ehrhart import PointCounts
from .polytopes import POLYTOPES
from .reciprocity import degree_bound, tensor_degree_bound

MAX_HIVE_RANK = 12  # past it the sparse rows of the interpreter beat the kernel's dense ones

_LONGEST_HIVE_COUNT = 1.5  # seconds
_WORTH_COUNTING_POINTS = 0.02  # seconds of compiled sums, for all the multiples
_SIMPLEX_WORK = 10**7  # a few seconds
_MAX_COUNTED_DEGREE = 400  # the points of a larger polytope are too many
_LONGEST_COUNT, _LONGEST_TOTAL = 0.3, 1.2  # seconds of counting points, before a forecast


class FirstValues(NamedTuple):
    """A bound on the degree, and the values at start, start + 1, ..., which run through t = 0."""

    degree: int
    start: int
    values: list[int]
    points: PointCounts | None = None  # the counter of lattice points, which can find more values
    final: bool = True  # whether `by_points` has no more to tell


def _compile_hives() -> Any:
    from . import hives  # this imports Numba

    return hives.compiled()


HIVES = Kernel(
    _compile_hives, Path(forms.__file__), lambda: "_ehrhart_values_", "the kernel for hives"
)


def uses_hives(system: RootSystem) -> bool:
    """Whether the compiled kernel for hives is the quickest way in this algebra."""
    suits = system.family == "A" and system.rank <= MAX_HIVE_RANK
    return suits and sum_seconds(TENSOR, system) > QUICK_SECONDS


def find_first_values(
    question: Question, period: int, tick: Callable[[], object]
) -> FirstValues | None:
    """The degree and first values of a stretched tensor Levi factor; None if it is always 0."""
    system, seconds = question.system, sum_seconds(TENSOR, question.system)
    if system.family not in POLYTOPES:
        degree = tensor_degree_bound(question)
        return None if degree < 0 else FirstValues(degree, 0, [1])
    # The kernel that would make `by_points` needless.
    kernel, bound = None, degree_bound(question)
    if uses_hives(system):
        kernel = HIVES
    elif period * (bound + 2) * seconds < _WORTH_COUNTING_POINTS and (module := find(system)):
        kernel = module.kernels[TENSOR]
    if kernel and kernel.code_if_it_pays():
        if kernel is not HIVES:
            return FirstValues(bound, 0, [1])
        if found := kernel.code(question, min(seconds, _LONGEST_HIVE_COUNT)):
            return FirstValues(*found)._replace(final=False)
    with kernel.going_without() if kernel else nullcontext():
        return by_points(question, period, tick)


def by_points(question: Question, period: int, tick: Callable[[], object]) -> FirstValues | None:
    """Count a Levi factor's lattice points in Python, while that beats the chamber method."""
    operation, system, _ = question
    bound = degree_bound(question)
    if system.family not in POLYTOPES or (operation is not TENSOR and bound > _MAX_COUNTED_DEGREE):
        return FirstValues(bound, 0, [1])
    hull = affine_hull(POLYTOPES[system.family](_as_tensor(question)), _SIMPLEX_WORK, tick)
    if hull is None:
        return None
    if not hull.exact or hull.polytope.size > _MAX_COUNTED_DEGREE:
        return FirstValues(min(hull.polytope.size, bound), 0, [1])
    points, longest = PointCounts(hull, period), _LONGEST_COUNT
    if module := find(system):
        compiled = module.kernels[operation].code is not None
        longest = min(longest, (sum_seconds if compiled else exact_sum_seconds)(operation, system))
    points.extend(lambda: min(longest, _LONGEST_TOTAL - points.seconds), tick)
    return FirstValues(points.degree, points.start, points.values, points)


def _as_tensor(question: Question) -> Question:
    """A count as a tensor coefficient, with a factor too large to cut any weight off."""
    operation, system, weights = question
    if operation is TENSOR:
        return question
    large = tuple(2 * x for x in question.depth() or ())  # twice the depth is enough
    if operation is PARTITION:
        weights = large, tuple(map(sub, large, weights[0]))
    return Question(TENSOR, system, (weights[0], large, tuple(map(add, large, weights[1]))))
