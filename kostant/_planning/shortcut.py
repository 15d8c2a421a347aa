"""Answering the commonest calls directly, since a plan would take longer than the answer."""

from collections.abc import Sequence
from functools import cache
from numbers import Integral
from operator import index, sub
from typing import Any

from .._chambers.modules import find
from .._input.scalars import TOO_LARGE
from .._lie.systems import RootSystem
from .._questions import COUNTS, PARTITION, Operation
from .._recursions.solving import entry_for
from .._runtime.jobs import machine
from .._runtime.jobs.run import QUICK_WORK, Job, attempt, record_of
from .._runtime.switch import Kernel
from .count_routes import TRIAL, largest, look_ups
from .estimates import sum_seconds

_SEQUENCES, _INT = {list, tuple}, {int}
_AUTO = "auto"  # the very object that a default argument is, since Python interns it
_SMALL_LABEL = 3.5  # the recursions win up to about this mean label of the least weight
_ANY_SIZE = machine.LABEL_LIMIT
_WORTH_PLANNING = 3e-4  # seconds of the chamber method
_LONGEST_TRIAL = 0.03  # seconds, before the planner cuts the question down
_LOOKUP_SECONDS = 2e-6
_INTERPRETED_WORK = 1 << 10  # look-ups, which take the interpreter a few milliseconds

# Other packages' integers, such as NumPy's and Sage's, as they are met. Compiled code reads this.
_INTEGER_TYPES: set[type] = set()


class _Order:
    """How to answer for lists of integers, in one basis and by one method.

    The recursion gets `work` look-ups if the labels of a highest weight sum to at most `small`.
    Failing that, the module's sum answers: after such a trial, or for larger weights, or never.
    """

    def __init__(self, shortcut: "Shortcut", differences: bool, method: str) -> None:
        operation, system = shortcut.operation, shortcut.system
        self.differences, self.width = differences, system.rank + differences
        self.small, self.work = _ANY_SIZE, QUICK_WORK
        self.sum_after_trial = self.sum_if_large = False
        if method == "chambers":
            self.small, self.sum_if_large = -1, True
        elif method == "classical":
            self.work = look_ups(_LONGEST_TRIAL)
        elif operation in COUNTS:
            seconds = sum_seconds(operation, system)
            self.small = int(_SMALL_LABEL * system.rank)
            self.work = look_ups(TRIAL * min(seconds, _LONGEST_TRIAL))
            self.sum_after_trial = seconds <= _LONGEST_TRIAL
            self.sum_if_large = seconds <= _WORTH_PLANNING
        job = Job(shortcut.entry, system.rank, (), system=system)
        self._header = header = record_of(job, True, self.work)
        header[machine.WEIGHTS] = len(operation.arguments)
        header[machine.HIGHEST] = shortcut.highest
        header[machine.SMALL], header[machine.DIFFERENCES] = self.small, differences
        header[machine.INTEGER_TYPES] = id(_INTEGER_TYPES)
        self.address = header.buffer_info()[0]


