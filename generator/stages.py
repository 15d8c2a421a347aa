"""The trie of nested sets as flat tables, in the layout that templates/walk.py.jinja describes."""

from dataclasses import dataclass
from itertools import product

from kostant._chambers.format import MAX_LABEL
from kostant._chambers.tubes import orbits, perturbation, tubings, whole
from kostant._lie.linear import Matrix, Vector
from kostant._lie.systems import RootSystem, subdiagram

from .endings import Ending, ending

_BATCH = 128


@dataclass(frozen=True)
class WalkTables:
    index: int
    cartan: Matrix
    to_roots: Matrix
    dual: Vector
    scale: int
    nudge: Vector
    stages: Matrix
    branches: Matrix
    cosets: Matrix
    crossings: Matrix
    last_stages: Matrix
    endings: tuple[tuple[int, str, int, int, Ending], ...]  # type, its name, weights, first term
    ending_terms: Matrix
    batch: int
    stack: int  # the sizes of the kernel's scratch arrays
    pairs: int
    drops: int
    bits: int  # what the numbers of the walk stay under
    point_bits: int


def label_bits(system: RootSystem) -> tuple[int, int]:
    """The bits of any number in the walk, and of a coordinate of 2b, at the largest labels.

    With labels under L, a root coordinate of a Weyl image of a weight is at most H = L max(rho).
    The moving weight stays in the hull of the other two, so it is within 2H, a drop within 4H, and
    the longest sums (a new gap, a test of an ending) within 24H.
    b is a sum of three such images.
    """
    height = (MAX_LABEL + 1) * max(*system.two_rho, 4 * system.rank) // 2
    return (24 * height * perturbation(system)[0]).bit_length(), (6 * height).bit_length()


def walk_tables(system: RootSystem) -> WalkTables:
    """A stage for each way to have cut the diagram so far; stages on one tube share its cosets."""
    rank, model = system.rank, {tubing: k for k, tubing in enumerate(tubings(system))}
    cosets: list[Vector] = []
    crossings: list[Vector] = []
    placed: dict[Vector, tuple[Vector, list[Vector]]] = {}
    queue: list[tuple[tuple[Vector, ...], dict[int, Vector]]] = [((whole(system),), {})]
    stages, last_stages = [], []
    rows: list[list[int]] = []
    kinds: dict[RootSystem, int] = {}
    for (tube, *waiting), cut in queue:
        if tube not in placed:
            placed[tube] = _place(system, tube, cosets, crossings)
        extent, ranges = placed[tube]
        first = len(rows)
        for orbit, extents in zip(orbits(system, tube), ranges):
            if not orbit.crossings:
                continue
            lone = [part[0] for part in orbit.parts if len(part) == 1]
            larger = [part for part in orbit.parts if len(part) > 1]
            tubing = cut | {orbit.node: tube} | {j: (j,) for j in lone}
            if pending := (*larger, *waiting):
                following = len(queue)
                queue.append((pending, tubing))
            else:
                following = ~model[tuple(tubing[i] for i in range(rank))]
            # Tickets are dealt at the top, or one level down where that leaves all but one node.
            deeper = rank > 3 and [len(part) for part in larger] == [rank - 1]
            dealing = not deeper if len(tube) == rank else len(tube) == rank - 1 > 2
            nodes = [*lone, *(j for part in larger for j in part)]
            padded = nodes + [0] * (rank - len(nodes))
            rows.append(
                [orbit.node, *extents, following, int(dealing), len(lone), len(nodes), *padded]
            )
        stages.append((*extent, first, len(rows)))
        if len(tube) == 2 and not waiting:
            kind = kinds.setdefault(subdiagram(system, tube).system, len(kinds) + 1)
            last_stages.append((kind, *tube, ~rows[first][5], ~rows[-1][5]))
        else:
            last_stages.append((0,) * 5)
    endings = []
    terms: list[Vector] = []
    for (part, kind), count in product(kinds.items(), (3, 2, 1)):
        endings.append((kind, part.name, count, len(terms), ending(part, count)))
        terms += endings[-1][-1].terms
    for row in rows:
        row[5] = row[5] if row[5] >= 0 else len(stages) + ~row[5]
    squares = [0] * (rank + 1)  # by the size of a tube, the most pairs that one crossing has
    for tube in placed:
        squares[len(tube)] = max(
            squares[len(tube)], *(len(o.cosets) ** 2 for o in orbits(system, tube))
        )
    scale, nudge = perturbation(system)
    bits, point_bits = label_bits(system)
    return WalkTables(
        index=system.determinant,
        cartan=system.cartan,
        to_roots=system.to_roots,
        dual=system.opposite,
        scale=scale,
        nudge=nudge,
        stages=tuple(stages),
        branches=tuple(map(tuple, rows)),
        cosets=tuple(cosets),
        crossings=tuple(crossings),
        last_stages=tuple(last_stages),
        endings=tuple(endings),
        ending_terms=tuple(terms),
        batch=_BATCH,
        # A stage has one node fewer left to cut than the stage before, so no larger tube.
        stack=2 + sum(_BATCH + max(squares[: size + 1]) for size in range(1, rank + 1)),
        pairs=max(squares) + 1,
        drops=max(last - first for (first, last), _ in placed.values()),
        bits=bits,
        point_bits=point_bits,
    )


def _place(
    system: RootSystem, tube: Vector, cosets: list[Vector], crossings: list[Vector]
) -> tuple[Vector, list[Vector]]:
    """Append a tube's rows. Return its range of cosets, and each orbit's cosets and crossings."""
    # A coset is known by its drop, a linear form in the labels. Every identity coset drops by 0.
    listed = [(o.node, u) for o in orbits(system, tube) for u in o.cosets]
    number = {(i, u.drop[i]): k for k, (i, u) in enumerate(listed)}
    base = len(cosets)
    for i, u in listed:
        drop, link = u.drop[i], (0, 0, 0)
        for j in tube:
            if (factor := -u.matrix[i][j]) > 0:
                link = (number[i, (*drop[:j], drop[j] - factor, *drop[j + 1 :])], j, factor)
        lower, upper = [0] * system.rank, [0] * system.rank
        for j in tube:
            # s_j u drops further than u, by label j of u x.
            beyond = tuple(
                d + (k == j) - system.labels(column)[j]
                for k, (d, column) in enumerate(zip(u.drop[j], zip(*u.drop)))
            )
            lower[j], upper[j] = number[j, u.drop[j]], number[j, beyond]
        cosets.append((*link, i, max(u.theta[i], 0), 1 + u.sign, *lower, *upper))
    ranges: list[Vector] = []
    first = 0
    for orbit in orbits(system, tube):
        start = len(crossings)
        for k in orbit.crossings:
            theta = orbit.cosets[k].theta
            crossings.append((first + k, *theta, *system.labels(theta)))
        ranges.append((first, first + len(orbit.cosets), start, len(crossings)))
        first += len(orbit.cosets)
    return (base, len(cosets)), ranges
