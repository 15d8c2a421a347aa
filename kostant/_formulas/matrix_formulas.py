"""The formulas of a vector partition function: on a chamber, on them all, and along a ray."""

from collections import deque
from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from math import comb, lcm
from typing import Any

import numpy as np

from .._errors import TooLargeError
from .._input.families import has_symbols
from .._input.matrices import check_length, read_point
from .._input.scalars import read_number
from .._input.sequences import entries, has_length
from .._interrupts import cached_property
from .._lie.linear import Matrix, Vector, dot, identity
from .._planning import vector_counts, vector_series
from .._planning.options import Options
from .._planning.vector_counts import ticker
from .._polyhedra.interpolation import Constituents, fit_values
from .._questions import VECTOR_PARTITION
from .._vector_partitions.configuration import Configuration
from . import cone_sums, series
from .linear_charts import LinearChart
from .multivariate import Formula, check_count
from .pieces import Piece, Pieces
from .piecewise import PieceFormula, Piecewise
from .term_sums import Polynomials
from .writing import Setting

_KEPT_MONOMIALS = 5 * 10**6  # in the terms of one matrix's cones


class MatrixChart(LinearChart):
    """The symbols b1, b2, ... are the coordinates of the point."""

    operation, is_whole, subject = VECTOR_PARTITION, True, "vector partition function"

    def __init__(self, vectors: Configuration) -> None:
        super().__init__(
            vectors.to_coordinates, vectors.equations, vectors.rank, identity(vectors.rank)
        )
        self._vectors, self.key = vectors, vectors.given
        self.symbols = (tuple(f"b{k + 1}" for k in range(vectors.size)),)

    def __reduce__(self) -> tuple[object, tuple[Configuration]]:
        return MatrixChart, (self._vectors,)

    @cached_property
    def setting(self) -> Setting:
        shape = f"a {self._vectors.size} x {len(self._vectors.given)} matrix"
        names = tuple(map(tuple, self.symbols))
        return Setting(shape, "", names, self.congruences(), "b", "the lattice of the columns")

    def values_at(self, weights: Sequence[Any]) -> list[Any]:
        check_count(self.operation, weights)
        return [*read_point(weights[0], self._vectors.size)]

    def any_values_at(self, weights: Sequence[Any]) -> list[Any]:
        check_count(self.operation, weights)
        given = [*entries(weights[0], "b")] if has_length(weights[0]) else [weights[0]]
        check_length(len(given), self._vectors.size)
        return [x if has_symbols([x]) else read_number(x, "b") for x in given]

    def text(self, format: str) -> str:
        return f"b = ({', '.join(self.symbols[0])})"

    def monomial_count(self, formula: Any) -> int:
        return comb(len(self._vectors.vectors), self._vectors.rank) if formula.point else 1


class _Expansions:
    """The terms of the cones of one matrix, and the last few sums of them."""

    def __init__(self, vectors: Configuration) -> None:
        most = _KEPT_MONOMIALS // comb(len(vectors.vectors), vectors.rank)
        self._vectors, self._term = vectors, lru_cache(most)(self._new_term)
        self._sums = deque[tuple[set[int], cone_sums.Parts]](maxlen=min(most, 500))

    def _new_term(self, k: int) -> cone_sums.Parts:
        cone, rank = cone_sums.cones_and_fan(self._vectors)[0][k], self._vectors.rank
        return cone_sums.expanded(cone, identity(rank), (0,) * rank, tuple)

    def total(self, members: set[int]) -> cone_sums.Parts:
        """The sum over some cones. Neighbouring chambers differ in few of them."""
        known: list[tuple[set[int], cone_sums.Parts]] = [(set(), {}), *self._sums]
        before, start = min(known, key=lambda x: len(x[0] ^ members))
        gone = ({x: -y for x, y in self._term(k).items()} for k in before - members)
        found = cone_sums.total(chain([start], map(self._term, members - before), gone))
        self._sums.append((members, found))
        return found


