"""How many jumps a sum has, under three ways to choose the move in each subdiagram.

The walk is followed in floats, on a seeded sample of its walls, so the counts are estimates.
The last two axes of an array of weights are the three weights and their labels.
"""

from functools import cache
from itertools import permutations
from statistics import median
from typing import NamedTuple

import numpy as np

from kostant._chambers.tubes import orbits, whole
from kostant._input.names import parse_name
from kostant._lie.systems import RootSystem

from .long_sums import questions
from .timing import Line

ALGEBRAS = ("A6", "B5", "D6", "F4", "E6")

_CLOSED = ("A1", "A2")  # the walk settles these at once
_TESTED = 300  # of the walls that are crossed at a node
_FOLLOWED = 12, 1  # of those that pass: in the whole diagram, and below it
_PAST = 1 + 1e-9  # a move ends just outside the support


class Shape(NamedTuple):
    images: list[
        np.ndarray
    ]  # for each node and coset u, from the labels of x to coordinates of u x
    to_labels: np.ndarray
    bounds: np.ndarray  # Lidskii's inequalities, each a form on the three weights
    roots: np.ndarray  # by their labels, the highest first
    density: np.ndarray  # of the walls along each


@cache
def _shape(system: RootSystem) -> Shape:
    to_roots, unit = np.array(system.to_roots) / system.determinant, np.eye(system.rank, dtype=int)
    images = [to_roots - [u.offset for u in x.cosets] for x in orbits(system, whole(system))]
    forms = [image[:, i] for i, image in enumerate(images)]
    triples = [(u, -u[[*system.opposite]], rows[0]) for rows in forms for u in rows]
    bounds = np.array([order for triple in triples for order in permutations(triple)])
    roots = np.array([system.labels(x) for x in reversed(system.positive_roots)])
    roots = np.concatenate([roots, -roots])
    density = sum(abs(rows @ roots.T).sum(0) * len(rows) ** 2 for rows in forms)
    to_labels = np.array([system.labels(x) for x in unit.tolist()])
    return Shape(images, to_labels, bounds, roots, np.asarray(density))


def _rooms(system: RootSystem, weights: np.ndarray) -> np.ndarray:
    return np.tensordot(weights, _shape(system).bounds, ((-2, -1), (1, 2)))


def _move(
    system: RootSystem, weights: np.ndarray, movers: int, any_root: bool
) -> tuple[np.ndarray, np.ndarray]:
    """The weights with the mover first, and its way out of the support. It must stay dominant."""
    shape = _shape(system)
    roots = shape.roots if any_root else shape.roots[:1]
    falls = -(shape.bounds[:, :movers] @ roots.T)
    rooms = _rooms(system, weights)[:, None, None]
    travel = np.where(falls > 1e-9, rooms / np.maximum(falls, 1e-9), 1e30).min(0) * _PAST
    dominant = (weights[:movers, None] + travel[..., None] * roots >= 0).all(-1)
    cost = np.where(dominant, travel * shape.density[: len(roots)], np.inf)
    mover, root = np.unravel_index(cost.argmin(), cost.shape)
    return np.roll(weights, -mover, 0), travel[mover, root] * roots[root]


def _crossed(
    images: np.ndarray, node: int, weights: np.ndarray, way: np.ndarray, chance: np.random.Generator
) -> tuple[int, np.ndarray]:
    """How many walls a node has on the way, and the coordinates of the weights on a sample.

    A wall belongs to two dual nodes, and counts at the one where the mover's coordinate falls.
    """
    (z, x, y), falls = weights @ images[:, node].T, -(images[:, node] @ way)
    pairs, crossings = np.add.outer(x, y).ravel(), np.flatnonzero(falls > 1e-9)
    order = pairs.argsort()
    low, high = (np.searchsorted(pairs[order], (end - z)[crossings]) for end in (0, falls))
    total = int((ends := np.cumsum(high - low))[-1]) if len(crossings) else 0
    chosen = chance.choice(total, min(total, _TESTED), replace=False)
    k = np.searchsorted(ends, chosen, "right")
    w, pair = crossings[k], order[high[k] - (ends[k] - chosen)]
    u, v = np.divmod(pair, len(images))
    moved = weights[0] + np.outer((z[w] + pairs[pair]) / falls[w], way)
    first = np.einsum("nij,nj->ni", images[w], moved)
    return total, np.stack([first, images[u] @ weights[1], images[v] @ weights[2]], 1)


def jumps(
    system: RootSystem, weights: np.ndarray, movers: int, any_root: bool, seed: int = 0
) -> float:
    """Those of the whole walk, if so many of the weights may move."""
    chance = np.random.default_rng(seed)

    def below(system: RootSystem, weights: np.ndarray, followed: int) -> float:
        shape, found = _shape(system), 0.0
        weights, way = _move(system, weights, movers, any_root)
        for node, images in enumerate(shape.images):
            total, coordinates = _crossed(images, node, weights, way, chance)
            labels = coordinates @ shape.to_labels
            parts = system.subdiagrams(tuple(j for j in whole(system) if j != node))
            for part, nodes in parts:
                labels = labels[(_rooms(part, labels[..., nodes]) > 0).all(-1)]
            if len(labels):
                walked = [(part, nodes) for part, nodes in parts if part.name not in _CLOSED]
                deeper = [
                    sum(below(part, wall[:, nodes], _FOLLOWED[1]) for part, nodes in walked)
                    for wall in labels[:followed]
                ]
                found += total * len(labels) / len(coordinates) * (1 + float(np.mean(deeper)))
        return found

    return below(system, weights, _FOLLOWED[0])


def _line(name: str) -> Line:
    system, chance, counts = parse_name(name), np.random.default_rng(0), []
    for lam, mu, nu in questions("tensor", name):
        weights = np.array([system.dual(nu), lam, mu]) + chance.random((3, system.rank))
        counts.append([jumps(system, weights, *way) for way in ((1, False), (3, False), (3, True))])
    fixed, ours, freest = np.transpose(counts)
    return {"case": name, "jumps": median(ours), "gains": [fixed / ours, ours / freest]}


def run() -> list[Line]:
    return [*map(_line, ALGEBRAS)]
