"""The fillings of `fillings.py` a box at a time, which is quicker where the rows are short.

A content is a set of bits, its beads: part k of n has the one at its length plus n - 1 - k. A box
with the letter k moves that bead up from some place. Remmel and Whitney's form of the rule is that
this place is above that of the box to the right, and below that of the box on top. So the places
that still matter are distinct, and make a second set: first those of this row, then of the last.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.listing import sort_by
from ..._runtime.jobs.machine import *

BITS = 62  # places in a word

# The job's rank is the number of beads. From START come their words, then the outer and the inner
# end of each row, and then a 0. No row is empty. A job is TIGHT if the letters may run out.
WORDS, BOXES, TIGHT, START = range(LABELS, LABELS + 4)

_DIGIT = 9  # bits that are sorted at once


@leaf
def _place(
    job: Ints,
    head: Ints,
    tables: tuple[Ints, Ints, Ints],
    step: tuple[int, int, int, int, int, int],
    row: int,
    stop: int,
) -> int:
    """Put a box in the states from `row` on. Return the first that is left to do.

    The step is the words in a set, how many places of this row are held, how many letters are left
    to the boxes underneath, and three masks that are -1 or 0: whether the last held place is now
    forgotten, whether there is a box on top, and whether the new place is held.
    """
    source, rows, slots = tables
    words, held, barred, forgets, covered, holds = step
    stride = 2 * words + 1
    while row < stop and has_room(job, head, rows, job[RANK] + 1):
        start, first, last = row * stride, 0, 0
        rest = source[start + words]
        for _ in range(held):
            while words > 1 and rest == 0:
                first += 1
                rest = source[start + words + first]
            last = rest & -rest
            rest -= last
        final = first if covered else words - 1
        while words > 1 and covered and rest == 0:
            final += 1
            rest = source[start + words + final]
        top = rest & -rest & covered
        for word in range(first, final + 1):
            beads = source[start + word]
            free = beads & ~(beads >> 1)
            rest = beads
            for _ in range(0 if word else barred):
                rest &= rest - 1
            free &= rest
            if word + 1 < words:
                free &= ~((source[start + word + 1] & 1) << BITS - 1)
            free &= (-max(2 * last, 1) if word == first else -1) & (
                top - 1 if word == final else -1
            )
            while free:
                bead, tail = free & -free, stride * head[SIZE]
                for i in range(2 * words):
                    rows[tail + i] = source[start + i]
                rows[tail + word] = (beads + bead) & (1 << BITS) - 1
                rows[tail + word + 1] += bead >> BITS - 1
                rows[tail + words + first] -= last & forgets
                rows[tail + words + final] -= top
                rows[tail + words + word] += bead & holds
                insert(job, head, rows, slots, source[start + stride - 1])
                free -= bead
        row += 1
    return row


@kernel
def _partitions(job: Ints, rows: Ints, count: int) -> Ints:
    """For `as_dict`: the contents, in decreasing lexicographic order."""
    words, stride, parts = job[WORDS], 2 * job[WORDS] + 1, job[RANK]
    order, spare, digits = blank(job, count), blank(job, count), blank(job, count)
    for row in range(count):
        order[row] = row
    for word in range(words):
        varying = 0
        for row in range(count):
            varying |= rows[row * stride + word] ^ rows[word]
        while varying:
            shift = lowest_place(varying)
            for row in range(count):
                digits[row] = rows[row * stride + word] >> shift & (1 << _DIGIT) - 1
            sort_by(job, order, spare, digits, 0, 1)
            order, spare = spare, order
            varying = (varying >> shift >> _DIGIT << _DIGIT) << shift
    result, at = new_result(2 + count * (parts + 2)), 2
    result[0], result[1] = RAGGED, count
    for k in range(count):
        start, word = order[k] * stride, 0
        while rows[start + word] == (1 << BITS) - 1:
            word += 1
        beads = rows[start + word]
        below = BITS * word + lowest_place(~beads)  # the beads of the parts that are 0
        beads, length = beads & beads + 1, parts - below
        for i in range(length):
            while beads == 0:
                word += 1
                beads = rows[start + word]
            result[at + length - i] = BITS * word + lowest_place(beads) - below - i
            beads &= beads - 1
        result[at], result[at + length + 1] = length, rows[start + stride - 1]
        at += length + 2
    return result


@kernel
def fill(job: Ints, head: Ints, form: Ints) -> Ints:
    """The rows of a table of contents. `form` has the fields from WORDS on, as a job would."""
    words = form[WORDS]
    head[STRIDE] = 2 * words + 1  # the keys are whole words, in the interpreter too
    rows, slots = new_table(job, head)
    source, at, done = blank(job, FIRST_ROWS * head[STRIDE]), START + words, 0
    for i in range(words):
        rows[i], rows[words + i] = form[START + i], 0
    insert(job, head, rows, slots, 1)
    while form[at]:
        held = forgets = 0
        for column in range(form[at], form[at + 1], -1):
            covered = -1 if at > START + words and column > form[at - 1] else 0
            under = column <= form[at + 2]
            holds = -1 if under or column > form[at + 1] + 1 else 0
            barred = 0
            while form[TIGHT] and column <= form[at + 2 + 2 * barred]:
                barred += 1
            source, rows = rows, source
            row, stop = 0, next_layer(head)
            while job[STATUS] == OK:
                tables = source, rows, slots
                if words == 1:  # as a constant, it lets the compiler drop the loops over words
                    row = _place(
                        job, head, tables, (1, held, barred, forgets, covered, holds), row, stop
                    )
                else:
                    step = words, held, barred, forgets, covered, holds
                    row = _place(job, head, tables, step, row, stop)
                if row == stop:
                    break
                rows, slots = make_room(job, head, rows, slots, WHOLE * done // form[BOXES])
            held, forgets, done = held + 1 + forgets, 0 if under else -1, done + 1
        at += 2
    release(job, source)
    release(job, slots)
    return rows


def bead_fillings(job: Ints) -> dict[tuple[int, ...], int]:
    """The number of Littlewood-Richardson fillings of the job's skew shape with each content."""
    head = new_head(job, 1, 1)
    rows = fill(job, head, job)
    if head[SIZE] > job[ENTRIES]:
        job[STATUS] = FULL
    return as_dict(_partitions(job, rows, head[SIZE] if job[STATUS] == OK else 0))
