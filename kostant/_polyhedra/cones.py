"""Facets and rays of polyhedral cones, in integer arithmetic."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf, log

import numpy as np

from .._errors import TooLargeError
from .._lie.linear import Matrix, Vector, dot, identity, negated, primitive
from .arrays import Array, exact_product, largest_entry, narrowest
from .lattices import solver, times, whole_direction
from .simplex import choose_pivot

MAX_SEARCH = 6 * 10**7  # facets times rows
_BATCH = 256  # rows that one tableau tests together


class TooManyRays(Exception):
    """A cone, or one on the way to it, has more rays than the caller allows."""


def distinct(rows: Array) -> Array:
    """The different directions among non-zero rows, each as a primitive row."""
    rows = narrowest(rows // np.gcd.reduce(rows, axis=1, keepdims=True, initial=0))
    if rows.dtype == object:
        return np.array(sorted({*map(tuple, rows)}), object)
    whole_rows = rows.view(f"V{rows.shape[1] * rows.itemsize}")
    return np.unique(whole_rows).view(rows.dtype).reshape(-1, rows.shape[1])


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
            times = logs[crossed] - np.array([*map(log, (-slopes[crossed]).tolist())])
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
        if largest_entry(rows) * self.size >= 1 << 13:
            self.table = self.table.astype(object)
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
            if not left.any():
                return None
            i, j = choose_pivot(self.table, self.basis, self.known, 1, self.size, self.known)
            if j < 0:
                sign = 1 if self.table[i, self.known] < 0 else -1
                return (self.table[i, : self.size] * sign).tolist()
            self._pivot(i, j)

    def _pivot(self, i: int, j: int) -> None:
        if self.table.dtype != object and np.abs(self.table).max() >= 1 << 24:
            self.table = self.table.astype(object)  # otherwise a pivot and a `load` stay in int64
        line = self.table[i] * (1 if self.table[i, j] > 0 else -1)
        self.table = (self.table * line[j] - self.table[:, j, None] * line) // self.determinant
        self.table[i], self.determinant, self.basis[i] = line, int(line[j]), j


def positive_form(vectors: Matrix) -> tuple[Vector, Vector]:
    """A form that is positive on all the vectors, or else natural factors that combine them to 0.

    The other of the two is empty (Gordan's alternative).
    """
    size, lifted = len(vectors[0]), [(*x, 1) for x in vectors]
    tableau, target = _Tableau(size + 1), (0,) * size + (1,)
    tableau.load(np.array([target], np.int64))
    for row in narrowest(lifted):
        tableau.add_facet(row)
    if (point := tableau.escape()) is not None:
        return primitive(point[:-1]), ()
    used = [k - tableau.size for k in tableau.basis.tolist() if k >= tableau.size]
    factors = dict(zip(used, times(target, solver([lifted[k] for k in used], size + 1), len(used))))
    return (), whole_direction([factors.get(k, 0) for k in range(len(vectors))])


def generators(
    inequalities: Sequence[Vector], size: int, most: float = inf
) -> tuple[Matrix, Matrix]:
    """The extreme rays of any cone, and a basis of the lines in it, by double description."""
    lines = [*identity(size)]
    found: dict[Vector, int] = {}  # each ray, with a bit for each inequality that is 0 on it
    for k, h in enumerate(inequalities):
        if line := next((x for x in lines if dot(h, x)), None):
            # Half of this line becomes a ray, and everything else slides along it onto the wall.
            lines.remove(line)
            slope, line = abs(dot(h, line)), line if dot(h, line) > 0 else negated(line)
            lines = [between(line, slope, x, dot(h, x)) for x in lines]
            found = {between(line, slope, x, dot(h, x)): y | 1 << k for x, y in found.items()}
            found[line] = (1 << k) - 1
            continue
        value = {ray: dot(h, ray) for ray in found}
        kept = {ray: bits | (not value[ray]) << k for ray, bits in found.items() if value[ray] >= 0}
        below = [ray for ray in found if value[ray] < 0]
        for p, n in ((p, n) for p in found if value[p] > 0 for n in below):
            shared = found[p] & found[n]
            if shared.bit_count() >= size - len(lines) - 2 and (
                sum(bits & shared == shared for bits in found.values()) == 2
            ):
                kept[between(p, value[p], n, value[n])] = shared | 1 << k
        if len(found := kept) > most:
            raise TooManyRays
    return tuple(sorted(found)), tuple(lines)


def between(p: Vector, at_p: int, x: Vector, at_x: int) -> Vector:
    """The combination of p and x at which a form with these two values is 0."""
    return primitive([at_p * b - at_x * a for a, b in zip(p, x)])
