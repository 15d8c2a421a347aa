"""Arithmetic on counts, which are exact and checked, or else reduced modulo the job's prime."""

from .machine import COUNT_LIMIT, MODULUS, OVERFLOW, STATUS, Ints, exceeds, leaf


@leaf
def divide(numerator: int, denominator: int, modulus: int) -> int:
    """An exact quotient; or one modulo a prime, which is -1 if the prime divides `denominator`."""
    if modulus == 0:
        return numerator // denominator
    a, b, u, v = modulus, denominator % modulus, 0, 1
    while b:
        quotient = a // b
        a, b, u, v = b, a - quotient * b, v, u - quotient * v
    return numerator % modulus * u % modulus if a == 1 else -1


@leaf
def add_product(job: Ints, total: int, factor: int, count: int) -> int:
    """total + factor * count, for a factor that is not 0. An overflow fails the job."""
    if job[MODULUS]:
        return (total + factor * count) % job[MODULUS]
    if exceeds(total, COUNT_LIMIT) or exceeds(count, COUNT_LIMIT // abs(factor)):
        job[STATUS] = OVERFLOW
        return 0
    return total + factor * count
