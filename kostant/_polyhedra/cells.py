"""Cutting a pointed cone into convex cells by hyperplanes, and joining cells again.

A cone is kept as its extreme rays, each with the hyperplanes that it lies on, so that a cut needs
no linear program. This is Motzkin's double description.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import mul
from typing import Any, NamedTuple

from .._lie.linear import Matrix, Vector, dot, negated
from .cones import between


class Cell(NamedTuple):
    """A cone with an interior. A side is k for normal k of a list, or ~k for its negative."""

    rays: list[Vector]
    incidences: list[int]  # for each ray, a bit for each normal of the sides that is 0 on it
    sides: Vector  # whose half-spaces cut out the cone; some may be redundant

    def facets(self) -> list[int]:
        """The sides that are not redundant."""
        faces = {side: self._rays_on(max(side, ~side)) for side in self.sides}
        distinct = {*faces.values()}
        return [k for k, x in faces.items() if not any(x & y == x != y for y in distinct)]

    def _rays_on(self, normal: int) -> int:
        return sum(1 << i for i, bits in enumerate(self.incidences) if bits >> normal & 1)


class Fork(NamedTuple):
    """A node of a decision tree. Each branch is another fork, or a leaf of any other type."""

    normal: int
    below: Any
    above: Any


def inequality(normals: Sequence[Vector], side: int) -> Vector:
    return normals[side] if side >= 0 else negated(normals[~side])


def cell_of(rays: Iterable[Vector], sides: Iterable[int], normals: Sequence[Vector]) -> Cell:
    """The cell that has these extreme rays, and that these sides cut out."""
    rays, sides = [*rays], tuple(sides)
    used = {max(side, ~side) for side in sides}
    return Cell(rays, [sum(1 << k for k in used if not dot(normals[k], x)) for x in rays], sides)


def cut(cell: Cell, normals: Sequence[Vector], k: int) -> tuple[Cell | None, Cell | None]:
    """The parts of a cell below and above a hyperplane. A part with no interior is None."""
    (rays, incidences, sides), normal = cell, normals[k]
    values = [sum(map(mul, normal, ray)) for ray in rays]
    if min(values) >= 0:
        return None, cell
    if max(values) <= 0:
        return cell, None
    below, above = ([i for i, x in enumerate(values) if sign * x > 0] for sign in (-1, 1))
    middle = [(rays[i], incidences[i] | 1 << k) for i, x in enumerate(values) if not x]
    least = len(normal) - 2
    for i in above:
        for j in below:
            shared = incidences[i] & incidences[j]
            # Two rays span an edge if no third lies on all the hyperplanes that both lie on.
            if shared.bit_count() >= least and [x & shared for x in incidences].count(shared) == 2:
                middle.append((between(rays[i], values[i], rays[j], values[j]), shared | 1 << k))

    def part(places: list[int], side: int) -> Cell:
        own = [rays[i] for i in places] + [ray for ray, _ in middle]
        return Cell(own, [incidences[i] for i in places] + [x for _, x in middle], (*sides, side))

    return part(below, ~k), part(above, k)


def intersection(cell: Cell, sides: Iterable[int], normals: Sequence[Vector]) -> Cell | None:
    """The part of a cell within some half-spaces; None if it has no interior."""
    for side in sides:
        if (part := cut(cell, normals, max(side, ~side))[side >= 0]) is None:
            return None
        cell = part
    return cell


def leaves_met(cell: Cell, tree: Any, normals: Sequence[Vector]) -> Iterator[Any]:
    """The leaves of a decision tree whose regions share an interior point with a cell."""
    stack = [(cell, tree)]
    while stack:
        part, node = stack.pop()
        if isinstance(node, Fork):
            pairs = zip(cut(part, normals, node.normal), node[1:])
            stack += [(half, branch) for half, branch in pairs if half]
        else:
            yield node


class Subdivision(NamedTuple):
    """A cone that is cut into cells. The leaves of the tree are places in the list of cells."""

    whole: Cell
    normals: Matrix
    tree: Any
    cells: list[Cell]

    def convex_union(self, members: Sequence[int]) -> Cell | None:
        """The union of some cells, or None if that is not convex.

        A convex union is cut out by those facets of its cells that none of the cells crosses.
        """
        if len(members) == 1:
            return self.cells[members[0]]
        rays = {ray for k in members for ray in self.cells[k].rays}
        sides = {side for k in members for side in self.cells[k].sides}
        rows = {side: inequality(self.normals, side) for side in sorted(sides)}
        outer = (side for side, h in rows.items() if all(dot(h, ray) >= 0 for ray in rays))
        hull, own = intersection(self.whole, outer, self.normals), {*members}
        assert hull is not None
        return hull if all(k in own for k in leaves_met(hull, self.tree, self.normals)) else None

    def convex_parts(self, members: Sequence[int], tick: Callable[[], object]) -> list[Cell]:
        """The union of some cells as convex cones, of which no two have a convex union."""
        if (union := self.convex_union(members)) is not None:
            return [union]
        parts: list[tuple[list[int], Cell]] = []
        for group in self._separated([*members]):
            union, k = self.convex_union(group), 0
            while k < len(parts):
                tick()
                if (joined := self.convex_union(group + parts[k][0])) is None:
                    k += 1
                else:
                    group, union, k = group + parts.pop(k)[0], joined, 0
            assert union is not None
            parts.append((group, union))
        return [union for _, union in parts]

    def _separated(self, members: list[int]) -> list[list[int]]:
        """Groups of cells with convex unions, by the fewest cuts that a greedy search finds."""
        if self.convex_union(members) is not None:
            return [members]
        best: tuple[int, list[list[int]]] | None = None
        for k in sorted({max(side, ~side) for i in members for side in self.cells[i].sides}):
            halves = [cut(self.cells[i], self.normals, k) for i in members]
            groups = [[i for i, x in zip(members, halves) if x[side]] for side in (0, 1)]
            if all(groups) and sum(map(len, groups)) == len(members):
                left = sum(len(x) for x in groups if self.convex_union(x) is None)
                best = min(best or (left, groups), (left, groups))
        assert best is not None  # the fork above them all separates them
        return [part for group in best[1] for part in self._separated(group)]
