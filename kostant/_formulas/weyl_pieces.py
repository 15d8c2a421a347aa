"""What the search for pieces needs of a multiplicity or a tensor coefficient."""

from collections.abc import Callable, Sequence
from math import comb, lcm
from statistics import fmean
from typing import Any

from .._chambers.models import Congruence, Model
from .._errors import duration, rounded
from .._lie.linear import Matrix, Vector
from .._planning import counts
from .._planning.evaluation import MAX_SECONDS, check_cost
from .._planning.options import DEFAULTS, Options
from .._polyhedra.arrays import Array
from .expansion import MAX_MONOMIALS
from .pieces import Pieces, Source, pieces_from
from .selection import MAX_WALLS
from .term_sums import Polynomials, TermSums
from .walls import Span, Walls, dominance, generic_point, support_bounds, walls_within

_CELL_SECONDS, _TERM_SECONDS = 3e-3, 3e-6  # of finding a cell's terms
_PRODUCT_SECONDS = 1e-8  # of a model's monomial, for each monomial of its expansion


class _WeylSum(Source):
    """Kostant's or Steinberg's sum on a lattice of weights."""

    def __init__(self, span: Span, models: Sequence[Model]) -> None:
        self._span, self._models, self.basis = span, models, span.basis
        self.subject = f"{span.operation.noun} of {span.system}"

    def on(self, basis: Matrix) -> Source:
        return _WeylSum(self._span._replace(basis=basis), self._models)

    def bounds(self) -> tuple[Array, Array]:
        if (walls := self._span.wall_count()) > MAX_WALLS:
            raise self.too_long(f"they lie among {walls // 2:,} walls", "")
        return dominance(self._span), support_bounds(self._span)

    def walls(self, rays: Matrix, facets: Matrix, tick: Callable[[], object]) -> Walls:
        return walls_within(self._span, rays, facets, tick)

    def start(self, walls: Walls, cells: int, tick: Callable[[], object]) -> None:
        """Refuse before the work, from an estimate of the cells and the terms of one."""
        span, size = self._span, len(self.basis)
        self._sums = sums = TermSums(span, self._models, tick)
        if (monomials := comb(span.system.degree + size, size)) > MAX_MONOMIALS:
            raise self.too_long(f"each has up to {monomials:,} monomials, past {MAX_MONOMIALS:,}")
        point = generic_point(walls, walls.whole)
        check_cost(sums.models, span.question(point))
        terms = [model for (model, _), count in sums.terms_at(point).items() if count]
        each = monomials * fmean(len(sums.models[k].terms) for k in terms or [0]) * _PRODUCT_SECONDS
        # Neighbouring cells share their terms, so the number of terms grows slowly with the cells.
        seconds = (
            cells * (_CELL_SECONDS + len(terms) * _TERM_SECONDS) + cells**0.5 * len(terms) * each
        )
        if seconds > MAX_SECONDS:
            cause = f"about {rounded(cells)} cones would take {duration(seconds)}, past an hour"
            raise self.too_long(cause)

    def formula_at(self, point: Vector) -> dict[Congruence, Any]:
        return self._sums.total(self._sums.terms_at(point))

    def finished(self, formula: dict[Congruence, Any]) -> Polynomials:
        return self._sums.finished(formula)

    def is_in_support(self, ray: Vector) -> bool:
        """If any multiple of a count is positive, so is the one by the square of the marks' least
        common multiple (Knutson and Tao; Kapovich and Millson).
        """
        return bool(
            counts.answer(self._span.question(ray).times(lcm(*self._span.system.marks) ** 2))
        )


def find_pieces(span: Span, models: Sequence[Model], options: Options = DEFAULTS) -> Pieces:
    return pieces_from(_WeylSum(span, models), options)
