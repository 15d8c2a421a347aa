"""The three bases of weights: Dynkin labels, simple roots, and Bourbaki's coordinates e_i."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from math import lcm
from typing import Any

from .linear import Number, ratio
from .systems import RootSystem

BASES = ("dynkin", "canonical", "root")

_Sparse = dict[int, Any]  # the coordinates that are not 0

# The families whose Weyl groups permute the e_i and change their signs. Simple root i is
# e_i - e_(i+1), except for the last, which this gives for a rank.
SIGNED: dict[str, Callable[[int], _Sparse]] = {
    "A": lambda r: {r - 1: 1, r: -1},
    "B": lambda r: {r - 1: 1},
    "C": lambda r: {r - 1: 2},
    "D": lambda r: {r - 2: 1, r - 1: 1},
}
_HALF = Fraction(1, 2)
# The simple roots of the others, from Bourbaki's plates. E6 and E7 take the first ones of E8.
_EXCEPTIONAL: dict[str, tuple[_Sparse, ...]] = {
    "E": (
        {k: _HALF if k in (0, 7) else -_HALF for k in range(8)},
        {0: 1, 1: 1},
        *({k: -1, k + 1: 1} for k in range(6)),
    ),
    "F": ({1: 1, 2: -1}, {2: 1, 3: -1}, {3: 1}, {k: -_HALF if k else _HALF for k in range(4)}),
    "G": ({0: 1, 1: -1}, {0: -2, 1: 1, 2: 1}),
}
# What the coordinates of a weight satisfy, where the roots do not span the space. Type A is read
# modulo (1, ..., 1) instead.
EQUATIONS = {"E6": "x6 = x7 = -x8", "E7": "x7 = -x8", "G2": "x1 + x2 + x3 = 0"}


@cache
def _simple_roots(system: RootSystem) -> tuple[_Sparse, ...]:
    if system.family in _EXCEPTIONAL:
        return _EXCEPTIONAL[system.family][: system.rank]
    last = SIGNED[system.family](system.rank)
    return (*({i: 1, i + 1: -1} for i in range(system.rank - 1)), last)


@cache
def _simple_coroots(system: RootSystem) -> tuple[tuple[int, int, Number], ...]:
    """Each entry that is not 0, as (node, coordinate, value)."""
    return tuple(
        (i, k, ratio(2 * x, sum(y * y for y in root.values())))
        for i, root in enumerate(_simple_roots(system))
        for k, x in root.items()
    )


@cache
def width(system: RootSystem, basis: str) -> int:
    """How many coordinates a weight has."""
    return 1 + max(map(max, _simple_roots(system))) if basis == "canonical" else system.rank


def is_integral(system: RootSystem, basis: str) -> bool:
    """Whether any integers are the coordinates of a weight in this basis."""
    return basis != "canonical" or system.family in SIGNED


@cache
def denominator(system: RootSystem, basis: str) -> int:
    """The least number whose multiples, as coordinates, have whole Dynkin labels."""
    return lcm(*(x.denominator for *_, x in _simple_coroots(system))) if basis == "canonical" else 1


def is_in_span(system: RootSystem, x: Sequence[Number], labels: Sequence[int]) -> bool:
    """Whether canonical coordinates with these labels meet the algebra's `EQUATIONS`."""
    return system.name not in EQUATIONS or from_labels(system, labels, "canonical") == tuple(x)


def scaled_canonical(system: RootSystem, labels: Sequence[Any]) -> list[Any]:
    """The coordinates along the e_i, times the determinant. In type A they sum to 0."""
    x = [0] * width(system, "canonical")
    for coefficient, root in zip(system.scaled_root_coordinates(labels), _simple_roots(system)):
        for k, entry in root.items():
            x[k] = x[k] + entry * coefficient
    return x


def to_labels(system: RootSystem, x: Sequence[Any], basis: str) -> list[Any]:
    """Coordinates in a basis to Dynkin labels. The map is linear, and works on any numbers."""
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
