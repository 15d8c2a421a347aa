"""The plan for a signed sum of counts along rays, and the quasi-polynomial that it ends in."""

from collections.abc import Callable, Sequence
from math import comb, inf, lcm, prod
from typing import Any, Protocol

from flint import fmpz_poly

from .._errors import TooLargeError, rounded
from .._lie.linear import Vector, dot
from .._polyhedra.interpolation import Constituents, fit_values
from .._vector_partitions.configuration import Configuration
from .._vector_partitions.exact import ExactRays
from .._vector_partitions.kernels import RAYS
from .._vector_partitions.sizes import MAX_BYTES, MAX_CONES, count_bits
from .options import Options
from .planner import follow
from .routes import Route, Tick
from .vector_counts import (
    SignedSum,
    check_cones,
    in_groups,
    interpreted_seconds,
    sum_seconds,
    ticker,
)

MAX_VALUES = 2_000_000  # of a sum along rays
MAX_COEFFICIENTS = 200_000  # of a quasi-polynomial, over all its residue classes

Ray = tuple[Vector, Vector, int]  # a direction, an offset and a weight


class RaySum(Protocol):
    """From n = `start` on, the sum of weight * count(offset + n * direction) is a quasi-polynomial.

    That has a part for each period, whose frequencies are the primitive roots of unity of that
    order. `poles` bounds the number of coefficients of each part. `seen_poles` are bounds from
    below, which `values` finds.
    """

    poles: dict[int, int]
    seen_poles: dict[int, int]

    @property
    def start(self) -> int: ...

    def values(self, first: int, count: int, bits: int) -> list[int]:
        """The quasi-polynomial at consecutive n, where it has at most so many bits."""


def _check_many_rays(vectors: Configuration, rays: Sequence[Ray]) -> None:
    """Refuse at once if the cones cannot be listed with a bit for each ray.

    So many parallel rays meet nearly every closed cone that holds their direction.
    """
    most = 8 * MAX_BYTES // len(rays)
    if most < MAX_CONES and comb(len(vectors.vectors), vectors.rank) > most:
        from .._vector_partitions.cones import sampled_cones

        parallel = all(ray[0] == rays[0][0] for ray in rays)
        if (cones := sampled_cones(vectors, rays[0][0], closed=parallel)) > most:
            raise TooLargeError(
                f"it has some {rounded(cones)} cones, and with {len(rays):,} terms in the Weyl "
                f"group's sum the limit is {most:,}"
            )


class _Compiled:
    def __init__(self, vectors: Configuration, rays: Sequence[Ray], options: Options) -> None:
        from .._vector_partitions.rays import RayCones

        check_cones(vectors, rays[0][0])
        self._cones, self._options = RayCones(vectors, rays, ticker(options)), options
        self.poles, self.seen_poles = self._cones.poles, dict.fromkeys(self._cones.poles, 0)

    @property
    def start(self) -> int:
        return self._cones.start

    def values(self, first: int, count: int, bits: int) -> list[int]:
        from .._vector_partitions import sums, tables

        cones, options, groups = self._cones, self._options, tables.groups_for(bits)
        if not self.poles:
            return [0] * count
        if count > MAX_VALUES or count * bits > 2000 * MAX_VALUES:
            raise TooLargeError(
                f"it needs {count:,} terms of {bits:,} bits, which are too many to hold"
            )
        seconds = cones.seconds()
        sums.check_seconds(groups * seconds * (options.executor is None))
        totals_for = in_groups(cones.tables, cones.adder, seconds, groups, options)

        def residues(primes: tuple[int, ...]) -> Any:
            totals, sound = totals_for(primes)
            for period, width in cones.poles_in(totals[:, sound]).items():
                self.seen_poles[period] = max(self.seen_poles[period], width)
            return cones.values(totals, primes, range(first, first + count), ticker(options)), sound

        return tables.from_residues(bits, residues).tolist()


