"""The two routes to a count in a simple algebra: a recursion, and the chamber method."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf
from time import perf_counter
from typing import Any

from .._chambers.models import exact_share, whole_number
from .._chambers.modules import Module, find
from .._errors import ModuleError, duration
from .._questions import COUNTS, PARTITION, Question, best_form
from .._recursions.solving import entry_for, solve
from .._runtime.jobs.run import attempt, fits_64_bits
from . import tasks
from .estimates import SLOWDOWN, exact_sum_seconds, recursion_seconds, sum_seconds, what_is_tabled
from .forecasts import watching
from .options import Options
from .planner import follow
from .routes import Route, Tick

TRIAL = 0.7  # the share of a sum's usual time that the recursion is given first
LONGEST_TRIED = 1.0  # seconds; between longer routes the estimates decide

_INSTANT = 7e-6  # a compiled sum this quick is done before another method could be tried
_CLOSE = 2  # the recursion gets a trial if its estimate is within this factor of the sum's
_LONG_TRIAL = 2e-3  # seconds, past which a trial is fitted to the question's own sum
_FIRST_TRIAL = 1 / 12  # the share of a long trial that comes before the sum is sampled
_SAMPLED_TRIAL = 0.4  # the share of the sampled time that the recursion then gets
_LOOK_UPS_A_SECOND = 7e7  # of a compiled recursion whose tables are in the processor's cache
_IN_CACHE_SECONDS = 0.01  # larger tables make each look-up slower
_LONGEST_ATTEMPT = 1.0  # seconds, for which Ctrl-C may have to wait
_MOST_REPORTS = 1000  # from an interpreted sum, which makes about one a second
_SAMPLE = 32  # one of so many shares of a chamber sum is timed, to estimate the whole
_WIDE_SLOWDOWN_A_BIT = 0.13  # of a sum on wide integers; see benchmarks/long_sums.py


def look_ups(seconds: float) -> int:
    """The budget that a compiled recursion spends in about this time."""
    if seconds > _IN_CACHE_SECONDS:
        seconds = _IN_CACHE_SECONDS * (min(seconds, _LONGEST_ATTEMPT) / _IN_CACHE_SECONDS) ** 0.5
    return int(_LOOK_UPS_A_SECOND * seconds)


def largest(row: Sequence[int]) -> int:
    """The largest absolute value of a question's coordinates."""
    return max(max(row), -min(row))


class Recursion(Route):
    """The classical method, on a question with this `kernel_form`."""

    def __init__(self, question: Question, form: Question) -> None:
        self.question, self._form = question, form
        self._entry, self._row = entry_for(form.operation, form.system), form.coordinates()
        super().__init__("recursion", seconds := recursion_seconds(form), may_fail=True)
        self._use_kernel(self._entry if fits_64_bits(self._row) else None, SLOWDOWN * seconds)

    def run(self, options: Options, tick: Tick | None = None) -> Any:
        progress = (lambda *_: tick()) if tick else options.progress
        if options.method == "auto" and self.compiled and self._form.operation in COUNTS:
            progress = watching(self._form, progress)
        return solve(self.question, progress)

    def on_workers(self, options: Options) -> Any:
        assert options.executor is not None
        ((_, value),) = tasks.run(options.executor, _on_a_worker, [(self.question, self._form)])
        return value

    def trial(self, rival: Route) -> Any:
        if not (self.compiled and isinstance(rival, ChamberSum)):
            return NotImplemented
        if rival.best_seconds > LONGEST_TRIED:
            return NotImplemented
        if self.best_seconds >= _CLOSE * rival.best_seconds or rival.seconds <= _INSTANT:
            return None
        if not rival.compiled:
            allowance = rival.kernel.allowance() if rival.kernel else inf
            return self._within(TRIAL * min(rival.seconds, max(allowance, rival.best_seconds)))
        if (seconds := TRIAL * rival.seconds) > _LONG_TRIAL:
            if (value := self._within(_FIRST_TRIAL * seconds)) is not None:
                return value
            seconds = min(_SAMPLED_TRIAL * rival.sampled_seconds(), _CLOSE * seconds)
        return self._within(seconds)

    def _within(self, seconds: float) -> int | None:
        """The count, if the compiled kernel finds it in about this time."""
        return attempt(self.question.system, self._entry, self._row, look_ups(seconds))

    def why_slow(self) -> str:
        states, time = what_is_tabled(self.question), duration(self.best_seconds)
        return f"the classical method goes through {states}, in {time}"


