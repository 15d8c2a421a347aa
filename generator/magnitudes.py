"""How large the numbers of a walk can be. docs/method.md has the argument."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations
from math import ceil
from typing import NamedTuple

from kostant._chambers.format import MAX_WIDE_LABEL, max_label
from kostant._chambers.tubes import perturbation, whole
from kostant._lie.systems import RootSystem
from kostant._runtime.wide import WIDE_WORDS

from .tables import require

_WORD_BITS, _FLOAT_BITS = 64, 52
_MOVE_GROWTH = Fraction(4, 3)  # of the sum of the three weights' pairings with the highest coroot
_LONGEST_SUM = 3  # no expression of the walk exceeds so many times the bound on a coordinate
_OFFSET_FACTOR = 4  # an offset at b is carried above two bits for the sign


class Bits(NamedTuple):
    """The bits that bound a module's numbers: those of the walk, and those that are evaluated."""

    walk: int
    evaluated: int
    wide: int  # those that are evaluated, at the largest wide labels


def checked_bits(system: RootSystem) -> Bits:
    """The bounds on an algebra's numbers. Raise TooLargeError if they do not fit the kernels."""
    walk, evaluated = label_bits(system, max_label(system))
    wide_walk, wide = label_bits(system, MAX_WIDE_LABEL)
    require(walk < _WORD_BITS, f"its walk needs integers of {walk} bits")
    require(evaluated <= _FLOAT_BITS, f"its terms need floats of {evaluated} bits")
    require(wide_walk < WIDE_WORDS * _WORD_BITS, f"its wide walk needs {wide_walk} bits")
    return Bits(walk, evaluated, wide)


def label_bits(system: RootSystem, label: int) -> tuple[int, int]:
    """The bits of any number in the walk, and of any that is evaluated, at labels up to this.

    The size of a dominant weight is its pairing with the coroot of the highest root. Going down to
    a subdiagram never adds to it, if it is measured by the roots of the whole. The weight that
    moves has the shortest exit, which adds at most a third to the sum of the three sizes. The
    point of a partition function stays between 0 and its start, in simple-root coordinates.
    """
    sizes = 3 * (label + 2) * sum(system.coroot(system.marks))
    for_partition = 2 * (label + max(system.two_rho)) * system.rank * max(system.marks)
    for_partition *= system.determinant
    tested, evaluated = 0, for_partition
    for part, reach in _reaches(system):
        moves, determinant = system.rank - part.rank + 1, part.determinant
        moved = max(for_partition, ceil(sizes * reach * _MOVE_GROWTH**moves))
        # Dividing by the determinant leaves its power of 2 for last.
        tested = max(tested, moved * max(_LONGEST_SUM, determinant & -determinant))
        evaluated = max(evaluated, ceil(_LONGEST_SUM * sizes * reach * determinant))
    walk = max(tested * perturbation(system)[0], _OFFSET_FACTOR * (evaluated + 1))
    return walk.bit_length(), evaluated.bit_length()


def _reaches(system: RootSystem) -> Iterator[tuple[RootSystem, Fraction]]:
    """Each subdiagram, with a bound on the labels and coordinates of its weights of size 1."""
    longest = max(system.squared_lengths)
    for count in range(1, system.rank + 1):
        for nodes in combinations(whole(system), count):
            for part, order in system.subdiagrams(nodes):
                short = Fraction(longest, max(system.squared_lengths[j] for j in order))
                comarks = part.coroot(part.marks)
                coordinates = (
                    Fraction(x, part.determinant * comark)
                    for row in part.to_roots
                    for x, comark in zip(row, comarks)
                )
                yield part, short * max(Fraction(1), *coordinates)
