"""Which algebras are shipped, which list their chambers, and what a module costs to make."""

from kostant._chambers.format import (
    FORCED_MODEL_RANK,
    LAST_RANK,
    LISTED_ON_REQUEST,
    LISTED_RANK,
    MODELLED_RANK,
    PRACTICAL_RANK,
)
from kostant._errors import TooLargeError
from kostant._lie.diagrams import FAMILIES
from kostant._lie.systems import RootSystem, root_system
from kostant._questions import COUNTS, MULTIPLICITY, PARTITION, Operation

SHIPPED_RANK = {"A": 7, "B": 5, "C": 5, "D": 6, "E": 6, "F": 4, "G": 2}

# What a forced module takes. docs/performance.md says which figures were measured.
_FORCED = {
    "A9": "an hour and 4 GB",
    "B8": "half an hour and 8 GB",
    "C8": "half an hour and 8 GB",
    "D8": "12 minutes and 4 GB",
}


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


def gets_models(system: RootSystem, force: bool = False) -> bool:
    """Whether the module has its models. From rank 7 they are nearly all of its cost."""
    return system.rank <= (FORCED_MODEL_RANK if force else MODELLED_RANK)[system.family]


def check_cost(system: RootSystem, all_chambers: bool, force: bool) -> None:
    """Refuse a module that is out of reach, with an estimate of its cost."""
    if system.rank > (last := LAST_RANK[system.family]):
        raise TooLargeError(
            f"{system} is out of reach: the module format ends at {system.family}{last}, even with "
            "--force; small weights need no module"
        )
    if system.rank > PRACTICAL_RANK[system.family] and not force:
        raise TooLargeError(
            f"{system} is out of reach of an ordinary run: its module would take about "
            f"{_FORCED[system.name]} on one core. Add --force to go ahead"
        )
    if all_chambers and not (lists_chambers(system) or system.name in LISTED_ON_REQUEST or force):
        raise TooLargeError(
            f"{system.name} has far more chambers than the 15,883 of D5, the most that have been "
            "listed. Add --force to try anyway"
        )
