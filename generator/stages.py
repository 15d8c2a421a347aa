"""The walls of each type of subdiagram as flat tables, which the walk reads by these names."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from typing import Annotated, NamedTuple

from kostant._chambers.tubes import Coset, orbits, whole
from kostant._lie.linear import Vector, negated
from kostant._lie.systems import RootSystem

from .branches import CLOSED, Diagram, Jump
from .tables import NamedArray, of_numbers, of_records, require

LINE = 8  # the vectors that a frame holds for each node and each coset
MOST_PARTS = 2  # that a wall leaves, besides lone nodes
# A diagram with more walls fills the lanes with its cosets, and its sums are long enough to be
# shared among threads one by one.
_MOST_PACKED_WALLS = 10_000
_MOST_IMAGES = 1 << 15  # of the three weights at a node; a wall names each in 16 signed bits


class DiagramRow(NamedTuple):
    """Each type of subdiagram that is walked, the whole one first."""

    rank: Annotated[int, ""]
    determinant: Annotated[int, ""]
    moments: Annotated[int, "how many it has"]
    widest: Annotated[int, "the most cosets of one node"]
    packed: Annotated[int, "1 if all its sums are walked several at a time"]
    first_coset: Annotated[int, "its range of _COSETS"]
    end_coset: Annotated[int, ""]
    first_bound: Annotated[int, "its range of _BOUNDS"]
    end_bound: Annotated[int, ""]
    first_branch: Annotated[int, "its range of _BRANCHES"]
    end_branch: Annotated[int, ""]
    forms: Annotated[Vector, "RANK for each node: its coordinate of a weight, times determinant"]


class Branch(NamedTuple):
    """Each node that a diagram may lose."""

    node: Annotated[int, ""]
    first_coset: Annotated[int, "the node's range among the cosets of its diagram"]
    end_coset: Annotated[int, ""]
    first_crossing: Annotated[int, "its range of _CROSSINGS"]
    end_crossing: Annotated[int, ""]
    lone: Annotated[int, "how many of the other nodes are left with no neighbour"]
    closed: Annotated[int, "how many of the larger parts are of type A2"]
    walked: Annotated[int, "how many of the larger parts are of other types, and so are walked"]
    diagrams: Annotated[Vector, "their rows of _DIAGRAMS"]
    starts: Annotated[Vector, "and where they start among the other nodes"]
    odd: Annotated[int, "1 if the node is in an odd number of positive roots"]
    nodes: Annotated[Vector, "the other nodes: the lone ones, then each part, the smaller first"]


class CosetRow(NamedTuple):
    """Each coset u of a node i, numbered within its diagram. Its offset is coordinate i of x - u x.

    A frame has a line of offsets for each, and a line is known by where it starts.
    """

    lower: Annotated[Vector, "for each other node j, the line whose offset is (x - u x)[j]"]
    upper: Annotated[Vector, "and the one whose offset exceeds that by label j of u x"]


class Link(NamedTuple):
    """Each coset of _COSETS again, the shortest first, with how its offset is computed."""

    coset: Annotated[int, "its line"]
    before: Annotated[int, "and that of a coset whose offset is less by a multiple of a label"]
    label: Annotated[int, "the line of that label"]
    factor: Annotated[int, "the multiple"]


class Bound(NamedTuple):
    """Each of Lidskii's inequalities. The first one of each node, with u = w0, comes first."""

    node: Annotated[int, ""]
    coset: Annotated[int, "the line of u, which takes theta to a root that is not positive here"]
    opposite: Annotated[int, "and that of u w0"]
    fall: Annotated[int, "minus this node's coordinate of that root"]


class Crossing(NamedTuple):
    """Each wall that the diagram's highest root theta crosses."""

    coset: Annotated[int, "w"]
    steepness: Annotated[int, "the size of the node's coordinate of w theta"]
    falls: Annotated[int, "1 if that is negative"]
    root: Annotated[Vector, "the coordinates of w theta at the other nodes"]
    labels: Annotated[Vector, "and its labels there"]


