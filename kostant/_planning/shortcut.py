"""The planner's standing orders for the common call, whose answer takes less time than a plan."""

from collections.abc import Sequence
from functools import cache
from operator import sub
from time import perf_counter
from typing import Any

from .._chambers.modules import find
from .._lie.systems import RootSystem
from .._questions import PARTITION, TENSOR, Operation
from .._recursions.runtime.run import attempt
from .._recursions.runtime.switch import Kernel
from .._recursions.solving import entry_for
from .estimates import sum_seconds
from .planner import INSTANT, TRIAL
from .routes import look_ups

_SEQUENCES, _INT = {list, tuple}, {int}
_SMALL_LABEL = 3.5  # the recursions win up to about this mean label of the least weight
_WORTH_PLANNING = 3e-4  # seconds of the chamber method
_LONGEST_TRIAL = 0.03  # seconds, before the planner cuts the question down
_INTERPRETED_WORK = 1 << 10  # look-ups, which take the interpreter a few milliseconds


class Shortcut:
    """Answers counts of one operation that are valid lists of ints. It leaves the rest alone."""

    def __init__(self, operation: Operation, system: RootSystem) -> None:
        self._operation, self._system = operation, system
        self._entry = entry_for(operation, system)
        self._takes_partitions = operation is not PARTITION and system.family == "A"
        self._seconds = sum_seconds(operation, system)
        self._sum: Kernel | None = None
        self._small = _SMALL_LABEL * system.rank
        self._trial = look_ups(TRIAL * min(self._seconds, _LONGEST_TRIAL))
        self._highest = system.rank * sum(argument.highest for argument in operation.arguments)

    def answer(self, values: Sequence[Any], basis: str, method: str) -> int | None:
        """None unless the question is plain and there is an obvious way to answer it."""
        if type(basis) is not str or type(method) is not str:
            return None
        rank = self._system.rank
        partitions = basis != self._operation.basis
        if partitions and not (basis == "canonical" and self._takes_partitions):
            return None
        row: list[int] = []
        for weight in values:
            if type(weight) not in _SEQUENCES or len(weight) != rank + partitions:
                return None
            row += weight
        if {*map(type, row)} != _INT:
            return None
        if partitions:
            row = [*map(sub, row, row[1:])]
            del row[rank :: rank + 1]  # the differences across two weights
        return self.of_row(row, method)

    def of_row(self, row: Sequence[int], method: str = "auto") -> int | None:
        """The same for a `Question.row`, which may be invalid."""
        rank, total = self._system.rank, self._sum and self._sum.code
        if method == "classical":
            return self._recursion(row, look_ups(_LONGEST_TRIAL))
        if method == "auto" and (self._seconds > INSTANT or not total):
            size = sum(row[:rank])
            if self._operation is TENSOR:
                size = min(size, sum(row[rank:-rank]), sum(row[-rank:]))
            if size <= self._small:
                if (value := self._recursion(row, self._trial)) is not None:
                    return value
                if self._seconds > _LONGEST_TRIAL:
                    return None
            elif self._seconds > _WORTH_PLANNING:
                return None
        elif method not in ("auto", "chambers"):
            return None
        if self._sum is None and (module := find(self._system)):
            self._sum = module.kernels[self._operation]
            total = self._sum.code
        return total(row, None, 0) if total else None

    def _recursion(self, row: Sequence[int], work: int) -> int | None:
        entry = self._entry
        if min(row[: self._highest or None]) < 0:
            return None
        if entry.code is not None or (entry.allowance() <= 0 and entry.compile()):
            return attempt(self._system, entry, row, work)
        start = perf_counter()
        value = attempt(self._system, entry, row, _INTERPRETED_WORK)
        if value is not None:
            entry.charge(perf_counter() - start)
        return value


shortcut = cache(Shortcut)
