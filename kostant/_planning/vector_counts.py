"""The plans for vector partition functions: counts at some points, and signed sums of them."""

from collections.abc import Callable, Sequence
from functools import partial
from math import comb, inf, prod
from time import perf_counter
from typing import Any, NamedTuple

import numpy as np

from .._errors import TooLargeError, duration, rounded
from .._lie.linear import dot
from .._polyhedra.arrays import Array, exact_product
from .._vector_partitions import exact, recursion
from .._vector_partitions.configuration import Configuration
from .._vector_partitions.kernels import COUNTS
from .._vector_partitions.sizes import MAX_CONES, MAX_LISTED, count_bits, integer_array
from . import tasks
from .options import DEFAULTS, Options
from .planner import follow
from .routes import Plan, Route, Tick

MOST_LISTED = 200_000  # sets of vectors that the interpreter may try as bases

_CHUNK = 4096  # points that share one walk
# Seconds: of the recursion's step; of the interpreter's basis, and of an element of a cone's group
# for each vector; of a compiled call, a cone, and a point in a cone.
_STEP, _BASIS, _ELEMENT, _CALL, _CONE, _PAIR = 2e-6, 1e-4, 1e-5, 6e-4, 5e-6, 1e-7


class SignedSum(NamedTuple):
    """A sum of counts. The weight of a point is the product of its factors, over the divisor."""

    vectors: Configuration
    points: Array  # in the coordinates of the lattice
    factors: Array  # a row for each point
    divisor: int = 1


def in_lattice(
    vectors: Configuration, points: Array, factors: Array, divisor: int = 1
) -> SignedSum:
    """The sum over those of some points, in the given coordinates, that are in the lattice."""
    inside, found = vectors.lattice_points(points)
    return SignedSum(vectors, found, factors[inside], divisor)


def ticker(options: Options) -> Tick:
    return partial(options.progress, 0, 1) if options.progress else tuple


def likely_cones(size: int, rank: int) -> float:
    """About how many cones hold a point: a part of McMullen's bound for their polytope."""
    low = (degree := size - rank) // 2
    most = (
        comb(size - low, rank) + comb(size - degree + low - 1 + degree % 2, rank) if degree else 1
    )
    return min(most, comb(size, rank) / (1 + rank**2 / 8), 1e100)


def sum_seconds(size: int, rank: int, points: float) -> float:
    """About the time of a signed sum in compiled code, from its shape alone."""
    return _CALL + likely_cones(size, rank) * (_CONE + points * _PAIR) * (1 + (size - rank) / 20)


def interpreted_seconds(vectors: Configuration, points: int) -> float:
    size, rank = len(vectors.vectors), vectors.rank
    if (bases := comb(size, rank)) > MOST_LISTED:
        return inf
    entries = sorted(max(map(abs, x)) for x in vectors.vectors)
    each = min(prod(entries[-rank:]), 1e100) * vectors.degree * _ELEMENT
    return bases * (_BASIS + points * _ELEMENT) + likely_cones(size, rank) * (
        each + points * _ELEMENT
    )


class _Atlases:
    """The list of all the cones of the last matrix. It is made once walks have cost as much."""

    vectors: Configuration | None = None
    atlas: Any = None
    spent = 0.0


_last = _Atlases()


def atlas_for(vectors: Configuration, tick: Tick, now: bool = False) -> Any:
    """A matrix's atlas if it has one, or if that pays; otherwise None."""
    from .._vector_partitions.cones import atlas_of

    global _last
    if (kept := _last).vectors is not vectors:
        _last = kept = _Atlases()
        kept.vectors = vectors
    price = min(comb(len(vectors.vectors), vectors.rank), MAX_LISTED) * 2 * _CONE + 4 * _CALL
    if kept.atlas is None and (kept.spent > price or (now and kept.spent >= 0)):
        try:
            kept.atlas = atlas_of(vectors, tick)
        except TooLargeError:
            kept.spent = -inf
    return kept.atlas


def check_cones(vectors: Configuration, point: Sequence[int]) -> None:
    """Refuse at once if a sample of the bases shows far too many cones."""
    if comb(len(vectors.vectors), vectors.rank) > 20 * MAX_CONES:
        from .._vector_partitions.cones import sampled_cones

        if (cones := sampled_cones(vectors, point)) > 2 * MAX_CONES:
            raise TooLargeError(
                f"it has some {rounded(cones)} cones, past the limit of {MAX_CONES:,}"
            )


