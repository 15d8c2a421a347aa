"""A hash table from vectors of natural numbers to counts, in three flat arrays.

`rows` holds the entries in order of arrival, each as some words of packed fields and then a count.
`slots` is the open-addressed index, and `head` holds the layout and the size. A key is built in the
first free row, the *tail*, and then looked up or inserted. Keys are compared in full.
"""

from .machine import *

STRIDE = 0  # integers in a row
SIZE = 1  # rows in use
BASE = 2  # a slot holds BASE + 1 + its row's position, so raising BASE empties the index
WANTED = 3  # free rows that the caller asked for last
MASK = 4
FIELDS = 5
PLACES = 6  # from here, the word and the shift of each field
FIRST_ROWS = 64


@kernel
def new_head(job: Ints, fields: int, largest: int) -> Ints:
    """The layout of keys that have so many fields, none above `largest`."""
    bits = 2
    while largest >> bits:
        bits += 1
    per_word = fields_per_word(bits, fields)
    head = zeros(job, PLACES + 2 * fields)
    word = place = 0
    for field in range(fields):
        if place == per_word:
            word += 1
            place = 0
        head[PLACES + 2 * field] = word
        head[PLACES + 2 * field + 1] = place * bits
        place += 1
    head[STRIDE] = word + 2
    head[MASK] = (1 << bits) - 1
    head[FIELDS] = fields
    return head


@leaf
def new_table(job: Ints, head: Ints) -> tuple[Ints, Ints]:
    head[SIZE] = head[BASE] = 0
    return blank(job, FIRST_ROWS * head[STRIDE]), zeros(job, 2 * FIRST_ROWS)


@leaf
def next_layer(head: Ints) -> int:
    """Empty the index, leaving the rows to be read as a list. Return how many there are."""
    size = head[SIZE]
    head[BASE] += size * head[STRIDE]
    head[SIZE] = 0
    return size


@leaf
def read(head: Ints, rows: Ints, start: int, field: int) -> int:
    place = PLACES + 2 * field
    return (rows[start + head[place]] >> head[place + 1]) & head[MASK]


@leaf
def change(head: Ints, rows: Ints, start: int, field: int, amount: int) -> None:
    """Add to a field, which must stay in its range."""
    place = PLACES + 2 * field
    rows[start + head[place]] += amount * (1 << head[place + 1])


@leaf
def unpack(head: Ints, rows: Ints, start: int, vector: Ints) -> None:
    for field in range(head[FIELDS]):
        vector[field] = read(head, rows, start, field)


@leaf
def pack(head: Ints, rows: Ints, vector: Ints) -> None:
    """Write a key to the tail."""
    tail = head[SIZE] * head[STRIDE]
    word = 0
    for field in range(head[FIELDS]):
        shift = head[PLACES + 2 * field + 1]
        word = (word if shift else 0) | vector[field] << shift
        rows[tail + head[PLACES + 2 * field]] = word


@leaf
def copy_key(head: Ints, source: Ints, start: int, rows: Ints) -> int:
    """Copy a key to the tail, and return the tail's position."""
    tail = head[SIZE] * head[STRIDE]
    rows[tail] = source[start]
    for i in range(1, head[STRIDE] - 1):
        rows[tail + i] = source[start + i]
    return tail


@leaf
def _probe(head: Ints, rows: Ints, slots: Ints, key: int) -> int:
    """The slot that holds the key at a position of `rows`, or the empty slot where it belongs."""
    words, base, mask = head[STRIDE] - 1, head[BASE], len(slots) - 1
    first = rows[key]
    slot = mix(0, first)
    i = 1
    while i < words:
        slot = mix(slot, rows[key + i])
        i += 1
    while True:
        slot &= mask
        start = slots[slot] - base - 1
        if start < 0:
            return slot
        if rows[start] == first:
            i = 1
            while i < words and rows[start + i] == rows[key + i]:
                i += 1
            if i == words:
                return slot
        slot += 1


@leaf
def find(head: Ints, rows: Ints, slots: Ints) -> int:
    """The position of the count whose key is in the tail; negative if there is none."""
    start = slots[_probe(head, rows, slots, head[SIZE] * head[STRIDE])] - head[BASE] - 1
    return start + head[STRIDE] - 1 if start >= 0 else -1


