"""The lattice on which a formula holds, as conditions on its symbols."""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from .._lie.linear import Matrix, Vector, dot
from .._lie.systems import RootSystem
from .._questions import Question
from .frames import Frame


class LatticeCondition(NamedTuple):
    """coefficients . symbols is an integer times the modulus. The symbols may be fractions."""

    coefficients: Vector
    modulus: int


def congruences(frame: Frame) -> list[LatticeCondition]:
    """The conditions for the symbols to be weights whose difference is in the root lattice."""
    system, modulus = frame.system, frame.system.determinant
    units = [Question(frame.operation, system, tuple(weights)) for weights in frame.units]
    if frame.basis == "root":  # whole root coordinates read best, and make the last weight one
        weights, rows = [unit.highest_weights for unit in units], system.to_roots
    else:
        weights, rows = [unit.weights for unit in units], _deciding_rows(system)
    found = [_lowest_terms(label, frame.unit) for label in zip(*(sum(x, ()) for x in weights))]
    for row in rows:
        form = [dot(row, unit.difference()) for unit in units]
        if frame.basis == "dynkin":  # only here are the symbols integers
            form = [x % modulus for x in form]
        found.append(_lowest_terms(form, modulus * frame.unit))
    return found


def _lowest_terms(form: Sequence[int], modulus: int) -> LatticeCondition:
    common = gcd(modulus, *form)
    return LatticeCondition(tuple(x // common for x in form), modulus // common)


def _deciding_rows(system: RootSystem) -> Matrix:
    """A few rows of `to_roots` that generate them all, modulo the determinant."""
    modulus, chosen = system.determinant, []

    def plus(x: Sequence[int], k: int, row: Vector) -> Vector:
        return tuple((a + k * b) % modulus for a, b in zip(x, row))

    zero = (0,) * system.rank
    generated = {zero}
    for row in sorted(system.to_roots, key=lambda row: gcd(modulus, *row)):
        if plus(zero, 1, row) not in generated:
            chosen.append(row)
            generated = {plus(x, k, row) for x in generated for k in range(modulus)}
    return tuple(chosen)
