"""Products of simple algebras and u(1). Everything here splits a weight, and joins the answers.

A weight is one flat tuple: each factor's Dynkin labels, and then its charge if it has one. gl(n) is
sl(n) with a charge, which is the sum of the n integers that users see.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import accumulate, pairwise
from math import prod
from typing import Any, NamedTuple

from .._interrupts import cached_property
from . import bases, weyl
from .linear import Number, Vector, identity, negated, ratio
from .systems import RootSystem, root_system

Weight = tuple[Any, ...]  # whole labels, and charges that may be fractions
Table = dict[Weight, int]


def plain(x: Number) -> Number:
    """An int if it is whole."""
    return x.numerator if x.denominator == 1 else x


class Factor(NamedTuple):
    """A simple algebra; or u(1), which has no system; or gl(n), whose `matrices` is n."""

    system: RootSystem | None
    matrices: int = 0

    @property
    def name(self) -> str:
        return f"gl({self.matrices})" if self.matrices else str(self.system or "U1")

    @property
    def rank(self) -> int:
        return self.matrices or (self.system.rank if self.system else 1)

    def width(self, basis: str) -> int:
        return bases.width(self.system, basis) if self.system and not self.matrices else self.rank

    def shown(self, weight: Weight, basis: str) -> Weight:
        """In a user's coordinates. Those of gl(n) and u(1) are the same in every basis."""
        if self.matrices:
            parts = [*accumulate(reversed(weight[:-1]), initial=0)][::-1]
            shift = ratio(weight[-1] - sum(parts), self.matrices)
            return tuple([x + shift for x in parts])
        return bases.from_labels(self.system, weight, basis) if self.system else (plain(*weight),)

    def of_parts(self, parts: Sequence[Any]) -> Weight:
        """The weight of gl(n) that is `shown` as these."""
        return (*(x - y for x, y in pairwise(parts)), sum(parts))


U1 = Factor(None)


def gl(n: int) -> Factor:
    return Factor(root_system("A", n - 1) if n > 1 else None, n)


class Part(NamedTuple):
    """A simple factor, and where its labels are."""

    system: RootSystem
    place: slice


class Reductive:
    """Any algebra, simple ones too. Get it from `reductive`, which keeps one object for each."""

    def __init__(self, factors: tuple[Factor, ...]) -> None:
        self.factors, self.name = factors, "x".join(factor.name for factor in factors)
        starts = [*accumulate((factor.rank for factor in factors), initial=0)]
        self.rank, self.places = starts[-1], tuple(map(slice, starts, starts[1:]))
        self.parts = tuple(
            Part(x.system, slice(k, k + x.system.rank)) for x, k in zip(factors, starts) if x.system
        )
        self.nodes = tuple(k for _, place in self.parts for k in range(place.start, place.stop))
        self.charges = tuple(sorted({*range(self.rank)} - {*self.nodes}))
        self.simple = self.parts[0].system if len(factors) == 1 and not self.charges else None
        self.has_gl = any(factor.matrices for factor in factors)
        self.zero: Weight = (0,) * self.rank
        self.rho: Weight = tuple(int(k not in self.charges) for k in range(self.rank))

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, tuple[Factor, ...]]:
        return reductive, self.factors

    def width(self, basis: str) -> int:
        return sum(factor.width(basis) for factor in self.factors)

    def shown(self, weight: Weight, basis: str = "dynkin") -> Weight:
        """In a user's coordinates, one factor after another."""
        if basis == "dynkin" and not self.charges:
            return weight
        pairs = zip(self.factors, self.places)
        return tuple([x for factor, place in pairs for x in factor.shown(weight[place], basis)])

    def unshown(self, coordinates: Sequence[Any]) -> Weight:
        """The linear map that undoes `shown` in Dynkin labels."""
        pieces = ((x, coordinates[at]) for x, at in zip(self.factors, self.places))
        return tuple([plain(y) for x, w in pieces for y in (x.of_parts(w) if x.matrices else w)])

    def _each(self, change: Callable[[RootSystem, Vector], Vector], weight: Weight) -> list[Any]:
        image = [*weight]
        for system, place in self.parts:
            image[place] = change(system, weight[place])
        return image

    def dominant(self, weight: Weight) -> Weight:
        return tuple(self._each(weyl.dominant, weight))

    def dual(self, lam: Weight) -> Weight:
        image = self._each(RootSystem.dual, lam)
        for k in self.charges:
            image[k] = -image[k]
        return tuple(image)

    def dimension(self, lam: Weight) -> int:
        return prod([weyl.dimension(system, lam[place]) for system, place in self.parts])

    def orbit_size(self, lam: Weight) -> int:
        return prod([_orbit_size(system, (*map(bool, lam[at]),)) for system, at in self.parts])

    def orbit(self, lam: Weight, first: int = 0) -> Iterator[Weight]:
        """Under the Weyl groups of the simple factors from the `first` on."""
        if first == len(self.parts):
            yield lam
            return
        system, place = self.parts[first]
        for image in weyl.orbit(system, lam[place]):
            yield from self.orbit(lam[: place.start] + image + lam[place.stop :], first + 1)

    @cached_property
    def weyl_order(self) -> int:
        return prod(system.weyl_order for system, _ in self.parts)

    @cached_property
    def heights(self) -> Vector:
        """Twice the height of each unit vector: the sum of the positive coroots."""
        heights = [0] * self.rank
        for system, place in self.parts:
            units = identity(system.rank)
            heights[place] = [2 * system.scaled_height(x) // system.determinant for x in units]
        return tuple(heights)

    def _placed(self, place: slice, labels: Vector) -> Weight:
        return self.zero[: place.start] + labels + self.zero[place.stop :]

    @cached_property
    def simple_roots(self) -> dict[int, Weight]:
        """By node."""
        roots = (self._placed(at, x) for system, at in self.parts for x in zip(*system.cartan))
        return dict(zip(self.nodes, roots))

    @cached_property
    def positive_roots(self) -> tuple[Weight, ...]:
        """A factor at a time, by height."""
        return tuple(
            self._placed(place, system.labels(root))
            for system, place in self.parts
            for root in sorted(system.positive_roots, key=lambda root: (sum(root), negated(root)))
        )

    @cached_property
    def highest_roots(self) -> tuple[Weight, ...]:
        return tuple(self._placed(at, system.labels(system.marks)) for system, at in self.parts)


@cache
def _orbit_size(system: RootSystem, nonzero: Vector) -> int:
    return weyl.orbit_size(system, nonzero)


@cache
def reductive(*factors: Factor) -> Reductive:
    return Reductive(factors)


def as_reductive(system: RootSystem) -> Reductive:
    return reductive(Factor(system))
