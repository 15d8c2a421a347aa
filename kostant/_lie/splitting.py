"""An embedding in a product, as embeddings that have nothing to do with each other."""

from functools import lru_cache
from math import prod
from typing import NamedTuple

from .embeddings import Restriction, unsplit
from .linear import Vector
from .products import Part, Weight, reductive
from .weyl import dimension


class Piece(NamedTuple):
    """Some simple factors, and the factors of the subalgebra that their weights restrict to."""

    restriction: Restriction
    rows: Vector  # the places in a weight of the whole algebra
    columns: Vector  # and in one of the whole subalgebra


class Splitting(NamedTuple):
    whole: Restriction
    pieces: list[Piece]
    dropped: list[Part]  # the factors that restrict to 0

    def shift(self, lam: Weight) -> Weight:
        """What the charges add to every restricted weight."""
        charges = self.whole.group.charges
        return self.whole.image([x if k in charges else 0 for k, x in enumerate(lam)])

    def copies(self, lam: Weight) -> int:
        return prod(dimension(system, lam[place]) for system, place in self.dropped)


def picked(weight: Weight, places: Vector) -> Weight:
    return tuple([weight[k] for k in places])


@lru_cache(maxsize=256)
def split(restriction: Restriction) -> Splitting:
    group, sub = unsplit(restriction.group).sub, unsplit(restriction.sub).sub
    linked: list[tuple[set[int], set[int]]] = []  # the numbers of factors on each side
    dropped = []
    for i, (factor, place) in enumerate(zip(group.factors, group.places)):
        rows = restriction.matrix[place]
        ours, theirs = {i}, {j for j, at in enumerate(sub.places) if any(any(x[at]) for x in rows)}
        if factor.system and not theirs:
            dropped.append(Part(factor.system, place))
        elif factor.system:
            for other in [x for x in linked if x[1] & theirs]:
                linked.remove(other)
                ours, theirs = ours | other[0], theirs | other[1]
            linked.append((ours, theirs))
    pieces = []
    for sides in linked:
        outer, inner = (
            reductive(*(g.factors[k] for k in sorted(x))) for g, x in zip((group, sub), sides)
        )
        places, columns = (
            tuple(k for j in sorted(x) for k in range(g.rank)[g.places[j]])
            for g, x in zip((group, sub), sides)
        )
        matrix = tuple(picked(restriction.matrix[k], columns) for k in places)
        pieces.append(Piece(Restriction(outer, inner, matrix), places, columns))
    return Splitting(restriction, pieces, dropped)
