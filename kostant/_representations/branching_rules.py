"""Branching rules for weights of any size. Each turns a coefficient into counts for the modules."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import pairwise
from math import ceil, inf, lcm
from operator import add, sub
from typing import Any

from .._lie.bases import from_labels, to_labels
from .._lie.embeddings import Restriction, diagrams
from .._lie.linear import Vector, dot, identity, ratio
from .._lie.products import Reductive, Weight, plain
from .._lie.systems import RootSystem
from .._planning import counts, factors, many
from .._planning.options import Options
from .._planning.routes import Route
from .._questions import MULTIPLICITY, PARTITION, TENSOR, Operation, Question, from_coordinates

_ARRAY_SECONDS, _ELEMENT_SECONDS = 1e-5, 3e-7  # of `signed_points`: a reflection, and an element
_MOST_ELEMENTS = 10**8  # of a Weyl group that is summed over
_MOST_WALKED, _POINT_SECONDS = 4 * 10**6, 2e-6  # likewise, by cones; and the time of each point


def _inverse(rows: Sequence[Weight]) -> list[Weight] | None:
    from flint import fmpq, fmpq_mat

    matrix = fmpq_mat([[fmpq(x.numerator, x.denominator) for x in row] for row in rows])
    if matrix.nrows() != matrix.ncols() or not matrix.det():
        return None
    return [tuple(ratio(int(x.p), int(x.q)) for x in row) for row in matrix.inv().tolist()]


def _times(weight: Sequence[Any], rows: Sequence[Weight]) -> Weight:
    return tuple([plain(dot(weight, column)) for column in zip(*rows)])


def _order(vector: Sequence[Any]) -> int:
    """The least common denominator of the coordinates."""
    return lcm(*(x.denominator for x in vector))


def _period(systems: Sequence[RootSystem]) -> int:
    return lcm(*(mark for system in systems for mark in system.marks))


class BranchingRule(ABC):
    """A formula for the coefficients of one embedding."""

    name: str
    degree = 0  # a bound on the degree of a stretched coefficient

    def route(self, lam: Weight, mu: Weight) -> Route:
        return Route(self.name, self.seconds(lam, mu), partial(self.count, lam, mu), may_fail=True)

    @abstractmethod
    def seconds(self, lam: Weight, mu: Weight) -> float: ...

    @abstractmethod
    def count(self, lam: Weight, mu: Weight, options: Options) -> int: ...

    @abstractmethod
    def period(self, lam: Weight, mu: Weight) -> int:
        """A multiple of the period of a stretched coefficient, which is 0 if none is known."""


class _Interlacing(BranchingRule):
    """The rule from so(n) to so(n - 1). Type D's last coordinate counts by its absolute value."""

    name = "interlacing"

    def __init__(self, outer: RootSystem, inner: RootSystem) -> None:
        self._systems = outer, inner

    def seconds(self, lam: Weight, mu: Weight) -> float:
        return 0

    def count(self, lam: Weight, mu: Weight, options: Options) -> int:
        x, y = (from_labels(s, w, "canonical") for s, w in zip(self._systems, (lam, mu)))
        woven: list[Any] = [abs(z) for pair in zip(x, (*y, 0)) for z in pair]
        return int((x[0] - y[0]).denominator == 1 and all(a >= b for a, b in pairwise(woven)))

    def period(self, lam: Weight, mu: Weight) -> int:
        return 2


def _interlacing(restriction: Restriction) -> list[BranchingRule]:
    outer, inner = restriction.group.simple, restriction.sub.simple
    steps = ("BD", 0), ("DB", 1)  # the two families, and the fall in rank
    if not (outer and inner and (outer.family + inner.family, outer.rank - inner.rank) in steps):
        return []
    rows = (from_labels(outer, unit, "canonical")[: inner.rank] for unit in identity(outer.rank))
    plain_rows = tuple(tuple(map(plain, to_labels(inner, row, "canonical"))) for row in rows)
    same = restriction._replace(matrix=plain_rows).conjugated() == restriction.conjugated()
    return [_Interlacing(outer, inner)] if same else []


def _rows_count(operation: Operation, system: RootSystem, rows: Any, options: Options) -> Any:
    import numpy as np

    return np.array(many.answer_rows(operation, system, rows, options), object)


def _seconds(questions: Sequence[Question]) -> float:
    return sum(map(counts.seconds, questions))


def _walk_seconds(group: Reductive) -> float:
    """The estimated seconds for `signed_points` to go through a Weyl group."""
    if group.weyl_order > _MOST_ELEMENTS:
        return inf
    levels = sum(system.positive_count for system, _ in group.parts)
    return levels * len(group.nodes) * _ARRAY_SECONDS + group.weyl_order * _ELEMENT_SECONDS


