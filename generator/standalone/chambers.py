"""The partition function, by chamber lookup."""

import numpy as np

from kostant._runtime.compiling import step
from kostant._runtime.words import Pointer, after, pointer_to, row_of

from .models import *
from .questions import *
from .tables import *

_MEMBERS = np.array([k for _, members in CHAMBERS for k in members], np.uint16)
_FIRST_MEMBER = np.cumsum([0] + [len(members) for _, members in CHAMBERS], dtype=np.int64)


@step
def _in_chamber(point: Pointer, row: int, bins: Bins) -> None:
    """Find the chamber that holds the point 2b, and put its terms in their models' buckets."""
    at = np.int64(ROOT)
    while at >= 0:
        fork, side = row_of(TREE, at), 0
        for j in range(RANK):
            side += row_of(WALLS, fork[TREE_WALL])[j] * point[j]
        at = fork[TREE_ABOVE] if side >= 0 else fork[TREE_BELOW]
    for member in range(_FIRST_MEMBER[~at], _FIRST_MEMBER[~at + 1]):
        nested = row_of(NESTED, _MEMBERS[member])
        lane = next_lane(nested[NESTED_MODEL], bins)
        for i in range(RANK):
            doubled = 0
            for j in range(RANK):
                doubled += nested[NESTED_MATRIX + i * RANK + j] * point[j]
            lane[i * LANES] = doubled
        put_point(nested[NESTED_MODEL], nested[NESTED_SIGN], row, bins)


@step
def _in_chambers(prepared: np.ndarray, bins: Bins) -> None:
    for row in range(len(bins.sums)):
        point = after(pointer_to(prepared, 0), row * PREPARED + DEPTH)
        if point[0] >= 0:
            for j in range(RANK):
                point[j] = 2 * point[j] + TWO_RHO[j]
            _in_chamber(point, row, bins)
    finish_bins(bins)


@kernel
def look_up(data: bytes, operation: int, coefficients: np.ndarray) -> np.ndarray:
    """Sum the terms of each point's chamber."""
    prepared, sums = prepare_all(data, PARTITION, 0, 1, len(coefficients))
    _in_chambers(prepared, new_bins(coefficients, sums))
    return sums
