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
        if basis != self._basis:
            if basis != "canonical" or not self._takes_partitions:
                return None
            values = [_differences(weight) for weight in values]
        if method == "chambers" or (self._seconds < INSTANT and method == "auto"):
            return self._by_module(values)
        if method not in ("auto", "classical"):
            return None
        labels: list[int] = []
        for weight in values:
            if type(weight) not in _SEQUENCES or len(weight) != self._system.rank:
                return None
            labels += weight
        if {*map(type, labels)} != _INT or min(values[0] if self._count < 3 else labels) < 0:
            return None
        if method == "classical":
            return within(_LONGEST_TRIAL, self._system, tuple(labels))
        if (sum(values[0]) if self._count < 3 else min(map(sum, values))) <= self._small:
            value = within(self._trial, self._system, tuple(labels))
            if value is not None:
                return value
        elif self._seconds > _WORTH_PLANNING:
            return None
        return self._by_module(values) if self._seconds < _LONGEST_TRIAL else None

    def _by_module(self, values: Sequence[Any]) -> int | None:
        if self._module is None:
            self._module = find(self._system)
        return self._module.plain(values, None) if self._module else None


def _differences(weight: Any) -> list[int] | None:
    if type(weight) in _SEQUENCES and {*map(type, weight)} == _INT:
        return [*map(sub, weight, weight[1:])]
    return None
