"""Charts whose standard coordinates are any linear forms in the symbols."""

from collections.abc import Sequence
from math import lcm
from typing import Any

from .._interrupts import cached_property
from .._lie.linear import Matrix, Vector, dot, identity
from .._polyhedra import lattices
from .._polyhedra.lattices import Rows, times
from .charts import Chart
from .congruences import LatticeCondition


def whole_lattice(to_standard: Rows, equations: Rows, size: int) -> Matrix:
    """The standard points that are integers, and come from symbols that meet some equations."""
    solutions = lattices.orthogonal(equations, len(to_standard))
    images = [times(row, to_standard, size) for row in solutions]
    return lattices.orthogonal(lattices.orthogonal(images, size), size)


class LinearChart(Chart):
    """The count is 0 unless some forms in the symbols are 0, and its standard coordinates whole."""

    def __init__(self, to_standard: Rows, equations: Rows, size: int, basis: Matrix) -> None:
        """`to_standard` has a row of this size for each symbol."""
        self._to_standard, self._given, self._size, self.basis = to_standard, equations, size, basis
        self.dimension = len(basis)

    @cached_property
    def forms(self) -> Rows:
        solver = lattices.solver(self.basis, self._size)
        return [*zip(*(times(row, solver, len(self.basis)) for row in self._to_standard))]

    @cached_property
    def equations(self) -> list[Vector]:
        normals = lattices.orthogonal(self.basis, self._size)
        rows = [*self._given, *([dot(h, row) for row in self._to_standard] for h in normals)]
        whole = [lattices.whole_direction(row) for row in rows if any(row)]
        return [whole[k] for k in lattices.independent(whole)]

    def congruences(self) -> list[LatticeCondition]:
        found = []
        for form in filter(any, zip(*self._to_standard)):
            scale = lcm(*(x.denominator for x in form))
            found.append(LatticeCondition(tuple(int(scale * x) for x in form), scale))
        return [*dict.fromkeys(found)]

    def point(self, values: Sequence[Any]) -> list[int] | None:
        u = [dot(row, values) for row in self.forms]
        whole = all(x.denominator == 1 for x in u) and not any(
            dot(h, values) for h in self.equations
        )
        return [*map(int, u)] if whole else None

    def ray_in_symbols(self, ray: Vector) -> Vector:
        count, forms = len(self._to_standard), [*self.forms, *self.equations]
        rows = [[dot(form, unit) for form in forms] for unit in identity(count)]
        wanted = [*ray, *[0] * len(self.equations)]
        return lattices.whole_direction(times(wanted, lattices.solver(rows, len(forms)), count))
