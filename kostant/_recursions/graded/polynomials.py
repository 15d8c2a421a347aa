"""Tables whose states hold polynomials, filled a layer at a time.

A layer's states are found first, with a list of the additions that will fill them. That list gives
each polynomial's exponents, so the memory is known before any arithmetic. An addition is a target,
a source, and `signed_shift`; the list starts with the place where it ends. A layer is a pair of
arrays: the spans, three integers a state, and the coefficients.
"""

from ..._runtime.jobs.hash_table import SIZE, STRIDE, has_room, locate, make_room
from ..._runtime.jobs.machine import *

DRY = LABELS  # the first datum of a job: 1 to find only whether the layers fit
ORIGIN, LOW, END = range(3)  # a span holds the place of exponent 0, and the range of exponents
POOL_TABLES = 2  # the coefficients may take the memory of so many tables

_FIRST_ADDITIONS = 1024


@leaf
def signed_shift(shift: int, negative: int) -> int:
    """What a source is multiplied by: a power of the variable, and -1 if `negative` is 1."""
    return 2 * shift + negative


@leaf
def add_run(job: Ints, target: Ints, at: int, source: Ints, run: tuple[int, int, int]) -> None:
    """Add a run of coefficients, given by its start, its length, and 1 to subtract it."""
    start, length, negative = run
    modulus, seen = job[MODULUS], 0
    job[WORK] += 1 + (length >> 4)
    if modulus:
        for i in range(length):
            x = target[at + i] + (source[start + i] ^ -negative) + negative
            target[at + i] = x + (modulus if x < 0 else 0) - (modulus if x >= modulus else 0)
        return
    for i in range(length):
        x = target[at + i] + (source[start + i] ^ -negative) + negative
        target[at + i] = x
        seen |= abs(x)
    if exceeds(seen, COUNT_LIMIT):
        job[STATUS] = OVERFLOW


@leaf
def goes_on(job: Ints) -> bool:
    """Whether the job should continue. Report progress if that is due."""
    return job[STATUS] == OK and (job[WORK] <= job[PAUSE] or checkpoint(job, job[DONE]))


@kernel
def new_list(job: Ints) -> Ints:
    found = blank(job, _FIRST_ADDITIONS)
    found[0] = 1
    return found


@kernel
def with_room(job: Ints, items: Ints, more: int) -> Ints:
    """A list that can take so many more integers, unless the job's status tells of a failure."""
    needed = items[0] + more
    if needed <= len(items):
        return items
    if needed > job[CELLS]:
        job[STATUS] = FULL
        return items
    grown = blank(job, min(2 * needed, job[CELLS]))
    for i in range(items[0]):
        grown[i] = items[i]
    release(job, items)
    return grown


@leaf
def note(additions: Ints, target: int, source: int, factor: int) -> None:
    """Append an addition to the list: state `target` gains state `source` times `factor`."""
    at = additions[0]
    additions[at], additions[at + 1], additions[at + 2] = target, source, factor
    additions[0] = at + 3


@kernel
def reserve(job: Ints, head: Ints, table: tuple[Ints, Ints, Ints], count: int) -> tuple[Ints, ...]:
    """The rows, the slots and the additions, with room for so many more states and additions."""
    rows, slots, additions = table
    if not has_room(job, head, rows, count):
        rows, slots = make_room(job, head, rows, slots, job[DONE])
    return rows, slots, with_room(job, additions, 3 * count)


