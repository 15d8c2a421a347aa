"""Doubled canonical coordinates, in which the kernels work, and the way back to labels.

Type A has one coordinate more than its rank. As a table key, a dominant weight is the absolute
values of its coordinates and then its *chirality*: 1 if the last is negative, as type D allows.
"""

from ..runtime.hash_table import SIZE, STRIDE, unpack
from ..runtime.machine import (
    ENTRIES,
    FAMILY,
    FULL,
    LABELS,
    OK,
    RANK,
    STATUS,
    A,
    B,
    C,
    D,
    Ints,
    blank,
    kernel,
    leaf,
    new_result,
    release,
    zeros,
)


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
def _sort(job: Ints, order: Ints, spare: Ints, keys: Ints, first: int, stride: int) -> None:
    """Copy `order` to `spare`, sorted stably by decreasing keys[first + stride * i]."""
    low = high = keys[first]
    for i in range(len(order)):
        low, high = min(low, keys[first + stride * i]), max(high, keys[first + stride * i])
    starts = zeros(job, high - low + 2)
    for i in range(len(order)):
        starts[high - keys[first + stride * i] + 1] += 1
    for i in range(high - low):
        starts[i + 1] += starts[i]
    for i in range(len(order)):
        bucket = high - keys[first + stride * order[i]]
        spare[starts[bucket]] = order[i]
        starts[bucket] += 1
    release(job, starts)


@leaf
def count_nonzero(head: Ints, rows: Ints) -> int:
    count = 0
    for row in range(head[SIZE]):
        count += rows[(row + 1) * head[STRIDE] - 1] != 0
    return count


@kernel
def listing(job: Ints, head: Ints, rows: Ints, offset: int) -> Ints:
    """For `as_dict`: the weights whose count is not 0, with `offset` taken off their labels.

    They go by decreasing height, then by decreasing labels. A job that has failed lists none.
    """
    family, rank, stride = job[FAMILY], job[RANK], head[STRIDE]
    size, count = rank + (family == A), count_nonzero(head, rows) if job[STATUS] == OK else 0
    if count > job[ENTRIES]:
        job[STATUS], count = FULL, 0
    width = rank + 2
    found, order, spare = blank(job, count * width), blank(job, count), blank(job, count)
    key, x = blank(job, size + 1), blank(job, size)
    at = 0
    for row in range(head[SIZE] if count else 0):
        if rows[(row + 1) * stride - 1] == 0:
            continue
        unpack(head, rows, row * stride, key)
        for i in range(size):
            x[i] = key[i]
        if key[size]:
            x[size - 1] = -x[size - 1]
        start = at * width
        found[start] = height(family, x) >> 2
        for i in range(size - 1):
            found[start + 1 + i] = ((x[i] - x[i + 1]) >> 1) - offset
        if family != A:
            last = x[rank - 1] + (x[rank - 2] if family == D else 0)
            found[start + rank] = (last if family == B else last >> 1) - offset
        found[start + rank + 1] = rows[(row + 1) * stride - 1]
        order[at] = at
        at += 1
    # The height and the other labels determine the last label.
    for column in range(rank - 1, -1, -1):
        if count > 1:
            _sort(job, order, spare, found, column, width)
            order, spare = spare, order
    result = new_result(2 + count * (rank + 1))
    result[0], result[1] = rank, count
    for at in range(count):
        start = order[at] * width + 1
        for i in range(rank + 1):
            result[2 + at * (rank + 1) + i] = found[start + i]
    return result
