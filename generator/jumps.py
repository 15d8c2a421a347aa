"""The jump of a diagram's moments at a wall, in terms of the moments of the diagram less a node.

Write y = e y' + z w, where w is the node's fundamental coweight and y' is along the other nodes.
The jump of the moment of an invariant q is the residue in z of q(y) exp(t z) over the roots that
hold the node. Each power of e in it is an invariant in y'. Those are written in the smaller
diagram's basis by solving exactly at more points y' than the basis has members.
"""

import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice, product
from math import factorial, prod
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mat, fmpq_mpoly_ctx

from kostant._lie.linear import Vector, apply, dot
from kostant._lie.systems import RootSystem, Subdiagram

from . import invariants
from .invariants import Conjugate, Point
from .residues import in_ring, minimal, taylor

Series = Any  # flint.fmpq_mpoly in e, and a root of unity whose order is the vertex's

_SPARE_POINTS = 3  # at which a solution is checked
_LARGEST_COORDINATE = 999
_RING = fmpq_mpoly_ctx.get(("e", "root"))
_E, _ROOT = _RING.gens()


class Moment(NamedTuple):
    """A vertex, and an invariant by its exponents of the `power_sums`."""

    vertex: Point
    exponents: Vector


class Share(NamedTuple):
    """One term of a jump: `moment` gains coefficient * t^power * each part's `inner` moment."""

    moment: Moment | None  # None for the count itself
    twist: int  # the coefficient is also multiplied by this power of the root of unity
    inner: tuple[Moment, ...]
    power: int
    coefficient: Fraction


class Pole(NamedTuple):
    """A conjugate of a vertex that is a vertex of each part as well."""

    vertex: Point
    conjugate: Conjugate
    inner: tuple[Point, ...]


def poles(system: RootSystem, node: int, parts: Sequence[Subdiagram]) -> Iterator[Pole]:
    """The poles at a node, one from each orbit of the Weyl group of the parts."""
    choices = {
        tuple(vertex.on(range(part.system.rank)) for vertex, part in zip(inner, parts)): inner
        for inner in product(*(invariants.vertices(part.system) for part in parts))
    }
    for vertex in invariants.vertices(system):
        for orbit in invariants.double_cosets(system, vertex, node):
            for conjugate in orbit:
                if (key := tuple(conjugate.point.on(part.nodes) for part in parts)) in choices:
                    yield Pole(vertex, conjugate, choices[key])
                    break


def shares(
    system: RootSystem,
    node: int,
    parts: Sequence[Subdiagram],
    pole: Pole,
    moments: Sequence[Moment] | None,
) -> Iterator[Share]:
    """A pole's part of the jump of some moments at its vertex, or else of the count."""
    depth = sum(invariants.degree(x.system, vertex) for x, vertex in zip(parts, pole.inner))
    degrees = [[q.degree for q in _power_sums(x, vertex)] for x, vertex in zip(parts, pole.inner)]
    bases = [
        invariants.monomials([d for some in degrees for d in some], n) for n in range(depth + 1)
    ]
    chance, samples, values = random.Random(system.name), [], []
    for _ in range(max(map(len, bases)) + _SPARE_POINTS):
        along = [chance.randint(1, _LARGEST_COORDINATE) * (j != node) for j in range(system.rank)]
        y = apply(tuple(zip(*system.cartan)), along)
        samples.append(_integrands(system, node, pole, moments, y, depth))
        values.append(
            [
                sum(dot(form, part.restrict(y)) ** q.degree for form in q.forms)
                for part, vertex in zip(parts, pole.inner)
                for q in _power_sums(part, vertex)
            ]
        )
    outer = invariants.degree(system, pole.vertex) - depth
    for n, basis in enumerate(bases):
        wanted = [x for x in samples[0] if outer + n >= x[1]]
        rows = (
            [prod(map(pow, sums, x)) for x in basis]
            + [sample[moment, size, twist][n, twist] for moment, size, twist in wanted]
            for sums, sample in zip(values, samples)
        )
        for exponents, solution in zip(basis, _solve(len(basis), rows)):
            stream = iter(exponents)
            inner = [Moment(v, tuple(islice(stream, len(d)))) for v, d in zip(pole.inner, degrees)]
            if any(_vanishes(part.system, x) for part, x in zip(parts, inner)):
                continue
            for (moment, size, twist), x in zip(wanted, solution):
                if x:
                    power = outer + n - size
                    coefficient = Fraction(int(x.p), int(x.q) * factorial(power))
                    yield Share(moment, twist, tuple(inner), power, coefficient)


