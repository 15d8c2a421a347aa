"""The kernel that finds the cones that hold some points, by the pivots of the simplex method.

A cone is spanned by a basis among the vectors. It is kept as its determinant and the inverse of its
matrix times that, whose rows are the normals of its walls. The cones that hold one point are the
vertices of a simple polytope, so pivots connect them. Floats only rule out what is plainly
impossible, and every close call is settled in integers.
"""

from typing import Any, NamedTuple

import numpy as np

from .._runtime.compiling import jit_kernel, step
from .._runtime.words import Pointer, after, larger, pointer_to, row_of
from .sizes import LIMB_BITS, MAX_DETERMINANT, MAX_ENTRY

FINISHED, PAUSED, FULL, LARGE_DETERMINANT = range(4)
# The fields of `Walk.state`.
FOUND, EXPANDED, SEEN, NEXT_POINT, STATUS, EVERY_CONE, FIRST_DETERMINANT = range(7)

_LARGEST_FACTOR = float(1 << 26)  # so that a difference of two products is an exact float
_EXACT, _ROUNDING = float(1 << 52), 2.0**-45


class Walk(NamedTuple):
    """All that a walk reads and writes, so that it can be paused."""

    state: np.ndarray
    vectors: np.ndarray  # as the columns of an array of floats
    codes: np.ndarray  # a random word for each vector, from which a basis is hashed
    nudge: np.ndarray
    limbs: np.ndarray  # for each point, the digits of its coordinates, the highest first
    rough: np.ndarray  # the points as columns of floats, which may be scaled and rounded
    box: np.ndarray  # their centre and their radii; then their size, and 1 if they are exact
    settled: np.ndarray  # a bit for each point that is in a known cone, or outside them all
    separators: np.ndarray  # for a point that is outside, a form that is negative on it alone
    first: np.ndarray  # the basis from which the search for a point's first cone starts
    first_inverse: np.ndarray
    seen: np.ndarray  # a hash table of bases: each row is a hash, and a bit for each vector
    bases: np.ndarray
    inverses: np.ndarray
    determinants: np.ndarray
    held: np.ndarray  # for each cone, a bit for each point that it holds
    floats: np.ndarray  # room to work in: two inverses, a tableau, three columns, a row of points
    key: np.ndarray  # and for a row of the hash table


@step
def _nudge_value(walk: Walk, normal: Pointer) -> int:
    total = 0
    for k in range(len(walk.nudge)):
        total += np.int64(normal[k]) * walk.nudge[k]
    return total


def _is_above_wall(walk: Walk, normal: Pointer, point: int) -> bool:
    """The exact side of a point. On the wall, the nudge decides, and then the coordinate axes."""
    rank, limbs = len(walk.nudge), row_of(walk.limbs, point)
    carry, lower, at = 0, 0, walk.limbs.shape[1]
    while at:
        lower, at = lower | carry & (1 << LIMB_BITS) - 1, at - rank
        carry >>= LIMB_BITS
        for k in range(rank):
            carry += np.int64(normal[k]) * limbs[at + k]
    if carry or lower:
        return carry >= 0
    carry, at = _nudge_value(walk, normal), 0
    while carry == 0:
        carry, at = int(normal[at]), at + 1
    return carry > 0


_is_above = step(_is_above_wall, inline=False)


@step
def _range_on_box(walk: Walk, normal: Pointer) -> tuple[float, float, float]:
    """A form's value at the centre of the points, its spread, and a bound on rounding errors."""
    rank, box = len(walk.nudge), pointer_to(walk.box, 0.0)
    middle, spread, size = 0.0, 0.0, 0.0
    for k in range(rank):
        factor = larger(normal[k], -normal[k])
        middle, spread = middle + normal[k] * box[k], spread + factor * box[rank + k]
        size += factor * box[2 * rank]
    return middle, spread, 0.0 if box[2 * rank + 1] and size < _EXACT else size * _ROUNDING


def _keep_points_above(walk: Walk, normal: Pointer, bits: Pointer) -> bool:
    """Clear the bits of the points that are below a wall. Return whether any may be left."""
    middle, spread, error = _range_on_box(walk, normal)
    if middle - spread > error or middle + spread < -error:
        return middle > 0
    count, left = walk.rough.shape[1], 0
    values = after(pointer_to(walk.floats, 0.0), len(walk.floats) - count)
    for p in range(count):
        values[p] = 0.0
    for k in range(len(walk.nudge)):
        factor, coordinates = normal[k], row_of(walk.rough, k)
        for p in range(count if factor else 0):
            values[p] += factor * coordinates[p]
    for word in range(walk.held.shape[1]):
        above, close = 0, 0
        for p in range(64 if 64 * word + 64 < count else count - 64 * word):
            value = values[64 * word + p]
            above |= int(value > error) << p
            close |= int(value >= -error) << p
        close &= bits[word] & ~above
        for p in range(64 if close else 0):
            if close >> p & 1 and _is_above(walk, normal, 64 * word + p):
                above |= 1 << p
        bits[word] &= above
        left |= bits[word]
    return left != 0


