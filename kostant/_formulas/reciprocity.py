"""The degree of a stretched count, and its values at negative t, from the roots alone.

A multiplicity counts the lattice points of a slice of a string polytope, whose dimension is that of
G/P for the parabolic subgroup P that fixes the line of lam. If mu is dominant and no coordinate of
the depth is 0, the slice meets the relative interior, so its dimension is less by the rank. Its
interior points count the weight t mu in V(t lam - 2 rho_P), by Serre duality on G/P, where 2 rho_P
is the sum of the positive roots outside the Levi factor. By Ehrhart-Macdonald reciprocity, that is
the value at -t up to sign. The partition function is the case of P = B.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import permutations
from operator import sub

from .._lie.linear import Vector
from .._lie.systems import RootSystem
from .._planning.reduction import levi_factors
from .._questions import MULTIPLICITY, PARTITION, Question


def degree_bound(question: Question) -> int:
    """A bound on a stretched count's degree: dim G/P - rank, as for a multiplicity in V(t lam).

    For a Levi factor of a partition function or a multiplicity, this is the degree.
    """
    operation, system, weights = question
    highest = [x for x, argument in zip(weights, operation.arguments) if argument.highest]
    fixed = [_levi_roots(system, tuple(map(bool, weight))) for weight in highest]
    return max(system.degree - max(fixed, default=0), 0)


def tensor_degree_bound(question: Question) -> int:
    """The least degree of the six multiplicities that bound a coefficient; -1 if one is 0."""
    system, (lam, mu, nu), degrees = question.system, question.weights, []
    for a, b, c in permutations((lam, mu, system.dual(nu))):
        weight = tuple(map(sub, system.dual(c), b))
        factors = levi_factors(Question(MULTIPLICITY, system, (a, weight)))
        degrees.append(-1 if factors is None else sum(map(degree_bound, factors)))
    return min(degrees)


@lru_cache(maxsize=4096)
def _levi_roots(system: RootSystem, nonzero: tuple[bool, ...]) -> int:
    """The number of positive roots of the Levi subalgebra on the nodes whose labels are 0."""
    parts = system.subdiagrams(i for i, x in enumerate(nonzero) if not x)
    return sum(part.system.positive_count for part in parts)


@lru_cache(maxsize=4096)
def _outer_roots(system: RootSystem, nonzero: tuple[bool, ...]) -> Vector:
    """2 rho_P, in simple roots."""
    total = [*system.two_rho]
    for part in system.subdiagrams(i for i, x in enumerate(nonzero) if not x):
        for node, x in zip(part.nodes, part.system.two_rho):
            total[node] -= x
    return tuple(total)


class Interior:
    """The interior points of the multiples of a Levi factor, which is not a tensor coefficient.

    There are none before t = `first`. Those of t are about as hard to count as all of t - `lag`.
    """

    def __init__(self, question: Question) -> None:
        system, depth, self._row = question.system, question.depth() or (), question.coordinates()
        if question.operation is PARTITION:
            roots = self._shift = system.two_rho
        else:
            roots = _outer_roots(system, tuple(map(bool, question.weights[0])))
            self._shift = system.labels(roots) + (0,) * system.rank
        pairs = [*zip(roots, depth), *zip(self._shift, self._row)]
        self.first = max(-(-x // y) for x, y in pairs if x)
        self.lag = sum(roots) / sum(depth)

    def row(self, t: int) -> Sequence[int]:
        """The coordinates of a question that counts the interior points at t >= `first`."""
        return tuple([t * x - y for x, y in zip(self._row, self._shift)])
