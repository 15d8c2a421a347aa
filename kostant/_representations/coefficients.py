"""Single branching coefficients: from the whole branching, or by a branching rule."""

from math import gcd, lcm
from operator import sub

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

_WHOLE = "whole branching"
_SHORT_TABLE = 2e-5  # seconds of a whole branching that is not compared with the rules
_TABLE_SECONDS = 1e-4  # the least that a whole branching takes
_MOST_MULTIPLES = 20_000


def _why_no_rule(restriction: Restriction) -> str:
    return (
        f"{restriction.sub} in {restriction.group} has no formula for large weights: its rank is "
        "lower, and the other roots do not restrict to a root system"
    )


def plan(restriction: Restriction, lam: Weight, mu: Weight) -> Plan:
    """The routes to a coefficient, for simple factors that the restriction is faithful on."""
    least, most = table_bounds(restriction, lam)
    rules = branching_rules(restriction) if most >= _SHORT_TABLE else []
    routes = [rule.route(lam, mu) for rule in rules]
    if routes and quickest(routes).best_seconds <= _TABLE_SECONDS + least:
        return routes  # a closer estimate of the whole branching would take longer

    def from_table(options: Options) -> int:
        return branch(restriction, {lam: 1}, options).get(mu, 0)

    seconds = _TABLE_SECONDS + (most if most < _SHORT_TABLE else table_seconds(restriction, lam))
    return [*routes, Route(_WHOLE, seconds, from_table, may_fail=True)]


def _of_piece(restriction: Restriction, lam: Weight, mu: Weight, options: Options) -> int:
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
    slow = "it has no module that is quick enough"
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
        value = value and value * _of_piece(*piece, options.stage(done, len(pieces)))
    return value


def multiples(
    restriction: Restriction, lam: Weight, mu: Weight, options: Options
) -> tuple[int, int, list[int]]:
    """For a stretched coefficient: bounds on its degree and its period, and enough values."""
    start = f"this stretched branching coefficient of {restriction.group} is out of reach"
    degree, period = sum(system.positive_count for system, _ in split(restriction).dropped), 1
    for inner, highest, weight in _pieces(restriction, lam, mu) or ():
        if not (known := branching_rules(inner)):
            raise TooLargeError(f"{start}: {_why_no_rule(inner)}")
        degree += min(rule.degree for rule in known)
        period = lcm(period, gcd(*(rule.period(highest, weight) for rule in known)))
    if (count := period * (degree + 2)) > _MOST_MULTIPLES:
        raise TooLargeError(
            f"{start}: it needs {count:,} values, past the limit of {_MOST_MULTIPLES:,}"
        )
    pairs = [[tuple([plain(t * x) for x in w]) for w in (lam, mu)] for t in range(1, count + 1)]
    seconds = 0.0
    for x, y in reversed(pairs):
        pieces = _pieces(restriction, x, y) or ()
        seconds += sum(quickest(plan(*piece)).best_seconds for piece in pieces)
        if seconds > MAX_SECONDS:
            raise TooLargeError(f"{start}: its {count:,} values would take more than an hour")
    stages = (options.stage(done, count) for done in range(count))
    return degree, period, [coefficient(restriction, x, y, at) for (x, y), at in zip(pairs, stages)]
