"""Work for a kernel that takes all its data at once and lists counts of any size."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from ..._questions import Progress, WeightCounts
from .machine import OVERFLOW, WHOLE
from .primes import combine_tables, primes_for
from .run import Entry, with_data

MOST_DATUM = 1 << 48  # in compiled code; these kernels only add their data, a few at a time

_UNWATCHED_WORK = 1 << 24  # look-ups, which Ctrl-C may have to wait for
_WORTH_WATCHING = 5e-3  # seconds, beside which a thread costs nothing


class Job(NamedTuple):
    entry: Entry
    rank: int
    data: list[int]
    largest: int  # of the data
    seconds: float  # a rough estimate, for compiled code
    bits: Callable[[], int]  # no count has more
    signed: bool = False  # whether a count may be negative
    dry: list[int] | None = None  # data that only find whether the tables fit, if that is in doubt


def run_job(job: Job, compiled: bool, progress: Progress = None) -> WeightCounts:
    """The counts, by way of primes if they pass 64 bits. The total of `progress` may then grow."""
    passes, finished = 1 + (job.dry is not None), 0

    def report(done: int) -> None:
        if progress is not None:
            progress(finished * WHOLE + min(done, WHOLE - 1), passes * WHOLE)

    work = _UNWATCHED_WORK * (job.seconds > _WORTH_WATCHING)
    run = partial(with_data, job.entry, job.rank)
    if job.dry is not None:
        run(job.dry, compiled, report, work, _UNWATCHED_WORK)
        finished += 1
    status, found = run(job.data, compiled, report, work, _UNWATCHED_WORK)
    if status != OVERFLOW:
        return found
    primes = primes_for(job.bits() + job.signed, job.entry.prime_bits)
    found, product, passes = {}, 1, passes + len(primes)
    for prime in primes:
        finished += 1
        report(0)
        _, residues = run(job.data, compiled, report, work, _UNWATCHED_WORK, prime)
        found, product = combine_tables(found, residues, product, prime), product * prime
    if job.signed:
        return {key: x - product if 2 * x > product else x for key, x in found.items()}
    return found
