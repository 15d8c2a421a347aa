"""Kostant's partition function as a count of flows, a canonical coordinate at a time.

A root e_i +- e_j opens at i and closes at j. Later coordinates treat all earlier ones alike, so a
state is the sorted list of how many roots are still open at each, then the *supply*: how many the
current coordinate will open. Roots that never close are the e_i of type B, or in pairs the 2 e_i
of type C.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .coordinates import has_even_sums

# The moves: close roots e_i - e_j, close roots e_i + e_j, and add the supply to the list.
MINUS, PLUS, OPEN = range(3)


@leaf
def _move(
    job: Ints,
    head: Ints,
    tables: tuple[Ints, Ints, Ints],
    vectors: tuple[Ints, Ints],
    step: tuple[int, int, int, int, int],
    row: int,
    stop: int,
) -> int:
    """Make one move for the states from `row` on. Return the first that is left to do.

    The step is the move, the place in the list, the coordinate, a bound, and whether all roots
    must close here. The bound is the fewest roots that may stay open, or for OPEN the next supply.
    The supply's field is raised by the negative part of the coordinate, to keep it natural.
    """
    source, rows, slots = tables
    state, key = vectors
    move, place, coordinate, bound, closing = step
    width, stride = len(state) - 1, head[STRIDE]
    while row < stop:
        unpack(head, source, row * stride, state)
        supply = state[width] + min(coordinate, 0)
        before = after = 0
        for i in range(width):
            before += state[i] if i <= place else 0
            after += state[i] if i > place else 0
        low, high = 0, state[place]
        if move == MINUS:
            low = max(0, -supply - after)
        elif move == PLUS:
            high = min(high, min(supply, (before + after + supply - bound) >> 1))
        if move == OPEN:
            low, high = 0, 0 if supply >= 0 else -1
        elif closing and (move == PLUS or job[FAMILY] == A):
            low = max(low, state[place])
        if low <= high and not has_room(job, head, rows, high - low + 1):
            break
        for closed in range(low, high + 1):
            for i in range(width):
                key[i] = state[i]
            value, at = state[place] - closed, place
            key[width] = state[width] + (closed if move == MINUS else -closed)
            if move == OPEN:
                # The list is wide enough that its last place is free.
                value, key[width] = supply, bound
            while at and key[at - 1] < value:
                key[at] = key[at - 1]
                at -= 1
            key[at] = value
            pack(head, rows, key)
            insert(job, head, rows, slots, source[(row + 1) * stride - 1])
        row += 1
    return row


@kernel
def _partial_sums(job: Ints) -> Ints:
    """Entry i is the sum of the first i canonical coordinates of the job's argument."""
    family, rank = job[FAMILY], job[RANK]
    sums = zeros(job, rank + 1 + (family == A))
    for i in range(rank):
        sums[i + 1] = job[LABELS + i]
    if family == D:
        sums[rank - 1] += sums[rank]
    if has_even_sums(family):
        sums[rank] *= 2
    return sums


@leaf
def _finish(job: Ints, head: Ints, rows: Ints, state: Ints) -> int:
    """Add up the states whose open roots need not close."""
    family, result = job[FAMILY], 0
    for row in range(head[SIZE]):
        unpack(head, rows, row * head[STRIDE], state)
        bits = 0
        for i in range(len(state)):
            bits |= state[i]
        if family == B or (bits & 1 if family == C else bits) == 0:
            result += rows[(row + 1) * head[STRIDE] - 1]
            if job[MODULUS]:
                result %= job[MODULUS]
            elif exceeds(result, COUNT_LIMIT):
                job[STATUS] = OVERFLOW
                return 0
    return result


def count_flows(job: Ints) -> int:
    """The partition function at the job's argument, which has no negative coordinate."""
    family, sums = job[FAMILY], _partial_sums(job)
    size, largest = len(sums) - 1, 0
    for j in range(size):
        largest = max(largest, sums[j + 1])
    # At most sums[j] roots are open before coordinate j.
    width = min(size, largest + 1)
    head = new_head(job, width + 1, 2 * largest)
    rows, slots = new_table(job, head)
    source = blank(job, FIRST_ROWS * head[STRIDE])
    state, key = blank(job, width + 1), zeros(job, width + 1)
    key[width] = sums[1]
    pack(head, rows, key)
    insert(job, head, rows, slots, 1)
    for j in range(size):
        # Each root e_i + e_j takes 2 from every later partial sum, and none may become negative.
        least = sums[j + 1]
        for later in range(j + 2, size + 1):
            least = min(least, sums[later])
        closing = 1 if j == size - 1 and family != B and family != C else 0
        places = min(j, sums[j])
        moves = places if family == A else 2 * places
        for turn in range(moves + 1):
            move, place, bound = turn // max(places, 1), turn % max(places, 1), sums[j + 1] - least
            if turn == moves:
                move, place = OPEN, width - 1
                bound = max(sums[j + 2] - sums[j + 1], 0) if j + 1 < size else 0
            step = (move, place, sums[j + 1] - sums[j], bound, closing)
            source, rows = rows, source
            row, stop = 0, next_layer(head)
            while job[STATUS] == OK:
                row = _move(job, head, (source, rows, slots), (state, key), step, row, stop)
                if row == stop:
                    break
                done = WHOLE * (j * (moves + 1) + turn) // (size * (moves + 1))
                rows, slots = make_room(job, head, rows, slots, done)
    return _finish(job, head, rows, state)
