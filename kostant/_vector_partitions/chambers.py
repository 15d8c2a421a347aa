"""The chambers of a vector partition function: the intersections of the cones that hold a point."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from .._errors import TooLargeError
from .._lie.linear import Matrix, Vector, dot, negated
from .._polyhedra import cones
from .._polyhedra.arrays import Array, exact_product, narrowest
from .._polyhedra.cells import cell_of
from .configuration import Configuration

MAX_CHAMBERS = 20_000

_MOST_RAYS = 2000
_PROBES = 60  # random points, whose chambers show whether there are far too many


class Fan:
    """All the cones by their walls. Each wall is listed with both its sides."""

    def __init__(self, vectors: Configuration, inverses: Array) -> None:
        """`inverses` has a matrix for each cone, whose rows are the normals of its walls."""
        self.vectors, rank = vectors, vectors.rank
        rows = inverses.reshape(-1, rank)
        rows = narrowest(rows // np.gcd.reduce(rows, axis=1, keepdims=True, initial=0))
        places: dict[Vector, int] = {}
        sides = [places.setdefault(row, len(places)) for row in map(tuple, rows.tolist())]
        self.normals, self._matrix = tuple(places), narrowest([*places])
        self._sides = np.array(sides, np.intp).reshape(-1, rank).T.copy()
        self._leading = np.array([next(filter(None, h)) > 0 for h in places])

    def holding(self, *points: Sequence[int]) -> Array:
        """The cones that hold the first point, moved a little towards the others and nudged."""
        above = self._leading
        for point in reversed((*points, self.vectors.nudge)):
            values = exact_product(self._matrix, point)
            above = np.where(values != 0, values > 0, above)
        return np.flatnonzero(np.logical_and.reduce(above[self._sides]))

    def bounds(self, members: Array) -> list[Vector]:
        """The walls of some cones, which cut out their intersection."""
        return [self.normals[k] for k in np.unique(self._sides[:, members]).tolist()]

    def facets(self, members: Array) -> Matrix:
        """The facets of one chamber, which may have too many rays to list."""
        rows = self.bounds(members)
        inside = cones.positive_form(tuple(rows))[0]
        return tuple(sorted((rows[k] for k in cones.facets(narrowest(rows), inside)), reverse=True))

    def facets_and_rays(self, members: Array) -> tuple[Matrix, Matrix]:
        rows = self.bounds(members)
        try:
            rays = cones.generators(rows, self.vectors.rank, _MOST_RAYS)[0]
        except cones.TooManyRays:
            raise TooLargeError(f"a chamber has more than {_MOST_RAYS:,} rays, the limit") from None
        facets = cell_of(rays, range(len(rows)), rows).facets()
        return tuple(sorted((rows[k] for k in facets), reverse=True)), rays

    def _check_count(self, tick: Callable[[], object]) -> None:
        """Each wall between two random points is a chance for their chambers to differ."""
        chance, every = np.random.default_rng(0), np.array(self.vectors.vectors, object)
        seen: set[bytes] = set()
        for done in range(1, 8 * _PROBES + 1):
            factors = (10**6 * chance.random(len(every)) ** 8).astype(np.int64) + 1
            seen.add(self.holding(factors @ every).tobytes())
            tick()
            if len(seen) < done - 1:
                return
        raise TooLargeError(
            f"{8 * _PROBES} random points lie in about as many chambers, so there are far more "
            f"than the limit of {MAX_CHAMBERS:,}"
        )

    def chambers(
        self, progress: Callable[[int, int], object]
    ) -> tuple[list[tuple[Matrix, Vector]], Matrix]:
        """The facets of each chamber and a point inside it; and the facets of the whole cone.

        The list is complete, since every facet is crossed, and leads to a chamber or outside.
        """
        self._check_count(lambda: progress(0, 1))
        queue: list[Any] = [self.holding()]
        known, found, boundary = {queue[0].tobytes()}, [], set[Vector]()
        for members in queue:
            facets, rays = self.facets_and_rays(members)
            found.append((facets, tuple(map(sum, zip(*rays)))))
            for h in facets:
                middle = [sum(x[k] for x in rays if not dot(h, x)) for k in range(len(h))]
                if not len(beyond := self.holding(middle, negated(h))):
                    boundary.add(h)
                elif beyond.tobytes() not in known:
                    known.add(beyond.tobytes())
                    queue.append(beyond)
            if len(queue) > MAX_CHAMBERS:
                raise TooLargeError(f"there are more than {MAX_CHAMBERS:,} chambers, the limit")
            progress(len(found), len(queue) + 1)
        return sorted(found, reverse=True), tuple(sorted(boundary, reverse=True))
