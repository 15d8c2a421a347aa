"""All the pieces of a count on a lattice of weights. docs/formulas.md has the method."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from math import comb, lcm
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from .._chambers.models import Congruence, Model
from .._errors import TooLargeError, duration, rounded
from .._lie.linear import Matrix, Vector, dot, identity
from .._planning import counts
from .._planning.evaluation import MAX_SECONDS, check_cost
from .._planning.options import DEFAULTS, Options
from .._polyhedra.arrays import Array, exact_products, narrowest
from .._polyhedra.cells import Cell, Subdivision, cell_of, inequality
from .._polyhedra.cones import TooManyRays, distinct, generators
from .._polyhedra.lattices import orthogonal, times
from .expansion import MAX_MONOMIALS
from .selection import MAX_WALLS
from .term_sums import Polynomials, TermSums, from_terms
from .walls import (
    Span,
    Walls,
    dominance,
    estimated_cells,
    generic_point,
    subdivided,
    support_bounds,
    walls_within,
)

MAX_CELLS = 12_000  # before they are merged

_MOST_RAYS = 400  # of the cone that is cut
_CELL_SECONDS, _TERM_SECONDS = 3e-3, 3e-6  # of finding a cell's terms
_PRODUCT_SECONDS = 1e-8  # of a model's monomial, for each monomial of its expansion
_ADVICE = "name a family with fewer symbols, such as lam = (a, b, 0) or the zero weight"


class Piece(NamedTuple):
    """A closed cone, and the count on it."""

    inequalities: Matrix  # none is redundant
    formula: Polynomials


class Pieces(NamedTuple):
    """The pieces of a count, in the coordinates of a lattice that its support spans."""

    basis: Matrix  # of that lattice, in the coordinates of the one that was asked for
    support: Matrix  # the inequalities of the union of the pieces
    pieces: tuple[Piece, ...]


def find_pieces(span: Span, models: Sequence[Model], options: Options = DEFAULTS) -> Pieces:
    """The cones whose formula is not 0. They cover the count's support and do not overlap."""
    size = len(span.basis)
    if size and span.wall_count() > MAX_WALLS:
        raise _too_long(span, f"they lie among {span.wall_count() // 2:,} walls", "")
    rays = _extreme_rays(span, bounds := support_bounds(span)) if size else ()
    if len(orthogonal(rays, size)) == 0 < size:
        walls = walls_within(span, rays, _facets(bounds, rays), _ticker(options))
        if cells := _of_cone(span, models, walls, options):
            every_ray = tuple({ray for cell, _ in cells for ray in cell.rays})
            found = sorted((_piece(walls, *pair) for pair in cells), key=_reading_order)
            rows = narrowest([*{h for piece in found for h in piece.inequalities}])
            return Pieces(identity(size), _facets(rows, every_ray), tuple(found))
        rays = _rays_in_support(span, walls, options)
    # The support has no interior, so the work starts again in the subspace that it spans.
    if not (basis := orthogonal(orthogonal(rays, size), size)):
        return Pieces((), (), (Piece((), from_terms({(2, 0, ()): {(0,): 1}}, 1)),))
    inner = tuple(tuple(times(row, span.basis, len(span.basis[0]))) for row in basis)
    within, support, pieces = find_pieces(span._replace(basis=inner), models, options)
    return Pieces(tuple(tuple(times(row, basis, size)) for row in within), support, pieces)


def _ticker(options: Options) -> Callable[[], object]:
    return lambda: options.progress and options.progress(0, 1)


def _too_long(span: Span, cause: str, advice: str = _ADVICE) -> TooLargeError:
    start = f"the pieces of this {span.operation.noun} of {span.system} are out of reach: {cause}"
    return TooLargeError(f"{start}; {advice}" if advice else start)


