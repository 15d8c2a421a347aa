"""Lattices and linear maps, by FLINT. Vectors are rows, and matrices act on the right."""

from collections.abc import Sequence
from math import lcm
from typing import Any

from flint import fmpq, fmpq_mat, fmpz_mat

from .._lie.linear import Matrix, Number, Vector, identity, primitive, ratio

Rows = Sequence[Sequence[Number]]


def times(vector: Sequence[Any], rows: Rows, size: int) -> list[Any]:
    """vector * rows, which has so many entries. The vector may hold symbols."""
    return [sum(x * row[k] for x, row in zip(vector, rows) if row[k]) for k in range(size)]


def whole_direction(vector: Sequence[Number]) -> Vector:
    """The shortest integer vector along a rational one that is not 0."""
    scale = lcm(*(x.denominator for x in vector))
    return primitive([int(scale * x) for x in vector])


def hermite_basis(rows: Sequence[Sequence[int]]) -> Matrix:
    """The basis in Hermite's normal form of the lattice that some rows generate."""
    reduced = fmpz_mat([[*row] for row in rows]).hnf().tolist() if rows else []
    return tuple(tuple(map(int, row)) for row in reduced if any(row))


def integer_solutions(rows: Rows, moduli: Sequence[int]) -> Matrix:
    """A basis of the integer x for which entry k of x * rows is a multiple of moduli[k].

    A modulus of 1 asks for an integer, and one of 0 for 0.
    """
    size, scale = len(moduli), lcm(*(x.denominator for row in rows for x in row))
    table = [
        [*(int(scale * x) for x in row), *unit] for row, unit in zip(rows, identity(len(rows)))
    ]
    table += [[scale * m * x for x in e] + [0] * len(rows) for m, e in zip(moduli, identity(size))]
    return tuple(row[size:] for row in hermite_basis(table) if not any(row[:size]))


def orthogonal(rows: Rows, size: int) -> Matrix:
    """A basis of the integer vectors of this size that are orthogonal to all the rows."""
    return integer_solutions([[row[k] for row in rows] for k in range(size)], [0] * len(rows))


def solver(rows: Rows, size: int) -> list[list[Number]]:
    """A map that takes each vector v in the span of the rows to an x with x * rows = v.

    It reads the earliest coordinates that will do, and uses the earliest rows.
    """
    count = len(rows)
    found: list[list[Number]] = [[0] * count for _ in range(size)]
    if not any(map(any, rows)):
        return found
    matrix = fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])
    columns, used = _pivots(matrix), _pivots(matrix.transpose())
    inverse = fmpq_mat([[matrix[i, j] for j in columns] for i in used]).inv().tolist()
    for j, row in zip(columns, inverse):
        for i, x in zip(used, row):
            found[j][i] = ratio(int(x.p), int(x.q))
    return found


def independent(rows: Sequence[Sequence[int]]) -> list[int]:
    """The places of the earliest rows that are a basis of them all."""
    return _pivots(fmpq_mat([[*row] for row in rows]).transpose()) if rows else []


def shortening(rows: Sequence[Sequence[int]]) -> Matrix:
    """A unimodular matrix that makes independent rows short, by Lenstra, Lenstra and Lovasz."""
    if max((abs(x) for row in rows for x in row), default=0) <= 1:
        return identity(len(rows))
    _, change = fmpz_mat([[*row] for row in rows]).lll(True)
    return tuple(tuple(map(int, row)) for row in change.tolist())


def scaled_inverse(rows: Sequence[Sequence[int]]) -> tuple[Matrix, int]:
    """The inverse of a matrix times the absolute determinant, and that number; which may be 0."""
    matrix: Any = fmpz_mat([[*row] for row in rows])
    if not (determinant := abs(int(matrix.det()))):
        return (), 0
    return tuple(tuple(map(int, row)) for row in (matrix.inv() * determinant).tolist()), determinant


def _pivots(matrix: Any) -> list[int]:
    """The earliest columns that are a basis of all the columns."""
    reduced, rank = matrix.rref()
    return [next(k for k, x in enumerate(row) if x) for row in reduced.tolist()[:rank]]
