"""Arrays of weights of any algebra, as an array for each simple factor."""

from collections.abc import Sequence
from itertools import accumulate
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._lie.products import Factor, Reductive
from .._lie.weyl import dimension
from .._questions import DIMENSION, Operation
from . import arrays
from .arrays import QuestionArray, broadcast_shape
from .nesting import as_array
from .products import padded, read_any_weight, wrong_width
from .scalars import read_charge
from .sequences import entries, is_array, is_number
from .weights import check_basis


def _array(group: Reductive, value: Any, basis: str, name: str) -> NDArray[Any]:
    if is_array(value):
        array = as_array(value, name)
    else:
        given = [value] if is_number(value) else [*entries(value, name)]
        array = np.fromiter(padded(group, given, name), object)
    if array.shape[-1] != group.width(basis):
        raise ValueError(wrong_width(group, array.shape[-1], basis, name))
    return array


def _exact(array: NDArray[Any], factor: Factor, name: str) -> NDArray[np.object_]:
    """The coordinates of gl(n) or u(1), as ints and Fractions."""
    if array.dtype.kind in "iu":
        return array.astype(object)
    numbers = [read_charge(x, name) for x in array.flat]
    if factor.matrices and any(type(x) is not int for x in numbers):
        raise ValueError(f"{name} must be integers, as weights of {factor.name}")
    return np.fromiter(numbers, object, array.size).reshape(array.shape)


def question_arrays(
    operation: Operation, group: Reductive, values: Sequence[Any], basis: str
) -> tuple[list[QuestionArray], Any]:
    """Those of the simple factors, and an array that is 1 where all charges are conserved."""
    if group.simple is not None:
        return [QuestionArray(operation, group.simple, values, basis)], 1
    check_basis(basis)
    names = [argument.name for argument in operation.arguments]
    whole = [_array(group, value, basis, name) for value, name in zip(values, names)]
    conserved, found = np.ones(broadcast_shape(operation, whole), object), []
    widths = [factor.width(basis) for factor in group.factors]
    for factor, start, width in zip(group.factors, accumulate(widths, initial=0), widths):
        parts, own = [array[..., start : start + width] for array in whole], basis
        if factor.matrices or not factor.system:
            parts = [_exact(part, factor, name) for part, name in zip(parts, names)]
            charge = sum(sign * part.sum(axis=-1) for sign, part in zip(operation.signs, parts))
            conserved = np.where(charge == 0, conserved, 0)
            parts, own = [part[..., :-1] - part[..., 1:] for part in parts], "dynkin"
        if factor.system:
            found.append(QuestionArray(operation, factor.system, parts, own))
    return found, conserved


def dimensions(group: Reductive, value: Any, basis: str) -> NDArray[np.object_]:
    found, ones = question_arrays(DIMENSION, group, (value,), basis)
    each = (
        x.one_by_one(lambda question: dimension(question.system, *question.weights)) for x in found
    )
    return prod(each, start=ones * 0 + 1)


def converted(group: Reductive, value: Any, source: str, target: str) -> NDArray[np.object_]:
    if group.simple is not None:
        return arrays.converted(group.simple, value, source, target)
    array = _array(group, value, source, "weight")
    rows = array.reshape(-1, array.shape[-1])
    found = [group.shown(read_any_weight(group, row, source, "weight"), target) for row in rows]
    return np.array(found, object).reshape(*array.shape[:-1], group.width(target))
