"""Inequalities that keep each argument of Kostant's or Steinberg's sum in its chamber.

The arguments are w x - z or w x + w' y - z, where x, y and z are the root coordinates of the
weights. A wall h takes the value (h w).x + (h w').y - h.z on one, so an inequality is one normal
for each weight, all in one Weyl orbit. No value is 0 at the given point, which is perturbed.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, prod

import numpy as np

from .._chambers.tubes import orbits, whole
from .._chambers.walls import basis_cones, walls
from .._errors import TooLargeError
from .._lie.linear import Vector, identity, negated
from .._lie.systems import RootSystem
from .._polyhedra.arrays import Array, exact_product

MAX_BASES = 2_000_000  # sets of `rank` positive roots, which are searched for a chamber's facets
_BLOCK = 1 << 22  # entries of an array of intermediate results


def check_bases(system: RootSystem) -> None:
    if (size := comb(system.positive_count, system.rank)) > MAX_BASES:
        raise TooLargeError(
            f"the chambers of {system.name} are cut out by cones on up to {size:,} bases of roots, "
            f"past the limit of {MAX_BASES:,}"
        )


@cache
def _normals(system: RootSystem) -> Array:
    """Both normals of each wall, numbered as the facets of `basis_cones` are."""
    return np.array([side for h in walls(system) for side in (negated(h), h)], np.int8)


@cache
def _action(system: RootSystem) -> Array:
    """A row for each Weyl element w, the identity first: the number of h w for each normal h."""
    normals, cartan = _normals(system), np.array(system.cartan, np.int64)
    number = {tuple(h): k for k, h in enumerate(normals.tolist())}
    reflections = [
        np.array([number[tuple(h)] for h in (normals - np.outer(column, row)).tolist()], np.int16)
        for column, row in zip(normals.T, cartan)
    ]
    key = _coordinates(system)  # the images of these determine an element
    levels = [np.arange(len(normals), dtype=np.int16)[None]]
    for _ in range(system.positive_count):
        # Reflection j lengthens w when column j of its matrix, a root, is positive.
        rising = normals[levels[-1][:, key]].sum(axis=1) > 0
        longer = np.vstack([s[levels[-1][rising[:, j]]] for j, s in enumerate(reflections)])
        levels.append(longer[np.unique(longer[:, key], axis=0, return_index=True)[1]])
    return np.vstack(levels)


@cache
def _coordinates(system: RootSystem) -> Array:
    """The numbers of the normals that are the root coordinates themselves."""
    return np.array([2 * walls(system).index(unit) + 1 for unit in identity(system.rank)], np.int64)


def _rows(system: RootSystem, picks: Sequence[Array]) -> Array:
    """The distinct inequalities with these normals. `picks` has an array for each weight."""
    normals = _normals(system)
    shape = (len(normals),) * len(picks)
    *highest, last = np.unravel_index(np.unique(np.ravel_multi_index(picks, shape)), shape)
    return np.hstack([*(normals[k] for k in highest), -normals[last]])


def chamber_rows(system: RootSystem, point: Sequence[Vector]) -> Array:
    """Inequalities that, with dominance, keep each argument in its chamber or out of the cone."""
    check_bases(system)
    action, axes = _action(system), _coordinates(system)
    *highest, target = (exact_product(_normals(system), weight) for weight in point)
    found = []

    def arguments(elements: Sequence[Array], normals: Array) -> Array:
        """The value of each normal on the argument of each choice of Weyl elements."""
        images = [lam[action[:, normals]][w] for lam, w in zip(highest, elements)]
        return sum(images[1:], images[0]) - target[normals]

    def keep(elements: Sequence[Array], normals: Array) -> None:
        found.append(_rows(system, [*(action[w, normals] for w in elements), normals]))

    def within(elements: Sequence[Array]) -> list[Array]:
        """Return the elements with arguments in the cone; bound the rest's least coordinate."""
        values = arguments(elements, axes)
        positive = (values > 0).all(axis=1)
        keep([w[~positive] for w in elements], axes[values[~positive].argmin(axis=1)] - 1)
        return [w[positive] for w in elements]

    # For dominant weights, an element that is outside with the identity is outside with any other.
    every = np.arange(len(action), dtype=np.int64)
    factors = range(len(highest))
    candidates = [within([every * (k == place) for k in factors])[place] for place in factors]
    shares = np.array_split(candidates[0], 1 + prod(map(len, candidates)) * 32 // _BLOCK)
    parts = [within([w.ravel() for w in np.meshgrid(share, *candidates[1:])]) for share in shares]
    valid = [*map(np.concatenate, zip(*parts))]
    positive_normals = np.arange(1, action.shape[1], 2, dtype=np.int64)
    step = _BLOCK // action.shape[1]
    for start in range(0, len(valid[0]), step):
        elements = [w[start : start + step] for w in valid]
        normals, places = _bounding(system, arguments(elements, positive_normals) > 0)
        keep([w[places] for w in elements], normals)
    return np.vstack(found)


def _bounding(system: RootSystem, sides: Array) -> tuple[Array, ...]:
    """Pairs (normal, point): the facets of all the cones on a basis that hold each point.

    This is `chamber_inequalities` for many points at once, with a bit for each.
    """
    count, cones = len(sides), basis_cones(system)
    satisfied = np.zeros((2 * sides.shape[1], count + -count % 64), bool)
    satisfied[0::2, :count], satisfied[1::2, :count] = ~sides.T, sides.T
    bits = np.packbits(satisfied, axis=1).view(np.uint64)
    needed, step = np.zeros_like(bits), max(_BLOCK // 16 // bits.shape[1], 1)
    for start in range(0, cones.shape[1], step):
        block = cones[:, start : start + step]
        holds = np.bitwise_and.reduce(bits[block])
        for facet in block:
            order = np.argsort(facet, kind="stable")
            normals, starts = np.unique(facet[order], return_index=True)
            needed[normals] |= np.bitwise_or.reduceat(holds[order], starts)
    return np.nonzero(np.unpackbits(needed.view(np.uint8), axis=1))


def cell_rows(system: RootSystem, point: Sequence[Vector]) -> Array:
    """Inequalities that, with dominance, keep Steinberg's arguments on their sides of each wall."""
    found = []
    for orbit in orbits(system, whole(system)):
        normals = np.array([u.matrix[orbit.node] for u in orbit.cosets], np.int8)
        x, y, z = np.array([*_tight(system, normals, point)], np.int64).reshape(-1, 3).T
        found.append(np.hstack([normals[x], normals[y], -normals[z]]))
    return np.vstack(found)


def _tight(system: RootSystem, normals: Array, point: Sequence[Vector]) -> Iterator[Vector]:
    """The triples of normals of one orbit that are positive at a point, and no lesser one is."""
    on_weights = normals @ np.array(system.to_roots, np.int64)
    # Entry (j, k): normal k is less than normal j on all dominant weights.
    less = (on_weights[:, None] >= on_weights).all(axis=2) & ~np.eye(len(normals), dtype=bool)
    values, slacks = [], []
    ceiling = 8 * sum(abs(x) for weight in point for x in weight)
    for weight, sign in zip(point, (1, 1, -1)):
        value = sign * exact_product(normals, weight).astype(object)
        below = less if sign > 0 else less.T
        values.append(value.tolist())
        slacks.append([min(v - value[row], default=ceiling) for v, row in zip(value, below)])
    order = sorted(range(len(normals)), key=values[1].__getitem__)
    ranked = sorted(values[1])
    for i, (x, x_slack) in enumerate(zip(values[0], slacks[0])):
        for k, (z, z_slack) in enumerate(zip(values[2], slacks[2])):
            high = bisect_left(ranked, min(x_slack, z_slack) - x - z)
            for j in order[bisect_left(ranked, -x - z) : high]:
                if x + values[1][j] + z < slacks[1][j]:
                    yield i, j, k
