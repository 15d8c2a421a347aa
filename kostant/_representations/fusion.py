"""Fusion at a level, by the rule of Kac and Walton.

A tensor product's summands are reflected into the alcove by the affine Weyl group, with signs.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, compress, islice
from math import inf

from .._errors import excerpt
from .._lie.linear import Matrix, Vector, dot, identity
from .._lie.products import Reductive, Table
from .._lie.systems import RootSystem
from .._planning import counts
from .._planning.factors import simple_listing
from .._planning.options import Options
from .._planning.planner import follow
from .._planning.routes import Route
from .._planning.shortcut import shortcut
from .._questions import DECOMPOSE, TENSOR, Question

_MOST_ALCOVES = 5000
_FEW = 100  # summands, which are reflected without NumPy


@cache
def _comarks(system: RootSystem) -> Vector:
    return system.coroot(system.marks)


@cache
def _affine_roots(system: RootSystem) -> Matrix:
    """The labels of the simple roots, then of the lowest root. The affine label is last."""
    finite = (*zip(*system.cartan), tuple(-x for x in system.labels(system.marks)))
    return tuple((*root, -dot(_comarks(system), root)) for root in finite)


def _checked(group: Reductive, weights: Sequence[Vector], level: int) -> RootSystem:
    if (system := group.simple) is None:
        raise ValueError(
            f"fusion needs a simple algebra, and {group} is not one: fuse each factor at its own "
            "level"
        )
    for name, weight in zip(("lam", "mu", "nu"), weights):
        if (own := dot(_comarks(system), weight)) > level:
            raise ValueError(
                f"{name} = {excerpt(weight)} has level {excerpt(own)}, so it is outside the alcove "
                f"of level {excerpt(level)}"
            )
    return system


def _shifted(system: RootSystem, weight: Sequence[int], level: int) -> list[int]:
    """The affine labels of weight + rho."""
    return [*(x + 1 for x in weight), level - dot(_comarks(system), weight) + 1]


def _folded(system: RootSystem, table: Table, level: int) -> Table:
    """Reflect each summand into the alcove, with a sign. Those on a wall drop out."""
    roots, found = _affine_roots(system), Counter[Vector]()
    for weight, count in table.items():
        point = _shifted(system, weight, level)
        while (lowest := min(point)) < 0:
            root = roots[point.index(lowest)]
            point, count = [x - lowest * y for x, y in zip(point, root)], -count
        if lowest:
            found[tuple([x - 1 for x in point[:-1]])] += count
    return {nu: found[nu] for nu in table if found[nu]}


def _folded_in_arrays(system: RootSystem, table: Table, level: int) -> Table:
    """The same, for numbers that fit in 64 bits. An image that survives is itself a summand."""
    import numpy as np

    size, roots = len(table), np.array(_affine_roots(system), np.int64)
    weights = np.fromiter(chain.from_iterable(table), np.int64).reshape(size, -1)
    counts = np.fromiter(table.values(), np.int64, size)
    labels = np.hstack([weights, level - weights @ np.array(_comarks(system))[:, None]]) + 1
    inside = labels[:, -1] > 0
    left = np.flatnonzero(~inside)
    while len(left):
        nodes = labels[left].argmin(axis=1)
        least = labels[left, nodes]
        counts[left] *= np.sign(least)
        left, nodes, least = left[least < 0], nodes[least < 0], least[least < 0]
        labels[left] -= least[:, None] * roots[nodes]
    keys = labels[:, :-1] @ (level + 3) ** np.arange(system.rank)
    distinct, places = np.unique(keys, return_inverse=True)
    totals = np.zeros(len(distinct), np.int64)
    np.add.at(totals, places, counts)
    fused = totals[places] * inside
    return dict(zip(compress(table, fused.tolist()), fused[fused != 0].tolist()))


def fuse(group: Reductive, weights: Sequence[Vector], level: int, options: Options) -> Table:
    system = _checked(group, weights, level)
    table = simple_listing(Question(DECOMPOSE, system, tuple(weights)), options)
    if sum(dot(_comarks(system), x) for x in weights) <= level:
        return dict(table)
    fits = max((level + 3) ** system.rank, level << 16, sum(table.values())) < 1 << 62
    return (_folded_in_arrays if len(table) > _FEW and fits else _folded)(system, table, level)


def _images(
    system: RootSystem, weights: Sequence[Vector], level: int
) -> Iterator[tuple[int, Vector]]:
    """The dominant images of nu that are below lam + mu, with their signs. Longer w go higher.

    An alcove is kept as the images of the affine fundamental weights.
    """
    lam, mu, nu = weights
    point, roots, top = (
        _shifted(system, nu, level),
        _affine_roots(system),
        [x + y for x, y in zip(lam, mu)],
    )
    queue, seen = [(1, nu, [*identity(system.rank), (0,) * system.rank])], {nu}
    for sign, image, corners in queue:
        depth = system.root_coordinates([x - y for x, y in zip(top, image)])
        if depth is None or min(depth) < 0:
            continue
        yield sign, image
        for i, root in enumerate(roots):
            wall = [
                sum(x * corner[k] for x, corner in zip(root, corners) if x)
                for k in range(system.rank)
            ]
            beyond = tuple([x - point[i] * y for x, y in zip(image, wall)])
            if min(beyond) >= 0 and beyond not in seen:
                seen.add(beyond)
                moved = tuple([x - y for x, y in zip(corners[i], wall)])
                queue.append((-sign, beyond, [*corners[:i], moved, *corners[i + 1 :]]))


def coefficient(group: Reductive, weights: Sequence[Vector], level: int, options: Options) -> int:
    system, (lam, mu, nu) = _checked(group, weights, level), weights
    images = [
        *islice(_images(system, weights, level), _MOST_ALCOVES * 8 // max(system.rank, 8) + 1)
    ]

    def by_coefficients(options: Options) -> int:
        total, quick = 0, shortcut(TENSOR, system).of_coordinates
        for done, (sign, image) in enumerate(images):
            stage = options.stage(done, len(images))
            if (value := quick([*lam, *mu, *image])) is None:
                value = counts.answer(Question(TENSOR, system, (lam, mu, image)), stage)
            total += sign * value
        return total

    def from_product(options: Options) -> int:
        return fuse(group, (lam, mu), level, options).get(nu, 0)

    plan = [Route("whole product", inf, from_product)]
    if len(images) <= _MOST_ALCOVES * 8 // max(system.rank, 8):
        plan.append(Route("tensor coefficients", 0, by_coefficients))
    return follow(plan, options)
