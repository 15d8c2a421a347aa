"""The characters of the symmetric groups: single values, and jobs for sums over all the classes."""

import struct
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import combinations, groupby
from math import comb, factorial, prod
from typing import NamedTuple

from .._errors import TooLargeError
from .._lie.linear import Vector, dot
from .._runtime.jobs.run import Entry, Job
from .signed import characters
from .young import shapes_within, standard

CLASS_SUMS = Entry(characters.class_sums, "the characters of symmetric groups", 31)

MAX_BOXES = 62  # so that the beads of any shape fit in a word
MAX_STATES = 200_000  # shapes of one size, in the recursion for one value

_CELL_SECONDS, _STRIP_SECONDS, _CLASS_SECONDS = 1.5e-9, 1.5e-8, 3e-8


def without_strips(shape: Vector, size: int) -> Iterator[tuple[int, Vector]]:
    """The sign of each border strip of so many boxes, and the shape that is left without it."""
    for i, row in enumerate(shape):
        last = i
        while last + 1 < len(shape) and shape[last + 1] > row - size + last + 1 - i:
            last += 1
        left = row - size + last - i
        if left >= (shape[last + 1] if last + 1 < len(shape) else 0):
            moved = (x - 1 for x in shape[i + 1 : last + 1])
            yield (
                -1 if (last - i) % 2 else 1,
                tuple(filter(None, (*shape[:i], *moved, left, *shape[last + 1 :]))),
            )


def character_value(
    shape: Vector, cycles: Sequence[int], tick: Callable[[], object] = tuple
) -> int:
    """By the rule of Murnaghan and Nakayama, with the longest cycles first.

    The cycles of the least length are left to a hook formula.
    """
    states, lengths = {shape: 1}, sorted(cycles, reverse=True)
    for size in (x for x in lengths if x > lengths[-1]):
        smaller = defaultdict[Vector, int](int)
        for own, count in states.items():
            for sign, left in without_strips(own, size):
                smaller[left] += sign * count
            tick()
            if len(smaller) * len(shape) > MAX_STATES * min(len(shape), 8):
                raise TooLargeError(
                    f"this character needs more than {len(smaller) - 1:,} shapes of one size, the "
                    "limit"
                )
        states = {own: count for own, count in smaller.items() if count}
    return (
        sum(count * _at_equal_cycles(own, lengths[-1], tick) for own, count in states.items())
        if shape
        else 1
    )


