"""Root data of the classical Lie algebras, with Bourbaki's numbering (from 0 in the code)."""

from collections.abc import Iterable, Sequence
from functools import cache, cached_property
from itertools import accumulate
from math import factorial, gcd
from operator import mul

Vector = tuple[int, ...]
Matrix = tuple[Vector, ...]

LEAST_RANK = {"A": 1, "B": 2, "C": 2, "D": 3}
MAX_RANK = 100


def dot(x: Iterable[int], y: Iterable[int]) -> int:
    return sum(map(mul, x, y))


def apply(matrix: Matrix, x: Sequence[int]) -> Vector:
    return tuple([sum(map(mul, row, x)) for row in matrix])


def identity(size: int) -> Matrix:
    return tuple(tuple(int(i == j) for j in range(size)) for i in range(size))


class RootSystem:
    """One root system. Get it from `root_system`, which keeps a single object for each.

    Weights are Dynkin labels, and roots are in simple-root coordinates.
    """

    def __init__(self, family: str, rank: int) -> None:
        self.family = family
        self.rank = rank
        self.name = f"{family}{rank}"
        # Multiplying by this makes the root and canonical coordinates of every weight integers.
        self.index = {"A": rank + 1, "B": 2, "C": 2, "D": 4}[family]
        self.positive_count = {"A": rank * (rank + 1) // 2, "D": rank * (rank - 1)}.get(
            family, rank * rank
        )
        self.degree = self.positive_count - rank

    def __repr__(self) -> str:
        return self.name

    def __reduce__(self) -> tuple[object, tuple[str, int]]:
        return root_system, (self.family, self.rank)

    @cached_property
    def weyl_order(self) -> int:
        if self.family == "A":
            return factorial(self.rank + 1)
        return factorial(self.rank) << (self.rank - (self.family == "D"))

    @cached_property
    def cartan(self) -> Matrix:
        """Entry (i, j) pairs coroot i with root j, so column j holds the labels of root j."""
        r = self.rank
        rows = [[2 if i == j else -(abs(i - j) == 1) for j in range(r)] for i in range(r)]
        if self.family == "B":
            rows[-1][-2] = -2
        elif self.family == "C":
            rows[-2][-1] = -2
        elif self.family == "D":
            rows[-1][-2] = rows[-2][-1] = 0
            rows[-1][-3] = rows[-3][-1] = -1
        return tuple(map(tuple, rows))

    @cached_property
    def neighbours(self) -> tuple[Vector, ...]:
        return tuple(tuple(j for j, x in enumerate(row) if x < 0) for row in self.cartan)

    @cached_property
    def positive_roots(self) -> tuple[Vector, ...]:
        """Ordered by height, then lexicographically."""
        found = set(identity(self.rank))
        queue = list(found)
        for root in queue:
            for i, near in enumerate(self.neighbours):
                image = -root[i] - sum(self.cartan[i][j] * root[j] for j in near)
                if image > root[i] and (new := (*root[:i], image, *root[i + 1 :])) not in found:
                    found.add(new)
                    queue.append(new)
        return tuple(sorted(found, key=lambda root: (sum(root), root)))

    @cached_property
    def two_rho(self) -> Vector:
        """The sum of the positive roots."""
        return tuple(2 * x // self.index for x in self.scaled_root_coordinates((1,) * self.rank))

    def labels(self, root: Sequence[int]) -> Vector:
        """The Dynkin labels of a point of the root lattice."""
        return apply(self.cartan, root)

    def doubled_canonical(self, weight: Sequence[int]) -> list[int]:
        """Twice the coordinates in the basis e_i; in type A, with the last one 0."""
        *head, last = weight
        if self.family == "A":
            head, tail = [*head, last], [0]
        elif self.family == "D":
            *head, other = head
            tail = [last - other, last + other]
        else:
            tail = [last if self.family == "B" else 2 * last]
        for label in reversed(head):
            tail.append(tail[-1] + 2 * label)
        return tail[::-1]

    def scaled_root_coordinates(self, weight: Sequence[int]) -> list[int]:
        """The simple-root coordinates of a weight, times `index`."""
        sums = list(accumulate(self.doubled_canonical(weight)))
        if self.family == "A":
            return [(self.index * x - i * sums[-1]) // 2 for i, x in enumerate(sums[:-1], 1)]
        if self.family == "C":
            sums[-1] //= 2
        elif self.family == "D":
            return [*(2 * x for x in sums[:-2]), 2 * sums[-2] - sums[-1], sums[-1]]
        return sums

    def root_coordinates(self, weight: Sequence[int]) -> Vector | None:
        """The simple-root coordinates of a weight, or None if it is off the root lattice."""
        scaled, index = self.scaled_root_coordinates(weight), self.index
        if any(x % index for x in scaled):
            return None
        return tuple([x // index for x in scaled])

    def lattice_order(self, weight: Sequence[int]) -> int:
        """The least m > 0 for which m times the weight is in the root lattice."""
        scaled = self.scaled_root_coordinates(weight)
        return self.index // gcd(self.index, *scaled)

    def reflect(self, weight: Sequence[int], node: int) -> Vector:
        image, label = list(weight), weight[node]
        image[node] = -label
        for j in self.neighbours[node]:
            image[j] -= label * self.cartan[j][node]
        return tuple(image)

    def dominant(self, weight: Sequence[int]) -> Vector:
        """The dominant weight in the Weyl orbit of a weight."""
        image = tuple(weight)
        while (lowest := min(image)) < 0:
            image = self.reflect(image, image.index(lowest))
        return image

    def dual(self, weight: Sequence[int]) -> Vector:
        """The highest weight of the dual representation."""
        if self.family == "A":
            return tuple(weight[::-1])
        if self.family == "D" and self.rank % 2:
            return (*weight[:-2], weight[-1], weight[-2])
        return tuple(weight)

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

    def subsystem(self, nodes: Vector) -> "RootSystem":
        """The root system on a connected, sorted set of nodes, which keep their order in it."""
        size, last = len(nodes), self.rank - 1
        ends = nodes[-2:] == (last - 1, last)
        return root_system(self.family if ends else "A", size)


@cache
def root_system(family: str, rank: int) -> RootSystem:
    return RootSystem(family, rank)
