"""Freudenthal's recursion over the dominant weights, at one look-up for each class of roots.

For a dominant weight mu and a positive root a, let U(mu, a) be the sum of m(mu + ka)(mu + ka, a)
over k >= 0. The recursion needs U(mu + a, a), which is invariant under the Weyl group and was
stored when the dominant conjugate of mu + a was reached. Roots are in one class when a permutation
of equal coordinates of mu relates them, so a class is a pair of *blocks* of equal coordinates.
"""

from ..._runtime.jobs.arithmetic import divide
from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .coordinates import has_even_sums, rho, write_key


@leaf
def _choices(
    family: int, lam: Ints, floor: Ints, i: int, previous: int, used: int, allowed: int
) -> tuple[int, int, int]:
    """The least and greatest coordinate i of a dominant weight below `lam`, and the step.

    The coordinates before i end in `previous` and sum to `used`; those of `lam` sum to `allowed`.
    The first j + 1 absolute values must sum to floor[j] or more.
    """
    size = len(lam)
    high = min(previous, allowed + lam[i] - used)
    low, step = 0, 2
    for j in range(i, size):
        if low * (j - i + 1) < floor[j] - used:
            low = (floor[j] - used + j - i) // (j - i + 1)
    if i == size - 1 and has_even_sums(family):
        step = 4
        high -= (high + used - allowed - lam[i]) & 3
        if family == D:
            low = max(-previous, used - allowed + lam[i])
    return low, high, step


@leaf
def _memo_size(family: int, size: int, blocks: int) -> int:
    """The length of a weight's memo: the block of each coordinate, then U for each root class."""
    return size + blocks * (blocks + 1) // (2 if family == A else 1)


@leaf
def _memo_place(family: int, size: int, first: int, second: int, plus: int) -> int:
    """Where U is for e_i - e_j, or e_i + e_j, with i and j in the blocks `first` <= `second`.

    A difference within a block is never looked up, so its place serves for e_i or 2 e_i.
    """
    pair = (second * (second + 1) >> 1) + first
    return size + (pair if family == A else 2 * pair + plus)


@kernel
def _dominant_weights(
    job: Ints, head: Ints, lam: Ints, floor: Ints, most: int, done: int
) -> tuple[Ints, Ints, int]:
    """Table the weights in decreasing lexicographic order, each with the start of its memo."""
    family, size = job[FAMILY], len(lam)
    rows, slots = new_table(job, head)
    x, lows, key = blank(job, size), blank(job, size), blank(job, size + 1)
    i = used = allowed = cells = 0
    lows[0], x[0], step = _choices(family, lam, floor, 0, lam[0], 0, 0)
    while job[STATUS] == OK:
        if x[i] < lows[i]:
            if i == 0:
                break
            i -= 1
            used -= x[i]
            allowed -= lam[i]
            x[i] -= 2
        elif i < size - 1:
            used += x[i]
            allowed += lam[i]
            i += 1
            lows[i], x[i], step = _choices(family, lam, floor, i, x[i - 1], used, allowed)
        elif used + abs(x[i]) < floor[i]:
            x[i] -= step
        elif has_room(job, head, rows, 1):
            write_key(x, key)
            pack(head, rows, key)
            insert(job, head, rows, slots, cells)
            job[WORK] += size  # reaching and tabling a weight costs about this many look-ups
            blocks = 1
            for j in range(1, size):
                blocks += key[j] != key[j - 1]
            cells += _memo_size(family, size, blocks)
            if cells > 2 * job[CELLS] or head[SIZE] > most:
                job[STATUS] = FULL
            x[i] -= step
        else:
            rows, slots = make_room(job, head, rows, slots, done)
    return rows, slots, cells


@leaf
def _above(
    family: int, head: Ints, rows: Ints, slots: Ints, memo: Ints, y: Ints, start: int, root: Ints
) -> int:
    """U(y + a, a) for the weight y in the row at `start`.

    The root a is (p, q, sign) for e_p + sign e_q, where p leads its block; sign 0 means the root
    along e_p. The caller chooses q so that y + a is sorted, up to the sign of its coordinate q.
    """
    p, q, sign = root
    size = len(y) - 1
    tail = copy_key(head, rows, start, rows)
    change(head, rows, tail, p, 2)
    plus = 1 if sign > 0 else 0
    if sign == 0:
        if family == C:
            change(head, rows, tail, q, 2)
        p = q
    elif sign > 0 or y[q] > 2:
        change(head, rows, tail, q, 2 * sign)
    elif y[q] == 2:
        # A coordinate of 0 has no sign to carry the chirality, so the root takes it over.
        change(head, rows, tail, q, -2)
        change(head, rows, tail, size, -y[size])
        plus = y[size]
    else:
        # The coordinate passes through 0, after which the root moves it away from 0.
        change(head, rows, tail, q, 2 - 2 * y[q])
        if family == D and q == size - 1:
            change(head, rows, tail, size, 1 - 2 * y[size])
        plus = 1
    at = find(head, rows, slots)
    if at < 0:
        return 0
    own = rows[at]
    return memo[own + _memo_place(family, size, memo[own + p], memo[own + q], plus)]


