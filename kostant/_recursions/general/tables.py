"""What the kernels know of a root system: one flat array, which `root_data` gives them.

It starts with three numbers and the place of each section. A weight has one spare entry after its
labels, and lists of nodes are padded with that entry's index, so that loops have a fixed length.
"""

from collections.abc import Iterator
from functools import cache
from itertools import chain
from math import prod
from operator import sub

from ..._lie.linear import Matrix, Vector, identity
from ..._lie.systems import RootSystem
from ..._runtime.jobs.machine import COUNT_LIMIT, leaf

ROOT_COUNT = 0  # of positive roots
DETERMINANT = 1
WEYL_ORDER = 2  # or COUNT_LIMIT if that is less; only progress needs it

# Sections with an entry for each node.
LENGTHS = 3  # a simple root's product with a weight is this times the label
MARKS = 4
HIGHEST_COROOT = 5
OPPOSITE = 6
HEIGHTS = 7  # of the fundamental weights, times the determinant
CARTAN = 8  # a row of the matrix
TO_ROOTS = 9  # a row of `RootSystem.to_roots`
NEIGHBOURS = 10  # BONDS nodes: a reflection adds the label to each, so a double bond is there twice
CHAIN = 11  # the nodes in the order of `levi_chain`

# The other sections. An entry point gets only those that it needs.
ROOT_RECORDS = 12
COORDINATES = 13  # those of the roots that are not simple, for the partition function
LEVELS = 14  # where the cosets of each step down the chain start in COSETS, and the last ones end
COSETS = 15
TOURS = 16  # where each tour starts in MOVES, and the last one ends
MOVES = 17
_SECTIONS = 18

# More bonds at a node, or more negative labels of a positive root, would make an affine diagram.
BONDS = 3

# A positive root's record. The simple ones come first, and the rest go by height.
PARENT = 0  # the root that is left without the simple root NODE
NODE = 1
NEGATIVE = 2  # BONDS nodes, where its labels are negative
ROOT_LABELS = NEGATIVE + BONDS  # then its image under each reflection; both with a spare entry

MOST_TOURED = 200  # the largest order of a Levi's Weyl group whose orbits are walked in lanes


@leaf
def record_size(rank: int) -> int:
    return ROOT_LABELS + 2 * (rank + 1)


def _padded(system: RootSystem, nodes: list[int]) -> list[int]:
    return nodes + [system.rank] * (BONDS - len(nodes))


def _root_records(system: RootSystem) -> Iterator[int]:
    """The section ROOT_RECORDS. A root goes by its number, and -1 stands for no positive root."""
    rank = system.rank
    roots = (*identity(rank), *system.positive_roots[rank:])
    places = {root: k for k, root in enumerate(roots)}

    def number_below(root: Vector, node: int, amount: int) -> int:
        return places.get((*root[:node], root[node] - amount, *root[node + 1 :]), -1)

    for root in roots:
        labels = system.labels(root)
        node = labels.index(max(labels))
        yield from (number_below(root, node, 1), node)
        yield from _padded(system, [i for i in range(rank) if labels[i] < 0])
        yield from (*labels, 0)
        yield from (*(number_below(root, i, labels[i]) for i in range(rank)), places[root])


@cache
def levi_chain(system: RootSystem) -> Vector:
    """The nodes, ordered so that each is in as few roots as can be of the diagram up to it."""
    nodes, order = [*range(system.rank)], []
    roots = system.positive_roots
    while nodes:
        order.append(min(nodes, key=lambda i: sum(root[i] > 0 for root in roots)))
        nodes.remove(order[-1])
        roots = tuple(root for root in roots if not root[order[-1]])
    return tuple(order[::-1])


def _cosets(system: RootSystem, nodes: Vector) -> Iterator[int]:
    """The shortest elements u of the cosets W' u, where W' lacks the last node's reflection.

    Each has a mask of the places in `nodes` of the simple roots that it makes negative, and then
    for each of the nodes the labels of omega - u omega.
    """
    rank, simple = system.rank, [*zip(*system.cartan)]
    # The weight that u takes to the last fundamental weight, the images of the simple roots, and
    # the differences.
    start = identity(rank)[nodes[-1]]
    found: list[tuple[Vector, list[Vector], Matrix]] = [(start, simple, ((0,) * rank,) * rank)]
    seen = {start}
    for point, images, differences in found:
        yield sum(1 << k for k, i in enumerate(nodes) if point[i] < 0)
        yield from chain.from_iterable(differences[i] for i in nodes)
        for i in nodes:
            if point[i] > 0 and (new := system.reflect(point, i)) not in seen:
                seen.add(new)
                moved = images.copy()
                for j in (i, *system.neighbours[i]):
                    bond = system.cartan[i][j]
                    moved[j] = tuple([x - bond * y for x, y in zip(images[j], images[i])])
                difference = tuple(map(sub, differences[i], moved[i]))
                found.append((new, moved, (*differences[:i], difference, *differences[i + 1 :])))


