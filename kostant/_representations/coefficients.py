"""Single branching coefficients: the choice between the whole table and the other ways."""

from math import gcd, inf
from operator import itemgetter

from .._errors import TooLargeError, duration
from .._lie.embeddings import Restriction
from .._lie.products import Weight, plain
from .._planning import planner
from .._planning.options import DEFAULTS, Options
from .._planning.sweeps import MAX_SECONDS
from .branching import branch, table_bounds, table_seconds
from .ways import Way, ways

_NOT_WORTH_COMPARING = 2e-5  # seconds of the whole table
_TABLE_SECONDS = 1e-4  # that it takes in any case
_MOST_MULTIPLES = 20_000


def no_way(restriction: Restriction) -> str:
    return (
        f"{restriction.sub} in {restriction.group} has no formula for large weights: its rank is "
        "lower, and the other roots do not restrict to a root system"
    )


def plan(restriction: Restriction, lam: Weight, mu: Weight) -> tuple[float, Way | None]:
    """The estimate of the best way, which is None for the whole table."""
    least, most = table_bounds(restriction, lam)
    if most < _NOT_WORTH_COMPARING:
        return _TABLE_SECONDS + most, None
    others = [(way.seconds(lam, mu), way) for way in ways(restriction)]
    best: tuple[float, Way | None] = min(others, key=itemgetter(0), default=(inf, None))
    if best[0] <= _TABLE_SECONDS + least:  # a closer estimate of the table would take longer
        return best
    return min(best, (_TABLE_SECONDS + table_seconds(restriction, lam), None), key=itemgetter(0))


def coefficient(
    restriction: Restriction, lam: Weight, mu: Weight, options: Options = DEFAULTS
) -> int:
    seconds, way = plan(restriction, lam, mu)
    start = f"this branching coefficient of {restriction.group} is out of reach"
    if seconds > (planner.MAX_SECONDS if way else MAX_SECONDS):
        reason = (
            "it has no module that is quick enough" if ways(restriction) else no_way(restriction)
        )
        raise TooLargeError(f"{start}: it would take {duration(seconds)}; {reason}")
    if way is not None:
        return way.count(lam, mu, options)
    try:
        return branch(restriction, {lam: 1}, options).get(mu, 0)
    except TooLargeError as error:
        if not (others := ways(restriction)):
            raise TooLargeError(f"{start}: {error}; {no_way(restriction)}") from None
        if (way := min(others, key=lambda x: x.seconds(lam, mu))).seconds(
            lam, mu
        ) > planner.MAX_SECONDS:
            raise
    return way.count(lam, mu, options)


def multiples(
    restriction: Restriction, lam: Weight, mu: Weight, options: Options
) -> tuple[int, int, list[int]]:
    """For a stretched coefficient: bounds on its degree and its period, and enough values."""
    start = f"this stretched branching coefficient of {restriction.group} is out of reach"
    if not (known := ways(restriction)):
        raise TooLargeError(f"{start}: {no_way(restriction)}")
    degree, period = min(x.degree for x in known), gcd(*(x.period(lam, mu) for x in known))
    if (count := period * (degree + 2)) > _MOST_MULTIPLES:
        raise TooLargeError(
            f"{start}: it needs {count:,} values, past the limit of {_MOST_MULTIPLES:,}"
        )
    pairs = [[tuple([plain(t * x) for x in w]) for w in (lam, mu)] for t in range(1, count + 1)]
    seconds = 0.0
    for pair in reversed(pairs):
        if (seconds := seconds + plan(restriction, *pair)[0]) > MAX_SECONDS:
            raise TooLargeError(f"{start}: its {count:,} values would take more than an hour")
    stages = (options.stage(done, count) for done in range(count))
    return degree, period, [coefficient(restriction, x, y, at) for (x, y), at in zip(pairs, stages)]
