"""Doubled canonical coordinates, in which the kernels work, and the way back to labels.

Type A has one coordinate more than its rank. As a table key, a dominant weight is the absolute
values of its coordinates and then its *chirality*: 1 if the last is negative, as type D allows.
"""

from ..._runtime.jobs.hash_table import SIZE, STRIDE, unpack
from ..._runtime.jobs.listing import in_order, listed_count
from ..._runtime.jobs.machine import FAMILY, LABELS, RANK, A, B, C, D, Ints, blank, kernel, leaf


@kernel
def coordinates(job: Ints, argument: int, offset: int) -> Ints:
    """The coordinates of one of the job's weights, plus `offset` times rho."""
    family, rank = job[FAMILY], job[RANK]
    first = LABELS + argument * rank
    last = job[first + rank - 1] + offset
    x = blank(job, rank + (family == A))
    if family == A:
        x[rank] = 0
    elif family == D:
        x[rank - 1] = last - job[first + rank - 2] - offset
    else:
        x[rank - 1] = last if family == B else 2 * last
    for i in range(len(x) - 2, -1, -1):
        x[i] = x[i + 1] + 2 * (job[first + i] + offset)
    return x


@leaf
def rho(family: int, size: int, i: int) -> int:
    """Doubled coordinate i of rho, half the sum of the positive roots."""
    return 2 * (size - 1 - i) + (1 if family == B else 2 if family == C else 0)


@leaf
def has_even_sums(family: int) -> bool:
    """Whether the root lattice holds only the integer points whose coordinates have an even sum."""
    return (family == C) | (family == D)


@leaf
def total(x: Ints) -> int:
    result = 0
    for i in range(len(x)):
        result += x[i]
    return result


@leaf
def height(family: int, x: Ints) -> int:
    """Four times the height of a weight."""
    size, result = len(x), 0
    for i in range(size):
        if family == A:
            result += x[i] * (size - 1 - 2 * i)
        else:
            result += x[i] * (2 * (size - 1 - i) + (2 if family == B else 1 if family == C else 0))
    return result


@leaf
def dualise(family: int, x: Ints) -> None:
    """Replace a highest weight with that of the dual representation."""
    size, first = len(x), x[0]
    if family == A:
        for i in range((size + 1) // 2):
            x[i], x[size - 1 - i] = first - x[size - 1 - i], first - x[i]
    elif family == D and size % 2:
        x[size - 1] = -x[size - 1]


@leaf
def sink(x: Ints, place: int, stop: int, value: int) -> int:
    """Put a value in the decreasing run x[place + 1 : stop], which grows down to `place`.

    Return where the value lands: after the larger entries, and before the equal ones.
    """
    while place + 1 < stop and x[place + 1] > value:
        x[place] = x[place + 1]
        place += 1
    x[place] = value
    return place


@leaf
def make_dominant(family: int, x: Ints) -> None:
    size, negative = len(x), False
    for i in range(size - 1, -1, -1):
        negative ^= x[i] < 0
        sink(x, i, size, x[i] if family == A else abs(x[i]))
    if family == D and negative:
        x[size - 1] = -x[size - 1]


@leaf
def write_key(x: Ints, key: Ints) -> None:
    size = len(x)
    for i in range(size):
        key[i] = abs(x[i])
    key[size] = 1 if x[size - 1] < 0 else 0


@kernel
def listing(job: Ints, head: Ints, rows: Ints, offset: int) -> Ints:
    """For `as_dict`: the weights whose count is not 0, with `offset` taken off their labels."""
    family, rank, stride = job[FAMILY], job[RANK], head[STRIDE]
    size, count = rank + (family == A), listed_count(job, head, rows)
    found, key, x = blank(job, count * (rank + 2)), blank(job, size + 1), blank(job, size)
    start = 0
    for row in range(head[SIZE] if count else 0):
        if rows[(row + 1) * stride - 1] == 0:
            continue
        unpack(head, rows, row * stride, key)
        for i in range(size):
            x[i] = key[i]
        if key[size]:
            x[size - 1] = -x[size - 1]
        found[start] = height(family, x) >> 2
        for i in range(size - 1):
            found[start + 1 + i] = ((x[i] - x[i + 1]) >> 1) - offset
        if family != A:
            last = x[rank - 1] + (x[rank - 2] if family == D else 0)
            found[start + rank] = (last if family == B else last >> 1) - offset
        found[start + rank + 1] = rows[(row + 1) * stride - 1]
        start += rank + 2
    return in_order(job, found)
