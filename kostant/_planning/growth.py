"""Giving up early on a recursion at high rank, whose estimate can be far too low.

Flows, tableaux and Klimyk's sum go through layers, whose sizes rise steeply until well into the
run. Time and memory rise together, so the first seconds show whether the tables will overflow.
"""

from bisect import bisect_left
from collections.abc import Callable
from math import log
from time import perf_counter

from .._errors import TooLargeError
from .._lie.bases import SIGNED
from .._questions import MULTIPLICITY, PARTITION, Progress, Question
from .._recursions.runtime.machine import WHOLE
from .estimates import LOW_RANK

_WATCHED = 3.0  # seconds, before any forecast
_SPAN = 16  # the growth is that over this factor of time
_CAUTION = 0.5  # of that exponent is assumed to last
_STEEPEST = 40
_HOPELESS = 600.0  # seconds up to the peak; no table that fits in memory takes so long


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
    """The callback for a compiled count, which raises TooLargeError once it is hopeless."""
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
            exponent = min(log(seconds / then) / log(done / before), _STEEPEST)
            if seconds * (peak * WHOLE / done) ** (_CAUTION * exponent) > _HOPELESS:
                raise TooLargeError("the classical method's tables grow too fast to fit in memory")

    return note
