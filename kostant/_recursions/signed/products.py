"""Tensor products in type A by the Littlewood-Richardson rule, where `beads.py` takes one word.

Klimyk's rule goes through the weights of a factor, most of which cancel if the labels are small
and the rank is high. The rule of tableaux has no signs. It fills the shape of one factor, so both
are replaced by their duals if that gives a shape with fewer boxes.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.listing import in_order, listed_count
from ..._runtime.jobs.machine import *
from .beads import BITS, BOXES, START, TIGHT, WORDS, fill
from .coordinates import dualise, total

_LEAST_RANK = 4  # below it, Klimyk's rule on a grid is quicker
_MOST_CHOICES = 1024  # times 2^rank. The product of all the labels plus 1 measures the work.


@leaf
def suits_beads(job: Ints, lam: Ints, mu: Ints) -> bool:
    """Whether the beads fit in a word, and the labels are small. The coordinates are doubled."""
    rank, choices = job[RANK], 1
    if job[FAMILY] != A or rank < _LEAST_RANK or (lam[0] + mu[0]) // 2 + rank >= BITS:
        return False
    for k in range(2 * rank):
        choices *= job[LABELS + k] + 1
    # A factor with at most two columns has so few dominant weights that Klimyk's rule is quick.
    return choices >> (rank if min(lam[0], mu[0]) > 4 else 0) <= _MOST_CHOICES


@kernel
def _listing(job: Ints, head: Ints, rows: Ints, dual: bool) -> Ints:
    """For `as_dict`: the summands. A label is the gap between two beads."""
    rank, count = job[RANK], listed_count(job, head, rows)
    found, start = blank(job, count * (rank + 2)), 0
    for row in range(head[SIZE] if count else 0):
        if rows[3 * row + 2] == 0:  # as it may be modulo a prime
            continue
        beads, height = rows[3 * row], 0
        for i in range(rank):
            lower, beads = lowest_place(beads), beads & beads - 1
            found[start + (1 + i if dual else rank - i)] = label = lowest_place(beads) - lower - 1
            height += label * (i + 1) * (rank - i)
        found[start], found[start + rank + 1] = height >> 1, rows[3 * row + 2]
        start += rank + 2
    return in_order(job, found)


@kernel
def by_tableaux(job: Ints, lam: Ints, mu: Ints) -> Ints:
    """For `as_dict`: the summands of the product of two partitions, whose parts are doubled."""
    size = len(lam)
    dual = min(size * lam[0] - total(lam), size * mu[0] - total(mu)) < min(total(lam), total(mu))
    if dual:
        dualise(A, lam)
        dualise(A, mu)
    if total(lam) > total(mu):
        lam, mu = mu, lam
    form = zeros(job, START + 2 * size + 2)
    form[WORDS], form[BOXES], form[TIGHT] = 1, total(lam) >> 1, 1
    for i in range(size):
        form[START] += 1 << (mu[i] >> 1) + size - 1 - i
        form[START + 1 + 2 * i] = lam[i] >> 1
    head = new_head(job, 1, 1)
    return _listing(job, head, fill(job, head, form), dual)
