"""The dimension and the lattice points of a small polytope, in one compiled call.

A polytope is a matrix whose rows mean row . (t, x) >= 0, with small coefficients of x. It has to be
bounded. This does in microseconds what `hull.py` and `lattice_points.py` do for any polytope.
"""

from typing import Any

import numpy as np

from .._runtime.jit import cached, helper, inlined
from .arrays import Array
from .simplex import choose_pivot

_STEPS_A_SECOND = 4e7
_MAX_ENTRY = 1 << 30  # so that the difference of two products fits in int64
_MAX_COEFFICIENT = 1 << 8  # of x, so that with t under 2^9 no sum in `_count` reaches 2^63
_UNBOUNDED = 1 << 40  # no coordinate of a point that is counted may reach 2^36
# For a literal argument Numba would compile the callee once more.
_ZERO: Any = np.int64(0)
_ONE: Any = np.int64(1)

helper(choose_pivot)


def ehrhart_values_near_zero(rows: Array, seconds: float) -> tuple[int, int, list[int]] | None:
    """The Ehrhart function as (degree, start, values from start on). `rows` is overwritten.

    The last row must be t >= 0. The values run through t = 0. There are degree + 2 of them, or
    fewer if the next would take more than about `seconds`. None means that the polytope is empty,
    or that its numbers grow too large.
    """
    found = _ehrhart_values(rows, int(seconds * _STEPS_A_SECOND)).tolist()
    return (found[0], found[1], found[2:]) if found else None


@cached
def _ehrhart_values(rows: Array, budget: int) -> Array:
    """The degree, the start and the values of `ehrhart_values_near_zero`; or nothing."""
    flat = np.zeros(len(rows), np.int64)
    degree = _flatten(rows, flat) if _find_equations(rows, flat) and not flat[-1] else -1
    if degree < 0:
        return flat[:0]
    # Each side goes on while its last count was the cheaper one.
    values, middle = np.zeros(2 * degree + 5, np.int64), degree + 3
    values[middle] = 1
    low = high = low_cost = high_cost = _ZERO
    while high + low <= degree:
        interior = np.int64(low_cost <= high_cost)
        count, cost = _count(rows, degree, 1 + (low if interior else high), interior, budget)
        if count < 0:
            break
        if interior:
            low, low_cost = low + 1, cost
            values[middle - low] = -count if degree % 2 else count
        else:
            high, high_cost = high + 1, cost
            values[middle + high] = count
        if 4 * min(low_cost, high_cost) > budget:
            break
    values[middle - low - 2], values[middle - low - 1] = degree, -low
    return values[middle - low - 2 : middle + high + 1]


@helper
def _pivot(table: Array, i: int, j: int, determinant: int) -> int:
    """A step of fraction-free elimination. Return the new determinant, or 0 if numbers grow."""
    sign, largest = 1 if table[i, j] > 0 else -1, 0
    for c in range(table.shape[1]):
        table[i, c] *= sign
    pivot = table[i, j]
    for k in range(len(table)):
        factor = table[k, j]
        if k != i and (factor or pivot != determinant):
            for c in range(table.shape[1]):
                x = table[k, c] * pivot - factor * table[i, c]
                table[k, c] = x = x // determinant if x and determinant > 1 else x
                largest |= abs(x)
    return pivot if largest < _MAX_ENTRY else 0


@helper
def _find_equations(rows: Array, flat: Array) -> bool:
    """Mark the rows that are 0 on the whole polytope; False if the numbers grow too large.

    They are those whose negatives are non-negative sums of rows, which the simplex method decides.
    """
    count, size = rows.shape
    table, basis, determinant = np.zeros((size, count), np.int64), np.zeros(size, np.int64), _ONE
    for i in range(size):
        for j in range(count):
            table[i, j] = rows[j, i]
    for i in range(size):  # the rows span, since the polytope is bounded
        basis[i] = count - 1
        while table[i, basis[i]] == 0:
            basis[i] -= 1
        determinant = _pivot(table, i, basis[i], determinant)
        if determinant == 0:
            return False
    for target in range(count):
        while not flat[target]:
            i, j = choose_pivot(table, basis, target, -_ONE, _ZERO, count)
            if i < 0:  # a column is cleared once its row is known to be positive somewhere
                for k in range(size):
                    if table[k, target] < 0:
                        flat[basis[k]] = flat[target] = 1
                break
            if j >= 0:
                basis[i], determinant = j, _pivot(table, i, j, determinant)
                if determinant == 0:
                    return False
            else:  # line i holds the values of the rows in a direction that they all allow
                for j in range(count):
                    if table[i, j] > 0:
                        for k in range(size):
                            table[k, j] = 0
    return True


