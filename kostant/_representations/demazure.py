"""Demazure characters and Weyl alternation sets, each refused early if it is too large to hold."""

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from operator import mul
from typing import Any

from .._lie.linear import Vector, dot
from .._lie.products import Reductive, Table, Weight
from .._lie.words import ValidElements
from .._planning.options import Options
from .._planning.sweeps import too_many
from .._runtime.limits import most_entries

_DOUBT = 2  # the factor by which an estimate from samples may be too high
_BLOCK = 1 << 17  # weights that are unpacked between two reports


def valid_elements(group: Reductive, lam: Weight, mu: Weight, options: Options) -> list[Vector]:
    tree, most = (
        ValidElements(group, lam, mu),
        most_entries(group.rank + len(group.positive_roots) // 8),
    )
    if (estimate := tree.estimate(_DOUBT * most) if group.weyl_order > most else 0) > _DOUBT * most:
        raise too_many(None, group.rank, "the list of valid elements")

    def note(count: int) -> None:
        if count > most:
            raise too_many(None, group.rank, "the list of valid elements")
        options.stage(count, max(estimate or group.weyl_order, count + 1))

    return tree.words(note)


def _applied(keys: Any, counts: Any, labels: Any, root: int, rank: int) -> tuple[Any, Any]:
    """One operator: (f - e^-a s f) / (1 - e^-a), by running sums down each string of the root.

    A weight is an integer key, which is linear in it. A string is known by its middle.
    """
    import numpy as np

    middles, heights = (
        np.tile(keys - (labels >> 1) * root, 2),
        np.concatenate([labels >> 1, (labels >> 1) - labels - 1]),
    )
    order = np.lexsort((-heights, middles))
    sums = np.cumsum(np.concatenate([counts, -counts])[order])[:-1]
    middles, heights = middles[order], heights[order]
    lengths = np.where(sums != 0, heights[:-1] - heights[1:], 0)  # a sum is 0 between two strings
    if (size := int(lengths.sum())) > most_entries(rank):
        raise too_many(size, rank, "this Demazure character")
    lengths = lengths.astype(np.int64)
    steps = np.arange(size) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    tops = middles[:-1] + heights[:-1] * root
    return np.repeat(tops, lengths) - steps.astype(keys.dtype) * root, np.repeat(sums, lengths)


def demazure(group: Reductive, lam: Weight, word: Sequence[int], options: Options) -> Table:
    """The product of Demazure's operators on e^lam, of which the last acts first."""
    import numpy as np

    least = prod(lam[k] + 1 for k in {*word})  # a dominant weight is sure to give so many weights
    if lam == group.dominant(lam) and least > most_entries(group.rank):
        raise too_many(least, group.rank, "this Demazure character")
    dominant = group.dominant(lam)
    reach = {
        k: dot(x.highest_coroot, dominant[at])
        for x, at in group.parts
        for k in range(at.start, at.stop)
    }
    # Only the labels that the word can change are packed into the keys.
    moved = [k for k in group.nodes if any(group.simple_roots[i][k] for i in {*word})]
    *places, end = accumulate((2 * reach[k] + 3 for k in moved), mul, initial=1)
    place = dict(zip(moved, places))
    keys = np.array(
        [sum((lam[k] + reach[k] + 1) * place[k] for k in moved)],
        np.int64 if end >> 58 == 0 else object,
    )
    counts = np.ones(1, np.int64 if lam == dominant and group.dimension(lam) >> 60 == 0 else object)

    def labels(keys: Any, k: int) -> Any:
        return keys // place[k] % (2 * reach[k] + 3) - reach[k] - 1

    for done, node in enumerate(reversed(word)):
        options.stage(done, len(word) + 1)
        root = sum(group.simple_roots[node][k] * place[k] for k in moved)
        keys, counts = _applied(keys, counts, labels(keys, node), root, group.rank)
        if not len(keys):
            return {}
    found: Table = {}
    for low in range(0, len(keys), _BLOCK):
        options.stage(len(word), len(word) + 1)
        block = keys[low : low + _BLOCK]
        columns = (
            labels(block, k).tolist() if k in place else [x] * len(block) for k, x in enumerate(lam)
        )
        found.update(zip(zip(*columns), counts[low : low + _BLOCK].tolist()))
    return found
