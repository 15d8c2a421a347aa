"""Answering a block of questions: in arrays where that pays, and otherwise one by one."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from itertools import chain
from typing import Any

from .._algebra import algebra
from .._costs import PATIENCE, chambers_seconds, exact_seconds
from .._errors import TooLargeError
from .._format import MAX_LABEL
from .._modules import find
from .._roots import Vector
from .questions import REFUSED, Kind, Question, Result

_CHEAP_SECONDS = 1e-3  # a whole block of such questions does not hold up the output for long
_WINDOW = 512  # rows whose dearer questions go to a cluster together
_FEW = 16  # fewer dear questions than this keep a cluster busier if each one is divided
_LATEST = 0.2  # seconds for which a finished row may wait to be written


class Solver:
    """Answers blocks. Whichever way it takes, the results are the same."""

    def __init__(self, executor: Executor | None) -> None:
        self._executor = executor
        self._spent: defaultdict[Kind, float] = defaultdict(float)

    def results(self, questions: Sequence[Question | str]) -> Iterator[list[Result]]:
        """The results in order, some at a time, so that a kill costs little finished work."""
        found: list[Any] = [q if type(q) is str else None for q in questions]
        self._fill(questions, found, range(len(found)), cheap=True)
        low, since = 0, time.monotonic()
        for k, question in enumerate(questions):
            if self._executor is not None and k % _WINDOW == 0:
                self._fill(questions, found, range(k, min(k + _WINDOW, len(found))), cheap=False)
            if found[k] is None:
                assert not isinstance(question, str)
                kind = question[0]
                dear = chambers_seconds(kind.system, kind.weights) > _LATEST
                if low < k and (dear or time.monotonic() - since > _LATEST):
                    yield found[low:k]
                    low, since = k, time.monotonic()
                found[k] = self._one(*question)
        yield found[low:]

    def _fill(self, questions: Sequence[Any], found: list[Any], span: range, cheap: bool) -> None:
        """Answer the cheap kinds, or the others, wherever an array is the better way."""
        groups = defaultdict(list)
        for k in span:
            if found[k] is None:
                groups[questions[k][0]].append(k)
        for kind, places in groups.items():
            if self._suits_an_array(kind, len(places), cheap):
                values = self._many(kind, [questions[k][1] for k in places])
                for k, value in zip(places, values):
                    found[k] = value

    def _suits_an_array(self, kind: Kind, size: int, cheap: bool) -> bool:
        system, count, stretched = kind
        if stretched or cheap != (chambers_seconds(system, count) < _CHEAP_SECONDS):
            return False
        if self._executor is not None:
            return cheap or size >= _FEW
        if self._spent[kind] + size * exact_seconds(system, count, 4) < PATIENCE:
            return False
        self._spent[kind] += PATIENCE
        return find(system) is not None

    def _many(self, kind: Kind, rows: list[list[Vector]]) -> list[Any]:
        """The answers, with None for those that are better found alone."""
        import numpy as np

        flat = [*chain.from_iterable(chain.from_iterable(rows))]
        if max(flat) > MAX_LABEL or min(flat) < -MAX_LABEL:
            fits = [max(map(abs, chain(*row))) <= MAX_LABEL for row in rows]
            small = [row for row, fit in zip(rows, fits) if fit]
            values = iter(self._many(kind, small) if small else ())
            return [next(values) if fit else None for fit in fits]
        arrays = np.array(flat, np.int64).reshape(len(rows), kind.weights, -1).swapaxes(0, 1)
        try:
            return self._count(kind, [*arrays], once=False).tolist()
        except TooLargeError:  # halve the array until the refused rows stand alone
            if (half := len(rows) // 2) == 0:
                return [None]
            return self._many(kind, rows[:half]) + self._many(kind, rows[half:])

    def _one(self, kind: Kind, weights: list[Vector]) -> Result:
        once, start = self._spent[kind] < PATIENCE, time.monotonic()
        try:
            if not kind.stretched:
                return self._count(kind, weights, once)
            from .._formulas import stretched

            return stretched(kind.system, weights, "dynkin", once=once)
        except TooLargeError as error:  # a ModuleError is no fault of this row, and stops the job
            return f"{REFUSED}{error}"
        finally:
            self._spent[kind] += time.monotonic() - start

    def _count(self, kind: Kind, values: Sequence[Any], once: bool) -> Any:
        return algebra(kind.system.name)._count(
            values, "dynkin", "auto", self._executor, None, once
        )
