"""One tensor coefficient: the alternating sum of m_lam(nu + rho - w(mu + rho)) over all w.

The orbit of mu + rho is walked as Snow's tree, in which a weight's parent is its reflection at the
first negative label. Down the tree the arguments only rise and grow longer, so a branch ends once
its argument is longer than lam or no longer below it.
"""

from ..._runtime.jobs.arithmetic import add_product
from ..._runtime.jobs.hash_table import STRIDE, copy_key, find
from ..._runtime.jobs.machine import *
from .lanes import BITS, LANES, TOPS, WIDTH, new_block, straighten, write_keys
from .tables import LENGTHS, WEYL_ORDER
from .weights import add_simple_root, first_negative

_LOOK_UPS_A_TERM = 5


@kernel
def _add_terms(job: Ints, head: Ints, table: Ints, work: Ints, terms: int, total: int) -> int:
    """Add the multiplicities of the block's weights to a total, each with its sign."""
    rows, slots = table
    layout, block, spots, signs = work
    keys = blank(job, terms * head[STRIDE])
    straighten(job, layout, block, (terms + layout[LANES] - 1) // layout[LANES])
    write_keys(head, layout, block, spots, terms, keys)
    for term in range(terms):
        copy_key(head, keys, term * head[STRIDE], rows)
        at = find(head, rows, slots)
        if at >= 0:
            total = add_product(job, total, signs[term], rows[at])
    release(job, keys)
    return total


@kernel
def alternating_sum(
    job: Ints, head: Ints, table: Ints, layout: Ints, ends: Ints, room: Ints, slack: int
) -> int:
    """The tensor coefficient, from `ends` = (mu + rho, nu + rho) and V(lam)'s multiplicities.

    `room` is lam + mu - nu in simple roots, and `slack` is |lam|^2 - |nu - mu|^2. The walk uses up
    both, and leaves mu + rho as it was.
    """
    data, rank, lanes = root_data(job), job[RANK], layout[LANES]
    z, target = ends
    block, spots, signs = new_block(job), blank(job, WIDTH * lanes), blank(job, WIDTH * lanes)
    work, begun = (layout, block, spots, signs), job[DONE]
    total = visited = terms = word = lane = node = 0
    sign, arrived = 1, True
    while job[STATUS] == OK:
        if arrived:
            for i in range(rank):
                before = block[i * WIDTH + word] if lane else layout[TOPS]
                block[i * WIDTH + word] = before + (target[i] - z[i]) * (1 << lane * layout[BITS])
            spots[terms], signs[terms] = lane * WIDTH + word, sign
            visited, terms, lane = visited + 1, terms + 1, lane + 1
            if lane == lanes:
                word, lane = word + 1, 0
            if word == WIDTH:
                total, terms, word = _add_terms(job, head, table, work, terms, total), 0, 0
            if job[WORK] > job[PAUSE]:
                checkpoint(job, begun + (WHOLE - begun) * visited // data[WEYL_ORDER])
            job[WORK] += _LOOK_UPS_A_TERM
            node, arrived = 0, False
        while node < rank and not arrived:
            label = z[node]
            cost = 2 * label * target[node] * data[data[LENGTHS] + node]
            if 0 < label <= room[node] and cost <= slack:
                add_simple_root(data, z, 0, node, -label)
                arrived = first_negative(z, 0, rank) == node
                if arrived:
                    room[node] -= label
                    slack -= cost
                else:
                    add_simple_root(data, z, 0, node, label)
            node += 1
        if not arrived:
            node = first_negative(z, 0, rank)
            if node == rank:
                break
            label = -z[node]
            add_simple_root(data, z, 0, node, label)
            room[node] += label
            slack += 2 * label * target[node] * data[data[LENGTHS] + node]
            node += 1
        sign = -sign
    return _add_terms(job, head, table, work, terms, total) if job[STATUS] == OK else 0