class _Rays(Route):
    def __init__(self, vectors: Configuration, rays: Sequence[Ray]) -> None:
        self._vectors, self._rays = vectors, rays
        super().__init__(
            "cones along rays", sum_seconds(len(vectors.vectors), vectors.rank, 10 * len(rays))
        )
        self._use_kernel(RAYS, inf if RAYS.code else interpreted_seconds(vectors, 10 * len(rays)))
        self.runs_uncompiled = self._interpreted_seconds < inf

    def run(self, options: Options, tick: Tick | None = None) -> RaySum:
        if self.compiled:
            return _Compiled(self._vectors, self._rays, options)
        if self._interpreted_seconds > 3600:
            raise TooLargeError("it needs compiled code, which cannot be had here")
        return ExactRays(self._vectors, self._rays, tick or ticker(options))


def ray_sum(vectors: Configuration, rays: Sequence[Ray], options: Options) -> RaySum:
    _check_many_rays(vectors, rays)
    return follow([_Rays(vectors, rays)], options)


def bits_along(vectors: Configuration, rays: Sequence[Ray], first: int, last: int) -> int:
    """A bound on the bits of the true sum, between two values of n."""
    lines = [(dot(vectors.form, x), dot(vectors.form, y)) for x, y, _ in rays]
    height = max(slope * n + value for slope, value in lines for n in (first, last))
    return count_bits(vectors.weights(), height) + sum(abs(x[2]) for x in rays).bit_length()


def _rays_by_power(terms: SignedSum, far: int) -> list[list[Ray]]:
    """Split a sum that was laid out at n = far into rays, for each power of n in the weights."""

    def linear(numbers: Sequence[int]) -> tuple[Vector, Vector]:
        slopes = tuple((x + far // 2) // far for x in numbers)
        return slopes, tuple(x - far * slope for x, slope in zip(numbers, slopes))

    found: list[list[Ray]] = [[] for _ in range(terms.factors.shape[1] + 1)]
    for point, factors in zip(terms.points.tolist(), terms.factors.tolist()):
        weight = prod((fmpz_poly([y, x]) for x, y in zip(*linear(factors))), start=fmpz_poly([1]))
        for power, x in enumerate(weight.coeffs()):
            found[power] += [(*linear(point), int(x))] * bool(x)
    return found


def eventual(
    at: Callable[[int], SignedSum], modulus: int, size: int, options: Options
) -> Constituents:
    """The quasi-polynomial that a signed sum is for all large t.

    On each class of t modulo the modulus, the sum's points and factors have to be linear in t.
    They are read off at one huge t, for which `size` bounds the numbers that are stretched.
    """
    far, classes, period, degree = 1 << 64 + 2 * (modulus * size).bit_length(), [], 1, 0
    for residue in range(modulus):
        terms = at(modulus * far + residue)
        if not terms.vectors.rank:  # only the ray that stays at 0 counts, and it counts 1
            terms = terms._replace(
                vectors=Configuration(((1,),), 1), points=0 * terms.factors[:, :1]
            )
        stage, sums = options.stage(residue, modulus), []
        for power, rays in enumerate(_rays_by_power(terms, far)):
            if rays and (found := ray_sum(terms.vectors, rays, stage)).poles:
                sums.append((power, found, rays))
                period = lcm(period, *found.poles)
                degree = max(degree, power + max(found.poles.values()) - 1)
        classes.append(sums)
    if (count := period * (degree + 2)) * modulus > MAX_COEFFICIENTS:
        raise TooLargeError(
            f"its period may be {period * modulus:,}, with {count * modulus:,} coefficients in "
            f"all, and the limit is {MAX_COEFFICIENTS:,}"
        )
    start = max((found.start for sums in classes for _, found, _ in sums), default=0) + 1
    values = [0] * (count * modulus)
    for residue, sums in enumerate(classes):
        for power, found, rays in sums:
            bits = bits_along(terms.vectors, rays, start, start + count)
            for k, x in enumerate(found.values(start, count, bits)):
                values[k * modulus + residue] += x * (start + k) ** power
    rows, denominator = fit_values(degree, period * modulus, start * modulus, values)
    return Constituents(rows, denominator * terms.divisor)
