"""The terms of cones in exact rationals, with no compiler: for small questions and for formulas."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations
from math import factorial, gcd
from random import Random
from typing import Any, NamedTuple

from flint import fmpq, fmpq_poly, fmpz

from .._interrupts import cached_property
from .._lie.linear import Matrix, Vector, dot
from .._polyhedra.lattices import scaled_inverse
from .configuration import Configuration

Tick = Callable[[], object]


class ClassTerm(NamedTuple):
    """The part of a term that comes from one class of characters, which is a map onto Z/k."""

    form: Vector  # the map
    polynomials: list[Any]  # in L(b), for each image of b


def _characters(inverse: Matrix, size: int, tick: Tick) -> Iterator[tuple[int, Vector]]:
    """The order and the form of each class. The rows of the inverse generate the characters."""
    elements = [(0,) * len(inverse)]
    for row in inverse:
        known, coset = {*elements}, [*elements]
        while (coset := [tuple((x + y) % size for x, y in zip(e, row)) for e in coset])[
            0
        ] not in known:
            tick()
            elements += coset
    taken = set[Vector]()
    for element in sorted(elements, key=lambda e: -gcd(size, *e)):
        if element not in taken:
            order = size // gcd(size, *element)
            taken.update(tuple(k * x % size for x in element) for k in range(order))
            yield order, tuple(x * order // size for x in element)


@cache
def _series(length: int) -> tuple[Any, Any, Any]:
    """exp(x) and x / (1 - exp(x)) to a length, and the power of x that cuts a series there."""
    exponential = fmpq_poly([fmpq(1, factorial(n)) for n in range(length)])
    todd = fmpq_poly([-fmpq.bernoulli(n) / factorial(n) for n in range(length)])
    return exponential, todd, fmpq_poly([0] * length + [1])


def _ramanujan_sums(order: int) -> list[int]:
    sums = [0] * order
    for divisor in (x for x in range(1, order + 1) if order % x == 0):
        value = int(fmpz(order // divisor).moebius_mu()) * divisor
        sums[::divisor] = [x + value for x in sums[::divisor]]
    return sums


def _divided(table: list[Any], step: int, cost: Any, length: int, tick: Tick) -> list[Any]:
    """Divide by 1 - x^step exp(cost t), where the table adds up to 0 along each cycle."""
    order, cycles, t = len(table), gcd(len(table), step), fmpq_poly([0, 1])
    (exponential, todd, longer), end, size = (
        _series(length + 1),
        _series(length)[2],
        order // cycles,
    )
    factor, found = exponential(cost * t), [*table]
    for first in range(cycles):
        places, value = [(first + step * i) % order for i in range(1, size + 1)], fmpq_poly()
        for g in places:
            value = (value * factor + table[g]) % longer
            tick()
        value = value // t * todd(size * cost * t) / (size * cost) % end
        for g in places:
            found[g] = value = (value * factor + table[g]) % end
    return found


class Cone:
    """The cone on one basis of the vectors."""

    def __init__(self, vectors: Configuration, basis: Vector, inverse: Matrix, size: int) -> None:
        self._vectors, self.basis, self.walls, self.size = vectors, basis, inverse, size
        self._classes: list[ClassTerm] = []
        self.costs: Sequence[int] = ()  # of all the vectors; `every_cone` chooses them

    def is_generic(self, costs: Sequence[int]) -> bool:
        """Whether no other vector has the cost that the basis would give it."""
        form = [dot((costs[j] for j in self.basis), column) for column in zip(*self.walls)]
        pairs = zip(self._vectors.vectors, costs)
        return sum(dot(form, x) == self.size * cost for x, cost in pairs) == len(self.basis)

    def holds(self, *points: Sequence[Any]) -> bool:
        """Whether it holds the first point, moved a little towards each next one and the nudge."""
        points = (*points, self._vectors.nudge)
        values = ((*(dot(h, x) for x in points), *h) for h in self.walls)
        return all(next(filter(None, row)) > 0 for row in values)

    @cached_property
    def form(self) -> list[Any]:
        """The form L, which has the costs of the basis as its values."""
        costs = [self.costs[j] for j in self.basis]
        return [fmpq(dot(costs, column), self.size) for column in zip(*self.walls)]

    def classes(self, tick: Tick = tuple) -> list[ClassTerm]:
        if not self._classes:
            classes = _characters(self.walls, self.size, tick)
            self._classes = [self._class_term(*x, tick) for x in classes]
        return self._classes

    def _class_term(self, order: int, form: Vector, tick: Tick) -> ClassTerm:
        every = self._vectors.vectors
        others = [
            (x, cost) for j, (x, cost) in enumerate(zip(every, self.costs)) if j not in self.basis
        ]
        factors = [(dot(form, x) % order, cost - dot(self.form, x)) for x, cost in others]
        poles = [cost for step, cost in factors if not step]
        (_, todd, end), series = _series(len(poles) + 1), fmpq_poly([fmpq(1, self.size)])
        for cost in poles:
            series = series * todd(fmpq_poly([0, cost])) / cost % end
        table = [x * series for x in _ramanujan_sums(order)]
        for step, cost in factors:
            table = _divided(table, step, cost, len(poles) + 1, tick) if step else table
        powers = range(len(poles) + 1)
        return ClassTerm(
            form, [fmpq_poly([x[len(poles) - k] / factorial(k) for k in powers]) for x in table]
        )


def _small_costs(cones: Sequence[Cone], size: int, tick: Tick) -> list[int]:
    """Generic costs. The sum depends on none of them, but small ones keep its fractions short."""
    chance, most = Random(0), 8
    while True:
        costs, most = [chance.randint(-most, most) for _ in range(size)], most + most // 4
        tick()
        if all(cone.is_generic(costs) for cone in cones):
            return costs


@lru_cache(maxsize=16)
def _listed(vectors: Configuration) -> list[Cone]:
    return []


def every_cone(vectors: Configuration, tick: Tick = tuple) -> list[Cone]:
    """The cones on all the bases, which are kept with their terms for the last few matrices."""
    if not (kept := _listed(vectors)):
        found = []
        for basis in combinations(range(len(vectors.vectors)), vectors.rank):
            tick()
            inverse, size = scaled_inverse([*zip(*(vectors.vectors[j] for j in basis))])
            found += [Cone(vectors, basis, inverse, size)] if size else []
        costs = _small_costs(found, len(vectors.vectors), tick)
        for cone in found:
            cone.costs = costs
        kept[:] = found
    return kept


def _whole(value: Any) -> int:
    if value.q != 1:
        raise ArithmeticError("the cones' terms did not add up to an integer; please report this")
    return int(value.p)


def count(vectors: Configuration, point: Sequence[int], tick: Tick) -> int:
    total = fmpq()
    for cone in (x for x in every_cone(vectors, tick) if x.holds(point)):
        value = dot(cone.form, point)
        for form, polynomials in cone.classes(tick):
            total += polynomials[dot(form, point) % len(polynomials)](value)
    tick()
    return _whole(total)


def stable_from(walls: Matrix, direction: Sequence[int], offset: Sequence[int]) -> int:
    """The least n from which offset + n * direction is strictly on its last side of some walls."""
    pairs = ((dot(h, direction), dot(h, offset)) for h in walls)
    return max((-y // x + 1 for x, y in pairs if x), default=0)


class ExactRays:
    """The sum of weight * count(offset + n * direction), as `rays.Rays` has it."""

    def __init__(
        self, vectors: Configuration, rays: Sequence[tuple[Any, Any, int]], tick: Tick
    ) -> None:
        parts, self.start = defaultdict[tuple[int, int], Any](fmpq_poly), 0
        cones = every_cone(vectors, tick)
        walls = tuple({h for cone in cones for h in cone.walls})
        for direction, offset, weight in rays:
            self.start = max(self.start, stable_from(walls, direction, offset))
            for cone in (x for x in cones if x.holds(direction, offset)):
                line = fmpq_poly([dot(cone.form, offset), dot(cone.form, direction)])
                for form, polynomials in cone.classes(tick):
                    order, first, step = len(polynomials), dot(form, offset), dot(form, direction)
                    for n in range(period := order // gcd(order, step)):
                        parts[period, n] += weight * polynomials[(first + n * step) % order](line)
            tick()
        self._parts = {key: x for key, x in parts.items() if x}
        self.poles: dict[int, int] = {}
        for (period, _), polynomial in self._parts.items():
            self.poles[period] = max(self.poles.get(period, 0), polynomial.degree() + 1)
        self.seen_poles = self.poles

    def values(self, first: int, count: int, bits: int) -> list[int]:
        def value(n: int) -> Any:
            keys = ((period, n % period) for period in self.poles)
            return sum((self._parts[key](n) for key in keys if key in self._parts), fmpq())

        return [_whole(value(n)) for n in range(first, first + count)]
