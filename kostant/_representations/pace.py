"""Foreseeing the size and the time of a job of many steps, from its first ones."""

from math import exp, log

from .._errors import TooLargeError
from .._planning.sweeps import check_seconds, too_many
from .._recursions.runtime import run
from .._recursions.runtime.run import most_entries

_TELLING_SIZE = 300  # smaller tables say little about the later ones
_MARGIN = 3  # a forecast has to pass a limit by this factor
_MOST_GROWTH = 200.0  # a logarithm, which keeps a float finite


class Pace:
    """The summands of step k are about a power of k, whose exponent rises as k does.

    So a forecast errs on the side of going on, but for an exterior power near its middle.
    """

    def __init__(self, steps: int, rank: int, what: str) -> None:
        self._steps, self._rank, self._what = steps, rank, what
        self._sizes: list[int] = []
        self._seconds: list[float] = []

    def note(self, size: int, bits: int, seconds: float) -> None:
        """After a step: its summands, the length of their counts, and its estimated time."""
        self._sizes.append(size)
        self._seconds.append(seconds)
        done = len(self._sizes)
        if done < 4 or done == self._steps or (size < _TELLING_SIZE and done < _TELLING_SIZE):
            return
        ahead, half = log(self._steps) - log(done), done // 2

        def growth(values: list[int] | list[float], more: int = 0) -> float:
            power = log((values[-1] or 1) / (values[half - 1] or 1)) / log(done / half)
            return exp(min((max(power, 0) + more) * ahead, _MOST_GROWTH))

        last, what = size * growth(self._sizes), f"by the pace of its first steps, {self._what}"
        if last > _MARGIN * most_entries(self._rank):
            raise too_many(int(last), self._rank, what)
        if last * bits * self._steps / done / 8 > _MARGIN * run.MEMORY:
            raise TooLargeError(f"{what} has multiplicities that need over {run.MEMORY >> 30} GB")
        total = sum(self._seconds) * growth(self._seconds, 1)
        check_seconds(total / _MARGIN, what)

    def share(self, done: int) -> float:
        """The part of the work that so many steps are, if it grows as a cube."""
        return (done / self._steps) ** 4
