"""The sizes of the numbers in compiled code, and points in the forms that it takes."""

from collections.abc import Sequence
from math import comb, lgamma, log, log2
from typing import Any

import numpy as np

LANES = 8  # the primes in a vector
LIMB_BITS = 24
MAX_ENTRY = 1 << 23  # of a vector or a wall's normal, which is then its own residue
MAX_DETERMINANT = 1 << 22
MAX_CONES = 2_000_000  # in one sum
MAX_BYTES = 600 << 20  # of a list of cones
MAX_LISTED = 500_000  # cones in a list of them all


def integer_array(rows: Any) -> np.ndarray:
    """Rows of integers: in int64 if they are far within it, and otherwise as Python's."""
    array = rows if isinstance(rows, np.ndarray) else np.array(rows, object)
    fits = not array.size or max(int(array.max()), -int(array.min())) < 1 << 60
    return array.astype(np.int64 if fits else object, copy=False)


def limbs_of(points: np.ndarray) -> np.ndarray:
    """For each point, the signed highest digits of its coordinates, and then the lower ones."""
    top = max(max(int(points.max()), -int(points.min())).bit_length() - 1, 0) // LIMB_BITS
    digits = [points >> LIMB_BITS * top]
    digits += [points >> LIMB_BITS * k & (1 << LIMB_BITS) - 1 for k in reversed(range(top))]
    return np.hstack(digits).astype(np.int64, order="C")


def count_bits(weights: Sequence[int], height: int) -> int:
    """A bound on the bits of the number of natural x with weights . x <= height.

    The unit cubes at those points lie in the simplex of the height plus the sum of the weights.
    """
    size, height = len(weights), max(height, 0)
    volume = size * log2(height + sum(weights) or 1) - sum(map(log2, weights))
    bits = int(volume - lgamma(size + 1) / log(2)) + 2
    few = height // min(weights, default=1)
    return min(bits, comb(few + size, size).bit_length()) if few < 4 * size else bits
