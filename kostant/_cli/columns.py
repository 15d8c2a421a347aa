"""The columns of a character or a decomposition, for millions of weights at a time."""

import json
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import chain
from math import prod
from typing import Any

from .._batch.notation import json_weight
from .._classical import dimension
from .._classical._sizes import pairings
from .._errors import TooLargeError
from .._roots import RootSystem, Vector, identity
from .._weights import from_labels

MAX_DIGITS = 10**9  # of all the dimensions in a table

_FEW = 200_000  # operations in plain Python that take less time than importing NumPy
_NARROW = 2**40  # labels under this can be added up in 64 bits at any rank
_CHUNK = 1 << 21  # numbers that are spread out in memory at once


def _is_narrow(labels: Sequence[Vector]) -> bool:
    # The first weight is the highest, and the labels of no other add up to over twice as much.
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
    if len(labels) * (20 + system.positive_count) < _FEW or not _is_narrow(labels):
        return [dimension(system, weight) for weight in labels]
    import numpy as np

    divisor, found = prod(pairings(system, (0,) * system.rank)), []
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

    @cache
    def size(support: tuple[bool, ...]) -> int:
        parts = system.components(i for i, label in enumerate(support) if not label)
        return system.weyl_order // prod(system.subsystem(part).weyl_order for part in parts)

    free = system.weyl_order
    return [size(tuple(map(bool, weight))) if 0 in weight else free for weight in labels]


def coordinates(
    system: RootSystem, labels: Sequence[Vector], basis: str, quoted: bool
) -> Sequence[tuple[Any, ...]]:
    """The weights in a basis. If `quoted`, each coordinate prints as a value in JSON."""

    def shown(x: Any) -> str:
        return json.dumps(json_weight([x])[0]) if quoted else str(x)

    if basis == "dynkin" and (not quoted or _is_narrow(labels)):
        return labels
    if len(labels) * system.rank * 20 < _FEW or not _is_narrow(labels):
        return [tuple(map(shown, from_labels(system, weight, basis))) for weight in labels]
    import numpy as np

    scale = system.index
    units = [from_labels(system, [scale * x for x in e], basis) for e in identity(system.rank)]
    found: list[tuple[Any, ...]] = []
    for array in _arrays(labels, _CHUNK // system.rank):
        scaled = np.array(units, np.int64).T @ array
        values, places = np.unique(scaled, return_inverse=True)
        texts = [shown(Fraction(x, scale) if x % scale else x // scale) for x in values.tolist()]
        found += zip(*np.array(texts, object)[places].reshape(scaled.shape).tolist())
    return found
