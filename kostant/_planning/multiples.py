"""The counts that a stretched question needs, with their cost foreseen before the bulk of the work.

Estimates for single counts can be far off at high rank. So where no module bounds the time, the
smallest counts are timed for a few seconds, and a power law through those times decides.
"""

from collections.abc import Callable, Sequence
from time import perf_counter, process_time
from typing import NamedTuple

from .._chambers.format import label_digits, max_label
from .._chambers.modules import Module, find
from .._chambers.walk import stable_multiple
from .._errors import TooLargeError, duration
from .._lie.systems import RootSystem
from .._questions import PARTITION, Operation, Progress, Question, from_coordinates
from . import counts
from .count_routes import ChamberSum, largest
from .estimates import SLOWDOWN, sum_seconds
from .forecasts import Sample, costs_at
from .many import answer_rows, is_cheap
from .options import Options
from .routes import quickest
from .shortcut import shortcut

MAX_SECONDS = 3600  # of foreseen work
QUICK_SECONDS = 4e-5  # a compiled sum this quick is not worth trying to beat

_SMALL_MULTIPLE = 2  # rows that begin past it are seldom quicker by a recursion than by a cheap sum
_MAX_RECURSION_SECONDS = 300  # of one count; a longer one is likely to fill its tables
_PROBE_SECONDS = 2.0  # of timed counts, after which no other is begun
_LONGEST_PROBE = 4.0  # seconds, after which a timed count is put off
_TELLING_SECONDS = 0.05  # a shorter time may be mostly overhead
_HOPELESS = 100  # a forecast of so many times the limit ends the timing at once

Report = Callable[[float], object]  # takes the share of the work that is done


class OutOfReach(Exception):
    """Why some counts are refused, in words that name no algebra or weight."""

    def __init__(self, reason: str, counts: int) -> None:
        super().__init__(reason)
        self.counts = counts


class Pending(NamedTuple):
    """Counts that are within reach."""

    seconds: float
    finish: Callable[[Report | None], Sequence[int]]


def in_bulk(question: Question, ts: range) -> list[int] | None:
    """The counts at these multiples, if a quick sum is compiled or is now worth compiling."""
    operation, system, row = question.operation, question.system, question.coordinates()
    if sum_seconds(operation, system) > QUICK_SECONDS or largest(row) * ts[-1] > max_label(system):
        return None
    if not (code := (module := find(system)) and module.kernels[operation].code_if_it_pays()):
        return None
    import numpy as np

    steps = np.arange(ts.start, ts.stop, dtype=np.int64)
    return code[operation].many(steps[:, None] * np.array(row, np.int64)).tolist()


def multiples(question: Question, ts: range, tick: Callable[[], object]) -> Pending:
    """The counts at these multiples of a question on the root lattice, for t >= 1."""
    operation, system, row = question.operation, question.system, question.coordinates()
    if largest(row) * ts[-1] > max_label(system) and operation is not PARTITION:
        for plan in counts.plans(question.times(ts[-1])) or ():
            best = quickest(plan)
            module = best.module if isinstance(best, ChamberSum) else None
            if module is not None and module.system is system and best.runs_uncompiled:
                return _from_one_walk(module, question, ts)
    return growing_rows(operation, system, [[t * x for x in row] for t in ts], ts, tick)


def growing_rows(
    operation: Operation,
    system: RootSystem,
    rows: Sequence[Sequence[int]],
    sizes: Sequence[float],
    tick: Callable[[], object],
) -> Pending:
    """The count for each `Question.coordinates`. Row k is as hard as the multiple by sizes[k]."""
    each, values = sum_seconds(operation, system), list[int]()
    cheap = is_cheap(operation, system) and find(system) is not None
    if each > QUICK_SECONDS and not (cheap and min(sizes, default=0) > _SMALL_MULTIPLE):
        quick = shortcut(operation, system)
        while (
            len(values) < len(rows)
            and (value := quick.of_coordinates(rows[len(values)])) is not None
        ):
            values.append(value)
            tick()
    if not (left := len(rows) - len(values)):
        return Pending(0, lambda _: values)
    if cheap:

        def finish(report: Report | None) -> list[int]:
            options = Options(progress=_progress(report, 0, 1))
            return [*values, *answer_rows(operation, system, rows[len(values) :], options)]

        return Pending(left * each, finish)
    counts = _Counts(operation, system, rows, sizes, values)
    if left * each <= MAX_SECONDS and find(system, look_again=True):
        counts.costs = [each] * left
    else:
        counts.probe(tick)
    return Pending(sum(counts.costs), counts.finish)


def _progress(report: Report | None, before: float, share: float) -> Progress:
    """A progress callback for the `share` of the work that starts at `before`."""
    return report and (lambda done, total: report(before + share * done / total))


class _Compiled(Exception):
    """A kernel has been compiled, so the times so far say little."""


