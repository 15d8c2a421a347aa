"""Counting tableaux in plain Python, where the number of letters is large and the work is not.

A shape is a tuple of positive parts that do not increase.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, zip_longest
from math import factorial, perm, prod

from .._errors import TooLargeError, rounded
from .._lie.linear import Vector
from .._lie.weyl import quotient

MAX_STEPS = 3 * 10**8  # parts that `semistandard` may write, which takes a minute or two

_STRIP_STEPS = 10  # what finding a strip costs, beside writing its shape


def conjugate(shape: Sequence[int]) -> Vector:
    columns: list[int] = []
    for rows, length in reversed([*enumerate(shape, 1)]):
        columns += [rows] * (length - len(columns))
    return tuple(columns)


def dominates(shape: Sequence[int], other: Sequence[int]) -> bool:
    return all(x >= 0 for x in accumulate(a - b for a, b in zip_longest(shape, other, fillvalue=0)))


def hook_lengths(shape: Vector) -> Counter[int]:
    columns = conjugate(shape)
    return Counter([x - j + columns[j] - i - 1 for i, x in enumerate(shape) for j in range(x)])


def standard(outer: Vector, inner: Vector = ()) -> int:
    """Count the standard tableaux of a skew shape, by hook lengths or Aitken's determinant."""
    size = sum(outer) - sum(inner)
    if not inner:
        return quotient(range(1, size + 1), [*hook_lengths(outer).elements()])
    from flint import fmpz_mat

    if outer[0] < len(outer):
        outer, inner = conjugate(outer), conjugate(inner)
    outer_ends = [x - i for i, x in enumerate(outer)]
    inner_ends = [x - i for i, x in enumerate(inner + (0,) * (len(outer) - len(inner)))]
    # The entries are 1 / (outer end - inner end)!. In each term those gaps add up to `size`.
    scales = [min(end - inner_ends[-1], size) for end in outer_ends]
    rows = [
        [perm(scale, scale - end + x) if 0 <= end - x <= scale else 0 for x in inner_ends]
        for end, scale in zip(outer_ends, scales)
    ]
    return int(fmpz_mat(rows).det() * factorial(size) // prod(map(factorial, scales)))


def shapes_within(outer: Vector, size: int) -> Iterator[Vector]:
    """The shapes of a size that fit in another. No branch of the search is a dead end."""
    stack: list[tuple[Vector, int, int]] = [((), size, min(outer[0], size))]
    while stack:
        start, left, part = stack.pop()
        if not left:
            yield start
        elif part and sum(min(part, x) for x in outer[len(start) :]) >= left:
            following = outer[len(start) + 1] if outer[len(start) + 1 :] else 0
            stack.append((start, left, part - 1))
            stack.append(((*start, part), left - part, min(part, following, left - part)))


def _with_strip(shape: Vector, outer: Vector, size: int) -> Iterator[Vector]:
    """The shapes within `outer` that have `size` more boxes, no two of them in a column."""
    rows = [*shape, 0][: len(outer)]
    limits = zip(rows, outer, [outer[0], *shape])
    rooms = [(i, room) for i, (x, *most) in enumerate(limits) if (room := min(most) - x)]
    later = [*accumulate((room for _, room in reversed(rooms)), initial=0)][::-1]
    stack = [(0, size, rows)]
    while stack:
        k, left, rows = stack.pop()
        if not left:
            yield tuple(rows if rows[-1] else rows[:-1])
        elif k < len(rooms):
            i, room = rooms[k]
            for boxes in range(max(left - later[k + 1], 0), min(room, left) + 1):
                stack.append((k + 1, left - boxes, [*rows[:i], rows[i] + boxes, *rows[i + 1 :]]))


def semistandard(
    outer: Vector, content: Sequence[int], inner: Vector = (), tick: Callable[[], object] = tuple
) -> int:
    """Count the tableaux of a skew shape with a content of positive parts, a letter at a time."""
    layer, steps = {inner: 1}, 0
    for done, size in enumerate(content):
        grown, before = defaultdict[Vector, int](int), steps
        # The layers widen up to the middle, so as many more are at least as dear as this one.
        ahead = max(len(content) - 2 * done, 1)
        for shape, count in layer.items():
            for larger in _with_strip(shape, outer, size):
                grown[larger] += count
                steps += len(larger) + _STRIP_STEPS
                if (least := before + ahead * (steps - before)) > MAX_STEPS:
                    raise TooLargeError(
                        f"these tableaux are out of reach: with {len(content):,} letters, counting "
                        f"them takes at least {rounded(least, MAX_STEPS)} steps, and the limit is "
                        f"{rounded(MAX_STEPS)}"
                    )
            tick()
        layer = grown
    return layer.get(outer, 0)
