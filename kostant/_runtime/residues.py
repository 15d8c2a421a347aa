"""Arithmetic modulo primes, in vectors of floats.

Every float64 here is an integer under 2^53 in absolute value, so every operation on it is exact,
whether or not multiply and add are fused. Primes are under 2^24 and residues about 2^23, so that
many of their products can be added. The one number that is rounded is x / p in `reduced`. Any
integer quotient would be right there, and this one is within 1/2 + 2^-22 of x / p, so a residue
exceeds p / 2 by 4 at the most.
"""

from typing import Any

import numba
import numpy as np
from llvmlite import ir

from .compiling import intrinsic, step
from .vectors import Lanes, in_every_lane, vector_slot
from .wide import is_wide
from .words import row_of

SMALL_RESIDUE = 2**23  # a number up to this needs no reduction
_ROUNDER = 1.5 * 2.0**52  # adding this rounds to an integer
_DIGIT_BITS = 28  # a residue times 2 to this power is an exact float


def _fused(builder: Any, *args: Any) -> Any:
    """Emit x * y + z, as one instruction if the processor has it."""
    vector = args[0].type
    kind, name = ir.FunctionType(vector, [vector] * 3), f"llvm.fmuladd.v{vector.count}f64"
    return builder.call(builder.module.declare_intrinsic(name, (), kind), args)


def float_vectors(width: int) -> tuple[Any, Any]:
    """Return load(slots, slot) and splat(number), which make vectors of so many floats."""
    lanes = Lanes(numba.float64, width)

    @intrinsic
    def load_vector(typing: Any, slots: Any, slot: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            kind = context.get_value_type(lanes)
            return builder.load(vector_slot(builder, args[0], args[1], kind), align=8)

        return lanes(slots, numba.intp), emit

    @intrinsic
    def splat_vector(typing: Any, number: Any) -> Any:
        return lanes(numba.float64), lambda _, b, __, args: in_every_lane(b, args[0], width)

    return load_vector, splat_vector


@intrinsic
def save(typing: Any, slots: Any, slot: Any, vector: Any) -> Any:
    """Write a vector to a slot, where each slot is as long as the vector."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        builder.store(args[2], vector_slot(builder, args[0], args[1], args[2].type), align=8)

    return numba.void(slots, numba.intp, vector), emit


@intrinsic
def times(typing: Any, x: Any, y: Any) -> Any:
    return x(x, x), lambda _, builder, __, args: builder.fmul(*args)


@intrinsic
def multiply_add(typing: Any, x: Any, y: Any, z: Any) -> Any:
    return x(x, x, x), lambda _, builder, __, args: _fused(builder, *args)


@intrinsic
def reduced(typing: Any, vector: Any, primes: Any) -> Any:
    """x - p * round(x / p), where `primes` is the pair of the vectors 1 / p and -p."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        x, (inverse, minus_prime) = args[0], (builder.extract_value(args[1], k) for k in (0, 1))
        rounder = x.type([_ROUNDER] * x.type.count)
        quotient = builder.fsub(_fused(builder, x, inverse, rounder), rounder)
        return _fused(builder, quotient, minus_prime, x)

    return vector(vector, primes), emit


@intrinsic
def _splat_like(typing: Any, number: Any, vector: Any) -> Any:
    return vector(numba.float64, vector), lambda _, b, __, x: in_every_lane(b, x[0], vector.width)


@step
def residues_of(number: int, primes: Any) -> Any:
    """A wide integer, or a plain one up to 2^52, modulo each prime.

    Masking by -1 gives the lowest word of a wide integer.
    """
    like = primes[0]
    if -SMALL_RESIDUE <= number <= SMALL_RESIDUE:
        return _splat_like(number & -1, like)
    total, power = _splat_like(0.0, like), _splat_like(1.0, like)
    while is_wide(number) and not -(1 << 52) <= number <= 1 << 52:
        digit, number = _splat_like(number & (1 << _DIGIT_BITS) - 1, like), number >> _DIGIT_BITS
        total = reduced(multiply_add(power, digit, total), primes)
        power = reduced(times(power, _splat_like(1 << _DIGIT_BITS, like)), primes)
    rest = reduced(_splat_like(number & -1, like), primes)
    return reduced(multiply_add(power, rest, total), primes) if is_wide(number) else rest


@step
def to_mixed_radix(sums: np.ndarray, primes: np.ndarray, inverses: np.ndarray) -> None:
    """Turn each row of residues into digits in the radix of the primes, by Garner's algorithm.

    Entry k of `inverses` is the inverse, modulo prime k, of the product of the earlier primes.
    """
    for row in range(sums.shape[0]):
        digits = row_of(sums, row)
        for k in range(sums.shape[1]):
            prime, lower = primes[k], digits[k - 1] if k else 0
            for j in range(k - 2, -1, -1):
                lower = (lower * primes[j] + digits[j]) % prime
            digits[k] = (digits[k] - lower) % prime
            if k:
                digits[k] = digits[k] * inverses[k] % prime
