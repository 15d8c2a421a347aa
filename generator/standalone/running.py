"""Running the kernels.

A question is the labels of one, two or three weights in one list. A kernel takes the bytes of some
questions, and returns the digits of each answer in the mixed radix of the primes.
"""

import operator
import struct
import sys
from collections.abc import Sequence
from functools import partial
from typing import Any

import numba
import numpy as np

from kostant._interrupts import sheltered
from kostant._runtime.threads import (
    WORTH_THREADS,
    Progress,
    divide_range,
    in_threads,
    thread_count,
    watched,
)
from kostant._runtime.wide import WIDE_WORDS, define_wide_operators

from .arguments import *
from .walk import *

# These decide only how work is divided. Times are in seconds.
_WIDE_SLOWDOWN = 30
_WORTH_WATCHING = 10  # in a longer sum, Ctrl-C should not have to wait for one row of the search
_LONGEST_BLOCK, _MOST_ROWS = 0.25, 4096  # the time and the questions that a kernel takes at once
_PIECE_QUOTA = 50_000  # this much work takes some hundredths of a second
_SCALAR_PRIMES = 4  # are enough for most counts that fit in int64
_NO_PLAN = np.zeros(0, np.int64)
_READY: set[Any] = set()  # the kernels that are compiled


def _new_plan(low: int, high: int, quota: int) -> np.ndarray:
    return np.array([low, high, quota, 0, 0, *[0] * RANK], np.int64)