def _at_equal_cycles(shape: Vector, size: int, tick: Callable[[], object]) -> int:
    """The character where all the cycles have one length, from the quotient of the shape."""
    tick()
    if not shape[1:] or sum(shape) == size:
        return sum(sign for sign, _ in without_strips(shape, size)) if shape[1:] else 1
    if size == 1:
        return standard(shape) if shape[0] > 1 else 1
    runners, ends = defaultdict[int, list[int]](list), []
    for bead in (x + k for k, x in enumerate(reversed(shape))):
        runner = runners[bead % size]
        ends.append(bead % size + size * len(runner))  # where it is once every strip is gone
        runner.append(bead // size - len(runner))
    if max(ends) >= len(shape):  # a core is left
        return 0
    value, boxes = (-1) ** sum(x > y for x, y in combinations(ends, 2)), 0
    for part in (tuple(filter(None, reversed(x))) for x in runners.values()):
        boxes += sum(part)
        value *= comb(boxes, sum(part)) * (standard(part) if part[1:] else 1)
    return value


def centraliser_order(cycles: Sequence[int]) -> int:
    return prod(size**copies * factorial(copies) for size, copies in Counter(cycles).items())


@lru_cache(maxsize=256)
def power_sum_expansion(shape: Vector) -> dict[Vector, int]:
    """The values of a character that are not 0, by cycle types."""
    types = shapes_within((boxes := sum(shape),) * boxes, boxes)
    return {cycles: value for cycles in types if (value := character_value(shape, cycles))}


@cache
def _classes(size: int, largest: int) -> int:
    """The number of partitions of a size with no part above the largest."""
    if largest > size or not largest:
        return _classes(size, size) if largest else int(not size)
    return _classes(size, largest - 1) + _classes(size - largest, largest)


def _word(shape: Vector) -> int:
    return sum([1 << x + k for k, x in enumerate(reversed(shape))])


@lru_cache(maxsize=256)
def _levels(outer: Vector, boxes: int) -> list[int]:
    """How many shapes of each size up to some boxes fit in another.

    Their generating polynomial is kept as its value at 2^32. A digit can carry only after a lower
    one has counted billions of shapes, and then the job is refused in any case.
    """
    ways, mask = [1 << 32 * k for k in range(outer[0] + 1)], (1 << 32 * (boxes + 1)) - 1
    for row in outer[1:]:  # by the length of the last row so far
        total = sum(ways[row + 1 :])
        for k in range(row, -1, -1):
            total += ways[k]
            ways[k] = total << 32 * k & mask
        del ways[row + 1 :]
    packed = sum(ways)
    return [packed >> 32 * k & (1 << 32) - 1 for k in range(boxes + 1)]


@lru_cache(maxsize=16)
def _words_within(outer: Vector, boxes: int) -> list[int]:
    return [*map(_word, shapes_within(outer, boxes))]


def cells_and_seconds(
    boxes: int, shapes: Sequence[Vector], outer: Vector = (), given: int = 0
) -> tuple[int, float]:
    """The size of a job's largest table, and its time for a pair of primes."""
    widths = [_classes(m, boxes - m if m < boxes else m) for m in range(boxes + 1)]
    cells = [dot(_levels(shape, boxes), widths) for shape in shapes]
    strips = [dot(_levels(shape, boxes), range(boxes + 1)) for shape in (*shapes, outer) if shape]
    seconds = sum(cells) * _CELL_SECONDS + sum(strips) * _STRIP_SECONDS
    seconds += widths[-1] * _CLASS_SECONDS * (len(shapes) + 0.2)
    if outer:
        nodes = [min(_classes(boxes - m, boxes), given or widths[-1]) for m in range(boxes + 1)]
        seconds += 6 * dot(_levels(outer, boxes), nodes) * _CELL_SECONDS
    return max(cells + strips), seconds


class PowerSums(NamedTuple):
    """A symmetric function in power sums. Byte k - 1 of a key counts the cycles of length k."""

    numerators: Mapping[int, int]
    denominator: int


def plethysm_in_power_sums(outer: Vector, inner: Vector) -> PowerSums:
    """Frobenius's formula for the outer shape, by Horner's rule, with p_k[s_inner] for each p_k."""
    n, m = sum(outer), sum(inner)
    scaled = {
        x: value * factorial(m) // centraliser_order(x)
        for x, value in power_sum_expansion(inner).items()
    }
    # Each is m!^k p_k[s_inner], so that all the products have one denominator.
    adams = {
        k: [
            (sum([1 << 8 * (k * x - 1) for x in cycles]), value * factorial(m) ** (k - 1))
            for cycles, value in scaled.items()
        ]
        for k in range(1, n + 1)
    }

    def total(terms: list[tuple[Vector, int]]) -> dict[int, int]:
        """The sum over some cycle types of one size, each with its shortest cycle first."""
        if not terms[0][0]:
            return {0: terms[0][1]}
        found = defaultdict[int, int](int)
        for k, group in groupby(terms, lambda term: term[0][0]):
            rest = total([(cycles[1:], x) for cycles, x in group]).items()
            for own, factor in adams[k]:
                for key, x in rest:
                    found[key + own] += factor * x
        return found

    values = power_sum_expansion(outer).items()
    terms = sorted((x[::-1], value * factorial(n) // centraliser_order(x)) for x, value in values)
    return PowerSums(total(terms), factorial(n) * factorial(m) ** n)


def class_job(
    primes: Sequence[int],
    boxes: int,
    seconds: float,
    shapes: Sequence[Vector],
    outer: Vector = (),
    given: PowerSums | None = None,
    one_prime: bool = False,
) -> Job:
    """The job for some characters, or for power sums with `given` rational coefficients.

    It expands in the Schur functions that fit in the outer shape. With none, it adds up.
    """
    targets = _words_within(outer, boxes) if outer else []
    most = max(sum(_levels(shape, boxes)) for shape in (*shapes, outer) if shape)
    data = [
        *primes,
        len(shapes),
        len(targets),
        len(given.numerators) if given else 0,
        most,
        one_prime,
    ]
    for shape in shapes:
        data += _word(shape), boxes <= 32 or standard(shape) < 1 << 61
    data += targets
    if given:
        for p in primes:
            inverse = pow(given.denominator, -1, p)
            data += [x * inverse % p for x in given.numerators.values()]
        words = (boxes + 7) // 8
        counts = b"".join([key.to_bytes(8 * words, "little") for key in given.numerators])
        data += struct.unpack(f"<{words * len(given.numerators)}q", counts)
    return Job(CLASS_SUMS, boxes, data, 0, seconds)
