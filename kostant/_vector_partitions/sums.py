"""Counts at many points at once in compiled code: one walk, and one table for each cone."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._errors import TooLargeError, duration
from .._runtime.threads import Progress, divide_range
from .characters import ORDER, POLES
from .periodic import SMALL_ORDER
from .sizes import LANES, limbs_of
from .tables import Cones, Tables, centred
from .terms import evaluate

MAX_SECONDS = 3600
MAX_TABLE_SLOTS = 1 << 23  # of one cone, which take 512 MB

_BLOCK_SLOTS = 1 << 13  # tables that are used while they are in the processor's cache
_SLOT_SECONDS, _PRODUCT_SECONDS = 4e-9, 1.2e-9


def check_seconds(seconds: float) -> None:
    if seconds > MAX_SECONDS:
        raise TooLargeError(f"adding up the cones would take {duration(seconds)}, past an hour")


def least_seconds(size: int, cones: Cones) -> float:
    """A bound from below on the time for one group of primes, before the classes are listed."""
    degree = size - cones.bases.shape[1]
    return float(cones.determinants.sum()) * degree * _SLOT_SECONDS


def seconds_for(tables: Tables) -> float:
    """About the time that one group of primes takes."""
    if (largest := int(np.diff(tables.ends).max(initial=0))) > MAX_TABLE_SLOTS:
        raise TooLargeError(
            f"a cone needs {largest:,} coefficients, past the limit of {MAX_TABLE_SLOTS:,}"
        )
    orders, widths = tables.classes[:, ORDER].astype(float), tables.classes[:, POLES] + 1
    degree, factors = tables.degree, tables.degree + 1 - widths
    slots = (
        orders * widths * np.where(orders <= SMALL_ORDER, np.minimum(factors, 2 * orders), factors)
    )
    pairs = int(np.bitwise_count(tables.cones.held.view(np.uint64)).sum())
    products = slots @ widths / 2 + (degree**2 * len(tables.starts) + 3 * degree * pairs)
    return float(slots.sum() * _SLOT_SECONDS + products * _PRODUCT_SECONDS)


def _blocks(tables: Tables, low: int, high: int) -> Iterator[tuple[int, int]]:
    while low < high:
        end = int(np.searchsorted(tables.ends, tables.ends[low] + _BLOCK_SLOTS))
        yield low, (low := min(end, high))


def over_all_cones(
    tables: Tables,
    primes: tuple[int, ...],
    shape: tuple[int, ...],
    add: Callable[[tuple[np.ndarray, ...], np.ndarray, np.ndarray, np.ndarray], None],
    scaled: bool,
    progress: Progress,
    threads: int,
) -> tuple[np.ndarray, np.ndarray]:
    """The totals that add(terms, chosen, tables, totals) makes, and which primes have served."""
    idle: list[np.ndarray] = []  # the totals of each thread, while it is not at work
    sound, moduli = [np.ones(LANES, bool)], np.array(primes, np.float64)
    places = np.empty(len(tables.ends), np.int64)

    def work(low: int, high: int) -> None:
        try:
            totals = idle.pop()
        except IndexError:
            totals = np.zeros((*shape, LANES), np.float64)
        for first, end in _blocks(tables, low, high):
            chosen = np.arange(first, end, dtype=np.int64)
            places[first:end] = tables.ends[first:end] - tables.ends[first]
            slots = np.empty((tables.ends[end] - tables.ends[first], LANES), np.float64)
            if not (served := tables.write(chosen, places, slots, primes, scaled)).all():
                sound.append(served)
            add(tables.arrays(places), chosen, slots, totals)
        idle.append(totals)

    count = len(tables.ends) - 1
    width = max(1, count * _BLOCK_SLOTS // max(int(tables.ends[-1]), 1))
    # Threads that each held one of the largest tables would pass the limit on memory.
    threads = 1 if np.diff(tables.ends).max(initial=0) > MAX_TABLE_SLOTS // 16 else threads
    divide_range(work, count, width, 64 * width, progress, threads)
    return sum((x % moduli for x in idle), np.zeros((*shape, LANES))) % moduli, np.all(
        sound, axis=0
    )


def residues_at(
    tables: Tables, points: np.ndarray, primes: tuple[int, ...], progress: Progress, threads: int
) -> tuple[np.ndarray, np.ndarray]:
    """The count at each point modulo some primes, and which of them have served."""
    fixed = tables.cones.held, limbs_of(points), centred(points[:, :, None], primes)
    constants = tables.constants(primes)

    def add(
        terms: tuple[np.ndarray, ...], chosen: np.ndarray, slots: np.ndarray, totals: Any
    ) -> None:
        room = np.empty((3 * len(points), LANES), np.float64), np.empty(len(points), np.int64)
        evaluate(terms, chosen, (constants, slots, *fixed, totals, *room))

    return over_all_cones(tables, primes, (len(points),), add, True, progress, threads)
