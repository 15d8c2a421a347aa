"""Fusion at a level, by the rule of Kac and Walton.

A tensor product's summands are reflected into the alcove by the affine Weyl group, with signs.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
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
_FEW = 300  # summands outside the alcove, which are reflected without NumPy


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


def _folded(system: RootSystem, outside: list[Vector], level: int) -> Iterator[tuple[Vector, int]]:
    """The image of each weight in the alcove and its sign, which is 0 on a wall."""
    roots = _affine_roots(system)
    if len(outside) > _FEW and level < 1 << 40:
        import numpy as np

        labels, table = np.array(outside, np.int64), np.array(roots, np.int64)
        labels = np.hstack([labels, level - labels @ np.array(_comarks(system))[:, None]]) + 1
        signs, left = np.ones(len(labels), np.int64), np.arange(len(labels))
        while len(left):
            nodes = labels[left].argmin(axis=1)
            least = labels[left, nodes]
            signs[left] *= np.sign(least)
            left, nodes, least = left[least < 0], nodes[least < 0], least[least < 0]
            labels[left] -= least[:, None] * table[nodes]
        yield from zip(zip(*(labels[:, :-1] - 1).T.tolist()), signs.tolist())
        return
    for weight in outside:
        point, sign = _shifted(system, weight, level), 1
        while (lowest := min(point)) < 0:
            point, sign = [x - lowest * y for x, y in zip(point, roots[point.index(lowest)])], -sign
        yield tuple([x - 1 for x in point[:-1]]), sign if lowest else 0


def fuse(group: Reductive, weights: Sequence[Vector], level: int, options: Options) -> Table:
    system = _checked(group, weights, level)
    table, comarks = (
        dict(simple_listing(Question(DECOMPOSE, system, tuple(weights)), options)),
        _comarks(system),
    )
    outside = [nu for nu in table if dot(comarks, nu) > level]
    for nu, (image, sign) in zip(outside, _folded(system, outside, level)):
        count = table.pop(nu)
        if sign:
            table[image] = table.get(image, 0) + sign * count
    return {nu: count for nu, count in table.items() if count}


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
