"""Klimyk's sums over Weyl orbits, taken a coordinate at a time so that equal partial sums merge.

A state has the coordinates of the source that are not yet placed, sorted; then the absolute values
of the results so far, sorted; then a field of two parities, which only type D uses. Bit 0 counts
the negative results, and bit 1 the minus signs that the unplaced coordinates still owe. A list
that holds a 0 has parity 0.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .coordinates import sink


@leaf
def _can_stay_below(state: Ints, k: int, shift: Ints, lam: Ints, trial: Ints) -> bool:
    """Whether some way to place coordinates 0 to k gives a point in the hull of `lam`'s orbit.

    Matching them with `shift` in sorted order gives differences that all others majorise weakly.
    """
    size = len(lam)
    for i in range(k + 1, size):
        trial[i] = state[i]
    for i in range(k, -1, -1):
        sink(trial, i, size, abs(state[i] - abs(shift[i])))
    slack = 0
    for i in range(size):
        slack += abs(lam[i]) - trial[i]
        if slack < 0:
            return False
    return True


@leaf
def _place(
    job: Ints,
    head: Ints,
    tables: tuple[Ints, Ints, Ints],
    vectors: tuple[Ints, Ints, Ints, Ints],
    k: int,
    row: int,
    stop: int,
) -> int:
    """Choose coordinate k for the states from `row` on. Return the first that is left to do."""
    source, rows, slots = tables
    shift, lam, state, key = vectors
    family, size, stride, straighten = job[FAMILY], len(shift), head[STRIDE], len(lam) == 0
    while row < stop:
        if not has_room(job, head, rows, 2 * k + 2):
            break
        count = source[(row + 1) * stride - 1]
        unpack(head, source, row * stride, state)
        row += 1
        if count == 0 or not (straighten or _can_stay_below(state, k, shift, lam, key)):
            continue
        for i in range(k + 1):
            if i < k and state[i] == state[i + 1]:
                continue
            owed = state[size] >> 1
            # In type D the last 0 takes either sign, which frees the signs of the rest.
            signs = 2 if family != A and (state[i] or (family == D and k)) else 1
            if family == D and state[i] == 0 and k and state[k - 1] == 0:
                signs = 1
            for minus in range(signs):
                if family == D and k == 0 and minus != owed:
                    continue
                value = shift[k] + (-state[i] if minus else state[i])
                negative = 1 if value < 0 else 0
                value = abs(value)
                if not straighten and value > lam[0]:
                    continue
                for j in range(size):
                    key[j] = state[j + (i <= j < k)]
                at = sink(key, k, size, value)
                if straighten:
                    on_wall = value == 0 and family != A and family != D
                    if on_wall or (at + 1 < size and key[at + 1] == value):
                        continue
                    odd = at - k + (negative if family != D else 0)
                else:
                    odd = k - i + (minus if family != D else 0)
                key[size] = 0
                if family == D:
                    if key[size - 1]:
                        key[size] = (state[size] & 1) ^ negative
                    if k and key[k - 1]:
                        key[size] += 2 * (owed ^ minus)
                pack(head, rows, key)
                insert(job, head, rows, slots, job[MODULUS] - count if odd & 1 else count)
    return row


@kernel
def sweep(
    job: Ints, head: Ints, rows: Ints, slots: Ints, shift: Ints, lam: Ints, span: tuple[int, int]
) -> Ints:
    """Add `shift` to each point in the orbits of a table's weights, and make the sums dominant.

    If `lam` is empty, a sum takes the sign of the Weyl element that makes it dominant, and sums on
    walls drop out. If not, the orbits are regular and alternate in sign, and sums that cannot be
    weights of V(lam) may drop out. Return the new rows. Progress runs over `span`.
    """
    size, stride = len(shift), head[STRIDE]
    vectors = (shift, lam, blank(job, size + 1), blank(job, size + 1))
    source = blank(job, FIRST_ROWS * stride)
    for k in range(size - 1, -1, -1):
        source, rows = rows, source
        row, stop = 0, next_layer(head)
        if k == size - 1:
            for first in range(0, stop * stride, stride):
                change(head, source, first, size, read(head, source, first, size))
        while job[STATUS] == OK:
            row = _place(job, head, (source, rows, slots), vectors, k, row, stop)
            if row == stop:
                break
            done = (span[1] - span[0]) * ((size - 1 - k) * stop + row) // (size * stop)
            rows, slots = make_room(job, head, rows, slots, span[0] + done)
    release(job, source)
    release(job, slots)
    return rows