@lru_cache(maxsize=2)
def _expansions(vectors: Configuration) -> _Expansions:
    return _Expansions(vectors)


class ChamberSum:
    """The formula of the chamber of a point, which stays a sum of cones until it is written."""

    def __init__(self, vectors: Configuration, point: Vector) -> None:
        self.vectors, self.point = vectors, point

    def __reduce__(self) -> tuple[object, tuple[Configuration, Vector]]:
        return ChamberSum, (self.vectors, self.point)

    def __call__(self, u: Sequence[int]) -> int:
        return vector_counts.counts(self.vectors, np.array([u], object))[0]

    @cached_property
    def _expanded(self) -> Polynomials:
        vectors, (cones, fan) = self.vectors, cone_sums.cones_and_fan(self.vectors)
        members = {*fan.holding(self.point).tolist()}
        cone_sums.check_expansion(vectors.degree, vectors.rank, [cones[k] for k in members])
        return cone_sums.over_one_denominator(_expansions(vectors).total(members))

    @property
    def parts(self) -> dict[Any, Any]:
        return self._expanded.parts

    @property
    def denominator(self) -> int:
        return self._expanded.denominator


def formula(vectors: Configuration, b: Vector, options: Options) -> Formula:
    """The formula of a chamber whose closure holds b."""
    inner = vectors.rational_coordinates(b)
    point = tuple(int(x * lcm(*(y.denominator for y in inner))) for x in inner)
    fan = cone_sums.cones_and_fan(vectors, ticker(options))[1]
    if any(dot(h, b) for h in vectors.equations) or not len(members := fan.holding(point)):
        raise ValueError(
            "b is outside the cone of the columns, so it is in no chamber; its count is 0"
        )
    facets: Matrix = fan.facets(members)
    return PieceFormula(MatrixChart(vectors), Piece(facets, ChamberSum(vectors, point)))


def pieces(vectors: Configuration, options: Options) -> Piecewise:
    fan = cone_sums.cones_and_fan(vectors, ticker(options))[1]
    chambers, support = fan.chambers(options.progress or (lambda *_: None))
    found = tuple(Piece(facets, ChamberSum(vectors, point)) for facets, point in chambers)
    return Piecewise(MatrixChart(vectors), Pieces(identity(vectors.rank), support, found))


def _first_multiple(vectors: Configuration, b: Vector) -> tuple[int, Vector] | None:
    """The least t with t b in the lattice, and that point; None if b is not in the span."""
    step = lcm(*(x.denominator for x in vectors.rational_coordinates(b)))
    point = vectors.coordinates([step * x for x in b])
    return None if point is None else (step, point)


def ehrhart_series(vectors: Configuration, b: Vector, options: Options) -> series.RationalSeries:
    """The counts at t b, which are a quasi-polynomial from t = 0 on, by Ehrhart's theorem."""
    if (first := _first_multiple(vectors, b)) is None:
        return series.RationalSeries([1])
    rays = [(first[1], (0,) * vectors.rank, 1)]
    if not (found := vector_series.ray_sum(vectors, rays, options)).poles:
        return series.RationalSeries([1])
    count = series.terms_needed(found.poles)
    terms = found.values(0, count, vector_series.bits_along(vectors, rays, 0, count))
    return series.in_powers(*series.from_terms(terms, 0, found.poles, found.seen_poles), first[0])


def stretched(vectors: Configuration, b: Vector, options: Options) -> Constituents:
    found = ehrhart_series(vectors, b, options)
    period, degree = lcm(*found._poles), max(found._poles.values(), default=0) - 1
    if (count := period * (degree + 2)) > vector_series.MAX_COEFFICIENTS:
        raise TooLargeError(
            f"this stretched count has the period {period:,}, and so more than the limit of "
            f"{vector_series.MAX_COEFFICIENTS:,} coefficients: ask for its series instead"
        )
    return (
        fit_values(degree, period, 1, found[1 : count + 1]) if degree >= 0 else Constituents([[]])
    )