def _extreme_rays(span: Span, rows: Array) -> Matrix:
    """The rays of a pointed cone. Many rays mean far more cells, and are refused."""
    size = len(span.basis)
    try:
        # The inequality that cuts off the most rays comes next, which keeps the rays few.
        chosen = [tuple(row) for row in dominance(span).tolist()]
        chosen = [row for row in chosen or map(tuple, rows.tolist()) if any(row)]
        while rays := generators(chosen, size, _MOST_RAYS)[0]:
            violated = np.sum(exact_products(rows, narrowest(rays)) < 0, axis=1)
            if not violated.any():
                break
            rows, violated = rows[violated > 0], violated[violated > 0]
            chosen += [tuple(rows[k].tolist()) for k in np.argsort(-violated, kind="stable")[:2]]
        return rays
    except TooManyRays:
        most = rounded(comb(span.wall_count() // 2, size - 1))
        cause = f"their support alone has hundreds of rays, and there may be up to {most} of them"
        raise _too_long(span, cause) from None


def _facets(rows: Array, rays: Matrix) -> Matrix:
    """Which of some rows are the facets of the cone of some rays, if they include them all."""
    normals = [tuple(row) for row in distinct(rows[(rows != 0).any(axis=1)]).tolist()]
    valid = [k for k, h in enumerate(normals) if all(dot(h, ray) >= 0 for ray in rays)]
    return tuple(sorted((normals[k] for k in cell_of(rays, valid, normals).facets()), reverse=True))


def _checked_cells(span: Span, walls: Walls, options: Options) -> int:
    """The estimate of the number of cells, which has to be within the limit."""
    if (cells := estimated_cells(walls, 1000 * MAX_CELLS, _ticker(options))) > MAX_CELLS:
        size = (
            f"{'over' if cells > 1000 * MAX_CELLS else 'about'} {rounded(cells, MAX_CELLS)} cones"
        )
        raise _too_long(span, f"there are {size} to merge, and the limit is {MAX_CELLS:,}")
    return cells


def _check_size(span: Span, walls: Walls, sums: TermSums, options: Options) -> None:
    """Refuse before the work, from an estimate of the cells and from the terms of one of them."""
    cells = _checked_cells(span, walls, options)
    degree, size = span.system.degree, len(span.basis)
    if (monomials := comb(degree + size, size)) > MAX_MONOMIALS:
        raise _too_long(span, f"each has up to {monomials:,} monomials, past {MAX_MONOMIALS:,}")
    point = generic_point(walls, walls.whole)
    check_cost(sums.models, span.question(point))
    terms = [model for (model, _), count in sums.terms_at(point).items() if count]
    each = monomials * fmean(len(sums.models[k].terms) for k in terms or [0]) * _PRODUCT_SECONDS
    # Neighbouring cells share their terms, so the number of terms grows slowly with the cells.
    seconds = cells * (_CELL_SECONDS + len(terms) * _TERM_SECONDS) + cells**0.5 * len(terms) * each
    if seconds > MAX_SECONDS:
        cause = f"about {rounded(cells)} cones would take {duration(seconds)}, past an hour"
        raise _too_long(span, cause)


def _cut_up(
    span: Span, walls: Walls, visit: Callable[[Cell], Any], options: Options
) -> Subdivision:
    """The cells between the walls. The estimate of their number may have been far too low."""
    visited = 0

    def found(cell: Cell, share: float) -> None:
        nonlocal visited
        if (visited := visited + 1) > 3 * MAX_CELLS:
            raise _too_long(span, f"there are over {3 * MAX_CELLS:,} cones to merge")
        visit(cell)
        if options.progress is not None:
            options.progress(int(share * 10_000), 10_001)

    return subdivided(walls, found)


def _of_cone(
    span: Span, models: Sequence[Model], walls: Walls, options: Options
) -> list[tuple[Cell, Polynomials]]:
    """Find the formula of each cell, and merge the cells that have one formula."""
    last = [0, 1]

    def note(*done_and_total: int) -> None:
        """Report progress, or repeat the last report."""
        last[:] = done_and_total or last
        if options.progress is not None:
            options.progress(*last)

    sums, reporting = TermSums(span, models, note), Options(progress=note)
    _check_size(span, walls, sums, options)
    probe = [(7**k + 3) % 1_000_003 for k in range(5, 5 + len(span.basis))]
    # Formulas are filed by their values at one point, and then compared in full.
    groups = defaultdict[Hashable, list[tuple[dict[Congruence, Any], list[int]]]](list)
    places = iter(range(4 * MAX_CELLS))

    def visit(cell: Cell) -> None:
        place, formula = next(places), sums.total(sums.terms_at(generic_point(walls, cell)))
        alike = groups[tuple((factor, x(*probe)) for factor, x in formula.items())]
        if (members := next((y for x, y in alike if x == formula), None)) is None:
            alike.append((formula, members := []))
        members.append(place)

    cut_up = _cut_up(span, walls, visit, reporting.during(0, 0.8))
    found, formulas = [], [group for alike in groups.values() for group in alike if group[0]]
    for done, (formula, members) in enumerate(formulas):
        reporting.during(0.8, 0.2).stage(done, len(formulas))
        found += [(cell, sums.finished(formula)) for cell in cut_up.convex_parts(members, note)]
    return found


def _piece(walls: Walls, cell: Cell, formula: Polynomials) -> Piece:
    rows = (inequality(walls.normals, side) for side in cell.facets())
    return Piece(tuple(sorted(rows, reverse=True)), formula)


def _reading_order(piece: Piece) -> tuple[int, Matrix]:
    """Short formulas come first."""
    return sum(map(len, piece.formula.parts.values())), piece.inequalities


def _rays_in_support(span: Span, walls: Walls, options: Options) -> tuple[Vector, ...]:
    """Rays that span a support with no interior. It is a face of the walls' whole arrangement.

    If any multiple of a count is positive, so is the one by the square of the marks' least common
    multiple (Knutson and Tao; Kapovich and Millson).
    """
    rays: set[Vector] = set()
    unbounded = walls._replace(bounds=walls.bounds[:, :0])
    _checked_cells(span, unbounded, options)
    _cut_up(span, unbounded, lambda cell: rays.update(cell.rays), options.during(0, 0))
    factor = lcm(*span.system.marks) ** 2
    return tuple(ray for ray in sorted(rays) if counts.answer(span.question(ray).times(factor)))
