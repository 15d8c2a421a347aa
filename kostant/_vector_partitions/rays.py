"""Sums of counts along rays, in compiled code. Far out, each is a quasi-polynomial in n."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .._errors import TooLargeError
from .._polyhedra.arrays import exact_products
from .._runtime.threads import Progress
from .characters import ORDER, POLES
from .cones import cones_holding
from .configuration import Configuration
from .ray_terms import add_rays, find_widths, write_values
from .sizes import LANES, MAX_ENTRY, integer_array, limbs_of
from .sums import MAX_TABLE_SLOTS, check_seconds, least_seconds, over_all_cones, seconds_for
from .tables import Tables, centred

_BLOCK = 1 << 12  # cones, or values, between two reports
_TOGETHER = 128  # rays of one direction, whose exponentials are added up first
_PRODUCT_SECONDS = 1.2e-9


class RayAdder(NamedTuple):
    """Some rays and the layout of their totals, which can be sent to a worker with some cones."""

    directions: np.ndarray
    offsets: np.ndarray
    weights: np.ndarray
    widths: np.ndarray
    sections: np.ndarray
    slots: int

    def __call__(
        self, tables: Tables, primes: tuple[int, ...], progress: Progress, threads: int
    ) -> tuple[np.ndarray, np.ndarray]:
        """The coefficients modulo some primes, and which of those have served."""
        fixed = limbs_of(self.offsets), *(centred(x[..., None], primes) for x in self[:3])
        limbs, layout = (
            limbs_of(self.directions),
            (self.widths, self.sections, tables.constants(primes)),
        )
        together = min(len(limbs), _TOGETHER) if (limbs == limbs[0]).all() else 1

        def add(
            terms: tuple[np.ndarray, ...], chosen: np.ndarray, slots: np.ndarray, totals: Any
        ) -> None:
            numbers = np.empty((2, len(limbs)), np.int64)
            room = np.empty(((together + 2) * (tables.degree + 1), LANES), np.float64)
            add_rays(
                terms,
                chosen,
                (tables.cones.held, limbs, numbers, *layout, slots, *fixed, totals, room),
            )

        return over_all_cones(tables, primes, (self.slots,), add, False, progress, threads)


class RayCones:
    """The cones in which some rays end, and where each period's totals lie.

    From n = `start` on, the sum is the quasi-polynomial of those cones. `poles` bounds the number
    of coefficients for each period.
    """

    def __init__(self, vectors: Configuration, rays: Any, tick: Callable[[], object]) -> None:
        directions, offsets, self._weights = (integer_array([*x]) for x in zip(*rays))
        self._directions, self._offsets = directions, offsets
        far = (
            2 * MAX_ENTRY * vectors.rank * (int(np.abs(offsets).max()) + 1)
        )  # no wall is crossed later
        cones, separators = cones_holding(
            vectors, integer_array(directions.astype(object) * far + offsets), tick
        )
        check_seconds(least_seconds(len(vectors.vectors), cones))
        self.tables = Tables(np.array(vectors.vectors, np.int64), cones, tick)
        self._limbs, self._widths = (
            limbs_of(directions),
            np.zeros(cones.determinants.max(initial=1) + 1, np.int64),
        )
        for low in range(0, len(cones.bases), _BLOCK):
            chosen = np.arange(low, min(low + _BLOCK, len(cones.bases)), dtype=np.int64)
            arrays = cones.held, self._limbs, np.empty(len(rays), np.int64), self._widths
            find_widths(self.tables.arrays(self.tables.ends), chosen, arrays)
            tick()
        self.poles = {int(x): int(self._widths[x]) for x in np.flatnonzero(self._widths)}
        self._separators = separators
        sizes = self._widths * np.arange(len(self._widths), dtype=np.int64)
        self._sections, self.slots = np.cumsum(sizes) - sizes, int(sizes.sum())
        if self.slots > MAX_TABLE_SLOTS // 4:
            raise TooLargeError(
                f"its periods need {self.slots:,} coefficients, past the limit of "
                f"{MAX_TABLE_SLOTS // 4:,}"
            )

    @property
    def start(self) -> int:
        """Past this n no ray crosses a wall of these cones, nor one that keeps it outside."""
        walls = np.vstack(
            [self.tables.cones.inverses.reshape(-1, self.tables.rank), self._separators]
        )
        latest, step = 0, (1 << 22) // len(self._offsets) + 1
        for block in np.split(walls, range(step, len(walls), step)):
            slopes, values = (exact_products(block, x) for x in (self._directions, self._offsets))
            latest = max(latest, (-values[slopes != 0] // slopes[slopes != 0] + 1).max(initial=0))
        return int(latest)

    def seconds(self) -> float:
        """About the time that one group of primes takes."""
        tables = self.tables
        points = np.bitwise_count(tables.cones.held.view(np.uint64)).sum(axis=1, dtype=np.int64)
        each = tables.classes[:, ORDER] * (tables.classes[:, POLES] + 4.0) ** 2 / 2
        products = (
            np.diff(np.concatenate([[0], np.cumsum(each)])[tables.starts])
            + (tables.degree + 8) ** 2 / 2
        )
        return seconds_for(tables) + float(points @ products) * _PRODUCT_SECONDS

    @property
    def adder(self) -> "RayAdder":
        return RayAdder(
            self._directions, self._offsets, self._weights, self._widths, self._sections, self.slots
        )

    def poles_in(self, totals: np.ndarray) -> dict[int, int]:
        """For each period, how many of its coefficients are seen not to be 0."""
        found = {}
        for period, width in self.poles.items():
            rows = totals[self._sections[period] :][: period * width].reshape(period, width, -1)
            found[period] = int(np.flatnonzero(rows.any(axis=(0, 2))).max(initial=-1)) + 1
        return found

    def values(
        self,
        totals: np.ndarray,
        primes: tuple[int, ...],
        numbers: range,
        tick: Callable[[], object],
    ) -> np.ndarray:
        out, periods = (
            np.empty((len(numbers), LANES), np.float64),
            np.array([*self.poles], np.int64),
        )
        fixed = self.tables.constants(primes), centred(totals.astype(np.int64), primes), periods
        for low in range(0, len(out), _BLOCK):
            write_values(
                (*fixed, self._widths, self._sections, out[low : low + _BLOCK]), numbers[low]
            )
            tick()
        return out
