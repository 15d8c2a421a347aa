"""Labels on factors. A factor of the subalgebra lies in the factor that has its label."""

from itertools import islice, permutations
from typing import Any, NamedTuple

from .._input.names import Named
from .._lie.embeddings import Restriction, from_blocks
from .._lie.linear import identity
from .._lie.products import Reductive, Table, reductive
from .branching import smallest_weights

_MOST_ORDERS = 5040


class Match(NamedTuple):
    """The places of two factors with one label, in the algebra and in the subalgebra."""

    outer: int
    inner: int
    kept: bool  # whether they are the same algebra


def matches(source: Named, target: Named) -> list[Match]:
    found = []
    for label in {*source.labels} & {*target.labels} - {""}:
        outer, inner = ([k for k, x in enumerate(y.labels) if x == label] for y in (source, target))
        if len(outer) == 1 or len(outer) == len(inner):
            for i, j in zip(outer * len(inner), inner):
                found.append(Match(i, j, source.group.factors[i] == target.group.factors[j]))
    return sorted(found)


def _respects(restriction: Restriction, matched: list[Match]) -> bool:
    group, sub, matrix = restriction
    for outer, inner, kept in matched:
        rows, own = [row[sub.places[inner]] for row in matrix], group.places[outer]
        if any(map(any, rows[: own.start] + rows[own.stop :])):
            return False
        if kept and tuple(rows[own]) != identity(group.factors[outer].rank):
            return False
    return True


def respecting(restriction: Restriction, matched: list[Match]) -> Restriction | None:
    """The embedding, with equal factors exchanged if the labels need that; None if none will do."""
    blocks = restriction.blocks()
    for order in islice(permutations(blocks), _MOST_ORDERS):
        same_factors = all(x[0] == y[0] for x, y in zip(order, blocks))
        if same_factors and _respects(found := from_blocks(restriction.group, order), matched):
            return found
    return None


def without(named: Named, places: list[int]) -> Named:
    left = [k for k in range(len(named.labels)) if k not in places]
    group = reductive(*(named.group.factors[k] for k in left))
    return Named(group, *(tuple(x[k] for k in left) for x in named[1:]))


def with_kept(
    group: Reductive, sub: Reductive, kept: list[Match], rest: Restriction | None
) -> Restriction:
    """Join the identity on the kept factors to an embedding of the others in the others."""
    units, blocks = identity(group.rank), rest.blocks() if rest else []
    taken = {k for x in kept for k in range(group.rank)[group.places[x.outer]]}
    free = [k for k in range(group.rank) if k not in taken]
    spread: list[Any] = [
        (
            factor,
            [[dict(zip(free, column)).get(k, 0) for k in range(group.rank)] for column in columns],
        )
        for factor, columns in blocks
    ]
    for x in sorted(kept, key=lambda x: x.inner):
        spread.insert(x.inner, (sub.factors[x.inner], [[*y] for y in units[group.places[x.outer]]]))
    return from_blocks(group, spread)


def kept_rules(source: Named, target: Named) -> list[tuple[Table, Table]]:
    """What the labels add to `where`: a simple factor that is kept keeps its smallest module."""
    rules = []
    for outer, inner, kept in matches(source, target):
        if kept and source.group.factors[outer].system:
            places = (source.group, outer), (target.group, inner)
            x, y = (next(w for w in smallest_weights(g) if any(w[g.places[k]])) for g, k in places)
            rules.append(({x: 1}, {y: 1}))
    return rules
