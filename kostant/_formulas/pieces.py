"""All the pieces of a count on a lattice of weights. docs/formulas.md has the method."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import numpy as np

from .._chambers.models import Congruence
from .._errors import TooLargeError, rounded
from .._lie.linear import Matrix, Vector, dot, identity
from .._planning.options import Options
from .._polyhedra.arrays import Array, exact_products, narrowest
from .._polyhedra.cells import Cell, Subdivision, cell_of, inequality
from .._polyhedra.cones import TooManyRays, distinct, generators
from .._polyhedra.lattices import orthogonal, times
from .term_sums import Polynomials, from_terms
from .walls import (
    Walls,
    estimated_cells,
    generic_point,
    subdivided,
)

MAX_CELLS = 12_000  # before they are merged

_MOST_RAYS = 400  # of the cone that is cut
_ADVICE = "name a family with fewer symbols, by giving some labels as 0 or as one symbol"


class Piece(NamedTuple):
    """A closed cone, and the count on it."""

    inequalities: Matrix  # none is redundant
    formula: Any  # `Polynomials`, or something that has the same members once it is expanded
    is_open: bool = False  # whether the inequalities are strict, as where a formula is 0


class Pieces(NamedTuple):
    """The pieces of a count, in the coordinates of a lattice that its support spans."""

    basis: Matrix  # of that lattice, in the coordinates of the one that was asked for
    support: Matrix  # the inequalities of the union of the pieces
    pieces: tuple[Piece, ...]


class Source(ABC):
    """A count on a lattice, which is one quasi-polynomial on each cell between its walls."""

    basis: Matrix  # of the lattice
    subject: str  # the count in words

    @abstractmethod
    def on(self, basis: Matrix) -> "Source":
        """The same count on a smaller lattice."""

    @abstractmethod
    def bounds(self) -> tuple[Array, Array]:
        """Some inequalities that cut out a pointed cone, and all that are known on the support."""

    @abstractmethod
    def walls(self, rays: Matrix, facets: Matrix, tick: Callable[[], object]) -> Walls: ...

    @abstractmethod
    def start(self, walls: Walls, cells: int, tick: Callable[[], object]) -> None:
        """Get ready for the formulas of about so many cells, or refuse."""

    @abstractmethod
    def formula_at(self, point: Vector) -> dict[Congruence, Any]:
        """The polynomial of each periodic factor, around a generic point.

        Equal functions are equal.
        """

    @abstractmethod
    def finished(self, formula: dict[Congruence, Any]) -> Polynomials: ...

    @abstractmethod
    def is_in_support(self, ray: Vector) -> bool: ...

    def too_long(self, cause: str, advice: str = _ADVICE) -> TooLargeError:
        start = f"the pieces of this {self.subject} are out of reach: {cause}"
        return TooLargeError(f"{start}; {advice}" if advice else start)


def pieces_from(source: Source, options: Options) -> Pieces:
    """The cones whose formula is not 0. They cover the count's support and do not overlap."""
    rays: Matrix = ()
    if size := len(source.basis):
        first, bounds = source.bounds()
        rays = _extreme_rays(source, first, bounds)
    if len(orthogonal(rays, size)) == 0 < size:
        walls = source.walls(rays, _facets(bounds, rays), _ticker(options))
        if cells := _of_cone(source, walls, options):
            every_ray = tuple({ray for cell, _ in cells for ray in cell.rays})
            found = sorted((_piece(walls, *pair) for pair in cells), key=_reading_order)
            rows = narrowest([*{h for piece in found for h in piece.inequalities}])
            return Pieces(identity(size), _facets(rows, every_ray), tuple(found))
        rays = _rays_in_support(source, walls, options)
    # The support has no interior, so the work starts again in the subspace that it spans.
    if not (basis := orthogonal(orthogonal(rays, size), size)):
        return Pieces((), (), (Piece((), from_terms({(2, 0, ()): {(0,): 1}}, 1)),))
    inner = tuple(tuple(times(row, source.basis, len(source.basis[0]))) for row in basis)
    within, support, pieces = pieces_from(source.on(inner), options)
    return Pieces(tuple(tuple(times(row, basis, size)) for row in within), support, pieces)


def _ticker(options: Options) -> Callable[[], object]:
    return lambda: options.progress and options.progress(0, 1)


