"""Cut a question down before a kernel sees it, in Python integers of any size."""

from collections.abc import Iterable
from functools import cache
from operator import mul, sub

from .._roots import RootSystem, Vector


@cache
def _heights(system: RootSystem) -> Vector:
    nodes = range(system.rank)
    return tuple(sum(system.scaled_root_coordinates([i == j for j in nodes])) for i in nodes)


def scaled_height(system: RootSystem, weight: Vector) -> int:
    """The height of a weight, times `system.index`."""
    return sum(map(mul, _heights(system), weight))


def depth_below(system: RootSystem, top: Iterable[int], weight: Vector) -> Vector | None:
    """The root coordinates of top - weight, or None unless they are natural numbers."""
    depth = system.root_coordinates(tuple(map(sub, top, weight)))
    return None if depth is None or min(depth) < 0 else depth


def dominant(system: RootSystem, weight: Vector) -> Vector:
    """As `system.dominant`, but by sorting, which takes no longer for a weight far from it."""
    if min(weight) >= 0:
        return weight
    x = system.doubled_canonical(weight)
    y = sorted(x if system.family == "A" else map(abs, x), reverse=True)
    if system.family == "D" and sum(value < 0 for value in x) % 2:
        y[-1] = -y[-1]
    last = {"A": (), "B": (y[-1],), "C": (y[-1] // 2,), "D": ((y[-2] + y[-1]) // 2,)}
    return (*[gap // 2 for gap in map(sub, y, y[1:])], *last[system.family])


def balanced(system: RootSystem, lam: Vector, mu: Vector, nu: Vector) -> list[Vector]:
    """An equal coefficient's weights by increasing height, which makes the depth least."""
    weights = sorted((lam, mu, system.dual(nu)), key=lambda x: scaled_height(system, x))
    weights[2] = system.dual(weights[2])
    return weights


def clamp(lam: Vector, depth: Vector) -> Vector:
    """Lower the labels that are too large to matter at this depth.

    Kostant's and Steinberg's sums have no term with reflection i once label i reaches depth[i].
    Twice that keeps the lowered target dominant.
    """
    return tuple([min(label, 2 * x) for label, x in zip(lam, depth)])
