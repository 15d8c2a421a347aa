"""For each type of subdiagram and each node, how the moments of the parts add to its own."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple

from kostant._chambers.tubes import Orbit, orbits, whole
from kostant._lie.linear import Vector
from kostant._lie.systems import RootSystem, Subdiagram

from . import invariants, jumps
from .jumps import Moment, Pole

CLOSED = {"A1": 1, "A2": 3}  # the kernel has a formula for this multiple of their one moment

# Twice the real part of exp(2 pi i x), for the angles that a phase may have.
_TRACES = {Fraction(k, 12): x for k, x in {0: 2, 3: 0, 4: -1, 6: -2, 8: -1, 9: 0}.items()}
# For a complex M and z = exp(2 pi i / 3), Re(z^k M) is a sum of Re(M) and Re(z M), by these
# factors.
_THIRD = Fraction(1, 3)
_FACTORS = {0 * _THIRD: (1, 0), _THIRD: (0, 1), 2 * _THIRD: (-1, -1)}


class RealPart(NamedTuple):
    """The real part of a moment that is turned by 0 or 1 thirds of a circle.

    Only E6 has complex moments, at its vertex of order 3. The two real parts determine one.
    """

    moment: Moment
    thirds: int


class Source(NamedTuple):
    """A phase times a moment of each part that has no closed formula."""

    phase: int
    moments: Vector


@dataclass(frozen=True)
class Jump:
    """The jump of a diagram's moments at one node's walls. With t for b's coordinate there, times
    the determinant, `classes` and each phase are read at (class of b) * modulus + t % modulus."""

    orbit: Orbit
    parts: tuple[Subdiagram, ...]  # smallest first, and the closed ones before the others
    modulus: int
    classes: tuple[Vector, ...]  # of b on each part that has no closed formula
    phases: tuple[Vector, ...]
    terms: dict[int, dict[tuple[Source, int], Fraction]]  # by moment, source and power of t


@dataclass
class Diagram:
    """A type of subdiagram. Its moments and classes are numbered as larger diagrams need them."""

    system: RootSystem
    moments: dict[RealPart, int] = field(default_factory=dict)
    classes: list[Vector] = field(default_factory=list)  # a weight from each, modulo the roots
    jumps: list[Jump] = field(default_factory=list)

    def class_of(self, weight: Vector) -> int:
        """The number of a weight's class modulo the roots. In type A one class serves for all."""
        for k, other in enumerate(self.classes):
            difference = [x - y for x, y in zip(weight, other)]
            if max(self.system.marks) == 1 or self.system.lattice_order(difference) == 1:
                return k
        self.classes.append(weight)
        return len(self.classes) - 1


def diagrams(system: RootSystem) -> list[Diagram]:
    """The whole diagram, whose one moment is the count, and then the smaller ones."""
    found = {system: Diagram(system, classes=[(1,) * system.rank])}
    for rank in range(system.rank, 0, -1):
        for diagram in [x for x in found.values() if x.system.rank == rank]:
            for orbit in orbits(diagram.system, whole(diagram.system)):
                if orbit.crossings:
                    diagram.jumps.append(_jump(diagram, orbit, found, diagram.system is system))
    return [*found.values()]


