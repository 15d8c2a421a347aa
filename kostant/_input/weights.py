"""Reading users' weights in any basis."""

from collections.abc import Sequence
from typing import Any

from .._errors import excerpt, ordinal
from .._lie.bases import BASES, EQUATIONS, is_in_span, is_integral, to_labels, width
from .._lie.linear import Number, Vector
from .._lie.systems import RootSystem
from .._questions import Operation, Question
from . import hints, sage
from .scalars import TOO_LARGE, read_number
from .sequences import entries, is_number

_INT = {int}


def check_basis(basis: str, argument: str = "basis") -> None:
    if not isinstance(basis, str):
        raise TypeError(f"{argument} must be a string, not {type(basis).__name__}")
    if basis not in BASES:
        raise ValueError(
            f"{argument} must be 'dynkin', 'canonical' or 'root', not {excerpt(basis)}"
        )


def check_width(system: RootSystem, size: int, basis: str, name: str) -> None:
    if size != width(system, basis):
        raise ValueError(
            f"{name} has {size} coordinate{'s' * (size != 1)}, but a weight of {system.name} has "
            f"{width(system, basis)} in the {basis} basis{hints.for_width(system, size, basis)}"
        )


def read_weight(
    system: RootSystem, value: Any, basis: str, name: str, highest: bool = False
) -> Vector:
    """A user's weight as Dynkin labels. A highest weight must be dominant."""
    # Most weights are plainly right, and checking them in full would take longer than answering.
    if type(value) in (list, tuple) and {*map(type, value)} == _INT and is_integral(system, basis):
        plain = len(value) == width(system, basis) and max(map(abs, value)) < TOO_LARGE
        if plain and (min(labels := to_labels(system, value, basis)) >= 0 or not highest):
            return tuple(labels)
    if from_sage := sage.is_weight(value):
        coordinates, basis = sage.coordinates(system, value, name)
    else:
        given = [value] if system.rank == 1 and is_number(value) else entries(value, name)
        parts = 1 if basis == "dynkin" else system.determinant * (2 - is_integral(system, basis))
        coordinates = [read_number(x, name, parts) for x in given]
    check_width(system, len(coordinates), basis, name)
    labels = to_labels(system, coordinates, basis)
    if {*map(type, labels)} != _INT:
        if any(x.denominator != 1 for x in labels):
            hint = "" if from_sage else hints.for_basis(system, coordinates, basis, highest)
            raise ValueError(
                f"{name} = {_shown(coordinates)} is not a weight of {system.name} in the {basis} "
                f"basis: its Dynkin labels must be integers{hint}"
            )
        labels = [int(x) for x in labels]
    if basis == "canonical" and not is_in_span(system, coordinates, labels):
        raise ValueError(
            f"{name} = {_shown(coordinates)} is not a weight of {system.name}: Bourbaki's "
            f"canonical coordinates have {EQUATIONS[system.name]}"
        )
    if highest and min(labels) < 0:
        hint = "" if from_sage else hints.for_basis(system, coordinates, basis, highest)
        raise ValueError(
            f"{name} = {_shown(coordinates)} is not dominant in the {basis} basis: "
            f"the {ordinal(labels.index(min(labels)) + 1)} label is negative{hint}"
        )
    return tuple(labels)


def _shown(coordinates: Sequence[Number]) -> str:
    text = ", ".join(map(str, coordinates[:30]))
    return f"({text})" if len(text) <= 60 and len(coordinates) <= 30 else f"({text[:57]}...)"


def read_question(
    operation: Operation, system: RootSystem, values: Sequence[Any], basis: str
) -> Question:
    """A user's weights, one for each argument of the operation."""
    check_basis(basis)
    pairs = zip(values, operation.arguments, strict=True)
    weights = [read_weight(system, x, basis, arg.name, arg.highest) for x, arg in pairs]
    return Question(operation, system, tuple(weights))
