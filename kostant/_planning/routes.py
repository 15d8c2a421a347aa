"""The ways to answer one question, each with its estimates. The planner chooses among them."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import inf
from time import perf_counter
from typing import Any

from .._chambers.format import MAX_LABEL
from .._chambers.models import exact_share, whole_number
from .._chambers.modules import Module
from .._errors import ModuleError
from .._questions import COUNTS, PARTITION, Progress, Question, best_form
from .._recursions.runtime.run import attempt, fits_64_bits
from .._recursions.runtime.switch import Kernel, jit_is_disabled
from .._recursions.solving import entry_for, solve
from . import tasks
from .estimates import SLOWDOWN, exact_sum_seconds, recursion_seconds, sum_seconds
from .growth import watching
from .options import Options

_LOOK_UPS_A_SECOND = 7e7  # of a compiled recursion whose tables are in the processor's cache
_IN_CACHE_SECONDS = 0.01  # larger tables make each look-up slower
_LONGEST_ATTEMPT = 1.0  # seconds, for which Ctrl-C may have to wait
_MOST_REPORTS = 1000  # from an interpreted sum, which makes about one a second
_SAMPLE = 32  # one of so many shares shows how long a sum is
_WIDE_SLOWDOWN_A_BIT = 0.13  # of a sum on wide integers; see benchmarks/long_sums.py


def look_ups(seconds: float) -> int:
    """The budget that a compiled recursion spends in about this time."""
    if seconds > _IN_CACHE_SECONDS:
        seconds = _IN_CACHE_SECONDS * (min(seconds, _LONGEST_ATTEMPT) / _IN_CACHE_SECONDS) ** 0.5
    return int(_LOOK_UPS_A_SECOND * seconds)


def largest(row: Sequence[int]) -> int:
    return max(max(row), -min(row))


class Route(ABC):
    """One method on one job. `kernel` is None if compiled code cannot take it."""

    question: Question  # unless the job is a sweep

    def __init__(self, kernel: Kernel | None, compiled: float, interpreted: float) -> None:
        self.kernel = None if jit_is_disabled() else kernel
        self.best_seconds = compiled if self.kernel else interpreted
        self._interpreted_seconds = interpreted

    @property
    def compiled(self) -> bool:
        return self.kernel is not None and self.kernel.code is not None

    @property
    def seconds(self) -> float:
        """The estimate as things stand, with nothing more compiled."""
        return self.best_seconds if self.compiled else self._interpreted_seconds

    @abstractmethod
    def run(self, options: Options, tick: Callable[[], object] | None = None) -> Any:
        """Answer here, as things stand. The interpreter calls `tick` in place of progress."""


class Recursion(Route):
    """The classical method, on a question with this `kernel_form`."""

    def __init__(self, question: Question, form: Question) -> None:
        self._entry, self._row = entry_for(form.operation, form.system), form.row()
        seconds = recursion_seconds(form)
        kernel = self._entry if fits_64_bits(self._row) else None
        self.question, self._form = question, form
        super().__init__(kernel, seconds, SLOWDOWN * seconds)

    def run(self, options: Options, tick: Callable[[], object] | None = None) -> Any:
        progress = (lambda *_: tick()) if tick else options.progress
        if options.method == "auto" and self.compiled and self._form.operation in COUNTS:
            progress = watching(self._form, progress)
        return solve(self.question, progress)

    def trial(self, seconds: float) -> int | None:
        """A count, if the compiled kernel finds it in about this time."""
        return attempt(self.question.system, self._entry, self._row, look_ups(seconds))


class Sum(Route):
    """The chamber method, on a count."""

    def __init__(self, module: Module, question: Question) -> None:
        self.module, self._row = module, question.row()
        operation, system, size = question.operation, question.system, largest(self._row)
        self._wide, compiled = size > MAX_LABEL, sum_seconds(operation, system)
        if self._wide:
            compiled *= _WIDE_SLOWDOWN_A_BIT * size.bit_length()
        interpreted = exact_sum_seconds(operation, system, size) if module.has_models else inf
        self.question = question
        super().__init__(module.kernel_for(operation, size), compiled, interpreted)

    def run(self, options: Options, tick: Callable[[], object] | None = None) -> Any:
        progress = options.progress
        if self.compiled:
            return self.module.one(self._row, progress, options.threads, self._wide)
        question, models = best_form(self.question), self.module.models
        if tick or not progress:
            return whole_number(exact_share(models, question, 0, 1, tick or tuple))
        total, parts = Fraction(), int(min(self.seconds + 1, _MOST_REPORTS))
        for part in range(parts):
            total += exact_share(models, question, part, parts)
            progress(part + 1, parts)
        return whole_number(total)

    def sampled_seconds(self) -> float:
        """The time of this very sum, which may be far from the usual one. It must be compiled."""
        start = perf_counter()
        self.module.share(self._row, 0, _SAMPLE, self._wide)
        return _SAMPLE * (perf_counter() - start)

    def distribute(self, executor: Any, progress: Progress, compiled: bool) -> int:
        """Each task is the question and a number: the worker finds that share of the terms itself.

        The two walks deal their shares differently, so the caller decides which one all use.
        """
        if not compiled:
            self.module.need_models()
        seconds = self.best_seconds if compiled else self._interpreted_seconds
        parts = 1 if self.question.operation is PARTITION else tasks.parts_for(seconds)
        shares = ((self.question, self.module.seal, compiled, k, parts) for k in range(parts))
        total, modulus = Fraction(), 0
        for done, (_, (share, modulus)) in enumerate(tasks.run(executor, _share, shares), 1):  # noqa: B007
            total += share
            if progress is not None:
                progress(done, parts)
        return whole_number(total) % modulus if modulus else whole_number(total)


def _share(
    question: Question, seal: str, compiled: bool, part: int, parts: int
) -> tuple[Fraction | int, int]:
    """Return a share, and the modulus that it is known to (0 if it is known outright)."""
    module = tasks.workers_module(question.system, seal)
    if not compiled:
        return exact_share(module.models, best_form(question), part, parts), 0
    size = largest(question.row())
    kernel = module.kernel_for(question.operation, size)
    if kernel is None or kernel.compile() is None:
        raise ModuleError("a worker has NUMBA_DISABLE_JIT set: set it for all or for none")
    return module.share(question.row(), part, parts, size > MAX_LABEL)
