"""An irreducible root system, with what its Cartan matrix gives.

Weights are Dynkin labels, and roots are in simple-root coordinates. Whatever a single question
needs takes time in proportion to the rank, since the diagram is a tree.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from math import factorial, gcd, prod
from typing import Any, NamedTuple

from .._interrupts import cached_property
from .diagrams import FAMILIES, classify
from .linear import Matrix, Vector, dot, identity


class Subdiagram(NamedTuple):
    """A connected set of nodes as a root system: its node k is `nodes[k]` of the whole."""

    system: "RootSystem"
    nodes: Vector

    def restrict(self, weight: Sequence[int]) -> Vector:
        return tuple([weight[i] for i in self.nodes])


class RootSystem:
    """One root system. Get it from `root_system`, which keeps a single object for each."""

    def __init__(self, family: str, rank: int) -> None:
        if rank not in FAMILIES[family].ranks:
            raise ValueError(f"there is no root system {family}{rank}")
        self.family, self.rank, self.name = family, rank, f"{family}{rank}"
        self.bonds = FAMILIES[family].bonds(rank)
        near: list[list[int]] = [[] for _ in range(rank)]
        for i, j in sorted(self.bonds):
            near[i].append(j)
        self.neighbours = tuple(map(tuple, near))
        # The tree hangs from node 0. Each edge is (node, parent), and parents come first.
        self._edges = [(j, 0) for j in near[0]]
        for node, parent in self._edges:
            self._edges += [(j, node) for j in near[node] if j != parent]
        # Multiplying by the determinant makes the root coordinates of every weight integers.
        self.determinant, self._upwards, self._downwards = self._elimination()

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, tuple[str, int]]:
        return root_system, (self.family, self.rank)

    def _elimination(self) -> tuple[int, Sequence[Vector], Sequence[Vector]]:
        """Gaussian elimination from the leaves, with no fractions and no fill-in.

        Row i becomes pivot[i] x[i] + scale[i] bond(i, parent) x[parent], where the pivot is the
        determinant of the subtree at i.
        """
        pivot, scale, upwards = [2] * self.rank, [1] * self.rank, []
        for i, parent in reversed(self._edges):
            factor = scale[parent] * self.bonds[parent, i]
            upwards.append((i, parent, pivot[i], factor))
            pivot[parent] = pivot[parent] * pivot[i] - factor * scale[i] * self.bonds[i, parent]
            scale[parent] *= pivot[i]
        downwards = [(i, p, pivot[i], scale[i] * self.bonds[i, p]) for i, p in self._edges]
        return pivot[0], upwards, downwards

    def scaled_root_coordinates(self, weight: Sequence[Any]) -> list[Any]:
        """The simple-root coordinates of a weight, times `determinant`."""
        x, determinant = [*weight], self.determinant
        for i, parent, pivot, factor in self._upwards:
            x[parent] = pivot * x[parent] - factor * x[i]
        for i, parent, pivot, factor in self._downwards:
            x[i] = (determinant * x[i] - factor * x[parent]) // pivot
        return x

    def root_coordinates(self, weight: Sequence[int]) -> Vector | None:
        """The simple-root coordinates of a weight, or None if it is off the root lattice."""
        scaled, determinant = self.scaled_root_coordinates(weight), self.determinant
        if gcd(determinant, *scaled) != determinant:
            return None
        return tuple([x // determinant for x in scaled])

    def lattice_order(self, weight: Sequence[int]) -> int:
        """The least m > 0 for which m times the weight is in the root lattice."""
        return self.determinant // gcd(self.determinant, *self.scaled_root_coordinates(weight))

    def labels(self, root: Sequence[Any]) -> tuple[Any, ...]:
        """The Dynkin labels of a point in simple-root coordinates."""
        labels = [2 * x for x in root]
        for (i, j), bond in self.bonds.items():
            labels[i] = labels[i] + bond * root[j]
        return tuple(labels)

    @cached_property
    def cartan(self) -> Matrix:
        """Entry (i, j) pairs coroot i with root j, so column j holds the labels of root j."""
        return tuple(zip(*map(self.labels, identity(self.rank))))

    @cached_property
    def to_roots(self) -> Matrix:
        """The matrix of `scaled_root_coordinates`."""
        return tuple(zip(*map(self.scaled_root_coordinates, identity(self.rank))))

    @cached_property
    def squared_lengths(self) -> Vector:
        """Those of the simple roots, with 1 for the short ones."""
        lengths = [Fraction(1)] * self.rank
        for i, parent in self._edges:
            lengths[i] = lengths[parent] * self.bonds[parent, i] / self.bonds[i, parent]
        shortest = min(lengths)
        return tuple(int(x / shortest) for x in lengths)

    def coroot(self, root: Vector) -> Vector:
        """A root's coroot, in simple coroots."""
        scaled = [x * length for x, length in zip(root, self.squared_lengths)]
        twice_squared = dot(scaled, self.labels(root))
        return tuple(2 * x // twice_squared for x in scaled)

    def _dominant_root(self, squared_length: int) -> Vector:
        node = self.squared_lengths.index(squared_length)
        labels = [*self.labels([int(i == node) for i in range(self.rank)])]
        self.make_dominant(labels)
        return tuple(x // self.determinant for x in self.scaled_root_coordinates(labels))

    @cached_property
    def marks(self) -> Vector:
        """The highest root."""
        return self._dominant_root(max(self.squared_lengths))

    @cached_property
    def highest_coroot(self) -> Vector:
        """In simple coroots. No weight of V(lam) has a label past its pairing with lam."""
        return self.coroot(self._dominant_root(1))

    @cached_property
    def positive_count(self) -> int:
        """Half the rank times the Coxeter number."""
        return self.rank * (1 + sum(self.marks)) // 2

    @cached_property
    def degree(self) -> int:
        """That of the partition function."""
        return self.positive_count - self.rank

    @cached_property
    def weyl_order(self) -> int:
        return factorial(self.rank) * prod(self.marks) * self.determinant

    @cached_property
    def positive_roots(self) -> Matrix:
        """Ordered by height, then lexicographically."""
        found = set(identity(self.rank))
        queue = list(found)
        for root in queue:
            for i, label in enumerate(self.labels(root)):
                if label < 0 and (new := (*root[:i], root[i] - label, *root[i + 1 :])) not in found:
                    found.add(new)
                    queue.append(new)
        return tuple(sorted(found, key=lambda root: (sum(root), root)))

    @cached_property
    def two_rho(self) -> Vector:
        """The sum of the positive roots."""
        return tuple(x // self.determinant for x in self.scaled_root_coordinates([2] * self.rank))

    @cached_property
    def _heights(self) -> Vector:
        return tuple(map(sum, zip(*self.to_roots)))

    def scaled_height(self, weight: Sequence[int]) -> int:
        """The height of a weight, times `determinant`."""
        return dot(self._heights, weight)

    def reflect(self, weight: Sequence[int], node: int) -> Vector:
        image, label = list(weight), weight[node]
        image[node] = -label
        for j in self.neighbours[node]:
            image[j] -= label * self.bonds[j, node]
        return tuple(image)

    def make_dominant(self, labels: list[int]) -> list[int]:
        """Reflect a weight in place until it is dominant. Return the nodes, a shortest word."""
        word, node = [], 0
        while node < self.rank:
            label = labels[node]
            if label >= 0:
                node += 1
                continue
            word.append(node)
            labels[node] = -label
            for j in self.neighbours[node]:
                labels[j] -= label * self.bonds[j, node]
            node = min((node, *self.neighbours[node]))
        return word

    @cached_property
    def opposite(self) -> Vector:
        """The permutation -w0 of the nodes."""
        labels = [-1 - i for i in range(self.rank)]
        self.make_dominant(labels)
        return tuple(x - 1 for x in labels)

    def dual(self, weight: Sequence[int]) -> Vector:
        """The highest weight of the dual representation."""
        return tuple([weight[i] for i in self.opposite])

    def components(self, nodes: Iterable[int]) -> list[Vector]:
        """The connected parts of a set of nodes, each sorted, in the order of their first nodes."""
        left, parts = set(nodes), []
        while left:
            part = [min(left)]
            left.remove(part[0])
            for node in part:
                part += left.intersection(self.neighbours[node])
                left.difference_update(part)
            parts.append(tuple(sorted(part)))
        return parts

    def subdiagrams(self, nodes: Iterable[int]) -> list[Subdiagram]:
        """One for each connected part of a set of nodes."""
        return [subdiagram(self, part) for part in self.components(nodes)]


@cache
def root_system(family: str, rank: int) -> RootSystem:
    return RootSystem(family, rank)


@lru_cache(maxsize=4096)
def subdiagram(system: RootSystem, nodes: Vector) -> Subdiagram:
    """The root system on a connected set of nodes."""
    family, order = classify(system.bonds, nodes)
    return Subdiagram(root_system(family, len(nodes)), order)
