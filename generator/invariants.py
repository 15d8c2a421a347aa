"""The vertices of a root system's torus, and the polynomials that their stabilisers fix.

A vertex is a point where the roots that are 1 have full rank, so it is a pole of the partition
function's generating series. A vertex and one such polynomial make a moment. See docs/method.md.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from kostant._lie.diagrams import classify
from kostant._lie.linear import Matrix, Vector, apply, dot, identity, negated
from kostant._lie.systems import RootSystem, root_system


class Point(NamedTuple):
    """The point of the torus where root a is exp(2 pi i form . a / order)."""

    order: int
    form: Vector

    def turns(self, system: RootSystem, weight: Sequence[int]) -> Fraction:
        """The angle of a weight's value here."""
        scaled = dot(self.form, system.scaled_root_coordinates(weight))
        return Fraction(scaled, self.order * system.determinant)

    def on(self, nodes: Sequence[int]) -> tuple[Fraction, ...]:
        """The angles of some simple roots, which the centre does not change."""
        return tuple(Fraction(self.form[j], self.order) % 1 for j in nodes)


class Conjugate(NamedTuple):
    """The image of a vertex under a Weyl element w."""

    point: Point
    sign: int  # det w
    images: Matrix  # w applied to each simple root


class PowerSum(NamedTuple):
    """The sum of (form . y)^degree over an orbit of linear forms."""

    degree: int
    forms: Matrix


@cache
def vertices(system: RootSystem) -> tuple[Point, ...]:
    """The vertices of the alcove, except any that the centre carries to an earlier one."""
    nodes, found, seen = range(system.rank), [], set[tuple[Fraction, ...]]()
    corners = map(Point, system.marks, identity(system.rank))
    for vertex in (Point(1, (0,) * system.rank), *corners):
        if vertex.on(nodes) not in seen:
            found.append(vertex)
            seen |= {x.point.on(nodes) for x in conjugates(system, vertex)}
    return tuple(found)


def fixed_roots(system: RootSystem, point: Point) -> list[Vector]:
    return [root for root in system.positive_roots if dot(point.form, root) % point.order == 0]


def degree(system: RootSystem, vertex: Point) -> int:
    """The degree of the residue at a vertex. Invariants of a higher degree give moments of 0."""
    return len(fixed_roots(system, vertex)) - system.rank


@cache
def conjugates(system: RootSystem, vertex: Point) -> tuple[Conjugate, ...]:
    first = Conjugate(vertex, 1, identity(system.rank))
    return tuple(_orbit(system, first, range(system.rank)).values())


def double_cosets(system: RootSystem, vertex: Point, node: int) -> Iterator[list[Conjugate]]:
    """The conjugates, in orbits of the Weyl group of the diagram without a node."""
    others, seen = [j for j in range(system.rank) if j != node], set[Vector]()
    for conjugate in conjugates(system, vertex):
        if _place(system, conjugate.point) not in seen:
            orbit = _orbit(system, conjugate, others)
            seen |= orbit.keys()
            yield [*orbit.values()]


def _place(system: RootSystem, point: Point) -> Vector:
    """A key that identifies a point of the torus: the values of the fundamental weights there."""
    modulus = point.order * system.determinant
    return tuple(dot(point.form, weight) % modulus for weight in zip(*system.to_roots))


def _orbit(system: RootSystem, first: Conjugate, nodes: Sequence[int]) -> dict[Vector, Conjugate]:
    queue, found = [first], {_place(system, first.point): first}
    for (order, form), sign, images in queue:
        for k in nodes:
            row = system.cartan[k]
            point = Point(order, tuple(x - form[k] * a for x, a in zip(form, row)))
            if (place := _place(system, point)) not in found:
                reflected = tuple((*r[:k], r[k] - dot(row, r), *r[k + 1 :]) for r in images)
                found[place] = Conjugate(point, -sign, reflected)
                queue.append(found[place])
    return found


@cache
def power_sums(system: RootSystem, vertex: Point) -> tuple[PowerSum, ...]:
    """Free generators of the invariants of a vertex's stabiliser, in types A to D, E6 and E7."""
    simple = [
        root if vertex.form[j] == 0 else negated(system.marks)
        for j, root in enumerate(identity(system.rank))
    ]
    bonds = {
        (i, j): bond
        for i, a in enumerate(simple)
        for j, b in enumerate(simple)
        if i != j and (bond := dot(system.coroot(a), system.labels(b)))
    }
    found, left = [], [*range(system.rank)]
    while left:
        nodes = [left.pop(0)]
        for i in nodes:
            nodes += [j for j in left if (i, j) in bonds]
            left = [j for j in left if j not in nodes]
        family, order = classify(bonds, tuple(sorted(nodes)))
        part, columns = root_system(family, len(nodes)), tuple(zip(*(simple[j] for j in order)))
        for power, node in _basic_invariants(part):
            forms = (
                apply(columns, part.scaled_root_coordinates(x))
                for x in _fundamental_orbit(part, node)
            )
            found.append(PowerSum(power, tuple(forms)))
    return tuple(found)


def _basic_invariants(system: RootSystem) -> list[tuple[int, int]]:
    """The degree of each basic invariant, and a fundamental weight whose power sum gives it."""
    rank = system.rank
    if system.name == "E6":  # the weights of the 27
        return [(power, 0) for power in (2, 5, 6, 8, 9, 12)]
    if system.name == "E7":  # the weights of the 56
        return [(power, 6) for power in (2, 6, 8, 10, 12, 14, 18)]
    even = [(power, 0) for power in range(2, 2 * rank + 1, 2)]
    return {
        "A": [(power, 0) for power in range(2, rank + 2)],
        "B": even,
        "C": even,
        "D": [*even[:-1], (rank, rank - 1)],  # that of a half-spin weight holds the Pfaffian
    }[system.family]


def _fundamental_orbit(system: RootSystem, node: int) -> list[Vector]:
    orbit = [identity(system.rank)[node]]
    for weight in orbit:
        lower = (system.reflect(weight, j) for j, label in enumerate(weight) if label > 0)
        orbit += [x for x in lower if x not in orbit]
    return orbit


def monomials(degrees: Sequence[int], total: int) -> list[Vector]:
    """The exponents of all the products of one degree."""
    if not degrees:
        return [] if total else [()]
    return [
        (k, *rest)
        for k in range(total // degrees[0] + 1)
        for rest in monomials(degrees[1:], total - k * degrees[0])
    ]