_keep_above = step(_keep_points_above, inline=False)


def _pivot_on(walk: Walk, old: Pointer, new: Pointer, determinant: float, i: int, j: int) -> float:
    """Put vector j in place i of a basis. Write the new inverse, and return its determinant."""
    rank, column = len(walk.nudge), after(pointer_to(walk.floats, 0.0), 2 * len(walk.first_inverse))
    largest = 0.0
    for k in range(rank):
        value = 0.0
        for c in range(rank):
            value += old[k * rank + c] * row_of(walk.vectors, c)[j]
        column[k], largest = value, larger(largest, larger(value, -value))
    if largest >= _LARGEST_FACTOR:
        walk.state[STATUS] = LARGE_DETERMINANT
    pivot, sign, largest = column[i], 1.0 if column[i] > 0 else -1.0, 0.0
    for k in range(rank):
        for c in range(rank if k != i else 0):
            value = pivot * old[k * rank + c] - column[k] * old[i * rank + c]
            value = value if determinant == 1 else value / determinant
            new[k * rank + c], largest = sign * value, larger(largest, larger(value, -value))
    for c in range(rank):
        new[i * rank + c] = sign * old[i * rank + c]
    if largest > MAX_ENTRY:
        walk.state[STATUS] = LARGE_DETERMINANT
    return sign * pivot


_pivot = step(_pivot_on, inline=False)


@step
def _is_new(table: np.ndarray, key: Pointer) -> bool:
    """Enter a key in a hash table. Return False if it was there."""
    slot = key[0] >> 1
    while True:
        row, difference = row_of(table, slot & len(table) - 1), 0
        if row[0] == 0:
            for k in range(table.shape[1]):
                row[k] = key[k]
            return True
        for k in range(table.shape[1]):
            difference |= row[k] ^ key[k]
        if difference == 0:
            return False
        slot += 1


@step
def _toggle(walk: Walk, vector: int) -> None:
    key = pointer_to(walk.key, 0)
    key[0] ^= pointer_to(walk.codes, 0)[vector]
    key[1 + (vector >> 6)] ^= 1 << (vector & 63)


@step
def _set_key(walk: Walk, basis: Pointer) -> None:
    for k in range(len(walk.key)):
        walk.key[k] = k == 0  # the codes are even, so no hash is 0
    for k in range(len(walk.nudge)):
        _toggle(walk, np.int64(basis[k]))


def _add_if_it_holds(walk: Walk, basis: Pointer, inverse: Pointer, determinant: float) -> bool:
    """Add a cone to the list, if it holds any point."""
    rank, n, count = len(walk.nudge), walk.state[FOUND], walk.rough.shape[1]
    bits = row_of(walk.held, n)
    for word in range(walk.held.shape[1]):
        bits[word] = -1 if 64 * word + 64 <= count else ~(-1 << (count & 63))
    for i in range(0 if walk.state[EVERY_CONE] else rank):
        if not _keep_above(walk, after(inverse, i * rank), bits):
            return False
    if determinant > MAX_DETERMINANT:
        walk.state[STATUS] = LARGE_DETERMINANT
    for k in range(rank):
        row_of(walk.bases, n)[k] = basis[k]
    for k in range(rank * rank):
        row_of(walk.inverses, n)[k] = np.int32(inverse[k])
    for word in range(walk.held.shape[1]):
        walk.settled[word] |= bits[word]
    walk.determinants[n], walk.state[FOUND] = np.int64(determinant), n + 1
    return True


_add_cone = step(_add_if_it_holds, inline=False)


@step
def _find_first_cone(walk: Walk, point: int) -> None:
    """Pivot by Bland's rule until the cone holds a point, or a wall has every vector above it."""
    rank, inverse, basis = (
        len(walk.nudge),
        pointer_to(walk.first_inverse, 0.0),
        row_of(walk.first, 0),
    )
    while walk.state[STATUS] == PAUSED:
        i, j = -1, -1
        for k in range(0 if walk.state[EVERY_CONE] else rank):
            if (i < 0 or basis[k] < basis[i]) and not _is_above(
                walk, after(inverse, k * rank), point
            ):
                i = k
        determinant = float(walk.state[FIRST_DETERMINANT])
        if i < 0:
            _set_key(walk, basis)
            walk.state[SEEN] += _is_new(walk.seen, pointer_to(walk.key, 0))
            _add_cone(walk, basis, inverse, determinant)
            return
        normal, value = after(inverse, i * rank), 0.0
        while value >= 0 and j + 1 < len(walk.codes):
            j, value = j + 1, 0.0
            for k in range(rank):
                value += normal[k] * row_of(walk.vectors, k)[j]
        if value >= 0:
            for p in range(point, walk.rough.shape[1]):
                if not (walk.settled[p >> 6] >> (p & 63) & 1 or _is_above(walk, normal, p)):
                    walk.settled[p >> 6] |= 1 << (p & 63)
                    for k in range(rank):
                        row_of(walk.separators, p)[k] = np.int64(normal[k])
            return
        walk.state[FIRST_DETERMINANT] = np.int64(_pivot(walk, inverse, inverse, determinant, i, j))
        basis[i] = j


