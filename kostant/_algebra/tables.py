"""Reading a representation, or one irreducible, from whatever a user gives for it."""

from collections.abc import Mapping
from typing import Any

from .._input.products import read_any_weight
from .._input.sequences import entries
from .._input.settings import read_integer
from .._input.weights import check_basis
from .._lie.products import Reductive, Table, Weight
from .._representations import characters


def is_named(value: Any) -> bool:
    """Whether this is a name or a `Representation`, and so no list of coordinates."""
    return isinstance(value, str) or hasattr(value, "_table")


def read_table(group: Reductive, value: Any, basis: str, name: str) -> Table:
    """A weight, a text, a mapping or a `Representation`, as highest weights with their counts."""
    check_basis(basis)
    if hasattr(value, "_table"):
        if value._group is not group:
            raise ValueError(f"{name} is a representation of {value._group}, and not of {group}")
        return value._table
    if isinstance(value, str):
        from .._representations.reading import read_text

        return read_text(group, value, basis, name)
    if not isinstance(value, Mapping):
        return {read_any_weight(group, value, basis, name, highest=True): 1}
    total: Table = {}
    for key, count in value.items():
        times = count if type(count) is int else read_integer(count, f"a multiplicity in {name}")
        characters.add_to(total, read_table(group, key, basis, f"a key of {name}"), times)
    return total


def read_tables(group: Reductive, values: Any, basis: str, noun: str) -> tuple[Table, ...]:
    """A list of representations, each of which is called by a noun and its number."""
    check_basis(basis)
    if is_named(values) or isinstance(values, Mapping):
        raise TypeError(f"{noun}s must be a list of representations: put this one in brackets")
    return tuple(
        read_table(group, x, basis, f"{noun} {k}")
        for k, x in enumerate(entries(values, f"{noun}s"), 1)
    )


def read_irreducible(group: Reductive, value: Any, basis: str, name: str) -> Weight:
    """A highest weight, or the name of one."""
    if not is_named(value):
        return read_any_weight(group, value, basis, name, highest=True)
    if [*(table := read_table(group, value, basis, name)).values()] != [1]:
        raise ValueError(f"{name} must be one irreducible, and not a sum")
    return next(iter(table))


def as_coordinates(group: Reductive, value: Any, basis: str, name: str) -> Any:
    """The coordinates of an irreducible that is given by name. Anything else passes through."""
    return (
        group.shown(read_irreducible(group, value, basis, name), basis)
        if is_named(value)
        else value
    )
