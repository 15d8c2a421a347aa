"""Run a kernel: at once if it is quick, else under watch, and modulo primes if it overflows."""

import hashlib
import threading
from array import array
from collections.abc import Callable, Sequence
from functools import cache
from math import prod
from pathlib import Path
from typing import Any

from ..._lie.systems import RootSystem
from ..._questions import Progress, WeightCounts
from .machine import (
    BUDGET,
    CELLS,
    DONE,
    ENTRIES,
    FAMILY,
    FAMILY_CODES,
    FULL,
    LABEL_LIMIT,
    LABELS,
    MODULUS,
    OK,
    OVERFLOW,
    RANK,
    ROOTS,
    STATUS,
    STOPPED,
    WHOLE,
    InterpretedJob,
    Ints,
)
from .primes import combine, combine_tables, primes_below
from .switch import Kernel

MEMORY = 2 << 30  # bytes for the working tables, and again for a result
MOST_ENTRIES = 8_000_000
QUICK_WORK = 1 << 21  # look-ups that a kernel may make before it has to be interruptible
_BRIEF_WORK = 1 << 13  # look-ups that take about as long as starting a thread
_UNWATCHED_WORK = 1 << 16  # look-ups that it costs little to make again under watch
_ENTRY_BYTES = 200  # of a tuple, a count and a place in a dict, less the labels
_LEAST_CELL_BYTES = 48  # in the interpreter
_ENDLESS = (1 << 63) - 1
_WATCH_SECONDS = 0.1


class TableFullError(Exception):
    """A kernel needs more memory than it may use."""


@cache
def _checksum() -> str:
    """Numba's cache watches only an entry's own file, so the names in it carry all the others."""
    sources = sorted(Path(__file__).parents[1].rglob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:12]


class Entry(Kernel):
    """An entry point: a function of a job, whose result stands if the job's status stays OK.

    Counts that pass 64 bits are found modulo primes under 2^prime_bits. A kernel that only adds
    can use 61 bits, and one that multiplies 31. `roots` makes what `root_data` gives the kernel.
    """

    def __init__(
        self,
        function: Callable[[Ints], Any],
        what: str,
        prime_bits: int,
        roots: Callable[[RootSystem], Sequence[int]] = lambda system: (),
    ) -> None:
        self.function, self.prime_bits, self.roots = function, prime_bits, cache(roots)
        name = f"{function.__module__.split('.')[-2]}_{function.__name__}"
        lists = function.__annotations__["return"] is not int

        def mark() -> str:
            return f"{name}_{_checksum()}_"

        def build() -> Any:
            from .compiler import compile_entry

            return compile_entry(function, lists, mark(), what)

        super().__init__(build, Path(__file__), mark)


