"""Arrays of integers that never overflow: they turn into Python's integers when they must."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def largest_entry(array: Array) -> int:
    """A bound on the absolute values. Bytes are not looked at, since there may be millions."""
    if array.dtype == np.int8 or not array.size:
        return 128
    return max(int(array.max()), -int(array.min()))


def exact_product(matrix: Array, vector: Sequence[int]) -> Array:
    """matrix @ vector, in Python integers if int64 might overflow."""
    fits = (1 + largest_entry(matrix)) * sum(map(abs, vector)) < 1 << 63
    return matrix @ np.array(vector, np.int64 if fits else object)


def exact_products(forms: Array, points: Array) -> Array:
    """The value of each form at each point, along a new last axis."""
    fits = largest_entry(forms) * largest_entry(points) * points.shape[1] < 1 << 63
    return forms.astype(np.int64 if fits else object) @ points.T.astype(
        np.int64 if fits else object
    )


def narrowest(rows: Any) -> Array:
    """Rows of integers in the smallest type that holds them and their negatives."""
    array = rows if isinstance(rows, np.ndarray) else np.array(rows, object)
    size = max(int(array.max()), -int(array.min())) if array.size else 0
    kinds = (kind for kind in (np.int8, np.int16, np.int64) if size <= np.iinfo(kind).max)
    return np.ascontiguousarray(array, next(kinds, object))
