"""The formulas of a branching coefficient: around a point, and all its pieces.

Deep inside a cell between the walls, the coefficient is a sum of the terms of some cones. By the
theorem of Meinrenken and Sjamaar, a formula that is not 0 then holds on the closed cell.
"""

from collections.abc import Callable, Sequence
from math import comb, lcm, prod
from random import Random
from typing import Any

import numpy as np

from .._chambers.models import Congruence
from .._errors import TooLargeError
from .._input.products import read_any_weight
from .._input.weights import check_basis
from .._interrupts import cached_property
from .._lie.bases import to_labels
from .._lie.embeddings import Restriction
from .._lie.linear import Matrix, Vector, dot, identity, negated
from .._lie.products import Reductive
from .._planning import vector_counts
from .._planning.options import Options
from .._polyhedra import cones, lattices
from .._polyhedra.arrays import Array, exact_product, exact_products, narrowest
from .._polyhedra.lattices import times
from .._questions import BRANCHING_COEFFICIENT
from .._representations.branching_sums import branching_sum
from . import cone_sums
from .families import read_symbols
from .linear_charts import LinearChart, whole_lattice
from .multivariate import Formula, check_count, read_coordinates
from .notation import NOTATIONS
from .pieces import Piece, Source, pieces_from
from .piecewise import PieceFormula, Piecewise
from .term_sums import Polynomials
from .walls import Walls, walls_of
from .writing import Setting

MAX_TERMS, MAX_WALLS = 60_000, 10**6  # the order of the Weyl group, and that times the walls

_NUDGES = 8  # random directions in which a point on a wall is tried


def _unshown(group: Reductive, coordinates: Sequence[Any], basis: str) -> list[Any]:
    """A user's coordinates, which may be any numbers, as labels and charges."""
    found, left = list[Any](), [*coordinates]
    for factor in group.factors:
        own, left = left[: factor.width(basis)], left[factor.width(basis) :]
        if factor.matrices:
            found += factor.of_parts(own)
        else:
            found += to_labels(factor.system, own, basis) if factor.system else own
    return found


class BranchingChart(LinearChart):
    """The standard coordinates are the labels of lam and of mu, and the identity's point."""

    operation = BRANCHING_COEFFICIENT

    def __init__(
        self,
        restriction: Restriction,
        basis: str,
        symbols: Any,
        coordinates: Any,
        lattice: Matrix | None = None,
    ) -> None:
        """`coordinates` has those of both weights, when one symbol is 1."""
        self._state = restriction, basis, symbols, coordinates
        (group, sub, _), formula = restriction, branching_sum(restriction)
        self.restriction, self._basis, self.symbols, self._coordinates = self._state
        self._weights = [self._both(row) for row in coordinates]
        firsts = [
            formula.difference(x[: group.rank], x[group.rank :]) for x in map(tuple, self._weights)
        ]
        labels = [*group.nodes, *(group.rank + k for k in sub.nodes)]
        rows = [
            [*(x[k] for k in labels), *formula.vectors.rational_coordinates(y)]
            for x, y in zip(self._weights, firsts)
        ]
        equations = [[dot(h, first) for first in firsts] for h in formula.vectors.equations]
        size = len(labels) + formula.vectors.rank
        super().__init__(
            rows,
            equations,
            size,
            whole_lattice(rows, equations, size) if lattice is None else lattice,
        )
        self.subject, self.key = (
            f"branching coefficient of {sub} in {group}",
            (restriction, coordinates),
        )
        self.is_whole = coordinates == identity(group.width(basis) + sub.width(basis))

    def __reduce__(self) -> tuple[object, tuple[Any, ...]]:
        return BranchingChart, (*self._state, self.basis)

    def on(self, lattice: Matrix) -> "BranchingChart":
        return BranchingChart(*self._state, lattice)

    def _both(self, coordinates: Sequence[Any]) -> list[Any]:
        (group, sub, _), basis = self.restriction, self._basis
        width = group.width(basis)
        return _unshown(group, coordinates[:width], basis) + _unshown(
            sub, coordinates[width:], basis
        )

    @cached_property
    def setting(self) -> Setting:
        names, (group, sub, _) = tuple(tuple(map(str, x)) for x in self.symbols), self.restriction
        depth = "x - y" if self.is_whole else "lam - mu"
        return Setting(
            f"{sub} in {group}",
            self._basis,
            names,
            self.congruences(),
            depth,
            "the restricted root lattice",
        )

    def standard(self, weights: Sequence[Any]) -> list[Any] | None:
        """The symbols' values at the labels and charges of both weights; None off the family."""
        values = times(weights, lattices.solver(self._weights, len(weights)), len(self._weights))
        errors = (x - y for x, y in zip(times(values, self._weights, len(weights)), weights))
        return None if any(x.expand() if hasattr(x, "expand") else x for x in errors) else values

    def values_at(self, weights: Sequence[Any]) -> list[Any]:
        check_count(self.operation, weights)
        triples = zip(self.restriction[:2], weights, ("lam", "mu"))
        both = [
            x
            for g, weight, name in triples
            for x in read_any_weight(g, weight, self._basis, name, True)
        ]
        if (values := self.standard(both)) is None:
            raise self.not_in_family()
        return values

    def any_values_at(self, weights: Sequence[Any]) -> list[Any] | None:
        check_count(self.operation, weights)
        triples = zip(self.restriction[:2], weights, ("lam", "mu"))
        return self.standard(
            self._both(
                [
                    x
                    for g, weight, name in triples
                    for x in read_coordinates(g, self._basis, weight, name)
                ]
            )
        )

    def text(self, format: str) -> str:
        group, sub, _ = self.restriction
        width, names = group.width(self._basis), self.setting.symbols
        columns = [*zip(*self._coordinates)] or [()] * (width + sub.width(self._basis))
        forms = [NOTATIONS[format].linear(column, names) for column in columns]
        return f"lam = ({', '.join(forms[:width])}), mu = ({', '.join(forms[width:])})"

    def monomial_count(self, formula: Any) -> int:
        return formula.size if isinstance(formula, CellSum) else super().monomial_count(formula)


