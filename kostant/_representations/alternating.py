"""The terms of an alternating sum over a Weyl group, in NumPy, one length at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._lie.products import Reductive, Weight

_INT64_START = 1 << 44  # no number of the walk is 2^18 times the largest that it starts with


def signed_points(
    group: Reductive,
    lam: Weight,
    start: Sequence[int],
    steps: Sequence[Sequence[int]],
    room: int = 0,
) -> tuple[Any, Any]:
    """The signs of the elements w, and the points start - (lam + rho - w(lam + rho)).

    A simple root is written as its row of `steps`. A coordinate that no step raises has to stay at
    0 or above, which prunes the walk. The points' type also holds numbers as large as `room`.
    """
    rank, nodes = len(group.nodes), group.nodes
    table = [[root[k] for k in nodes] + [*x] for root, x in zip(group.simple_roots.values(), steps)]
    first = [lam[k] + 1 for k in nodes] + [*start]
    largest = max(room, *map(abs, first)) * max((abs(x) for row in table for x in row), default=1)
    kind = np.int64 if largest < _INT64_START else object
    falling = [k for k in range(rank, len(first)) if all(row[k] >= 0 for row in table)]
    moves, level = np.array(table, kind), np.array([first], kind).T
    signs, points = list[Any](), []
    while level.shape[1]:
        signs.append(np.full(level.shape[1], -1 if len(signs) % 2 else 1, np.int64))
        points.append(level[rank:])
        longer = [level[:, :0]]
        for i in range(rank):  # each element is reached from its first descent only
            rising = level[:, level[i] > 0]
            moved = rising - moves[i][:, None] * rising[i]
            longer.append(moved[:, (moved[[*range(i), *falling]] >= 0).all(axis=0)])
        level = np.hstack(longer)
    return np.concatenate(signs), np.hstack(points).T