@kernel
def close(
    job: Ints, head: Ints, table: tuple[Ints, Ints, Ints], move: Ints, shift: int
) -> tuple[Ints, ...]:
    """Let each state make a move as often as its count says, with a shift each time.

    The states on one line of moves form a chain, in which each takes in the one before it.
    """
    rows, slots, additions = table
    size, stride, links = head[SIZE], head[STRIDE], 0
    words = stride - 1
    followed = zeros(job, size)
    for first in range(size):
        row, left = first, rows[first * stride + words]
        rows[first * stride + words] = 0
        while left > 0:
            if not has_room(job, head, rows, 1):
                rows, slots = make_room(job, head, rows, slots, job[DONE])
                if job[STATUS] != OK:
                    return rows, slots, additions
            tail = head[SIZE] * stride
            rows[tail] = rows[row * stride] + move[0]
            for i in range(1, words):
                rows[tail + i] = rows[row * stride + i] + move[i]
            after = locate(head, rows, slots)
            rows[row * stride + words] = after + 1
            row, left, links = after, left - 1, links + 1
            if after < size:
                followed[after], left = 1, 0
    additions = with_room(job, additions, 3 * links)
    for first in range(size if job[STATUS] == OK else 0):
        row = first
        after = 0 if followed[first] else rows[row * stride + words]
        while after:
            note(additions, after - 1, row, signed_shift(shift, 0))
            row = after - 1
            after = rows[row * stride + words]
    release(job, followed)
    return rows, slots, additions


@kernel
def unit_layer(job: Ints) -> tuple[Ints, Ints]:
    """A layer of one state, whose polynomial is 1."""
    spans, pool = zeros(job, 3), blank(job, 1)
    spans[END] = pool[0] = 1
    return spans, pool


@kernel
def _spans(job: Ints, additions: Ints, inherited: int, size: int, old: Ints) -> Ints:
    """The spans of a layer, and after them the number of its coefficients."""
    spans = blank(job, 3 * size + 1)
    for state in range(size):
        spans[3 * state + LOW], spans[3 * state + END] = COUNT_LIMIT, 0
    for at in range(1, additions[0], 3):
        given = old if at < inherited else spans
        target, source, shift = 3 * additions[at], 3 * additions[at + 1], additions[at + 2] >> 1
        spans[target + LOW] = min(spans[target + LOW], given[source + LOW] + shift)
        spans[target + END] = max(spans[target + END], given[source + END] + shift)
    cells = 0
    for state in range(size):
        spans[3 * state + ORIGIN] = cells - spans[3 * state + LOW]
        cells += spans[3 * state + END] - spans[3 * state + LOW]
    spans[3 * size] = cells
    return spans


@kernel
def fill(
    job: Ints, additions: Ints, inherited: int, size: int, layer: tuple[Ints, Ints]
) -> tuple[Ints, Ints]:
    """Compute the next layer, and empty the list. Additions before `inherited` read `layer`."""
    old, old_pool = layer
    if job[STATUS] != OK:
        return layer
    spans = _spans(job, additions, inherited, size, old)
    if spans[3 * size] + old[len(old) - 1] > POOL_TABLES * job[CELLS]:
        job[STATUS] = FULL
        return layer
    pool = zeros(job, 0 if job[DRY] else spans[3 * size])
    for at in range(1, 0 if job[DRY] else additions[0], 3):
        if not goes_on(job):
            break
        given, cells = old if at < inherited else spans, old_pool if at < inherited else pool
        target, source, shift = 3 * additions[at], 3 * additions[at + 1], additions[at + 2] >> 1
        # A source may grow after it is read, but what lies past the target's span is still 0.
        low = max(given[source + LOW], spans[target + LOW] - shift)
        end = min(given[source + END], spans[target + END] - shift)
        run = (given[source + ORIGIN] + low, end - low, additions[at + 2] & 1)
        add_run(job, pool, spans[target + ORIGIN] + low + shift, cells, run)
    additions[0] = 1
    release(job, old)
    release(job, old_pool)
    return spans, pool


@kernel
def as_terms(job: Ints, pool: Ints, origin: int, low: int, end: int) -> Ints:
    """For `as_dict`: the coefficient of each exponent, or none if the job is dry or has failed."""
    count = end - low if job[STATUS] == OK and not job[DRY] else 0
    result = new_result(2 + 2 * count)
    result[0], result[1] = 1, count
    for k in range(count):
        result[2 + 2 * k], result[3 + 2 * k] = low + k, pool[origin + low + k]
    return result
