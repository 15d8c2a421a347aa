"""Kostant's partition function, by taking the roots off the argument one at a time.

A state is what is left of the argument. The simple roots take up whatever remains at the end, so
once the other roots through a node are done, its coordinate is forgotten. The states are few at
first, and stay in a hash table until they fill a fair share of their box. Then they move to a grid.
"""

from ..._runtime.jobs.hash_table import *
from ..._runtime.jobs.machine import *
from .tables import CARTAN, CHAIN, COORDINATES, ROOT_COUNT

_CELLS_A_STATE = 24  # so many cells of the grid cost about as much as one state in the table
_CELLS_A_LOOK_UP = 8
# Shares of the job's CELLS, in sixteenths. A larger table would take minutes to fill.
_GRID_SHARE, _STATES_SHARE = 56, 1


@leaf
def _multiples(data: Ints, root: int, left: Ints, size: int) -> int:
    """How often the root at a place in `data` fits in a state. Its last node is size - 1."""
    most = left[size - 1]
    for i in range(size):
        if data[root + i] * most > left[i]:
            most = left[i] // data[root + i]
    return most


@kernel
def _argument(job: Ints) -> Ints:
    """The argument in the order of the chain, less what only simple roots could use."""
    data, rank = root_data(job), job[RANK]
    a = blank(job, rank)
    for k in range(rank):
        node, usable = data[data[CHAIN] + k], 0
        # A root that is not simple stays positive when it is reflected, which bounds a coordinate.
        for j in range(rank):
            usable -= data[data[CARTAN] + node * rank + j] * job[LABELS + j] if j != node else 0
        a[k] = min(job[LABELS + node], usable)
    return a


@leaf
def _box(job: Ints, a: Ints, size: int) -> int:
    """The number of cells in a grid on the first `size` coordinates; 0 if it is too large."""
    cells = 1
    for i in range(size):
        cells *= a[i] + 1
        if 16 * cells > _GRID_SHARE * job[CELLS]:
            return 0
    return cells


@leaf
def _add_cells(job: Ints, grid: Ints, target: int, source: int, length: int) -> None:
    """Add `length` cells of the grid from `source` on to those from `target` on."""
    modulus, bits = job[MODULUS], 0
    for i in range(length):
        total = grid[target + i] + grid[source + i]
        total -= modulus if total >= modulus else 0
        grid[target + i] = total
        bits |= total
    if exceeds(bits, COUNT_LIMIT - 1):
        job[STATUS] = OVERFLOW
    job[WORK] += 1 + length // _CELLS_A_LOOK_UP


@kernel
def _use_in_grid(job: Ints, grid: Ints, a: Ints, root: int, size: int, done: int) -> None:
    """Let a root be used any number of times. A cell's coordinates are what has been used."""
    data, place, strides = root_data(job), zeros(job, size), blank(job, size)
    offset, stride = 0, 1
    for i in range(size):
        strides[i] = stride
        offset += data[root + i] * stride
        stride *= a[i] + 1
    source = axis = 0
    while axis < size and job[STATUS] == OK:
        _add_cells(job, grid, source + offset, source, a[0] + 1 - data[root])
        if job[WORK] > job[PAUSE]:
            checkpoint(job, done)
        axis = 1
        while axis < size and place[axis] == a[axis] - data[root + axis]:
            source -= place[axis] * strides[axis]
            place[axis] = 0
            axis += 1
        if axis < size:
            place[axis] += 1
            source += strides[axis]


@kernel
def _finish_in_grid(job: Ints, grid: Ints, a: Ints, first: int, size: int) -> int:
    """Apply the roots from number `first` on to a grid of states, and return the count."""
    data, rank, cells = root_data(job), job[RANK], len(grid)
    roots, k = data[ROOT_COUNT] - rank, first
    while size and job[STATUS] == OK:
        root = data[COORDINATES] + k * rank
        if k < roots and data[root + size - 1]:
            if _multiples(data, root, a, size):
                _use_in_grid(job, grid, a, root, size, WHOLE * k // roots)
            k += 1
        else:
            size -= 1
            cells //= a[size] + 1
            for layer in range(a[size]):
                if job[STATUS] == OK:
                    _add_cells(job, grid, 0, (layer + 1) * cells, cells)
    return grid[0]


@leaf
def _use_in_table(
    job: Ints, head: Ints, tables: Ints, left: Ints, step: tuple[int, int], row: int, stop: int
) -> int:
    """Use a root for the states from `row` on. Return the first that is left to do.

    `step` is the root's place, or -1 to forget the last coordinate, and the number of coordinates.
    """
    source, rows, slots = tables
    root, size = step
    data, stride = root_data(job), head[STRIDE]
    while row < stop:
        unpack(head, source, row * stride, left)
        most = _multiples(data, root, left, size) if root >= 0 else 0
        if not has_room(job, head, rows, most + 1):
            break
        if root < 0:
            left[size - 1] = 0
        for _ in range(most + 1):
            pack(head, rows, left)
            insert(job, head, rows, slots, source[(row + 1) * stride - 1])
            for i in range(size if most else 0):
                left[i] -= data[root + i]
        row += 1
    return row


def count_partitions(job: Ints) -> int:
    """The partition function at the job's argument, which has no negative coordinate."""
    data, rank, a = root_data(job), job[RANK], _argument(job)
    roots, largest = data[ROOT_COUNT] - rank, 0
    for i in range(rank):
        largest = max(largest, a[i])
    head = new_head(job, rank, largest)
    rows, slots = new_table(job, head)
    source, left = blank(job, FIRST_ROWS * head[STRIDE]), blank(job, rank)
    pack(head, rows, a)
    insert(job, head, rows, slots, 1)
    size, k, most_states = rank, 0, _STATES_SHARE * job[CELLS] // 16
    while job[STATUS] == OK:
        root, most = data[COORDINATES] + k * rank, 0
        if k < roots and data[root + size - 1]:
            most = _multiples(data, root, a, size)
            if most == 0:
                k += 1
                continue
        cells = _box(job, a, size)
        crowded = cells <= _CELLS_A_STATE * head[SIZE] * (1 + most // rank)
        if cells and (crowded or head[SIZE] * (most + 1) > most_states):
            break
        source, rows = rows, source
        row, stop = 0, next_layer(head)
        step = (root if most else -1, size)
        while job[STATUS] == OK:
            row = _use_in_table(job, head, (source, rows, slots), left, step, row, stop)
            if head[SIZE] > most_states:
                job[STATUS] = FULL
            if row == stop:
                break
            rows, slots = make_room(job, head, rows, slots, WHOLE * k // max(roots, 1))
        k, size = (k + 1, size) if most else (k, size - 1)
    release(job, source)
    release(job, slots)
    cells = _box(job, a, size)
    job[WORK] += cells // _CELLS_A_LOOK_UP
    if not checkpoint(job, WHOLE * k // max(roots, 1)):
        return 0
    grid = zeros(job, cells)
    for row in range(head[SIZE]):
        cell = 0
        for i in range(size - 1, -1, -1):
            cell = cell * (a[i] + 1) + a[i] - read(head, rows, row * head[STRIDE], i)
        grid[cell] = rows[(row + 1) * head[STRIDE] - 1]
    release(job, rows)
    return _finish_in_grid(job, grid, a, k, size)
