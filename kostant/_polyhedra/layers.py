"""One step in counting lattice points, as the counts in lists and in arrays both take it."""

from collections.abc import Callable
from typing import NamedTuple

from .._lie.linear import Vector

Spend = Callable[[int], object]  # is told of work before it is done, and may raise to stop it


class Layer(NamedTuple):
    """The choice of one variable. A state holds a constant for each inequality begun so far.

    Inequalities with the same terms still to come share a place, which holds their least constant.
    """

    low: int
    high: int
    fresh: Vector  # the constants of the inequalities that begin here, which extend the state
    limits: list[Vector]  # a place, the variable's coefficient, and the most that later terms add
    moves: list[Vector]  # a place, the variable's coefficient, and a place in the next state
    enough: list[int]  # for each of those places, a constant past which it cannot matter

    def work(self, states: int, choices: int) -> int:
        per_choice = len(self.moves) + 4 if self.moves else 0
        return 2 * states * len(self.limits) + choices * per_choice
