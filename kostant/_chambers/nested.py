"""Maximal proper nested sets, each as a cone and a signed Weyl image of a model."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import prod

import numpy as np
from numpy.typing import NDArray

from .._lie.linear import Matrix, Vector, primitive
from .._lie.systems import RootSystem
from .tubes import orbits, tubings, whole


@dataclass(frozen=True)
class NestedTerm:
    """The term sign * model(matrix b) of the partition function, for b = a + rho in the cone."""

    rays: Matrix  # the highest root of each flat, in the order of the tubing's nodes
    facets: Matrix  # the cone is h.b >= 0 for these h; facet k is opposite ray k
    model: int  # its place in `tubings`
    matrix: Matrix  # carries each flat onto its tube
    sign: int


def _rows(matrix: NDArray[np.int64]) -> Matrix:
    return tuple(map(tuple, matrix.tolist()))


@cache
def nested_terms(system: RootSystem) -> tuple[NestedTerm, ...]:
    """Every maximal proper nested set, for the positive roots ordered by height."""
    model = {tubing: k for k, tubing in enumerate(tubings(system))}
    nodes, unit = whole(system), np.eye(system.rank, dtype=np.int64)
    positive = np.array(system.positive_roots, np.int64)

    def descend(
        pending: tuple[Vector, ...],
        w: NDArray[np.int64],
        rest: NDArray[np.int64],
        sign: int,
        done: dict[int, tuple[Vector, Vector, Vector]],
    ) -> Iterator[NestedTerm]:
        # `rest` sends b to a positive multiple of w(b less its parts along the rays so far).
        if not pending:
            tubing, rays, facets = zip(*(done[i] for i in nodes))
            yield NestedTerm(rays, facets, model[tubing], _rows(w), sign)
            return
        tube = pending[0]
        outside = [i for i in nodes if i not in tube]
        ray = system.positive_roots[np.flatnonzero(~(positive @ w[outside].T).any(axis=1))[-1]]
        for orbit in orbits(system, tube):
            for u in (orbit.cosets[k] for k in orbit.crossings):
                matrix, slope = np.array(u.matrix, np.int64), u.theta[orbit.node]
                moved = matrix @ rest
                along = moved[orbit.node] * (1 if slope > 0 else -1)
                yield from descend(
                    orbit.parts + pending[1:],
                    matrix @ w,
                    abs(slope) * moved - np.outer(u.theta, along),
                    sign * u.sign * (1 if slope > 0 else -1),
                    done | {orbit.node: (tube, ray, primitive(along.tolist()))},
                )

    return tuple(descend((nodes,), unit, unit, 1, {}))


def nested_count(system: RootSystem) -> int:
    """The length of `nested_terms`, which is far quicker to find than they are."""

    @cache
    def within(tube: Vector) -> int:
        return sum(len(x.crossings) * prod(map(within, x.parts)) for x in orbits(system, tube))

    return within(whole(system))


def flats(system: RootSystem, term: NestedTerm) -> tuple[Matrix, ...]:
    """The positive roots of each flat of a nested set, in the order of its rays."""
    images = np.array(system.positive_roots, np.int64) @ np.array(term.matrix, np.int64).T
    return tuple(
        tuple(
            root
            for root, image in zip(system.positive_roots, images)
            if not np.delete(image, tube).any()
        )
        for tube in tubings(system)[term.model]
    )
