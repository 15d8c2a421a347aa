"""Which algebras are shipped, which list their chambers, and what a module costs to make."""

from math import prod

from kostant._costs import duration
from kostant._errors import TooLargeError
from kostant._roots import LEAST_RANK, RootSystem, root_system

SHIPPED_RANK = {"A": 7, "B": 5, "C": 5, "D": 6}
_LISTED_RANK = {"A": 5, "B": 4, "C": 4, "D": 4}

_MAX_TERMS = 500_000  # unless forced; C6 has half as many
_MAX_RANK = 8  # past this, labels of 12 digits overflow the walk's 64 bits

# Terms over the size of the largest series, as measured on A7, B6, C6 and D6.
_TERMS = {"A": 0.19, "B": 1.0, "C": 1.4, "D": 0.47}
_SECONDS_A_TERM, _BYTES_A_TERM = 2e-4, 60


def systems_up_to(ranks: dict[str, int]) -> list[RootSystem]:
    """In order of rank."""
    found = [root_system(f, r) for f, top in ranks.items() for r in range(LEAST_RANK[f], top + 1)]
    return sorted(found, key=lambda system: system.rank)


def lists_chambers(system: RootSystem) -> bool:
    """Whether the module lists its chambers without being asked to."""
    return system.rank <= _LISTED_RANK[system.family]


def estimated_terms(system: RootSystem) -> float:
    orders = (root_system(system.family, k).degree for k in range(2, system.rank + 1))
    return _TERMS[system.family] * min(prod(max(order, 1) + 1 for order in orders), 10**100)


def check_reach(system: RootSystem, all_chambers: bool, force: bool) -> None:
    """Refuse a module that is out of reach, with an estimate of its cost."""
    terms = estimated_terms(system)
    cost = (
        f"its module would have some {terms:.0e} terms and {terms * _BYTES_A_TERM / 1e6:.0e} MB, "
        f"and take {duration(terms * _SECONDS_A_TERM)} of one core"
    )
    if system.rank > _MAX_RANK:
        raise TooLargeError(
            f"{system.name} is out of reach: {cost}. The module format ends at rank {_MAX_RANK}, "
            "even with --force; small weights need no module"
        )
    if terms > _MAX_TERMS and not force:
        raise TooLargeError(f"{system.name} is out of reach: {cost}. Add --force to try anyway")
    if all_chambers and not (lists_chambers(system) or system.name == "D5" or force):
        raise TooLargeError(
            f"{system.name} has far more chambers than the 15,883 of D5, the most that have been "
            "listed. Add --force to try anyway"
        )
