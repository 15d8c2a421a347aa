"""The trie of nested sets as flat tables, which templates/walk.py.jinja reads by these names."""

from dataclasses import dataclass
from itertools import product
from typing import Annotated, NamedTuple

from kostant._chambers.format import MAX_LABEL
from kostant._chambers.tubes import Orbit, orbits, perturbation, tubings, whole
from kostant._lie.linear import Vector
from kostant._lie.systems import RootSystem, subdiagram
from kostant._questions import COUNTS, Operation

from .endings import Ending, EndingTerm, ending
from .tables import NamedArray, of_records, require

_BATCH = 128  # a state pauses once it has pushed this many others
_MOST_PAIRS = 1024  # it also pauses within a crossing that has more pairs of cosets
_ENOUGH_TICKETS = 1000  # a branch at the top that has so many need not deal them further down
_WORD_BITS, _FLOAT_BITS = 63, 52


class Stage(NamedTuple):
    """Each stage: one way to have cut the diagram so far, with the tube that is cut next."""

    first_coset: Annotated[int, "its range of _COSETS"]
    end_coset: Annotated[int, ""]
    first_branch: Annotated[int, "its range of _BRANCHES"]
    end_branch: Annotated[int, ""]


class Branch(NamedTuple):
    """Each node that a stage may lose."""

    node: Annotated[int, ""]
    first_coset: Annotated[int, "the node's range among the cosets of its stage"]
    end_coset: Annotated[int, ""]
    first_crossing: Annotated[int, "its range of _CROSSINGS"]
    end_crossing: Annotated[int, ""]
    next: Annotated[int, "the next stage, or the number of stages plus a model"]
    deals: Annotated[int, "1 if tickets are dealt here"]
    lone: Annotated[int, "how many of the tube's other nodes are left alone"]
    left: Annotated[int, "how many there are in all"]
    nodes: Annotated[Vector, "those nodes, the lone ones first"]


class CosetRow(NamedTuple):
    """Each coset u of a node i, numbered within its stage. Its drop is coordinate i of x - u x."""

    before: Annotated[int, "an earlier coset, whose drop is this one's less a multiple of a label"]
    label: Annotated[int, "the node of that label"]
    factor: Annotated[int, "the multiple"]
    node: Annotated[int, "i"]
    slope: Annotated[int, "coordinate i of u theta, or 0 if that is negative"]
    sign: Annotated[int, "1 + det u"]
    lower: Annotated[Vector, "for each node j, the coset whose drop is coordinate j of x - u x"]
    upper: Annotated[Vector, "and the one whose drop exceeds that by label j of u x"]


class Crossing(NamedTuple):
    """Each wall that the tube's highest root theta crosses."""

    coset: Annotated[int, "u"]
    root: Annotated[Vector, "u theta in simple roots"]
    labels: Annotated[Vector, "u theta in Dynkin labels"]


class LastStage(NamedTuple):
    """For each stage, whether it is a last one on two nodes, which is solved in advance."""

    kind: Annotated[int, "the type of its tube, from 1; or 0 for any other stage"]
    nodes: Annotated[Vector, "the two nodes"]
    models: Annotated[Vector, "the model that cutting each of them leads to"]


class EndingCase(NamedTuple):
    """One type of last stage, for one operation."""

    kind: int
    name: str
    operation: Operation
    first_term: int
    ending: Ending


@dataclass(frozen=True)
class WalkTables:
    scale: int
    nudge: Vector
    stages: NamedArray
    branches: NamedArray
    cosets: NamedArray
    crossings: NamedArray
    endings: tuple[EndingCase, ...]
    last_stages: NamedArray | None
    ending_terms: NamedArray | None
    steepest: int  # the largest slope
    batch: int
    most_pairs: int | None  # None if no crossing can have so many
    stack: int  # the sizes of the kernel's scratch arrays
    pairs: int
    drops: int
    bits: int  # what the numbers of the walk stay under
    point_bits: int


