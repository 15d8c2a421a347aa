"""The way past the planner for the common call, whose answer takes less time than a plan."""

from collections.abc import Sequence
from operator import sub
from typing import Any

from ._classical import within
from ._costs import chambers_seconds
from ._modules import Module, find
from ._planner import INSTANT, TRIAL
from ._roots import RootSystem

_SEQUENCES, _INT = {list, tuple}, {int}
_SMALL_LABEL = 3.5  # the classical methods win up to about this mean label of the least weight
_WORTH_PLANNING = 3e-4  # seconds of the chamber method
_LONGEST_TRIAL = 0.03  # seconds, before the planner cuts the question down


class Shortcut:
    """Answers questions of one kind that are valid lists of ints. It leaves the rest alone."""

    def __init__(self, system: RootSystem, count: int) -> None:
        self._system, self._count = system, count
        self._basis = "dynkin" if count > 1 else "root"
        self._takes_partitions = count > 1 and system.family == "A"
        self._seconds = chambers_seconds(system, count)
        self._module: Module | None = None
        self._small = _SMALL_LABEL * system.rank
        self._trial = TRIAL * min(self._seconds, _LONGEST_TRIAL)

    def answer(self, values: Sequence[Any], basis: str, method: str) -> int | None:
        """None unless the question is plain and there is an obvious way to answer it."""
        if type(basis) is not str or type(method) is not str:
            return None
        count, rank = self._count, self._system.rank
        partitions = basis != self._basis
        if partitions and not (basis == "canonical" and self._takes_partitions):
            return None
        labels: list[int] = []
        for weight in values:
            if type(weight) not in _SEQUENCES or len(weight) != rank + partitions:
                return None
            labels += weight
        if {*map(type, labels)} != _INT:
            return None
        if partitions:
            labels = [*map(sub, labels, labels[1:])]
            del labels[rank :: rank + 1]  # the differences across two weights
        if method == "auto" and self._seconds > INSTANT:
            size = sum(labels[:rank])
            if count == 3:
                size = min(size, sum(labels[rank:-rank]), sum(labels[-rank:]))
            if size <= self._small:
                if (value := self._classically(labels, self._trial)) is not None:
                    return value
                if self._seconds > _LONGEST_TRIAL:
                    return None
            elif self._seconds > _WORTH_PLANNING:
                return None
        elif method == "classical":
            return self._classically(labels, _LONGEST_TRIAL)
        elif method not in ("auto", "chambers"):
            return None
        if self._module is None:
            self._module = find(self._system)
        return self._module.one(labels, None, 0) if self._module else None

    def _classically(self, labels: list[int], seconds: float) -> int | None:
        highest = labels[: self._system.rank] if self._count == 2 else labels
        return within(seconds, self._system, tuple(labels)) if min(highest) >= 0 else None
