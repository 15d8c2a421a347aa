"""Dimensions, orbit sizes and coordinates for millions of weights at a time, the highest first."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import chain
from math import prod
from typing import Any

from .._errors import TooLargeError
from .bases import from_labels
from .linear import Number, Vector, identity, ratio
from .systems import RootSystem
from .weyl import dimension, orbit_size, pairings, rho_pairings

MAX_DIGITS = 10**9  # of all the dimensions in a table

_FEW = 200_000  # operations in plain Python that take less time than importing NumPy
_CALL = 20  # the operations that one call, or one converted coordinate, is worth
_NARROW = 2**40  # labels under this can change basis in 64 bits at any rank
_CHUNK = 1 << 21  # numbers that are spread out in memory at once


def is_narrow(labels: Sequence[Vector]) -> bool:
    """Whether all the labels are far within 64 bits, as are those of the highest weight."""
    return sum(labels[0]) < _NARROW


def _arrays(labels: Sequence[Vector], rows: int) -> Iterator[Any]:
    """Some rows at a time, as an array with a line for each node."""
    import numpy as np

    for low in range(0, len(labels), rows):
        flat = np.fromiter(chain.from_iterable(labels[low : low + rows]), np.int64)
        yield flat.reshape(-1, len(labels[0])).T.copy()


def dimensions(system: RootSystem, labels: Sequence[Vector]) -> list[int]:
    """The dimension for each highest weight."""
    digits = len(labels) * dimension(system, labels[0]).bit_length() * 3 // 10
    if digits > MAX_DIGITS:
        raise TooLargeError(
            f"the dimensions in this table have about {digits:,} digits, past the limit of "
            f"{MAX_DIGITS:,}; the library's `decompose` gives the coefficients alone"
        )
    if len(labels) * (_CALL + system.positive_count) < _FEW or not is_narrow(labels):
        return [dimension(system, weight) for weight in labels]
    import numpy as np

    divisor, found = prod(rho_pairings(system)), []
    for array in _arrays(labels, _CHUNK // system.positive_count):
        # Factors are multiplied in 64 bits for as long as they are sure to fit.
        product: Any = 1
        word: Any = 1
        bound = 1
        for factor in map(np.asarray, pairings(system, array)):
            largest = int(factor.max())
            if bound * largest >= 2**63:
                product, word, bound = product * word.astype(object), 1, 1
            word, bound = word * factor, bound * largest
        found += (product * word // divisor).tolist()
    return found


def orbit_sizes(system: RootSystem, labels: Sequence[Vector]) -> list[int]:
    """The size of the Weyl orbit of each dominant weight."""
    size, free = cache(partial(orbit_size, system)), system.weyl_order
    return [size(tuple(map(bool, weight))) if 0 in weight else free for weight in labels]


def coordinates(
    system: RootSystem, labels: Sequence[Vector], basis: str, shown: Callable[[Number], str]
) -> list[tuple[str, ...]]:
    """The weights in a basis, with each coordinate as it is `shown`."""
    if len(labels) * system.rank * _CALL < _FEW or not is_narrow(labels):
        return [tuple(map(shown, from_labels(system, weight, basis))) for weight in labels]
    import numpy as np

    scale = 2 * system.determinant  # the roots of E and F have halves
    units = [from_labels(system, [scale * x for x in e], basis) for e in identity(system.rank)]
    found: list[tuple[str, ...]] = []
    for array in _arrays(labels, _CHUNK // system.rank):
        scaled = np.array(units, np.int64).T @ array
        values, places = np.unique(scaled, return_inverse=True)
        texts = [shown(ratio(x, scale)) for x in values.tolist()]
        found += zip(*np.array(texts, object)[places].reshape(scaled.shape).tolist())
    return found
