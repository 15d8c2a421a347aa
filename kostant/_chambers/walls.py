"""Walls, the sides of a point, and the cones on bases of roots that cut out its chamber."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from .._lie.linear import Matrix, Vector, dot, negated
from .._lie.systems import RootSystem
from .tubes import orbits, whole


@cache
def walls(system: RootSystem) -> Matrix:
    """The normals of the hyperplanes that roots span: primitive, first non-zero entry positive."""
    normals = (u.matrix[o.node] for o in orbits(system, whole(system)) for u in o.cosets)
    return tuple(sorted({max(h, negated(h)) for h in normals}, reverse=True))


def sides(system: RootSystem, *points: Sequence[int]) -> NDArray[np.bool_]:
    """Whether each wall is positive at the first point, perturbed by each later one in turn.

    A tie that survives them all counts as positive: that is the perturbation (e, e^2, ...).
    """
    return np.array(
        [next((x > 0 for p in points if (x := dot(h, p))), True) for h in walls(system)]
    )


@cache
def basis_cones(system: RootSystem) -> NDArray[np.int16]:
    """A column for each basis of positive roots: its facets, as 2 * wall + (inside is positive)."""
    values = np.array(system.positive_roots, np.int64) @ np.array(walls(system), np.int64).T
    on_wall = [sum(1 << int(w) for w in np.flatnonzero(row == 0)) for row in values]
    above = (values > 0).tolist()
    cones = []

    def extend(chosen: list[int], common: int, others: list[int]) -> None:
        # `common` marks the walls through all chosen roots, and others[k] through all but root k.
        if len(chosen) == system.rank:
            facets = [mask.bit_length() - 1 for mask in others]
            cones.append([2 * w + above[root][w] for root, w in zip(chosen, facets)])
            return
        for root in range(chosen[-1] + 1 if chosen else 0, len(on_wall)):
            mask = on_wall[root]
            if common & ~mask:  # the root is outside the span of the chosen ones
                extend([*chosen, root], common & mask, [*(m & mask for m in others), common])

    extend([], (1 << values.shape[1]) - 1, [])
    return np.ascontiguousarray(np.array(cones, np.int16).T)


def chamber_inequalities(system: RootSystem, positive: NDArray[np.bool_]) -> list[Vector]:
    """Rows h whose inequalities h.a >= 0, some redundant, give the chamber on these `sides`.

    A chamber is the intersection of all cones on a basis of positive roots that hold it. The list
    is empty outside the positive cone.
    """
    cones, normals = basis_cones(system), walls(system)
    satisfied = np.stack([~positive, positive], axis=1).ravel()
    facets = np.unique(cones[:, satisfied[cones].all(axis=0)]).tolist()
    return [normals[f // 2] if f % 2 else negated(normals[f // 2]) for f in facets]
