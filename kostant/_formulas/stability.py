"""A tensor coefficient of short weights is the same at every high rank, and so are its multiples.

Once the rank passes the lengths of the two factors together, the product is given by the rule of
Newell and Littlewood in B, C and D, and of Koike in A, in which the rank has no part.
"""

from collections.abc import Callable
from itertools import groupby

from .._lie.linear import Vector
from .._lie.systems import root_system
from .._questions import Question

_MARGIN = 2  # nodes with labels 0 that stay, which keeps spin weights and determinants out


def _length(labels: Vector) -> int:
    """The number of parts of the partition that has these labels."""
    return max((k + 1 for k, x in enumerate(labels) if x), default=0)


def _spare_at_the_end(question: Question) -> range:
    """The nodes that can be removed in B, C or D without changing the coefficient."""
    shortest, second, longest = sorted(map(_length, question.weights))
    return range(max(shortest + second, longest, 1) + _MARGIN, question.system.rank)


def _spare_in_the_middle(question: Question) -> range:
    """The removable nodes in type A: within a run of zero labels along which the depth is level."""
    system, depth = question.system, question.depth() or ()
    used = [*map(any, zip(*question.weights))]
    runs = [[*run] for busy, run in groupby(range(system.rank), used.__getitem__) if not busy]
    run = max(runs, key=len, default=[])
    if len(run) <= _MARGIN or depth[run[0]] != depth[run[1]]:
        return range(0)
    # Around such a run, each weight is a pair of partitions.
    parts = sum(_length(x[: run[0]]) + _length(x[: run[-1] : -1]) for x in question.highest_weights)
    return range(run[0], run[0] + min(len(run) - _MARGIN, system.rank - parts))


_SPARE_NODES: dict[str, Callable[[Question], range]] = {
    "A": _spare_in_the_middle,
    **dict.fromkeys("BCD", _spare_at_the_end),
}


def at_least_rank(question: Question) -> Question:
    """A Levi factor of a tensor coefficient, without the nodes that it can spare."""
    operation, system, weights = question
    if system.family not in _SPARE_NODES or not (spare := _SPARE_NODES[system.family](question)):
        return question
    smaller = root_system(system.family, system.rank - len(spare))
    return Question(operation, smaller, tuple(x[: spare.start] + x[spare.stop :] for x in weights))
