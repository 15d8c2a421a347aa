"""One tensor coefficient: the alternating sum of m_lam(nu + rho - w(mu + rho)) over all w.

The orbit of mu + rho is walked as Snow's tree, in which a weight's parent is its reflection at the
first negative label. Down the tree the arguments only rise and grow longer, so a branch ends once
its argument is longer than lam or no longer below it.
"""

from ..runtime.arithmetic import add_product
from ..runtime.hash_table import find
from ..runtime.machine import (
    DONE,
    OK,
    RANK,
    STATUS,
    WORK,
    Ints,
    blank,
    checkpoint,
    kernel,
    root_data,
)
from .lanes import BITS, LANES, TOPS, WIDTH, new_block, pack_lane, straighten
from .tables import LENGTHS
from .weights import add_simple_root, first_negative


@kernel
def _add_terms(job: Ints, head: Ints, table: Ints, work: Ints, terms: int, total: int) -> int:
    """Add the multiplicities of the block's weights to a total, each with its sign."""
    rows, slots = table
    layout, block, signs = work
    rank, bits, lanes = job[RANK], layout[BITS], layout[LANES]
    straighten(job, layout, block, (terms + lanes - 1) // lanes)
    for term in range(terms):
        word, shift = term // lanes, term % lanes * bits
        pack_lane(head, rows, block, rank, (word, shift, (1 << (bits - 1)) - 1))
        at = find(head, rows, slots)
        if at >= 0:
            total = add_product(job, total, signs[term], rows[at])
    return total


@kernel
def alternating_sum(
    job: Ints, head: Ints, table: Ints, layout: Ints, ends: Ints, room: Ints, slack: int
) -> int:
    """The sum, for `ends` = (mu + rho, nu + rho) and a table of the multiplicities.

    `room` is lam + mu - nu in simple roots, and `slack` is |lam|^2 - |nu - mu|^2. The walk uses up
    both, and leaves mu + rho as it was.
    """
    data, rank, lanes = root_data(job), job[RANK], layout[LANES]
    z, target = ends
    block, signs = new_block(job), blank(job, WIDTH * lanes)
    work = (layout, block, signs)
    total = terms = word = shift = node = 0
    sign, arrived = 1, True
    while job[STATUS] == OK:
        if arrived:
            for i in range(rank):
                before = block[i * WIDTH + word] if shift else layout[TOPS]
                block[i * WIDTH + word] = before + (target[i] - z[i]) * (1 << shift)
            signs[terms] = sign
            terms += 1
            shift += layout[BITS]
            if terms == (word + 1) * lanes:
                word, shift = word + 1, 0
            if word == WIDTH:
                total, terms, word = _add_terms(job, head, table, work, terms, total), 0, 0
                checkpoint(job, job[DONE])
            job[WORK] += 3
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
    return _add_terms(job, head, table, work, terms, total)
