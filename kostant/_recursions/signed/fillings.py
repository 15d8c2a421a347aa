"""All the Littlewood-Richardson fillings of a skew shape, by their content.

The rows are filled from the top, each from its right end, so the letters fall. A step chooses where
one letter starts in one row. A state holds the content so far, the column reached, and for each
letter the last column that it may take under the row above. Equal states merge.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.listing import sort_by
from ..._runtime.jobs.machine import *

# The job's rank is the number of letters. From START come the content to start from, the most of
# each letter, the rows of the outer shape and those of the inner. No row is empty.
LARGEST, HEIGHT, CONJUGATED, START = range(LABELS, LABELS + 4)


@leaf
def _outer(job: Ints, i: int) -> int:
    """The length of row i of the outer shape, or 0 past its last row."""
    return job[START + 2 * job[RANK] + i] if i < job[HEIGHT] else 0


@leaf
def _choose(
    job: Ints,
    head: Ints,
    tables: tuple[Ints, Ints, Ints],
    step: tuple[int, int, int, int, int],
    row: int,
    stop: int,
) -> int:
    """Take one step for the states from `row` on. Return the first that is left to do.

    The step is the letter k, the least column that it may start after, the length of the next row,
    the inner end of this one, and how many lesser letters it may hold. The last of those takes all
    that is left, in the same step. Field 2k counts k, and field 2k + 1 bounds it.
    """
    source, rows, slots = tables
    k, least, below, end, lesser = step
    stride, reached, most = head[STRIDE], 2 * job[RANK], job[START + job[RANK] + k]
    while row < stop:
        start = row * stride
        column, count = read(head, source, start, reached), read(head, source, start, 2 * k)
        bound, room, high = read(head, source, start, 2 * k + 1), most, least
        after = 0
        if k:  # the word stays a lattice word if k occurs no more often than k - 1
            room = min(most, read(head, source, start, 2 * k - 2))
        if lesser:  # the columns stay strict if the letter k - 1 ends within its bound
            after = read(head, source, start, 2 * k - 1)
            high = min(column, after)
        if lesser == 1:  # the letter k - 1 fills the rest of the row, and k - 2 limits it
            spare = job[START + job[RANK] + k - 1]
            if k > 1:
                spare = min(spare, read(head, source, start, 2 * k - 4))
            high = min(high, end + spare - read(head, source, start, 2 * k - 2))
        low = max(least, column + count - room)
        if low <= high and not has_room(job, head, rows, high - low + 1):
            break
        for new in range(low, high + 1):
            tail = copy_key(head, source, start, rows)
            change(head, rows, tail, 2 * k, column - new)
            change(head, rows, tail, 2 * k + 1, min(new, below) - bound)
            change(head, rows, tail, reached, (new if lesser > 1 else below) - column)
            if lesser:  # its old bound has served, and states merge sooner without it
                change(head, rows, tail, 2 * k - 1, min(end, below) - after)
            if lesser == 1:
                change(head, rows, tail, 2 * k - 2, new - end)
            insert(job, head, rows, slots, source[start + stride - 1])
        row += 1
    return row


@kernel
def _partitions(job: Ints, head: Ints, rows: Ints) -> Ints:
    """For `as_dict`: the contents or their conjugates, in decreasing lexicographic order."""
    letters, stride, conjugated = job[RANK], head[STRIDE], job[CONJUGATED]
    count, cells = head[SIZE] if job[STATUS] == OK else 0, 2
    for row in range(count):
        cells += 2 + (read(head, rows, row * stride, 0) if conjugated else letters)
    if count > job[ENTRIES] or cells > 2 * job[CELLS]:
        job[STATUS], count, cells = FULL, 0, 2
    order, spare, parts = blank(job, count), blank(job, count), blank(job, count)
    for row in range(count):
        order[row] = row
    # The size determines the part that would be compared last.
    for k in range(1, letters if count > 1 else 0):
        for row in range(count):
            parts[row] = read(head, rows, row * stride, 2 * (k if conjugated else letters - 1 - k))
        sort_by(job, order, spare, parts, 0, 1)
        order, spare = spare, order
    result, at = new_result(cells), 2
    result[0], result[1] = RAGGED, count
    for place in range(count):
        start, length = order[place] * stride, 0
        for k in range(letters - 1, -1, -1):
            part = read(head, rows, start, 2 * k)
            if conjugated:
                while length < part:
                    length += 1
                    result[at + length] = k + 1
            else:
                result[at + 1 + k] = part
                length += 1 if part else 0
        result[at], result[at + length + 1] = length, rows[start + stride - 1]
        at += length + 2
    return result


def fillings(job: Ints) -> dict[tuple[int, ...], int]:
    letters, height = job[RANK], job[HEIGHT]
    head = new_head(job, 2 * letters + 1, job[LARGEST])
    rows, slots = new_table(job, head)
    source, key = blank(job, FIRST_ROWS * head[STRIDE]), zeros(job, 2 * letters + 1)
    inner, highest, lowest = START + 2 * letters + height, -1, 0
    for k in range(letters):
        key[2 * k], key[2 * k + 1] = job[START + k], _outer(job, 0)
        highest += 1 if job[START + k] else 0
    key[2 * letters] = _outer(job, 0)
    pack(head, rows, key)
    insert(job, head, rows, slots, 1)
    for i in range(height):
        highest = min(highest + 1, letters - 1)
        lowest = lowest + 1 if i and job[inner + i] == job[inner + i - 1] else 0
        for k in range(highest, min(lowest, highest - 1), -1):
            # A box with d more under it leaves the last d letters to them.
            least = max(job[inner + i], _outer(job, i + letters - k))
            step = (k, least, _outer(job, i + 1), job[inner + i], k - lowest)
            source, rows = rows, source
            row, stop = 0, next_layer(head)
            while job[STATUS] == OK:
                row = _choose(job, head, (source, rows, slots), step, row, stop)
                if row == stop:
                    break
                done = WHOLE * (i * letters + letters - 1 - k) // (height * letters)
                rows, slots = make_room(job, head, rows, slots, done)
    release(job, source)
    release(job, slots)
    return as_dict(_partitions(job, head, rows))
