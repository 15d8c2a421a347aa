"""Nested lists, arrays and tables as one NumPy array.

NumPy is not left to do this. It would take the pairs of a Sage weight or the keys of a mapping for
coordinates, and would round or widen numbers to give them one type.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import TooLargeError, excerpt
from . import sage
from .sequences import entries, has_length

_MOST_AXES = 32  # that NumPy broadcasts
_MOST_NUMBERS = 10**9  # in nested lists, which may repeat one list many times

ReadSage = Callable[[Any], Sequence[Any]]  # the coordinates of a Sage weight


def as_array(value: Any, name: str, read_sage: ReadSage | None = None) -> NDArray[Any]:
    """An array whose entries are the user's numbers, each of its own type and not yet checked."""
    if hasattr(value, "ndim"):
        array = _typed(value, name)
        if array.dtype != object or not _any_nested(array.ravel()):
            return array
        value = array.tolist()
    level, shape = [value], list[int]()
    while _any_nested(level):
        if not {*map(type, level)} <= {list, tuple}:
            level = [_opened(x, name, read_sage) for x in level]
        if len(lengths := {*map(len, level)}) > 1:
            raise _ragged(name)
        shape += lengths
        if len(shape) > _MOST_AXES:
            raise ValueError(f"{name} is nested more than {_MOST_AXES} lists deep")
        if prod(shape) > _MOST_NUMBERS:
            raise TooLargeError(f"{name} has more than {_MOST_NUMBERS:,} entries")
        level = [*chain.from_iterable(level)]
    return np.fromiter(level, object, len(level)).reshape(shape)


def _ragged(name: str) -> ValueError:
    return ValueError(f"{name} is ragged: all its rows must have the same length")


def _is_nested(value: Any) -> bool:
    return not isinstance(value, str) and has_length(value)


def _any_nested(values: Any) -> bool:
    sized = any(hasattr(kind, "__len__") for kind in {*map(type, values)})
    return sized and any(map(_is_nested, values))


def _typed(value: Any, name: str) -> NDArray[Any]:
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries: fill them in or leave their rows out")
    if hasattr(value, "dtype") or isinstance(value, memoryview):
        return np.asarray(value)
    array = np.array(value, object)
    if hasattr(value, "columns"):  # a table, each of whose columns has its own type
        for k, (_, column) in enumerate(value.items()):
            array[:, k] = np.fromiter(np.asarray(column), object, len(array))
    return array


def _opened(value: Any, name: str, read_sage: ReadSage | None) -> Sequence[Any]:
    """What lies one level down. Only lists, tuples and arrays may hold more than numbers."""
    if type(value) in (list, tuple):
        return value
    if not _is_nested(value):
        raise _ragged(name)
    if read_sage is not None and sage.is_weight(value):
        return read_sage(value)
    if hasattr(value, "ndim"):
        array = _typed(value, name)
        return array.tolist() if array.dtype.kind in "iu" else [*array]
    found = [*entries(value, f"each row of {name}")]
    if _any_nested(found):
        raise TypeError(
            f"{name} holds the {type(value).__name__} {excerpt(value)}, whose entries are not "
            "numbers: use lists of numbers"
        )
    return found
