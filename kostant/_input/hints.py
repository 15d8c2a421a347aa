"""What a user may have meant by a weight that is refused. Each hint ends a message."""

from collections.abc import Callable, Sequence
from itertools import islice
from operator import ge

from .._lie.bases import is_in_span, to_labels, width
from .._lie.linear import Number
from .._lie.systems import RootSystem

# The name of each classical family as matrices, and their size at a rank.
_MATRICES: dict[str, tuple[str, Callable[[int], int]]] = {
    "A": ("su", lambda r: r + 1),
    "B": ("so", lambda r: 2 * r + 1),
    "C": ("sp", lambda r: 2 * r),
    "D": ("so", lambda r: 2 * r),
}
_SPINS = "the Dynkin label of su(2) is 2j, twice the spin, so double every spin: 1/2 becomes 1"
_BASES = {"dynkin": "Dynkin labels", "canonical": "canonical coordinates"}


def for_width(system: RootSystem, size: int, basis: str) -> str:
    """For a weight with the wrong number of coordinates."""
    found = []
    if system.rank == 1 and size == 2 and basis == "dynkin":
        found.append("sp(2) is A1, and rank 2 is C2, or sp(4), which some write Sp(2)")
    if system.rank == 1 and size == 1:
        found.append(f"for one number use the dynkin basis; {_SPINS}")
    elif system.family == "A" and size == system.rank + 1:
        found.append("for a partition or a gl weight, use the canonical basis")
    elif system.family == "A" and size == system.rank:
        found.append("pad a partition with zeros, or use the dynkin basis for Dynkin labels")
    elif system.rank == 1 and size > 2:
        found.append("an array of weights has a row for each, as in [[1], [2], [3]]")
    if system.family in _MATRICES:
        found[:0] = _other_names(system, size - width(system, basis) + system.rank)
    return "".join(f"; {hint}" for hint in found)


def _other_names(system: RootSystem, meant: int) -> list[str]:
    """If the rank that was meant comes from mixing up the rank and the size of the matrices."""
    family, rank = system.family, system.rank
    letters, size = _MATRICES[family]
    ours = f"{letters}({size(rank)})"
    if meant == size(rank):
        theirs = f"{family}{meant}, or {letters}({size(meant)})"
        if family == "C":
            theirs += f", which some write Sp({meant})"
        return [f"the number in {ours} is the size of the matrices, and rank {meant} is {theirs}"]
    for other, (same, other_size) in _MATRICES.items():
        if same == letters and meant > 0 and other_size(meant) == rank:
            theirs = "A1" if meant == 1 else f"{other}{meant}"
            if theirs != "D2" and (other, meant) != ("D", 1):
                return [f"{system} is {ours}, and {letters}({rank}) is {theirs}"]
    return []


def _is_weight(
    system: RootSystem, coordinates: Sequence[Number], basis: str, highest: bool
) -> bool:
    """Whether the coordinates would have been taken in another basis."""
    if len(coordinates) != width(system, basis):
        return False
    labels = to_labels(system, coordinates, basis)
    if any(x.denominator != 1 for x in labels) or (highest and min(labels) < 0):
        return False
    return basis != "canonical" or is_in_span(system, coordinates, [*map(int, labels)])


def for_basis(system: RootSystem, coordinates: Sequence[Number], basis: str, highest: bool) -> str:
    """For coordinates that are no weight, or no highest weight, in the basis that was named."""
    hints = []
    if system.rank == 1 and basis == "dynkin":
        halves = coordinates[0].denominator == 2 and (coordinates[0] > 0 or not highest)
        return f"; {_SPINS}" * halves or "; the label of su(2) is 2j, twice the spin"
    if basis == "canonical" and highest:
        decreasing = system.family in _MATRICES and not all(map(ge, coordinates, coordinates[1:]))
        hints += ["canonical coordinates must not increase"] * decreasing
        hints += ["they follow Bourbaki's plates"] * (system.family not in _MATRICES)
    others = (x for x in _BASES if x != basis and _is_weight(system, coordinates, x, highest))
    hints += [f"are these {_BASES[x]}?" for x in islice(others, 1)]
    return "".join(f"; {hint}" for hint in hints)