@dataclass(frozen=True)
class WalkTables:
    diagrams: NamedArray
    branches: NamedArray
    cosets: NamedArray
    # The parities stand apart, since Numba caches no array past 10^6 bytes and E7's would pass it.
    parities: NamedArray
    links: NamedArray
    bounds: NamedArray
    crossings: NamedArray


class _Cosets:
    """The cosets of all a diagram's nodes, each known by its offset: a linear form in labels."""

    def __init__(self, system: RootSystem) -> None:
        self.system = system
        self.listed = [(o.node, u) for o in orbits(system, whole(system)) for u in o.cosets]
        self.number = {(i, u.offset[i]): k for k, (i, u) in enumerate(self.listed)}

    def links(self) -> list[Link]:
        """How each offset follows from an earlier one. An identity takes coset 0's, which is 0."""
        found, lengths = [], list[int]()
        for k, (i, u) in enumerate(self.listed):
            offset, link = u.offset[i], Link(LINE * k, 0, 0, 0)
            for j in whole(self.system):
                if (factor := -u.matrix[i][j]) > 0:
                    before = self.number[i, (*offset[:j], offset[j] - factor, *offset[j + 1 :])]
                    link = Link(LINE * k, LINE * before, LINE * j, factor)
            found.append(link)
            lengths.append(lengths[link.before // LINE] + 1 if link.factor else 0)
        return sorted(found, key=lambda x: lengths[x.coset // LINE])

    def row(self, u: Coset, others: Vector, width: int) -> CosetRow:
        system = self.system
        lower, upper = [], []
        for j in others:  # the offset of s_j u is that of u, plus label j of u x
            beyond = tuple(
                d + (k == j) - system.labels(column)[j]
                for k, (d, column) in enumerate(zip(u.offset[j], zip(*u.offset)))
            )
            lower.append(LINE * self.number[j, u.offset[j]])
            upper.append(LINE * self.number[j, beyond])
        return CosetRow(_padded(lower, width), _padded(upper, width))

    def bounds(self) -> list[Bound]:
        """Lidskii's inequalities. Only one of u and u w0 is listed, since the walk tries both."""
        rows = {(i, u.matrix[i]): k for k, (i, u) in enumerate(self.listed)}
        found = []
        for k, (i, u) in enumerate(self.listed):
            opposite = rows[i, negated(self.system.dual(u.matrix[i]))]
            if (u.theta[i], opposite) <= (0, k):
                found.append(Bound(i, k, opposite, -u.theta[i]))
        found.sort(key=lambda x: (any(self.listed[x.opposite][1].offset[x.node]), -x.fall))
        return [Bound(i, LINE * u, LINE * v, fall) for i, u, v, fall in found]


def _padded(row: Sequence[int], width: int) -> Vector:
    return (*row, *[0] * (width - len(row)))


def _other_nodes(jump: Jump) -> Vector:
    return tuple(j for part in jump.parts for j in part.nodes)


def _crossings(system: RootSystem, jump: Jump, first: int, width: int) -> list[Crossing]:
    found = []
    for k in jump.orbit.crossings:
        w = jump.orbit.cosets[k]
        root = _padded([w.theta[j] for j in _other_nodes(jump)], width)
        labels = _padded([system.labels(w.theta)[j] for j in _other_nodes(jump)], width)
        slope = w.theta[jump.orbit.node]
        found.append(Crossing(first + k, abs(slope), int(slope < 0), root, labels))
    return found


def _branch(
    system: RootSystem, jump: Jump, ranges: Vector, numbers: dict[RootSystem, int], rank: int
) -> Branch:
    node, larger = jump.orbit.node, [x.system for x in jump.parts if x.system.rank > 1]
    require(len(larger) <= MOST_PARTS, f"a wall of its {system} has {len(larger)} parts")
    walked = [numbers[x] for x in larger if x.name not in CLOSED]
    ends = accumulate(x.system.rank for x in jump.parts)
    starts = [0, *ends][len(jump.parts) - len(walked) : -1]
    first_coset, end_coset, first_crossing, end_crossing = ranges
    return Branch(
        *(node, first_coset, end_coset, first_crossing, end_crossing),
        lone=len(jump.parts) - len(larger),
        closed=len(larger) - len(walked),
        walked=len(walked),
        diagrams=_padded(walked, MOST_PARTS),
        starts=_padded(starts, MOST_PARTS),
        odd=sum(root[node] > 0 for root in system.positive_roots) % 2,
        nodes=_padded(_other_nodes(jump), max(rank - 1, 1)),
    )


def lacing(system: RootSystem) -> int:
    """The most edges between two nodes, or 1 if there are none."""
    return max(system.squared_lengths) // min(system.squared_lengths)


def walk_tables(diagrams: Sequence[Diagram]) -> WalkTables:
    """The tables that the walk reads. Raise TooLargeError if the algebra does not fit them."""
    rank, numbers = diagrams[0].system.rank, {x.system: k for k, x in enumerate(diagrams)}
    width = max(rank - 1, 1)
    rows, branches = list[DiagramRow](), list[Branch]()
    cosets, bounds, crossings = list[CosetRow](), list[Bound](), list[Crossing]()
    links, parities = list[Link](), list[int]()
    for diagram in diagrams:
        system, own = diagram.system, _Cosets(diagram.system)
        first_coset, first_bound, first_branch = len(cosets), len(bounds), len(branches)
        others = {jump.orbit.node: _other_nodes(jump) for jump in diagram.jumps}
        cosets += [own.row(u, others.get(i, ()), width) for i, u in own.listed]
        parities += [int(u.sign < 0) for _, u in own.listed]
        bounds += own.bounds()
        links += own.links()
        for jump in diagram.jumps:
            first, first_crossing = own.number[jump.orbit.node, (0,) * system.rank], len(crossings)
            crossings += _crossings(system, jump, first, width)
            ranges = first, first + len(jump.orbit.cosets), first_crossing, len(crossings)
            branches.append(_branch(system, jump, ranges, numbers, rank))
        sizes = [(len(x.orbit.crossings), len(x.orbit.cosets)) for x in diagram.jumps]
        packed = sum(crossed * count**2 for crossed, count in sizes) <= _MOST_PACKED_WALLS
        widest = max(count for _, count in sizes)
        require(3 * widest <= _MOST_IMAGES, f"a node of its {system} has {widest:,} cosets")
        forms = _padded([x for form in system.to_roots for x in _padded(form, rank)], rank**2)
        row = DiagramRow(
            *(system.rank, system.determinant, max(len(diagram.moments), 1)),
            *(widest, int(packed)),
            *(first_coset, len(cosets), first_bound, len(bounds), first_branch, len(branches)),
            forms=forms,
        )
        rows.append(row)
    system, labels = diagrams[0].system, {x for crossing in crossings for x in crossing.labels}
    require(labels <= {*range(lacing(system) + 1)}, f"its roots have the labels {sorted(labels)}")
    factor = max(link.factor for link in links)
    require(factor <= max(system.marks), f"an offset of its cosets gains {factor} times a label")
    lines = "uint16" if max(link.coset for link in links) < 1 << 16 else "uint32"
    return WalkTables(
        diagrams=of_records("_DIAGRAMS", "_DIAGRAM", "uint16", rows),
        branches=of_records("_BRANCHES", "_BRANCH", "uint16", branches),
        cosets=of_records("_COSETS", "_COSET", lines, cosets),
        parities=of_numbers("_PARITIES", "uint8", parities, "For each coset u, 1 if det u is -1."),
        links=of_records("_LINKS", "_LINK", lines, links),
        bounds=of_records("_BOUNDS", "_BOUND", lines, bounds),
        crossings=of_records("_CROSSINGS", "_CROSSING", "int16", crossings),
    )
