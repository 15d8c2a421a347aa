"""Power series modulo primes, in compiled code. A slot holds one number modulo each prime."""

from typing import Any

import numpy as np

from .._runtime.compiling import step
from .._runtime.residues import float_vectors, multiply_add, reduced, save, times
from .._runtime.words import Pointer, after, row_of
from .sizes import LANES

load, splat = float_vectors(LANES)
Residues = Any  # a vector of one number modulo each prime

EXPONENT_BITS = 24
# The first slots of the constants are 1 / p, -p and the bits of p - 2. Four sections follow.
SECTIONS = 2 + EXPONENT_BITS
_MOST_ADDED = 64  # products of residues that are added before a reduction


@step
def slot_at(slots: Pointer, number: int) -> Pointer:
    return after(slots, LANES * number)


@step
def plus(x: Residues, y: Residues) -> Residues:
    return multiply_add(x, splat(1.0), y)


@step
def product(x: Residues, y: Residues, primes: Any) -> Residues:
    return reduced(times(x, y), primes)


@step
def read_constants(
    constants: np.ndarray, degree: int
) -> tuple[Any, Pointer, Pointer, Pointer, Pointer]:
    """The primes; 1 / n; 1 / n!; n times the coefficients of the logarithm of Todd; the costs."""
    start, size = row_of(constants, SECTIONS), degree + 3
    primes = load(row_of(constants, 0), 0), load(row_of(constants, 0), 1)
    return primes, start, slot_at(start, size), slot_at(start, 2 * size), slot_at(start, 3 * size)


@step
def convolution(first: Pointer, last: Pointer, count: int, primes: Any) -> Residues:
    """The sum of first[k] * last[-k] for k below the count."""
    total, other = splat(0.0), splat(0.0)  # two sums keep the processor busier than one
    for k in range(0, count - 1, 2):
        total = multiply_add(load(first, k), load(last, -k), total)
        other = multiply_add(load(first, k + 1), load(last, -k - 1), other)
        if k & _MOST_ADDED - 1 == _MOST_ADDED - 2:
            total, other = reduced(plus(total, other), primes), splat(0.0)
    if count & 1:
        total = multiply_add(load(first, count - 1), load(last, 1 - count), total)
    return reduced(plus(total, other), primes)


@step
def write_exponential(
    out: Pointer, x: Residues, degree: int, over_factorials: Pointer, primes: Any
) -> None:
    """The coefficients of exp(x t)."""
    power = splat(1.0)
    for k in range(degree + 1):
        save(out, k, product(power, load(over_factorials, k), primes))
        power = product(power, x, primes)


def _todd_series(out: Pointer, costs: Pointer, count: int, scale: Residues, context: Any) -> None:
    """Write the series of scale * product of (c t / 2) / sinh(c t / 2), by its logarithm."""
    primes, reciprocals, logarithm, work = context
    powers, sums, even = (
        slot_at(work, count),
        slot_at(work, 2 * count),
        slot_at(work, 3 * count + 1),
    )
    for j in range(count):
        save(work, j, product(load(costs, j), load(costs, j), primes))
        save(powers, j, load(work, j))
    save(even, 0, scale)
    for n in range(1, count // 2 + 1):
        total = splat(0.0)
        for j in range(count):
            total = plus(total, load(powers, j))
            save(powers, j, product(load(powers, j), load(work, j), primes))
        save(sums, n, product(reduced(total, primes), load(logarithm, n), primes))
        total = convolution(slot_at(sums, 1), slot_at(even, n - 1), n, primes)
        save(even, n, product(total, load(reciprocals, n), primes))
    for n in range(count + 1):
        save(out, n, splat(0.0) if n & 1 else load(even, n >> 1))


todd = step(_todd_series, inline=False)