@helper
def _flatten(rows: Array, flat: Array) -> int:
    """Solve each equation for its last variable, and move the free variables to the front.

    Return their number; or -1 unless they take all integer values with small coefficients.
    """
    count, size = rows.shape
    solved = np.zeros(size, np.int64)
    for v in range(size - 1, 0, -1):
        chosen, needed = -_ONE, False
        for k in range(count):
            needed |= flat[k] * rows[k, v] != 0
            if flat[k] and abs(rows[k, v]) == 1:
                chosen = k
        if needed:
            if chosen < 0 or _pivot(rows, chosen, v, _ONE) == 0:
                return -1
            solved[v] = 1
            for c in range(size):
                rows[chosen, c] = 0
    degree = 0
    for v in range(1, size):
        if not solved[v]:
            degree += 1
            for k in range(count):
                rows[k, degree] = rows[k, v]
                if abs(rows[k, v]) > _MAX_COEFFICIENT:
                    return -1
    return degree


@helper
def _count(rows: Array, size: int, t: int, interior: int, budget: int) -> tuple[int, int]:
    """The points of t times a flattened polytope, or of its interior, and the steps taken.

    The count is -1 if the budget runs out.
    """
    if size == 0:
        return 1, 0
    count = len(rows)
    # A row's slack is its largest value, given the variables chosen so far and the others' ranges.
    slack, last = np.zeros(count, np.int64), np.zeros(count, np.int64)
    starts, users = np.zeros(size + 2, np.int64), np.zeros(count * size, np.int64)
    low, high = np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64)
    for v in range(1, size + 1):
        starts[v + 1] = starts[v]
        for k in range(count):
            if rows[k, v]:
                users[starts[v + 1]], last[k] = k, v
                starts[v + 1] += 1
    # Each variable gets a first range from the rows in which it comes last.
    for k in range(count):
        slack[k] = t * rows[k, 0] - interior
    for v in range(1, size + 1):
        low[v], high[v] = -_UNBOUNDED, _UNBOUNDED
        for k in users[starts[v] : starts[v + 1]]:
            if last[k] == v and rows[k, v] > 0:
                low[v] = max(low[v], -(slack[k] // rows[k, v]))
            elif last[k] == v:
                high[v] = min(high[v], slack[k] // -rows[k, v])
        if low[v] > high[v]:
            return 0, 0
        if low[v] == -_UNBOUNDED or high[v] == _UNBOUNDED:
            return -1, 0
        for k in users[starts[v] : starts[v + 1]]:
            slack[k] += max(rows[k, v] * low[v], rows[k, v] * high[v])
    # Each range is narrowed by the others. A few rounds do nearly all that can be done.
    for sweep in range(4 * size):
        v = size - sweep % size
        least, most = _range(rows, users, starts, slack, v, low[v], high[v])
        if least > most:
            return 0, 0
        _give_up(rows, users, starts, slack, v, least - low[v], high[v] - most)
        low[v], high[v] = least, most
    # A search runs through the values of all but the last variable, whose range is counted whole.
    value, stop = np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64)
    v, total = 1, 0
    for steps in range(min(budget, 1 << 22)):  # so the total stays under 2^63
        least, most = _range(rows, users, starts, slack, v, low[v], high[v])
        if v < size and least <= most:
            value[v], stop[v] = least, most
            _give_up(rows, users, starts, slack, v, least - low[v], high[v] - least)
        else:
            total += max(most - least + 1, 0)
            v -= 1
            while v and value[v] == stop[v]:
                _give_up(rows, users, starts, slack, v, low[v] - value[v], value[v] - high[v])
                v -= 1
            if v == 0:
                return total, steps
            value[v] += 1
            _give_up(rows, users, starts, slack, v, 1, -1)
        v += 1
    return -1, budget


@inlined
def _range(
    rows: Array, users: Array, starts: Array, slack: Array, v: int, low: int, high: int
) -> tuple[int, int]:
    """The values of variable v, between low and high, that leave no slack negative."""
    least, most = low, high
    for place in range(starts[v], starts[v + 1]):
        a, room = rows[users[place], v], slack[users[place]]
        if abs(a) > 1:
            room //= abs(a)
        least = max(least, high - room if a > 0 else least)
        most = min(most, low + room if a < 0 else most)
    return least, most


@inlined
def _give_up(
    rows: Array, users: Array, starts: Array, slack: Array, v: int, below: int, above: int
) -> None:
    """Take so many values off the two ends of the range of variable v."""
    for place in range(starts[v], starts[v + 1]):
        a = rows[users[place], v]
        slack[users[place]] -= a * above if a > 0 else -a * below
