"""Reading users' weights in any basis."""

import math
import numbers
import operator
import re
from collections.abc import Mapping, Sequence, Set
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .._errors import TooLargeError, excerpt
from .._lie.bases import BASES, to_labels, width
from .._lie.linear import Number, Vector
from .._lie.systems import RootSystem
from .._questions import Operation, Question

MAX_DIGITS = 2000  # of a coordinate

_TOO_LARGE = 10**MAX_DIGITS
_NUMBER = re.compile(r"[+-]?[0-9]+(/0*[1-9][0-9]*|\.[0-9]*)?|[+-]?\.[0-9]+")
_INT = {int}


def check_basis(basis: str, argument: str = "basis") -> None:
    if not isinstance(basis, str):
        raise TypeError(f"{argument} must be a string, not {type(basis).__name__}")
    if basis not in BASES:
        raise ValueError(
            f"{argument} must be 'dynkin', 'canonical' or 'root', not {excerpt(basis)}"
        )


def read_number(value: Any, name: str) -> Number:
    """One coordinate, exactly."""
    number = value if type(value) is int else _exact(value, name)
    if abs(number.numerator) >= _TOO_LARGE or number.denominator >= _TOO_LARGE:
        raise _too_long(name)
    return number.numerator if number.denominator == 1 else number


def _too_long(name: str) -> TooLargeError:
    return TooLargeError(f"{name} has a coordinate past the limit of {MAX_DIGITS:,} digits")


def _exact(value: Any, name: str) -> Number:
    if isinstance(value, str):
        text = value.strip().replace("\N{MINUS SIGN}", "-")
        if len(text) > 2 * MAX_DIGITS:
            raise _too_long(name)
        if not _NUMBER.fullmatch(text):
            advice = "write an integer in full, or a fraction such as 35/2"
            raise ValueError(f"{name} has the coordinate {excerpt(value)}: {advice}")
        return Fraction(text)
    kind = type(value).__name__
    if not kind.lower().startswith("bool"):
        if isinstance(value, numbers.Integral):
            return operator.index(value)
        if isinstance(value, Decimal) and value.is_finite():
            if abs(value.adjusted()) > MAX_DIGITS:
                raise _too_long(name)
            return Fraction(value)
        if isinstance(value, numbers.Rational) or hasattr(value, "denominator"):
            parts = (value.numerator, value.denominator)  # Sage has methods in their place
            top, bottom = (operator.index(x() if callable(x) else x) for x in parts)
            return Fraction(top, bottom)
        if isinstance(value, numbers.Real | Decimal) or getattr(value, "is_Float", False):
            return _exact_float(value, name)
        if hasattr(value, "__index__"):
            return operator.index(value)
    raise TypeError(f"{name} has a coordinate of type {kind}: use integers or fractions")


def _exact_float(value: Any, name: str) -> Fraction:
    """A float counts as exact if it is a short binary fraction, too small to have been rounded."""
    number = float(value)
    if math.isfinite(number) and not value - number and abs(number) < 2**53:
        exact = Fraction(number)
        has_room = abs(value) + 1 != abs(value)  # fails early in a narrower type, such as float32
        if has_room and exact == Fraction(repr(number)):
            return exact
    advice = "pass an integer, a Fraction or a string such as '35/2'"
    raise ValueError(
        f"{name} has the float {excerpt(value)}, which may have been rounded: {advice}"
    )


def read_sequence(value: Any, name: str) -> list[Number]:
    """A list of numbers of any length."""
    if type(value) not in (list, tuple):
        if isinstance(value, str | bytes | bytearray | Mapping | Set) or not _has_length(value):
            advice = "a list of numbers, such as [1, 0, 2]"
            raise TypeError(f"{name} must be {advice}, not {type(value).__name__} {excerpt(value)}")
        if len(value) > 10**6:
            raise TooLargeError(
                f"{name} has {len(value):,} coordinates, past the limit of a million"
            )
    return [read_number(x, name) for x in value]


def _has_length(value: Any) -> bool:
    try:
        len(value)
    except TypeError:
        return False
    return True


def is_array(value: Any) -> bool:
    """Whether this is an array of weights, and not one weight."""
    if type(value) in (list, tuple):
        return bool(value) and not isinstance(value[0], int | str) and _has_length(value[0])
    return getattr(value, "ndim", 1) > 1


def check_width(system: RootSystem, size: int, basis: str, name: str) -> None:
    if size != width(system, basis):
        hint = ""
        if system.family == "A" and size == system.rank + 1:
            hint = "; for a partition or a gl weight, use the canonical basis"
        elif system.family == "A" and size == system.rank:
            hint = "; pad a partition with zeros, or use the dynkin basis for Dynkin labels"
        raise ValueError(
            f"{name} has {size} coordinate{'s' * (size != 1)}, but a weight of {system.name} has "
            f"{width(system, basis)} in the {basis} basis{hint}"
        )


def read_weight(
    system: RootSystem, value: Any, basis: str, name: str, highest: bool = False
) -> Vector:
    """A user's weight as Dynkin labels. A highest weight must be dominant."""
    # Most weights are plainly right, and checking them in full would take longer than answering.
    if type(value) in (list, tuple) and {*map(type, value)} == _INT:
        plain = len(value) == width(system, basis) and max(map(abs, value)) < _TOO_LARGE
        if plain and (min(labels := to_labels(system, value, basis)) >= 0 or not highest):
            return tuple(labels)
    coordinates = read_sequence(value, name)
    check_width(system, len(coordinates), basis, name)
    labels = to_labels(system, coordinates, basis)
    if {*map(type, labels)} != _INT:
        if any(x.denominator != 1 for x in labels):
            hint = "; are these canonical coordinates?" if basis == "dynkin" else ""
            raise ValueError(
                f"{name} = {_shown(coordinates)} is not a weight of {system.name} in the {basis} "
                f"basis: its Dynkin labels must be integers{hint}"
            )
        labels = [int(x) for x in labels]
    if highest and min(labels) < 0:
        hints = {
            "dynkin": "are these canonical coordinates?",
            "canonical": "canonical coordinates must not increase; are these Dynkin labels?",
            "root": "are these Dynkin labels?",
        }
        raise ValueError(
            f"{name} = {_shown(coordinates)} is not dominant in the {basis} basis: "
            f"its Dynkin label {labels.index(min(labels)) + 1} is negative; {hints[basis]}"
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
