"""Multiplying out the terms of cones, as quasi-polynomials in the coordinates of a lattice."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from math import comb, gcd, lcm
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx, fmpz_mpoly_ctx

from .._chambers.models import Congruence
from .._errors import TooLargeError, rounded
from .._lie.linear import Vector, dot, identity
from .._planning.vector_counts import MOST_LISTED
from .._polyhedra.arrays import narrowest
from .._vector_partitions.chambers import Fan
from .._vector_partitions.configuration import Configuration
from .._vector_partitions.exact import Cone, every_cone
from .expansion import MAX_MONOMIALS, MAX_WORK
from .term_sums import Polynomials

MAX_RESIDUES = 20_000  # the sum of the determinants of the cones in one formula

Parts = dict[Congruence, Any]  # a polynomial with rational coefficients for each periodic factor
Tick = Callable[[], object]


@lru_cache(maxsize=16)
def _fan(vectors: Configuration) -> Fan:
    return Fan(vectors, narrowest([h for cone in every_cone(vectors) for h in cone.walls]))


def cones_and_fan(vectors: Configuration, tick: Tick = tuple) -> tuple[list[Cone], Fan]:
    if (bases := comb(len(vectors.vectors), vectors.rank)) > MOST_LISTED:
        raise TooLargeError(
            f"formulas need the cones on all the bases among {len(vectors.vectors)} vectors, of "
            f"which there may be {rounded(bases, MOST_LISTED)}, past the limit of {MOST_LISTED:,}"
        )
    return every_cone(vectors, tick), _fan(vectors)


def ring_of(size: int) -> Any:
    return fmpq_mpoly_ctx.get(("u", max(size, 1)), "deglex")


def affine(ring: Any, slopes: Iterable[Any], constant: Any) -> Any:
    return ring.from_dict({e: x for e, x in zip(identity(ring.nvars()), slopes) if x}) + constant


def check_expansion(degree: int, size: int, cones: Sequence[Cone]) -> None:
    """Refuse a formula of this degree in so many variables, with a term for each of the cones."""
    monomials, residues = comb(degree + size, size), sum(cone.size for cone in {*cones})
    if residues > MAX_RESIDUES:
        cause = f"its periodic parts have {residues:,} residues, past the limit of {MAX_RESIDUES:,}"
    elif monomials > MAX_MONOMIALS:
        cause = f"it has up to {monomials:,} monomials, past the limit of {MAX_MONOMIALS:,}"
    elif monomials * len(cones) > MAX_WORK // 10:
        cause = (
            f"{len(cones):,} terms of {monomials:,} monomials are past {MAX_WORK // 10:,} in all"
        )
    else:
        return
    raise TooLargeError(f"this formula is too large to expand: {cause}; it can still be called")


def _factors(order: int, form: Vector, shift: int) -> list[tuple[Congruence, int]]:
    """Each residue of a periodic factor in its normal form, with the image in Z/k that it gives.

    A part of order 2 is a sign, since its two polynomials are opposite.
    """
    common = gcd(order, *form)
    modulus, form = order // common, tuple(x // common for x in form)
    if modulus <= 2:
        return [(Congruence(2, 0, tuple(x % modulus for x in form)), shift % order)]
    units = (k for k in range(1, modulus) if gcd(k, modulus) == 1)
    normal, unit = min((tuple(k * x % modulus for x in form), k) for k in units)
    return [
        (Congruence(modulus, unit * x % modulus, normal), (common * x + shift) % order)
        for x in range(modulus)
    ]


def expanded(
    cone: Cone, images: Sequence[Sequence[int]], offset: Sequence[int], tick: Tick
) -> Parts:
    """A cone's term at the point u * images + offset."""
    ring = ring_of(len(images))
    line = affine(ring, (dot(cone.form, x) for x in images), fmpq() + dot(cone.form, offset))
    powers, found = [ring.constant(1)], Parts()
    for form, polynomials in cone.classes(tick):
        slopes = tuple(dot(form, x) for x in images)
        for factor, image in _factors(len(polynomials), slopes, dot(form, offset)):
            while len(powers) <= polynomials[image].degree():
                powers.append(powers[-1] * line)
            terms = (x * power for x, power in zip(polynomials[image].coeffs(), powers))
            found[factor] = sum(terms, found.get(factor, 0 * line))
        tick()
    return found


def total(terms: Iterable[Parts]) -> Parts:
    """The sum, without the parts that are 0. Equal functions come out alike."""
    sums: Parts = {}
    for parts in terms:
        for factor, polynomial in parts.items():
            sums[factor] = sums[factor] + polynomial if factor in sums else polynomial
    return {factor: sums[factor] for factor in sorted(sums) if not sums[factor].is_zero()}


def over_one_denominator(parts: Parts) -> Polynomials:
    common = lcm(*(int(x.q) for polynomial in parts.values() for x in polynomial.coeffs()))
    found = {}
    for factor, polynomial in parts.items():
        ring = fmpz_mpoly_ctx.get(("u", polynomial.context().nvars()), "deglex")
        found[factor] = ring.from_dict({e: (x * common).p for e, x in polynomial.terms()})
    return Polynomials(found, common)