def _extreme_rays(source: Source, first: Array, rows: Array) -> Matrix:
    """The rays of a pointed cone. Many rays mean far more cells, and are refused."""
    size = len(source.basis)
    try:
        # The inequality that cuts off the most rays comes next, which keeps the rays few.
        chosen = [tuple(row) for row in first.tolist()]
        chosen = [row for row in chosen or map(tuple, rows.tolist()) if any(row)]
        while rays := generators(chosen, size, _MOST_RAYS)[0]:
            violated = np.sum(exact_products(rows, narrowest(rays)) < 0, axis=1)
            if not violated.any():
                break
            rows, violated = rows[violated > 0], violated[violated > 0]
            chosen += [tuple(rows[k].tolist()) for k in np.argsort(-violated, kind="stable")[:2]]
        return rays
    except TooManyRays:
        raise source.too_long(f"their support alone has over {_MOST_RAYS:,} rays") from None


def _facets(rows: Array, rays: Matrix) -> Matrix:
    """Which of some rows are the facets of the cone of some rays, if they include them all."""
    normals = [tuple(row) for row in distinct(rows[(rows != 0).any(axis=1)]).tolist()]
    valid = [k for k, h in enumerate(normals) if all(dot(h, ray) >= 0 for ray in rays)]
    return tuple(sorted((normals[k] for k in cell_of(rays, valid, normals).facets()), reverse=True))


def _checked_cells(source: Source, walls: Walls, options: Options) -> int:
    """The estimate of the number of cells, which has to be within the limit."""
    if (cells := estimated_cells(walls, 1000 * MAX_CELLS, _ticker(options))) > MAX_CELLS:
        size = (
            f"{'over' if cells > 1000 * MAX_CELLS else 'about'} {rounded(cells, MAX_CELLS)} cones"
        )
        raise source.too_long(f"there are {size} to merge, and the limit is {MAX_CELLS:,}")
    return cells


def _cut_up(
    source: Source, walls: Walls, visit: Callable[[Cell], Any], options: Options
) -> Subdivision:
    """The cells between the walls. The estimate of their number may have been far too low."""
    visited = 0

    def found(cell: Cell, share: float) -> None:
        nonlocal visited
        if (visited := visited + 1) > 3 * MAX_CELLS:
            raise source.too_long(f"there are over {3 * MAX_CELLS:,} cones to merge")
        visit(cell)
        if options.progress is not None:
            options.progress(int(share * 10_000), 10_001)

    return subdivided(walls, found)


def _of_cone(source: Source, walls: Walls, options: Options) -> list[tuple[Cell, Polynomials]]:
    """Find the formula of each cell, and merge the cells that have one formula."""
    last = [0, 1]

    def note(*done_and_total: int) -> None:
        """Report progress, or repeat the last report."""
        last[:] = done_and_total or last
        if options.progress is not None:
            options.progress(*last)

    reporting = Options(progress=note)
    source.start(walls, _checked_cells(source, walls, options), note)
    probe = [(7**k + 3) % 1_000_003 for k in range(5, 5 + len(source.basis))]
    # Formulas are filed by their values at one point, and then compared in full.
    groups = defaultdict[Hashable, list[tuple[dict[Congruence, Any], list[int]]]](list)
    places = iter(range(4 * MAX_CELLS))

    def visit(cell: Cell) -> None:
        place, formula = next(places), source.formula_at(generic_point(walls, cell))
        alike = groups[tuple((factor, x(*probe)) for factor, x in formula.items())]
        if (members := next((y for x, y in alike if x == formula), None)) is None:
            alike.append((formula, members := []))
        members.append(place)

    cut_up = _cut_up(source, walls, visit, reporting.during(0, 0.8))
    found, formulas = [], [group for alike in groups.values() for group in alike if group[0]]
    for done, (formula, members) in enumerate(formulas):
        reporting.during(0.8, 0.2).stage(done, len(formulas))
        found += [(cell, source.finished(formula)) for cell in cut_up.convex_parts(members, note)]
    return found


def _piece(walls: Walls, cell: Cell, formula: Polynomials) -> Piece:
    rows = (inequality(walls.normals, side) for side in cell.facets())
    return Piece(tuple(sorted(rows, reverse=True)), formula)


def _reading_order(piece: Piece) -> tuple[int, Matrix]:
    """Short formulas come first."""
    return sum(map(len, piece.formula.parts.values())), piece.inequalities


def _rays_in_support(source: Source, walls: Walls, options: Options) -> tuple[Vector, ...]:
    """Rays that span a support with no interior. It is a face of the walls' whole arrangement."""
    rays: set[Vector] = set()
    unbounded = walls._replace(bounds=walls.bounds[:, :0])
    _checked_cells(source, unbounded, options)
    _cut_up(source, unbounded, lambda cell: rays.update(cell.rays), options.during(0, 0))
    return tuple(filter(source.is_in_support, sorted(rays)))