class Shortcut:
    """Answers questions of one operation that are valid lists of integers, and leaves the rest."""

    def __init__(self, operation: Operation, system: RootSystem) -> None:
        self.operation, self.system, self.entry = operation, system, entry_for(operation, system)
        # So many of the first weights must have no negative coordinate, for a kernel to take them.
        self.highest = sum(x.highest for x in operation.arguments) or len(operation.arguments)
        self._sum: Kernel | None = None
        # The functions of a module's pieces, once a large weight has needed them.
        self._look_up: Any = None
        self._plain: Any = None
        counting = operation in COUNTS
        methods = ("auto", "chambers", "classical") if counting else ("auto",)
        self._orders = {(operation.basis, x): _Order(self, False, x) for x in methods}
        if counting and operation is not PARTITION and system.family == "A":
            self._orders |= {("canonical", x): _Order(self, True, x) for x in methods}
        self._basis, self._usual = operation.basis, self._orders[operation.basis, "auto"]

    def answer(self, values: tuple[Any, ...], basis: str, method: str = "auto") -> Any:
        """The answer, if the weights are lists of integers and need no plan; otherwise None."""
        order: _Order | None = self._usual
        if basis is not self._basis or method is not _AUTO:
            named = type(basis) is type(method) is str
            order = self._orders.get((basis, method)) if named else None
        if order is None:
            return None
        code = self.entry.code
        if code is not None and (value := code((order.address, values))) is not None:
            return value
        # At small weights a compiled recursion beats Python's lookup, so going without it counts.
        if self._plain and order is self._usual and (value := self._plain(values)) is not None:
            if code is None and sum(values[0]) <= order.small:
                self.entry.spent += _LOOKUP_SECONDS
                self.entry.code_if_it_pays()
            return value
        row: list[int] = []
        for weight in values:
            if type(weight) not in _SEQUENCES or len(weight) != order.width:
                return self._from_vectors(values, basis, method)
            row += weight
        if (kinds := {*map(type, row)}) != _INT:
            if not _are_integers(kinds):
                return None
            row, code = [*map(index, row)], None  # their types may have been unknown until now
        if order.differences:
            row = [*map(sub, row, row[1:])]
            del row[order.width - 1 :: order.width]  # the differences across two weights
        return self._of_coordinates(row, order, tried=code is not None)

    def _from_vectors(self, values: tuple[Any, ...], basis: str, method: str) -> Any:
        """Call `answer` again with NumPy's integer vectors as lists; None if there are none."""
        lists = tuple(x.tolist() if _is_vector(x) else x for x in values)
        return self.answer(lists, basis, method) if any(map(_is_vector, values)) else None

    def of_coordinates(self, row: Sequence[int], method: str = "auto") -> int | None:
        """The count for a `Question.coordinates`, or None if it needs a plan."""
        return self._of_coordinates(row, self._orders[self._basis, method], tried=False)

    def _of_coordinates(self, row: Sequence[int], order: _Order, tried: bool) -> Any:
        """The answer, or None. `tried` says that the compiled recursion has had its turn."""
        total, by_sum = self._sum and self._sum.code, order.sum_if_large
        # A quick sum that is compiled beats the interpreter.
        if not (total and by_sum and (tried or self.entry.code is None)):
            rank = self.system.rank
            sizes = (sum(row[k : k + rank]) for k in range(0, self.highest * rank, rank))
            if min(sizes) <= order.small:
                if not tried and (value := self._recursion(row, order.work)) is not None:
                    return value
                by_sum = order.sum_after_trial and self.entry.code is not None
            if not by_sum:
                return None
            if not (self._sum or self._look_up) and (module := find(self.system)):
                if lookup := module.short_lookup(self.operation):
                    self._look_up, self._plain = lookup.python["count"], lookup.python["plain"]
                else:
                    self._sum = module.kernel_for(self.operation, 0)
                    total = self._sum and self._sum.code
            if self._look_up:
                return self._look_up(*row) if largest(row) < TOO_LARGE else None
        return total[self.operation].one(row) if total else None

    def _recursion(self, row: Sequence[int], work: int) -> Any:
        entry = self.entry
        if min(row[: self.highest * self.system.rank]) < 0:
            return None
        if entry.code_if_it_pays():
            return attempt(self.system, entry, row, work)
        with entry.going_without():
            return attempt(self.system, entry, row, _INTERPRETED_WORK)


def _are_integers(kinds: set[type]) -> bool:
    for kind in kinds - _INTEGER_TYPES - _INT:
        if not issubclass(kind, Integral) or kind is bool or not hasattr(kind, "__index__"):
            return False
        _INTEGER_TYPES.add(kind)
    return True


def _is_vector(value: Any) -> bool:
    plain = type(value).__name__ == "ndarray" and type(value).__module__ == "numpy"
    return plain and value.ndim == 1 and value.dtype.kind in "iu"


shortcut = cache(Shortcut)


class _NoShortcut:
    def answer(self, values: tuple[Any, ...], basis: str, method: str = "auto") -> None:
        return None


class Shortcuts(dict[Operation, Shortcut | _NoShortcut]):
    """An algebra's shortcuts by operation, made at first use. Only a simple algebra has any."""

    def __init__(self, system: RootSystem | None) -> None:
        self._system = system

    def __missing__(self, operation: Operation) -> Shortcut | _NoShortcut:
        found = shortcut(operation, self._system) if self._system else _NoShortcut()
        return self.setdefault(operation, found)
