"""Many weights reflected at once, with no branch that depends on any one of them.

A word holds one label of several weights, each in its own *lane* of bits. A *block* has a row of
WIDTH words for each node, and then three more rows. A lane holds its label plus the value of its
top bit, so that bit is set unless the label is negative. The loops over a row are vectorised.
"""

from ..._runtime.jobs.hash_table import FIELDS, PLACES, STRIDE
from ..._runtime.jobs.machine import *
from .tables import BONDS, NEIGHBOURS

WIDTH_BITS = 7
WIDTH = 1 << WIDTH_BITS
# The rows after the labels. The first stands for the spare entry of a weight.
MOVED = 0
ODD = 1  # the top bit tells that the weight has been reflected an odd number of times
USED = 2  # the top bit tells that the lane holds a weight

# A layout holds the bits of a lane, the lanes of a word, and masks of their lowest and top bits.
BITS, LANES, ONES, TOPS = range(4)

_MOST_LANES = 32  # in a word; only the interpreter's unbounded integers hold so many
_WORDS_A_LOOK_UP = 16  # so many words are reflected in about the time of a look-up


@kernel
def new_layout(job: Ints, largest: int) -> Ints:
    """The layout of lanes that hold labels of absolute value at most `largest`."""
    layout, bits = blank(job, 4), 2
    while largest >> (bits - 1):
        bits += 1
    layout[BITS], layout[LANES], layout[ONES] = bits, fields_per_word(bits, _MOST_LANES), 0
    for lane in range(layout[LANES]):
        layout[ONES] += 1 << lane * bits
    layout[TOPS] = layout[ONES] << (bits - 1)
    return layout


@leaf
def new_block(job: Ints) -> Ints:
    return blank(job, (job[RANK] + USED + 1) * WIDTH)


@kernel
def straighten(job: Ints, layout: Ints, block: Ints, words: int) -> None:
    """Make the weights in the first words of a block dominant, and note their signs."""
    data, rank, tops, shift = root_data(job), job[RANK], layout[TOPS], layout[BITS] - 1
    moved, odd = (rank + MOVED) * WIDTH, (rank + ODD) * WIDTH
    for i in range(words):
        block[odd + i] = 0
    node = quiet = steps = 0
    while quiet < rank:
        row, seen = node * WIDTH, 0
        for i in range(words):
            word = block[row + i]
            negative = ~word & tops
            ones = negative >> shift
            amount = (~word & (negative - ones)) + ones
            block[row + i], block[moved + i] = word + 2 * amount, amount
            block[odd + i] ^= negative
            seen |= negative
        quiet = 1 if seen else quiet + 1
        for k in range(BONDS if seen else 0):
            row = data[data[NEIGHBOURS] + BONDS * node + k] * WIDTH
            for i in range(words if row < moved else 0):
                block[row + i] -= block[moved + i]
        node = node + 1 if node + 1 < rank else 0
        steps += 1
    job[WORK] += steps * (1 + words // _WORDS_A_LOOK_UP)


@kernel
def used_lanes(job: Ints, layout: Ints, block: Ints, words: int, spots: Ints) -> int:
    """List the lanes in use, each as its number times WIDTH plus its word. Return how many."""
    used, bits, seen = (job[RANK] + USED) * WIDTH, layout[BITS], 0
    for i in range(words):
        seen |= block[used + i]
    count = lane = 0
    while lane < layout[LANES] and seen >> lane * bits:
        top = (lane + 1) * bits - 1
        for i in range(words):
            spots[count] = lane * WIDTH + i
            count += block[used + i] >> top & 1
        lane += 1
    return count


@kernel
def write_keys(head: Ints, layout: Ints, block: Ints, spots: Ints, count: int, keys: Ints) -> None:
    """Pack the dominant weights in some lanes as keys of a table, laid out as its rows are."""
    bits, stride = layout[BITS], head[STRIDE]
    mask = (1 << (bits - 1)) - 1
    for i in range(count * stride):
        keys[i] = 0
    for node in range(head[FIELDS]):
        word, place = head[PLACES + 2 * node], head[PLACES + 2 * node + 1]
        for k in range(count):
            spot = spots[k]
            label = block[node * WIDTH + (spot & WIDTH - 1)] >> (spot >> WIDTH_BITS) * bits & mask
            keys[k * stride + word] |= label << place
