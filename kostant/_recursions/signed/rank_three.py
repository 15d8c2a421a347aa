"""Klimyk's sum at rank 3 on a dense grid: the orbits are too short for merging to pay."""

from ..._runtime.jobs.hash_table import SIZE, STRIDE, pack, unpack
from ..._runtime.jobs.machine import *

_CELLS_A_WEIGHT = 400  # a grid with more for each dominant weight is mostly empty
_LONGEST_SIDE = 1 << 10  # so that the cube of a side cannot overflow


@leaf
def _side(family: int, lam: Ints) -> int:
    """How many values a coordinate of a result can take; making it dominant adds none."""
    return (lam[0] >> 1) + 1 if family == A else lam[0] + 1


@leaf
def suits_grid(job: Ints, lam: Ints, weights: int) -> bool:
    """Whether V(lam), with so many dominant weights, fills enough of the grid."""
    side = _side(job[FAMILY], lam)
    if job[RANK] != 3 or job[MODULUS] or side > _LONGEST_SIDE:
        return False
    return side * side * side <= min(job[CELLS], _CELLS_A_WEIGHT * weights)


@leaf
def _add_unitary(grid: Ints, frame: tuple[int, int], x: tuple[int, int, int, int], m: int) -> None:
    """In type A, sort x, and add m with the sign of the sorting to its cell, unless on a wall."""
    a, b, c, d = x
    odd = (a < b) ^ (a < c) ^ (a < d) ^ (b < c) ^ (b < d) ^ (c < d)
    a, b, c, d = max(a, b), min(a, b), max(c, d), min(c, d)
    a, c, b, d = max(a, c), min(a, c), max(b, d), min(b, d)
    b, c = max(b, c), min(b, c)
    if a > b > c > d:
        side, origin = frame
        grid[((a * side + b) * side + c - origin) >> 1] += -m if odd else m


@leaf
def _add_signed(
    family: int, grid: Ints, frame: tuple[int, int], x: tuple[int, int, int], m: int
) -> None:
    """In types B to D, make x dominant, and add m with that sign to its cell, unless on a wall."""
    negative = (x[0] < 0) ^ (x[1] < 0) ^ (x[2] < 0)
    a, b, c = abs(x[0]), abs(x[1]), abs(x[2])
    odd = (a < b) ^ (a < c) ^ (b < c) ^ (negative & (family != D))
    a, b = max(a, b), min(a, b)
    a, c = max(a, c), min(a, c)
    b, c = max(b, c), min(b, c)
    if a > b > c and (c > 0 or family == D):
        side, origin = frame
        c = -c if negative and family == D else c
        grid[((a * side + b) * side + c - origin) >> 1] += -m if odd else m


@leaf
def _add_orbit(family: int, grid: Ints, frame: tuple[int, int], y: Ints, s: Ints, m: int) -> None:
    """Add the orbit of the key y. Equal coordinates are taken in order, so no point comes twice."""
    size = len(s)
    ties = 0
    for i in range(1, size):
        ties |= (y[i] == y[i - 1]) << i
    for i in range(size):
        if ties >> i & 1:
            continue
        for j in range(size):
            if j == i or (ties >> j & 1 and j - 1 != i):
                continue
            taken = 1 << i | 1 << j
            for k in range(size):
                if (taken | ties & ~(taken << 1)) >> k & 1:
                    continue
                p, q, r = y[i], y[j], y[k]
                if family == A:
                    last = s[3] + y[6 - i - j - k]
                    _add_unitary(grid, frame, (s[0] + p, s[1] + q, s[2] + r, last), m)
                    continue
                fixed = (p == 0) | (q == 0) << 1 | (r == 0) << 2
                for signs in range(8):
                    # Bit n of 0x96 is the parity of the bits of n.
                    if signs & fixed or (family == D and y[2] and 0x96 >> signs & 1 != y[3]):
                        continue
                    a, b = s[0] + (-p if signs & 1 else p), s[1] + (-q if signs & 2 else q)
                    _add_signed(family, grid, frame, (a, b, s[2] + (-r if signs & 4 else r)), m)


@kernel
def grid_sweep(
    job: Ints, head: Ints, rows: Ints, shift: Ints, lam: Ints, span: tuple[int, int]
) -> Ints:
    """Klimyk's sum for the character of V(lam), as in `klimyk.sweep`. The new rows have no index.

    A cell gets at most 48 multiplicities, which `freudenthal` has kept below 2^61 / 27.
    """
    family, stride, count = job[FAMILY], head[STRIDE], head[SIZE]
    side, radius = _side(family, lam), 0 if family == A else lam[0]
    first, second, third = shift[0] - radius, shift[1] - radius, shift[2] - radius
    frame = (side, (first * side + second) * side + third)
    grid, key = zeros(job, side * side * side), blank(job, len(shift) + 1)
    for row in range(count):
        job[WORK] += 16
        if job[WORK] > job[PAUSE] and not checkpoint(
            job, span[0] + (span[1] - span[0]) * row // count
        ):
            return rows
        unpack(head, rows, row * stride, key)
        _add_orbit(family, grid, frame, key, shift, rows[(row + 1) * stride - 1])
    found = boxes = 0
    for cell in range(len(grid)):
        found += grid[cell] != 0
    for i in range(len(shift)):
        boxes += shift[i] + lam[i]
    rows = blank(job, found * stride)
    head[SIZE] = cell = key[len(shift)] = 0
    for i in range(side):
        for j in range(side):
            for k in range(side):
                if grid[cell]:
                    a, b, c = first + 2 * i, second + 2 * j, third + 2 * k
                    key[0], key[1], key[2] = a, b, abs(c)
                    key[3] = boxes - a - b - c if family == A else int(c < 0)
                    pack(head, rows, key)
                    head[SIZE] += 1
                    rows[head[SIZE] * stride - 1] = grid[cell]
                cell += 1
    return rows
