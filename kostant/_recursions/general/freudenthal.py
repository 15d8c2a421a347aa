"""Freudenthal's recursion over the dominant weights, at one look-up for each class of roots.

For a dominant weight mu and a positive root a, let U(mu, a) be the sum of m(mu + ka)(mu + ka, a)
over k >= 0. The recursion needs U(mu + a, a), which is invariant under the Weyl group and was
stored when the dominant conjugate of mu + a was reached. A class is an orbit of the stabiliser of
mu, and only its highest root is looked up.
"""

from ..._runtime.jobs.arithmetic import divide, plus, times
from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .dominant import dominant_weights
from .tables import (
    BONDS,
    HIGHEST_COROOT,
    LENGTHS,
    NEGATIVE,
    NODE,
    PARENT,
    ROOT_COUNT,
    ROOT_LABELS,
    ROOT_RECORDS,
    record_size,
)
from .weights import add_simple_root, first_negative, paired

_ROOTS_A_LOOK_UP = 2  # so many roots of one weight take about as long as a look-up elsewhere


@leaf
def _record(data: Ints, rank: int, root: int) -> int:
    """The place in `data` of a positive root's record, which `tables.py` describes."""
    return data[ROOT_RECORDS] + root * record_size(rank)


@kernel
def _root_keys(job: Ints, head: Ints) -> Ints:
    """What adding each root does to the words of a key."""
    data, rank, words = root_data(job), job[RANK], head[STRIDE] - 1
    keys = zeros(job, data[ROOT_COUNT] * words)
    for root in range(data[ROOT_COUNT]):
        record = _record(data, rank, root)
        if root < rank:
            for i in range(rank):
                change(head, keys, root * words, i, data[record + ROOT_LABELS + i])
        else:
            parent, simple = data[record + PARENT] * words, data[record + NODE] * words
            for i in range(words):
                keys[root * words + i] = keys[parent + i] + keys[simple + i]
    return keys


@kernel
def _reflected(data: Ints, head: Ints, rows: Ints, y: Ints, root: int, sum_: Ints) -> int:
    """Pack the dominant conjugate of y + root after the table's rows. Return the root's image."""
    rank = len(y) - 1
    for i in range(rank + 1):
        sum_[i] = y[i] + data[_record(data, rank, root) + ROOT_LABELS + i]
    node = first_negative(sum_, 0, rank)
    while node < rank:
        add_simple_root(data, sum_, 0, node, -sum_[node])
        root = data[_record(data, rank, root) + ROOT_LABELS + rank + 1 + node]
        node = first_negative(sum_, 0, rank)
    pack(head, rows, sum_)
    return root


@leaf
def _classify(data: Ints, y: Ints, higher: Ints, highest: Ints) -> int:
    """List the highest root of each class for y, and return how many there are.

    Entry k of `higher` becomes a higher root in the class of root k, or k if there is none.
    """
    rank, count = len(y) - 1, 0
    record, size = data[ROOT_RECORDS], record_size(rank)
    for root in range(len(higher)):
        fixed = rank
        for k in range(BONDS):
            node = data[record + NEGATIVE + k]
            fixed = fixed if y[node] else node
        higher[root], highest[count] = data[record + ROOT_LABELS + rank + 1 + fixed], root
        count += 1 if fixed == rank else 0
        record += size
    return count


@leaf
def _string_above(data: Ints, head: Ints, table: Ints, work: Ints, start: int, root: int) -> int:
    """U(y + a, a), for the weight y in the row at `start` and the highest root a of a class."""
    rows, slots, memo, keys = table
    y, spare, window = work
    record, least = _record(data, len(y) - 1, root), 0
    for k in range(BONDS):
        node = data[record + NEGATIVE + k]
        least = min(least, y[node] + data[record + ROOT_LABELS + node])
    if least < 0:  # only where roots have two lengths
        root = _reflected(data, head, rows, y, root, spare)
    else:
        words, tail = head[STRIDE] - 1, head[SIZE] * head[STRIDE]
        rows[tail] = rows[start] + keys[root * words]
        i = 1
        while i < words:
            rows[tail + i] = rows[start + i] + keys[root * words + i]
            i += 1
    at = find(head, rows, slots)
    return memo[root * window + rows[at]] if at >= 0 else 0


