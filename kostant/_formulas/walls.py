"""The walls of a count within a family of weights, and the cells that they cut it into.

A wall of Kostant's or Steinberg's sum is a node i and a coset for each weight: coordinate i of
u lam + v mu - w nu is 0 on it. The count can change its formula there only where the sum on the
Levi subalgebra without node i is not 0, which bounds the wall by more inequalities.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import product
from random import Random
from typing import Any, NamedTuple

import numpy as np

from .._chambers.tubes import orbits, whole
from .._lie.linear import Matrix, Vector
from .._lie.systems import RootSystem
from .._polyhedra.arrays import Array, exact_products, narrowest
from .._polyhedra.cells import Cell, Fork, Subdivision, cell_of, cut
from .._polyhedra.lattices import times
from .._questions import PARTITION, TENSOR, Operation, Question

_DESCENTS = 24  # random paths down the tree, which estimate the number of its leaves


class Span(NamedTuple):
    """A count on a lattice. Each row of the basis has the Dynkin labels of all the weights."""

    operation: Operation
    system: RootSystem
    basis: Matrix

    def labels(self) -> list[Array]:
        """For each weight, its Dynkin labels as linear forms in the coordinates of the lattice."""
        forms = narrowest(self.basis).astype(object).T
        return np.split(forms if abs(forms).max() >> 24 else forms.astype(np.int64), self.weights)

    def roots(self) -> list[Array]:
        """The same for its simple-root coordinates, times the determinant and its sign."""
        to_roots = np.array(self.system.to_roots, np.int64)
        return [sign * to_roots @ x for sign, x in zip(self.operation.signs, self.labels())]

    @property
    def weights(self) -> int:
        return len(self.operation.arguments)

    def question(self, point: Sequence[int]) -> Question:
        """The count at a point of the lattice."""
        (operation, system, basis), rank = self, self.system.rank
        labels = times(point, basis, self.weights * rank)
        weights = (tuple(labels[k : k + rank]) for k in range(0, len(labels), rank))
        return Question(operation, system, tuple(weights))

    def wall_count(self) -> int:
        return sum(len(x.cosets) ** self.weights for x in orbits(self.system, whole(self.system)))


def dominance(span: Span) -> Array:
    """The inequalities of a count's domain. The partition function has none."""
    return np.vstack(span.labels())[: None if span.operation.orbits else 0]


def support_bounds(span: Span) -> Array:
    """Inequalities that hold wherever the count is not 0: dominance, and Lidskii's."""
    roots, rows = span.roots(), [dominance(span)]
    rows.append(sum(roots[1:], roots[0]))
    for orbit in orbits(span.system, whole(span.system)) if span.operation is TENSOR else ():
        normals = np.array([u.matrix[orbit.node] for u in orbit.cosets], np.int64)
        x, y, z = (normals @ weight for weight in roots)
        rows += [x[0] + y + z, x + y[0] + z]
    return np.vstack(rows)


class Walls(NamedTuple):
    """The walls that cross the interior of a cone."""

    whole: Cell
    normals: Matrix  # of the cone's own facets, and then of the walls' hyperplanes
    matrix: Array  # the same
    planes: Array  # for each wall, its place among the normals
    bounds: Array  # and the rows of its inequalities


