"""Which algebras are shipped, which list their chambers, and what a module costs to make."""

from math import prod

from kostant._chambers.format import (
    LAST_RANK,
    LISTED_ON_REQUEST,
    LISTED_RANK,
    MODELLED_RANK,
    PRACTICAL_RANK,
)
from kostant._errors import TooLargeError, duration
from kostant._lie.diagrams import FAMILIES
from kostant._lie.systems import RootSystem, root_system
from kostant._questions import COUNTS, MULTIPLICITY, PARTITION, Operation

SHIPPED_RANK = {"A": 7, "B": 5, "C": 5, "D": 6, "E": 6, "F": 4, "G": 2}

# A module's terms divided by the size of its largest series, as measured on A7, B6, C6 and D6.
_TERMS = {"A": 0.19, "B": 1.0, "C": 1.4, "D": 3.0}
_SECONDS_A_TERM, _BYTES_A_TERM = 1e-3, 60  # the time is that of two models of A8


def systems_up_to(ranks: dict[str, int]) -> list[RootSystem]:
    """The root systems of each family up to its given rank, in order of rank."""
    found = [root_system(f, r) for f, last in ranks.items() for r in FAMILIES[f].ranks if r <= last]
    return sorted(found, key=lambda system: system.rank)


def lists_chambers(system: RootSystem) -> bool:
    """Whether the module lists its chambers without being asked to."""
    return system.rank <= LISTED_RANK[system.family]


def counts_with_pieces(system: RootSystem, all_chambers: bool) -> tuple[Operation, ...]:
    """The counts that a module looks up in their pieces."""
    if system.name in ("A1", "A2", "B2", "C2"):
        return COUNTS
    if system.name in ("G2", "A3", "D3"):
        return PARTITION, MULTIPLICITY
    return (MULTIPLICITY,) if all_chambers and system.name in ("B3", "C3") else ()


def gets_models(system: RootSystem) -> bool:
    """Whether the module has its models without `--force`. They are nearly all of its cost."""
    return system.rank <= MODELLED_RANK[system.family]


def estimated_terms(system: RootSystem) -> float:
    orders = (part.degree for part in systems_up_to({system.family: system.rank}))
    return _TERMS[system.family] * prod(order + 1 for order in orders)


def check_cost(system: RootSystem, all_chambers: bool, force: bool) -> None:
    """Refuse a module that is out of reach, with an estimate of its cost."""
    if system.rank > (last := LAST_RANK[system.family]):
        raise TooLargeError(
            f"{system} is out of reach: the module format ends at {system.family}{last}, even with "
            "--force; small weights need no module"
        )
    if system.rank > PRACTICAL_RANK[system.family] and not force:
        terms = estimated_terms(system)
        raise TooLargeError(
            f"{system} is out of reach: its module would have some {terms:.0e} terms and "
            f"{terms * _BYTES_A_TERM / 1e6:.0e} MB, and take {duration(terms * _SECONDS_A_TERM)} "
            "of one core. Add --force to try anyway"
        )
    if all_chambers and not (lists_chambers(system) or system.name in LISTED_ON_REQUEST or force):
        raise TooLargeError(
            f"{system.name} has far more chambers than the 15,883 of D5, the most that have been "
            "listed. Add --force to try anyway"
        )
