"""Adding up a model at very many points, modulo primes.

Residues are at most 2^22 in absolute value and are held in float64, where sums of 2^8 of their
products are still exact integers. A monomial is a product of a left and a right one, each in half
of the variables, so that most of the work is one multiplication and one addition for each term.
"""

from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from .._lie.linear import Vector
from .._polyhedra.arrays import Array
from .._runtime.jit import cached, inlined
from .models import Model

PRIME_BITS = 23

_LANES = 64
_RUN = 255  # the most terms that are added up before a reduction


class Scheme(NamedTuple):
    """A model as a sum over runs of (left monomial) * (sum of numerator * right monomial).

    The variables are the coordinates of 2b, each followed by its sign (-1)^a; then the congruences.
    """

    monomials: Array  # row k: monomial k + 1 is this earlier one times this variable; 0 is 1
    runs: Array  # the left monomial, and where its terms end
    rights: Array
    numerators: Array


@lru_cache(maxsize=64)
def _scheme(model: Model) -> Scheme:
    rank, extra = len(model.tubing), len(model.congruences)
    size = 2 * rank + extra
    half, numbers, monomials = rank // 2 * 2, {(0,) * size: 0}, []

    def number(exponents: Vector) -> int:
        if exponents not in numbers:
            v = next(v for v, k in enumerate(exponents) if k)
            monomials.append((number((*exponents[:v], exponents[v] - 1, *exponents[v + 1 :])), v))
            numbers[exponents] = len(monomials)
        return numbers[exponents]

    groups = defaultdict(list)
    for exponents, mask, numerator in model.terms:
        both = [x for i, k in enumerate(exponents) for x in (k, mask >> i & 1)]
        both += [mask >> rank + k & 1 for k in range(extra)]
        left, right = (*both[:half], *[0] * (size - half)), (*[0] * half, *both[half:])
        groups[number(left)].append((number(right), numerator))
    runs, terms = [], []
    for factor, group in groups.items():
        for start in range(0, len(group), _RUN):
            terms += group[start : start + _RUN]
            runs.append((factor, len(terms)))
    rights, numerators = np.array(terms, object).T
    table = np.array(monomials, np.int64).reshape(-1, 2)
    return Scheme(table, np.array(runs, np.int64), rights.astype(np.int64), numerators)


def residues(
    model: Model, signs: Array, points: Array, two_rho: Vector, primes: list[int]
) -> list[int]:
    """The sum of sign * model(b) modulo each prime, where the rows of `points` are 2b."""
    monomials, runs, rights, numerators = _scheme(model)
    padded = len(signs) + -len(signs) % _LANES
    rank, a = len(two_rho), ((points - two_rho) // 2).T
    variables, weights = np.zeros((2 * rank + len(model.congruences), padded)), np.zeros(padded)
    variables[1 : 2 * rank : 2, : len(signs)] = 1 - 2 * (a % 2)
    for k, congruence in enumerate(model.congruences, 2 * rank):
        variables[k, : len(signs)] = congruence.holds(a % congruence.modulus)
    weights[: len(signs)], found = signs, []
    for p in primes:
        variables[0 : 2 * rank : 2, : len(signs)] = ((points + p // 2) % p - p // 2).T
        coefficients = ((numerators + p // 2) % p - p // 2).astype(float)
        total = _sum(monomials, runs, rights, coefficients, variables, weights, float(p))
        found.append(total * pow(model.denominator, -1, p) % p)
    return found


@inlined
def _reduced(x: float, prime: float, inverse: float) -> float:
    """A residue of x modulo the prime, at most 2^22 in size. Any integer quotient would do."""
    return x - prime * np.rint(x * inverse)


@cached
def _sum(
    monomials: Array,
    runs: Array,
    rights: Array,
    coefficients: Array,
    variables: Array,
    weights: Array,
    prime: float,
) -> int:
    """The weighted sum of a `Scheme` over the columns of `variables`, modulo the prime."""
    values, inverse, total = np.ones((len(monomials) + 1, _LANES)), 1 / prime, 0
    inner, outer = np.zeros(_LANES), np.zeros(_LANES)
    for start in range(0, len(weights), _LANES):
        for k in range(len(monomials)):
            earlier, variable = values[monomials[k, 0]], variables[monomials[k, 1], start:]
            for lane in range(_LANES):
                inner[lane] = _reduced(earlier[lane] * variable[lane], prime, inverse)
            for lane in range(_LANES):
                values[k + 1, lane], inner[lane] = inner[lane], 0
        first = 0
        for run in range(len(runs)):
            for term in range(first, runs[run, 1]):
                coefficient, right = coefficients[term], np.uint64(rights[term])
                for lane in range(_LANES):
                    inner[lane] += coefficient * values[right, lane]
            left, first = np.uint64(runs[run, 0]), runs[run, 1]
            for lane in range(_LANES):
                product = _reduced(inner[lane], prime, inverse) * values[left, lane]
                outer[lane], inner[lane] = _reduced(outer[lane] + product, prime, inverse), 0
        for lane in range(_LANES):
            total += int(weights[start + lane] * outer[lane])
            outer[lane] = 0
    return total
