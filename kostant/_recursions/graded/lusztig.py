"""Lusztig's q-multiplicity F from its values at higher weights, for any Cartan matrix.

At a dominant weight, q F'(mu) is the sum of q^k F(mu + k alpha) over the positive roots and k >= 1.
If mu has the label -n on a simple root alpha, then F(mu) is q F(mu + alpha) + q F(mu + n alpha)
less F(mu + (n - 1) alpha). Exponents count down from the height of lam - mu, so for n = 1 the two
polynomials are the same, and only weights with no label -1 are stored.

All those weights are found first, each with a record of its terms, and filled from lam down.
"""

from ..._runtime.jobs.arithmetic import divide
from ..._runtime.jobs.hash_table import SIZE, STRIDE, locate, new_head, new_table, pack, unpack
from ..._runtime.jobs.machine import *
from ..general.tables import BONDS
from .polynomials import (
    DRY,
    POOL_TABLES,
    add_run,
    as_terms,
    goes_on,
    new_list,
    note,
    reserve,
    signed_shift,
)

# The job's data. From LAM come lam, the depth, BONDS neighbours of each node as in `general`, and
# the roots, the simple ones first: each has its coordinates, its labels and its height.
LARGEST, ROOTS, LAM = range(DRY + 1, DRY + 4)

# A weight's record starts with these three fields, and then has an addition for each term.
_HEIGHT, _DOMINANT, _END = range(3)
_FARTHEST = 2  # the numbers of two neighbours differ by at most this
_SEARCH_SHARE = WHOLE // 2  # the share of the progress that finding the weights takes


@leaf
def _root(job: Ints, number: int) -> int:
    """The place in the job of the positive root with this number."""
    return LAM + (2 + BONDS) * job[RANK] + number * (2 * job[RANK] + 1)


@leaf
def _subtract_simple_root(job: Ints, labels: Ints, node: int, amount: int) -> None:
    """Change the labels by taking away a multiple of a simple root."""
    labels[node] -= 2 * amount
    for k in range(BONDS):
        labels[job[LAM + 2 * job[RANK] + BONDS * node + k]] += amount


@kernel
def _find(
    job: Ints, head: Ints, table: tuple[Ints, Ints], vectors: tuple[Ints, ...], root: int, k: int
) -> int:
    """The stored weight that stands for a weight plus k times a root."""
    rows, slots = table
    depth, labels, new_depth, new_labels = vectors
    rank = job[RANK]
    for i in range(rank):
        new_depth[i] = depth[i] - k * job[root + i]
        new_labels[i] = labels[i] + k * job[root + rank + i]
    node = rank - 1
    while node >= 0:
        if new_labels[node] == -1:
            new_depth[node] -= 1
            _subtract_simple_root(job, new_labels, node, -1)
            node = min(node + _FARTHEST, rank - 1)
        else:
            node -= 1
    pack(head, rows, new_depth)
    job[WORK] += rank >> 2
    return locate(head, rows, slots)


@leaf
def _string(job: Ints, depth: Ints, root: int) -> int:
    """How often a root fits in a depth."""
    times, i = job[LARGEST], 0
    while times and i < job[RANK]:
        if depth[i] < times * job[root + i]:
            times = depth[i] // job[root + i]
        i += 1
    return times


