"""Single branching coefficients: from the whole branching, or by a branching rule."""

from functools import partial
from math import gcd
from operator import sub
from typing import TYPE_CHECKING

from .._errors import TooLargeError, duration
from .._lie.embeddings import Restriction
from .._lie.products import Weight, plain
from .._lie.splitting import picked, split
from .._planning import counts
from .._planning.options import DEFAULTS, Options
from .._planning.planner import follow
from .._planning.routes import Plan, Route, quickest
from .._planning.sweeps import MAX_SECONDS
from .branching import branch, table_bounds, table_seconds
from .branching_rules import branching_rules

if TYPE_CHECKING:
    from .._polyhedra.interpolation import Constituents

_WHOLE = "whole branching"
_SHORT_TABLE = 2e-5  # seconds of a whole branching that is not compared with the rules
_TABLE_SECONDS = 1e-4  # the least that a whole branching takes
_CONES_SECONDS = 1e-3  # the least that a sum over cones takes
_RAYS_SLOWDOWN = 20  # of a stretched coefficient by cones, beside a single one
_MOST_MULTIPLES = 20_000


def _why_no_rule(restriction: Restriction) -> str:
    return (
        "the formula for large weights has a term for each of the "
        f"{restriction.group.weyl_order:,} elements of the Weyl group, which are too many"
    )


def plan(restriction: Restriction, lam: Weight, mu: Weight) -> Plan:
    """The routes to a coefficient, for simple factors that the restriction is faithful on."""
    least, most = table_bounds(restriction, lam)
    rules = branching_rules(restriction) if most >= _SHORT_TABLE else []
    if most < _CONES_SECONDS:  # that rule would wait for NumPy and FLINT
        rules = [rule for rule in rules if rule.period(lam, mu)]
    routes = [rule.route(lam, mu) for rule in rules]
    if routes and quickest(routes).best_seconds <= _TABLE_SECONDS + least:
        return routes  # a closer estimate of the whole branching would take longer

    def from_table(options: Options) -> int:
        return branch(restriction, {lam: 1}, options).get(mu, 0)

    seconds = _TABLE_SECONDS + (most if most < _SHORT_TABLE else table_seconds(restriction, lam))
    return [*routes, Route(_WHOLE, seconds, from_table, may_fail=True)]


def _of_piece(restriction: Restriction, lam: Weight, mu: Weight, *, options: Options) -> int:
    """The coefficient for one of the `_pieces`, by the quickest route that is within reach."""
    routes = plan(restriction, lam, mu)
    limits = (MAX_SECONDS if x.name == _WHOLE else counts.MAX_SECONDS for x in routes)
    try:
        if within_reach := [x for x, limit in zip(routes, limits) if x.best_seconds <= limit]:
            return follow(within_reach, options)
        cause = f"it would take {duration(quickest(routes).best_seconds)}"
    except TooLargeError as error:
        if branching_rules(restriction):
            raise
        cause = str(error)
    slow = "no formula for large weights is quick enough"
    raise TooLargeError(
        f"this branching coefficient of {restriction.group} is out of reach: {cause}; "
        f"{slow if branching_rules(restriction) else _why_no_rule(restriction)}"
    )


def _pieces(
    restriction: Restriction, lam: Weight, mu: Weight
) -> list[tuple[Restriction, Weight, Weight]] | None:
    """The factors of a coefficient, apart from dropped simple factors; None if it is plainly 0."""
    splitting = split(restriction)
    left = tuple(map(plain, map(sub, mu, splitting.shift(lam))))
    reached = {k for piece in splitting.pieces for k in piece.columns}
    if any(x for k, x in enumerate(left) if k not in reached):
        return None
    return [(x, picked(lam, rows), picked(left, columns)) for x, rows, columns in splitting.pieces]


def coefficient(
    restriction: Restriction, lam: Weight, mu: Weight, options: Options = DEFAULTS
) -> int:
    if (pieces := _pieces(restriction, lam, mu)) is None:
        return 0
    value = split(restriction).copies(lam)
    for done, piece in enumerate(pieces):
        value = value and value * _of_piece(*piece, options=options.stage(done, len(pieces)))
    return value


def stretched(
    restriction: Restriction, lam: Weight, mu: Weight, options: Options
) -> "Constituents":
    """The coefficient at t lam and t mu, which is one quasi-polynomial from t = 1 on.

    That is a theorem of Meinrenken and Sjamaar. So it is enough to know it for large t.
    """
    from .._planning.vector_series import eventual
    from .._polyhedra.interpolation import Constituents, fit_values, times
    from .branching_sums import branching_sum

    def at(t: int, *weights: Weight) -> list[Weight]:
        return [tuple([plain(t * x) for x in weight]) for weight in weights]

    def of_piece(inner: Restriction, x: Weight, y: Weight, stage: Options) -> Constituents:
        def by_values(degree: int, period: int, stage: Options) -> Constituents:
            count = period * (degree + 2)
            values = [
                _of_piece(inner, *at(t + 1, x, y), options=stage.stage(t, count))
                for t in range(count)
            ]
            return fit_values(degree, period, 1, values)

        def along_rays(stage: Options) -> Constituents:
            formula, size = branching_sum(inner), max(abs(z.numerator) for z in (1, *x, *y))
            return eventual(
                lambda t: formula.terms(*at(t, x, y)), formula.lattice_order(x, y), size, stage
            )

        routes, rules = list[Route](), branching_rules(inner)
        if known := [rule for rule in rules if rule.period(x, y)]:
            degree, period = min(z.degree for z in known), gcd(*(z.period(x, y) for z in known))
            if (count := period * (degree + 2)) <= _MOST_MULTIPLES:
                seconds = count * quickest(plan(inner, *at(count, x, y))).best_seconds
                routes.append(Route("values", seconds, partial(by_values, degree, period), True))
        for rule in (z for z in rules if z not in known):
            routes.append(
                Route("cones along rays", _RAYS_SLOWDOWN * rule.seconds(x, y), along_rays, True)
            )
        if not (routes := [z for z in routes if z.best_seconds <= MAX_SECONDS]):
            cause = "it would take more than an hour" if rules else _why_no_rule(inner)
            raise TooLargeError(
                f"this stretched branching coefficient of {restriction.group} is out of reach: "
                f"{cause}"
            )
        return follow(routes, stage)

    splitting, pieces = split(restriction), _pieces(restriction, lam, mu)
    if pieces is None:
        return Constituents([[]])
    degree = sum(system.positive_count for system, _ in splitting.dropped)
    found = fit_values(degree, 1, 1, [splitting.copies(*at(t + 1, lam)) for t in range(degree + 2)])
    for done, piece in enumerate(pieces):
        found = times(found, of_piece(*piece, options.stage(done, len(pieces))))
    return found