def most_entries(rank: int, label_bytes: int = 0) -> int:
    """How many weights a result may hold."""
    return min(MOST_ENTRIES, MEMORY // (_ENTRY_BYTES + 8 * rank + label_bytes))


def _limits(rank: int, budget: int, cell_bytes: int, modulus: int = 0) -> list[Any]:
    header = [0] * LABELS
    header[MODULUS] = modulus
    header[RANK], header[BUDGET], header[ENTRIES] = rank, budget, most_entries(rank)
    # At the peak there are two tables, an index, and the table being replaced.
    header[CELLS] = MEMORY // (4 * cell_bytes)
    return header


def _header(system: RootSystem, budget: int, roots: Any, cell_bytes: int = 8) -> list[Any]:
    header = _limits(system.rank, budget, cell_bytes)
    header[FAMILY], header[ROOTS] = FAMILY_CODES.get(system.family, -1), roots
    return header


@cache
def _packed_roots(entry: Entry, system: RootSystem) -> "array[int]":
    """Compiled code finds an array's length just before it."""
    return array("q", [len(roots := entry.roots(system)), *roots])


def compiled_job(system: RootSystem, entry: Entry, budget: int) -> "array[int]":
    """The header of a job for compiled code."""
    return array("q", _header(system, budget, _packed_roots(entry, system).buffer_info()[0] + 8))


def fits_64_bits(row: Sequence[int]) -> bool:
    """Whether compiled code may take these labels."""
    return sum(map(abs, row)) < LABEL_LIMIT


def _interpret(
    system: RootSystem,
    entry: Entry,
    row: Sequence[int],
    budget: int,
    entries: int,
    report: Callable[[int], object],
) -> tuple[int, Any]:
    # A cell is a pointer and an integer, which may pack two fields for each label.
    cell_bytes = _LEAST_CELL_BYTES + system.rank * sum(map(abs, row)).bit_length() // 4
    job = InterpretedJob((*_header(system, budget, entry.roots(system), cell_bytes), *row))
    job[ENTRIES], job.report = entries, report
    result = entry.function(job)
    return job[STATUS], result


def attempt(system: RootSystem, entry: Entry, row: Sequence[int], work: int = _BRIEF_WORK) -> Any:
    """A kernel's result; None unless it takes at most so many look-ups, and stays within 64 bits.

    The interpreter does the work if the kernel is not compiled.
    """
    if not fits_64_bits(row):
        return None
    if entry.code is None:
        status, result = _interpret(system, entry, row, work, most_entries(system.rank), int)
        return None if status else result
    job = compiled_job(system, entry, work)
    job.extend(row)
    return entry.code(job.buffer_info()[0])


def _watch(code: Callable[[int], Any], job: Ints, report: Callable[[int], object]) -> Any:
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


def with_data(
    entry: Entry,
    rank: int,
    data: list[int],
    compiled: bool,
    report: Callable[[int], object],
    work: int = 0,
    unwatched: int = _UNWATCHED_WORK,
    modulus: int = 0,
) -> tuple[int, Any]:
    """The status and the result of a kernel that takes all its data in place of labels.

    If its `work` is known to be long, it is watched from the start.
    """
    if compiled:
        job: Ints = array("q", _limits(rank, unwatched, 8, modulus) + data)
        if work < unwatched:
            result = entry.code(job.buffer_info()[0])
        if work >= unwatched or job[STATUS] == STOPPED:
            job[:LABELS] = array("q", _limits(rank, _ENDLESS, 8, modulus))
            result = _watch(entry.code, job, report)
    else:
        job = InterpretedJob(_limits(rank, _ENDLESS, _LEAST_CELL_BYTES, modulus) + data)
        job.report = report
        result = entry.function(job)
    if job[STATUS] in (FULL, STOPPED):
        raise TableFullError
    return job[STATUS], result


class Run:
    """One question's passes through a kernel, and their common account of progress.

    It uses the compiled code if there is some and the labels fit, and never waits for the compiler.
    """

    def __init__(
        self, system: RootSystem, entry: Entry, row: Sequence[int], progress: Progress
    ) -> None:
        self.system, self.entry, self.row, self.progress = system, entry, row, progress
        self.entries = most_entries(system.rank)
        self.passes_done, self.passes = 0, 1

    def result(self, bits: Callable[[], int]) -> Any:
        """A count or a dict of them. Each is below 2^bits(), which is asked only past 64 bits."""
        status, result = self._pass(0)
        if status == OVERFLOW:
            result = self.from_residues(bits())
        self.passes_done = self.passes
        self._report(0)
        return result

    def _report(self, done: int) -> None:
        if self.progress:
            self.progress(self.passes_done * WHOLE + done, self.passes * WHOLE)

    def _pass(self, modulus: int) -> tuple[int, Any]:
        system, entry, row = self.system, self.entry, self.row
        if entry.code is not None and fits_64_bits(row):
            job = compiled_job(system, entry, _ENDLESS)
            job.extend(row)
            job[MODULUS], job[ENTRIES] = modulus, self.entries
            result = _watch(entry.code, job, self._report)
            status = job[STATUS]
        else:
            status, result = _interpret(system, entry, row, _ENDLESS, self.entries, self._report)
        if status in (FULL, STOPPED):  # only a huge request for room spends this budget
            raise TableFullError
        return status, result

    def from_residues(self, bits: int) -> Any:
        """Combine passes modulo primes by the Chinese remainder theorem."""
        found: Any = None
        product, late, prime_bits = 1, False, self.entry.prime_bits
        primes = primes_below(prime_bits)
        while product >> bits == 0:
            self.passes_done += 1
            self.passes = self.passes_done + 1 + (bits - product.bit_length() + 1) // prime_bits
            moduli = product, next(primes)
            status, residues = self._pass(moduli[1])
            if status != OK:  # the prime divides a denominator
                continue
            if isinstance(residues, int):
                found = combine((found or 0, residues), moduli)
            else:  # a listing leaves out the counts that its prime divides
                known: WeightCounts = found or {}
                late |= product > 1 and not residues.keys() <= known.keys()
                found = combine_tables(known, residues, *moduli)
            product = prod(moduli)
        if late:
            height = self.system.scaled_height
            return {x: found[x] for x in sorted(found, key=lambda x: (height(x), x), reverse=True)}
        return found
