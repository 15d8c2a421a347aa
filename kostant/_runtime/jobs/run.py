"""Running a job: at once if it is quick, else under watch, and modulo primes if it overflows."""

import sys
from array import array
from collections.abc import Callable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

from ..._lie.systems import RootSystem
from ..._questions import Progress
from .. import limits
from ..primes import combine, combine_tables, primes_below
from ..switch import Kernel, checksum_of
from ..threads import watched
from . import machine
from .machine import BUDGET, LABELS, OK, OVERFLOW, STATUS, STOPPED, WHOLE, Ints

MOST_DATUM = 1 << 48  # in compiled code, for kernels that only add their data, a few at a time
QUICK_WORK = 1 << 21  # look-ups that a kernel may make before it has to be interruptible
BRIEF_WORK = 1 << 13  # look-ups that take about as long as starting a thread

_UNWATCHED_WORK = 1 << 24  # look-ups, which Ctrl-C may have to wait for
_WORTH_WATCHING = 5e-3  # seconds, beside which a thread costs nothing
_LEAST_CELL_BYTES = 48  # in the interpreter
_ENDLESS = (1 << 63) - 1


class TableFullError(Exception):
    """A kernel needs more memory than it may use."""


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
        _, engine, *_, folder, _ = function.__module__.split(".")
        lists = function.__annotations__["return"] is not int

        def mark() -> str:
            checksum = checksum_of(Path(__file__).parents[2] / engine)
            return f"{folder}_{function.__name__}_{checksum}_"

        def build() -> Any:
            from .compiler import compile_entry

            return compile_entry(function, lists, mark(), what)

        super().__init__(build, Path(__file__), mark, f"the kernel for {what}")


class Job(NamedTuple):
    """Work for an entry point. The data are the labels of a question, if a system is given."""

    entry: Entry
    rank: int
    data: Sequence[int]
    largest: int = 0  # the largest number in the data
    seconds: float = 0  # a rough estimate, for compiled code
    bits: Callable[[], int] = int  # returns a bound on the bits of every count
    signed: bool = False  # whether a count may be negative
    dry: list[int] | None = None  # data that only find whether the tables fit, if that is in doubt
    system: RootSystem | None = None
    most_entries: int = 0  # of the result, if that is not the usual limit
    unwatched: int = _UNWATCHED_WORK  # the look-ups that a short job gets before it is watched


@cache
def _packed_roots(entry: Entry, system: RootSystem) -> "array[int]":
    """An entry point's root data, preceded by their length, as compiled code expects of arrays."""
    return array("q", [len(roots := entry.roots(system)), *roots])


def record_of(job: Job, compiled: bool, budget: int, modulus: int = 0) -> Ints:
    """The array that a kernel takes: the fields that `machine` names, and then the job's data."""
    fields: list[Any] = [0] * LABELS
    fields[machine.MODULUS], fields[machine.RANK], fields[BUDGET] = modulus, job.rank, budget
    fields[machine.ENTRIES] = job.most_entries or limits.most_entries(job.rank)
    cell_bytes = 8 if compiled else _LEAST_CELL_BYTES
    if (system := job.system) is not None:
        fields[machine.FAMILY] = machine.FAMILY_CODES.get(system.family, -1)
        if compiled:
            fields[machine.ROOTS] = _packed_roots(job.entry, system).buffer_info()[0] + 8
        else:  # a cell is a pointer and an integer, which may pack two fields for each label
            fields[machine.ROOTS] = job.entry.roots(system)
            cell_bytes += job.rank * sum(map(abs, job.data)).bit_length() // 4
    # At the peak there are two tables, an index, and the table being replaced.
    fields[machine.CELLS] = limits.MEMORY // (4 * cell_bytes)
    fields += job.data
    return array("q", fields) if compiled else machine.InterpretedJob(fields)


def fits_64_bits(labels: Sequence[int]) -> bool:
    """Whether compiled code may take these labels."""
    return sum(map(abs, labels)) < machine.LABEL_LIMIT


def attempt(system: RootSystem, entry: Entry, labels: Sequence[int], work: int) -> Any:
    """A kernel's result; None unless it takes at most so many look-ups, and stays within 64 bits.

    The interpreter does the work if the kernel is not compiled.
    """
    if not fits_64_bits(labels):
        return None
    record = record_of(Job(entry, system.rank, labels, system=system), bool(entry.code), work)
    result = entry.code(record.buffer_info()[0]) if entry.code else entry.function(record)
    return None if record[STATUS] else result


def run_once(
    job: Job, compiled: bool, report: Callable[[int], object], modulus: int = 0
) -> tuple[int, Any]:
    """The status and the result of one pass through a kernel, exact or modulo a prime."""
    brief = compiled and job.seconds <= _WORTH_WATCHING
    record = record_of(job, compiled, job.unwatched if brief else _ENDLESS, modulus)
    if not compiled:
        record.report = report
        result = job.entry.function(record)
    elif brief:
        result = job.entry.code(record.buffer_info()[0])
        if record[STATUS] == STOPPED:
            return run_once(job._replace(seconds=sys.maxsize), compiled, report, modulus)
    else:
        stop = partial(record.__setitem__, BUDGET, -1)
        work = partial(_call, job.entry.code, record)
        result = watched(work, lambda: report(record[machine.DONE]), stop)
    if record[STATUS] in (machine.FULL, STOPPED):  # only a huge request for room is stopped
        raise TableFullError
    return record[STATUS], result


def _call(code: Callable[[int], Any], record: Ints) -> Any:
    """Run compiled code on a record, which stays alive even if the watching thread is stopped."""
    return code(record.buffer_info()[0])


def run_job(job: Job, compiled: bool, progress: Progress = None) -> Any:
    """A count or a dict of them, by way of primes if they pass 64 bits.

    The total of `progress` may then grow.
    """
    passes, finished = 1 + (job.dry is not None), 0

    def report(done: int) -> None:
        if progress is not None:
            progress(finished * WHOLE + min(done, WHOLE - 1), passes * WHOLE)

    def ended(answer: Any) -> Any:
        if progress is not None:
            progress(passes * WHOLE, passes * WHOLE)
        return answer

    if job.dry is not None:
        run_once(job._replace(data=job.dry), compiled, report)
        finished += 1
    status, found = run_once(job, compiled, report)
    if status != OVERFLOW:
        return ended(found)
    bits, prime_bits = job.bits() + job.signed, job.entry.prime_bits
    found, product, primes, is_ordered = None, 1, primes_below(prime_bits), True
    while product >> bits == 0:
        finished += 1
        passes = finished + 1 + (bits - product.bit_length() + 1) // prime_bits
        report(0)
        status, residues = run_once(job, compiled, report, prime := next(primes))
        if status != OK:  # the prime divides a denominator
            continue
        if isinstance(residues, int):
            found = combine((found or 0, residues), (product, prime))
        else:  # a listing leaves out the counts that its prime divides
            is_ordered &= found is None or residues.keys() <= found.keys()
            found = combine_tables(found or {}, residues, product, prime)
        product *= prime
    ended(None)
    if job.signed:
        return {key: x - product if 2 * x > product else x for key, x in found.items()}
    if job.system and not is_ordered:
        height = job.system.scaled_height
        return {x: found[x] for x in sorted(found, key=lambda x: (height(x), x), reverse=True)}
    return found
