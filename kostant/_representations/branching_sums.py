"""Kostant's branching formula for any embedding, as a signed sum of vector partition functions.

The vectors are the restricted positive roots, less the subalgebra's and less the zeros. The roots
that restrict to 0 form a Levi subalgebra Z. The sum is over the w that make w(lam + rho) dominant
for Z, and a term is weighted by the dimension of Z's module of highest weight w(lam + rho) - rho.
"""

from collections import Counter
from functools import lru_cache
from math import lcm, prod
from operator import sub
from typing import Any

import numpy as np

from .._lie.embeddings import Restriction
from .._lie.linear import Number, dot
from .._lie.products import Weight
from .._planning.vector_counts import SignedSum
from .._polyhedra.arrays import Array, exact_products
from .._vector_partitions.configuration import configuration
from .alternating import signed_points


class BranchingSum:
    """What the formula needs of an embedding. No positive root may become negative."""

    def __init__(self, restriction: Restriction) -> None:
        group, inner, _ = self.restriction = compatible = restriction.with_compatible_roots()
        images = Counter(filter(any, map(compatible.image, group.positive_roots)))
        self.scale = lcm(*(x.denominator for image in images for x in image))  # of the charges
        others = sorted((images - Counter(inner.positive_roots)).elements())
        self.vectors = configuration(tuple(map(self._scaled, others)), inner.rank)
        self.simple_images = [
            self._scaled(compatible.image(x)) for x in group.simple_roots.values()
        ]
        self.coroots: list[list[int]] = []  # those of the positive roots of Z, over all the nodes
        start = 0
        for system, _ in group.parts:
            moved = [any(x) for x in self.simple_images[start : start + system.rank]]
            for root in (x for x in system.positive_roots if not dot(x, moved)):
                self.coroots.append(
                    [0] * start
                    + [*system.coroot(root)]
                    + [0] * (len(group.nodes) - start - system.rank)
                )
            start += system.rank
        self.divisor = prod(map(sum, self.coroots))
        self.degree = self.vectors.degree + len(self.coroots)

    def _scaled(self, weight: Weight) -> Weight:
        return tuple([int(self.scale * x) for x in weight])

    def difference(self, lam: Weight, mu: Weight) -> list[Number]:
        """The argument of the partition function in the identity's term."""
        return [self.scale * x for x in map(sub, self.restriction.image(lam), mu)]

    def lattice_order(self, lam: Weight, mu: Weight) -> int:
        """Whether t lam and t mu can give a count depends only on t modulo this number."""
        first = self.difference(lam, mu)
        return lcm(*(x.denominator for x in (*first, *self.vectors.rational_coordinates(first))))

    def terms(self, lam: Weight, mu: Weight) -> SignedSum:
        group, inner, _ = self.restriction
        first, size = self.difference(lam, mu), inner.rank
        if self.vectors.coordinates(first) is None:
            return SignedSum(
                self.vectors, np.zeros((0, self.vectors.rank), int), np.zeros((0, 1), int)
            )
        # A point is followed by its height, which prunes the walk, and by its pairings with Z.
        shifted = [lam[k] + 1 for k in group.nodes]
        start: list[Any] = [*map(int, first), int(dot(inner.heights, first))]
        start += [dot(coroot, shifted) for coroot in self.coroots]
        steps = [
            [
                *image,
                dot(inner.heights, image),
                *(dot(x, (root[k] for k in group.nodes)) for x in self.coroots),
            ]
            for image, root in zip(self.simple_images, group.simple_roots.values())
        ]
        signs, points = signed_points(group, lam, start, steps)
        factors = np.hstack([signs[:, None], points[:, size + 1 :]])
        kept = (factors[:, 1:] > 0).all(axis=1)
        inside, found = self.vectors.lattice_points(points[kept, :size])
        return SignedSum(self.vectors, found, factors[kept][inside], self.divisor)

    def cosets(self) -> tuple[Array, Array, Array]:
        """For each term, its sign and two linear maps on the labels of lam + rho, as rows.

        One gives what is taken from the identity's point, in the lattice, and one the pairings with
        Z.
        """
        group, count, room = self.restriction.group, len(self.simple_images), 1 << 30
        units = np.eye(count, dtype=np.int64)
        weights = [
            group.zero,
            *(tuple(int(k == node) for k in range(group.rank)) for node in group.nodes),
        ]
        walks = [signed_points(group, lam, [room] * count, units.tolist()) for lam in weights]
        depths = np.stack([walks[0][1] - points for _, points in walks[1:]], axis=1).astype(
            np.int64
        )
        cartan = np.array(
            [[root[k] for k in group.nodes] for root in group.simple_roots.values()], np.int64
        )
        pairings = (units - depths @ cartan) @ np.array(self.coroots, np.int64).reshape(-1, count).T
        taken = exact_products(depths, np.array(self.simple_images, object).T)
        inside = self.vectors.lattice_points(taken.sum(axis=1))[0] & (pairings.sum(axis=1) > 0).all(
            axis=1
        )
        found = self.vectors.lattice_points(taken[inside].reshape(-1, taken.shape[2]))[1]
        return walks[0][0][inside], found.reshape(int(inside.sum()), count, -1), pairings[inside]


@lru_cache(maxsize=64)
def branching_sum(restriction: Restriction) -> BranchingSum:
    return BranchingSum(restriction)
