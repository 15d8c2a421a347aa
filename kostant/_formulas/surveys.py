"""What its polytope tells of a stretched tensor coefficient: the degree, and values around t = 0.

The count at t is the number of lattice points in t times the polytope, so its degree is the
polytope's dimension. By Ehrhart-Macdonald reciprocity its value at -t is, up to the sign of that
dimension, the number in the relative interior. For small weights those are few, and often none.
"""

from collections.abc import Callable
from pathlib import Path
from time import perf_counter
from typing import Any, NamedTuple

from .._chambers.modules import find
from .._lie.systems import RootSystem
from .._planning import planner
from .._planning.estimates import sum_seconds
from .._planning.multiples import QUICK_SECONDS
from .._questions import TENSOR, Question
from .._recursions.runtime.switch import Kernel
from .hull import Hull, affine_hull
from .lattice_points import count_points
from .polytopes import POLYTOPES
from .reciprocity import degree_bound, tensor_degree_bound

MAX_HIVE_RANK = 12  # past it the sparse rows of the interpreter beat the kernel's dense ones

_LONGEST_HIVE_COUNT = 1.5  # seconds
_WORTH_SURVEYING = 0.02  # seconds of compiled sums, for all the multiples
_SIMPLEX_WORK = 10**7  # a few seconds
_WORK_A_SECOND = 6e6  # of `count_points`
_LEAST_WORK = 1 << 13  # that any count of points is given, unasked
_LONGEST_COUNT, _LONGEST_SURVEY = 0.4, 2.0  # seconds of counting points


class Survey(NamedTuple):
    """A bound on the degree, and the values at start, start + 1, ..., which run through t = 0."""

    degree: int
    start: int
    values: list[int]


def _compile_hives() -> Any:
    from . import hives  # this imports Numba

    return hives.compiled()


HIVES = Kernel(_compile_hives, Path(__file__).with_name("hives.py"), lambda: "_survey_")


def uses_hives(system: RootSystem) -> bool:
    """Whether the compiled kernel for hives is the quickest way in this algebra."""
    suits = system.family == "A" and system.rank <= MAX_HIVE_RANK
    return suits and sum_seconds(TENSOR, system) > QUICK_SECONDS


def survey(question: Question, period: int, tick: Callable[[], object]) -> Survey | None:
    """For a Levi factor; None if it is found to be 0 at every t."""
    system, seconds = question.system, sum_seconds(TENSOR, question.system)
    if system.family not in POLYTOPES:
        degree = tensor_degree_bound(question)
        return None if degree < 0 else Survey(degree, 0, [1])
    # The kernel that would make the interpreter's survey needless.
    kernel, bound = None, degree_bound(question)
    if uses_hives(system):
        kernel = HIVES
    elif period * (bound + 2) * seconds < _WORTH_SURVEYING and (module := find(system)):
        kernel = module.kernels[TENSOR]
    if kernel and (kernel.code or (kernel.allowance() <= 0 and kernel.compile())):
        if kernel is not HIVES:
            return Survey(bound, 0, [1])
        if found := kernel.code(question, min(seconds, _LONGEST_HIVE_COUNT)):
            return Survey(*found)
    start = perf_counter()
    try:
        hull = affine_hull(POLYTOPES[system.family](question), _SIMPLEX_WORK, tick)
        if hull is None:
            return None
        if not hull.exact:
            return Survey(min(hull.polytope.size, bound), 0, [1])
        return _around_zero(question, hull, period, tick)
    finally:
        if kernel:
            kernel.charge(perf_counter() - start)


def _around_zero(question: Question, hull: Hull, period: int, tick: Callable[[], object]) -> Survey:
    """Count points while that is quicker than the largest multiple that it saves.

    Each side goes on while its last count was the cheaper one.
    """
    degree, spent = hull.polytope.size, 0
    sides: tuple[list[int], list[int]] = [], []  # for t = 1, 2, ...: all points, and interior ones
    last_work = {1: 0, 0: 0}
    while last_work and (left := period * (degree + 2) - 1 - sum(map(len, sides))):
        side = min(last_work, key=last_work.__getitem__)
        t, rest = divmod(len(sides[side]) + 1, hull.step)
        if rest:
            sides[side].append(0)
            continue
        count, work = None, 0
        if last_work[side] < _LEAST_WORK:
            count, work = count_points(hull.polytope, t, side, _LEAST_WORK)
        if count is None:
            worth, kernels = _worth(question.times(len(sides[0]) + left))
            seconds = min(worth, _LONGEST_COUNT, _LONGEST_SURVEY - spent / _WORK_A_SECOND)
            if (allowed := int(seconds * _WORK_A_SECOND)) > max(last_work[side], work):
                count, work = count_points(hull.polytope, t, side, allowed)
                for kernel in kernels:
                    kernel.charge(work / _WORK_A_SECOND)
        spent, last_work[side] = spent + work, work
        if count is None:
            del last_work[side]
        else:
            sides[side].append(count)
        tick()
    below = [(-1) ** degree * count for count in reversed(sides[1])]
    return Survey(degree, -len(below), [*below, 1, *sides[0]])


def _worth(question: Question) -> tuple[float, list[Kernel]]:
    """The seconds that the planner would need, and the kernels for lack of which they are more."""
    seconds, kernels = 0.0, []
    for plan in planner.plans(question) or ():
        best = plan.best
        if best.kernel and not best.compiled and best.kernel.allowance() > 0:
            seconds += min(route.seconds for route in plan.routes)
            kernels.append(best.kernel)
        else:
            seconds += best.best_seconds
    return seconds, kernels