def read_chart(restriction: Restriction, values: Sequence[Any], basis: str) -> BranchingChart:
    """The chart of a user's family. A weight that is None is free."""
    check_basis(basis)
    if (order := restriction.group.weyl_order) > MAX_TERMS:
        raise TooLargeError(
            f"a branching formula has a term for each of the {order:,} elements of the Weyl group, "
            f"past the limit of {MAX_TERMS:,}"
        )
    if not restriction.group.parts:
        raise ValueError(
            f"{restriction.group} has no roots, so a weight restricts by the matrix alone"
        )
    return BranchingChart(
        restriction, basis, *read_symbols(restriction[:2], ("lam", "mu"), "xy", values, basis)
    )


class _KostantSum(Source):
    """Kostant's branching formula on a lattice, in the standard coordinates of its chart."""

    def __init__(self, restriction: Restriction, basis: Matrix, subject: str) -> None:
        self.restriction, self.basis, self.subject = restriction, basis, subject
        self._formula = formula = branching_sum(restriction)
        self._labels = len(restriction.group.nodes) + len(restriction.sub.nodes)
        rows = np.array(basis, object).reshape(len(basis), self._labels + formula.vectors.rank)
        self._rows, lam = rows, rows[:, : len(restriction.group.nodes)]
        self._signs, taken, pairings = formula.cosets()
        # For each term: the point of each coordinate u, and the point at u = 0. Likewise for Z.
        self._images, self._offsets = (
            rows[:, self._labels :] - lam @ taken.astype(object),
            -taken.sum(axis=1),
        )
        self._slopes, self._constants = lam @ pairings.astype(object), pairings.sum(axis=1)
        self._expansions: dict[tuple[int, int], cone_sums.Parts] = {}
        self._tick: Callable[[], object] = tuple

    def on(self, basis: Matrix) -> "_KostantSum":
        return _KostantSum(self.restriction, basis, self.subject)

    @cached_property
    def _cones(self) -> Any:
        return (
            cone_sums.cones_and_fan(self._formula.vectors, self._tick)
            if self._formula.vectors.rank
            else ([], None)
        )

    def _normals(self, outer: bool) -> Array:
        """The walls of the partition function, or only those of the cone of its vectors."""
        vectors, fan = self._formula.vectors, self._cones[1]
        rows = [
            h
            for h in (fan.normals if fan else ())
            if not outer or all(dot(h, x) >= 0 for x in vectors.vectors)
        ]
        rows = rows if outer else sorted({max(h, negated(h)) for h in rows})
        return np.array(rows, object).reshape(len(rows), vectors.rank)

    def bounds(self) -> tuple[Array, Array]:
        """Dominance; and the identity's point is in the cone of the restricted simple roots."""
        vectors = self._formula.vectors
        images = [x for x in map(vectors.coordinates, self._formula.simple_images) if x and any(x)]
        dual = np.array(cones.generators(images, vectors.rank)[0], object).reshape(
            -1 if images else 0, vectors.rank
        )
        rows = narrowest(
            np.vstack([self._rows[:, : self._labels].T, dual @ self._rows[:, self._labels :].T])
        )
        return rows, rows

    def wall_rows(self) -> Array:
        """The normal of each wall of the partition function in the coordinates u, by term."""
        if (count := len(self._signs) * len(normals := self._normals(False))) > MAX_WALLS:
            raise TooLargeError(
                f"this formula lies among {count:,} walls, past the limit of {MAX_WALLS:,}"
            )
        return exact_products(narrowest(self._images), narrowest(normals)).transpose(0, 2, 1)

    def walls(self, rays: Matrix, facets: Matrix, tick: Callable[[], object]) -> Walls:
        self._tick, rows = tick, self.wall_rows()
        bounds = exact_products(narrowest(self._images), narrowest(self._normals(True))).transpose(
            0, 2, 1
        )
        values = exact_products(rows, narrowest(rays))
        terms, walls = np.nonzero((values > 0).any(axis=2) & (values < 0).any(axis=2))
        return walls_of(rows[terms, walls], bounds[terms], rays, facets)

    def start(self, walls: Walls, cells: int, tick: Callable[[], object]) -> None:
        self._tick = tick
        try:
            inside = tuple(map(sum, zip(*walls.whole.rays)))
            self._check_size(self._terms_at(inside) * (1 + cells // 10))
        except TooLargeError as error:
            raise self.too_long(str(error).partition(": ")[2].partition(";")[0]) from None

    def _terms_at(self, point: Sequence[int]) -> list[tuple[int, int]]:
        """The pairs of a Weyl element and a cone that count far out along a point's ray."""
        if (fan := self._cones[1]) is None:
            return [(k, -1) for k in range(len(self._signs))]
        directions = (np.array(point, object) @ self._images).tolist()
        rays = enumerate(zip(directions, self._offsets.tolist()))
        return [(k, cone) for k, ray in rays for cone in fan.holding(*ray).tolist()]

    def _check_size(self, terms: list[tuple[int, int]]) -> None:
        cone_sums.check_expansion(
            self._formula.degree, len(self.basis), [self._cones[0][k] for _, k in terms if k >= 0]
        )

    def _expansion(self, k: int, cone: int) -> cone_sums.Parts:
        if (k, cone) not in self._expansions:
            ring, size = cone_sums.ring_of(len(self.basis)), len(self.basis)
            factors = zip(self._slopes[k].T.tolist(), self._constants[k].tolist())
            weight = prod(
                (cone_sums.affine(ring, *x) for x in factors),
                start=ring.constant(int(self._signs[k])),
            )
            parts: Any = {Congruence(2, 0, (0,) * size): 1}
            if cone >= 0:
                parts = cone_sums.expanded(
                    self._cones[0][cone],
                    self._images[k].tolist(),
                    self._offsets[k].tolist(),
                    self._tick,
                )
            self._expansions[k, cone] = {
                x: y * weight / self._formula.divisor for x, y in parts.items()
            }
        return self._expansions[k, cone]

    def formula_at(self, point: Vector) -> cone_sums.Parts:
        self._check_size(terms := self._terms_at(point))
        return cone_sums.total(self._expansion(*term) for term in terms)

    def finished(self, formula: cone_sums.Parts) -> Polynomials:
        return cone_sums.over_one_denominator(formula)

    def count(self, point: Sequence[int]) -> int:
        u = np.array(point, object)
        factors = np.hstack([self._signs[:, None], u @ self._slopes + self._constants])
        points, formula = u @ self._images + self._offsets, self._formula
        return vector_counts.total(
            vector_counts.SignedSum(formula.vectors, points, factors, formula.divisor)
        )

    def is_in_support(self, ray: Vector) -> bool:
        """The stretched count is a quasi-polynomial, whose period divides that of the cones."""
        far = lcm(*(cone.size for cone in self._cones[0])) << 8
        return any(self.count([k * far * x for x in ray]) for k in (1, 2))


class CellSum:
    """The formula around a generic point of a lattice. It is expanded only when it is written."""

    def __init__(self, source: _KostantSum, point: Vector) -> None:
        self._source, self._point = source, point
        self.size = comb(source._formula.degree + len(point), len(point))

    def __reduce__(self) -> tuple[object, tuple[Any, ...]]:
        source = self._source
        return _cell_sum, (source.restriction, source.basis, source.subject, self._point)

    def __call__(self, u: Sequence[int]) -> int:
        return self._source.count(u)

    @cached_property
    def _expanded(self) -> Polynomials:
        return self._source.finished(self._source.formula_at(self._point))

    @property
    def parts(self) -> dict[Any, Any]:
        return self._expanded.parts

    @property
    def denominator(self) -> int:
        return self._expanded.denominator


def _cell_sum(restriction: Restriction, basis: Matrix, subject: str, point: Vector) -> CellSum:
    """Users' pickles name this function."""
    return CellSum(_KostantSum(restriction, basis, subject), point)


def pieces(chart: BranchingChart, options: Options) -> Piecewise:
    found = pieces_from(
        _KostantSum(chart.restriction, tuple(map(tuple, chart.basis)), chart.subject), options
    )
    size = len(chart.basis[0]) if chart.basis else 0
    return Piecewise(
        chart.on(tuple(tuple(times(row, chart.basis, size)) for row in found.basis)), found
    )


def formula(restriction: Restriction, lam: Vector, mu: Vector, basis: str) -> Formula:
    """The formula on a cell whose closure holds the weights, or else on their own face of one."""
    chart = read_chart(restriction, (None, None), basis)
    values = chart.standard([*lam, *mu]) or ()
    if any(dot(h, values) for h in chart.equations):
        raise ValueError(
            "these weights have charges that no branching gives, so they are in no piece"
        )
    rational = [dot(row, values) for row in chart.forms]
    base = lattices.whole_direction(rational) if any(rational) else (0,) * len(rational)
    source = _KostantSum(restriction, tuple(map(tuple, chart.basis)), chart.subject)
    dominance, size = source.bounds()[0][: source._labels], len(base)
    rows = np.vstack([dominance, source.wall_rows().reshape(-1, size)])
    rows, chance = cones.distinct(rows[(rows != 0).any(axis=1)]), Random(0)
    inward = [
        *map(sum, zip(*cones.generators([*map(tuple, source.bounds()[0].tolist())], size)[0]))
    ]
    point, is_positive = base, source.is_in_support(base)
    for attempt in range(_NUDGES if is_positive and not exact_product(rows, base).all() else 0):
        nudge = [chance.randint(-999, 999) + attempt % 2 * 10**3 * x for x in inward]
        far = 2 * int(abs(exact_product(rows, nudge)).max())
        moved = tuple(far * x + y for x, y in zip(base, nudge))
        generic = exact_product(rows, moved).all() and exact_product(dominance, moved).min() >= 0
        if generic and source.is_in_support(moved):
            point = moved
            break
    sides = np.sign(exact_product(rows, point)).astype(np.int64)
    within = lattices.orthogonal(_spanning(rows[sides == 0]), size)
    lattice = tuple(tuple(times(row, chart.basis, len(chart.basis[0]))) for row in within)
    inner = tuple(map(int, times(point, lattices.solver(within, size), len(within))))
    facets: Matrix = ()
    if within:
        signed = cones.distinct(
            exact_products((rows * sides[:, None])[sides != 0], narrowest(within))
        )
        facets = tuple(
            sorted((tuple(signed[k].tolist()) for k in cones.facets(signed, inner)), reverse=True)
        )
    return PieceFormula(
        chart.on(lattice), Piece(facets, CellSum(source.on(lattice), inner), not is_positive)
    )


def _spanning(rows: Array) -> list[list[int]]:
    """A few rows with the same orthogonal complement as many."""
    return (rows.T.astype(object) @ rows.astype(object)).tolist()
