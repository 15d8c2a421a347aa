"""Primes, and the Chinese remainder theorem."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from .._questions import WeightCounts


@cache
def _prime_below(bound: int) -> int:
    from flint import fmpz

    return next(n for n in range(bound - 1, 1, -1) if fmpz(n).is_prime())


def primes_below(bits: int) -> Iterator[int]:
    """The primes under 2^bits, from the largest down."""
    prime = 1 << bits
    while prime > 2:
        yield (prime := _prime_below(prime))


def primes_for(bits: int, prime_bits: int) -> list[int]:
    """Primes under 2^prime_bits whose product is above 2^bits."""
    primes = [*islice(primes_below(prime_bits), bits // (prime_bits - 1) + 1)]
    if primes[-1].bit_length() < prime_bits:
        raise OverflowError(f"there are too few primes of {prime_bits} bits for {bits:,} bits")
    return primes


def combine(residues: Sequence[int], primes: Sequence[int]) -> int:
    """The least natural number with these residues."""
    value, product = 0, 1
    for residue, prime in zip(residues, primes):
        value += (residue - value) * pow(product, -1, prime) % prime * product
        product *= prime
    return value


def combine_tables(
    known: WeightCounts, residues: WeightCounts, product: int, prime: int
) -> WeightCounts:
    """Combine counts modulo `product` with their residues modulo a prime. A missing one is 0."""
    if product == 1:
        return residues
    if [*known] != [*residues]:
        blank = dict.fromkeys(known | residues, 0)
        known, residues = blank | known, blank | residues
    inverse, pairs = pow(product, -1, prime), zip(known.values(), residues.values())
    return dict(zip(known, [x + (y - x) * inverse % prime * product for x, y in pairs]))