def _pack_wide(*labels: int) -> bytes:
    if (size := max(map(abs, labels))) > MAX_WIDE_LABEL:
        name = ARGUMENTS[len(labels) // RANK][0][[*map(abs, labels)].index(size) // RANK]
        limit = f"10^{len(str(MAX_WIDE_LABEL)) - 1}"
        raise OverflowError(f"{name} is past {limit}; the kostant library takes larger labels")
    return b"".join([x.to_bytes(8 * WIDE_WORDS, sys.byteorder, signed=True) for x in labels])


def _from_digits(digits: list[int]) -> int:
    return sum(map(operator.mul, digits, PLACE_VALUES))


class ChamberSum:
    """The entry point of a count that a kernel adds up, with a table of numbers modulo primes."""

    def __init__(self, operation: int, compiled: Any, table: Any, longest_seconds: float) -> None:
        self._operation, self._kernel, self._table = operation, compiled, table
        self._seconds, self._pack = longest_seconds, struct.Struct(f"{operation * RANK}q").pack
        self._is_divisible = table is FRACTIONS_MODULO and operation != PARTITION

    def digits(self, data: bytes, wide: bool = False, plan: np.ndarray = _NO_PLAN) -> np.ndarray:
        """Run the kernel, with as many primes as it asks for. A bad question gives no rows."""
        compiled, table = self._kernel, self._table
        if wide:
            compiled, table = wide_walk, FRACTIONS_MODULO
        if compiled not in _READY:
            sheltered(partial(self._first_call, compiled, table, wide))
        while True:
            if table is FRACTIONS_MODULO:
                found = compiled(data, self._operation, plan, table.array)
            else:
                found = compiled(data, self._operation, table.array)
            if len(found) or found.shape[1] == 0:
                return found
            table.array = table.extended(table.array, found.shape[1])

    def _first_call(self, compiled: Any, table: Any, wide: bool) -> None:
        """Compile a kernel, by a question whose weights are 0."""
        if wide:
            define_wide_operators()
        zeros = bytes(8 * self._operation * RANK * (WIDE_WORDS if wide else 1))
        compiled(zeros, self._operation, *[_NO_PLAN] * (table is FRACTIONS_MODULO), table.array)
        _READY.add(compiled)

    def one(
        self, labels: Sequence[int], progress: Progress = None, threads: int = 0, wide: bool = False
    ) -> int | None:
        """Answer one question; None if a label is too large or a highest weight is not dominant."""
        try:
            data = _pack_wide(*labels) if wide else self._pack(*labels)
        except struct.error:
            return None
        seconds = self._seconds * _WIDE_SLOWDOWN if wide else self._seconds
        divided = seconds > WORTH_THREADS and (wide or self._is_divisible)
        # With a quota of 0, the first call of a divided sum only finds whether there is work to do.
        plan = _new_plan(0, WHOLE, 0) if divided else _NO_PLAN
        if not (shares := self.digits(data, wide, plan).tolist()):
            return None
        value = _from_digits(shares[0])
        if divided:
            run = partial(self.digits, data, wide)
            value += self._add_pieces(run, plan, seconds, progress, threads)
            value %= PLACE_VALUES[len(shares[0])]
        if progress is not None:
            progress(*(WHOLE, WHOLE) if divided else (1, 1))
        return value

    def _add_pieces(
        self, run: Any, plan: np.ndarray, seconds: float, progress: Progress, threads: int
    ) -> int:
        """Add up what is left of a long sum. Each thread claims one short piece after another."""
        shares: list[list[int]] = []
        plan[QUOTA], threads = _PIECE_QUOTA, threads or thread_count()

        def work() -> bool:
            if plan[ALL_CLAIMED] or plan[ABANDONED]:
                return False
            shares.extend(run(plan).tolist())
            return True

        def report() -> None:
            if progress is not None and (done := self._claimed_part(plan)) < WHOLE:
                progress(done, WHOLE)

        report()
        if seconds > _WORTH_WATCHING and not plan[ALL_CLAIMED]:
            abandon = partial(plan.put, ABANDONED, 1)
            watched(partial(in_threads, work, tuple, threads), report, abandon)
        else:
            in_threads(work, report, threads)
        return _from_digits([*map(sum, zip(*shares))])

    def _claimed_part(self, plan: np.ndarray) -> int:
        """How much of a sum is claimed, out of WHOLE. The branches of the diagram count alike."""
        branches = BRANCHES[: DIAGRAMS[0, DIAGRAM_END_BRANCH]].astype(np.int64)
        rows = branches[:, BRANCH_END_CROSSING] - branches[:, BRANCH_FIRST_CROSSING]
        if self._operation == TENSOR:
            rows *= branches[:, BRANCH_END_COSET] - branches[:, BRANCH_FIRST_COSET]
        return int(np.minimum(plan[CLAIMED:][: len(branches)] / rows, 1).mean() * WHOLE)

    def share(self, labels: Any, part: int, parts: int, wide: bool = False) -> tuple[int, int]:
        """Return (x, m) for a valid question. The x of all parts add up to its answer modulo m."""
        divided = wide or self._is_divisible  # otherwise part 0 takes all
        plan = _new_plan(WHOLE * part // parts, WHOLE * (part + 1) // parts, NO_QUOTA)
        data = _pack_wide(*labels) if wide else self._pack(*labels)
        (digits,) = self.digits(data, wide, plan if divided else _NO_PLAN).tolist()
        return (_from_digits(digits) if divided or part == 0 else 0), PLACE_VALUES[len(digits)]

    def many(self, rows: np.ndarray, progress: Progress = None, threads: int = 0) -> np.ndarray:
        """Answer valid questions, one in each row. An array of objects holds wide labels."""
        values, wide = np.empty(len(rows), object), rows.dtype == object
        most = min(int(_LONGEST_BLOCK / self._seconds), _MOST_ROWS)

        def work(low: int, high: int) -> None:
            digits, value = self.digits(rows[low:high].tobytes()), None
            for k in reversed(range(0, digits.shape[1], 2)):  # two digits fit in 64 bits
                word = digits[:, k]
                if k + 1 < digits.shape[1]:
                    word = word + RADICES[k] * digits[:, k + 1]
                if value is None:
                    value = word
                else:
                    value = value.astype(object) * (RADICES[k] * RADICES[k + 1]) + word
            values[low:high] = value

        if most and not wide:
            divide_range(work, len(rows), 1 + most // 128, most, progress, threads)
            return values
        for k, labels in enumerate(rows):  # one question may take long, so each is divided
            values[k] = self.one([*map(int, labels)], None, threads, wide)
            if progress is not None:
                progress(k + 1, len(rows))
        return values

    def scalar(self) -> Any:
        """A compiled function of a tuple of labels. It gives -1 for what Python has to answer."""
        compiled, operation, table = self._kernel, self._operation, self._table
        numbers = table.extended(table.array[:0], _SCALAR_PRIMES)
        # A kernel that can divide its sum takes a plan, which compiled code has to make afresh.
        planned = numba.njit(lambda x: compiled(x, operation, np.zeros(0, np.int64), numbers))
        plain = numba.njit(lambda x: compiled(x, operation, numbers))
        run = planned if table is FRACTIONS_MODULO else plain

        @numba.njit(nogil=True)
        def scalar(labels: tuple[int, ...]) -> int:
            digits, value = run(np.array(labels, np.int64).view(np.uint8)), 0
            for k in range(digits.shape[1] - 1 if len(digits) else -1, -1, -1):
                if value > ((1 << 63) - 1 - digits[0, k]) // PRIMES[k]:
                    return -1
                value = value * PRIMES[k] + digits[0, k]
            return value if len(digits) else -1

        return scalar
