"""Laying out a job for the kernel of `general/sweeps.py`, with charges and counts of any size."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain
from math import inf, lcm
from operator import add, itemgetter, mul, sub
from typing import Any, NamedTuple

from .._interrupts import cached_property
from .._lie.linear import Vector, dot, ratio
from .._lie.products import Part, Reductive, Table, Weight, plain
from .._questions import Progress
from .._runtime.jobs.machine import COUNT_LIMIT, LABELS, OVERFLOW, WHOLE
from .._runtime.jobs.run import Entry, Job, run_once
from .general import sweeps
from .general.tables import BONDS

SWEEP = Entry(sweeps.sweep, "powers and branching", 61)

_MOST_COORDINATE = 1 << 50  # compiled code takes only tables whose coordinates stay below this
_LONGEST_TAIL = 7  # nodes; a larger block seldom lacks a dominant image, so is seldom skipped
_BRIEF_WORK = 1 << 16  # look-ups of a first attempt, which are cheap to repeat in a second thread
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
    weights: int  # how many weights all the orbits hold
    target: Reductive
    matrix: Sequence[Weight] | None = None  # positive roots must not go to a negative height


def _nodes(parts: Iterable[Part]) -> list[int]:
    return [k for _, place in parts for k in range(place.start, place.stop)]


@lru_cache(maxsize=64)
def _neighbours(systems: tuple[Any, ...], spare: int) -> list[int]:
    """The kernel's section NEIGHBOURS for these simple factors, padded with the index `spare`."""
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


def _walk_order(parts: Sequence[Part]) -> tuple[list[int], int]:
    """The nodes with a longest tail first, and its length. Only its last node has other bonds."""

    def tail(part: Part) -> list[int]:
        system, nodes = part.system, _nodes([part])
        if system.family == "E":
            return nodes[:2:-1]
        ends = {"A": 0, "B": 1, "C": 1, "D": 2, "F": 2, "G": 1}
        return nodes[: system.rank - ends[system.family]]

    first = max(map(tail, parts), key=len, default=[])
    return first + [k for k in _nodes(parts) if k not in first], min(len(first), _LONGEST_TAIL)


def _gains(steps: Sequence[Vector], columns: Sequence[int], tail: int) -> Iterator[int]:
    """The section GAINS. A block permutes some e_i, so a weight gains most from the largest."""
    for size in range(1, tail + 1):
        for j in columns:
            values = [*accumulate((-step[j] for step in steps[:size]), initial=0)]
            yield from map(sub, accumulate(sorted(values, reverse=True)), accumulate(values[:-1]))