@leaf
def locate(head: Ints, rows: Ints, slots: Ints) -> int:
    """The number of the row whose key is in the tail. A new one gets the count 0."""
    stride, size = head[STRIDE], head[SIZE]
    slot = _probe(head, rows, slots, size * stride)
    start = slots[slot] - head[BASE] - 1
    if start >= 0:
        return start >> 1 if stride == 2 else start // stride
    slots[slot], rows[(size + 1) * stride - 1] = head[BASE] + 1 + size * stride, 0
    head[SIZE] = size + 1
    return size


@leaf
def insert(job: Ints, head: Ints, rows: Ints, slots: Ints, count: int) -> None:
    """Add to the count of the key in the tail. With a modulus, `count` must be reduced."""
    words = head[STRIDE] - 1
    tail = head[SIZE] * head[STRIDE]
    slot = _probe(head, rows, slots, tail)
    start = slots[slot] - head[BASE] - 1
    if start < 0:
        slots[slot] = head[BASE] + 1 + tail
        rows[tail + words] = count
        head[SIZE] += 1
        return
    total = rows[start + words] + count
    if job[MODULUS]:
        total -= job[MODULUS] if total >= job[MODULUS] else 0
    elif exceeds(total, COUNT_LIMIT):
        job[STATUS] = OVERFLOW
        total = 0
    rows[start + words] = total


@kernel
def insert_all(job: Ints, head: Ints, rows: Ints, slots: Ints, source: Ints, count: int) -> None:
    """Insert the first rows of `source`, which is overwritten. There must be room for them."""
    stride, base, mask, modulus = head[STRIDE], head[BASE], len(slots) - 1, job[MODULUS]
    left = count
    if stride == 2 and head[SIZE]:
        # Most keys are in the first slot that they try. Taking those with no branch lets the
        # processor wait for many rows at once.
        left = 0
        for k in range(count):
            key, amount = source[2 * k], source[2 * k + 1]
            start = max(slots[mix(0, key) & mask] - base - 1, 0)
            hit = 1 if rows[start] == key else 0
            total = rows[start + 1] + (amount & -hit)
            total -= modulus if total >= modulus else 0
            if exceeds(total, COUNT_LIMIT):
                job[STATUS], total = OVERFLOW, 0
            rows[start + 1], source[2 * left], source[2 * left + 1] = total, key, amount
            left += 1 - hit
    for k in range(left):
        copy_key(head, source, k * stride, rows)
        insert(job, head, rows, slots, source[(k + 1) * stride - 1])


@leaf
def has_room(job: Ints, head: Ints, rows: Ints, wanted: int) -> bool:
    """Whether so many insertions may go ahead; if not, call `make_room` and ask again."""
    head[WANTED] = wanted
    if (head[SIZE] + wanted + 1) * head[STRIDE] > len(rows) or job[WORK] > job[PAUSE]:
        return False
    job[WORK] += wanted + 1
    return True


@kernel
def make_room(job: Ints, head: Ints, rows: Ints, slots: Ints, done: int) -> tuple[Ints, Ints]:
    """Pass a checkpoint, and grow the table if need be. The job's status tells of a failure."""
    stride, size = head[STRIDE], head[SIZE]
    needed, capacity = size + head[WANTED] + 1, len(rows) // stride
    if job[STATUS] == OK and job[WORK] + head[WANTED] > job[BUDGET]:
        job[STATUS] = STOPPED
    if not checkpoint(job, done) or needed <= capacity:
        return rows, slots
    while capacity < needed or 2 * capacity < len(slots):
        capacity *= 4 if capacity < 1 << 14 else 2
    capacity = min(capacity, job[CELLS] // stride)
    if capacity < needed:
        job[STATUS] = FULL
        return rows, slots
    grown = blank(job, capacity * stride)
    for i in range(size * stride):
        grown[i] = rows[i]
    release(job, rows)
    # The index is a power of two long, and at most half full.
    length = len(slots)
    if length < 2 * capacity:
        while length < 2 * capacity:
            length *= 2
        release(job, slots)
        slots = zeros(job, length)
        for row in range(size):
            slots[_probe(head, grown, slots, row * stride)] = head[BASE] + 1 + row * stride
    return grown, slots
