"""Klimyk's sum over the weights of V(lam), which are never stored.

An orbit of the Weyl group splits into orbits of ever smaller Levi subgroups, down to one of at most
MOST_TOURED elements. The dominant weights of that subgroup wait in *bins*, one for each set of its
nodes where the labels can be 0. The weights of a bin have orbits of one shape, so a single tour of
reflections moves them all, in lanes.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .lanes import (
    BITS,
    LANES,
    ODD,
    ONES,
    TOPS,
    USED,
    WIDTH,
    WIDTH_BITS,
    new_block,
    straighten,
    used_lanes,
    write_keys,
)
from .tables import BONDS, CHAIN, COSETS, LEVELS, MOVES, NEIGHBOURS, TOURS

_BIN = 32  # words in a row of a bin, whose lanes hold plain labels that may borrow from each other
_LOOK_UPS_A_WEIGHT = 4  # the work, in look-ups, of bringing one weight to its bin
_WORDS, _DONE = range(2)  # a sweep's state: the words of the block that are in use, and progress


@kernel
def _collect(job: Ints, head: Ints, rows: Ints, slots: Ints, work: Ints) -> tuple[Ints, Ints]:
    """Empty the block into the table: its weights made dominant, less rho, unless on a wall.

    The counts of the block's word i start at sources[i] in `counts`.
    """
    layout, block, counts, sources, state, spots, keys = work
    rank, bits, ones, words = job[RANK], layout[BITS], layout[ONES], state[_WORDS]
    used = (rank + USED) * WIDTH
    straighten(job, layout, block, words)
    for node in range(rank):
        for i in range(words):
            block[node * WIDTH + i] -= ones
            block[used + i] &= block[node * WIDTH + i]
    state[_WORDS] = 0
    count = used_lanes(job, layout, block, words, spots)
    while not has_room(job, head, rows, count):
        rows, slots = make_room(job, head, rows, slots, state[_DONE])
        if job[STATUS] != OK:
            return rows, slots
    write_keys(head, layout, block, spots, count, keys)
    odd, stride, modulus = (rank + ODD) * WIDTH, head[STRIDE], job[MODULUS]
    for k in range(count):
        word, lane = spots[k] & WIDTH - 1, spots[k] >> WIDTH_BITS
        value = counts[sources[word] + lane]
        negative = block[odd + word] >> (lane + 1) * bits - 1 & 1
        keys[(k + 1) * stride - 1] = value + negative * (modulus - 2 * value)
    insert_all(job, head, rows, slots, keys, count)
    return rows, slots


@kernel
def _tour(
    job: Ints, head: Ints, rows: Ints, slots: Ints, work: Ints, waiting: Ints, which: int
) -> tuple[Ints, Ints]:
    """Empty a bin into the block: each weight of its orbits, plus the shift."""
    layout, block, _, sources, state, _, _ = work
    bins, filled, shift = waiting
    data, rank, lanes = root_data(job), job[RANK], layout[LANES]
    words, first = (filled[which] + lanes - 1) // lanes, which * rank * _BIN
    last = layout[TOPS] >> (words * lanes - filled[which]) * layout[BITS]
    filled[which] = 0
    at, stop = data[MOVES] + data[data[TOURS] + which], data[MOVES] + data[data[TOURS] + which + 1]
    move = 1
    while job[STATUS] == OK:
        if move & 1:
            if state[_WORDS] + words > WIDTH:
                rows, slots = _collect(job, head, rows, slots, work)
            free = state[_WORDS]
            for node in range(rank):
                added = shift[node] * layout[ONES] + layout[TOPS]
                for i in range(words):
                    block[node * WIDTH + free + i] = bins[first + node * _BIN + i] + added
            for i in range(words):
                sources[free + i] = (which * _BIN + i) * lanes
                block[(rank + USED) * WIDTH + free + i] = layout[TOPS] if i < words - 1 else last
            state[_WORDS] = free + words
        if at == stop:
            break
        move = data[at]
        at += 1
        row = first + (move >> 1) * _BIN
        for k in range(BONDS):
            node = data[data[NEIGHBOURS] + BONDS * (move >> 1) + k]
            for i in range(words if node < rank else 0):
                bins[first + node * _BIN + i] += bins[row + i]
        for i in range(words):
            bins[row + i] = -bins[row + i]
    return rows, slots


@leaf
def _zero_mask(data: Ints, points: Ints, start: int, size: int) -> int:
    """A bit mask of the first `size` nodes of the Levi chain, set where a weight's label is 0."""
    mask = 0
    for k in range(size):
        mask |= (0 if points[start + data[data[CHAIN] + k]] else 1) << k
    return mask