def _power_sums(part: Subdiagram, vertex: Point) -> tuple[invariants.PowerSum, ...]:
    return invariants.power_sums(part.system, vertex)


def _degree(system: RootSystem, moment: Moment) -> int:
    return dot((q.degree for q in invariants.power_sums(system, moment.vertex)), moment.exponents)


def _vanishes(system: RootSystem, moment: Moment) -> bool:
    return _degree(system, moment) > invariants.degree(system, moment.vertex)


def _solve(unknowns: int, rows: Iterator[list[Any]]) -> list[list[Any]]:
    """Write the later columns in terms of the first ones, which must be a basis for them."""
    reduced, rank = fmpq_mat([*islice(rows, unknowns + _SPARE_POINTS)]).rref()
    if rank != unknowns or any(reduced[k, k] != 1 for k in range(unknowns)):
        raise ArithmeticError("a jump is not a sum of invariants; please report this")
    return [[reduced[j, k] for k in range(unknowns, reduced.ncols())] for j in range(unknowns)]


def _integrands(
    system: RootSystem,
    node: int,
    pole: Pole,
    moments: Sequence[Moment] | None,
    y: Vector,
    depth: int,
) -> dict[tuple[Moment | None, int, int], Series]:
    """The integrands at z = 1, up to e^depth, keyed by moment, degree of invariant and twist."""
    images, cutoff = tuple(zip(*pole.conjugate.images)), _E ** (depth + 1)

    def linear(form: Vector) -> Series:
        image = apply(images, form)
        return dot(image, y) * _E + image[node]

    factor = _RING.constant(pole.conjugate.sign)
    for root in invariants.fixed_roots(system, pole.vertex):
        if height := (image := apply(images, root))[node]:
            ratio = fmpq(-dot(image, y), height)
            inverse = _RING.from_dict({(n, 0): ratio**n / height for n in range(depth + 1)})
            factor = factor * inverse % cutoff
        elif min(image) < 0:
            factor = -factor
    if moments is None:
        todd = _todd(system, pole.vertex, [*map(linear, system.positive_roots)], factor, cutoff)
        twists = range(minimal(pole.vertex.order).degree())
        return {(None, n, twist): x for n, x in enumerate(todd) for twist in twists}
    generators = invariants.power_sums(system, pole.vertex)
    sums = [sum(linear(form) ** q.degree for form in q.forms) % cutoff for q in generators]
    return {
        (x, _degree(system, x), 0): prod(map(pow, sums, x.exponents)) % cutoff * factor % cutoff
        for x in moments
    }


def _todd(
    system: RootSystem, vertex: Point, roots: Sequence[Series], factor: Series, cutoff: Series
) -> list[Series]:
    """The homogeneous parts of the factor times the product of the roots' Todd series.

    A root's series is that of `taylor`, twisted by its value at the vertex. Their logarithms add,
    and Newton's identities take the exponential. Reducing by `cutoff` drops high powers of e, and
    reducing by `relation` uses the minimal polynomial of the root of unity.
    """
    order, degree = vertex.order, invariants.degree(system, vertex)
    relation, sums = in_ring(minimal(order), _ROOT), [0 * _E] * (degree + 1)
    for root, x in zip(system.positive_roots, roots):
        angle, power = dot(vertex.form, root) % order, 1
        factor = factor * in_ring(taylor(0, order, angle), _ROOT) % relation
        for n in range(1, degree + 1):
            power = power * x % cutoff
            sums[n] += power * _logarithm_in_ring(n, order, angle)
    found = [factor]
    for n in range(1, degree + 1):
        found.append(sum(sums[n - k] * found[k] for k in range(n)) % cutoff % relation / n)
    return found


@cache
def _logarithm_in_ring(degree: int, order: int, angle: int) -> Series:
    return in_ring(_logarithm(degree, order, angle), _ROOT)


@cache
def _logarithm(degree: int, order: int, angle: int) -> Any:
    """The coefficient of x^degree in x f' / f, where f is the series of `taylor`."""
    series = [taylor(k, order, angle) for k in range(degree + 1)]
    known = sum(_logarithm(k, order, angle) * series[degree - k] for k in range(1, degree))
    inverse = series[0].xgcd(minimal(order))[1]
    return (degree * series[degree] - known) * inverse % minimal(order)
