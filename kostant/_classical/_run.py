"""Run a kernel: at once if it is quick, else under watch, and modulo primes if it overflows."""

import struct
import threading
from array import array
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from struct import Struct
from typing import Any

from .._roots import RootSystem, Vector
from ._machine import (
    BUDGET,
    DONE,
    ENTRIES,
    FULL,
    LABEL_LIMIT,
    LABELS,
    OK,
    OVERFLOW,
    STATUS,
    STOPPED,
    WHOLE,
    InterpretedJob,
    Ints,
)

Entry = Callable[[Ints], Any]
Progress = Callable[[int, int], object] | None
Table = dict[Vector, int]

MEMORY = 2 << 30  # bytes for the working tables, and again for a result
MOST_ENTRIES = 8_000_000
QUICK_WORK = 1 << 21  # look-ups that a kernel may make before it has to be interruptible
_BRIEF_WORK = 1 << 16  # look-ups that take the interpreter a few tenths of a second
_ENDLESS = (1 << 63) - 1
_WATCH_SECONDS = 0.1


class TableFullError(Exception):
    """A kernel needs more memory than it may use."""


def most_entries(rank: int, label_bytes: int = 0) -> int:
    """How many weights a result may hold: each takes a tuple, a count and a place in a dict."""
    return min(MOST_ENTRIES, MEMORY // (200 + 8 * rank + label_bytes))


def _header(system: RootSystem, modulus: int, budget: int, cell_bytes: int = 8) -> Vector:
    # At the peak there are two tables, an index, and the table being replaced.
    cells = MEMORY // (4 * cell_bytes)
    family = "ABCD".index(system.family)
    fields = (family, system.rank, modulus, budget, cells, most_entries(system.rank))
    return fields + (0,) * (LABELS - len(fields))


@cache
def machine_code(entry: Entry) -> Entry:
    from ._compile import compile_entry

    return compile_entry(entry)


_quick_forms: dict[tuple[RootSystem, Entry], tuple[Any, ...]] = {}
_asked: set[Entry] = set()


def _interpret_briefly(system: RootSystem, entry: Entry, labels: Vector) -> Any:
    if max(map(abs, labels)) >> 15:
        return None
    job = InterpretedJob((*_header(system, 0, _BRIEF_WORK, 64), *labels))
    job.report = lambda done: None
    result = entry(job)
    return None if job[STATUS] else result


def attempt(system: RootSystem, entry: Entry, labels: Vector, work: int = QUICK_WORK) -> Any:
    """The result of a kernel, or None unless it is both quick and within 64 bits.

    A process's first question of each kind goes to the interpreter, so that a script with one
    small question never waits for Numba.
    """
    try:
        code, header, check, pack = _quick_forms[system, entry]
    except KeyError:
        if entry not in _asked:
            _asked.add(entry)
            return _interpret_briefly(system, entry, labels)
        code, header = machine_code(entry), array("q", _header(system, 0, QUICK_WORK)).tobytes()
        check, pack = Struct(f"{len(labels)}h").pack, Struct(f"{len(labels)}q").pack
        _quick_forms[system, entry] = code, header, check, pack
    try:
        check(*labels)  # the quickest test that they are within 16 bits, and so LABEL_LIMIT in all
    except struct.error:
        return None
    job = array("q", header + pack(*labels))
    job[BUDGET] = work
    result = code(job.buffer_info()[0])
    return None if job[STATUS] else result


def _watch(code: Entry, job: Ints, report: Callable[[int], object]) -> Any:
    """Run compiled code in a thread, so that this one can report progress and be interrupted."""
    outcome: list[Any] = []
    finished = threading.Event()

    def work() -> None:
        try:
            outcome.append(code(job.buffer_info()[0]))
        except Exception as error:
            outcome.append(error)
        finally:
            finished.set()

    try:
        threading.Thread(target=work, name="kostant", daemon=True).start()
        while not finished.wait(_WATCH_SECONDS):
            report(job[DONE])
    finally:
        job[BUDGET] = -1
    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]


def _primes(bits: int) -> Iterator[int]:
    from flint import fmpz

    return (n for n in range((1 << bits) - 1, 2, -2) if fmpz(n).is_prime())


class Run:
    """One question's passes through a kernel, and their common account of progress."""

    def __init__(
        self, system: RootSystem, progress: Progress, compiled: bool, entries: int = 0
    ) -> None:
        self.entries = entries or most_entries(system.rank)
        self.system, self.progress, self.compiled = system, progress, compiled
        self.passes_done, self.passes = 0, 1

    def count(self, entry: Entry, labels: Sequence[int], bits: int, prime_bits: int) -> int:
        """A count below 2^bits, from a kernel that can work modulo primes below 2^prime_bits."""
        table = self._solve(entry, labels, lambda count: {(): count}, bits, prime_bits)
        return table[()]

    def table(self, entry: Entry, labels: Sequence[int], bits: int) -> Table:
        """A table of counts below 2^bits."""
        return self._solve(entry, labels, lambda table: table, bits, 31)

    def _report(self, done: int) -> None:
        if self.progress:
            self.progress(self.passes_done * WHOLE + done, self.passes * WHOLE)

    def _pass(self, entry: Entry, labels: Sequence[int], modulus: int) -> tuple[int, Any]:
        job: Ints
        if self.compiled and sum(map(abs, labels)) < LABEL_LIMIT:
            job = array("q", (*_header(self.system, modulus, _ENDLESS), *labels))
            job[ENTRIES] = self.entries
            result = _watch(machine_code(entry), job, self._report)
        else:
            # A cell is a pointer and an integer, which may pack two fields for each label.
            cell_bytes = 48 + self.system.rank * sum(map(abs, labels)).bit_length() // 4
            job = InterpretedJob((*_header(self.system, 0, _ENDLESS, cell_bytes), *labels))
            job[ENTRIES] = self.entries
            job.report = self._report
            result = entry(job)
        if job[STATUS] in (FULL, STOPPED):  # only a huge request for room spends this budget
            raise TableFullError
        return job[STATUS], result

    def _solve(
        self,
        entry: Entry,
        labels: Sequence[int],
        read: Callable[[Any], Table],
        bits: int,
        prime_bits: int,
    ) -> Table:
        status, result = self._pass(entry, labels, 0)
        if status == OVERFLOW:
            table = self._from_residues(entry, labels, read, bits, prime_bits)
        else:
            table = read(result)
        self.passes_done = self.passes
        self._report(0)
        return table

    def _from_residues(
        self,
        entry: Entry,
        labels: Sequence[int],
        read: Callable[[Any], Table],
        bits: int,
        prime_bits: int,
    ) -> Table:
        """Combine passes modulo primes by the Chinese remainder theorem."""
        table: Table = {}
        product, primes, late = 1, _primes(prime_bits), False
        while product >> bits == 0:
            self.passes_done += 1
            self.passes = self.passes_done + 1 + (bits - product.bit_length() + 1) // prime_bits
            prime = next(primes)
            status, result = self._pass(entry, labels, prime)
            if status != OK:  # the prime divides a denominator
                continue
            residues, inverse = read(result), pow(product, -1, prime)
            # A listing leaves out the counts that its prime divides.
            late |= product > 1 and not residues.keys() <= table.keys()
            for weight in table | residues:
                known = table.get(weight, 0)
                table[weight] = (
                    known + (residues.get(weight, 0) - known) * inverse % prime * product
                )
            product *= prime
        if late:
            depths = self.system.scaled_root_coordinates
            order = sorted(table, key=lambda weight: (sum(depths(weight)), weight), reverse=True)
            return {weight: table[weight] for weight in order}
        return table
