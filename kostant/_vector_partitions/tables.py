"""The tables of some cones modulo primes, and counts from their residues."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .characters import FORM, ORDER, POLES, list_classes
from .periodic import SMALL_ORDER
from .power_series import EXPONENT_BITS
from .sizes import LANES
from .terms import BATCH, prepare

_PRIME_BITS = 23  # every prime is above 2 to this power, and below twice that
_SIEVED = 1 << 12  # numbers that are searched for primes at a time
_CLASS_WORK = 1 << 22  # elements of groups that are gone through between two reports
_MOST_FAILURES = 64  # groups of primes in a row of which none serves


class Cones(NamedTuple):
    """Cones on bases of the vectors. Each inverse is multiplied by its determinant."""

    bases: np.ndarray
    inverses: np.ndarray
    determinants: np.ndarray
    held: np.ndarray  # a bit for each point that the cone holds


@cache
def _primes_in(block: int) -> list[int]:
    low = (2 << _PRIME_BITS) - (block + 1) * _SIEVED
    if low < 1 << _PRIME_BITS:
        raise OverflowError("the count is too long: there are not enough primes")
    is_prime = np.ones(_SIEVED, bool)
    for factor in (2, *range(3, 1 << 12, 2)):
        is_prime[-low % factor :: factor] = False
    return (low + np.flatnonzero(is_prime)[::-1]).tolist()


def prime_groups() -> Iterator[tuple[int, ...]]:
    for block in map(_primes_in, itertools.count()):
        yield from zip(*[iter(block)] * LANES)


def centred(numbers: np.ndarray, primes: Sequence[int]) -> np.ndarray:
    """Each number as a row of its residues, in floats between -p / 2 and p / 2."""
    moduli = np.array(primes, np.int64)
    half = moduli >> 1
    return ((numbers + half) % moduli - half).astype(np.float64).reshape(-1, LANES)


@lru_cache(maxsize=256)
def constants_for(primes: tuple[int, ...], size: int, degree: int) -> np.ndarray:
    """What `read_constants` reads. Each prime has its own costs, since the sum depends on none."""
    moduli, length = np.array(primes, np.int64), degree + 3
    reciprocals = np.array([[n and pow(n, -1, p) for p in primes] for n in range(length)], np.int64)
    over_factorials, logarithm, sinh = (np.ones((length, LANES), np.int64) for _ in range(3))
    for n in range(1, length):
        over_factorials[n] = over_factorials[n - 1] * reciprocals[n] % moduli
    quarter = power = reciprocals[2] ** 2 % moduli
    for n in range(1, degree // 2 + 1):  # Newton's identity, for sinh(x / 2) / (x / 2) in x^2
        sinh[n], power = over_factorials[2 * n + 1] * power % moduli, power * quarter % moduli
        logarithm[n] = (-n * sinh[n] - (logarithm[1:n] * sinh[n - 1 : 0 : -1]).sum(axis=0)) % moduli
    costs = np.random.default_rng(primes[0]).integers(0, moduli, (size, LANES), np.int64)
    bits = moduli - 2 >> np.arange(EXPONENT_BITS, dtype=np.int64)[:, None] & 1
    numbers = np.vstack([bits, reciprocals, over_factorials, logarithm, costs])
    return np.vstack([1 / moduli, -moduli, centred(numbers, primes)])


def from_residues(bits: int, residues_for: Callable[[tuple[int, ...]], Any]) -> np.ndarray:
    """Integers of at most so many bits and a sign, by the Chinese remainder theorem.

    The function gives a row of residues for each integer, and which of its primes have served.
    """
    values: Any = 0
    modulus, groups, failures = 1, prime_groups(), 0
    while not modulus >> bits + 1:
        residues, sound = residues_for(primes := next(groups))
        served = [p for p, x in zip(primes, sound.tolist()) if x]
        if (failures := 0 if served else failures + 1) > _MOST_FAILURES:
            raise OverflowError("there are too many cones: every prime divides a denominator")
        if served:
            own, factors = _lagrange_factors(primes, tuple(served))
            part = residues.astype(np.int64).astype(object) @ factors
            values += (part - values) * pow(modulus, -1, own) % own * modulus
            modulus *= own
    return (values + (modulus >> 1)) % modulus - (modulus >> 1)


@lru_cache(maxsize=256)
def _lagrange_factors(primes: tuple[int, ...], served: tuple[int, ...]) -> tuple[int, np.ndarray]:
    total = math.prod(served)
    factors = [total // p * pow(total // p, -1, p) if p in served else 0 for p in primes]
    return total, np.array(factors, object)


def groups_for(bits: int) -> int:
    """About how many groups of primes `from_residues` takes."""
    return (bits + 1) // (LANES * (_PRIME_BITS + 1)) + 1


class Tables:
    """Some cones with their classes of characters, and the size of each one's table."""

    def __init__(
        self, vectors: np.ndarray, cones: Cones, tick: Callable[[], object] = tuple
    ) -> None:
        self.vectors, self.cones = vectors, cones
        self.rank, self.degree = vectors.shape[1], len(vectors) - vectors.shape[1]
        self.starts, self.classes = self._classes(tick)
        orders, widths = self.classes[:, ORDER], self.classes[:, POLES] + 1
        sizes = np.concatenate([[0], np.cumsum(orders * widths, dtype=np.int64)])
        own = np.arange(len(self.starts), dtype=np.int64) * (len(vectors) + 2)
        self.ends = sizes[self.starts] + own  # the tables of the first n cones have ends[n] slots

    def _classes(self, tick: Callable[[], object]) -> tuple[np.ndarray, np.ndarray]:
        _, inverses, determinants, _ = self.cones
        largest, total = int(determinants.max(initial=1)), len(determinants)
        starts, classes = np.zeros(total + 1, np.int64), np.empty((0, FORM + self.rank), np.int64)
        room, done = np.empty(self.rank * (2 * self.rank + 4) + largest, np.int64), 0
        work = np.cumsum(determinants + 8 * self.rank**2 * (determinants > 1), dtype=np.int64)
        while done < total:
            if (used := starts[done]) + largest > len(classes):
                classes, old = (
                    np.empty((2 * used + largest + 256, FORM + self.rank), np.int64),
                    classes,
                )
                classes[:used] = old[:used]
            end = int(np.searchsorted(work, work[done] + _CLASS_WORK))
            arrays = inverses, determinants, self.vectors, starts, classes, room
            done = list_classes(arrays, done, end)
            tick()
        return starts, classes[: starts[-1]]

    def arrays(self, places: np.ndarray) -> tuple[np.ndarray, ...]:
        """The kernels' `Terms`, for tables that start at these places."""
        return (self.vectors, *self.cones[:3], self.starts, self.classes, places)

    def shares(self, parts: int) -> Iterator[Cones]:
        """The cones in at most so many parts, whose tables have about one size."""
        cuts = np.unique(np.searchsorted(self.ends, np.linspace(0, self.ends[-1], parts + 1)))
        return (Cones(*(x[low:high] for x in self.cones)) for low, high in itertools.pairwise(cuts))

    def constants(self, primes: tuple[int, ...]) -> np.ndarray:
        return constants_for(primes, len(self.vectors), self.degree)

    def write(
        self,
        chosen: np.ndarray,
        places: np.ndarray,
        out: np.ndarray,
        primes: Any,
        scaled: bool = True,
    ) -> np.ndarray:
        """Write the tables of some cones. Return which primes divide none of their denominators."""
        room = np.empty(
            ((BATCH + 2 * SMALL_ORDER + 8) * (self.degree + 2) + 2 * BATCH, LANES), np.float64
        )
        numbers, sound = (
            np.empty((BATCH, 2 * len(self.vectors)), np.int64),
            np.ones((1, LANES), np.float64),
        )
        prepare(
            self.arrays(places), chosen, (self.constants(primes), out, room, numbers, sound), scaled
        )
        return sound[0] != 0