@leaf
def _descend(data: Ints, points: Ints, cursors: Ints, masks: Ints, level: int, rank: int) -> bool:
    """Write the next weight of the orbit at a level that is dominant for the next subgroup.

    Cosets that move a simple root of the stabiliser would repeat a weight.
    """
    size, start = rank - level, level * rank
    at, stop = cursors[level], data[COSETS] + data[data[LEVELS] + level + 1]
    while at < stop and data[at] & masks[level]:
        at += 1 + size * rank
    if at == stop:
        return False
    cursors[level] = at + 1 + size * rank
    for i in range(rank):
        points[start + rank + i] = points[start + i]
    for k in range(size):
        label = points[start + data[data[CHAIN] + k]]
        for i in range(rank if label else 0):
            points[start + rank + i] -= label * data[at + 1 + k * rank + i]
    return True


@kernel
def sweep(
    job: Ints, head: Ints, character: Ints, layout: Ints, shift: Ints, span: tuple[int, int]
) -> Ints:
    """Add `shift` to each weight of a dominant character, and return the rows of the summands.

    Progress runs over `span`.
    """
    data, rank, stride, size = root_data(job), job[RANK], head[STRIDE], head[SIZE]
    levels, lanes = data[LEVELS + 1] - data[LEVELS] - 1, layout[LANES]
    kinds = 1 << (rank - levels)
    bins, counts = blank(job, kinds * rank * _BIN), blank(job, kinds * _BIN * lanes)
    filled, state = zeros(job, kinds), zeros(job, 2)
    points = blank(job, (levels + 1) * rank)
    cursors, masks = blank(job, levels + 1), blank(job, levels + 1)
    spots, keys = blank(job, WIDTH * lanes + 1), blank(job, WIDTH * lanes * stride)
    work = (layout, new_block(job), counts, blank(job, WIDTH), state, spots, keys)
    waiting = (bins, filled, shift)
    rows, slots = new_table(job, head)
    for row in range(size):
        state[_DONE] = span[0] + (span[1] - span[0]) * row // size
        for i in range(rank):
            points[i] = read(head, character, row * stride, i)
        count = character[(row + 1) * stride - 1]
        level, arrived = 0 if count else -1, True
        while level >= 0 and job[STATUS] == OK:
            if arrived:
                masks[level] = _zero_mask(data, points, level * rank, rank - level)
                cursors[level] = data[COSETS] + data[data[LEVELS] + level]
            if level < levels:
                arrived = _descend(data, points, cursors, masks, level, rank)
                level += 1 if arrived else -1
                continue
            which = masks[level]
            word, lane = filled[which] // lanes, filled[which] % lanes
            for i in range(rank):
                at = (which * rank + i) * _BIN + word
                label = points[level * rank + i] * (1 << lane * layout[BITS])
                bins[at] = label + (bins[at] if lane else 0)
            counts[which * _BIN * lanes + filled[which]] = count
            filled[which] += 1
            job[WORK] += _LOOK_UPS_A_WEIGHT
            if job[WORK] > job[PAUSE]:
                checkpoint(job, state[_DONE])
            if filled[which] == _BIN * lanes:
                rows, slots = _tour(job, head, rows, slots, work, waiting, which)
                # The block refers to the bin's counts, which are about to change.
                rows, slots = _collect(job, head, rows, slots, work)
            level, arrived = level - 1, False
    for which in range(kinds):
        if filled[which]:
            rows, slots = _tour(job, head, rows, slots, work, waiting, which)
    return _collect(job, head, rows, slots, work)[0]