@leaf
def _string_sums(
    job: Ints, head: Ints, rows: Ints, slots: Ints, memo: Ints, y: Ints, start: int, work: Ints
) -> tuple[int, int]:
    """Store U(y + a, a) in the memo of y for each class, and return their sum over all roots.

    Also return the number of blocks. Block b starts at work[b], and the class in place k of the
    memo pairs with y to work[1 + k]. The last entry of `work` bounds every coordinate.
    """
    family, size, largest = job[FAMILY], len(y) - 1, work[len(work) - 1]
    own = rows[start + head[STRIDE] - 1]
    blocks = result = 0
    for i in range(size):
        if i == 0 or y[i] != y[i - 1]:
            work[blocks] = i
            blocks += 1
        memo[own + i] = blocks - 1
    work[blocks] = size
    for second in range(blocks):
        lead, stop = work[second], work[second + 1]
        for first in range(second + 1):
            p, same = work[first], first == second
            length = work[first + 1] - p
            roots = length * (length - 1) >> 1 if same else length * (stop - lead)
            place = _memo_place(family, size, first, second, 0)
            for kind in range(1 if family == A else 3 if same and family != D else 2):
                q, sign, weight = lead + same, 2 * kind - 1, roots
                if kind == 2:
                    q, sign, weight = p, 0, length
                    if family == C and first and y[p - 1] == y[p] + 2:
                        q = work[first - 1]
                elif kind == 0 and y[lead]:
                    q = stop - 1
                # No weight has a coordinate past `largest`, or in type A a negative one.
                value, raised = 0, y[p] + (4 if kind == 2 and family == C else 2)
                if weight and raised <= largest and not (family == A and y[lead] == 0):
                    value = _above(family, head, rows, slots, memo, y, start, (p, q, sign))
                result += weight * value
                memo[own + place + (kind & 1)] = value
                if kind == 2:
                    work[1 + place] = y[p] if family == B else 2 * y[p]
                else:
                    work[1 + place + kind] = y[p] + sign * y[lead]
    return result, blocks


@kernel
def freudenthal(
    job: Ints, head: Ints, lam: Ints, floor: Ints, most: int, span: tuple[int, int]
) -> tuple[Ints, Ints]:
    """Table the multiplicities of the dominant weights of V(lam) above `floor` (see `_choices`).

    More than `most` weights make the job FULL. Progress runs over `span`.
    """
    family, size, modulus, stride = job[FAMILY], len(lam), job[MODULUS], head[STRIDE]
    rows, slots, cells = _dominant_weights(job, head, lam, floor, most, span[0])
    if job[STATUS] != OK:
        return rows, slots
    count = head[SIZE]
    memo, values, y = blank(job, cells), blank(job, count), blank(job, size + 1)
    work = zeros(job, _memo_size(family, size, min(size, lam[0] + 1)) + 2)
    work[len(work) - 1] = lam[0]
    # There are at most size^2 roots, and no pairing is above 2 lam[0].
    sum_limit = COUNT_LIMIT // (size * size)
    value_limit = sum_limit // (2 * lam[0] + 1)
    for row in range(count):
        if job[WORK] > job[PAUSE] and not checkpoint(
            job, span[0] + (span[1] - span[0]) * row // count
        ):
            return rows, slots
        unpack(head, rows, row * stride, y)
        numerator, blocks = _string_sums(job, head, rows, slots, memo, y, row * stride, work)
        gap = 0
        for i in range(size):
            gap += (abs(lam[i]) - y[i]) * (abs(lam[i]) + y[i] + 2 * rho(family, size, i))
        value = divide(numerator, gap >> 2, modulus) if gap else 1
        if value < 0 or (modulus == 0 and exceeds(value, value_limit)):
            job[STATUS] = BAD_PRIME if modulus else OVERFLOW
            return rows, slots
        values[row] = value
        own, length = rows[(row + 1) * stride - 1], _memo_size(family, size, blocks)
        for place in range(size, length):
            string = memo[own + place] + value * work[1 + place]
            if modulus:
                string %= modulus
            elif exceeds(string, sum_limit):
                job[STATUS] = OVERFLOW
                return rows, slots
            memo[own + place] = string
        job[WORK] += length - size
    for row in range(count):
        rows[(row + 1) * stride - 1] = values[row]
    release(job, memo)
    release(job, values)
    return rows, slots
