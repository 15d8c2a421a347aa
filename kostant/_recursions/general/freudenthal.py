"""Freudenthal's recursion over the dominant weights, at one look-up for each class of roots.

For a dominant weight mu and a positive root a, let U(mu, a) be the sum of m(mu + ka)(mu + ka, a)
over k >= 0. The recursion needs U(mu + a, a), which is invariant under the Weyl group and was
stored when the dominant conjugate of mu + a was reached. A class is an orbit of the stabiliser of
mu, and only its highest root is looked up.
"""

from ..runtime.arithmetic import divide
from ..runtime.hash_table import (
    SIZE,
    STRIDE,
    change,
    find,
    has_room,
    insert,
    make_room,
    new_head,
    new_table,
    pack,
    unpack,
)
from ..runtime.machine import (
    BAD_PRIME,
    CELLS,
    COUNT_LIMIT,
    FULL,
    MODULUS,
    OK,
    OVERFLOW,
    PAUSE,
    RANK,
    STATUS,
    WORK,
    Ints,
    blank,
    checkpoint,
    exceeds,
    kernel,
    leaf,
    release,
    root_data,
    zeros,
)
from .tables import (
    BONDS,
    HIGHEST_COROOT,
    LENGTHS,
    MARKS,
    NEGATIVE,
    NODE,
    PARENT,
    ROOT_COUNT,
    ROOT_LABELS,
    ROOT_RECORDS,
)
from .weights import add_simple_root, first_negative, norm_gap, paired

_ROOTS_A_LOOK_UP = 3  # so many roots of one weight take about as long as a look-up elsewhere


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
def _dominant_weights(
    job: Ints, head: Ints, top: Ints, depth: Ints, most: int, done: int
) -> tuple[Ints, Ints, int]:
    """Table the weights by decreasing depth, lexicographically, each with its denominator.

    Also return the most weights that share the first coordinate of their depth.
    """
    data, rank = root_data(job), job[RANK]
    rows, slots = new_table(job, head)
    # Slot k of `pending` holds the next weight whose depth first differs at node k, if it is live.
    width = 2 * rank + 1
    pending, live = zeros(job, rank * width), zeros(job, rank)
    x, below = blank(job, rank), blank(job, rank)
    for i in range(rank):
        pending[i] = top[i]
    for i in range(rank):
        pending[rank + 1 + i] = depth[i]
        add_simple_root(data, pending, 0, i, -depth[i])
    live[0] = 1 if _rise(data, pending, 0, rank, 0) else 0
    level = run = longest = 0
    while level >= 0 and job[STATUS] == OK:
        if live[level] == 0:
            level -= 1
        elif has_room(job, head, rows, 1):
            for i in range(rank):
                x[i], below[i] = pending[level * width + i], pending[level * width + rank + 1 + i]
            pack(head, rows, x)
            insert(job, head, rows, slots, norm_gap(data, top, x, below, 1))
            if head[SIZE] > most:
                job[STATUS] = FULL
            job[WORK] += rank
            run = run + 1 if level else 1
            longest = max(longest, run)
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
    return rows, slots, longest


@leaf
def _record(data: Ints, rank: int, root: int) -> int:
    return data[ROOT_RECORDS] + root * (ROOT_LABELS + 2 * rank + 1)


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
    """Write the dominant conjugate of y plus a root to the tail, and return the root's image."""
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
def _strings_above(
    data: Ints, head: Ints, table: tuple[Ints, Ints, Ints, Ints], work: Ints, start: int
) -> int:
    """Write U(y + a, a) for each root a and the weight y in the row at `start`. Return their sum.

    The spare entry of y must be more than BONDS.
    """
    rows, slots, memo, keys = table
    y, above, spare, window = work
    rank, words, tail = len(y) - 1, head[STRIDE] - 1, head[SIZE] * head[STRIDE]
    total, root = 0, len(above)
    while root:
        root -= 1
        record = _record(data, rank, root)
        fixed, least = rank, 0
        for k in range(BONDS):
            node = data[record + NEGATIVE + k]
            fixed = fixed if y[node] else node
            least = min(least, y[node] + data[record + ROOT_LABELS + node])
        value, image = 0, root
        if fixed < rank:
            value = above[data[record + ROOT_LABELS + rank + 1 + fixed]]
        else:
            if least < 0:  # only where roots have two lengths
                image = _reflected(data, head, rows, y, root, spare)
            else:
                rows[tail] = rows[start] + keys[root * words]
                i = 1
                while i < words:
                    rows[tail + i] = rows[start + i] + keys[root * words + i]
                    i += 1
            at = find(head, rows, slots)
            if at >= 0:
                value = memo[image * window + rows[at]]
        above[root] = value
        total += value
    return total


@kernel
def freudenthal(
    job: Ints, head: Ints, top: Ints, depth: Ints, most: int, span: tuple[int, int]
) -> tuple[Ints, Ints]:
    """Table the multiplicities of the dominant weights of V(top) down to a depth, the lowest first.

    More than `most` weights make the job FULL. Progress runs over `span`.
    """
    data, rank, modulus, stride = root_data(job), job[RANK], job[MODULUS], head[STRIDE]
    rows, slots, longest = _dominant_weights(job, head, top, depth, most, span[0])
    count, roots = head[SIZE], data[ROOT_COUNT]
    # No conjugate of mu + a is above mu plus the highest root, so only the latest sums are kept,
    # in a ring for each root. An odd length spreads the rings over the processor's cache.
    window = min(count, (data[data[MARKS]] + 1) * longest) | 1
    if job[STATUS] == OK and window * roots > 2 * job[CELLS]:
        job[STATUS] = FULL
    if job[STATUS] != OK:
        return rows, slots
    memo, values, keys = blank(job, window * roots), blank(job, count), _root_keys(job, head)
    y, above, pairing = blank(job, rank + 1), blank(job, roots), blank(job, roots)
    work = (y, above, blank(job, rank + 1), window)
    y[rank], place = BONDS + 1, 0
    sum_limit = COUNT_LIMIT // roots
    value_limit = sum_limit // (BONDS * paired(data, data[HIGHEST_COROOT], top) + 1)
    for done in range(count):
        if job[WORK] > job[PAUSE] and not checkpoint(
            job, span[0] + (span[1] - span[0]) * done // count
        ):
            return rows, slots
        start = (count - 1 - done) * stride
        unpack(head, rows, start, y)
        total = _strings_above(data, head, (rows, slots, memo, keys), work, start)
        value = divide(2 * total, rows[start + stride - 1], modulus) if done else 1
        if value < 0 or (modulus == 0 and exceeds(value, value_limit)):
            job[STATUS] = BAD_PRIME if modulus else OVERFLOW
            return rows, slots
        values[done], rows[start + stride - 1] = value, place
        for root in range(roots):
            if root < rank:
                product = value * y[root] * data[data[LENGTHS] + root]
            else:
                record = _record(data, rank, root)
                product = pairing[data[record + PARENT]] + pairing[data[record + NODE]]
            pairing[root], string = product, above[root] + product
            if exceeds(string, sum_limit):
                if modulus == 0:
                    job[STATUS] = OVERFLOW
                    return rows, slots
                string %= modulus
            memo[root * window + place] = string
        place = place + 1 if place + 1 < window else 0
        job[WORK] += 1 + roots // _ROOTS_A_LOOK_UP
    for done in range(count):
        rows[(count - done) * stride - 1] = values[done]
    release(job, memo)
    release(job, values)
    return rows, slots
