"""Hilbert series of invariants and covariants, and the first terms by the quickest route."""

from math import comb, inf, lcm

import numpy as np
from flint import fmpz_poly

from .._errors import TooLargeError
from .._lie.linear import dot
from .._lie.products import Reductive, Table, Weight
from .._planning.options import Options
from .._planning.routes import Plan, Route
from .._planning.vector_counts import sum_seconds
from .._planning.vector_series import Ray, ray_sum
from .._representations.invariant_rings import (
    MAX_WEYL_ORDER,
    SymmetricPowers,
    check_degree,
    check_true,
)
from .._representations.kronecker import within_reach
from .._vector_partitions.configuration import MAX_VECTORS, Configuration, configuration
from . import series
from .series import RationalSeries

_ADVICE = "`invariant_counts` gives the first terms"
_FIRST_ADVICE = "ask for a lower degree"


class _Molien:
    """Molien and Weyl's formula for the weights that are not 0. Each zero weight is one factor."""

    def __init__(self, powers: SymmetricPowers) -> None:
        self._powers, zero = powers, powers.group.zero
        self._zeros = powers.weights.get(zero, 0)
        self._weights = {w: n for w, n in powers.weights.items() if w != zero}
        self._size, self._rank = sum(self._weights.values()), powers.group.rank + 1

    def seconds(self) -> float:
        if self._size > MAX_VECTORS:
            return inf
        return 3 * sum_seconds(
            max(self._size, self._rank), self._rank, self._powers.group.weyl_order
        )

    def _rays(self, vectors: Configuration) -> tuple[int, int, list[Ray]]:
        """The degrees that can count are step * n + shift. Return those two, and the rays in n."""
        (signs, targets), axis = self._powers.signed_targets, (1,) + (0,) * (self._rank - 1)
        step = lcm(*(x.denominator for x in vectors.rational_coordinates(axis)))
        if (direction := vectors.coordinates([step * x for x in axis])) is None:
            return 1, 0, []
        # The roots are in the lattice, if they act, so the identity's term decides on the shift.
        inner, first = (
            vectors.rational_coordinates((0, *targets[0])),
            vectors.rational_coordinates(axis),
        )
        if step > series.MAX_DEGREE // 10:
            raise TooLargeError(f"only degrees that are {step:,} apart can count, which is too far")
        shift = next(
            (
                k
                for k in range(step)
                if all((x + k * y).denominator == 1 for x, y in zip(inner, first))
            ),
            0,
        )
        inside, offsets = vectors.lattice_points(
            np.hstack([np.full((len(signs), 1), shift, object), targets])
        )
        return (
            step,
            shift,
            [
                (direction, tuple(x), sign)
                for x, sign in zip(offsets.tolist(), signs[inside].tolist())
            ],
        )

    def _only_degrees(self, vectors: Configuration) -> int:
        """A bound on the one degree of each term, if the weights' affine span misses 0."""
        targets = self._powers.signed_targets[1].tolist()
        return max(
            (abs(dot(h[1:], x) // h[0]) + 1 for h in vectors.equations if h[0] for x in targets),
            default=0,
        )

    def _first_terms(self, count: int, options: Options) -> list[int]:
        """Those of the series without the factors of the zero weights."""
        check_degree(count)
        terms = (
            within_reach(self._powers.plan(count - 1), "Hilbert series", _ADVICE, options)
            if count
            else []
        )
        return [
            int(x)
            for x in (
                (fmpz_poly(terms) * fmpz_poly([1, -1]) ** self._zeros).coeffs() + [0] * count
            )[:count]
        ]

    def series(self, options: Options) -> RationalSeries:
        invariant = not any(self._powers.mu)
        if not self._weights:
            return RationalSeries([int(invariant)], [1] * self._zeros)
        columns = tuple((1, *w) for w, n in self._weights.items() for _ in range(n))
        vectors, roots = (
            configuration(columns, self._rank),
            self._powers.group.simple_roots.values(),
        )
        if self._zeros and any(vectors.coordinates((0, *root)) is None for root in roots):
            # The roots have to be in the lattice, so one zero weight stays among the vectors.
            vectors = configuration((*columns, (1, *self._powers.group.zero)), self._rank)
            self._zeros, self._size = self._zeros - 1, self._size + 1
        step, shift, rays = self._rays(vectors)
        if not rays:
            return RationalSeries(
                self._first_terms(self._only_degrees(vectors), options), [1] * self._zeros
            )
        found = ray_sum(vectors, rays, options)
        # With no zero weight, a ring of invariants has a negative degree (Kempf), so its terms are
        # a quasi-polynomial from the first on, unless the constants are all that it has.
        start = 0 if invariant and not self._zeros and found.poles else found.start
        count = start + series.terms_needed(found.poles)
        bits = (comb(step * count + shift + self._size, self._size) * len(rays)).bit_length()
        terms = self._first_terms(step * start + shift if start else 0, options.during(0, 0))[
            shift::step
        ]
        terms += found.values(start, count - start, bits)
        if invariant and not any(terms):
            return RationalSeries([1], [1] * self._zeros)
        top, poles = series.from_terms(terms, start, found.poles, found.seen_poles)
        return series.in_powers(top, poles, step, shift, self._zeros)


def _series_plan(powers: SymmetricPowers) -> Plan:
    moving = powers.size - powers.table.get(powers.group.zero, 0)
    if powers.group.weyl_order > MAX_WEYL_ORDER or moving > 2 * MAX_VECTORS:
        return []
    molien = _Molien(powers)
    return [Route("cones along rays", molien.seconds(), molien.series, may_fail=True)]


def hilbert_series(group: Reductive, table: Table, mu: Weight, options: Options) -> RationalSeries:
    check_true(table)
    return within_reach(
        _series_plan(SymmetricPowers(group, table, mu)), "Hilbert series", _ADVICE, options
    )


def invariant_counts(group: Reductive, table: Table, degree: int, options: Options) -> list[int]:
    check_true(table)
    check_degree(degree)
    if not table:
        return [1] + [0] * degree
    routes = (powers := SymmetricPowers(group, table, group.zero)).plan(degree)
    if min(x.best_seconds for x in routes) > 1e-2:
        routes += [
            Route(x.name, x.best_seconds, lambda at, x=x: x.run(at)[: degree + 1], True)
            for x in _series_plan(powers)
        ]
    return within_reach(routes, "count of invariants", _FIRST_ADVICE, options)
