"""Integer vectors and matrices, as tuples."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd
from operator import mul
from typing import Any

Number = int | Fraction
Vector = tuple[int, ...]
Matrix = tuple[Vector, ...]


def dot(x: Iterable[Any], y: Iterable[Any]) -> int:
    return sum(map(mul, x, y))


def apply(matrix: Matrix, x: Sequence[int]) -> Vector:
    return tuple([sum(map(mul, row, x)) for row in matrix])


def identity(size: int) -> Matrix:
    return tuple(tuple(int(i == j) for j in range(size)) for i in range(size))


def primitive(vector: Sequence[int]) -> Vector:
    divisor = gcd(*vector)
    return tuple(x // divisor for x in vector)


def negated(vector: Sequence[int]) -> Vector:
    return tuple(-x for x in vector)


def ratio(numerator: Any, denominator: Any) -> Number:
    """An int if it is whole."""
    return Fraction(numerator, denominator) if numerator % denominator else numerator // denominator