@leaf
def _store_strings(job: Ints, memo: Ints, work: Ints, value: int, place: int) -> int:
    """Store U(y, a) for each root a, given m(y) and U(y + a, a). Return the bitwise or of all."""
    y, above, products, window = work
    data, rank, modulus, bits = root_data(job), job[RANK], job[MODULUS], 0
    for root in range(rank):
        products[root] = times(value, y[root] * data[data[LENGTHS] + root], modulus)
    record, size = _record(data, rank, rank), record_size(rank)
    for root in range(rank, len(above)):
        parent, simple = products[data[record + PARENT]], products[data[record + NODE]]
        products[root] = plus(parent, simple, modulus)
        record += size
    for root in range(len(above)):
        string = plus(above[root], products[root], modulus)
        memo[root * window + place] = string
        bits |= string
    return bits


@kernel
def freudenthal(
    job: Ints, head: Ints, lam: Ints, depth: Ints, most: int, span: tuple[int, int]
) -> tuple[Ints, Ints]:
    """Table the multiplicities of the dominant weights of V(lam) down to a depth, the lowest first.

    More than `most` weights make the job FULL. Progress runs over `span`.
    """
    data, rank, modulus, stride = root_data(job), job[RANK], job[MODULUS], head[STRIDE]
    rows, slots, window = dominant_weights(job, head, lam, depth, most, span[0])
    if job[STATUS] != OK:
        return rows, slots
    # Only the latest sums are needed, so each root has a ring of them. An odd length spreads the
    # rings over the processor's cache.
    count, roots, window = head[SIZE], data[ROOT_COUNT], window | 1
    memo, values = blank(job, window * roots), blank(job, count)
    table = (rows, slots, memo, _root_keys(job, head))
    y, spare = blank(job, rank + 1), blank(job, rank + 1)
    above, products = blank(job, roots), blank(job, roots)
    higher, highest = blank(job, roots), blank(job, roots + 1)
    y[rank], place = BONDS, 0  # the spare entry must look like a label far from its wall
    sum_limit = COUNT_LIMIT // roots
    value_limit = sum_limit // (BONDS * paired(data, data[HIGHEST_COROOT], lam) + 1)
    for done in range(count):
        if job[WORK] > job[PAUSE] and not checkpoint(
            job, span[0] + (span[1] - span[0]) * done // count
        ):
            return rows, slots
        start = (count - 1 - done) * stride
        unpack(head, rows, start, y)
        for k in range(_classify(data, y, higher, highest)):
            above[highest[k]] = _string_above(
                data, head, table, (y, spare, window), start, highest[k]
            )
        total = 0
        for root in range(roots - 1, -1, -1):
            above[root] = above[higher[root]]
            total = plus(total, above[root], modulus)
        value = divide(2 * total, rows[start + stride - 1], modulus) if done else 1
        if value < 0 or (modulus == 0 and exceeds(value, value_limit)):
            job[STATUS] = BAD_PRIME if modulus else OVERFLOW
            return rows, slots
        values[done], rows[start + stride - 1] = value, place
        bits = _store_strings(job, memo, (y, above, products, window), value, place)
        if modulus == 0 and exceeds(bits, sum_limit):
            job[STATUS] = OVERFLOW
            return rows, slots
        place = place + 1 if place + 1 < window else 0
        job[WORK] += 1 + roots // _ROOTS_A_LOOK_UP
    for done in range(count):
        rows[(count - done) * stride - 1] = values[done]
    release(job, memo)
    release(job, values)
    return rows, slots