def _all_walls(
    span: Span, rays: Array, tick: Callable[[], object]
) -> Iterator[tuple[Array, Array]]:
    """The normals and the bounds of the walls whose hyperplanes cross the cone of some rays."""
    system, roots = span.system, span.roots()
    cartan = np.array(system.cartan, np.int64)
    for orbit in orbits(system, whole(system)):
        cosets, others = np.array([u.matrix for u in orbit.cosets], np.int64), [*whole(system)]
        others.remove(orbit.node)
        # Many cosets may move a weight of the family alike.
        *firsts, last = (_distinct_images(cosets @ weight) for weight in roots)
        if span.operation is TENSOR:
            second = np.repeat(firsts.pop(), len(last), axis=0)
            last = np.tile(last, (len(second) // len(last), 1, 1))
        for images in product(*firsts):
            tick()
            total = sum(images, last + second if span.operation is TENSOR else last)
            values = exact_products(total[:, orbit.node], rays)
            (crossing,) = np.nonzero((values > 0).any(axis=1) & (values < 0).any(axis=1))
            bounds = [total[crossing]] if span.operation is not PARTITION else []
            if span.operation is TENSOR:  # Weyl's inequalities for the reflections of the Levi
                reflected = (x + last[crossing] for x in (images[0], second[crossing]))
                bounds += [bounds[0] - cartan @ x for x in reflected]
            rows = np.hstack([total[crossing, :0], *(x[:, others] for x in bounds)])
            yield total[crossing, orbit.node], rows


def _distinct_images(images: Array) -> Array:
    return np.array([*{repr(x.tolist()): x for x in images}.values()])


def walls_within(span: Span, rays: Matrix, facets: Matrix, tick: Callable[[], object]) -> Walls:
    """The walls of a count in a pointed cone that has an interior."""
    found = [*_all_walls(span, narrowest(rays), tick)]
    rows, bounds = (np.concatenate(column) for column in zip(*found))
    return walls_of(rows, bounds, rays, facets)


def walls_of(rows: Array, bounds: Array, rays: Matrix, facets: Matrix) -> Walls:
    """The walls with these normals and these bounds, whose hyperplanes cross a cone."""
    if len(rows):
        rows = rows // np.gcd.reduce(rows, axis=1, keepdims=True, initial=0)
        rows *= np.sign(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])[:, None]
    places = {normal: k for k, normal in enumerate(facets)}
    planes = [places.setdefault(row, len(places)) for row in map(tuple, rows.tolist())]
    normals = tuple(places)
    cone = cell_of(rays, range(len(facets)), normals)
    return Walls(cone, normals, narrowest(normals), np.array(planes, np.intp), narrowest(bounds))


def _misses(values: Array) -> Array:
    """For each wall, whether one of its bounds is negative inside the cone of some rays."""
    return np.asarray(np.any((values < 0).any(axis=2) & ~(values > 0).any(axis=2), axis=1))


def _next_cut(walls: Walls, cell: Cell, live: Array) -> tuple[int, Cell, Cell, Array] | None:
    """A hyperplane that has a wall inside the cell, the two halves, and the walls that are left.

    `live` numbers the walls that may be inside. One that reaches right across the cell is taken
    first, since a cut along it divides no piece.
    """
    rays = narrowest(cell.rays)
    values = exact_products(walls.matrix[walls.planes[live]], rays)
    live = live[(values > 0).any(axis=1) & (values < 0).any(axis=1)]
    values = exact_products(walls.bounds[live], rays)
    reaching_outside = np.sum((values < 0).any(axis=2), axis=1)
    inside = ~_misses(values)
    live = live[inside][np.argsort(reaching_outside[inside], kind="stable")]
    while len(live):
        k = int(walls.planes[live[0]])
        below, above = cut(cell, walls.normals, k)
        assert below is not None and above is not None
        section = narrowest([x for x, bits in zip(above.rays, above.incidences) if bits >> k & 1])
        here = walls.planes[live] == k
        values, live = exact_products(walls.bounds[live[here]], section), live[~here]
        if not _misses(values).all():
            return k, below, above, live
    return None


def subdivided(walls: Walls, found: Callable[[Cell, float], object]) -> Subdivision:
    """Cut the cone until no wall is inside a cell. `found` gets each cell and the share done."""
    cells: list[Cell] = []

    def tree(cell: Cell, live: Array, before: float, share: float) -> Any:
        if (step := _next_cut(walls, cell, live)) is None:
            cells.append(cell)
            found(cell, before + share)
            return len(cells) - 1
        k, below, above, live = step
        first = tree(below, live, before, share / 2)
        return Fork(k, first, tree(above, live, before + share / 2, share / 2))

    root = tree(walls.whole, np.arange(len(walls.planes)), 0, 1)
    return Subdivision(walls.whole, walls.normals, root, cells)


def estimated_cells(walls: Walls, enough: int, tick: Callable[[], object]) -> int:
    """Knuth's estimate of the leaves of the tree, from random paths. It stops past `enough`."""
    chance, total = Random(0), 0.0
    for _ in range(_DESCENTS):
        cell, live, leaves = walls.whole, np.arange(len(walls.planes)), 1.0
        while total + leaves <= _DESCENTS * enough and (step := _next_cut(walls, cell, live)):
            tick()
            _, *halves, live = step
            sizes = [len(half.rays) ** 3 for half in halves]  # a larger half has more leaves
            (side,) = chance.choices((0, 1), sizes)
            cell, leaves = halves[side], leaves * sum(sizes) / sizes[side]
        if (total := total + leaves) > _DESCENTS * enough:
            break
    return round(total / _DESCENTS)


def generic_point(walls: Walls, cell: Cell) -> Vector:
    """A lattice point inside a cell, on none of the hyperplanes."""
    chance, size = Random(0), 4
    while True:
        factors = [chance.randint(1, size) for _ in cell.rays]
        point = tuple(sum(map(int.__mul__, factors, column)) for column in zip(*cell.rays))
        if exact_products(walls.matrix, narrowest([point])).all():
            return point
        size *= 4
