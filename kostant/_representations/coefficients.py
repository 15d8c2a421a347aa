"""Single branching coefficients: the choice between the whole table and the other ways."""

from math import gcd, inf, lcm
from operator import itemgetter, sub

from .._errors import TooLargeError, duration
from .._lie.embeddings import Restriction
from .._lie.products import Weight, plain
from .._lie.splitting import picked, split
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


def _of_piece(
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
        seconds, way = min(((x.seconds(lam, mu), x) for x in others), key=itemgetter(0))
        if seconds > planner.MAX_SECONDS:
            raise
    return way.count(lam, mu, options)


def _pieces(
    restriction: Restriction, lam: Weight, mu: Weight
) -> list[tuple[Restriction, Weight, Weight]] | None:
    """Those that multiply to this coefficient, but for dropped factors; None if it is plainly 0."""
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
    for inner, top, weight in _pieces(restriction, lam, mu) or ():
        if not (known := ways(inner)):
            raise TooLargeError(f"{start}: {no_way(inner)}")
        degree += min(way.degree for way in known)
        period = lcm(period, gcd(*(way.period(top, weight) for way in known)))
    if (count := period * (degree + 2)) > _MOST_MULTIPLES:
        raise TooLargeError(
            f"{start}: it needs {count:,} values, past the limit of {_MOST_MULTIPLES:,}"
        )
    pairs = [[tuple([plain(t * x) for x in w]) for w in (lam, mu)] for t in range(1, count + 1)]
    seconds = 0.0
    for x, y in reversed(pairs):
        seconds += sum(plan(*piece)[0] for piece in _pieces(restriction, x, y) or ())
        if seconds > MAX_SECONDS:
            raise TooLargeError(f"{start}: its {count:,} values would take more than an hour")
    stages = (options.stage(done, count) for done in range(count))
    return degree, period, [coefficient(restriction, x, y, at) for (x, y), at in zip(pairs, stages)]
