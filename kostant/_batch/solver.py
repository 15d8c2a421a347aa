"""Answering a block of rows: similar counts together where that is quick, the rest one by one."""

import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from itertools import chain, islice
from typing import Any

from .._algebra.inquiries import answer, series, stretched
from .._lie.systems import RootSystem
from .._planning import tasks
from .._planning.estimates import sum_seconds
from .._planning.many import answer_rows, is_cheap
from .._planning.options import Options
from .._questions import COUNTS, Operation, Question, Yields
from .listings import Writer
from .rows import Request, Result, message_for

_WINDOW = 512  # rows whose dearer questions go to a cluster together
_FEW = 16  # fewer dear questions than this keep a cluster busier if each one is divided
_MANY = 4096  # rows that are worth importing NumPy for
_LATEST = 0.2  # seconds for which a finished row may wait to be written
_LISTINGS = 64  # tables of weights on a cluster at once; each may be large, and waits its turn


class Solver:
    """Answers blocks of rows, with the same results singly, in groups or on a cluster."""

    def __init__(self, executor: Executor | None, listing: Writer) -> None:
        self._options, self._listing = Options(executor=executor), listing

    def results(self, requests: Sequence[Request | str]) -> Iterator[list[Result]]:
        """The results in order, some at a time, so that a kill costs little finished work."""
        found: list[Any] = [x if type(x) is str else None for x in requests]
        self._fill(requests, found, range(len(found)), cheap=True)
        low, since, executor = 0, time.monotonic(), self._options.executor
        away: Iterator[tuple[int, Result]] = iter(())
        for k, request in enumerate(requests):
            if executor is not None and k % _WINDOW == 0:
                self._fill(requests, found, range(k, min(k + _WINDOW, len(found))), cheap=False)
            if found[k] is None:
                assert not isinstance(request, str)
                listed = (question := request.question).operation.yields is Yields.WEIGHTS
                dear = not isinstance(question, Question) or (
                    question.operation in COUNTS
                    and sum_seconds(question.operation, question.system) > _LATEST
                )
                if low < k and (listed or dear or time.monotonic() - since > _LATEST):
                    yield found[low:k]
                    found[low:k] = [0] * (k - low)  # a block of listings would fill the memory
                    low, since = k, time.monotonic()
                if executor is None or not listed:
                    found[k] = _one(request, self._options, self._listing)
                    continue
                while found[k] is None:
                    if (arrived := next(away, None)) is None:
                        away = self._listings(executor, requests, k)
                    else:
                        found[arrived[0]] = arrived[1]
        yield found[low:]

    def _listings(
        self, executor: Executor, requests: Sequence[Any], start: int
    ) -> Iterator[tuple[int, Result]]:
        """The next few characters and decompositions with their places, as workers finish them."""
        valid = (k for k in range(start, len(requests)) if type(requests[k]) is not str)
        listed = (k for k in valid if requests[k].question.operation.yields is Yields.WEIGHTS)
        places = [*islice(listed, _LISTINGS)]
        jobs = [(requests[k], Options(), self._listing) for k in places]
        return ((places[n], result) for n, result in tasks.run(executor, _one, jobs))

    def _fill(self, requests: Sequence[Any], found: list[Any], span: range, cheap: bool) -> None:
        """Answer the cheap counts, or the others, in groups of one operation and algebra."""
        groups = defaultdict(list)
        for k in span:
            if (
                found[k] is None
                and not requests[k].stretched
                and type(requests[k].question) is Question
            ):
                groups[requests[k].question[:2]].append(k)
        for (operation, system), places in groups.items():
            together = operation in COUNTS and cheap == is_cheap(operation, system)
            if together and (cheap or len(places) >= _FEW):
                rows = _packed([requests[k].question.coordinates() for k in places])
                for k, value in zip(places, self._many(operation, system, rows)):
                    found[k] = value

    def _many(self, operation: Operation, system: RootSystem, rows: Any) -> list[Any]:
        """The answers, with None for those that fail."""
        try:
            return [*answer_rows(operation, system, rows, self._options)]
        except Exception as error:  # halve the rows until each one that fails is isolated
            message_for(error)
            if (half := len(rows) // 2) == 0:
                return [None]
            parts = rows[:half], rows[half:]
            return [x for part in parts for x in self._many(operation, system, part)]


def _packed(rows: list[list[int]]) -> Any:
    """Many questions' labels as an array if they fit, which is quicker to check for large ones."""
    if len(rows) < _MANY:
        return rows
    import numpy as np

    try:
        return np.fromiter(chain.from_iterable(rows), np.int64).reshape(len(rows), -1)
    except OverflowError:
        return rows


def _one(request: Request, options: Options, listing: Writer) -> Result:
    """The answer to one request, or the message that says why it has none."""
    question = request.question
    try:
        if request.stretched:
            return (series if request.stretched == "series" else stretched)(question, options)
        value = answer(question, options)
        if not isinstance(value, int):
            return listing(question, value, request.basis)
        return value
    except Exception as error:
        return message_for(error)