class _Cones(Route):
    """Brion's sum over the cones that hold each point."""

    def __init__(self, vectors: Configuration, points: Array) -> None:
        self._vectors, self._points = vectors, points
        super().__init__(
            "cones", sum_seconds(len(vectors.vectors), vectors.rank, len(points)), may_fail=True
        )
        if _last.vectors is vectors and _last.atlas and len(points) == 1:
            self.best_seconds /= 10
        self._use_kernel(COUNTS, inf if COUNTS.code else interpreted_seconds(vectors, len(points)))
        self.runs_uncompiled = self._interpreted_seconds < inf

    def run(self, options: Options, tick: Tick | None = None) -> Sequence[int]:
        vectors, points = self._vectors, self._points
        if not self.compiled:
            if self._interpreted_seconds > 3600:
                raise TooLargeError("it needs compiled code, which cannot be had here")
            return [exact.count(vectors, x, tick or ticker(options)) for x in points.tolist()]
        if len(points) == 1 and options.executor is None:
            if atlas := atlas_for(vectors, ticker(options)):
                return [atlas.count(points[0].tolist())]
            kept, start = _last, perf_counter()
            found = _compiled(vectors, points, options)
            kept.spent += perf_counter() - start
            return found
        chunks = np.split(points, range(_CHUNK, len(points), _CHUNK))
        return [
            x
            for k, chunk in enumerate(chunks)
            for x in _compiled(vectors, chunk, options.stage(k, len(chunks)), len(chunks))
        ]


def _compiled(
    vectors: Configuration, points: Array, options: Options, repeats: int = 1
) -> Sequence[int]:
    from .._vector_partitions import cones, sums, tables

    heights = exact_product(points, vectors.form)
    check_cones(vectors, points[int(heights.argmax())].tolist())
    bits = count_bits(vectors.weights(), int(heights.max()))
    found, groups = (
        cones.cones_holding(vectors, points, ticker(options))[0],
        tables.groups_for(bits),
    )
    if not len(found.bases):
        return [0] * len(points)
    sums.check_seconds(repeats * groups * sums.least_seconds(len(vectors.vectors), found))
    every = tables.Tables(np.array(vectors.vectors, np.int64), found, ticker(options))
    seconds = sums.seconds_for(every)
    sums.check_seconds(repeats * groups * seconds * (options.executor is None))
    add = partial(sums.residues_at, points=points)
    return tables.from_residues(bits, in_groups(every, add, seconds, groups, options)).tolist()


def in_groups(
    every: Any, add: Any, seconds: float, groups: int, options: Options
) -> Callable[[tuple[int, ...]], Any]:
    """The function from a group of primes to add(tables, primes, ...), here or on the executor."""
    stages = iter(range(1 << 30))

    def residues(primes: tuple[int, ...]) -> Any:
        stage = options.stage(min(next(stages), groups - 1), groups)
        if options.executor is None:
            return add(every, primes=primes, progress=stage.progress, threads=options.threads)
        parts, total, sound = tasks.parts_for(seconds), 0, True
        shares = ((add, every.vectors, share, primes) for share in every.shares(parts))
        for done, (_, found) in enumerate(tasks.run(options.executor, _share, shares)):
            total, sound = (total + found[0]) % primes, sound & found[1]
            stage.stage(done, parts)
        return total, sound

    return residues


def _share(add: Callable[..., Any], vectors: Array, cones: Any, primes: tuple[int, ...]) -> Any:
    from .._vector_partitions.kernels import RAYS
    from .._vector_partitions.tables import Tables

    (COUNTS if isinstance(add, partial) else RAYS).compile()
    return add(Tables(vectors, cones), primes=primes, progress=None, threads=1)


def plan(vectors: Configuration, points: Array) -> Plan:
    """The routes to the counts at some points of the lattice, none of which is below 0."""
    highest = points[int(exact_product(points, vectors.form).argmax())].tolist()
    seconds = len(points) * (recursion.steps(vectors, highest) * _STEP + _BASIS)

    def by_recursion(options: Options) -> list[int]:
        if seconds > 3600:
            raise TooLargeError(f"the recursion would take {duration(seconds)}")
        return [recursion.count(vectors, x, ticker(options)) for x in points.tolist()]

    routes: Plan = [_Cones(vectors, points)]
    if seconds <= 100 * recursion.MAX_STATES * _STEP:
        routes.append(plain := Route("recursion on vectors", seconds, by_recursion, may_fail=True))
        plain._use_kernel(None, seconds)
    return routes


def counts(vectors: Configuration, points: Array, options: Options = DEFAULTS) -> Array:
    """The count at each point of the lattice."""
    found = np.zeros(len(points), object)
    if not vectors.rank:
        return found + 1
    points = integer_array(points)
    if (above := exact_product(points, vectors.form) >= 0).any():
        found[above] = follow(plan(vectors, points[above]), options)
    return found


def count(vectors: Configuration, point: Sequence[int], options: Options = DEFAULTS) -> int:
    """The count at a point in the given coordinates."""
    if (inner := vectors.coordinates(point)) is None:
        return 0
    if _last.vectors is vectors and _last.atlas and options == DEFAULTS:
        return _last.atlas.count(inner)
    return counts(vectors, np.array([inner], object), options)[0]


def total(terms: SignedSum, options: Options = DEFAULTS) -> int:
    weights = np.prod(terms.factors.astype(object), axis=1)
    return (
        dot(weights.tolist(), counts(terms.vectors, terms.points, options).tolist())
        // terms.divisor
    )