def _tour(system: RootSystem, nodes: Vector, zeros: int) -> list[int]:
    """Reflections that visit a whole orbit, of the weights whose labels at a mask are 0.

    A move is twice its node, plus 1 if it reaches a new weight.
    """
    moves: list[int] = []
    seen: set[Vector] = set()

    def visit(point: Vector) -> None:
        seen.add(point)
        for i in nodes:
            if point[i] and (new := system.reflect(point, i)) not in seen:
                moves.append(2 * i + 1)
                visit(new)
                moves.append(2 * i)

    labels = {i: 1 - (zeros >> k & 1) for k, i in enumerate(nodes)}
    visit(tuple(labels.get(i, 0) for i in range(system.rank)))
    while moves and moves[-1] % 2 == 0:
        moves.pop()
    return moves


def _with_starts(parts: list[list[int]]) -> tuple[list[int], list[int]]:
    """The place where each part starts and the last one ends, and the parts joined."""
    starts, joined = [0], []
    for part in parts:
        joined += part
        starts.append(len(joined))
    return starts, joined


def _packed(system: RootSystem, sections: dict[int, list[int]]) -> list[int]:
    """A root system's tables as the one flat array that a kernel can take.

    It has three numbers, the place where each table starts, and then the tables. The order of the
    Weyl group is cut off where it would not fit in 64 bits.
    """
    data = [0] * _SECTIONS
    data[ROOT_COUNT], data[DETERMINANT] = system.positive_count, system.determinant
    data[WEYL_ORDER] = min(system.weyl_order, COUNT_LIMIT)
    for section in range(LENGTHS, _SECTIONS):
        data[section] = len(data)
        data += sections.get(section, ())
    return data


def bonded_nodes(system: RootSystem) -> list[int]:
    """The section NEIGHBOURS: each node's neighbours, once for each bond, padded to BONDS."""
    bonded = [
        _padded(system, [j for j in near for _ in range(-system.bonds[j, i])])
        for i, near in enumerate(system.neighbours)
    ]
    return [*chain(*bonded)]


def _weight_sections(system: RootSystem) -> dict[int, list[int]]:
    return {
        LENGTHS: [*system.squared_lengths],
        MARKS: [*system.marks],
        HIGHEST_COROOT: [*system.highest_coroot],
        OPPOSITE: [*system.opposite],
        HEIGHTS: [*map(system.scaled_height, identity(system.rank))],
        TO_ROOTS: [*chain(*system.to_roots)],
        NEIGHBOURS: bonded_nodes(system),
        ROOT_RECORDS: [*_root_records(system)],
    }


def for_weights(system: RootSystem) -> list[int]:
    """The data for Freudenthal's recursion, and for reflecting weights."""
    return _packed(system, _weight_sections(system))


def for_orbits(system: RootSystem) -> list[int]:
    """The data for Klimyk's sum: all of `for_weights`, and the cosets and tours of orbits."""
    order = levi_chain(system)
    toured = max(
        size
        for size in range(1, system.rank + 1)
        if prod(part.system.weyl_order for part in system.subdiagrams(order[:size])) <= MOST_TOURED
    )
    sections = _weight_sections(system) | {CHAIN: [*order]}
    sections[LEVELS], sections[COSETS] = _with_starts(
        [[*_cosets(system, order[:size])] for size in range(system.rank, toured, -1)]
    )
    sections[TOURS], sections[MOVES] = _with_starts(
        [_tour(system, order[:toured], zeros) for zeros in range(1 << toured)]
    )
    return _packed(system, sections)


def for_partitions(system: RootSystem) -> list[int]:
    """The data for the partition function.

    Coordinates go in the order of the chain. The roots go by their last node in it, from the end,
    and then from the highest, since high roots fit in few places.
    """
    order = levi_chain(system)
    roots = [[root[i] for i in order] for root in system.positive_roots[system.rank :]]
    roots.sort(key=lambda root: (max(k for k, x in enumerate(root) if x), sum(root)), reverse=True)
    sections = {CHAIN: [*order], COORDINATES: [*chain(*roots)], CARTAN: [*chain(*system.cartan)]}
    return _packed(system, sections)
