"""Kostka-Foulkes polynomials by Morris's recursion, one letter of the content at a time.

To take out m letters, row i of the shape goes, with the sign (-1)^i, and each row above it gains a
box. That leaves s = shape[i] - i - m boxes to spare, which come back as any horizontal strip, with
the factor q^s. The strip goes in a row at a time, from the bottom. A state is a shape and then its
spare boxes, and it is dropped once it cannot dominate the rest of the content.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .polynomials import (
    DRY,
    END,
    LOW,
    ORIGIN,
    as_terms,
    close,
    fill,
    new_list,
    note,
    reserve,
    signed_shift,
    unit_layer,
    with_room,
)

# The job's rank is the number of rows. The shape is followed by the sums of the content from each
# letter on, and by a 0 for each row.
LETTERS, SHAPE = DRY + 1, DRY + 2


@kernel
def _take_letter(
    job: Ints, head: Ints, table: tuple[Ints, Ints, Ints], sums: int
) -> tuple[Ints, ...]:
    """Go from shapes to those with a row out. `sums` is the place of the sums after the letter."""
    rows, slots, additions = table
    height, stride, letters = job[RANK], head[STRIDE], job[sums - 1] - job[sums]
    size = next_layer(head)
    source, shape, key = blank(job, size * stride), blank(job, height + 1), blank(job, height + 1)
    for i in range(size * stride):
        source[i] = rows[i]
    for row in range(size):
        rows, slots, additions = reserve(job, head, (rows, slots, additions), height)
        if job[STATUS] != OK:
            break
        unpack(head, source, row * stride, shape)
        out = 0
        while out < height and shape[out] - out >= letters:
            below, fits = 0, True
            for i in range(height - 1, -1, -1):
                key[i] = shape[i] + 1 if i < out else shape[i + 1]
                below += key[i]
                fits &= below <= job[sums + i]
            key[height] = shape[out] - out - letters
            if fits:
                pack(head, rows, key)
                note(additions, locate(head, rows, slots), row, signed_shift(key[height], out & 1))
            out += 1
    release(job, source)
    return rows, slots, additions


@kernel
def _prepare_move(job: Ints, head: Ints, rows: Ints, i: int, sums: int, move: Ints) -> None:
    """Make the move that puts a spare box in row i, and count how often each state can."""
    height, stride = job[RANK], head[STRIDE]
    for word in range(stride):
        move[word] = 0
    change(head, move, 0, i, 1)
    change(head, move, 0, height, -1)
    for start in range(0, head[SIZE] * stride, stride):
        gap = read(head, rows, start, i - 1) - read(head, rows, start, i)
        times, below = min(gap, read(head, rows, start, height)), 0
        for j in range(height - 1 if times else 0, 0, -1):
            below += read(head, rows, start, j)
            times = min(times, job[sums + j] - below) if j <= i else times
        rows[start + stride - 1] = times


def kostka_foulkes(job: Ints) -> dict[tuple[int, ...], int]:
    """The Kostka-Foulkes polynomial of the job's shape, which must dominate its content."""
    height = job[RANK]
    head = new_head(job, height + 1, job[SHAPE + height])
    rows, slots = new_table(job, head)
    stride, key, move = head[STRIDE], zeros(job, height + 1), blank(job, head[STRIDE])
    for i in range(height):
        key[i] = job[SHAPE + i]
    pack(head, rows, key)
    locate(head, rows, slots)
    layer, additions = unit_layer(job), new_list(job)
    for letter in range(1, job[LETTERS]):
        sums = SHAPE + height + letter
        job[DONE] = WHOLE * (letter - 1) // job[LETTERS]
        rows, slots, additions = _take_letter(job, head, (rows, slots, additions), sums)
        inherited = additions[0]
        for i in range(min(height, job[LETTERS] - letter) - 1, 0, -1):
            if job[STATUS] == OK:
                _prepare_move(job, head, rows, i, sums, move)
                rows, slots, additions = close(job, head, (rows, slots, additions), move, 0)
        layer = fill(job, additions, inherited, head[SIZE], layer)
        size = next_layer(head)
        additions = with_room(job, additions, 3 * size)
        if job[STATUS] != OK:
            break
        # The first row takes the rest. States only merge, so they can overwrite those already read.
        for row in range(size):
            tail = copy_key(head, rows, row * stride, rows)
            spare = read(head, rows, tail, height)
            change(head, rows, tail, height, -spare)
            change(head, rows, tail, 0, spare)
            note(additions, locate(head, rows, slots), row, 0)
        layer = fill(job, additions, additions[0], head[SIZE], layer)
    spans, pool = layer
    return as_dict(as_terms(job, pool, spans[ORIGIN], spans[LOW], spans[END]))