def _jump(diagram: Diagram, orbit: Orbit, known: dict[RootSystem, Diagram], is_whole: bool) -> Jump:
    """The jump at an orbit's walls. The parts and moments that it needs are added to `known`."""
    system, node = diagram.system, orbit.node
    parts = system.subdiagrams(j for j in whole(system) if j != node)
    parts.sort(key=lambda x: (x.system.rank, x.system.name not in CLOSED))
    closed = sum(x.system.name in CLOSED for x in parts)
    below = [known.setdefault(x.system, Diagram(x.system)) for x in parts[closed:]]
    # One weight for each class and each coordinate, over a whole period of the phases.
    periodic = (x.system.determinant for x in below if max(x.system.marks) > 1)
    period, root = lcm(*system.marks) * prod(periodic), [row[node] for row in system.cartan]
    weights = [
        (base, tuple(x + n * a for x, a in zip(base, root)))
        for base in diagram.classes
        for n in range(period)
    ]
    classes = [
        tuple(x.class_of(part.restrict(b)) for x, part in zip(below, parts[closed:]))
        for _, b in weights
    ]
    phases: dict[Vector, int] = {}
    terms: dict[int, dict[tuple[Source, int], Fraction]]
    terms = defaultdict(lambda: defaultdict(Fraction))
    for pole in jumps.poles(system, node, parts):
        wanted: dict[Moment | None, list[tuple[int, int]]] = defaultdict(list)
        for (moment, thirds), number in diagram.moments.items():
            wanted[moment].append((thirds, number))
        moments = None if is_whole else [x for x in wanted if x and x.vertex == pole.vertex]
        is_complex = any(vertex.order == 3 for vertex in pole.inner)
        angles = [
            pole.conjugate.point.turns(system, b)
            - pole.vertex.turns(system, base)
            + sum(
                vertex.turns(x.system, x.classes[k]) - vertex.turns(x.system, part.restrict(b))
                for x, part, vertex, k in zip(below, parts[closed:], pole.inner[closed:], inner)
            )
            for (base, b), inner in zip(weights, classes)
        ]
        scale = _pole_factor(system, pole) if is_whole else Fraction(1)
        scale /= prod(CLOSED[x.system.name] for x in parts[:closed])
        shares = jumps.shares(system, node, parts, pole, moments) if is_whole or moments else ()
        for share in shares:
            value = scale * share.coefficient / system.determinant**share.power
            for thirds, number in wanted.get(share.moment, [(0, 0)]):
                twist = Fraction(share.twist, pole.vertex.order) + thirds * _THIRD
                for inner_thirds, phase, size in _phases(angles, twist, is_complex):
                    numbers = tuple(
                        x.moments.setdefault(RealPart(moment, inner_thirds), len(x.moments))
                        for x, moment in zip(below, share.inner[closed:])
                    )
                    source = Source(phases.setdefault(phase, len(phases)), numbers)
                    terms[number][source, share.power] += value * size
    modulus, rows = _by_residue(diagram, node, period, [*zip(classes, *phases)])
    blank = (classes[0], *[0] * len(phases))
    classes_by_row, *columns = zip(*(row or blank for row in rows))
    kept = {k: {key: x for key, x in row.items() if x} for k, row in sorted(terms.items())}
    return Jump(orbit, tuple(parts), modulus, classes_by_row, tuple(columns), kept)


def _pole_factor(system: RootSystem, pole: Pole) -> Fraction:
    """The share of a vertex's Weyl conjugates that differ as characters of the root lattice.

    The count has one term for each such character. A moment adds up all the conjugates, and those
    that differ by the centre give the same term again.
    """
    orbit = invariants.conjugates(system, pole.vertex)
    return Fraction(len({x.point.on(whole(system)) for x in orbit}), len(orbit))


def _phases(
    angles: list[Fraction], twist: Fraction, is_complex: bool
) -> Iterator[tuple[int, Vector, Fraction]]:
    """Write the real part of a root of unity times a moment through the moment's real parts.

    Yield the thirds of each `RealPart`, a small integer for each angle, and their common factor.
    """
    turns = [(angle + twist) % 1 for angle in angles]
    if is_complex:
        for thirds, phase in enumerate(zip(*(_FACTORS[x] for x in turns))):
            yield thirds, phase, Fraction(1)
        return
    traces = [_TRACES[x] for x in turns]
    size = min((abs(x) for x in traces if x), default=1)
    size *= 1 if next((x for x in traces if x), 1) > 0 else -1
    yield 0, tuple(x // size for x in traces), Fraction(size, 2)


def _by_residue(
    diagram: Diagram, node: int, period: int, rows: list[tuple[object, ...]]
) -> tuple[int, list[tuple[object, ...]]]:
    """Return the modulus of a `Jump`, and the rows in its order. Unused places hold ()."""
    system = diagram.system
    blocks = [rows[k : k + period] for k in range(0, len(rows), period)]
    least = next(n for n in range(1, period + 1) if all(x[n:] + x[:n] == x for x in blocks))
    modulus = system.determinant * least if least > 1 else 1
    laid: list[tuple[object, ...]] = [()] * (len(blocks) * modulus)
    for k, (base, block) in enumerate(zip(diagram.classes, blocks)):
        for n in range(least):
            t = system.scaled_root_coordinates(base)[node] + n * system.determinant
            laid[k * modulus + t % modulus] = block[n]
    return modulus, laid
