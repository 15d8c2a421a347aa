"""Kostka numbers and Littlewood-Richardson coefficients of partitions, through type A."""

from collections.abc import Sequence
from typing import Any

from ._algebra import algebra
from ._errors import TooLargeError
from ._input.settings import read_partition, read_parts
from ._lie.diagrams import MAX_RANK
from ._planning.planner import kostka_number
from ._recursions.young import conjugate


def kostka(shape: Sequence[Any], content: Sequence[Any]) -> int:
    """The number of semistandard tableaux of a shape and any content; 0 if the sizes differ.

    Args:
        shape: a partition.
        content: how often each letter occurs, in any order.

    >>> kostka([12, 6, 3], [3, 9, 3, 6])
    20
    """
    rows, letters = (
        [*read_partition(shape, "shape")],
        sorted(read_parts(content, "content"), reverse=True),
    )
    letters = [x for x in letters if x]
    if sum(rows) != sum(letters) or len(rows) > len(letters):
        return 0
    if len(letters) <= 1:
        return 1
    if len(letters) > MAX_RANK + 1:
        return kostka_number(tuple(rows), tuple(letters))
    weights = _padded((rows, letters), len(letters), "content")
    return algebra(f"A{len(letters) - 1}").multiplicity(*weights, basis="canonical")


def littlewood_richardson(lam: Sequence[Any], mu: Sequence[Any], nu: Sequence[Any]) -> int:
    """The coefficient of s_nu in s_lam * s_mu; 0 if the sizes differ.

    Args:
        lam, mu, nu: partitions.

    >>> littlewood_richardson([2, 1], [2, 1], [3, 2, 1])
    2
    """
    shapes = [[*read_partition(*x)] for x in ((lam, "lam"), (mu, "mu"), (nu, "nu"))]
    *inner, outer = shapes
    if sum(map(sum, inner)) != sum(outer):
        return 0
    if any(len(shape) > len(outer) or any(x > y for x, y in zip(shape, outer)) for shape in inner):
        return 0
    if outer and outer[0] < len(outer) and outer[0] <= MAX_RANK + 1:  # conjugates have fewer rows
        shapes = [[*conjugate(shape)] for shape in shapes]
    if (length := len(shapes[2])) <= 1:
        return 1
    weights = _padded(shapes, length, "nu")
    return algebra(f"A{length - 1}").tensor_coefficient(*weights, basis="canonical")


def _padded(shapes: Sequence[list[int]], length: int, name: str) -> list[list[int]]:
    if length > MAX_RANK + 1:
        raise TooLargeError(
            f"{name} has {length:,} non-zero parts, past the limit of {MAX_RANK + 1}"
        )
    return [shape + [0] * (length - len(shape)) for shape in shapes]
