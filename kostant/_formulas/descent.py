"""The walk of `_walk.leaves` on arrays of states, for the millions of terms at high rank.

It keeps each term's Weyl elements, which the compiled walk has no use for.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from .._roots import RootSystem, Vector
from .._tubes import Orbit, Tubing, orbits, perturbation, whole
from .._walk import Question, depth
from .cones import Array

_BLOCK = 1 << 20  # choices of cosets that are tested at once
_INT64_START = 1 << 50  # no number of a walk is 2^12 times the largest that it starts with


class States(NamedTuple):
    """One row for each state, with `tops` and `gap` as in `leaves`."""

    tops: Array  # (states, 2, rank)
    gap: Array
    signs: Array
    elements: Array  # (states, summands, rank, rank)

    def where(self, chosen: Array | slice) -> "States":
        return States(*(field[chosen] for field in self))


class Cosets(NamedTuple):
    """The fields of an orbit's cosets, as arrays."""

    matrices: Array
    drops: Array
    signs: Array
    thetas: Array


@cache
def _cosets(orbit: Orbit) -> Cosets:
    fields = zip(*((u.matrix, u.drop, u.sign, u.theta) for u in orbit.cosets))
    return Cosets(*(np.array(field, np.int8) for field in fields))


def descend(system: RootSystem, question: Question) -> Iterator[tuple[Tubing, States]]:
    """The leaves of two or three weights, whose depth is in the cone of the positive roots."""
    scale, nudge = perturbation(system)
    start, rank = depth(system, question) or (), system.rank
    tops = [[scale * (x + 1) for x in top] for top in question[:-1]] + [[0] * rank]
    gap = [scale * x + scale // 2 * r - e for x, r, e in zip(start, system.two_rho, nudge)]
    kind = np.int64 if max(*gap, *tops[0], *tops[1]) < _INT64_START else object
    elements = np.tile(np.eye(rank, dtype=np.int8), (1, len(question), 1, 1))
    states = States(
        np.array([tops[:2]], kind), np.array([gap], kind), np.ones(1, np.int8), elements
    )
    return _within(system, (whole(system),), {}, states)


def _within(
    system: RootSystem, pending: tuple[Vector, ...], tubing: dict[int, Vector], states: States
) -> Iterator[tuple[Tubing, States]]:
    tensor = states.elements.shape[1] == 3
    if not pending:
        yield tuple(tubing[i] for i in whole(system)), states
        return
    tube = pending[0]
    if len(tube) == 1:  # Clebsch and Gordan settle a single node
        if tensor:
            states = states.where(states.gap[:, tube[0]] <= states.tops[:, :, tube[0]].min(axis=1))
        yield from _within(system, pending[1:], tubing | {tube[0]: tube}, states)
        return
    states, reach = _supported(system, tube, states)
    for orbit in (orbit for orbit in orbits(system, tube) if orbit.crossings):
        step = 1 + _BLOCK // (len(orbit.crossings) * len(orbit.cosets) ** (1 + tensor))
        for start in range(0, len(reach), step):
            block = slice(start, start + step)
            crossed = _cross(system, orbit, states.where(block), reach[block])
            inner = orbit.parts + pending[1:]
            yield from _within(system, inner, tubing | {orbit.node: tube}, crossed)


def _weights(system: RootSystem, states: States) -> tuple[Array, Array, Array]:
    """The Dynkin labels of the two tops and of the target."""
    x, y = states.tops[:, 0], states.tops[:, 1]
    return x, y, x + y - states.gap @ np.array(system.cartan).T


def _supported(system: RootSystem, tube: Vector, states: States) -> tuple[States, Array]:
    """The states that meet Lidskii's inequalities, and how far each target may move."""
    used = slice(None if states.elements.shape[1] == 3 else 1)
    weights, rooms, slopes = _weights(system, states), [], []
    for orbit in orbits(system, tube):
        cosets, i = _cosets(orbit), orbit.node
        x, y, z = (weight @ cosets.drops[used, i].T for weight in weights)
        rooms.append(states.gap[:, i, None] + z - np.maximum(x, y))
        slopes.append(cosets.thetas[used, i])
    room, slope = np.hstack(rooms), np.hstack(slopes)
    met = np.asarray((room >= 0).all(axis=1))
    return states.where(met), (room[met][:, slope > 0] // slope[slope > 0]).min(axis=1)


def _cross(system: RootSystem, orbit: Orbit, states: States, reach: Array) -> States:
    """The states on each wall of an orbit that is within reach."""
    cosets, i, crossings = _cosets(orbit), orbit.node, np.array(orbit.crossings)
    tensor, slopes = states.elements.shape[1] == 3, cosets.thetas[crossings, i]
    # Entry (state, coset, node) of each is a coordinate of the drop of one weight.
    x, y, z = (np.tensordot(w, cosets.drops, (1, 2)) for w in _weights(system, states))
    level = states.gap[:, i, None] + z[:, crossings, i]
    end = level - slopes * reach[:, None]
    both = (x[:, :, None, i] + y[:, None, : None if tensor else 1, i])[:, None]
    low, high = (pick(level, end)[..., None, None] for pick in (np.minimum, np.maximum))
    n, k, u, v = np.nonzero((low <= both) & (both <= high))
    w, drops = crossings[k], np.stack([x[n, u], y[n, v]], axis=1)
    gap = states.gap[n] + z[n, w] - drops[:, 0] - drops[:, 1]
    gap -= (gap[:, i] // slopes[k])[:, None] * cosets.thetas[w]
    inside = (gap >= 0).all(axis=1)
    n, k, u, v, w, drops, gap = (field[inside] for field in (n, k, u, v, w, drops, gap))
    signs = states.signs[n] * np.sign(slopes[k]) * cosets.signs[u]
    if tensor:
        signs *= cosets.signs[v] * cosets.signs[w]
    steps = cosets.matrices[np.stack([u, v, w] if tensor else [u, w], axis=1)]
    # Entries are at most 2 in size, so float32 is exact, and its product is many times quicker.
    elements = (steps.astype(np.float32) @ states.elements[n].astype(np.float32)).astype(np.int8)
    return States(states.tops[n] - drops @ np.array(system.cartan).T, gap, signs, elements)
