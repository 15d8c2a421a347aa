"""Reading the weights of any algebra, a factor at a time."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from .._errors import excerpt
from .._lie.products import Factor, Reductive, Weight
from .scalars import read_charge, read_number
from .sequences import entries, is_number
from .weights import check_basis, check_width, read_weight


def read_any_weight(
    group: Reductive, value: Any, basis: str, name: str, highest: bool = False
) -> Weight:
    """A user's weight as labels and charges. A highest weight must be dominant."""
    check_basis(basis)
    if group.simple is not None:
        return read_weight(group.simple, value, basis, name, highest)
    given = [value] if is_number(value) else [*entries(value, name)]
    given = padded(group, given, name)
    widths = [factor.width(basis) for factor in group.factors]
    if len(given) != sum(widths):
        raise ValueError(wrong_width(group, len(given), basis, name))
    weight: list[Any] = []
    for factor, start, width in zip(group.factors, accumulate(widths, initial=0), widths):
        part = f"the {factor.name} part of {name}" if group.factors[1:] else name
        weight += _of_factor(factor, given[start : start + width], basis, part, highest)
    return tuple(weight)


def wrong_width(group: Reductive, size: int, basis: str, name: str) -> str:
    each = ", ".join(f"{factor.width(basis)} for {factor.name}" for factor in group.factors[:8])
    advice = f", in one flat list: {each}" if group.factors[1:] else ""
    return (
        f"{name} has {size} coordinate{'s' * (size != 1)}, but a weight of {group} has "
        f"{group.width(basis)}{advice}"
    )


def padded(group: Reductive, given: list[Any], name: str) -> list[Any]:
    """In gl(n) alone, a partition may leave out its zeros, or have some to spare."""
    if len(group.factors) > 1 or not group.has_gl:
        return given
    parts = [read_number(x, name) for x in given]
    if min(parts, default=0) < 0 or any(parts[group.rank :]):
        return parts
    return (parts + [0] * group.rank)[: group.rank]


def padded_to(group: Reductive, given: list[Any], basis: str, name: str, zero: Any) -> list[Any]:
    """Coordinates of any kind, once their number is checked.

    A partition may leave out its zeros.
    """
    size, is_partition = group.width(basis), group.has_gl and len(group.factors) == 1
    if group.simple is not None:
        check_width(group.simple, len(given), basis, name)
    elif any(given[size:]) if is_partition else len(given) != size:
        raise ValueError(wrong_width(group, len(given), basis, name))
    return (given + [zero] * size)[:size]


def _of_factor(
    factor: Factor, given: Sequence[Any], basis: str, name: str, highest: bool
) -> Weight:
    if factor.system and not factor.matrices:
        return read_weight(factor.system, given, basis, name, highest)
    numbers = [read_charge(x, name) for x in given]
    if not factor.matrices:
        return tuple(numbers)
    if any(type(x) is not int for x in numbers):
        raise ValueError(
            f"{name} = {excerpt(given)} must be integers, as a weight of {factor.name}"
        )
    weight = factor.of_parts(numbers)
    if highest and min(weight[:-1], default=0) < 0:
        raise ValueError(f"{name} = {excerpt(given)} is not dominant: its parts must not increase")
    return weight
