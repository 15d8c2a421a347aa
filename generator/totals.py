"""The jumps as flat tables, which standalone/moments.py reads by these names.

At the walls of one node the kernel adds up totals, each a source times a power of t. Only then does
it turn them into moments, so the fractions are applied once for many walls.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import gcd, lcm
from typing import Annotated, NamedTuple

from kostant._lie.linear import Matrix, Vector

from .branches import Diagram, Jump, Source
from .stages import MOST_PARTS
from .tables import NamedArray, of_numbers, of_records, require

# A phase is at most 2 and a residue about 2^23, so this many of their products stay under 2^53.
MOST_PRODUCTS = 60
_LARGEST_PHASE = 2


class JumpRow(NamedTuple):
    """For each row of _BRANCHES, what is added up at its walls."""

    first_residue: Annotated[int, "where its rows of _RESIDUES start"]
    modulus: Annotated[int, "how many such rows a class has, one for each residue of t"]
    squared: Annotated[int, "1 if it lists the powers of t^2, and 0 if those of t"]
    power: Annotated[int, "the highest power that is listed"]
    totals: Annotated[int, "how many totals a sum has"]
    first_run: Annotated[int, "its range of _RUNS"]
    end_run: Annotated[int, ""]
    first_gain: Annotated[int, "its range of _GAINS"]
    end_gain: Annotated[int, ""]


class Residue(NamedTuple):
    """Each class of b modulo the roots, with each residue of t."""

    classes: Annotated[Vector, "those of b on the parts that are walked"]
    phases: Annotated[Vector, ""]


class Run(NamedTuple):
    """Each run of totals: a phase times a moment of each walked part, times powers of t."""

    phase: Annotated[int, "which of the phases of a residue"]
    moments: Annotated[Vector, ""]
    odd: Annotated[int, "1 if it has a factor t besides the listed powers"]
    power: Annotated[int, "the lowest listed power that it takes"]
    stride: Annotated[int, "from one power to the next"]
    length: Annotated[int, ""]


class Gain(NamedTuple):
    """Each gain of a moment is a sum of fractions times totals."""

    moment: Annotated[int, ""]
    first_term: Annotated[int, "its range of _TERMS"]
    end_term: Annotated[int, ""]


@dataclass(frozen=True)
class TotalTables:
    jumps: NamedArray
    residues: NamedArray
    runs: NamedArray
    gains: NamedArray
    terms: NamedArray
    fractions: Matrix  # for each gain, a denominator and then the numerators
    twins: bool  # whether any wall leaves two parts that are walked


def _by_part(numbers: Vector) -> Vector:
    return (*numbers, *[0] * (MOST_PARTS - len(numbers)))


def _runs(jump: Jump) -> tuple[list[Run], dict[tuple[Source, int], int], bool]:
    """Return a jump's runs, the place of each total, and whether the powers of t^2 suffice."""
    powers, runs, places = defaultdict(set), [], dict[tuple[Source, int], int]()
    for row in jump.terms.values():
        for source, power in row:
            powers[source].add(power)
    squared = all(len({x % 2 for x in used}) == 1 for used in powers.values())
    for source, used in sorted(powers.items()):
        stride = gcd(*(x - min(used) for x in used)) or 1
        spaced = range(min(used), max(used) + 1, stride)
        if not source.moments:  # with no part to walk, the kernel takes every power in turn
            stride = 1 + squared
            spaced = range(min(used) % stride, max(used) + 1, stride)
        lowest, odd = divmod(spaced[0], 1 + squared)
        moments, stride = _by_part(source.moments), stride >> squared
        runs.append(Run(source.phase, moments, odd, lowest, stride, len(spaced)))
        places |= {(source, x): k for k, x in enumerate(spaced, len(places))}
    return runs, places, squared


def total_tables(diagrams: Sequence[Diagram]) -> TotalTables:
    jumps = [jump for diagram in diagrams for jump in diagram.jumps]
    width = max(len(jump.phases) for jump in jumps)
    rows, residues, runs, gains = list[JumpRow](), list[Residue](), list[Run](), list[Gain]()
    terms, fractions = list[int](), list[Vector]()
    for jump in jumps:
        own, places, squared = _runs(jump)
        first_residue, first_run, first_gain = len(residues), len(runs), len(gains)
        runs += own
        for classes, *phases in zip(jump.classes, *jump.phases):
            require(all(abs(x) <= _LARGEST_PHASE for x in phases), f"it has the phases {phases}")
            residues.append(Residue(_by_part(classes), (*phases, *[0] * (width - len(phases)))))
        for moment, row in jump.terms.items():
            ordered = sorted((places[key], x) for key, x in row.items())
            for low in range(0, len(ordered), MOST_PRODUCTS):
                totals, values = zip(*ordered[low : low + MOST_PRODUCTS])
                gains.append(Gain(moment, len(terms), len(terms) + len(totals)))
                terms += totals
                denominator = lcm(*(x.denominator for x in values))
                fractions.append((denominator, *(int(x * denominator) for x in values)))
        highest = max((power for _, power in places), default=0) >> squared
        sizes = jump.modulus, int(squared), highest, len(places)
        rows.append(JumpRow(first_residue, *sizes, first_run, len(runs), first_gain, len(gains)))
    return TotalTables(
        jumps=of_records("_JUMPS", "_JUMP", "uint16", rows),
        residues=of_records("_RESIDUES", "_RESIDUE", "int8", residues),
        runs=of_records("_RUNS", "_RUN", "uint16", runs),
        gains=of_records("_GAINS", "_GAIN", "uint32", gains),
        terms=of_numbers("_TERMS", "uint16", terms, "The total that each term takes."),
        fractions=tuple(fractions),
        twins=any(len(jump.classes[0]) > 1 for jump in jumps),
    )
