"""Laying out a job for the kernel of `general/restrictions.py`, if its weights fit in words."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import accumulate, chain
from math import inf, lcm, log, prod
from typing import NamedTuple

from .._lie.linear import Matrix, Vector, dot, identity, negated, ratio
from .._lie.products import Reductive, Table, Weight
from .._lie.systems import RootSystem
from .._questions import Progress
from .._runtime.jobs.machine import COUNT_LIMIT, LABELS, WHOLE
from .._runtime.jobs.run import Entry, Job, run_once
from .general import restrictions

RESTRICT = Entry(restrictions.restrict, "branching", 61)

_WORD_BITS = 61
_MOST_LISTED = 1 << 20  # images, in the list of one orbit and in all the earlier lists
_REUSE = 12  # the lists are meant to be so many times shorter than the character
_BRIEF_WEIGHTS = 1 << 22  # these take too little time to be watched from a second thread


class _Coset(NamedTuple):
    """A shortest element u s of a coset, where u is an earlier one and s reflects at a node."""

    earlier: int
    node: int
    root: Vector  # u of the node's simple root, in simple-root coordinates
    descents: Vector  # the nodes whose simple roots u s makes negative


def _order_of(system: RootSystem, nodes: Iterable[int]) -> int:
    """The order of the Weyl group that the reflections at some nodes generate."""
    return prod(part.system.weyl_order for part in system.subdiagrams(nodes))


@cache
def _chain(system: RootSystem) -> Vector:
    """The nodes in an order whose first k, for each k, have a large Weyl group."""
    left, taken = {*range(system.rank)}, []
    while left:
        taken.append(max(left, key=lambda node: _order_of(system, left - {node})))
        left.remove(taken[-1])
    return tuple(reversed(taken))


@cache
def _cosets(system: RootSystem, level: int) -> list[_Coset]:
    """The cosets of the Weyl group of the chain's first nodes, by that of all but the last.

    An element is kept as its images of the simple roots. Their coordinates at the last node tell
    its coset. The identity has the number 0, and is not in the list.
    """
    *_, last = nodes = _chain(system)[:level]
    elements, found = [{j: identity(system.rank)[j] for j in nodes}], []
    seen = set[Vector]()
    for earlier, u in enumerate(elements):
        for j in (j for j in nodes if u[j][last] > 0):
            bonds = system.cartan[j]
            if (key := tuple([u[i][last] - bonds[i] * u[j][last] for i in nodes])) not in seen:
                seen.add(key)
                elements.append(
                    {i: tuple([x - bonds[i] * y for x, y in zip(u[i], u[j])]) for i in nodes}
                )
                descents = tuple([i for i, x in zip(nodes, key) if x < 0])
                found.append(_Coset(earlier, j, u[j], descents))
    return found


@lru_cache(maxsize=256)
def _extreme_forms(system: RootSystem, rows: Matrix) -> set[Vector]:
    """Linear forms whose values at lam bound each coordinate of the images of V(lam)."""
    roots, found = [*zip(*system.cartan)], set()
    for column in zip(*rows):
        for form in [*column], [*negated(column)]:
            while (lowest := min((dot(form, root), i) for i, root in enumerate(roots)))[0] < 0:
                form[lowest[1]] -= lowest[0]
            found.add(tuple(form))
    return found


@lru_cache(maxsize=64)
def _sections(system: RootSystem, images: Vector, bits: int) -> tuple[list[int], ...]:
    """The sections UNITS and COSETS, and the length of each level in the latter."""
    place = {node: k for k, node in enumerate(_chain(system))}
    units = [1 << place[node] * bits for node in range(system.rank)]
    roots = [*zip(*system.cartan)]
    root_images, cosets, lengths = [dot(images, root) for root in roots], list[int](), []
    for level in range(1, system.rank + 1):
        kept = [unit * (place[node] < level - 1) for node, unit in enumerate(units)]
        root_labels = [dot(kept, root) for root in roots]
        for u in _cosets(system, level):
            cosets += u.earlier, place[u.node], dot(u.root, root_labels), dot(u.root, root_images)
            cosets.append(sum(1 << place[node] for node in u.descents))
        lengths.append(restrictions.COSET_FIELDS * len(_cosets(system, level)))
    return [*chain(*zip(units, images))], cosets, lengths


class Packing:
    """How the weights of some irreducibles of a simple algebra, and their images, fill words."""

    def __init__(
        self, system: RootSystem, table: Table, sub: Reductive, matrix: Sequence[Weight]
    ) -> None:
        self._system, self._sub = system, sub
        self._scale = lcm(*{x.denominator for row in matrix for x in row})
        self._scales = [self._scale if k in sub.charges else 1 for k in range(sub.rank)]
        self._rows = tuple(tuple(int(x * n) for x, n in zip(row, self._scales)) for row in matrix)
        self._label_bits = int(max(dot(system.highest_coroot, lam) for lam in table)).bit_length()
        self._image_bits = _WORD_BITS + 1
        if (self._label_bits + 1) * system.rank <= _WORD_BITS:
            forms = _extreme_forms(system, self._rows)
            reach = max(dot(form, lam) for form in forms for lam in table)
            self._image_bits = max(int(reach).bit_length() + 1, 2)

    def fits(self, dimension: int) -> bool:
        """Whether the words, and the counts of a character of this dimension, fit in 64 bits."""
        return self._image_bits * self._sub.rank <= _WORD_BITS and dimension < COUNT_LIMIT

    def _bottom(self, weights: int) -> int:
        """The level to list. A character has about weights^(k / rank) projections to level k."""
        system, most = self._system, min(weights / _REUSE, _MOST_LISTED)
        level = int(system.rank * log(max(most, 1)) / log(weights + 1))
        while _order_of(system, _chain(system)[:level]) > _MOST_LISTED:
            level -= 1
        return level

    def _job(self, character: Table, weights: int) -> list[int]:
        system, bits, bottom = self._system, self._image_bits, self._bottom(weights)
        fields, half = [1 << k * bits for k in range(self._sub.rank)], 1 << bits - 1
        images = tuple([dot(row, fields) for row in self._rows])
        units, cosets, lengths = _sections(system, images, self._label_bits)
        longest = min(_order_of(system, _chain(system)[:bottom]), weights)
        signs = half * sum(fields[k] for k in self._sub.nodes)
        job = [system.rank, bottom, self._label_bits, 2 * half - 1, half * sum(fields), signs]
        job += [longest, longest + 1 + min(2 * weights, _MOST_LISTED)]
        sizes = len(fields), len(units), system.rank + 1, len(cosets)
        job += accumulate(
            (*sizes, len(character) * (system.rank + 1)), initial=restrictions.END + 1
        )
        job += [half] * len(fields) + units
        job += accumulate(lengths, initial=job[restrictions.COSETS - LABELS])
        job += cosets
        job += chain.from_iterable([(*weight, count) for weight, count in character.items()])
        return job

    def restrict(self, character: Table, weights: int, compiled: bool, progress: Progress) -> Table:
        """The dominant part of the restriction of a character that has so many weights."""

        def report(done: int) -> None:
            if progress is not None:
                progress(done, WHOLE)

        seconds = 0 if weights < _BRIEF_WEIGHTS else inf
        job = Job(RESTRICT, self._sub.rank, self._job(character, weights), 0, seconds)
        _, found = run_once(job, compiled, report)
        if self._scale == 1:
            return found
        return {tuple(map(ratio, weight, self._scales)): n for weight, n in found.items()}
