"""Demazure characters and Weyl alternation sets, each refused early if it is too large to hold."""

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from operator import mul
from typing import Any

from .._errors import TooLargeError
from .._lie.linear import Vector, dot
from .._lie.products import Reductive, Table, Weight
from .._lie.words import ValidElements, reflected
from .._planning.options import Options
from .._planning.sweeps import too_many
from .._runtime.limits import most_entries

MOST_VALID = 2_000_000  # by the estimate from samples
_BLOCK = 1 << 17  # weights that are unpacked between two reports


def valid_elements(group: Reductive, lam: Weight, mu: Weight, options: Options) -> list[Vector]:
    tree = ValidElements(group, lam, mu)
    most = most_entries(group.rank + len(group.positive_roots) // 8)
    estimate = tree.estimate(MOST_VALID) if group.weyl_order > MOST_VALID else 0
    if estimate > MOST_VALID:
        raise TooLargeError(
            f"the valid elements are too many to list: samples show more than the limit of "
            f"{MOST_VALID:,}"
        )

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
    span = 2 * int(abs(heights).max()) + 1
    if (int(abs(middles).max()) + 1) * span >> 62 == 0:  # one key sorts faster than two
        order = np.argsort(middles * span - heights)
    else:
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


def _least_size(group: Reductive, lam: Weight, word: Sequence[int]) -> int:
    """A lower bound on the number of weights in the Demazure character of a dominant weight.

    Each node in the word gives a string of weights. Also, the character is invariant under each
    reflection that shortens the Demazure product of the word, so it holds that orbit of lam.
    """
    image = group.rho
    for node in reversed(word):
        if image[node] > 0:
            image = reflected(group, image, [node])
    shortening = [int(x < 0) for x in image]
    # The quotient of the orbit sizes of two weights is the index of one stabiliser in the other.
    fixed_by_all, fixed_by_some = (
        tuple([int(not x or bool(y and moves)) for x, y in zip(shortening, lam)])
        for moves in (False, True)
    )
    orbit = group.orbit_size(fixed_by_some) // group.orbit_size(fixed_by_all)
    return max(orbit, prod(lam[k] + 1 for k in {*word}))


def demazure(group: Reductive, lam: Weight, word: Sequence[int], options: Options) -> Table:
    """The product of Demazure's operators on e^lam, of which the last acts first."""
    import numpy as np

    dominant = group.dominant(lam)
    if lam == dominant and (least := _least_size(group, lam, word)) > most_entries(group.rank):
        raise too_many(least, group.rank, "this Demazure character")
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
