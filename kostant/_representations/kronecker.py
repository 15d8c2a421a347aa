"""Kronecker coefficients, which count invariants in products of a symmetric group's modules."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import factorial, inf, prod
from typing import TYPE_CHECKING, Any

from .._errors import TooLargeError, duration
from .._lie.embeddings import Restriction
from .._lie.linear import Vector, identity
from .._lie.products import gl, reductive
from .._planning.class_sums import class_sum_plan
from .._planning.options import Options
from .._planning.planner import follow
from .._planning.routes import Plan, Route
from .._planning.sweeps import MAX_SECONDS
from .._questions import WeightCounts
from .._recursions.symmetric import MAX_BOXES
from .._recursions.young import conjugate, shapes_within, standard

if TYPE_CHECKING:
    from .._planning.vector_counts import SignedSum
    from .._polyhedra.interpolation import Constituents

_MOST_PRODUCT_ROWS = 9  # of the gl(ab) that is branched
_QUICK_SECONDS = 2e-3  # a sum over classes this short is not compared with a sum over cones
_REACH = (
    "any shapes of up to about 50 boxes would do, and at any size so would three shapes of 3 rows, "
    "or of 8, 4 and 2"
)

Terms = Callable[[Sequence[Vector]], "SignedSum"]


def _simplified(shapes: Sequence[Vector], transposing: bool) -> list[Vector] | int:
    """Shapes with the same coefficient, the one with most rows first; or else its known value."""
    if len({*map(sum, shapes)}) > 1:
        return 0
    if not shapes or not shapes[0]:
        return 1
    if transposing and any(tall := [x[0] < len(x) for x in shapes]):
        if sum(tall) % 2:  # transposing two shapes changes nothing, so one more has to change
            ratios = [Fraction(max(x[0], len(x)), min(x[0], len(x))) for x in shapes]
            k = ratios.index(min(ratios))
            tall[k] = not tall[k]
        shapes = [conjugate(x) if turned else x for x, turned in zip(shapes, tall)]
    left = sorted(
        (x for x in shapes if x[1:]), key=len, reverse=True
    )  # a row is the trivial module
    if len(left) <= 2:
        return int(not left or left[:1] == left[1:])
    if len(left[0]) > prod(map(len, left[1:])):
        return 0
    below = sorted(sum(x[1:]) for x in left)  # the inequality of Murnaghan and Littlewood
    return 0 if below[-1] > sum(below[:-1]) else left


def _as_branching(shapes: Sequence[Vector]) -> "SignedSum":
    """The first shape is a highest weight of gl of the tensor product of the others' spaces."""
    from .branching_sums import branching_sum

    first, *others = shapes
    sub, size = reductive(*(gl(len(x)) for x in others)), prod(map(len, others))
    group, weights = (
        reductive(gl(size)),
        [sum(x, ()) for x in product(*(identity(len(x)) for x in others))],
    )
    images = (
        [*map(sum, zip(*([x * y for y in w] for x, w in zip(group.shown(unit), weights))))]
        for unit in identity(size)
    )
    formula = branching_sum(Restriction(group, sub, tuple(map(sub.unshown, images))))
    return formula.terms(
        group.unshown(first + (0,) * (size - len(first))), sub.unshown(sum(others, ()))
    )


def _in_symmetric_algebra(shapes: Sequence[Vector]) -> "SignedSum":
    from .symmetric_algebras import multiplicity, tensor_weights

    return multiplicity(tensor_weights(*(identity(len(x)) for x in shapes)), shapes)


def sums_over_cones(shapes: Sequence[Vector]) -> list[tuple[str, float, Terms]]:
    """The ways to make a signed sum, each with its name and its time."""
    from .._planning.vector_counts import sum_seconds
    from .symmetric_algebras import seconds

    rows = [*map(len, shapes)]
    found: list[tuple[str, float, Terms]] = [
        ("symmetric algebra", seconds(prod(rows), rows), _in_symmetric_algebra)
    ]
    if (size := prod(rows[1:])) <= _MOST_PRODUCT_ROWS:
        count = size * (size - 1) // 2 - sum(x * (x - 1) // 2 for x in rows[1:])
        rank, points = sum(rows[1:]) - len(rows[1:]), factorial(size)
        found.append(
            (
                "branching",
                sum_seconds(count, rank, points / 3) + points * 1e-6 + 1e-3,
                _as_branching,
            )
        )
    return found


