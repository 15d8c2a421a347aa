"""The values of a stretched count around t = 0, from the lattice points of its polytope.

The count at t is the number of lattice points in t times the polytope, so its degree is the
polytope's dimension. By Ehrhart-Macdonald reciprocity its value at -t is, up to the sign of that
dimension, the number in the relative interior. For small weights those are few, and often none.
"""

from collections.abc import Callable
from math import inf

from .._planning.forecasts import costs_at
from .._planning.multiples import MAX_SECONDS, OutOfReach, Pending, Report
from .._polyhedra.hull import Hull
from .._polyhedra.lattice_points import count_points, seconds_for

_LONGEST_COUNT = 120  # seconds; a longer one is likely to fill the memory
_ALL, _INTERIOR = 0, 1  # the sides of t = 0, and the least value of a form on each


class _Spent(Exception):
    """A count has had its time."""


class PointCounts:
    """A run of values through t = 0, which grows on the side whose last count was the cheaper."""

    def __init__(self, hull: Hull, period: int) -> None:
        self.degree, self._hull = hull.polytope.size, hull
        self.needed = period * (self.degree + 2)
        self.seconds = 0.0  # of the counts so far, as their work suggests
        self._sides: tuple[list[int], list[int]] = [], []  # for t = 1, 2, ...
        self._last_work = [0, 0]
        self._samples: list[tuple[float, float]] = []  # t and the work, for all the points

    @property
    def start(self) -> int:
        return -len(self._sides[_INTERIOR])

    @property
    def values(self) -> list[int]:
        """The values of the stretched count at t = start, start + 1, and so on."""
        below = [(-1) ** self.degree * count for count in reversed(self._sides[_INTERIOR])]
        return [*below, 1, *self._sides[_ALL]]

    @property
    def left(self) -> int:
        return self.needed - 1 - sum(map(len, self._sides))

    def extend(self, allowance: Callable[[], float], tick: Callable[[], object]) -> None:
        """Go on until there are enough values, or a count passes its allowance of seconds."""
        sides = [_INTERIOR, _ALL]
        while self.left and sides:
            side = min(sides, key=self._last_work.__getitem__)
            seconds = allowance()
            if seconds_for(self._last_work[side]) >= seconds or not self._add(side, seconds, tick):
                sides.remove(side)

    def _add(self, side: int, seconds: float, tick: Callable[[], object]) -> bool:
        """Count the next multiple on one side of t = 0; False if that takes over `seconds`."""
        t, work, before = len(self._sides[side]) + 1, 0, self.seconds
        if t % self._hull.step:
            self._sides[side].append(0)
            return True

        def spend(more: int) -> None:
            nonlocal work
            work += more
            if (time := seconds_for(work)) > seconds:
                raise _Spent
            self.seconds = before + time
            tick()

        try:
            count = count_points(self._hull.polytope, t // self._hull.step, side, spend)
        except _Spent:
            return False
        except MemoryError:
            raise OutOfReach(
                f"it needs {self.needed:,} counts, and some do not fit in memory", self.needed
            ) from None
        self._sides[side].append(count)
        self._last_work[side] = work
        if side == _ALL:
            self._samples.append((t, work + 1))
        return True

    def pending(self) -> Pending | None:
        """The work of completing the values, if it is within reach. The two sides share it."""
        if len(self._samples) < 2:
            return None
        last, step = len(self._sides[_ALL]), self._hull.step
        ts = [t for k in range(self.left) if (t := last + 1 + k // 2) % step == 0]
        costs = [*map(seconds_for, costs_at(self._samples, ts))]
        total, before = sum(costs), self.seconds
        if total > MAX_SECONDS or max(costs, default=0) > _LONGEST_COUNT:
            return None

        def finish(report: Report | None) -> list[int]:
            self.extend(
                lambda: inf, lambda: report and report((self.seconds - before) / (total or 1))
            )
            return self.values

        return Pending(total, finish)
