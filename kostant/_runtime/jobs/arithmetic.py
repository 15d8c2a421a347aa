"""Arithmetic on counts, which are exact and checked, or else reduced modulo the job's prime."""

from .machine import COUNT_LIMIT, MODULUS, OVERFLOW, STATUS, Ints, exceeds, leaf


@leaf
def plus(x: int, y: int, modulus: int) -> int:
    """The sum of two reduced numbers. A modulus of 0 leaves it exact."""
    return x + y - (modulus if x + y >= modulus else 0)


@leaf
def times(x: int, factor: int, modulus: int) -> int:
    """A reduced number times a small natural one, with nothing larger than twice the modulus."""
    if modulus == 0:
        return x * factor
    product = 0
    while factor:
        product = plus(product, x & -(factor & 1), modulus)
        x, factor = plus(x, x, modulus), factor >> 1
    return product


@leaf
def divide(numerator: int, denominator: int, modulus: int) -> int:
    """An exact quotient; or one modulo a prime, which is -1 if the prime divides `denominator`.

    If p = q d + r and n = a d + b, then n / d = a - b q / r modulo p, where b q < p and r < d.
    """
    if modulus == 0:
        return numerator // denominator
    numerator, denominator, quotient = numerator % modulus, denominator % modulus, 0
    if denominator == 0:
        return -1
    while numerator:
        quotient = plus(quotient, numerator // denominator, modulus)
        rest = numerator % denominator * (modulus // denominator)
        numerator, denominator = modulus - rest if rest else 0, modulus % denominator
    return quotient


@leaf
def add_product(job: Ints, total: int, factor: int, count: int) -> int:
    """total + factor * count, for a factor that is not 0. An overflow fails the job.

    With a prime past 31 bits the factor must be 1 or -1.
    """
    if job[MODULUS]:
        return (total + factor * count) % job[MODULUS]
    if exceeds(total, COUNT_LIMIT) or exceeds(count, COUNT_LIMIT // abs(factor)):
        job[STATUS] = OVERFLOW
        return 0
    return total + factor * count
