"""The three bases of weights: Dynkin labels, simple roots, and Bourbaki's coordinates e_i."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from .linear import Number, ratio
from .systems import RootSystem

BASES = ("dynkin", "canonical", "root")

_Sparse = dict[int, int]  # the coordinates that are not 0

# The families whose Weyl groups permute the e_i and change their signs. Simple root i is
# e_i - e_(i+1), except for the last, which this gives for a rank.
SIGNED: dict[str, Callable[[int], _Sparse]] = {
    "A": lambda r: {r - 1: 1, r: -1},
    "B": lambda r: {r - 1: 1},
    "C": lambda r: {r - 1: 2},
    "D": lambda r: {r - 2: 1, r - 1: 1},
}


@cache
def _simple_roots(system: RootSystem) -> tuple[_Sparse, ...]:
    last = SIGNED[system.family](system.rank)
    return (*({i: 1, i + 1: -1} for i in range(system.rank - 1)), last)


@cache
def _simple_coroots(system: RootSystem) -> tuple[tuple[int, int, int], ...]:
    """Each entry that is not 0, as (node, coordinate, value)."""
    return tuple(
        (i, k, 2 * x // sum(y * y for y in root.values()))
        for i, root in enumerate(_simple_roots(system))
        for k, x in root.items()
    )


def width(system: RootSystem, basis: str) -> int:
    """How many coordinates a weight has."""
    return 1 + max(_simple_roots(system)[-1]) if basis == "canonical" else system.rank


def scaled_canonical(system: RootSystem, labels: Sequence[Any]) -> list[Any]:
    """The coordinates along the e_i, times the determinant. In type A they sum to 0."""
    x = [0] * width(system, "canonical")
    for coefficient, root in zip(system.scaled_root_coordinates(labels), _simple_roots(system)):
        for k, entry in root.items():
            x[k] = x[k] + entry * coefficient
    return x


def to_labels(system: RootSystem, x: Sequence[Any], basis: str) -> list[Any]:
    """Coordinates in a basis to Dynkin labels. The map is integral, and works on any numbers."""
    if basis == "dynkin":
        return list(x)
    if basis == "root":
        return list(system.labels(x))
    labels = [0] * system.rank
    for i, k, entry in _simple_coroots(system):
        labels[i] = labels[i] + entry * x[k]
    return labels


def from_labels(system: RootSystem, labels: Sequence[int], basis: str) -> tuple[Number, ...]:
    """Dynkin labels to coordinates in a basis: ints where they are whole, else Fractions."""
    if basis == "dynkin":
        return tuple(labels)
    if basis == "root":
        scaled = system.scaled_root_coordinates(labels)
    else:
        scaled = scaled_canonical(system, labels)
    return tuple([ratio(x, system.determinant) for x in scaled])
