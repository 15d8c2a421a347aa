"""The dominant weights of V(lam), down to a depth, as a table for Freudenthal's recursion."""

from ..._runtime.jobs.hash_table import SIZE, has_room, insert, make_room, new_head, new_table, pack
from ..._runtime.jobs.machine import *
from .tables import BONDS, MARKS, ROOT_COUNT
from .weights import add_simple_root, first_negative, norm_gap


@leaf
def weight_head(job: Ints, largest: int) -> Ints:
    """The layout of a table of weights whose labels are at most `largest`, and those plus roots."""
    return new_head(job, job[RANK], largest + BONDS)


@kernel
def _rise(data: Ints, x: Ints, start: int, rank: int, fixed: int) -> bool:
    """Raise the weight at a place in `x` to the least dominant one above it, with its depth.

    Fail if that makes the depth negative, or changes it at a node before `fixed`.
    """
    node = first_negative(x, start, rank)
    while node < rank:
        if node < fixed or x[start + rank + 1 + node] == 0:
            return False
        add_simple_root(data, x, start, node, 1)
        x[start + rank + 1 + node] -= 1
        node = first_negative(x, start, rank)
    return True


@kernel
def dominant_weights(
    job: Ints, head: Ints, lam: Ints, depth: Ints, most: int, done: int
) -> tuple[Ints, Ints, int]:
    """Table the weights by decreasing depth, lexicographically, each with its denominator.

    Also return a *window*: no weight is so many rows away from a conjugate of itself plus a root.
    The job is FULL past `most` weights, or if there is no room for a window for each root.
    """
    data, rank = root_data(job), job[RANK]
    rows, slots = new_table(job, head)
    # The least dominant weight above another is unique, so no branch of this search is empty.
    # Slot k of `pending` holds the next weight whose depth first differs at node k, if it is live.
    width = 2 * rank + 1
    pending, live = zeros(job, rank * width), zeros(job, rank)
    x, below = blank(job, rank), blank(job, rank)
    for i in range(rank):
        pending[i] = lam[i]
    for i in range(rank):
        pending[rank + 1 + i] = depth[i]
        add_simple_root(data, pending, 0, i, -depth[i])
    live[0] = 1 if _rise(data, pending, 0, rank, 0) else 0
    # The dominant conjugate of a weight plus a root is at most the highest root above the weight,
    # which bounds the change in depth at the first node.
    layers, widest = data[data[MARKS]] + 1, 2 * job[CELLS] // data[ROOT_COUNT]
    level = run = longest = window = 0
    while level >= 0 and job[STATUS] == OK:
        if live[level] == 0:
            level -= 1
        elif has_room(job, head, rows, 1):
            for i in range(rank):
                x[i], below[i] = pending[level * width + i], pending[level * width + rank + 1 + i]
            pack(head, rows, x)
            insert(job, head, rows, slots, norm_gap(data, lam, x, below, 1))
            job[WORK] += rank
            run = run + 1 if level else 1
            longest = max(longest, run)
            window = min(head[SIZE], layers * longest)
            if head[SIZE] > most or window > widest:
                job[STATUS] = FULL
            for node in range(level, rank):
                live[node], start = 0, node * width
                if below[node]:
                    for i in range(rank):
                        pending[start + i], pending[start + rank + 1 + i] = x[i], below[i]
                    add_simple_root(data, pending, start, node, 1)
                    pending[start + rank + 1 + node] -= 1
                    live[node] = 1 if _rise(data, pending, start, rank, node) else 0
            level = rank - 1
        else:
            rows, slots = make_room(job, head, rows, slots, done)
    return rows, slots, window
