"""Count type A's Littlewood-Richardson tableaux, which are hives, one entry of the hive at a time.

The tableaux fill nu / lam with mu[k] letters k. Once the letters up to k are in, the rows past k
form a row of a Gelfand-Tsetlin pattern with top row lam and weight nu - mu. Step (k, j) chooses t,
the number of letters k in rows j and later, with j falling. Field 2i of a state is the number of
boxes in rows i and later. Field 2i + 1 is the least t that the lattice condition allows when row i
is next reached; but for the row just passed it is that row's t.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import OK, STATUS, WHOLE, Ints, blank, kernel, leaf, zeros
from .coordinates import sink, total


@leaf
def _choose(
    job: Ints,
    head: Ints,
    tables: tuple[Ints, Ints, Ints],
    weights: tuple[Ints, Ints],
    step: tuple[int, int, int, int, int, int],
    row: int,
    stop: int,
) -> int:
    """Take one step for the states from `row` on. Return the first that is left to do.

    The step is k, j, the boxes that end up past row k, the fewest and most that may end up in rows
    j and later, and the most that the next letter may leave in rows j + 1 and later.
    """
    source, rows, slots = tables
    mu, weight = weights
    k, j, final, fewest, most, next_most = step
    size, stride, label = len(mu), head[STRIDE], mu[k] - mu[k + 1]
    while row < stop:
        start = row * stride
        boxes, need = read(head, source, start, 2 * j), read(head, source, start, 2 * j + 1)
        later = read(head, source, start, 2 * j + 2)
        placed = read(head, source, start, 2 * j + 3)
        length = boxes - later + placed
        above = read(head, source, start, 2 * j - 2) - boxes
        low = max(max(placed, need), max(above - weight[k], fewest - boxes))
        high = min(placed + min(above, weight[j] + mu[j]) - length, mu[k] - mu[k + size - j])
        high = min(high, min(final - read(head, source, start, 2 * k + 2), most - boxes))
        high = min(high, label + next_most - later)
        if low <= high and not has_room(job, head, rows, high - low + 1):
            break
        for t in range(low, high + 1):
            tail = copy_key(head, source, start, rows)
            change(head, rows, tail, 2 * j, t)
            change(head, rows, tail, 2 * j + 1, (t if j > k + 1 else 0) - need)
            change(head, rows, tail, 2 * j + 3, max(t - label, 0) - placed)
            insert(job, head, rows, slots, source[start + stride - 1])
        row += 1
    return row


@leaf
def _least_sums(weight: Ints, first: int, sums: Ints) -> None:
    """Set sums[j] to the least sum of len(weight) - j entries of weight[first:]."""
    size = len(weight)
    for i in range(size - 1, first - 1, -1):
        sink(sums, i, size, weight[i])
    for i in range(size - 2, first - 1, -1):
        sums[i] += sums[i + 1]


@kernel
def count_tableaux(job: Ints, lam: Ints, mu: Ints, weight: Ints) -> int:
    """The coefficient of mu + weight in the product of the partitions lam and mu.

    The coordinates are not doubled, mu + weight must decrease, and `weight` must sum as lam does.
    """
    size, boxes = len(lam), total(lam)
    head = new_head(job, 2 * size + 2, boxes)
    stride = head[STRIDE]
    rows, slots = new_table(job, head)
    source, key = blank(job, FIRST_ROWS * stride), zeros(job, 2 * size + 2)
    sums, next_sums = zeros(job, size + 1), zeros(job, size + 1)
    _least_sums(weight, 0, sums)
    for i in range(size - 1, -1, -1):
        key[2 * i] = key[2 * i + 2] + lam[i]
        if key[2 * i] > sums[i]:
            return 0
    pack(head, rows, key)
    insert(job, head, rows, slots, 1)
    _least_sums(weight, 1, next_sums)
    for k in range(size - 1):
        # A row of the pattern dominates the rest of the weight, in any order.
        sums, next_sums = next_sums, sums
        _least_sums(weight, k + 2, next_sums)
        rest = 0
        for j in range(size - 1, k, -1):
            rest += weight[j]
            fewest = rest
            for letter in range(k + 1, j):
                fewest -= mu[letter] - mu[letter + size - j]
            step = (k, j, sums[k + 1], fewest, sums[j], next_sums[j + 1])
            source, rows = rows, source
            row, stop = 0, next_layer(head)
            while job[STATUS] == OK:
                row = _choose(job, head, (source, rows, slots), (mu, weight), step, row, stop)
                if row == stop:
                    break
                done = WHOLE * (k * size + size - 1 - j) // (size * (size - 1))
                rows, slots = make_room(job, head, rows, slots, done)
            if head[SIZE] == 0:
                return 0
    # Every field of a finished state is determined, so there is only one.
    return rows[stride - 1]
