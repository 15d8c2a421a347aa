"""Counting from a list of all the cones, whose tables are made when first needed and then kept."""

import threading
from collections.abc import Sequence
from typing import Any

import numpy as np

from .sizes import LANES, count_bits, integer_array, limbs_of
from .tables import Cones, Tables, centred, from_residues
from .terms import evaluate, select

KEPT_SLOTS = 1 << 23  # of tables, which take 512 MB; past this they are made anew

_PIECE_SLOTS = 1 << 18  # of the tables that are made between two chances for Ctrl-C


class _Kept:
    """The tables that have been made for one group of primes."""

    def __init__(self, cones: int, slots: int) -> None:
        self.places, self.slots = np.full(cones, -1, np.int64), np.empty((slots, LANES), np.float64)
        self.used, self.sound = 0, np.ones(LANES, bool)


class Atlas:
    """All the cones of some vectors, sorted by their walls so that a search skips most of them.

    The form is positive on the vectors. Its values outside one basis are the weights.
    """

    def __init__(
        self, vectors: np.ndarray, cones: Cones, nudge: Any, form: Any, weights: Sequence[int]
    ) -> None:
        rank, self._form, self._weights = vectors.shape[1], form, weights
        normals = np.ascontiguousarray(cones.inverses).reshape(-1, rank)
        normals = normals // np.gcd.reduce(normals, axis=1, keepdims=True, initial=0)
        _, first, walls, uses = np.unique(normals.view(f"V{4 * rank}").ravel(), True, True, True)
        common_first = np.argsort(-uses, kind="stable")
        walls = np.sort(np.argsort(common_first).astype(np.int32)[walls].reshape(-1, rank), axis=1)
        order, self._normals = (
            np.lexsort(walls.T[::-1]),
            normals[first[common_first]].astype(np.int64),
        )
        self._walls, self._skips = walls[order], np.empty((len(walls), rank + 1), np.int32)
        differs, places = np.zeros(len(walls) - 1, bool), np.arange(len(walls), dtype=np.int64)
        for level in range(rank):  # each cone skips to the next that differs up to that wall
            differs |= self._walls[1:, level] != self._walls[:-1, level]
            starts = np.append(np.flatnonzero(differs) + 1, len(walls))
            self._skips[:, level] = starts[np.searchsorted(starts, places, "right")]
        self._skips[:, rank] = places + 1
        nudged = self._normals @ np.array(nudge, np.int64)
        leading = self._normals[
            np.arange(len(first), dtype=np.int64), (self._normals != 0).argmax(axis=1)
        ]
        self._least = (np.where(nudged, nudged, leading) < 0).astype(np.int64)  # of a value above
        self._room = (1 << 62) // int(np.abs(self._normals).sum(axis=1).max())
        self._tables = Tables(
            vectors, Cones(*(x[order] if k < 3 else x[:0] for k, x in enumerate(cones)))
        )
        self._sizes, self._kept = np.diff(self._tables.ends), dict[tuple[int, ...], _Kept]()
        self._busy = threading.Lock()

    def count(self, point: Sequence[int]) -> int:
        """The number of partitions of a point of the lattice."""
        points = integer_array([point])
        exact = points[0] if max(map(abs, point)) < self._room else points[0].astype(object)
        chosen = np.empty(len(self._walls) + 1, np.int64)
        above = (self._normals @ exact >= self._least).view(np.uint8)
        if not len(chosen := chosen[: select(self._walls, self._skips, above, chosen)]):
            return 0
        bits = count_bits(self._weights, sum(x * y for x, y in zip(self._form, point)))
        limbs = limbs_of(points)
        # A thread that finds the tables in use makes its own, so nothing ever waits for this lock.
        every = self._kept if (is_free := self._busy.acquire(blocking=False)) else {}

        def residues(primes: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
            found = [self._residues(every, x, points, limbs, primes) for x in pieces]
            return (
                found[0]
                if len(found) == 1
                else (np.sum([x for x, _ in found], axis=0), np.all([x for _, x in found], axis=0))
            )

        try:
            pieces = (
                [chosen]
                if self._tables.ends[-1] <= KEPT_SLOTS
                else self._split(chosen, KEPT_SLOTS // 2)
            )
            return from_residues(bits, residues)[0]
        finally:
            if is_free:
                self._busy.release()

    def _split(self, chosen: np.ndarray, slots: int) -> list[np.ndarray]:
        """Some cones in parts, whose tables have about so many slots."""
        ends = np.cumsum(self._sizes[chosen], dtype=np.int64)
        return (
            [chosen]
            if ends[-1] <= slots
            else np.split(chosen, np.flatnonzero(np.diff(ends // slots)) + 1)
        )

    def _residues(
        self,
        every: dict[Any, _Kept],
        chosen: np.ndarray,
        points: Any,
        limbs: Any,
        primes: tuple[int, ...],
    ) -> tuple[np.ndarray, np.ndarray]:
        tables, kept = self._tables, every.get(primes)
        missing = chosen if kept is None else chosen[kept.places[chosen] < 0]
        if len(missing):
            needed = int(self._sizes[missing].sum())
            if kept is None or kept.used + needed > len(kept.slots):
                missing, needed = chosen, int(self._sizes[chosen].sum())
                slots = min(int(tables.ends[-1]), max(needed, KEPT_SLOTS // 2))
                every.pop(primes, None)
                if sum(len(x.slots) for x in every.values()) + slots > KEPT_SLOTS:
                    every.clear()
                every[primes] = kept = _Kept(len(self._walls), slots)
            ends = np.cumsum(self._sizes[missing], dtype=np.int64)
            places, kept.used = kept.places.copy(), kept.used + needed
            places[missing] = kept.used - needed + ends - self._sizes[missing]
            for piece in self._split(missing, _PIECE_SLOTS):
                kept.sound &= tables.write(piece, places, kept.slots, primes)
            kept.places = places
        assert kept is not None
        work = np.zeros((5, LANES), np.float64)
        arrays = (
            tables.constants(primes),
            kept.slots,
            tables.cones.held,
            limbs,
            centred(points.T, primes),
        )
        evaluate(
            tables.arrays(kept.places), chosen, (*arrays, work[:1], work[1:], np.empty(1, np.int64))
        )
        return work[:1], kept.sound