class _EqualRank(BranchingRule):
    """The sum over the subalgebra's Weyl group of signed multiplicities of mu + rho - w rho."""

    name = "signed multiplicities"

    def __init__(self, restriction: Restriction, inverse: list[Weight]) -> None:
        self._group, self._sub, self._inverse = restriction.group, restriction.sub, inverse
        self._systems = [system for system, _ in self._group.parts]
        left = _other_roots(restriction)
        self.degree = len(left) - _rank(left)

    def _depth(self, lam: Weight, mu: Weight) -> list[Any] | None:
        """lam less mu in simple roots, perhaps in fractions; None if a charge differs."""
        difference = [*map(sub, lam, _times(mu, self._inverse))]
        if any(difference[k] for k in self._group.charges):
            return None
        return self._in_roots(difference)

    def _in_roots(self, weight: Sequence[Any]) -> list[Any]:
        parts = self._group.parts
        return [ratio(dot(row, weight[at]), x.determinant) for x, at in parts for row in x.to_roots]

    def _whole_depth(self, lam: Weight, mu: Weight) -> list[int] | None:
        depth = self._depth(lam, mu)
        return None if depth is None or _order(depth) > 1 or min(depth, default=0) < 0 else depth

    def seconds(self, lam: Weight, mu: Weight) -> float:
        if self._whole_depth(lam, mu) is None:
            return 0
        weights = lam, _times(mu, self._inverse)
        each = _seconds(factors.simple_factors(MULTIPLICITY, self._group, weights) or ())
        return _walk_seconds(self._sub) + min(self._sub.weyl_order, _MOST_ELEMENTS) * each

    def count(self, lam: Weight, mu: Weight, options: Options) -> int:
        if (depth := self._whole_depth(lam, mu)) is None:
            return 0
        import numpy as np

        from .alternating import signed_points

        roots = self._sub.simple_roots.values()
        steps = [self._in_roots(_times(root, self._inverse)) for root in roots]
        terms, depths = signed_points(self._sub, self._sub.zero, depth, steps, max(map(abs, lam)))
        start = 0
        for done, (system, place) in enumerate(self._group.parts):
            below = depths[:, start : start + system.rank] @ np.array(system.cartan, np.int64).T
            highest = np.broadcast_to(np.array(lam[place], depths.dtype), below.shape)
            rows = np.hstack([highest, highest - below])
            stage = options.stage(done, len(self._systems))
            terms = terms * _rows_count(MULTIPLICITY, system, rows, stage)
            start += system.rank
        return int(terms.sum())

    def period(self, lam: Weight, mu: Weight) -> int:
        return _order(self._depth(lam, mu) or ()) * _period(self._systems)


class _Levi(_EqualRank):
    """The coefficient of kappa + mu in lam x kappa, where kappa is large off the subalgebra."""

    name = "tensor coefficient"

    def __init__(self, restriction: Restriction, inverse: list[Weight], removed: list[int]) -> None:
        super().__init__(restriction, inverse)
        self._removed = removed

    def _weights(self, lam: Weight, mu: Weight) -> tuple[Weight, Weight, Weight] | None:
        if (depth := self._whole_depth(lam, mu)) is None:
            return None
        weight, kappa = _times(mu, self._inverse), [*self._group.zero]
        for k in self._removed:  # no reflection at a node is left once its label reaches the depth
            kappa[k] = max(depth[self._group.nodes.index(k)], -weight[k])
        return lam, tuple(kappa), tuple(map(add, kappa, weight))

    def seconds(self, lam: Weight, mu: Weight) -> float:
        if not (weights := self._weights(lam, mu)):
            return 0
        return _seconds(factors.simple_factors(TENSOR, self._group, weights) or ())

    def count(self, lam: Weight, mu: Weight, options: Options) -> int:
        weights = self._weights(lam, mu)
        return factors.count(TENSOR, self._group, weights, options) if weights else 0


def _other_roots(compatible: Restriction) -> list[Weight]:
    """The restricted positive roots, less those of the subalgebra."""
    images = Counter(map(compatible.image, compatible.group.positive_roots))
    return [*(images - Counter(compatible.sub.positive_roots)).elements()]


def _rank(vectors: Sequence[Weight]) -> int:
    from flint import fmpz_mat

    return fmpz_mat([[int(x * _order(v)) for x in v] for v in vectors]).rank() if vectors else 0


def _equal_rank(restriction: Restriction) -> list[BranchingRule]:
    """The rules for a subalgebra of full rank; none for any other."""
    group, inner, _ = compatible = restriction.with_compatible_roots()
    roots = {*map(compatible.image, group.positive_roots)}
    if (inverse := _inverse(compatible.matrix)) is None or not roots >= {*inner.positive_roots}:
        return []
    rules: list[BranchingRule] = [_EqualRank(compatible, inverse)]
    # With the charges first, the roots that have none are those of a Levi subalgebra.
    level = restriction.conjugated(
        lambda x: (*(x[k] for k in inner.charges), dot(inner.heights, x))
    )
    simple = {*inner.simple_roots.values()}
    removed = [k for k, root in group.simple_roots.items() if level.image(root) not in simple]
    if len(group.nodes) - len(removed) == len(simple):
        rules.append(_Levi(level, _inverse(level.matrix) or [], removed))
    return rules


