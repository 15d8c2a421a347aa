"""The Dynkin diagrams, and how to recognise one. All other root data are derived from these."""

from collections.abc import Callable, Iterator
from itertools import pairwise, permutations
from typing import NamedTuple

from .linear import Vector

MAX_RANK = 100

# The entries of a Cartan matrix that are negative: (i, j) pairs coroot i with root j.
Bonds = dict[tuple[int, int], int]


def _path(*nodes: int) -> Bonds:
    return {pair: -1 for i, j in pairwise(nodes) for pair in ((i, j), (j, i))}


class Family(NamedTuple):
    ranks: range
    bonds: Callable[[int], Bonds]  # for a rank


FAMILIES = {
    "A": Family(range(1, MAX_RANK + 1), lambda r: _path(*range(r))),
    "B": Family(range(2, MAX_RANK + 1), lambda r: _path(*range(r)) | {(r - 1, r - 2): -2}),
    "C": Family(range(2, MAX_RANK + 1), lambda r: _path(*range(r)) | {(r - 2, r - 1): -2}),
    "D": Family(range(3, MAX_RANK + 1), lambda r: _path(*range(r - 1)) | _path(r - 3, r - 1)),
    "E": Family(range(6, 9), lambda r: _path(0, *range(2, r)) | _path(1, 3)),
    "F": Family(range(4, 5), lambda r: _path(*range(r)) | {(2, 1): -2}),
    "G": Family(range(2, 3), lambda r: _path(*range(r)) | {(0, 1): -3}),
}


def classify(bonds: Bonds, nodes: Vector) -> tuple[str, Vector]:
    """The family of a connected diagram, and its nodes in that family's order.

    The nodes keep their order if any family has it, so the ends of B, C and D keep their letters.
    """
    inside = {*nodes}
    bonds = {(i, j): x for (i, j), x in bonds.items() if i in inside and j in inside}
    known = {name: f.bonds(len(nodes)) for name, f in FAMILIES.items() if len(nodes) in f.ranks}
    for order in (x for x in _orders(bonds, nodes) if sorted(x) == sorted(nodes)):
        place = {node: k for k, node in enumerate(order)}
        renumbered = {(place[i], place[j]): x for (i, j), x in bonds.items()}
        for name, expected in known.items():
            if renumbered == expected:
                return name, order
    raise ValueError(f"the nodes {nodes} are not a connected Dynkin diagram")


def _orders(bonds: Bonds, nodes: Vector) -> Iterator[Vector]:
    """The given order, and then those that a path or a diagram with three arms may have."""
    yield nodes
    near = {i: [j for j in nodes if (i, j) in bonds] for i in nodes}

    def arm(*path: int) -> Vector:
        while len(onward := [j for j in near[path[-1]] if j not in path]) == 1:
            path = (*path, *onward)
        return path

    forks = [i for i in nodes if len(near[i]) == 3]
    if not forks:
        yield from (arm(end) for end in nodes if len(near[end]) == 1)
    for fork in forks:
        for a, b, c in permutations([arm(fork, j)[1:] for j in near[fork]]):
            yield (*a[::-1], fork, *b, *c)  # as in D
            yield (*a[-1:], *b, *a[-2::-1], fork, *c)  # as in E
