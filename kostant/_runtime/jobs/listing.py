"""A table's weights as a result: by decreasing height, then by decreasing labels."""

from .hash_table import SIZE, STRIDE
from .machine import *


@leaf
def count_nonzero(head: Ints, rows: Ints) -> int:
    count = 0
    for row in range(head[SIZE]):
        count += rows[(row + 1) * head[STRIDE] - 1] != 0
    return count


@leaf
def listed_count(job: Ints, head: Ints, rows: Ints) -> int:
    """How many weights a result has: those whose count is not 0, and none if the job has failed."""
    count = count_nonzero(head, rows) if job[STATUS] == OK else 0
    if count > job[ENTRIES]:
        job[STATUS], count = FULL, 0
    return count


@kernel
def sort_by(job: Ints, order: Ints, spare: Ints, keys: Ints, first: int, stride: int) -> None:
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


@kernel
def in_order(job: Ints, found: Ints) -> Ints:
    """The sorted array for `as_dict`, from a list of each weight's height, labels and count."""
    rank = job[RANK]
    width = rank + 2
    count = len(found) // width
    order, spare = blank(job, count), blank(job, count)
    for at in range(count):
        order[at] = at
    # The height and the other labels determine the last label.
    for column in range(rank - 1, -1, -1):
        if count > 1:
            sort_by(job, order, spare, found, column, width)
            order, spare = spare, order
    result = new_result(2 + count * (rank + 1))
    result[0], result[1] = rank, count
    for at in range(count):
        start = order[at] * width + 1
        for i in range(rank + 1):
            result[2 + at * (rank + 1) + i] = found[start + i]
    return result