def _label_bound(parts: Iterable[Part], weights: Iterable[Weight]) -> int:
    """A bound on the labels in the Weyl orbits of these dominant weights."""
    most = [*map(max, zip(*weights))]
    return max((dot(system.highest_coroot, most[place]) for system, place in parts), default=0)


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
            scale = lcm(*{x.denominator for x in {*chain(*sweep.character)}})
            self._scale = scale * lcm(*{x.denominator for row in sweep.matrix for x in row})
        self._walked, self._tail = (nodes, 0) if sweep.matrix is None else _walk_order(sweep.parts)

    @cached_property
    def _inward(self) -> Callable[[Weight], Vector]:
        """The map from a weight to the kernel's coordinates."""
        ordered: Any = tuple if self._in_order else itemgetter(*self._order)
        if not self.sweep.target.charges:
            return ordered
        scales = [1] * self._nodes + [self._scale] * (len(self._order) - self._nodes)
        return lambda weight: tuple(map(int, map(mul, ordered(weight), scales)))

    def outward(self, table: Table) -> Table:
        """The table, with its weights taken back from the kernel's coordinates."""
        if self._scale > 1:
            n, scale = self._nodes, self._scale
            table = {(*w[:n], *(ratio(x, scale) for x in w[n:])): c for w, c in table.items()}
        if self._in_order:
            return table
        back = itemgetter(*map(self._order.index, range(len(self._order))))
        return {back(weight): count for weight, count in table.items()}

    @cached_property
    def _columns(self) -> list[Weight]:
        """The matrix's columns in the kernel's order and scale, then a column for the height."""
        rows, heights = self.sweep.matrix or (), self.sweep.target.heights
        columns = [*zip(*rows)]
        scales = [1] * self._nodes + [self._scale] * (len(columns) - self._nodes)
        scaled = [tuple([plain(x * n) for x in columns[k]]) for k, n in zip(self._order, scales)]
        return [*scaled, tuple([dot(heights, row) for row in rows])]

    def _point(self, weight: Weight) -> Vector:
        """A weight as the kernel's point: its walked labels, its image and the image's height."""
        if self.sweep.matrix is None:
            return (*self._inward(weight), 0)
        images = [int(sum(map(mul, weight, column))) for column in self._columns]
        return (*[weight[k] for k in self._walked], *images)

    @cached_property
    def _orbits(self) -> list[Vector]:
        if self.sweep.matrix is None:
            return [(*x, 0) for x in map(self._inward, self.sweep.character)]
        return [*map(self._point, self.sweep.character)]

    @cached_property
    def _sizes(self) -> tuple[int, int]:
        """A bound on the size of a charge in the table, and one on its labels."""
        sweep, nodes = self.sweep, self._nodes
        if sweep.matrix is not None:
            largest = max(
                _label_bound(sweep.parts, sweep.character), max(map(abs, chain(*sweep.character)))
            )
            most = (
                int(largest * self._scale * max(sum(map(abs, x)) for x in zip(*sweep.matrix))) + 1
            )
            return most, most
        starts = [term.irreducibles for term in sweep.terms]
        multiple, carried = max(term.multiple for term in sweep.terms), self._order[nodes:]
        charges = [
            max((max(map(abs, map(itemgetter(k), x))) for x in tables for k in carried), default=0)
            for tables in ([sweep.character], starts)
        ]
        marks = max((max(system.highest_coroot) for system, _ in sweep.parts), default=0)
        total = max(max(map(sum, table)) for table in starts) + len(carried) * charges[1]
        labels = multiple * _label_bound(sweep.parts, sweep.character) + marks * (
            int(total) + 1 + nodes
        )
        return int(self._scale * (multiple * charges[0] + charges[1])) + 1, labels

    @property
    def fits(self) -> bool:
        """Whether compiled code can hold the weights."""
        return max(self._sizes) * self.sweep.target.rank**3 < _MOST_COORDINATE

    def job(self, counts: Sequence[int], terms: Sequence[Term]) -> list[int]:
        """The kernel's data, with these counts and terms in place of the sweep's own."""
        sweep, rank, (bias, labels) = self.sweep, len(self._order), self._sizes
        shift = (1,) * self._nodes + (bias,) * (rank - self._nodes)
        size = len(next(iter(sweep.character)))
        roots = dict(zip(_nodes(sweep.parts), _simple_roots(sweep.parts, size)))
        steps, width = [self._point(roots[k]) for k in self._walked], len(self._orbits[0])
        tested = [*range(len(steps), len(steps) + self._nodes), width - 1]
        depth = sum(system.positive_count for system, _ in sweep.parts)
        term_data: list[int] = []
        for multiple, factor, table in terms:
            term_data += multiple, factor, len(table)
            for weight, count in table.items():
                term_data += map(add, self._inward(weight), shift)
                term_data.append(count)
        sections = (
            [*chain(*steps)],
            [*_gains(steps, tested, self._tail)],
            _neighbours(tuple(system for system, _ in self._parts), rank),
            shift,
            [*chain.from_iterable([(*x, n) for x, n in zip(self._orbits, counts) if n])],
            term_data,
        )
        straightens = int(sweep.matrix is None)
        job = [len(steps), width, self._nodes, straightens, max(2 * bias, labels + 1), depth]
        job += [min(sweep.weights, COUNT_LIMIT // WHOLE), self._tail, sweeps.END + 1]
        for section in sections:
            job.append(job[-1] + len(section))
        assert len(job) == sweeps.END + 1 - LABELS
        return [*chain(job, *sections)]


def _bits(counts: Iterable[int]) -> int:
    return max(map(int.bit_length, counts), default=0)


def count_bits(counts: Iterable[int], terms: Sequence[Term]) -> tuple[int, int]:
    """The bit lengths of the character's counts and of the terms', which are multiplied."""
    return _bits(counts), max(_bits(x.irreducibles.values()) + x.factor.bit_length() for x in terms)


def _halves(count: int, bits: int) -> tuple[int, int]:
    """high and low with count = high * 2^bits + low, each of the sign of the count."""
    high, low = divmod(abs(count), 1 << bits)
    return (high, low) if count > 0 else (-high, -low)


def run_sweep(layout: Layout, compiled: bool, progress: Progress = None) -> Table:
    """The table that a sweep gives. It is linear in the counts, so long ones go in pieces."""
    sweep = layout.sweep
    work = sweep.weights * (1 + 2 * sum(len(term.irreducibles) for term in sweep.terms))

    def solve(counts: Sequence[int], terms: Sequence[Term], start: float, share: float) -> Table:
        def report(done: int) -> None:
            if progress is not None:
                progress(int(WHOLE * start + share * done), WHOLE)

        first, second = count_bits(counts, terms)
        if not compiled or first + second <= _PRODUCT_BITS:
            data, seconds = layout.job(counts, terms), inf if work >= _BRIEF_WORK else 0
            job = Job(SWEEP, sweep.target.rank, data, 0, seconds, unwatched=_BRIEF_WORK)
            status, found = run_once(job, compiled, report)
            if status != OVERFLOW:
                return found
        pieces: list[tuple[Sequence[int], Sequence[Term]]]
        if first >= second:
            bits = first // 2
            pieces = [(x, terms) for x in zip(*(_halves(count, bits) for count in counts))]
        else:
            tables = [{w: x.factor * c for w, c in x.irreducibles.items()} for x in terms]
            bits = max(_bits(table.values()) for table in tables) // 2
            pieces = []
            for k in (0, 1):
                halves = [{w: _halves(c, bits)[k] for w, c in table.items()} for table in tables]
                pieces.append((counts, [Term(x.multiple, 1, y) for x, y in zip(terms, halves)]))
        high, low = (solve(*x, start + k * share / 2, share / 2) for k, x in enumerate(pieces))
        for weight, count in high.items():
            low[weight] = low.get(weight, 0) + (count << bits)
        return {weight: count for weight, count in low.items() if count}

    return layout.outward(solve([*sweep.character.values()], sweep.terms, 0, 1))
