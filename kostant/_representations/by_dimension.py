"""The irreducibles of an algebra up to a dimension."""

from bisect import bisect_right
from math import log

from .._errors import TooLargeError, rounded
from .._lie.irreducibles import Ladder, cost
from .._lie.products import Reductive, Table, Weight
from .._lie.systems import RootSystem
from .._planning.options import Options
from .names import naming_order

MAX_IRREDUCIBLES = 1_000_000
_MAX_WORK = 4 * 10**8  # in units of `cost`: a few minutes
_MOST_COUNTED_RANK, _DOUBT = 8, 30  # a forecast within that factor of the limit is checked
_BLOCK = 1 << 14  # weights whose dimensions are found together
_STAGE = 300_000  # of those units, between looks at the forecast


def _too_many(group: object, count: float, most: int) -> TooLargeError:
    return TooLargeError(
        f"{group} has some {rounded(int(count), most)} irreducibles up to that dimension, past the "
        f"limit of {most:,}"
    )


def _are_more(system: RootSystem, size: int, most: int) -> bool:
    """Whether over `most` irreducibles surely have at most this dimension, by its logarithm."""
    import numpy as np

    coroots = np.array([*map(system.coroot, system.positive_roots)], float)
    coroots /= coroots.sum(axis=1, keepdims=True)
    found, count, bound = [np.zeros((1, system.rank))], 1, log(size) - 1e-9
    for unit in np.eye(system.rank):  # raise one label at a time, for as long as any weight fits
        weights, steps = np.concatenate(found), 1
        while len(weights) and count <= most:
            raised = (weights[:, None] + np.arange(1, steps + 1)[:, None] * unit).reshape(
                -1, len(unit)
            )
            fits = np.log(np.prod(1 + raised @ coroots.T, axis=1)) < bound
            found.append(raised[fits])
            count, weights = (
                count + len(found[-1]),
                raised[steps - 1 :: steps][fits[steps - 1 :: steps]],
            )
            steps = min(2 * steps, 1 + _BLOCK // (len(weights) + 1))
    return count > most


def _of_simple(system: RootSystem, size: int, options: Options) -> list[tuple[int, Weight]]:
    """The dimension and highest weight of each irreducible whose dimension is at most `size`."""
    ladder, most = Ladder(system), min(MAX_IRREDUCIBLES, _MAX_WORK // cost(system))
    if system.rank == 1:
        if size > most:
            raise _too_many(system, min(size, 10**300), most)
        return [(k + 1, (k,)) for k in range(size)]
    counted = system.rank > _MOST_COUNTED_RANK
    while not ladder.reach(size, ladder.steps + 1 + _STAGE // cost(system)):
        found, reached = sum(map(len, ladder.by_dimension.values())), max(ladder.by_dimension)
        ratio = min(size // reached, 10**300)
        # Their number grows at least as the dimension to the power 2 / h (Larsen and Lubotzky).
        expected = found * ratio ** (system.rank / system.positive_count)
        if expected > most:
            raise _too_many(system, expected, most)
        if not counted and (counted := expected > most / _DOUBT) and _are_more(system, size, most):
            raise _too_many(system, max(expected, most + 1), most)
        options.stage(found, int(expected) + 1)
    return [
        (found, lam)
        for found, weights in ladder.by_dimension.items()
        if found <= size
        for lam in (naming_order(system, weights) if weights[1:] else weights)
    ]


def irreducibles_up_to(group: Reductive, size: int, options: Options) -> Table:
    """The irreducibles up to a dimension, by dimension and then in the order of their names."""
    if group.charges:
        raise ValueError(f"{group} has a charge, so it has endless irreducibles of each dimension")
    found: list[tuple[int, Weight]] = [(1, ())] * (size > 0)
    for done, (system, _) in enumerate(group.parts):
        more = _of_simple(system, size, options.stage(done, len(group.parts)))
        sizes = [dimension for dimension, _ in more]
        ends = [bisect_right(sizes, size // dimension) for dimension, _ in found]
        if sum(ends) > MAX_IRREDUCIBLES:
            raise _too_many(group, sum(ends), MAX_IRREDUCIBLES)
        found = [(m * n, x + y) for (m, x), end in zip(found, ends) for n, y in more[:end]]
    return {lam: 1 for _, lam in sorted(found, key=lambda pair: pair[0])}
