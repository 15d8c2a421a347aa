"""The limits of a root system's module: its labels, and the ranks at which it can be made."""

from .._lie.systems import RootSystem

LABEL_DIGITS = 12  # a module takes labels up to 10 to this power in 64-bit integers
MAX_LABEL = 10**LABEL_DIGITS
WIDE_DIGITS = 60  # from format 2, its slower kernel on wide integers takes them to this power
MAX_WIDE_LABEL = 10**WIDE_DIGITS
# By family, the rank where the format ends. Past it, such labels overflow the walk's 64 bits.
LAST_RANK = {"A": 8, "B": 8, "C": 8, "D": 8, "E": 6, "F": 4, "G": 2}
PRACTICAL_RANK = LAST_RANK | {"B": 6, "C": 6, "D": 7}  # the generator goes on if forced
MODELLED_RANK = PRACTICAL_RANK | {"A": 7, "D": 6}  # past it, a module has models only if forced
# The ranks up to which a module lists its chambers, and the others where `--chambers` is practical.
LISTED_RANK = {"A": 5, "B": 4, "C": 4, "D": 4, "E": 0, "F": 0, "G": 2}
LISTED_ON_REQUEST = ("D5", "F4")


def why_no_module(system: RootSystem) -> str:
    """The message that an algebra has no module, with advice only where it would work."""
    if system.rank > LAST_RANK[system.family]:
        return f"{system} has no generated module, and none can be made at its rank"
    command = f"kostant-generate {system}"
    if system.rank > PRACTICAL_RANK[system.family]:
        return (
            f"{system} has no generated module, and `{command}` says why it would be hard to make"
        )
    return (
        f"{system} has no generated module: make one with `{command}` "
        f"(in a checkout, `make generate ALGEBRAS={system}`)"
    )
