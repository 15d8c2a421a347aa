"""A sum over the classes of a symmetric group as a route, with as many primes as it needs."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import islice

from .._errors import excerpt
from .._lie.linear import Vector
from .._questions import WeightCounts
from .._recursions import symmetric
from .._runtime import limits
from .._runtime.primes import combine_tables, primes_below
from .jobs import JobRoute, overfull
from .options import Options
from .planner import follow
from .routes import Plan, Route

_PAIR_BITS = 61  # of the product of two primes, at the least


def class_sum_plan(
    boxes: int,
    bits: Callable[[], int],
    shapes: Sequence[Vector],
    outer: Vector = (),
    given: Callable[[], symmetric.PowerSums | None] = lambda: None,
    terms: int = 0,
) -> Plan:
    """The route to the results of a `class_job`, which are natural numbers; none if it cannot fit.

    The `given` power sums are made only if the route is taken, and are about so many terms.
    """
    if boxes > symmetric.MAX_BOXES:
        return []
    cells, seconds = symmetric.cells_and_seconds(boxes, shapes, outer, terms)
    if 8 * cells > limits.MEMORY * 3 // 4:
        return []

    def answer(options: Options) -> WeightCounts:
        found, product, primes = WeightCounts(), 1, primes_below(31)
        passes, power_sums = (size := bits()) // _PAIR_BITS + 1, given()
        for done in range(passes):
            p, q = islice(primes, 2)
            job = symmetric.class_job(
                (p, q), boxes, seconds, shapes, outer, power_sums, size <= _PAIR_BITS // 2
            )
            route = JobRoute(job, partial(overfull, "this sum over conjugacy classes"))
            found = combine_tables(
                found, follow([route], options.stage(done, passes)), product, p * q
            )
            product *= p * q
        return found if passes == 1 else dict(sorted(found.items(), reverse=True))

    return [Route("characters", seconds + terms * 2e-6, answer, may_fail=True)]


def character(shape: Vector, cycles: Vector, options: Options) -> int:
    """The value of an irreducible character of a symmetric group."""
    if sum(shape) != sum(cycles):
        raise ValueError(
            f"the shape has {excerpt(sum(shape))} boxes, and the cycle type permutes "
            f"{excerpt(sum(cycles))} letters"
        )
    tick = partial(options.progress, 0, 1) if options.progress else tuple
    return symmetric.character_value(shape, sorted(filter(None, cycles), reverse=True), tick)
