"""The trie of nested sets, folded onto the Dynkin diagram by the Weyl group.

A tube is a connected set of nodes. Each wall of its root system is Weyl-conjugate to "coordinate i
is 0" for a node i of the tube, so walls are cosets of the subgroup that fixes that coordinate, and
the flat inside the wall becomes the tube less i. See docs/method.md.
"""

from dataclasses import dataclass
from functools import cache
from itertools import product
from math import lcm

from .._lie.linear import Matrix, Vector, apply, identity
from .._lie.systems import RootSystem, subdiagram

# Entry i is the least tube that holds node i. A tubing has exactly one such tube for each node.
Tubing = tuple[Vector, ...]

# The labels of a short dominant point of the root lattice that is on no wall; a test checks them.
_SMALL_NUDGES = {
    "G2": (1, 1),
    "F4": (4, 1, 2, 3),
    "E6": (2, 3, 1, 11, 3, 10),
    "E7": (11, 62, 14, 20, 39, 13, 57),
}


@dataclass(frozen=True, eq=False)
class Coset:
    """The shortest Weyl element u of a coset. It keeps a dominant weight dominant on the flat."""

    matrix: Matrix  # u on simple-root coordinates
    offset: Matrix  # Dynkin labels of x -> simple-root coordinates of x - u x
    sign: int  # det u
    theta: Vector  # u applied to the tube's highest root


@dataclass(frozen=True, eq=False)
class Orbit:
    """The walls of a tube that are conjugate to one node's coordinate."""

    node: int
    cosets: tuple[Coset, ...]  # by length, the identity first
    crossings: Vector  # the cosets whose wall misses the highest root, each such wall once
    parts: tuple[Vector, ...]  # the tubes that are left without the node, smallest first


@cache
def orbits(system: RootSystem, tube: Vector) -> tuple[Orbit, ...]:
    """One orbit for each node of the tube."""
    theta = [r for r in system.positive_roots if sum(r) == sum(r[j] for j in tube)][-1]
    part, found = subdiagram(system, tube), []
    for node, opposite in sorted(zip(part.nodes, part.system.dual(part.nodes))):
        cosets = _cosets(system, tube, node, theta)
        # h and -h are one wall, and -h lies in the orbit of the opposite node.
        crossings = tuple(
            k
            for k, coset in enumerate(cosets)
            if (node < opposite and coset.theta[node])
            or (node == opposite and coset.theta[node] > 0)
        )
        parts = sorted(system.components(set(tube) - {node}), key=len)
        found.append(Orbit(node, cosets, crossings, tuple(parts)))
    return tuple(found)


def _cosets(system: RootSystem, tube: Vector, node: int, theta: Vector) -> tuple[Coset, ...]:
    """The shortest element of each coset of the subgroup that fixes a node's coordinate."""
    cosets = [Coset(identity(system.rank), ((0,) * system.rank,) * system.rank, 1, theta)]
    seen = {cosets[0].matrix[node]}
    for u in cosets:
        for j in tube:
            if u.matrix[node][j] <= 0:
                continue
            matrix = tuple(
                tuple(x - row[j] * a for x, a in zip(row, system.cartan[j])) for row in u.matrix
            )
            if matrix[node] not in seen:
                seen.add(matrix[node])
                offset = tuple(
                    (*old[:j], old[j] + row[j], *old[j + 1 :])
                    for old, row in zip(u.offset, u.matrix)
                )
                cosets.append(Coset(matrix, offset, -u.sign, apply(matrix, theta)))
    return tuple(cosets)


def whole(system: RootSystem) -> Vector:
    """The tube of all the nodes."""
    return tuple(range(system.rank))


@cache
def tubings(system: RootSystem) -> tuple[Tubing, ...]:
    """The tubings that the trie ends in. Each has one model quasi-polynomial."""

    def within(tube: Vector) -> list[dict[int, Vector]]:
        return [
            {orbit.node: tube} | {node: inner for part in choice for node, inner in part.items()}
            for orbit in orbits(system, tube)
            if orbit.crossings
            for choice in product(*map(within, orbit.parts))
        ]

    return tuple(tuple(found[i] for i in whole(system)) for found in within(whole(system)))


@cache
def perturbation(system: RootSystem) -> tuple[int, Vector]:
    """Return (scale, e): a point b of rho + the root lattice is looked up as scale * b - e.

    e is dominant, on no wall, and too small to carry a point across one, so no test is ever a tie.
    Both scale * b and e are lattice points times a multiple of all the marks, so their coordinates
    in any basis of roots are integers.
    """
    multiple = lcm(2, *system.marks)
    point = system.root_coordinates(_SMALL_NUDGES.get(system.name) or _signed_nudge(system)) or ()
    nudge = tuple(multiple * x for x in point)
    # No wall has a larger value on e than its largest coordinate, and each has an integer on 2b.
    return multiple << (2 * max(nudge) // multiple).bit_length(), nudge


def _signed_nudge(system: RootSystem) -> list[int]:
    """The labels of the nudge in types A to D. Along the e_i it is (r, -1, ..., -1), of which no
    proper subset sums to 0, or (2^r, ..., 4, 2), of which no signed subset does."""
    halving = [1 << k for k in range(system.rank - 1, 0, -1)]
    return {
        "A": [system.rank + 1] + [0] * (system.rank - 1),
        "B": [*halving, 4],
        "C": [*halving, 2],
        "D": [*halving, 6],
    }[system.family]
