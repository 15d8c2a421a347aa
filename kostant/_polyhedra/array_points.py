"""The layers of `lattice_points.py` in NumPy, for many states. A state is a column of a table."""

from typing import Any, NamedTuple

import numpy as np

from .._lie.linear import Vector
from .arrays import Array
from .layers import Layer, Spend

MAX_BYTES = 1 << 29  # of a table; merging takes a few times as much

_CHUNK = 1 << 17  # choices that are spread out at once
_MAX_KEY = 1 << 62


class _States(NamedTuple):
    table: Array
    counts: Array


def finish_count(start: dict[Vector, int], layers: list[Layer], reach: int, spend: Spend) -> int:
    """Count the points that complete some partial ones through the remaining layers.

    No inequality's value may pass `reach` in size. Raise MemoryError if the states are too many.
    """
    dtype: Any = np.int16 if 2 * reach < np.iinfo(np.int16).max else np.int32
    states = _States(np.array([*start], dtype).T, np.array([*start.values()], object))
    for layer in layers:
        size = len(states.counts)
        rows = [*states.table, *(np.broadcast_to(dtype(x), size) for x in layer.fresh)]
        first, last = np.full(size, layer.low, dtype), np.full(size, layer.high, dtype)
        for k, a, most in layer.limits:
            room = rows[k] + most if abs(a) == 1 else (rows[k] + most) // abs(a)
            if a > 0:
                np.maximum(first, -room, out=first)
            else:
                np.minimum(last, room, out=last)
        widths = np.maximum(last.astype(np.int64) - first + 1, 0)
        spend(layer.work(size, 0))
        if not widths.any():
            return 0
        fits = int(states.counts.max()) * int(widths.sum()) < _MAX_KEY
        counts = states.counts.astype(np.int64 if fits else object, copy=False)
        if layer.moves:
            states = _spread(layer, rows, counts, first, widths, spend)
        else:
            states = _States(np.empty((0, 1), dtype), (counts * widths).sum(keepdims=True))
    return int(states.counts.sum())


def _spread(
    layer: Layer, rows: list[Array], counts: Array, first: Array, widths: Array, spend: Spend
) -> _States:
    """Make every choice in every state. The choices are numbered through all the states."""
    ends, parts, kept = np.cumsum(widths), list[_States](), _CHUNK
    offsets, total = first - (ends - widths), int(ends[-1])
    for begin in range(0, total, _CHUNK):
        numbers = np.arange(begin, min(begin + _CHUNK, total), dtype=np.int64)
        spend(layer.work(0, len(numbers)))
        parents = np.searchsorted(ends, numbers, "right")
        values = (numbers + offsets[parents]).astype(first.dtype)
        table = np.array(layer.enough, first.dtype)[:, None].repeat(len(numbers), axis=1)
        for k, a, place in layer.moves:
            constants = rows[k][parents]
            np.minimum(table[place], constants + a * values if a else constants, out=table[place])
        parts.append(_merged([_States(table, counts[parents])]))
        if sum(len(part.counts) for part in parts) > 2 * kept:
            parts = [_merged(parts)]
            kept = max(len(parts[0].counts), _CHUNK)
            if parts[0].table.nbytes > MAX_BYTES:
                raise MemoryError
    return _merged(parts) if parts[1:] else parts[0]


def _merged(parts: list[_States]) -> _States:
    """Add the counts of equal states. Each state is packed into one key, without loss."""
    table, counts = (np.concatenate(x, axis=-1) for x in zip(*parts)) if parts[1:] else parts[0]
    keys, bound = np.zeros(len(counts), np.int64), 1
    for row, low, high in zip(table, table.min(axis=1).tolist(), table.max(axis=1).tolist()):
        if low == high:
            continue
        if bound * (high - low + 1) > _MAX_KEY:
            distinct, inverse = np.unique(keys, return_inverse=True)
            keys, bound = inverse.astype(np.int64, copy=False), len(distinct)
        keys *= high - low + 1
        keys += row - low
        bound *= high - low + 1
    order = np.argsort(keys)
    starts = np.flatnonzero(np.diff(keys[order], prepend=-1))
    return _States(table.take(order[starts], axis=1), np.add.reduceat(counts[order], starts))
