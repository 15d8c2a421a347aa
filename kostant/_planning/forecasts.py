"""Foreseeing the cost of work from its first part, by a power law through two measurements."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from math import exp, log
from time import perf_counter

from .._errors import TooLargeError
from .._lie.bases import SIGNED
from .._questions import MULTIPLICITY, PARTITION, Progress, Question
from .._runtime import limits
from .._runtime.jobs.machine import WHOLE
from .estimates import LOW_RANK
from .sweeps import check_seconds, too_many

Sample = tuple[float, float]  # a size, and its cost

_MOST_GROWTH = 200.0  # a logarithm, which keeps a float finite
# For `costs_at`.
_BASELINE, _COST_RATIO = 1.2, 4  # between the sizes, and the costs, that give an exponent
_USUAL_EXPONENT = 4.0  # until there are two samples
# For `ProductForecast`.
_TELLING_SIZE = 300  # smaller tables say little about the later ones
_MARGIN = 3  # a forecast has to pass a limit by this factor
# For `watching`.
_WATCHED = 3.0  # seconds, before any forecast
_SPAN = 16  # the growth is that over this factor of time
_CAUTION = 0.5  # of that exponent is assumed to last
_STEEPEST = 40
_HOPELESS = 600.0  # seconds up to the peak; no table that fits in memory takes so long


def _exponent(earlier: Sample, later: Sample) -> float:
    """The exponent of the power law through two samples."""
    return log(later[1] / earlier[1]) / log(later[0] / earlier[0])


def _extrapolated(sample: Sample, exponent: float, size: float) -> float:
    return sample[1] * exp(min(exponent * (log(size) - log(sample[0])), _MOST_GROWTH))


def costs_at(samples: Sequence[Sample], sizes: Sequence[float]) -> list[float]:
    """Extrapolate the costs at these sizes from the dearest sample and a much cheaper one."""
    samples = [(1 + size, cost) for size, cost in samples]
    dearest, exponent = max(samples, key=lambda x: x[1]), _USUAL_EXPONENT
    if earlier := [x for x in samples if x[0] * _BASELINE <= dearest[0]]:
        cheaper = [x for x in earlier if x[1] * _COST_RATIO <= dearest[1]]
        exponent = _exponent(cheaper[-1] if cheaper else earlier[0], dearest)
    return [_extrapolated(dearest, exponent, 1 + size) for size in sizes]


class ProductForecast:
    """Refuses a product or a power of many steps, once its first steps show that it is too large.

    The summands of step k are about a power of k, whose exponent rises as k does. So a forecast
    errs on the side of going on, but for an exterior power near its middle.
    """

    def __init__(self, steps: int, rank: int, what: str) -> None:
        self._steps, self._rank, self._what = steps, rank, what
        self._history: list[tuple[float, float]] = []

    def note(self, size: int, bits: int, seconds: float) -> None:
        """Record a step's number of summands, the bits of their counts, and its estimated time."""
        self._history.append((size or 1, seconds or 1))
        done, steps = len(self._history), self._steps
        if done < 4 or done == steps or (size < _TELLING_SIZE and done < _TELLING_SIZE):
            return
        pairs = zip(self._history[done // 2 - 1], self._history[-1])
        of_size, of_time = (max(_exponent((done // 2, x), (done, y)), 0) for x, y in pairs)
        last = _extrapolated((done, size), of_size, steps)
        what = f"by the pace of its first steps, {self._what}"
        if last > _MARGIN * limits.most_entries(self._rank):
            raise too_many(int(last), self._rank, what)
        if last * bits * steps / done / 8 > _MARGIN * limits.MEMORY:
            raise TooLargeError(
                f"{what} has multiplicities that need over {limits.MEMORY >> 30} GB"
            )
        spent = sum(time for _, time in self._history)
        check_seconds(_extrapolated((done, spent), of_time + 1, steps) / _MARGIN, what)

    def share(self, done: int) -> float:
        """The part of the work that so many steps are, if a step grows as a cube."""
        return (done / self._steps) ** 4


def _peak(form: Question) -> float:
    """The share of the run that the layers surely grow for; 0 if that cannot be told."""
    operation, system, _ = form
    depth = form.depth()
    layered = operation is not MULTIPLICITY or system.family == "A"
    if not (layered and system.family in SIGNED and system.rank > LOW_RANK and depth):
        return 0
    if 3 * depth[system.rank // 2] < 2 * max(depth):  # the work may lie at one end
        return 0
    return 0.5 if operation is PARTITION else 0.27


def watching(
    form: Question, progress: Progress, clock: Callable[[], float] = perf_counter
) -> Progress:
    """The callback for a recursion at high rank, which raises TooLargeError once it is hopeless.

    Flows, tableaux and Klimyk's sum go through layers, whose sizes rise steeply until well into the
    run. Time and memory rise together, so the first seconds show whether the tables will overflow.
    """
    if not (peak := _peak(form)):
        return progress
    start, history = clock(), list[tuple[float, int]]()

    def note(done: int, total: int) -> None:
        if progress is not None:
            progress(done, total)
        history.append((seconds := clock() - start, done))
        if total != WHOLE or seconds < _WATCHED or not 0 < done < peak * WHOLE:
            return
        then, before = history[bisect_left(history, (seconds / _SPAN,))]
        if 0 < before < done:
            exponent = _CAUTION * min(_exponent((before, then), (done, seconds)), _STEEPEST)
            if _extrapolated((done, seconds), exponent, peak * WHOLE) > _HOPELESS:
                raise TooLargeError("the classical method's tables grow too fast to fit in memory")

    return note
