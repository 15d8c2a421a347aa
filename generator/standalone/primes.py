"""The primes of a module, and how many of them an answer needs."""

import math
import operator
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.words import Pointer, row_of, smaller

from .tables import *

RADICES = PRIMES.tolist()
PLACE_VALUES = [*accumulate([1, *RADICES], operator.mul)]
INVERSES = np.array([pow(x, -1, p) for x, p in zip(PLACE_VALUES, RADICES)], np.int64)
_LOG_FACTORIAL = np.array([math.log2(math.factorial(k)) for k in range(DEGREE + 1)], float)


class TableModuloPrimes:
    """Numbers modulo as many primes as have been needed. `extended(array, primes)` adds primes."""

    def __init__(self, extended: Callable[[np.ndarray, int], np.ndarray], shape: Any) -> None:
        self.array: np.ndarray = np.empty((0, *shape), np.float64)
        self.extended = extended


@step
def primes_needed(depth: Pointer) -> int:
    """Enough primes for the partition function at a depth, which bounds all three answers.

    The simple roots take up the slack. Of the others, k that all hold a node of depth t can be
    chosen in at most binomial(t + k, k) <= (t + (k + 1) / 2)^k / k! ways.
    """
    left, bits = (1 << RANK) - 1, 0.0
    for _ in range(RANK - 1):
        node, least = 0, math.inf
        for j in range(RANK):
            if left >> j & 1 and depth[j] < least:
                node, least = j, depth[j]
        k = COMPOUND[left] - COMPOUND[left ^ 1 << node]
        left ^= 1 << node
        if least > 0:
            bits += k * math.log2(least + (k + 1) / 2) - _LOG_FACTORIAL[k]
    if RANK > 3:
        if bits > GROUP * PRIME_BITS:
            bits = smaller(bits, _weighted_bits(depth))
    return int(bits / PRIME_BITS) + 1


if RANK > 3:

    @step
    def _weighted_bits(depth: Pointer) -> float:
        """A second bound on the partition function's bits, dearer than that of `primes_needed`.

        It uses every node that a root holds. For any positive y, the roots that are not simple can
        be chosen in at most exp(depth . y) / product of (1 - exp(-root . y)) ways, and
        1 / (1 - exp(-x)) <= 1 + 1 / x. Here depth . y is below the number of those roots.
        """
        bits = len(ROOTS) / math.log(2.0)
        for k in range(len(ROOTS)):
            x = 0.0
            for j in range(RANK):
                x += row_of(ROOTS, k)[j] * len(ROOTS) / (RANK * (depth[j] + 1))
            bits += math.log2(1 + 1 / x)
        return bits
