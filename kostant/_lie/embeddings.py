"""An embedding as the matrix that restricts weights, and the regular ones from Dynkin diagrams."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import Any, NamedTuple

from .diagrams import Bonds, classify
from .linear import Vector, dot, identity, ratio
from .products import U1, Factor, Reductive, Weight, as_reductive, plain, reductive
from .systems import RootSystem, root_system

_Block = tuple[Factor, list[Sequence[Any]]]  # a factor of the subalgebra, and its columns


class Restriction(NamedTuple):
    """A weight of `group` restricts to `sub` as weight * matrix."""

    group: Reductive
    sub: Reductive
    matrix: tuple[Weight, ...]

    def image(self, weight: Sequence[Any]) -> Weight:
        total = [0] * self.sub.rank
        for x, row in zip(weight, self.matrix):
            if x:
                total = [y + x * entry for y, entry in zip(total, row)]
        return tuple(map(plain, total))

    def then(self, inner: "Restriction") -> "Restriction":
        return Restriction(self.group, inner.sub, tuple(map(inner.image, self.matrix)))

    def blocks(self) -> list[_Block]:
        columns = [*zip(*self.matrix)]
        return [(factor, [*columns[at]]) for factor, at in zip(self.sub.factors, self.sub.places)]

    def conjugated(self, key: Callable[[Weight], Weight] = tuple) -> "Restriction":
        """The conjugate under the Weyl group in which no simple root has a negative `key`.

        The key is linear, and is compared as words are. If it loses nothing, conjugates are equal.
        """
        roots, rows = self.group.simple_roots, [*self.matrix]
        images = {i: self.image(root) for i, root in roots.items()}
        zero, waiting = key(self.sub.zero), {*roots}
        while waiting:
            if key(moved := images[i := waiting.pop()]) < zero:
                rows[i] = tuple([plain(x - y) for x, y in zip(rows[i], moved)])
                for j in (j for j, root in roots.items() if root[i]):
                    images[j] = tuple([x - roots[j][i] * y for x, y in zip(images[j], moved)])
                    waiting.add(j)
        return self._replace(matrix=tuple(rows))

    def with_compatible_roots(self) -> "Restriction":
        """A conjugate in which the subalgebra's positive roots come from positive roots."""
        heights = self.sub.heights
        return self.conjugated(lambda image: (dot(heights, image), *image))


def from_blocks(group: Reductive, blocks: Sequence[_Block]) -> Restriction:
    columns = [column for _, columns in blocks for column in columns]
    return Restriction(group, reductive(*(factor for factor, _ in blocks)), tuple(zip(*columns)))


def unsplit(group: Reductive) -> Restriction:
    """The identity, onto the same algebra with sl(n) and u(1) in place of each gl(n)."""
    factors = [
        piece
        for x in group.factors
        for piece in ([Factor(x.system)] * bool(x.system) + [U1] if x.matrices else [x])
    ]
    return Restriction(group, reductive(*factors), identity(group.rank))


def within(outer: Restriction, place: int, inner: Sequence[_Block]) -> Restriction:
    """Go on from one factor of the subalgebra to a subalgebra of that factor."""
    blocks = outer.blocks()
    entries = [[(k, x) for k, x in enumerate(column) if x] for column in blocks[place][1]]

    def combined(factors: Sequence[Any]) -> list[Any]:
        total = [0] * outer.group.rank
        for factor, column in zip(factors, entries):
            for k, x in column if factor else ():
                total[k] += factor * x
        return [*map(plain, total)]

    blocks[place : place + 1] = [(factor, [*map(combined, columns)]) for factor, columns in inner]
    return from_blocks(outer.group, blocks)


def _components(bonds: Bonds, nodes: Sequence[int]) -> list[Vector]:
    """Each in the order given, and all in the order of their first nodes."""
    found, left = [], [*nodes]
    while left:
        part = left[:1]
        for node in part:
            part += [j for j in left if (node, j) in bonds and j not in part]
        found.append(tuple(i for i in left if i in part))
        left = [i for i in left if i not in part]
    return found


def diagrams(bonds: Bonds, nodes: Sequence[int]) -> Iterator[tuple[RootSystem, Vector]]:
    """The root system of each connected part, with its nodes in that system's order."""
    for part in _components(bonds, nodes):
        family, order = classify(bonds, part)
        yield root_system(family, len(order)), order


def levi(group: Reductive, nodes: Sequence[int]) -> Restriction:
    """On these places of a weight. Each other simple root's coefficient is a charge."""
    units, bonds, charges = identity(group.rank), Bonds(), {}
    for system, place in group.parts:
        bonds |= {(i + place.start, j + place.start): x for (i, j), x in system.bonds.items()}
        for i in range(system.rank):
            if i + place.start not in nodes:
                column: list[Any] = [0] * group.rank
                column[place] = [ratio(x, system.determinant) for x in system.to_roots[i]]
                charges[i + place.start] = column
    charges |= {k: [*units[k]] for k in group.charges}
    blocks: list[_Block] = [(Factor(x), [units[i] for i in at]) for x, at in diagrams(bonds, nodes)]
    return from_blocks(group, blocks + [(U1, [charges[k]]) for k in sorted(charges)])


def _from_extended_diagram(system: RootSystem, removed: int) -> Restriction:
    """The lowest root is one more node (Borel and de Siebenthal)."""
    rank, coroot, bonds = system.rank, system.coroot(system.marks), dict(system.bonds)
    for i, label in enumerate(system.labels(system.marks)):
        if label:
            bonds[i, rank], bonds[rank, i] = -label, -dot(coroot, (row[i] for row in system.cartan))
    coroots = (*identity(rank), tuple(-x for x in coroot))
    # In this order the fork at the start of B or D comes last, and is called D.
    left = [*reversed(range(removed)), rank] if system.family in "BD" else [rank, *range(removed)]
    parts = diagrams(bonds, [*left, *range(removed + 1, rank)])
    return from_blocks(
        as_reductive(system), [(Factor(x), [coroots[i] for i in at]) for x, at in parts]
    )


def regular_maximal(system: RootSystem) -> Iterator[Restriction]:
    """One for each node whose mark is 1 or a prime. Some are equivalent."""
    nodes = [*reversed(range(system.rank))]
    if system.family == "D":  # so that the 16 of so(10) holds the 10 of su(5), and not its dual
        nodes[:2] = nodes[1::-1]
    order = (0, 2, 3, 4, 1, 5) if system.name == "E6" else range(system.rank)  # and the 27 the 16
    for node in nodes:
        if system.marks[node] == 1:
            yield levi(as_reductive(system), [i for i in order if i != node])
        elif system.marks[node] in (2, 3, 5):
            yield _from_extended_diagram(system, node)


@cache
def automorphisms(system: RootSystem) -> tuple[Vector, ...]:
    """The symmetries of the diagram, as orders of the nodes. The identity comes first."""
    same = tuple(range(system.rank))
    if system.name == "D4":
        return tuple((a, 1, b, c) for a, b, c in permutations((0, 2, 3)))
    other = (*same[:-2], same[-1], same[-2]) if system.family == "D" else system.opposite
    return tuple(dict.fromkeys((same, other)))


_TWINS = {"C2": ("B", (1, 0)), "D3": ("A", (1, 0, 2))}  # each order is its own inverse


def usual(system: RootSystem) -> tuple[RootSystem, Vector]:
    """The first name of an isomorphic system, and the order of nodes that goes between the two."""
    family, order = _TWINS.get(system.name, (system.family, tuple(range(system.rank))))
    return root_system(family, system.rank), order
