"""A signed sum of values of the q-partition function, one root at a time.

A state is what is left of an argument. The roots through the last node go first, and then its
coordinate is forgotten, since a simple root takes up the rest. Exponents count down from the
height: a root of height h saves h - 1 parts.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .polynomials import (
    DRY,
    END,
    LOW,
    ORIGIN,
    as_terms,
    close,
    fill,
    new_list,
    note,
    reserve,
    signed_shift,
    unit_layer,
    with_room,
)

# The job's data. A term is its argument and its `signed_shift`. The roots that follow the terms are
# those of height 2 or more, by their last node from the end, without the sum of nodes 0 and 1.
LARGEST, TERMS, ROOTS, FIRST = range(DRY + 1, DRY + 5)


@kernel
def _prepare_move(job: Ints, head: Ints, rows: Ints, root: int, node: int, move: Ints) -> int:
    """Make the move that takes away a root, and count how often each state can. Give its height."""
    stride, height = head[STRIDE], 0
    for i in range(stride):
        move[i] = 0
    for i in range(node + 1):
        change(head, move, 0, i, -job[root + i])
        height += job[root + i]
    for row in range(head[SIZE]):
        times, i = job[LARGEST], node
        while times and i >= 0:
            left = read(head, rows, row * stride, i)
            if left < times * job[root + i]:
                times = left // job[root + i]
            i -= 1
        rows[(row + 1) * stride - 1] = times
    return height


def alternating_sum(job: Ints) -> dict[tuple[int, ...], int]:
    """The signed sum of the terms, times 1 - t for the variable t. The rank must be 2 or more."""
    rank = job[RANK]
    head = new_head(job, rank, job[LARGEST])
    rows, slots = new_table(job, head)
    stride, key, move = head[STRIDE], blank(job, rank), zeros(job, head[STRIDE])
    rows, slots, additions = reserve(job, head, (rows, slots, new_list(job)), job[TERMS])
    layer, first, taken = unit_layer(job), FIRST + job[TERMS] * (rank + 1), 0
    for term in range(job[TERMS] if job[STATUS] == OK else 0):
        at = FIRST + term * (rank + 1)
        for i in range(rank):
            key[i] = job[at + i]
        pack(head, rows, key)
        note(additions, locate(head, rows, slots), 0, job[at + rank])
    for node in range(rank - 1, 0, -1):
        inherited = additions[0]
        while job[STATUS] == OK and taken < job[ROOTS] and job[first + taken * rank + node]:
            height = _prepare_move(job, head, rows, first + taken * rank, node, move)
            rows, slots, additions = close(job, head, (rows, slots, additions), move, height - 1)
            job[DONE], taken = WHOLE * taken // job[ROOTS], taken + 1
        layer = fill(job, additions, inherited, head[SIZE], layer)
        size = next_layer(head)
        additions = with_room(job, additions, 6 * size)
        # States only merge here, so the new ones can overwrite those that have been read.
        for row in range(size if job[STATUS] == OK else 0):
            if node > 1:
                tail = copy_key(head, rows, row * stride, rows)
                change(head, rows, tail, node, -read(head, rows, tail, node))
                note(additions, locate(head, rows, slots), row, 0)
            else:  # the last root gives a geometric sum
                times = min(read(head, rows, row * stride, 0), read(head, rows, row * stride, 1))
                note(additions, 0, row, 0)
                note(additions, 0, row, signed_shift(times + 1, 1))
    spans, pool = fill(job, additions, additions[0], 1, layer)
    return as_dict(as_terms(job, pool, spans[ORIGIN], spans[LOW], spans[END]))
