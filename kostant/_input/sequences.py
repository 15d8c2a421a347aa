"""Telling numbers, lists of numbers and arrays of those from things that only look like them."""

from array import array
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

from .._errors import TooLargeError, excerpt
from .._lie.linear import Number
from . import sage
from .scalars import read_number

_MOST_ENTRIES = 10**6


def has_length(value: Any) -> bool:
    try:
        len(value)
    except TypeError:
        return False
    return True


def is_number(value: Any) -> bool:
    """Whether this is meant as one number. Text is not."""
    return not has_length(value) and (hasattr(value, "__float__") or hasattr(value, "__index__"))


def is_array(value: Any) -> bool:
    """Whether this is an array of weights, and not one weight."""
    if type(value) in (list, tuple):
        return bool(value) and not isinstance(value[0], int | str) and has_length(value[0])
    if getattr(value, "ndim", 0) == 1 and getattr(value, "dtype", None) == "O":
        return is_array([next(iter(value), 0)])
    return getattr(value, "ndim", 1) > 1


def entries(value: Any, name: str) -> Iterable[Any]:
    """What a list of numbers holds, in order, and with each float in its own precision."""
    if type(value) in (list, tuple):
        return value
    if not _is_list(value):
        advice = "a list of numbers, such as [1, 0, 2]"
        raise TypeError(f"{name} must be {advice}, not {type(value).__name__} {excerpt(value)}")
    if len(value) > _MOST_ENTRIES:
        raise TooLargeError(f"{name} has {len(value):,} coordinates, past the limit of a million")
    if isinstance(value, array | memoryview) or hasattr(value, "__array__"):
        import numpy as np

        # Iterating over some of these widens a float32, and hides that it was rounded.
        if (typed := np.asanyarray(value)).dtype.kind == "f" and typed.ndim == 1:
            return typed
    return value


def _is_list(value: Any) -> bool:
    if isinstance(value, str | bytes | bytearray | Mapping | Set) or not has_length(value):
        return False
    if sage.is_combination(value) or sage.is_weight(value):
        return False
    if hasattr(value, "ndim") or isinstance(value, Sequence):
        return True
    shape = getattr(value, "shape", ())
    is_matrix = isinstance(shape, tuple) and sum(side > 1 for side in shape) > 1
    return not hasattr(value, "keys") and not is_matrix


def read_sequence(value: Any, name: str) -> list[Number]:
    """A list of numbers of any length."""
    return [read_number(x, name) for x in entries(value, name)]
