"""Reading arrays of weights, which broadcast into an array of questions."""

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import TooLargeError
from .._lie.bases import from_labels, is_integral, to_labels, width
from .._lie.systems import RootSystem
from .._questions import PARTITION, Operation, Question, from_coordinates
from . import sage
from .nesting import as_array
from .sequences import entries, is_array, is_number
from .weights import check_basis, check_width, read_weight

MAX_QUESTIONS = 10**8  # in one call; their answers alone take some 4 GB

_NARROW = 2**42  # coordinates under this can change basis in 64 bits at any rank
_ROWS_AT_ONCE = 1 << 14


def broadcast_shape(operation: Operation, arrays: Sequence[NDArray[Any]]) -> tuple[int, ...]:
    """That of the questions, given an array of weights for each argument."""
    try:
        shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    except ValueError:
        shapes = " and ".join(f"{x.name} {a.shape}" for x, a in zip(operation.arguments, arrays))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None
    if (size := prod(shape)) > MAX_QUESTIONS:
        raise TooLargeError(f"{size:,} questions are past the limit of {MAX_QUESTIONS:,} a call")
    return shape


class QuestionArray:
    """Valid questions of one operation. They are spread out in memory only some at a time."""

    def __init__(
        self, operation: Operation, system: RootSystem, values: Sequence[Any], basis: str
    ) -> None:
        check_basis(basis)
        self.operation, self.system, arguments = operation, system, operation.arguments
        arrays = [_as_array(system, x, basis, arg.name) for x, arg in zip(values, arguments)]
        self.shape = broadcast_shape(operation, arrays)
        self.size = prod(self.shape)
        arrays = [_labels(system, x, basis, a.name, a.highest) for x, a in zip(arrays, arguments)]
        if operation is PARTITION:
            arrays = [_root_coordinates(system, arrays[0])]
        self._spread = [np.broadcast_to(array, (*self.shape, system.rank)) for array in arrays]

    def rows(self, low: int, high: int) -> NDArray[Any]:
        """The coordinates of each question in a range: int64 if they fit, else Python ints."""
        if len(self.shape) == 1:
            return np.concatenate([array[low:high] for array in self._spread], axis=1)
        places = np.unravel_index(np.arange(low, min(high, self.size), dtype=np.int64), self.shape)
        return np.concatenate([array[places] for array in self._spread], axis=1)

    def one_by_one(self, answer: Callable[[Question], int]) -> NDArray[np.object_]:
        """The answers, in the shape of the questions."""
        starts = range(0, self.size, _ROWS_AT_ONCE)
        rows = (row for low in starts for row in self.rows(low, low + _ROWS_AT_ONCE).tolist())
        answers = (answer(from_coordinates(self.operation, self.system, row)) for row in rows)
        return np.fromiter(answers, object, self.size).reshape(self.shape)


def converted(system: RootSystem, value: Any, source: str, target: str) -> NDArray[np.object_]:
    """An array of weights in another basis, as ints and Fractions."""
    array = _as_array(system, value, source, "weight")
    if (size := prod(array.shape[:-1])) > MAX_QUESTIONS:
        raise TooLargeError(f"{size:,} weights are past the limit of {MAX_QUESTIONS:,} a call")
    labels = _labels(system, array, source, "weight", False)
    rows = [from_labels(system, row, target) for row in labels.reshape(-1, system.rank).tolist()]
    return np.array(rows, object).reshape(*labels.shape[:-1], width(system, target))


def _as_array(system: RootSystem, value: Any, basis: str, name: str) -> NDArray[Any]:
    """An array of shape (..., coordinates)."""

    def in_basis(weight: Any) -> Sequence[Any]:
        return from_labels(system, read_weight(system, weight, basis, name), basis)

    if system.rank == 1 and is_number(value):
        value = [value]
    if is_array(value) or np.ma.is_masked(value) or sage.is_weight(value):
        array = as_array(value, name, in_basis)
    else:
        array = np.fromiter(entries(value, name), object)
    check_width(system, array.shape[-1], basis, name)
    return array


def _labels(
    system: RootSystem, array: NDArray[Any], basis: str, name: str, highest: bool
) -> NDArray[Any]:
    """An array of Dynkin labels: int64 if they are small, else Python ints."""
    if is_integral(system, basis) and (labels := _small(array)) is not None:
        if basis != "dynkin":
            labels = np.stack(to_labels(system, list(np.moveaxis(labels, -1, 0)), basis), axis=-1)
        if not (highest and labels.min(initial=0) < 0):
            return labels
    labels = np.empty((*array.shape[:-1], system.rank), object)
    for at in np.ndindex(array.shape[:-1]):
        place = f"{name}{list(at) or ''}"
        labels[at] = read_weight(system, array[at], basis, place, highest)
    return labels if (small := _small(labels)) is None else small


def _small(array: NDArray[Any]) -> NDArray[np.int64] | None:
    """The array as int64, if it holds nothing but small integers."""
    kinds = {*map(type, array.flat)} if array.dtype == object else {array.dtype.type}
    whole = all(
        kind is int or (issubclass(kind, np.integer) and kind is not np.timedelta64)
        for kind in kinds
    )
    if array.size == 0 or (whole and -_NARROW < int(array.min()) <= int(array.max()) < _NARROW):
        return array.astype(np.int64, copy=False)
    return None


def _root_coordinates(system: RootSystem, labels: NDArray[Any]) -> NDArray[Any]:
    """Off the root lattice, a point outside the positive cone stands in: both count 0."""
    labels = labels.astype(object) if (small := _small(labels)) is None else small
    scaled = labels @ np.array(system.to_roots, labels.dtype).T
    return np.where(scaled % system.determinant == 0, scaled // system.determinant, -1)
