"""Laying out a job for the kernel of `general/sweeps.py`, with charges and counts of any size."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, lru_cache
from itertools import chain
from math import lcm
from operator import add, itemgetter
from typing import Any, NamedTuple

from .._lie.linear import Vector, dot, ratio
from .._lie.products import Part, Reductive, Table, Weight
from .._questions import Progress
from .general import sweeps
from .general.tables import BONDS
from .runtime.machine import COUNT_LIMIT, LABELS, OVERFLOW, WHOLE
from .runtime.run import Entry, with_data

SWEEP = Entry(sweeps.sweep, "powers and branching", 61)

_MOST_COORDINATE = 1 << 50  # of the table, in compiled code
_PRODUCT_BITS = COUNT_LIMIT.bit_length() - 1


class Term(NamedTuple):
    """factor * (the character with its weights times `multiple`) * (a sum of irreducibles)."""

    multiple: int
    factor: int
    irreducibles: Table


class Sweep(NamedTuple):
    """A character of some simple factors, and what is done with its weights.

    With no `matrix`, the answer is the sum of the terms in irreducibles of those factors, and other
    coordinates are carried along. With one, it is the dominant part of a character of `target`.
    """

    parts: tuple[Part, ...]
    character: Table
    terms: Sequence[Term]
    weights: int  # in all the orbits
    target: Reductive
    matrix: Sequence[Weight] | None = None  # positive roots must not go to a negative height
    floor: Callable[[Weight], int] | None = None  # under the heights of an orbit's dominant images


def _nodes(parts: Iterable[Part]) -> list[int]:
    return [k for _, place in parts for k in range(place.start, place.stop)]


@lru_cache(maxsize=64)
def _neighbours(systems: tuple[Any, ...], spare: int) -> list[int]:
    found: list[int] = []
    for system in systems:
        start = len(found) // (BONDS + 1)
        for i, near in enumerate(system.neighbours):
            bonded = [start + j for j in near for _ in range(-system.bonds[j, i])]
            found += (bonded + [spare] * BONDS)[:BONDS]
            found.append(start + min((i + 1, *near)))
    return found


def _simple_roots(parts: Sequence[Part], size: int) -> list[Vector]:
    return [
        (0,) * place.start + root + (0,) * (size - place.stop)
        for system, place in parts
        for root in zip(*system.cartan)
    ]


def _reach(parts: Iterable[Part], weights: Iterable[Weight]) -> int:
    """No label in the orbit of one of these is larger."""
    coroots = [(system.highest_coroot, place) for system, place in parts]
    return max((dot(x, weight[place]) for weight in weights for x, place in coroots), default=0)


class Layout:
    """A sweep in the kernel's coordinates: the nodes of the image first, then the rest, scaled."""

    def __init__(self, sweep: Sweep) -> None:
        self.sweep, target = sweep, sweep.target
        self._parts = sweep.parts if sweep.matrix is None else target.parts
        nodes = _nodes(self._parts)
        self._order = nodes + sorted({*range(target.rank)} - {*nodes})
        self._nodes, self._in_order = len(nodes), self._order == sorted(self._order)
        tables = [sweep.character, *(term.irreducibles for term in sweep.terms)]
        if sweep.matrix is None:
            charges = (w[k] for table in tables for w in table for k in target.charges)
            self._scale = lcm(*{x.denominator for x in charges})
        else:
            scale = lcm(*{x.denominator for weight in sweep.character for x in weight})
            self._scale = scale * lcm(*{x.denominator for row in sweep.matrix for x in row})
        self._as_it_is = self._in_order and self._scale == 1 and not target.charges

    def _inward(self, weight: Weight) -> Vector:
        if self._as_it_is:
            return weight
        ordered = [weight[k] for k in self._order]
        return (
            *map(int, ordered[: self._nodes]),
            *(int(x * self._scale) for x in ordered[self._nodes :]),
        )

    def outward(self, table: Table) -> Table:
        if self._scale > 1:
            n, scale = self._nodes, self._scale
            table = {(*w[:n], *(ratio(x, scale) for x in w[n:])): c for w, c in table.items()}
        if self._in_order:
            return table
        back = itemgetter(*map(self._order.index, range(len(self._order))))
        return {back(weight): count for weight, count in table.items()}

    def _point(self, weight: Weight) -> Vector:
        matrix = self.sweep.matrix
        if matrix is None:
            return (*self._inward(weight), 0)
        used = [(x, row) for x, row in zip(weight, matrix) if x]
        image = tuple(sum(x * row[k] for x, row in used) for k in range(len(self._order)))
        walked = (weight[k] for k in _nodes(self.sweep.parts))
        return (*walked, *self._inward(image), int(dot(self.sweep.target.heights, image)))

    @cached_property
    def _orbits(self) -> list[Vector]:
        floor = self.sweep.floor or (lambda _: 0)
        return [(*self._point(weight), floor(weight)) for weight in self.sweep.character]

    @cached_property
    def _sizes(self) -> tuple[int, int]:
        """A bound on the size of a charge in the table, and one on its labels."""
        sweep, nodes = self.sweep, self._nodes
        if sweep.matrix is not None:
            top = max(_reach(sweep.parts, sweep.character), *map(abs, chain(*sweep.character)))
            most = int(top * self._scale * max(sum(map(abs, x)) for x in zip(*sweep.matrix))) + 1
            return most, most
        starts = [term.irreducibles for term in sweep.terms]
        multiple, carried = max(term.multiple for term in sweep.terms), self._order[nodes:]
        charges = [
            max((abs(w[k]) for table in tables for w in table for k in carried), default=0)
            for tables in ([sweep.character], starts)
        ]
        marks = max((max(system.highest_coroot) for system, _ in sweep.parts), default=0)
        total = max(max(map(sum, table)) for table in starts) + len(carried) * charges[1]
        labels = multiple * _reach(sweep.parts, sweep.character) + marks * (int(total) + 1 + nodes)
        return int(self._scale * (multiple * charges[0] + charges[1])) + 1, labels

    @property
    def fits(self) -> bool:
        """Whether compiled code can hold the weights."""
        return max(self._sizes) * self.sweep.target.rank**3 < _MOST_COORDINATE

    def job(self, counts: Sequence[int], terms: Sequence[Term]) -> list[int]:
        """For these counts in place of the character's, and these terms."""
        sweep, rank, (bias, labels) = self.sweep, len(self._order), self._sizes
        shift = (1,) * self._nodes + (bias,) * (rank - self._nodes)
        size = len(next(iter(sweep.character)))
        steps = [*map(self._point, _simple_roots(sweep.parts, size))]
        depth = sum(system.positive_count for system, _ in sweep.parts)
        rows: list[int] = []
        for multiple, factor, table in terms:
            rows += multiple, factor, len(table)
            for weight, count in table.items():
                rows += map(add, self._inward(weight), shift)
                rows.append(count)
        sections = (
            [*chain(*steps)],
            _neighbours(tuple(system for system, _ in self._parts), rank),
            shift,
            [x for orbit, count in zip(self._orbits, counts) if count for x in (*orbit, count)],
            rows,
        )
        width, straightens = len(self._orbits[0]) - 1, int(sweep.matrix is None)
        job = [len(steps), width, self._nodes, straightens, max(2 * bias, labels + 1), depth]
        job += [min(sweep.weights, COUNT_LIMIT // WHOLE), sweeps.END + 1]
        for section in sections:
            job.append(job[-1] + len(section))
        assert len(job) == sweeps.END + 1 - LABELS
        return [*chain(job, *sections)]


def _bits(counts: Iterable[int]) -> int:
    return max(map(int.bit_length, counts), default=0)


def count_bits(counts: Iterable[int], terms: Sequence[Term]) -> tuple[int, int]:
    """The lengths of the two kinds of count that are multiplied."""
    return _bits(counts), max(_bits(x.irreducibles.values()) + x.factor.bit_length() for x in terms)


def _halves(count: int, bits: int) -> tuple[int, int]:
    """high and low with count = high * 2^bits + low, each of the sign of the count."""
    high, low = divmod(abs(count), 1 << bits)
    return (high, low) if count > 0 else (-high, -low)


def run_sweep(layout: Layout, compiled: bool, progress: Progress = None) -> Table:
    """The answer is linear in each kind of count, so long counts go through in short pieces."""
    sweep = layout.sweep

    def solve(counts: Sequence[int], terms: Sequence[Term], start: float, share: float) -> Table:
        def report(done: int) -> None:
            if progress is not None:
                progress(int(WHOLE * start + share * done), WHOLE)

        first, second = count_bits(counts, terms)
        if not compiled or first + second <= _PRODUCT_BITS:
            data = layout.job(counts, terms)
            status, found = with_data(SWEEP, sweep.target.rank, data, compiled, report)
            if status != OVERFLOW:
                return found
        pieces: list[tuple[Sequence[int], Sequence[Term]]]
        if first >= second:
            bits = first // 2
            pieces = [(x, terms) for x in zip(*(_halves(count, bits) for count in counts))]
        else:
            tables = [{w: x.factor * c for w, c in x.irreducibles.items()} for x in terms]
            bits = max(_bits(table.values()) for table in tables) // 2
            pieces = [
                (
                    counts,
                    [
                        Term(x.multiple, 1, {w: _halves(c, bits)[k] for w, c in table.items()})
                        for x, table in zip(terms, tables)
                    ],
                )
                for k in (0, 1)
            ]
        high, low = (solve(*x, start + k * share / 2, share / 2) for k, x in enumerate(pieces))
        for weight, count in high.items():
            low[weight] = low.get(weight, 0) + (count << bits)
        return {weight: count for weight, count in low.items() if count}

    return layout.outward(solve([*sweep.character.values()], sweep.terms, 0, 1))
