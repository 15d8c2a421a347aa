"""The values of a stretched type A tensor coefficient, from its hives and in compiled code."""

from collections.abc import Callable
from functools import cache

import numpy as np

from .._lie.systems import root_system
from .._polyhedra import small_polytopes
from .._polyhedra.arrays import Array
from .._questions import TENSOR, Question
from .polytopes import hive_border, rhombi

MAX_SIZE = 1 << 20  # of the sum of the labels; then no entry of a hive that is counted reaches 2^36


def ehrhart_values_near_zero(
    question: Question, seconds: float
) -> tuple[int, int, list[int]] | None:
    """What `small_polytopes.ehrhart_values_near_zero` gives for the hives of a question."""
    if sum(map(sum, question.weights)) > MAX_SIZE:
        return None
    on_border, rows = _rhombus_rows(question.system.rank)
    rows = rows.copy()
    rows[:-1, 0] = on_border.dot(hive_border(question))
    return small_polytopes.ehrhart_values_near_zero(rows, seconds)


def compiled() -> Callable[[Question, float], object]:
    """Return `ehrhart_values_near_zero`, after compiling its kernel on a small question."""
    ehrhart_values_near_zero(Question(TENSOR, root_system("A", 2), ((1, 1),) * 3), 0)
    return ehrhart_values_near_zero


@cache
def _rhombus_rows(rank: int) -> tuple[Array, Array]:
    """Each rhombus's inequality: its part on the border, and its row with that part left as 0."""
    border, corners = 3 * rank + 3, np.array(rhombi(rank), np.int64)
    table = np.zeros((len(corners) + 1, border + rank * (rank - 1) // 2), np.int64)
    np.put_along_axis(table[:-1], corners, np.array([1, 1, -1, -1]), axis=1)
    rows = table[:, border - 1 :].copy()
    rows[-1, 0] = 1
    return table[:-1, :border].copy(), rows
