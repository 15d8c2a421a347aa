"""Kostant's and Steinberg's sums over the trie of nested sets, in Python integers.

This is the walk of the generated modules (docs/method.md) with no bound on the labels and no
compiler to wait for. A question is one, two or three weights: the argument of the partition
function in simple-root coordinates, or the Dynkin labels of a multiplicity or a tensor coefficient.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ._roots import RootSystem, Vector, apply, dot
from ._tubes import Coset, orbits, perturbation, tubings, whole

Question = tuple[Vector, ...]


class Leaf(NamedTuple):
    """The term sign * model(b), with b the sum over k of path[k] applied to summand k.

    The summands are those of `summands`, and each path is applied from its first coset on.
    """

    sign: int
    model: int
    paths: tuple[tuple[Coset, ...], ...]


def depth(system: RootSystem, question: Question) -> Vector | None:
    """a, lam - mu or lam + mu - nu in simple-root coordinates; None off the root lattice."""
    *tops, target = question
    if not tops:
        return target
    return system.root_coordinates([sum(top) - x for x, *top in zip(target, *tops)])


def best_form(system: RootSystem, question: Question) -> Question:
    """An equal question with a dominant target and, for a tensor product, the fewest terms."""
    if len(question) == 2:
        return question[0], system.dominant(question[1])
    if len(question) == 3:
        lam, mu, nu = question
        if sum(mu) > sum(lam):
            lam, mu = mu, lam
        if sum(lam) > sum(nu):
            return system.dual(nu), mu, system.dual(lam)
    return question


def summands(system: RootSystem, question: Question) -> list[Vector]:
    """The vectors that add up to b = depth + rho, in root coordinates times 2 * system.index.

    They are: lam + rho, mu + rho and -(nu + rho); or lam + rho and -mu; or a + rho alone.
    """
    *tops, target = question
    if not tops:
        return [tuple(system.index * (2 * x + r) for x, r in zip(target, system.two_rho))]
    weights = [*([x + 1 for x in top] for top in tops), [1 - len(tops) - x for x in target]]
    return [tuple(2 * x for x in system.scaled_root_coordinates(w)) for w in weights]


def follow(path: Sequence[Coset], vector: Vector) -> Vector:
    for coset in path:
        vector = apply(coset.matrix, vector)
    return vector


def leaves(system: RootSystem, question: Question, part: int = 0, parts: int = 1) -> Iterator[Leaf]:
    """The terms that are left once whole subtrees are cancelled; or one of `parts` shares of them.

    The target of a multiplicity or a tensor coefficient must be dominant.
    """
    start = depth(system, question)
    if start is None or min(start) < 0:
        return
    count, rank = len(question) - 1, system.rank
    scale, nudge = perturbation(system)
    model = {tubing: k for k, tubing in enumerate(tubings(system))}
    tops = [tuple(scale * (x + 1) for x in top) for top in question[:-1]]
    tops += [(0,) * rank] * (2 - count)
    gap = [scale * x + scale // 2 * r - e for x, r, e in zip(start, system.two_rho, nudge)]
    ticket = 0

    def lowered(weight: Vector, drop: Vector) -> Vector:
        return tuple([x - y for x, y in zip(weight, system.labels(drop))])

    def descend(
        pending: tuple[Vector, ...],
        tops: Sequence[Vector],
        gap: Sequence[int],
        sign: int,
        tubing: dict[int, Vector],
        steps: tuple[tuple[Coset, Coset, Coset], ...],
    ) -> Iterator[Leaf]:
        nonlocal ticket
        while pending and len(pending[0]) == 1:  # Clebsch and Gordan settle a single node
            (j,), pending = pending[0], pending[1:]
            if gap[j] < 0 or (count == 2 and gap[j] > min(tops[0][j], tops[1][j])):
                return
            tubing = tubing | {j: (j,)}
        if not pending:
            first, second, last = zip(*steps) if steps else ((), (), ())
            paths = (*(first, second)[:count], last)
            yield Leaf(sign, model[tuple(tubing[i] for i in range(rank))], paths)
            return
        tube = pending[0]
        target = [x + y - z for x, y, z in zip(*tops, system.labels(gap))]
        drops, limits = [], []
        for orbit in orbits(system, tube):
            i = orbit.node
            x, y, z = ([dot(u.drop[i], w) for u in orbit.cosets] for w in (*tops, target))
            drops.append((x, y, z))
            # The sum over this tube vanishes wherever one of Lidskii's inequalities fails.
            for u, dx, dy, dz in zip(orbit.cosets if count == 2 else orbit.cosets[:1], x, y, z):
                if (room := gap[i] + dz - max(dx, dy)) < 0:
                    return
                if u.theta[i] > 0:
                    limits.append(room // u.theta[i])
        reach = min(limits)
        for orbit, (x, y, z) in zip(orbits(system, tube), drops):
            i, cosets = orbit.node, orbit.cosets
            order = sorted(range(len(cosets) if count == 2 else 1), key=y.__getitem__)
            ranked = [y[v] for v in order]
            dealing = len(tube) + 1 == rank or (len(tube) == rank and len(orbit.parts) != 1)
            for k in orbit.crossings:
                w, slope = cosets[k], cosets[k].theta[i]
                low, high = sorted((gap[i] + z[k], gap[i] + z[k] - slope * reach))
                side = sign * (1 if slope > 0 else -1) * (1 if count == 1 else w.sign)
                for u, dx in zip(cosets if count else cosets[:1], x):
                    for v in order[
                        bisect_left(ranked, low - dx) : bisect_left(ranked, high - dx + 1)
                    ]:
                        ticket += dealing
                        if dealing and ticket % parts != part:
                            continue
                        distance = (gap[i] + z[k] - dx - y[v]) // slope
                        dxs, dys = apply(u.drop, tops[0]), apply(cosets[v].drop, tops[1])
                        moves = zip(gap, apply(w.drop, target), dxs, dys, w.theta)
                        inner = [g + c - a - b - distance * t for g, c, a, b, t in moves]
                        if min(inner) >= 0:
                            yield from descend(
                                orbit.parts + pending[1:],
                                (lowered(tops[0], dxs), lowered(tops[1], dys)),
                                inner,
                                side * u.sign * cosets[v].sign,
                                tubing | {i: tube},
                                (*steps, (u, cosets[v], w)),
                            )

    if rank > 2 or part == 0:  # ranks 1 and 2 are not worth dealing out
        part, parts = (part, parts) if rank > 2 else (0, 1)
        yield from descend((whole(system),), tops, gap, 1, {}, ())