def label_bits(system: RootSystem) -> tuple[int, int]:
    """The bits of any number in the walk, and of a coordinate of 2b, at the largest labels.

    With labels under L, a root coordinate of a Weyl image of a weight is at most H = L max(rho).
    For the partition function, whose root coordinates are under L, it is at most L times the rank
    times the largest mark. The moving weight stays in the hull of the other two, so it is within
    2H, and a drop or a gap within 4H. No move takes more from a coordinate than the gap holds,
    whatever its slope. So the longest sums (a new gap, a new label, a test of an ending) are within
    24H. b is a sum of three such images.
    """
    widest = 2 * system.rank * max(2, *system.marks)
    height = (MAX_LABEL + 1) * max(*system.two_rho, widest) // 2
    return (24 * height * perturbation(system)[0]).bit_length(), (6 * height).bit_length()


class _Trie:
    """A stage for each way to have cut the diagram so far. Stages on one tube share its cosets."""

    def __init__(self, system: RootSystem) -> None:
        self.system = system
        self.stages: list[Stage] = []
        self.branches: list[Branch] = []
        self.cosets: list[CosetRow] = []
        self.crossings: list[Crossing] = []
        # For each tube, its range of cosets, and each orbit's ranges of cosets and crossings.
        self.placed: dict[Vector, tuple[Vector, list[Vector]]] = {}
        # For each stage, the tubes that are left, and the tube of each node that is settled.
        self.queue: list[tuple[tuple[Vector, ...], dict[int, Vector]]] = [((whole(system),), {})]
        for (tube, *waiting), cut in self.queue:
            if tube not in self.placed:
                self.placed[tube] = self._place(tube)
            (first_coset, end_coset), ranges = self.placed[tube]
            first = len(self.branches)
            for orbit, extents in zip(orbits(system, tube), ranges):
                if orbit.crossings:
                    self.branches.append(self._branch(tube, orbit, extents, waiting, cut))
            self.stages.append(Stage(first_coset, end_coset, first, len(self.branches)))
        # Until now a model was its complement, since the number of stages was unknown.
        self.branches = [
            x if x.next >= 0 else x._replace(next=len(self.stages) + ~x.next) for x in self.branches
        ]

    def _branch(
        self,
        tube: Vector,
        orbit: Orbit,
        extents: Vector,
        waiting: list[Vector],
        cut: dict[int, Vector],
    ) -> Branch:
        rank = self.system.rank
        lone = [part[0] for part in orbit.parts if len(part) == 1]
        larger = [part for part in orbit.parts if len(part) > 1]
        tubing = cut | {orbit.node: tube} | {j: (j,) for j in lone}
        if pending := (*larger, *waiting):
            following = len(self.queue)
            self.queue.append((pending, tubing))
        else:
            following = ~tubings(self.system).index(tuple(tubing[i] for i in range(rank)))
        if len(tube) == rank:
            deals = not self._deals_below(orbit)
        else:
            top = (x for x in orbits(self.system, whole(self.system)) if x.parts == (tube,))
            deals = any(map(self._deals_below, top))
        nodes = [*lone, *(j for part in larger for j in part)]
        padded = (*nodes, *[0] * (rank - len(nodes)))
        first_coset, end_coset, first_crossing, end_crossing = extents
        return Branch(
            *(orbit.node, first_coset, end_coset, first_crossing, end_crossing),
            *(following, int(deals), len(lone), len(nodes), padded),
        )

    def _deals_below(self, orbit: Orbit) -> bool:
        """A branch at the top with few tickets, and one long tube below it, deals them there."""
        few = len(orbit.crossings) * len(orbit.cosets) < _ENOUGH_TICKETS
        return few and self.system.rank > 3 and len(orbit.parts) == 1

    def _place(self, tube: Vector) -> tuple[Vector, list[Vector]]:
        """Append a tube's cosets and crossings, and return where they are."""
        system, base = self.system, len(self.cosets)
        # A coset is known by its drop, a linear form in the labels. Every identity drops by 0.
        listed = [(o.node, u) for o in orbits(system, tube) for u in o.cosets]
        number = {(i, u.drop[i]): k for k, (i, u) in enumerate(listed)}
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
            self.cosets.append(
                CosetRow(*link, i, max(u.theta[i], 0), 1 + u.sign, (*lower,), (*upper,))
            )
        ranges: list[Vector] = []
        first = 0
        for orbit in orbits(system, tube):
            start = len(self.crossings)
            for k in orbit.crossings:
                theta = orbit.cosets[k].theta
                self.crossings.append(Crossing(first + k, theta, system.labels(theta)))
            ranges.append((first, first + len(orbit.cosets), start, len(self.crossings)))
            first += len(orbit.cosets)
        return (base, len(self.cosets)), ranges


