"""The sizes of the kernels' tables, without making them."""

from fractions import Fraction
from functools import cache
from math import comb, prod

from ..._lie.linear import Vector, dot
from ..._lie.systems import RootSystem, subdiagram
from ..._questions import Question
from .tables import levi_chain

_SURE = 1.5  # an estimate of millions is too high by less than this factor


def dominant_weight_estimate(system: RootSystem, lam: Vector) -> int:
    """About how many dominant weights V(lam) has.

    They fill a polytope, which is a union of pyramids with their apex at 0. The bases are the same
    polytopes for the diagram less one node. Moving each wall out by half a step makes the volume
    close to the count.
    """
    margins = system.labels((1,) * system.rank)
    doubled = [2 * label + 1 + margin for label, margin in zip(lam, margins)]

    @cache
    def volume(nodes: Vector) -> Fraction:
        part = subdiagram(system, nodes)
        heights = part.system.scaled_root_coordinates(part.restrict(doubled))
        bases = (prod(map(volume, system.components({*nodes} - {i}))) for i in part.nodes)
        total = sum(height * base for height, base in zip(heights, bases))
        return Fraction(total, 2 * len(nodes) * part.system.determinant)

    return max(round(volume(tuple(range(system.rank)))), 1)


def overfills(system: RootSystem, lam: Vector, depth: Vector | None, limit: int) -> bool:
    """Whether V(lam) has far more dominant weights than a limit, down to a depth if one is given.

    Down to a depth, they include a translate of those of any fraction of lam that is no deeper.
    """
    # The dominant weights lie in a simplex, whose volume settles most questions sooner.
    side = dot(system.highest_coroot, lam) + sum(system.marks) + 1
    if side**system.rank <= limit * system.weyl_order:
        return False
    if depth is not None:
        whole = system.scaled_root_coordinates(lam)
        shares = [Fraction(system.determinant * d, x or 1) for d, x in zip(depth, whole)]
        share = min([Fraction(1), *shares])
        lam = tuple(int(share * label) for label in lam)
    return dominant_weight_estimate(system, lam) > _SURE * limit


def least_states(question: Question) -> int:
    """A lower bound on the states that a partition function holds at once.

    A connected diagram of k + 1 nodes has k independent roots that are not simple, go through a
    given node, and have no coordinate above 1.
    """
    a = question.coordinates()
    ordered = [max(a[node], 0) for node in levi_chain(question.system)]
    return max(comb(min(ordered[: k + 1]) + k, k) for k in range(len(a)))
