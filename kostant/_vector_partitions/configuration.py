"""Some integer vectors, in the coordinates of the lattice that they generate."""

from collections.abc import Sequence
from functools import lru_cache
from math import lcm
from random import Random

from .._errors import TooLargeError
from .._interrupts import cached_property
from .._lie.linear import Matrix, Number, Vector, dot, identity
from .._polyhedra import cones, lattices
from .._polyhedra.arrays import Array, exact_products
from .._polyhedra.lattices import times
from .sizes import integer_array

MAX_RANK, MAX_VECTORS = 60, 1000


class Configuration:
    """The vectors of a partition function. Here they span the lattice Z^rank, and are short.

    `form` is positive on every vector. The vectors at the places `basis` are a basis of the space.
    """

    def __init__(self, given: Matrix, size: int) -> None:
        """The given vectors have `size` coordinates.

        Raise ValueError unless their cone is pointed.
        """
        if len(given) > MAX_VECTORS:
            raise TooLargeError(f"{len(given):,} vectors are past the limit of {MAX_VECTORS:,}")
        self.given, self.size = given, size
        lattice = lattices.hermite_basis(given)
        self.rank, self.degree = len(lattice), len(given) - len(lattice)
        if self.rank > MAX_RANK:
            raise TooLargeError(f"the vectors have rank {self.rank}, past the limit of {MAX_RANK}")
        to_lattice = lattices.solver(lattice, size)
        rows = [*zip(*(map(int, times(x, to_lattice, self.rank)) for x in given))]
        change = lattices.shortening(rows)
        # A point's coordinates are point * to_coordinates, if it is in the lattice.
        self.to_coordinates = [[dot(row, x) for x in change] for row in to_lattice]
        self.equations = lattices.orthogonal(lattice, size) if self.rank < size else ()
        self.vectors = tuple(self.coordinates(x) or () for x in given)
        self.form = self._positive_form()
        order = sorted(range(len(given)), key=lambda j: dot(self.form, self.vectors[j]))
        self.basis = tuple(order[k] for k in lattices.independent([self.vectors[j] for j in order]))
        self.others = tuple(j for j in range(len(given)) if j not in self.basis)
        # A point on a wall is moved a little towards this one, which is inside the cone.
        chance, total = Random(0), sum(max(map(abs, x)) for x in self.vectors) or 1
        factors = [chance.randint(1, max((1 << 30) // total, 1)) for _ in given]
        self.nudge: Vector = tuple(times(factors, self.vectors, self.rank))

    def __reduce__(self) -> tuple[object, tuple[Matrix, int]]:
        return configuration, (self.given, self.size)

    def _positive_form(self) -> Vector:
        if not self.given:
            return ()
        if zero := [j for j, x in enumerate(self.given) if not any(x)]:
            raise ValueError(
                f"column {zero[0] + 1} is 0, so a point has endless partitions or none"
            )
        for plain in (*identity(self.size), (1,) * self.size):
            if all(dot(plain, x) > 0 for x in self.given):
                rows = lattices.solver([*zip(*self.vectors)], len(self.given))
                values = [dot(plain, x) for x in self.given]
                return lattices.whole_direction(times(values, rows, self.rank))
        form, relation = cones.positive_form(self.vectors)
        if relation:
            terms = (f"{f'{x} * ' * (x > 1)}column {j + 1}" for j, x in enumerate(relation) if x)
            raise ValueError(
                f"the cone of the columns is not pointed, since {' + '.join(terms)} = 0, so a "
                "point has endless partitions or none"
            )
        return form

    def rational_coordinates(self, point: Sequence[Number]) -> list[Number]:
        return times(point, self.to_coordinates, self.rank)

    def coordinates(self, point: Sequence[Number]) -> Vector | None:
        """None if the point is not in the lattice."""
        found = self.rational_coordinates(point)
        if any(x.denominator != 1 for x in found) or any(dot(h, point) for h in self.equations):
            return None
        return tuple(map(int, found))

    @cached_property
    def scaled_forms(self) -> tuple[int, Matrix]:
        """A number, and the forms in a given point that are its coordinates times that number."""
        scale = lcm(*(x.denominator for row in self.to_coordinates for x in row))
        return scale, tuple(
            tuple(int(scale * x) for x in form) for form in zip(*self.to_coordinates)
        )

    def lattice_points(self, points: Array) -> tuple[Array, Array]:
        """Which rows of an array of integers are in the lattice, and the coordinates of those."""
        scale, forms = self.scaled_forms
        values = exact_products(points, integer_array([*forms, *self.equations]))
        found, errors = values[:, : self.rank], values[:, self.rank :]
        inside = ~((found % scale != 0).any(axis=1) | (errors != 0).any(axis=1))
        return inside, found[inside] // scale

    def weights(self) -> Vector:
        """The values of the form outside the basis. Those vectors determine a partition."""
        return tuple(dot(self.form, self.vectors[j]) for j in self.others)


@lru_cache(maxsize=64)
def configuration(given: Matrix, size: int) -> Configuration:
    """One object for each of the last few matrices. Users' pickles name this function."""
    return Configuration(given, size)