def _endings(trie: _Trie) -> tuple[list[LastStage], list[EndingCase], list[EndingTerm]]:
    """Solve the last stages on two nodes, if each term of theirs can have a bit of one word."""
    kinds: dict[RootSystem, int] = {}
    last_stages = []
    for stage, ((tube, *waiting), _) in zip(trie.stages, trie.queue):
        last_stages.append(LastStage(0, (0, 0), (0, 0)))
        if len(tube) == 2 and not waiting:
            part, nodes = subdiagram(trie.system, tube)
            require(nodes == tube, f"the nodes of its {part} are not in that type's order")
            if all(len(ending(part, x).terms) <= _WORD_BITS for x in COUNTS):
                ends = (trie.branches[k] for k in (stage.first_branch, stage.end_branch - 1))
                models = tuple(branch.next - len(trie.stages) for branch in ends)
                last_stages[-1] = LastStage(kinds.setdefault(part, len(kinds) + 1), nodes, models)
    cases, terms = [], list[EndingTerm]()
    for (part, kind), operation in product(kinds.items(), COUNTS[::-1]):
        cases.append(EndingCase(kind, part.name, operation, len(terms), ending(part, operation)))
        terms += cases[-1].ending.terms
    return last_stages, cases, terms


def walk_tables(system: RootSystem) -> WalkTables:
    """Whatever does not fit the tables or the kernel's integers is refused."""
    trie, (bits, point_bits) = _Trie(system), label_bits(system)
    require(bits <= _WORD_BITS, f"its walk needs integers of {bits} bits")
    require(point_bits <= _FLOAT_BITS, f"its terms need floats of {point_bits} bits")
    last_stages, endings, terms = _endings(trie)
    widest = [0] * (system.rank + 1)  # by the size of a tube, the most cosets that a node has
    for tube in trie.placed:
        widest[len(tube)] = max(widest[len(tube)], *(len(x.cosets) for x in orbits(system, tube)))
    pairs = [min(size**2, _MOST_PAIRS + size) for size in widest]  # the most at one time
    scale, nudge = perturbation(system)
    return WalkTables(
        scale=scale,
        nudge=nudge,
        stages=of_records("_STAGES", "_STAGE", "uint16", trie.stages),
        branches=of_records("_BRANCHES", "_BRANCH", "uint16", trie.branches),
        cosets=of_records("_COSETS", "_COSET", "uint16", trie.cosets),
        crossings=of_records("_CROSSINGS", "_CROSSING", "int16", trie.crossings),
        endings=tuple(endings),
        last_stages=of_records("_LAST", "_LAST", "uint16", last_stages) if endings else None,
        ending_terms=of_records("_ENDINGS", "_ENDING", "int64", terms) if endings else None,
        steepest=max(system.marks),
        batch=_BATCH,
        most_pairs=_MOST_PAIRS if max(widest) ** 2 > _MOST_PAIRS else None,
        # A stage has one node fewer left to cut than the stage before, so no larger tube.
        stack=2 + sum(_BATCH + max(pairs[: size + 1]) for size in range(1, system.rank + 1)),
        pairs=max(pairs) + 1,
        drops=max(end - first for (first, end), _ in trie.placed.values()),
        bits=bits,
        point_bits=point_bits,
    )