@step
def _leaves_sooner(bounds: Any, i: int, at_i: float, k: int, at_k: float) -> bool:
    """Whether place i surely beats place k in the ratio test, for every point."""
    low, high, nudged = bounds
    left, right = high[i] * at_k, low[k] * at_i
    if left == right and left < _EXACT and low[i] == high[i] and low[k] == high[k]:
        left, right = nudged[i] * at_k, nudged[k] * at_i
    return right - left > _ROUNDING * (larger(left, -left) + larger(right, -right))


@step
def _expand(walk: Walk, n: int) -> None:
    """Try those neighbours of a cone that may hold one of its points."""
    rank, size, every = len(walk.nudge), len(walk.codes), walk.state[EVERY_CONE]
    inverse = pointer_to(walk.floats, 0.0)
    low = after(inverse, 2 * rank * rank + rank)
    high, nudged, tableau = after(low, rank), after(low, 2 * rank), after(low, 3 * rank)
    basis, bounds = row_of(walk.first, 1), (low, high, nudged)
    for k in range(rank * rank):
        inverse[k] = row_of(walk.inverses, n)[k]
    for i in range(rank):
        normal, row, basis[i] = (
            after(inverse, i * rank),
            after(tableau, i * size),
            row_of(walk.bases, n)[i],
        )
        middle, spread, error = _range_on_box(walk, normal)
        low[i], high[i] = larger(middle - spread - error, 0.0), middle + spread + error
        nudged[i] = _nudge_value(walk, normal)
        for j in range(size):
            row[j] = 0.0
        for k in range(rank):
            factor, coordinates = normal[k], row_of(walk.vectors, k)
            for j in range(size if factor else 0):
                row[j] += factor * coordinates[j]
    _set_key(walk, basis)
    for j in range(size):
        best, at_best, in_basis = -1, 0.0, walk.key[1 + (j >> 6)] >> (j & 63) & 1
        for i in range(0 if in_basis else rank):
            value = tableau[i * size + j]
            if value > 0 and (best < 0 or _leaves_sooner(bounds, i, value, best, at_best)):
                best, at_best = i, value
        for i in range(0 if in_basis else rank):
            value, old = tableau[i * size + j], np.int64(basis[i])
            if (
                value != 0
                if every
                else value > 0 and not _leaves_sooner(bounds, best, at_best, i, value)
            ):
                _toggle(walk, old)
                _toggle(walk, j)
                if _is_new(walk.seen, pointer_to(walk.key, 0)):
                    walk.state[SEEN] += 1
                    new, basis[i] = after(inverse, rank * rank), j
                    determinant = _pivot(walk, inverse, new, float(walk.determinants[n]), i, j)
                    if walk.state[STATUS] != PAUSED:
                        return
                    _add_cone(walk, basis, new, determinant)
                    basis[i] = old
                _toggle(walk, old)
                _toggle(walk, j)


@step
def _go_on(walk: Walk, old_table: np.ndarray, steps: int) -> int:
    state, room = walk.state, len(walk.nudge) * len(walk.codes) + 1
    for slot in range(len(old_table)):
        if row_of(old_table, slot)[0]:
            _is_new(walk.seen, row_of(old_table, slot))
    state[STATUS] = PAUSED
    while steps and state[STATUS] == PAUSED:
        steps, point = steps - 1, state[NEXT_POINT]
        if state[FOUND] + room > len(walk.bases) or 2 * (state[SEEN] + room) > len(walk.seen):
            return FULL
        if state[EXPANDED] < state[FOUND]:
            state[EXPANDED] += 1
            _expand(walk, state[EXPANDED] - 1)
        elif point == walk.rough.shape[1]:
            return FINISHED
        else:
            state[NEXT_POINT] += 1
            if not walk.settled[point >> 6] >> (point & 63) & 1:
                _find_first_cone(walk, point)
    return state[STATUS]


@jit_kernel
def go_on(arrays: tuple[np.ndarray, ...], old_table: np.ndarray, steps: int) -> int:
    """Enter the keys of an outgrown hash table, and take some steps.

    Return why the walk stopped.
    """
    return _go_on(Walk(*arrays), old_table, steps)
