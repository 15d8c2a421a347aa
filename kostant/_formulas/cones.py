"""Facets and rays of polyhedral cones, in integer arithmetic."""

from collections.abc import Sequence
from fractions import Fraction
from math import log

import numpy as np

from .._chambers.array_walk import Array, exact_product
from .._errors import TooLargeError
from .._lie.linear import Matrix, Vector, dot, identity, primitive

MAX_SEARCH = 6 * 10**7  # facets times rows
_BATCH = 256  # rows that one tableau tests together


def distinct(rows: Array) -> Array:
    """The different directions among non-zero rows, each as a primitive row."""
    rows = np.ascontiguousarray(rows // np.gcd.reduce(rows, axis=1, keepdims=True), np.int8)
    return np.unique(rows.view(f"V{rows.shape[1]}")).view(np.int8).reshape(-1, rows.shape[1])


def facets(rows: Array, inside: Sequence[int]) -> list[int]:
    """Which of some `distinct` rows are facets of the cone rows.x >= 0, given a point inside it.

    This is Clarkson's method. The simplex method writes a row as a non-negative sum of the facets
    found so far, or else finds a point that they allow and the row does not. The segment from the
    inside to that point leaves the cone through a new facet.
    """
    values = exact_product(rows, inside).tolist()
    logs = np.array([*map(log, values)])
    tableau, found = _Tableau(rows.shape[1]), list[int]()
    nearest_first = np.argsort(logs, kind="stable")
    for start in range(0, len(rows), _BATCH):
        tableau.load(rows[nearest_first[start : start + _BATCH]])
        while (outside := tableau.escape()) is not None:
            if len(found) * len(rows) > MAX_SEARCH:
                raise TooLargeError(
                    f"this region has more than {len(found):,} facets among {len(rows):,} "
                    "inequalities, too many to pick out; `contains` still tests a point"
                )
            slopes = exact_product(rows, outside)
            (crossed,) = np.nonzero(slopes < 0)
            # Logarithms only shorten the list; they are off by far less than this margin.
            times = logs[crossed] - np.log(-slopes[crossed].astype(float))
            # Moving the inner point by (e, e^2, ...) leaves one row that is crossed first.
            _, first = min(
                ([Fraction(x, -int(slopes[k])) for x in (values[k], *rows[k].tolist())], k)
                for k in crossed[times < times.min() + 1e-6].tolist()
            )
            found.append(first)
            tableau.add_facet(rows[first])
    return sorted(found)


class _Tableau:
    """Vectors in a basis, times its determinant: the unit vectors, the facets, the rows to test.

    The basis starts as the unit vectors, which may not take part in a sum, and they give way to
    facets for good.
    """

    def __init__(self, size: int) -> None:
        self.size = self.known = size
        self.table: Array = np.eye(size, dtype=np.int64)
        self.determinant = 1
        self.basis = np.arange(size, dtype=np.int64)

    def _columns(self, rows: Array) -> Array:
        return self.table[:, : self.size] @ rows.T.astype(self.table.dtype)

    def load(self, rows: Array) -> None:
        self.table = np.hstack([self.table, self._columns(rows)])

    def add_facet(self, row: Array) -> None:
        self.table = np.insert(self.table, self.known, self._columns(row), axis=1)
        self.known += 1

    def escape(self) -> list[int] | None:
        """Drop the rows that the facets imply. If one is left, give a point that violates it."""
        while True:
            tested, unit = self.table[:, self.known :], self.basis < self.size
            wrong = tested < 0
            if unit.any():
                wrong[unit] = tested[unit] != 0
            if not (left := wrong.any(axis=0)).all():
                self.table = np.hstack([self.table[:, : self.known], tested[:, left]])
                wrong = wrong[:, left]
            if not wrong.size:
                return None
            # Bland's rule, the least index to leave and to enter, cannot cycle.
            (places,) = np.nonzero(wrong[:, 0])
            i = places[self.basis[places].argmin()]
            line = self.table[i] if self.table[i, self.known] < 0 else -self.table[i]
            known = line[self.size : self.known]
            (entering,) = np.nonzero(known != 0 if unit[i] else known < 0)
            if not entering.size:
                return line[: self.size].tolist()
            self._pivot(i, self.size + entering[0])

    def _pivot(self, i: int, j: int) -> None:
        if self.table.dtype != object and np.abs(self.table).max() >= 1 << 24:
            self.table = self.table.astype(object)  # then a pivot and a `load` stay in int64
        line = self.table[i] * (1 if self.table[i, j] > 0 else -1)
        self.table = (self.table * line[j] - self.table[:, j, None] * line) // self.determinant
        self.table[i], self.determinant, self.basis[i] = line, int(line[j]), j


def rays(inequalities: Sequence[Vector]) -> Matrix:
    """The extreme rays of a cone within the positive orthant, by double description."""
    size = len(inequalities[0])
    # Each ray, with a bit for each inequality so far that it meets with equality.
    found = {ray: (1 << size) - 1 - (1 << i) for i, ray in enumerate(identity(size))}
    for k, h in enumerate(inequalities, size):
        value = {ray: dot(h, ray) for ray in found}
        kept = {ray: bits | (not value[ray]) << k for ray, bits in found.items() if value[ray] >= 0}
        below = [ray for ray in found if value[ray] < 0]
        for p, n in ((p, n) for p in found if value[p] > 0 for n in below):
            shared = found[p] & found[n]
            if shared.bit_count() >= size - 2 and (
                sum(bits & shared == shared for bits in found.values()) == 2
            ):
                between = [value[p] * y - value[n] * x for x, y in zip(p, n)]
                kept[primitive(between)] = shared | 1 << k
        found = kept
    return tuple(sorted(found))
