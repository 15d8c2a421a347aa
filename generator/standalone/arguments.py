"""Reading the arguments of a call."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from .tables import *

_SEQUENCES, _INT = {list, tuple}, {int}
# The names of the arguments of each count, by their number, and how many are highest weights.
_ARGUMENTS = {1: (["a"], 0), 2: (["lam", "mu"], 1), 3: (["lam", "mu", "nu"], 3)}


def plain_labels(weights: Sequence[Any]) -> list[int] | None:
    """All the labels in one list, if each weight is a list or a tuple of RANK ints."""
    labels: list[int] = []
    for weight in weights:
        if type(weight) not in _SEQUENCES or len(weight) != RANK:
            return None
        labels += weight
    return labels if {*map(type, labels)} == _INT else None


def checked_labels(weights: Sequence[Any]) -> np.ndarray:
    """The broadcast weights side by side: in int64, or as objects if a label is past MAX_LABEL."""
    names, highest = _ARGUMENTS[len(weights)]
    arrays = [_integers(names[k], weight, k < highest) for k, weight in enumerate(weights)]
    try:
        return np.concatenate(np.broadcast_arrays(*arrays), axis=-1)
    except ValueError:
        shapes = " and ".join(f"{name} {a.shape}" for name, a in zip(names, arrays))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None


def _integers(name: str, weight: Any, highest: bool) -> np.ndarray:
    """One argument as an array of integers, or else an error that says what is wrong with it."""
    array = np.asarray(weight, None if isinstance(weight, np.ndarray) else object)
    if array.ndim == 0 or np.ma.is_masked(weight):
        raise TypeError(f"{name} must be a list of {RANK} integers, or an array of such lists")
    if array.shape[-1] != RANK:
        raise ValueError(f"{name} has {array.shape[-1]} coordinates, but {ALGEBRA} needs {RANK}")
    if array.dtype.kind not in "iu" and (kinds := {*map(type, array.flat)} - _INT):
        for kind in kinds:
            if kind in (bool, np.bool_, np.ndarray) or not hasattr(kind, "__index__"):
                raise TypeError(f"{name} must hold integers, not {kind.__name__}")
        array = np.frompyfunc(operator.index, 1, 1)(array)
    low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
    if highest and low < 0:
        raise ValueError(f"{name} is not dominant: it has a negative Dynkin label")
    if max(high, -low) > MAX_WIDE_LABEL:
        limit = f"10^{len(str(MAX_WIDE_LABEL)) - 1}"
        raise OverflowError(f"{name} is past {limit}; the kostant library takes larger labels")
    return array.astype(np.int64 if max(high, -low) <= MAX_LABEL else object, copy=False)
