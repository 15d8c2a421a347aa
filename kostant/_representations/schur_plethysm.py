"""The plethysm of two Schur functions, with no rank to choose: whole, and one coefficient."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import combinations, product
from math import comb, factorial, gcd, inf, lcm, prod
from typing import TYPE_CHECKING, Any

from .._lie.diagrams import MAX_RANK
from .._lie.linear import Matrix, Vector, identity
from .._lie.products import gl, reductive
from .._planning import tableaux
from .._planning.class_sums import class_sum_plan
from .._planning.options import Options
from .._planning.routes import Plan, Route
from .._questions import WeightCounts
from .._recursions.symmetric import (
    MAX_BOXES,
    centraliser_order,
    plethysm_in_power_sums,
    power_sum_expansion,
)
from .._recursions.young import conjugate
from .characters import all_weights, character
from .kronecker import within_reach
from .plethysm import plethysm

if TYPE_CHECKING:
    from .._planning.vector_counts import SignedSum
    from .._polyhedra.interpolation import Constituents

_QUICK_SECONDS = 1e-3  # a route this short is not compared with a sum over cones
_MOST_BEADS = 9
_REACH = (
    "up to about 50 boxes in all would do; or any inner row with an outer shape of up to 8 boxes; "
    "or any outer row, if the inner shape has up to about 60 tableaux with as many letters as lam "
    "has rows"
)


def _partitions(size: int) -> float:
    """About how many there are, by Hardy and Ramanujan."""
    return 13 ** min(size, 10**4) ** 0.5 / (7 * size)


def _by_characters(outer: Vector, inner: Vector, bound: Vector) -> Plan:
    n, m = sum(outer), sum(inner)
    if n * m > MAX_BOXES:
        return []

    def bits() -> int:
        """A coefficient's square is at most the number of cosets of the wreath product.

        Compare the dimension of the induced module with that of a summand's restriction.
        """
        return (factorial(n * m) // (factorial(n) * factorial(m) ** n)).bit_length() // 2 + 1

    terms = int(min(comb(int(_partitions(m)) + n, n), _partitions(n * m))) + 1
    return class_sum_plan(
        n * m, bits, (), bound, partial(plethysm_in_power_sums, outer, inner), terms
    )


def _by_general_linear(outer: Vector, inner: Vector, rows: int) -> Plan:
    """The Schur functor on a module of gl(rows). It gives the terms with so many rows at most."""
    if rows > MAX_RANK:
        return []
    group, n, m = reductive(gl(rows)), sum(outer), sum(inner)
    lam = group.unshown(inner + (0,) * (rows - len(inner)))

    def answer(options: Options) -> WeightCounts:
        table = plethysm(group, {lam: 1}, outer, options)
        return dict(
            sorted(
                ((tuple(filter(None, group.shown(x))), c) for x, c in table.items()), reverse=True
            )
        )

    weights = min(group.dimension(lam), comb(m + rows - 1, m), 10**100)
    summands = min(comb(n * m + rows * (rows + 1) // 2 - 1, rows - 1) // factorial(rows), 10**100)
    summands = min(summands + 1, int(_partitions(n * m)) + 1)
    steps = min(n, 10**20) ** 1.5 * len(outer)
    return [
        Route("general linear", steps * (2e-4 + summands * (weights * 4e-9 + 1e-6)), answer, True)
    ]


def _whole_plan(outer: Vector, inner: Vector, rows: int) -> Plan:
    n, bound = sum(outer), tuple[int, ...]()
    if n * sum(inner) <= MAX_BOXES:  # each shape is dominated by n inner, and so is each transpose
        lengths, heights = (
            [n * sum(shape[:k]) // k for k in range(1, n * len(shape) + 1)]
            for shape in (inner, conjugate(inner))
        )
        bound = tuple(map(min, lengths[:rows], conjugate(tuple(heights))))
    routes = _by_characters(outer, inner, bound) + _by_general_linear(outer, inner, rows)
    if n * inner[0] < rows:  # transposing all gives fewer rows
        turned = _by_general_linear(
            conjugate(outer) if sum(inner) % 2 else outer, conjugate(inner), n * inner[0]
        )

        def back(route: Route, options: Options) -> WeightCounts:
            found = ((conjugate(x), count) for x, count in route.run(options).items())
            return dict(sorted((x for x in found if len(x[0]) <= rows), reverse=True))

        routes += [Route(x.name, x.best_seconds, partial(back, x), True) for x in turned]
    return routes


def _plain(outer: Vector, inner: Vector) -> WeightCounts | None:
    """The plethysm, if one of the shapes has at most one box."""
    if not (outer and inner):
        return {} if outer[1:] else {(): 1}
    return {inner: 1} if outer == (1,) else {outer: 1} if inner == (1,) else None


def whole(outer: Vector, inner: Vector, rows: int | None, options: Options) -> WeightCounts:
    most = min(sum(outer) * len(inner), inf if rows is None else rows)
    if (found := _plain(outer, inner)) is not None or len(inner) > most:
        return {x: count for x, count in (found or {}).items() if len(x) <= most}
    advice = (
        "up to about 50 boxes in all would do, or more with few `rows`; or ask for one coefficient"
    )
    return within_reach(_whole_plan(outer, inner, int(most)), "plethysm", advice, options)


def _is_zero(outer: Vector, inner: Vector, lam: Vector) -> bool:
    """Whether the sizes, or the rows of a tensor power, rule a shape out at every multiple."""
    n = sum(outer)
    if n * sum(inner) != sum(lam):
        return True
    return bool(lam) and (not len(inner) <= len(lam) <= n * len(inner) or lam[0] > n * inner[0])


def _weights(inner: Vector, rows: int) -> Matrix:
    group = reductive(gl(rows))
    table = all_weights(
        group, character(group, {group.unshown(inner + (0,) * (rows - len(inner))): 1})
    )
    return tuple(group.shown(w) for w, count in table.items() for _ in range(count))


def _in_symmetric_algebra(outer: Vector, inner: Vector, lam: Vector) -> "SignedSum":
    """By Cauchy, the Schur functors of V lie in the symmetric algebra of V times another space."""
    from .symmetric_algebras import multiplicity, tensor_weights

    return multiplicity(
        tensor_weights(identity(len(outer)), _weights(inner, len(lam))), (outer, lam)
    )


def _symmetric_seconds(outer: Vector, inner: Vector, lam: Vector) -> float:
    from .symmetric_algebras import seconds

    if len(lam) > _MOST_BEADS:
        return inf
    group = reductive(gl(len(lam)))
    size = len(outer) * group.dimension(group.unshown(inner + (0,) * (len(lam) - len(inner))))
    return seconds(size, (len(outer), len(lam)))


def _products_of_rows(outer: Vector, inner: Vector) -> Iterator[tuple[Fraction, Vector, Vector]]:
    """The plethysm as a combination of products of p_c[h_k], by Frobenius, Jacobi and Trudi.

    Each has a coefficient, the c of its factors from the largest down, and their k.
    """
    from .symmetric_algebras import signed_permutations

    signs, orders = signed_permutations(len(inner))
    terms = [
        (sign, [x - i + j for i, (x, j) in enumerate(zip(inner, order))])
        for sign, order in zip(signs.tolist(), orders.tolist())
    ]
    for cycles, value in power_sum_expansion(outer).items():
        products = Counter[Any]()
        for choice in product(terms, repeat=len(cycles)):
            factors = sorted(
                ((c, k) for c, (_, rows) in zip(cycles, choice) for k in rows), reverse=True
            )
            products[tuple(factors)] += prod(sign for sign, _ in choice)
        for factors, count in products.items():
            if count and min(k for _, k in factors) >= 0:
                lengths, rows = zip(*factors)
                yield Fraction(count * value, centraliser_order(cycles)), lengths, rows


def _deals(cycles: Vector, rows: Vector, lam: Vector) -> "SignedSum":
    """The coefficient of s_lam in a product of the p_c[h_k], as a sum over deals of its beads.

    A cycle of length c gets one bead in each class modulo c. The first deal of the empty shape's
    beads, from the highest down, fixes the origin and the sign.
    """
    import numpy as np

    from .._planning.vector_counts import in_lattice
    from .._vector_partitions.configuration import configuration
    from .._vector_partitions.sizes import integer_array
    from .symmetric_algebras import signed_permutations

    size, units = sum(cycles), identity(len(cycles))
    moduli, starts = np.repeat(cycles, cycles), np.cumsum((0, *cycles[:-1]))
    empty = np.arange(size)[::-1]
    beads = integer_array([lam + (0,) * (size - len(lam))])[0] + empty
    fits = (beads[None, :] % moduli[:, None] == (empty % moduli)[:, None]).astype(bool)
    signs, orders = signed_permutations(size)
    kept = fits[np.arange(size), orders].all(axis=1)
    taken = integer_array([[c * k for c, k in zip(cycles, rows)]])
    points = np.add.reduceat(beads[orders[kept]] - empty, starts, axis=1) - taken
    vectors = tuple(
        tuple(lcm(cycles[i], cycles[j]) * (x - y) for x, y in zip(units[i], units[j]))
        for i, j in combinations(range(len(cycles)), 2)
        for _ in range(gcd(cycles[i], cycles[j]))
    )
    inside = (np.cumsum(points, axis=1) >= 0).all(axis=1)
    return in_lattice(
        configuration(vectors, len(cycles)), points[inside], signs[kept][inside, None]
    )


def _deals_seconds(outer: Vector, inner: Vector) -> float:
    if (beads := sum(outer) * len(inner)) > _MOST_BEADS:
        return inf
    from .._planning.vector_counts import sum_seconds

    each = sum_seconds(max(comb(beads - 1, 2), 1), max(beads - 2, 1), factorial(beads) / 20)
    return factorial(len(inner)) ** sum(outer) * (each + _partitions(sum(outer)) * 1e-3)


def _by_deals(outer: Vector, inner: Vector, lam: Vector, options: Options) -> int:
    from .._planning.vector_counts import total

    found, terms = Fraction(), [*_products_of_rows(outer, inner)]
    for done, (factor, cycles, rows) in enumerate(terms):
        stage = options.stage(done, len(terms))
        if cycles[0] == 1 and len(cycles) < _MOST_BEADS:  # a Kostka number, which the modules have
            found += factor * tableaux.kostka(lam, rows, (), stage)
        else:
            found += factor * total(_deals(cycles, rows, lam), stage)
    if found.denominator != 1:
        raise ArithmeticError("the terms did not add up to an integer; please report this")
    return int(found)


def plan(outer: Vector, inner: Vector, lam: Vector) -> Plan:
    expansions = _by_characters(outer, inner, lam) + _by_general_linear(outer, inner, len(lam))
    routes = [
        Route(x.name, x.best_seconds, lambda at, x=x: x.run(at).get(lam, 0), True)
        for x in expansions
    ]
    if any(x.best_seconds < _QUICK_SECONDS for x in routes):
        return routes
    from .._planning.vector_counts import total

    def by_symmetric_algebra(options: Options) -> int:
        return total(_in_symmetric_algebra(outer, inner, lam), options)

    return [
        *routes,
        Route(
            "symmetric algebra", _symmetric_seconds(outer, inner, lam), by_symmetric_algebra, True
        ),
        Route(
            "deals of beads",
            _deals_seconds(outer, inner),
            partial(_by_deals, outer, inner, lam),
            True,
        ),
    ]


def coefficient(outer: Vector, inner: Vector, lam: Vector, options: Options) -> int:
    if (found := _plain(outer, inner)) is not None:
        return found.get(lam, 0)
    if _is_zero(outer, inner, lam):
        return 0
    if lam[0] < len(lam):
        outer, inner, lam = (
            conjugate(outer) if sum(inner) % 2 else outer,
            conjugate(inner),
            conjugate(lam),
        )
        if _is_zero(outer, inner, lam):
            return 0
    return within_reach(plan(outer, inner, lam), "plethysm coefficient", _REACH, options)


def stretched(
    outer: Vector, inner: Vector, lam: Vector, which: str, options: Options
) -> "Constituents":
    """With lam and the inner or the outer shape times t.

    It is one quasi-polynomial from t = 1 on.
    """
    from .._planning.vector_series import eventual
    from .._polyhedra.interpolation import Constituents, plus

    def at(t: int, shape: Vector) -> Vector:
        return tuple([t * x for x in shape])

    fixed = inner if which == "outer" else outer
    if not (outer and inner) or fixed == (1,):
        return Constituents([[coefficient(outer, inner, lam, options)]])
    if sum(outer) * sum(inner) != sum(lam) or len(lam) < len(inner):
        return Constituents([[]])

    def of_outer(options: Options) -> Constituents:
        return eventual(
            lambda t: _in_symmetric_algebra(at(t, outer), inner, at(t, lam)), 1, sum(lam), options
        )

    def of_inner(options: Options) -> Constituents:
        found, far = (
            Constituents([[]]),
            1 << 10,
        )  # from there on, no row of a determinant is negative
        terms = (
            [*_products_of_rows(outer, at(far, inner))]
            if len(lam) <= sum(outer) * len(inner)
            else []
        )
        for done, (factor, cycles, rows) in enumerate(terms):
            lines = [divmod(k + far // 2, far) for k in rows]

            def deals(t: int, cycles: Vector = cycles, lines: Any = lines) -> "SignedSum":
                return _deals(cycles, tuple(t * x + y - far // 2 for x, y in lines), at(t, lam))

            term = eventual(deals, lcm(*cycles), sum(lam), options.stage(done, len(terms)))
            found = plus(found, factor, term)
        return found

    seconds = (
        _symmetric_seconds(outer, inner, lam)
        if which == "outer"
        else 10 * _deals_seconds(outer, inner)
    )
    route = Route("cones along rays", 10 * seconds, of_outer if which == "outer" else of_inner)
    return within_reach(
        [route],
        "stretched plethysm coefficient",
        _REACH.partition("; or ")[2] + " would do",
        options,
    )