def _on_a_worker(question: Question, form: Question) -> Any:
    return follow([Recursion(question, form)], Options("classical"))


class ChamberSum(Route):
    """The chamber method, on a count. Without compiled code, it needs the module's models."""

    def __init__(self, module: Module, question: Question) -> None:
        self.module, self.question, self._row = module, question, question.coordinates()
        operation, system, size = question.operation, question.system, largest(self._row)
        self._wide, seconds = size > module.max_label, sum_seconds(operation, system)
        slowdown = _WIDE_SLOWDOWN_A_BIT * size.bit_length() if self._wide else 1
        super().__init__("chamber sum", seconds * slowdown)
        exact = exact_sum_seconds(operation, system, size) if module.has_models else inf
        self._use_kernel(module.kernel_for(operation, size), exact)
        self.runs_uncompiled = module.has_models

    def run(self, options: Options, tick: Tick | None = None) -> Any:
        progress = options.progress
        if self.kernel and (code := self.kernel.code):
            return code[self.question.operation].one(
                self._row, progress, options.threads, self._wide
            )
        question, models = best_form(self.question), self.module.models
        if tick or not progress:
            return whole_number(exact_share(models, question, 0, 1, tick or tuple))
        total, parts = Fraction(), int(min(self.seconds + 1, _MOST_REPORTS))
        for part in range(parts):
            total += exact_share(models, question, part, parts)
            progress(part + 1, parts)
        return whole_number(total)

    def sampled_seconds(self) -> float:
        """Estimate this question's time by timing one share of its terms, in compiled code."""
        assert self.kernel is not None
        start = perf_counter()
        self.kernel.code[self.question.operation].share(self._row, 0, _SAMPLE, self._wide)
        return _SAMPLE * (perf_counter() - start)

    def on_workers(self, options: Options) -> int:
        """Run on the executor. A task is the question and the number of a share of its terms.

        The compiled walk and Python's deal their shares differently, so all use the same one.
        """
        assert options.executor is not None
        kernel = self.kernel
        compiled = kernel is not None and (self.compiled or self.seconds > kernel.allowance())
        seconds = self.best_seconds if compiled else self._interpreted_seconds
        if kernel is not None and not compiled:
            kernel.spent += seconds
        parts = 1 if self.question.operation is PARTITION else tasks.parts_for(seconds)
        shares = ((self.question, self.module.seal, compiled, k, parts) for k in range(parts))
        total, modulus = Fraction(), 0
        for done, (_, found) in enumerate(tasks.run(options.executor, _share, shares), 1):
            total, modulus = total + found[0], found[1]
            if options.progress is not None:
                options.progress(done, parts)
        return whole_number(total) % modulus if modulus else whole_number(total)

    def why_slow(self) -> str:
        if self.best_seconds == inf:
            return self.module.why_no_models
        time = duration(self.best_seconds)
        return f"the chamber method would take {time}, which a cluster can share"


def _share(
    question: Question, seal: str, compiled: bool, part: int, parts: int
) -> tuple[Fraction | int, int]:
    """Return a share, and the modulus that it is known to (0 if it is known outright)."""
    module = tasks.workers_module(question.system, seal)
    if not compiled:
        return exact_share(module.models, best_form(question), part, parts), 0
    size = largest(question.coordinates())
    code = (kernel := module.kernel_for(question.operation, size)) and kernel.compile()
    if not code or find(question.system) is not module:
        raise ModuleError(
            "a worker cannot compile the module, or has NUMBA_DISABLE_JIT set: set that for all or "
            "for none"
        )
    return code[question.operation].share(
        question.coordinates(), part, parts, size > module.max_label
    )
