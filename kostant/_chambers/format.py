"""The limits of a root system's module: its labels, and the ranks at which it can be made."""

from .._lie.systems import RootSystem

WIDE_DIGITS = 60  # from format 2, a slower kernel on wide integers takes labels to 10 to this power
MAX_WIDE_LABEL = 10**WIDE_DIGITS
# By family, the generator takes no rank past these, even if it is forced.
LAST_RANK = {"A": 9, "B": 8, "C": 8, "D": 8, "E": 7, "F": 4, "G": 2}
PRACTICAL_RANK = LAST_RANK | {"A": 8, "B": 7, "C": 7, "D": 7}  # the generator goes on if forced
# Past these ranks, a module has models only if it is forced to.
MODELLED_RANK = {"A": 7, "B": 6, "C": 6, "D": 6, "E": 6, "F": 4, "G": 2}
FORCED_MODEL_RANK = PRACTICAL_RANK | {"E": 6}  # past it, the models would not fit in memory
# The ranks up to which a module lists its chambers, and the others where `--chambers` is practical.
LISTED_RANK = {"A": 5, "B": 4, "C": 4, "D": 4, "E": 0, "F": 0, "G": 2}
LISTED_ON_REQUEST = ("D5", "F4")


def label_digits(system: RootSystem) -> int:
    """A module takes labels up to 10 to this power in 64-bit integers.

    The walk scales its point to move it off the walls, and the walls of E7 need a larger scale.
    """
    return 11 if system.family == "E" and system.rank == 7 else 12


def max_label(system: RootSystem) -> int:
    return 10 ** label_digits(system)


def why_no_module(system: RootSystem) -> str:
    """The message that an algebra has no module, with advice only where it would work."""
    if system.rank > LAST_RANK[system.family]:
        return f"{system} has no generated module, and none can be made at its rank"
    command = f"kostant-generate {system}"
    if system.rank > PRACTICAL_RANK[system.family]:
        return f"{system} has no generated module: `{command} --force` makes one, in a long run"
    return (
        f"{system} has no generated module: make one with `{command}` "
        f"(in a checkout, `make generate ALGEBRAS={system}`)"
    )