def within_reach(plan: Plan, what: str, advice: str, options: Options) -> Any:
    """Follow a plan, or refuse with some advice on what would do."""
    most = inf if options.executor else MAX_SECONDS
    try:
        if routes := [x for x in plan if x.best_seconds < most]:
            return follow(routes, options)
        seconds = min((x.best_seconds for x in plan), default=inf)
        cause = (
            f"it would take {duration(seconds)}"
            if seconds < inf
            else "it is too large for every method"
        )
    except TooLargeError as error:
        cause = str(error)
    raise TooLargeError(f"this {what} is out of reach: {cause}; {advice}")


def plan(shapes: Sequence[Vector]) -> Plan:
    def bits() -> int:  # the invariants of a product are at most its dimension over the largest two
        return prod(sorted(map(standard, shapes))[:-2]).bit_length()

    routes = [
        Route(x.name, x.best_seconds, lambda at, x=x: x.run(at).get((), 0), may_fail=True)
        for x in class_sum_plan(sum(shapes[0]), bits, shapes)
    ]
    if routes and routes[0].best_seconds < _QUICK_SECONDS:
        return routes
    from .._planning.vector_counts import total

    return routes + [
        Route(name, seconds, lambda at, terms=terms: total(terms(shapes), at), may_fail=True)
        for name, seconds, terms in sums_over_cones(shapes)
    ]


def coefficient(shapes: Sequence[Vector], options: Options) -> int:
    if isinstance(left := _simplified(shapes, True), int):
        return left
    return within_reach(plan(left), "Kronecker coefficient", _REACH, options)


def stretched(shapes: Sequence[Vector], options: Options) -> "Constituents":
    from .._planning.vector_series import eventual
    from .._polyhedra.interpolation import Constituents

    if isinstance(left := _simplified(shapes, False), int):
        return Constituents([[left]])

    def along_rays(terms: Terms, options: Options) -> Constituents:
        return eventual(
            lambda t: terms([tuple(t * x for x in y) for y in left]), 1, sum(left[0]), options
        )

    routes = [
        Route(name, 10 * seconds, partial(along_rays, x), True)
        for name, seconds, x in sums_over_cones(left)
    ]
    return within_reach(
        routes,
        "stretched Kronecker coefficient",
        "three shapes of 3 rows would do, or of 6, 3 and 2",
        options,
    )


def whole_product(lam: Vector, mu: Vector, options: Options) -> WeightCounts:
    if (boxes := sum(lam)) != sum(mu):
        return {}
    for x, y in (lam, mu), (mu, lam):
        if not x[1:] or x[0] == 1:  # the trivial module and the sign
            return {conjugate(y) if x[1:] else y: 1}
    # By Dvir, the longest row is the overlap of the shapes, and the longest column that with a
    # transpose.
    width = sum(map(min, lam, mu))
    rows = sum(sum(x > k for x in mu[: lam[k]]) for k in range(len(lam)))
    outer = tuple(min(width, boxes // k) for k in range(1, rows + 1))
    routes = class_sum_plan(
        boxes, lambda: min(standard(lam), standard(mu)).bit_length(), (lam, mu), outer
    )
    if len(lam) * len(mu) <= 6:

        def one_by_one(options: Options) -> WeightCounts:
            every = [*shapes_within(outer, boxes)]
            found = (
                coefficient((lam, mu, nu), options.stage(k, len(every)))
                for k, nu in enumerate(every)
            )
            return {nu: count for nu, count in zip(every, found) if count}

        count = min(boxes + rows**2 // 2, 10**20) ** (rows - 1) / (
            factorial(rows) * factorial(rows - 1)
        )
        routes.append(Route("coefficients", count * 2e-3, one_by_one))
    advice = (
        f"any shapes of up to about 45 boxes would do, or {MAX_BOXES} with few rows; "
        "or ask for single coefficients"
    )
    return within_reach(routes, "Kronecker product", advice, options)