@kernel
def _search(job: Ints) -> tuple[Ints, int, int]:
    """The records in the order of their weights, their number, and a bound on the coefficients."""
    rank = job[RANK]
    head = new_head(job, rank, job[LARGEST])
    rows, slots = new_table(job, head)
    depth, labels, records = blank(job, rank), zeros(job, rank + 1), new_list(job)
    vectors = depth, labels, blank(job, rank), zeros(job, rank + 1)
    for i in range(rank):
        depth[i] = job[LAM + rank + i]
    pack(head, rows, depth)
    locate(head, rows, slots)
    row = cells = 0
    while row < head[SIZE] and job[STATUS] == OK:
        unpack(head, rows, row * head[STRIDE], depth)
        height = node = 0
        for i in range(rank):
            labels[i] = job[LAM + i]
        for i in range(rank):
            _subtract_simple_root(job, labels, i, depth[i])
            height += depth[i]
        # Any negative label would do. The last leads to half as many weights as most rules.
        for i in range(rank):
            node = i if labels[i] < 0 else node
        n, start = -labels[node], records[0]
        rows, slots, records = reserve(job, head, (rows, slots, records), 4)
        cells += height + 1
        if cells > POOL_TABLES * job[CELLS]:
            job[STATUS] = FULL
        if job[STATUS] != OK:
            break
        note(records, height, 0 if n > 0 else 1, 0)
        if n > 0:
            root = _root(job, node)
            source = _find(job, head, (rows, slots), vectors, root, 1)
            note(records, row, source, 0)
            for k in range(n - 1, min(n, depth[node]) + 1 if n > 1 else 0):
                if k > 1:
                    source = _find(job, head, (rows, slots), vectors, root, k)
                note(records, row, source, signed_shift(n - 1, n - k))
        for number in range(0 if n > 0 else job[ROOTS]):
            root = _root(job, number)
            times = _string(job, depth, root)
            rows, slots, records = reserve(job, head, (rows, slots, records), times)
            for k in range(1, times + 1 if job[STATUS] == OK else 0):
                source = _find(job, head, (rows, slots), vectors, root, k)
                note(records, row, source, signed_shift(k * (job[root + 2 * rank] - 1), 0))
        records[start + _END], row = records[0], row + 1
        job[DONE] = max(job[DONE], _SEARCH_SHARE * row // head[SIZE] * row // (row + WHOLE))
    release(job, rows)
    release(job, slots)
    return records, row, cells


@kernel
def _by_height(job: Ints, records: Ints, size: int) -> Ints:
    """The number and the record of each weight, from lam down. Weight number 0 is the lowest."""
    starts, order = zeros(job, records[1 + _HEIGHT] + 2), blank(job, 2 * size)
    at = 1
    for _ in range(size):
        starts[records[at + _HEIGHT] + 1] += 2
        at = records[at + _END]
    for height in range(len(starts) - 1):
        starts[height + 1] += starts[height]
    at = 1
    for row in range(size):
        place = starts[records[at + _HEIGHT]]
        order[place], order[place + 1] = row, at
        starts[records[at + _HEIGHT]] += 2
        at = records[at + _END]
    return order


def q_multiplicity(job: Ints) -> dict[tuple[int, ...], int]:
    records, size, cells = _search(job)
    if job[STATUS] != OK:
        return as_dict(as_terms(job, records, 0, 0, 0))
    order, spans, pool = _by_height(job, records, size), blank(job, 2 * size), blank(job, cells)
    start = end = 0
    for done in range(size):
        row, record = order[2 * done], order[2 * done + 1]
        height, start = records[record + _HEIGHT], end
        for i in range(height + 1):
            pool[start + i] = 0
        for at in range(record + 3, records[record + _END], 3):
            source, factor = 2 * records[at + 1], records[at + 2]
            run = (spans[source], spans[source + 1], factor & 1)
            if goes_on(job):
                add_run(job, pool, start + (factor >> 1), pool, run)
        if job[STATUS] != OK:
            break
        if records[record + _DOMINANT]:
            for i in range(height):
                pool[start + i] = divide(pool[start + i], height - i, job[MODULUS])
            pool[start + height] = 0 if height else 1
        end = start + height + 1
        while end > start and pool[end - 1] == 0:
            end -= 1
        spans[2 * row], spans[2 * row + 1] = start, end - start
        job[DONE] = _SEARCH_SHARE + (WHOLE - _SEARCH_SHARE) * done // size
    return as_dict(as_terms(job, pool, start, 0, end - start))
