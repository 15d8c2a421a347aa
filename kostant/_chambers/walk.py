"""Kostant's and Steinberg's sums over the trie of nested sets, in Python integers.

This walk (docs/method.md) goes down to single terms, and always moves the last weight. It has no
bound on the labels and no compiler to wait for. `array_walk` takes the same steps from the same
`start`, many at a time.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from .._lie.linear import Vector, apply, dot
from .._questions import MULTIPLICITY, PARTITION, TENSOR, Question
from .tubes import Coset, orbits, perturbation, tubings, whole

_LEAST_DEALT_RANK = 3  # below it, a sum is not worth dealing out in shares


class Start(NamedTuple):
    """The first state of a walk, at the point scale * b - e of `perturbation`."""

    highest_weights: tuple[Vector, ...]  # the labels of X and Y, which are 0 if the sum lacks them
    gap: Vector  # X + Y - Z, in simple-root coordinates


class Leaf(NamedTuple):
    """The term sign * model(b), with b the sum over k of path[k] applied to summand k.

    The summands are those of `summands`, and each path is applied from its first coset on.
    """

    sign: int
    model: int
    paths: tuple[tuple[Coset, ...], ...]


def start(question: Question) -> Start | None:
    """The first state of a question's walk; None if the count is plainly 0."""
    if (depth := question.depth()) is None:
        return None
    system = question.system
    scale, nudge = perturbation(system)
    highest_weights = [tuple(scale * (x + 1) for x in lam) for lam in question.highest_weights]
    highest_weights += [(0,) * system.rank] * (2 - len(highest_weights))
    gap = (scale * x + scale // 2 * r - e for x, r, e in zip(depth, system.two_rho, nudge))
    return Start(tuple(highest_weights), tuple(gap))


def shifted(question: Question) -> list[Vector]:
    """The weights that Weyl elements act on: each plus rho, except the mu of a multiplicity."""
    weights = [tuple([x + 1 for x in weight]) for weight in question.weights]
    if question.operation is MULTIPLICITY:
        weights[-1] = question.weights[-1]
    return weights


def summands(question: Question) -> list[Vector]:
    """The `shifted` weights with the signs that make their sum b = depth + rho.

    They are in root coordinates, times twice the determinant.
    """
    scaled = map(question.system.scaled_root_coordinates, shifted(question))
    signs = question.operation.signs
    return [tuple([2 * sign * x for x in weight]) for sign, weight in zip(signs, scaled)]


def stable_multiple(question: Question) -> Question:
    """A multiple of a question on the root lattice that has the same terms as all larger ones.

    A wall takes integer values on the question, and less than this factor on the shifts by rho.
    """
    return question.times(4 * max(question.system.two_rho))


def follow(path: Sequence[Coset], vector: Vector) -> Vector:
    for coset in path:
        vector = apply(coset.matrix, vector)
    return vector


def leaves(
    question: Question, part: int = 0, parts: int = 1, tick: Callable[[], object] = tuple
) -> Iterator[Leaf]:
    """The terms that are left once whole subtrees are cancelled; or one of `parts` shares of them.

    The last weight of a multiplicity or a tensor coefficient must be dominant.
    """
    if (first_state := start(question)) is None:
        return
    operation, system, rank = question.operation, question.system, question.system.rank
    tensor = operation is TENSOR
    model = {tubing: k for k, tubing in enumerate(tubings(system))}
    ticket = 0

    def less_offset(weight: Vector, offset: Vector) -> Vector:
        return tuple([x - y for x, y in zip(weight, system.labels(offset))])

    def descend(
        pending: tuple[Vector, ...],
        highest_weights: Sequence[Vector],
        gap: Sequence[int],
        sign: int,
        tubing: dict[int, Vector],
        steps: tuple[tuple[Coset, Coset, Coset], ...],
    ) -> Iterator[Leaf]:
        nonlocal ticket
        tick()
        lam, mu = highest_weights
        while pending and len(pending[0]) == 1:  # Clebsch and Gordan settle a single node
            (j,), pending = pending[0], pending[1:]
            if gap[j] < 0 or (tensor and gap[j] > min(lam[j], mu[j])):
                return
            tubing = tubing | {j: (j,)}
        if not pending:
            first, second, last = zip(*steps) if steps else ((), (), ())
            paths = (*(first, second)[: operation.orbits], last)
            yield Leaf(sign, model[tuple(tubing[i] for i in range(rank))], paths)
            return
        tube = pending[0]
        target = [x + y - z for x, y, z in zip(lam, mu, system.labels(gap))]
        offsets, limits = [], []
        for orbit in orbits(system, tube):
            i = orbit.node
            x, y, z = ([dot(u.offset[i], w) for u in orbit.cosets] for w in (lam, mu, target))
            offsets.append((x, y, z))
            # The sum over this tube vanishes wherever one of Lidskii's inequalities fails.
            for u, dx, dy, dz in zip(orbit.cosets if tensor else orbit.cosets[:1], x, y, z):
                if (room := gap[i] + dz - max(dx, dy)) < 0:
                    return
                if u.theta[i] > 0:
                    limits.append(room // u.theta[i])
        travel = min(limits)
        for orbit, (x, y, z) in zip(orbits(system, tube), offsets):
            i, cosets = orbit.node, orbit.cosets
            order = sorted(range(len(cosets) if tensor else 1), key=y.__getitem__)
            ranked = [y[v] for v in order]
            dealing = len(tube) + 1 == rank or (len(tube) == rank and len(orbit.parts) != 1)
            for k in orbit.crossings:
                w, slope = cosets[k], cosets[k].theta[i]
                low, high = sorted((gap[i] + z[k], gap[i] + z[k] - slope * travel))
                side = (sign if slope > 0 else -sign) * (1 if operation is MULTIPLICITY else w.sign)
                for u, dx in zip(cosets[:1] if operation is PARTITION else cosets, x):
                    for v in order[
                        bisect_left(ranked, low - dx) : bisect_left(ranked, high - dx + 1)
                    ]:
                        ticket += dealing
                        if dealing and ticket % parts != part:
                            continue
                        distance = (gap[i] + z[k] - dx - y[v]) // slope
                        dxs, dys = apply(u.offset, lam), apply(cosets[v].offset, mu)
                        moves = zip(gap, apply(w.offset, target), dxs, dys, w.theta)
                        inner = [g + c - a - b - distance * t for g, c, a, b, t in moves]
                        if min(inner) >= 0:
                            yield from descend(
                                orbit.parts + pending[1:],
                                (less_offset(lam, dxs), less_offset(mu, dys)),
                                inner,
                                side * u.sign * cosets[v].sign,
                                tubing | {i: tube},
                                (*steps, (u, cosets[v], w)),
                            )

    if rank >= _LEAST_DEALT_RANK or part == 0:
        parts = parts if rank >= _LEAST_DEALT_RANK else 1
        yield from descend((whole(system),), *first_state, 1, {}, ())
