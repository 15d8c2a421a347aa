"""The walk of `walk.leaves` on arrays of states, for the millions of terms at high rank.

It keeps each term's Weyl elements, which the compiled walk has no use for.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from .._lie.linear import Vector
from .._lie.systems import RootSystem
from .._polyhedra.arrays import Array
from .._questions import TENSOR, Question
from .tubes import Orbit, Tubing, orbits, whole
from .walk import start

_BLOCK = 1 << 20  # choices of cosets that are tested at once
_INT64_START = 1 << 50  # no number of a walk is 2^12 times the largest that it starts with


class States(NamedTuple):
    """States of a walk, one in each row. `highest_weights` and `gap` are as in `walk.Start`."""

    highest_weights: Array  # (states, 2, rank)
    gap: Array
    signs: Array
    elements: Array  # (states, summands, rank, rank)

    def where(self, chosen: Array | slice) -> "States":
        return States(*(field[chosen] for field in self))


class Cosets(NamedTuple):
    """The fields of an orbit's cosets, as arrays."""

    matrices: Array
    offsets: Array
    signs: Array
    thetas: Array


@cache
def _cosets(orbit: Orbit) -> Cosets:
    fields = zip(*((u.matrix, u.offset, u.sign, u.theta) for u in orbit.cosets))
    return Cosets(*(np.array(field, np.int8) for field in fields))


def descend(question: Question) -> Iterator[tuple[Tubing, States]]:
    """The leaves of a multiplicity or a tensor coefficient."""
    if (first := start(question)) is None:
        return iter(())
    system, (highest_weights, gap) = question.system, first
    kind = np.int64 if max(*gap, *map(max, highest_weights)) < _INT64_START else object
    elements = np.tile(np.eye(system.rank, dtype=np.int8), (1, len(question.weights), 1, 1))
    signs = np.ones(1, np.int8)
    states = States(np.array([highest_weights], kind), np.array([gap], kind), signs, elements)
    return _within(question, (whole(system),), {}, states)


def _within(
    question: Question, pending: tuple[Vector, ...], tubing: dict[int, Vector], states: States
) -> Iterator[tuple[Tubing, States]]:
    """The leaves below some states, given the tubes still `pending` and the tubing so far."""
    system, tensor = question.system, question.operation is TENSOR
    if not pending:
        yield tuple(tubing[i] for i in whole(system)), states
        return
    tube = pending[0]
    if len(tube) == 1:  # Clebsch and Gordan settle a single node
        if tensor:
            least_label = states.highest_weights[:, :, tube[0]].min(axis=1)
            states = states.where(states.gap[:, tube[0]] <= least_label)
        yield from _within(question, pending[1:], tubing | {tube[0]: tube}, states)
        return
    states, travel = _supported(question, tube, states)
    for orbit in (orbit for orbit in orbits(system, tube) if orbit.crossings):
        step = 1 + _BLOCK // (len(orbit.crossings) * len(orbit.cosets) ** (1 + tensor))
        for low in range(0, len(travel), step):
            block = slice(low, low + step)
            crossed = _cross(question, orbit, states.where(block), travel[block])
            inner = orbit.parts + pending[1:]
            yield from _within(question, inner, tubing | {orbit.node: tube}, crossed)


def _weights(system: RootSystem, states: States) -> tuple[Array, Array, Array]:
    """The Dynkin labels of the two highest weights and of the target."""
    x, y = states.highest_weights[:, 0], states.highest_weights[:, 1]
    return x, y, x + y - states.gap @ np.array(system.cartan, np.int64).T


def _supported(question: Question, tube: Vector, states: States) -> tuple[States, Array]:
    """The states that meet Lidskii's inequalities, and how far each target may move."""
    system, used = question.system, slice(None if question.operation is TENSOR else 1)
    weights, rooms, slopes = _weights(system, states), [], []
    for orbit in orbits(system, tube):
        cosets, i = _cosets(orbit), orbit.node
        x, y, z = (weight @ cosets.offsets[used, i].T for weight in weights)
        rooms.append(states.gap[:, i, None] + z - np.maximum(x, y))
        slopes.append(cosets.thetas[used, i])
    room, slope = np.hstack(rooms), np.hstack(slopes)
    met = np.asarray((room >= 0).all(axis=1))
    return states.where(met), (room[met][:, slope > 0] // slope[slope > 0]).min(axis=1)


def _cross(question: Question, orbit: Orbit, states: States, travel: Array) -> States:
    """The states on each wall of an orbit that the target crosses."""
    cosets, i, crossings = _cosets(orbit), orbit.node, np.array(orbit.crossings, np.int64)
    system, tensor = question.system, question.operation is TENSOR
    slopes = cosets.thetas[crossings, i]
    # Entry (state, coset, node) of each is a coordinate of the offset of one weight.
    x, y, z = (np.tensordot(w, cosets.offsets, (1, 2)) for w in _weights(system, states))
    level = states.gap[:, i, None] + z[:, crossings, i]
    end = level - slopes * travel[:, None]
    both = (x[:, :, None, i] + y[:, None, : None if tensor else 1, i])[:, None]
    low, high = (pick(level, end)[..., None, None] for pick in (np.minimum, np.maximum))
    n, k, u, v = np.nonzero((low <= both) & (both <= high))
    w, offsets = crossings[k], np.stack([x[n, u], y[n, v]], axis=1)
    gap = states.gap[n] + z[n, w] - offsets[:, 0] - offsets[:, 1]
    gap -= (gap[:, i] // slopes[k])[:, None] * cosets.thetas[w]
    inside = (gap >= 0).all(axis=1)
    n, k, u, v, w, offsets, gap = (field[inside] for field in (n, k, u, v, w, offsets, gap))
    signs = states.signs[n] * np.sign(slopes[k]) * cosets.signs[u]
    if tensor:
        signs *= cosets.signs[v] * cosets.signs[w]
    steps = cosets.matrices[np.stack([u, v, w] if tensor else [u, w], axis=1)]
    # No entry is above a mark, so float32 is exact, and its product is many times quicker.
    elements = (steps.astype(np.float32) @ states.elements[n].astype(np.float32)).astype(np.int8)
    highest_weights = states.highest_weights[n] - offsets @ np.array(system.cartan, np.int64).T
    return States(highest_weights, gap, signs, elements)