class _Kostant(BranchingRule):
    """Kostant's branching formula, where the other roots are those of a root system."""

    name = "Kostant's formula"

    def __init__(
        self, compatible: Restriction, parts: list[tuple[RootSystem, Vector]], inverse: list[Weight]
    ) -> None:
        self._compatible, self._parts, self._inverse = compatible, parts, inverse
        roots = compatible.group.simple_roots.values()
        self._steps = [self._coordinates(compatible.image(root)) for root in roots]
        self.degree = sum(system.degree for system, _ in parts)

    def _coordinates(self, weight: Weight) -> Weight:
        """A weight in the simple roots of the other roots, then its height in the subalgebra."""
        return (*_times(weight, self._inverse), dot(self._compatible.sub.heights, weight))

    def _first(self, lam: Weight, mu: Weight) -> Weight:
        """The argument of the partition function in the identity's term."""
        return self._coordinates(tuple(map(sub, self._compatible.image(lam), mu)))

    def seconds(self, lam: Weight, mu: Weight) -> float:
        group, first = self._compatible.group, [ceil(abs(x)) + 1 for x in self._first(lam, mu)]
        parts = [from_coordinates(PARTITION, x, [first[i] for i in at]) for x, at in self._parts]
        each = _seconds(parts)
        return _walk_seconds(group) + min(group.weyl_order, _MOST_ELEMENTS) * each / group.rank

    def count(self, lam: Weight, mu: Weight, options: Options) -> int:
        from .alternating import signed_points

        first = self._first(lam, mu)
        scale = lcm(_order(first), *map(_order, self._steps))
        start, *steps = ([int(scale * x) for x in row] for row in (first, *self._steps))
        terms, points = signed_points(self._compatible.group, lam, start, steps)
        inside = ((points >= 0) & (points % scale == 0)).all(axis=1)
        terms, points = terms[inside], points[inside] // scale
        for done, (system, nodes) in enumerate(self._parts if len(terms) else ()):
            stage = options.stage(done, len(self._parts))
            terms = terms * _rows_count(PARTITION, system, points[:, [*nodes]], stage)
        return int(terms.sum())

    def period(self, lam: Weight, mu: Weight) -> int:
        lattice = lcm(_order(self._first(lam, mu)), *map(_order, self._steps))
        return lattice * _period([system for system, _ in self._parts])


def _kostant(restriction: Restriction) -> list[BranchingRule]:
    """Kostant's formula as a rule, if the `_other_roots` are the positive roots of a system."""
    if restriction.group.weyl_order > _MOST_ELEMENTS:
        return []
    left = _other_roots(compatible := restriction.with_compatible_roots())
    known = {*left}
    # The indecomposable roots would be the simple ones, and their strings would give the bonds.
    simple = [x for x in left if not any(tuple(map(sub, x, y)) in known for y in left)]
    if not simple or len(known) < len(left) or (inverse := _inverse(simple)) is None:
        return []
    bonds = {}
    for i, x in enumerate(simple):
        for j, y in enumerate(simple):
            string = (tuple(b + k * a for a, b in zip(x, y)) for k in (1, 2, 3))
            if length := sum(point in known for point in string):
                bonds[i, j] = -length
    try:
        parts = [*diagrams(bonds, range(len(simple)))]
    except ValueError:
        return []
    roots = {_times(r, [simple[i] for i in at]) for x, at in parts for r in x.positive_roots}
    return [_Kostant(compatible, parts, inverse)] if roots == known else []


class _Cones(BranchingRule):
    """Kostant's formula for any embedding, with the partition function of the other roots."""

    name = "sum over cones"

    def __init__(self, restriction: Restriction) -> None:
        group, inner, _ = self._restriction = restriction
        self._size = max(len(group.positive_roots) - len(inner.positive_roots), inner.rank)

    def seconds(self, lam: Weight, mu: Weight) -> float:
        from .._planning.vector_counts import sum_seconds

        group, inner, _ = self._restriction
        terms = min(group.weyl_order, _MOST_ELEMENTS) / (1 + inner.rank)
        return (
            _walk_seconds(group)
            + terms * _POINT_SECONDS
            + sum_seconds(self._size, inner.rank, terms)
        )

    def count(self, lam: Weight, mu: Weight, options: Options) -> int:
        from .._planning.vector_counts import total
        from .branching_sums import branching_sum

        return total(branching_sum(self._restriction).terms(lam, mu), options)

    def period(self, lam: Weight, mu: Weight) -> int:
        return 0  # it is found along the way, as a sum along rays


@lru_cache(maxsize=256)
def branching_rules(restriction: Restriction) -> list[BranchingRule]:
    if found := _interlacing(restriction):
        return found
    general = [_Cones(restriction)] * (restriction.group.weyl_order <= _MOST_WALKED)
    return [*_equal_rank(restriction), *_kostant(restriction), *general]