class _PutOff(Exception):
    """A count is too long for the probe."""


class _Counts:
    """Counts that are found one at a time. `costs` has the seconds of those with no value yet."""

    def __init__(
        self,
        operation: Operation,
        system: RootSystem,
        rows: Sequence[Sequence[int]],
        sizes: Sequence[float],
        values: list[int],
    ) -> None:
        self._operation, self._system, self._rows, self._sizes = operation, system, rows, sizes
        self._values, self.costs = values, list[float]()
        self._samples: list[Sample] = []

    def _question(self, k: int) -> Question:
        return from_coordinates(self._operation, self._system, self._rows[k])

    def _method(self, k: int) -> str:
        """The method for count k. Past the first, timings decide on a refusal, not estimates."""
        first = k == 0 and self._sizes[0] <= _SMALL_MULTIPLE
        return "auto" if first or find(self._system) else "classical"

    def _count(self, k: int, progress: Progress) -> int:
        try:
            return counts.answer(self._question(k), Options(self._method(k), progress=progress))
        except TooLargeError:
            total = len(self._rows)
            reason = f"it needs {total:,} counts, and some are past the limits on time or memory"
            raise OutOfReach(reason, total) from None

    def probe(self, tick: Callable[[], object]) -> None:
        """Time the smallest counts, and foresee the others' or refuse them."""
        k = max(len(self._values) - 1, 0)  # one is repeated, for a time to compare with
        while k < len(self._rows) and sum(time for _, time in self._samples) < _PROBE_SECONDS:
            try:
                self._time(k, tick)
                k += 1
            except _Compiled:
                k, self._samples = max(k - 1, 0), []
            except _PutOff:
                return
        self._foresee(self._samples, 1)

    def _time(self, k: int, tick: Callable[[], object]) -> None:
        """Find count k and record its time, updating the forecast as it runs."""
        plans = counts.plans(self._question(k), Options(self._method(k)))
        kernels = [quickest(plan).kernel for plan in plans or ()]
        waiting = [kernel for kernel in kernels if kernel and not kernel.code]
        start, cpu_start = perf_counter(), process_time()

        def look(finished: bool) -> None:
            tick()
            if any(kernel.code for kernel in waiting):
                raise _Compiled
            # Other programs lengthen the one clock, and other threads the other.
            wall = perf_counter() - start
            seconds = min(wall, process_time() - cpu_start) or wall  # Windows has ticks of 16 ms
            sample = self._sizes[k], max(seconds, 1e-6) / (SLOWDOWN if waiting else 1)
            if seconds > _TELLING_SECONDS:
                late = not (finished or waiting) and seconds > _LONGEST_PROBE
                self._foresee([*self._samples, sample], 1 if late else _HOPELESS)
                if late:
                    raise _PutOff
            if finished:
                self._samples.append(sample)

        self._values[k : k + 1] = [self._count(k, lambda *_: look(False))]
        look(True)

    def _foresee(self, samples: Sequence[Sample], margin: float) -> None:
        """Set the costs, and refuse if they pass the limits by this factor."""
        self.costs = costs_at(samples, self._sizes[len(self._values) :])
        total, count = sum(self.costs), len(self._rows)
        reason = f"it needs {count:,} counts, and at the pace of the first ones"
        if total > margin * MAX_SECONDS:
            raise OutOfReach(f"{reason} they would take {duration(total)}", count)
        longest = max(self.costs, default=0)
        if longest > margin * _MAX_RECURSION_SECONDS and not find(self._system):
            raise OutOfReach(f"{reason} the last alone would take {duration(longest)}", count)

    def finish(self, report: Report | None) -> list[int]:
        """Return all the counts. The hardest is found first, so a lack of memory shows early."""
        found, done, total = [], 0.0, sum(self.costs)
        for k, cost in reversed([*enumerate(self.costs, len(self._values))]):
            found.append(self._count(k, _progress(report, done / total, cost / total)))
            done += cost
            if report:
                report(done / total)
        return self._values + found[::-1]


def _from_one_walk(module: Module, question: Question, ts: range) -> Pending:
    """The counts at labels past a module's bound, all from the terms far along the ray."""
    from .._chambers import terms
    from . import evaluation

    last = question.times(ts[-1])
    try:
        evaluation.check_cost(module.models, last, len(ts))
    except TooLargeError:
        reason = (
            f"its multiples have labels past 10^{label_digits(module.system)}, and then its terms "
            f"are past the limits of {evaluation.MAX_TERMS:,} terms and an hour"
        )
        raise OutOfReach(reason, len(ts)) from None

    def finish(report: Report | None) -> list[int]:
        blocks, values = terms.of_walk(stable_multiple(question)), []
        for t in ts:
            values.append(evaluation.value(module, blocks, question.times(t)))
            if report:
                report(len(values) / len(ts))
        return values

    return Pending(counts.seconds(last), finish)
