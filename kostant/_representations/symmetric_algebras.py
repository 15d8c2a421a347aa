"""Irreducibles of gl factors in a symmetric algebra, as signed sums of vector partition
functions.
"""

from collections.abc import Sequence
from functools import cache
from itertools import permutations, product
from math import factorial, inf, prod

import numpy as np

from .._lie.linear import Matrix, Vector
from .._planning.vector_counts import SignedSum, in_lattice, sum_seconds
from .._polyhedra.arrays import Array
from .._vector_partitions.configuration import MAX_RANK, MAX_VECTORS, configuration
from .._vector_partitions.sizes import MAX_CONES, integer_array

MAX_POINTS = 400_000  # of a signed sum

_POINT_SECONDS = 2e-6


@cache
def signed_permutations(size: int) -> tuple[Array, Array]:
    every = np.array([*permutations(range(size))], np.int8).reshape(-1, size)
    inversions = sum((every[:, :k] > every[:, k, None]).sum(axis=1) for k in range(size))
    return 1 - 2 * (np.asarray(inversions, np.int64) % 2), every


def seconds(size: int, rows: Sequence[int]) -> float:
    """The time of the sum for so many vectors, and gl factors of these sizes."""
    points, rank = prod(factorial(min(x, 20)) for x in rows), sum(rows) - len(rows) + 1
    if points > MAX_POINTS or size > MAX_VECTORS or not rank <= min(size, MAX_RANK):
        return inf if points > MAX_POINTS or size >= rank else 1e-3
    too_many = sum_seconds(size, rank, 0) > 400 * MAX_CONES * 5e-6
    return inf if too_many else sum_seconds(size, rank, points) + points * _POINT_SECONDS


def tensor_weights(*factors: Matrix) -> Matrix:
    """The weights of an outer tensor product."""
    return tuple(sum(choice, ()) for choice in product(*factors))


def multiplicity(weights: Matrix, shapes: Sequence[Vector]) -> SignedSum:
    """Weyl's formula: the sum over w of the signed weight multiplicity at shape + rho - w rho."""
    signs, points = np.ones(1, np.int64), integer_array([[]]).reshape(1, 0)
    for shape in shapes:
        own_signs, orders = signed_permutations(len(shape))
        moved = integer_array([shape]) + orders - np.arange(len(shape))
        signs = np.outer(signs, own_signs).ravel()
        points = np.hstack(
            [np.repeat(points, len(moved), axis=0), np.tile(moved, (len(points), 1))]
        )
    kept = (points >= 0).all(axis=1)
    return in_lattice(configuration(weights, points.shape[1]), points[kept], signs[kept, None])
