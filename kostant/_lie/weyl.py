"""Weyl orbits, dimensions, and the bound on the partition function.

Types A to D have paths through the coordinates e_i, which need no list of roots at rank 100.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, isqrt, prod
from typing import Any

from .bases import SIGNED, scaled_canonical, to_labels
from .linear import Matrix, Vector, dot
from .systems import RootSystem

_SORTED_RANK = 8  # from here on, sorting beats reflecting
_FEW_FACTORS = 200  # these are multiplied before anything is cancelled
_LONG_BITS = 1 << 17  # past this, Python's own products and quotients would take minutes


def dominant(system: RootSystem, weight: Sequence[int]) -> Vector:
    """The dominant weight in the Weyl orbit of a weight."""
    if min(weight) >= 0:
        return tuple(weight)
    if system.family not in SIGNED or system.rank < _SORTED_RANK:
        system.make_dominant(labels := [*weight])
        return tuple(labels)
    x = scaled_canonical(system, weight)
    y = sorted(x if system.family == "A" else map(abs, x), reverse=True)
    if system.family == "D" and sum(value < 0 for value in x) % 2:
        y[-1] = -y[-1]
    return tuple([label // system.determinant for label in to_labels(system, y, "canonical")])


def orbit(system: RootSystem, lam: Vector) -> Iterator[Vector]:
    """Each weight in the orbit of a dominant one, once, with nothing stored but a path.

    A weight's parent is its reflection at its first negative label (Snow).
    """
    stack = [(lam, system.rank)]
    while stack:
        weight, first = stack.pop()
        yield weight
        stack += [(system.reflect(weight, i), i) for i in range(first) if weight[i] > 0]
        for i in system.neighbours[first] if first < system.rank else ():
            if i > first and weight[i] > 0 and min((child := system.reflect(weight, i))[:i]) >= 0:
                stack.append((child, i))


def orbit_size(system: RootSystem, lam: Sequence[int]) -> int:
    """The number of weights in the orbit of a dominant weight."""
    fixed = system.subdiagrams(i for i, label in enumerate(lam) if not label)
    return system.weyl_order // prod(part.system.weyl_order for part in fixed)


@cache
def _positive_coroots(system: RootSystem) -> Matrix:
    return tuple(map(system.coroot, system.positive_roots))


def pairings(system: RootSystem, lam: Sequence[Any]) -> list[Any]:
    """The pairings of lam + rho with the positive roots, each up to a factor of its own."""
    shifted = [label + 1 for label in lam]
    if system.family not in SIGNED:
        return [dot(coroot, shifted) for coroot in _positive_coroots(system)]
    x = scaled_canonical(system, shifted)
    if system.family == "A":  # only differences count, and those are whole
        x = [(a - x[-1]) // system.determinant for a in x]
    found = [a - b for i, a in enumerate(x) for b in x[i + 1 :]]
    if system.family in "BCD":
        found += [a + b for i, a in enumerate(x) for b in x[i + 1 :]]
    return found + x if system.family in "BC" else found


@cache
def rho_pairings(system: RootSystem) -> Vector:
    """The `pairings` of the zero weight, whose product is the denominator of Weyl's formula."""
    return tuple(pairings(system, (0,) * system.rank))


def _product(factors: Sequence[Any]) -> Any:
    """Multiply in a balanced tree, which is far quicker when the product is long."""
    if len(factors) <= 16:
        return prod(factors)
    return _product(factors[::2]) * _product(factors[1::2])


def quotient(above: Sequence[int], below: Sequence[int]) -> int:
    """One product over another, which divides it."""
    if len(above) < _FEW_FACTORS:
        return prod(above) // prod(below)
    top, bottom = Counter(above), Counter(below)
    above, below = [*(top - bottom).elements()], [*(bottom - top).elements()]
    if len(above) * max(above, default=1).bit_length() > _LONG_BITS:
        from flint import fmpz

        return int(_product([*map(fmpz, above)]) // _product([*map(fmpz, below)]))
    return _product(above) // _product(below)


def binomial(top: int, bottom: int) -> int:
    """Python's own takes minutes for a million digits, and cannot be interrupted."""
    if (bottom := min(bottom, top - bottom)) * top.bit_length() <= _LONG_BITS:
        return comb(top, bottom) if bottom >= 0 else 0
    from flint import fmpz

    return int(fmpz(top - bottom + 1).rising(bottom) // fmpz(1).rising(bottom))


def dimension(system: RootSystem, lam: Vector) -> int:
    """Weyl's dimension formula."""
    return quotient(pairings(system, lam), rho_pairings(system))


def partition_bits(system: RootSystem, depth: Sequence[int]) -> int:
    """An n with K(depth) < 2^n. Multiplicities and coefficients at that depth are no larger."""
    height = sum(depth)
    # At most `rank` roots have any one height, and there are fewer than exp(pi sqrt(2rh / 3))
    # partitions of h into parts of r colours. That is below 2^sqrt(14rh).
    coloured = isqrt(14 * system.rank * height) + 1
    # The roots that are not simple determine the rest, and each has height 2 or more.
    pairs, degree = height // 2, system.degree
    if (rough := degree * (pairs + 1).bit_length() + 1) > _LONG_BITS:
        return min(coloured, rough)
    return min(coloured, comb(pairs + degree, degree).bit_length())
