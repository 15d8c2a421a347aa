"""Reading the arguments of a call."""

import operator
from collections.abc import Sequence
from typing import Any

import numpy as np

from .tables import *

_SEQUENCES, _INT = {list, tuple}, {int}
# The names of the arguments of each count, by their number, and how many are highest weights.
ARGUMENTS = {1: (["a"], 0), 2: (["lam", "mu"], 1), 3: (["lam", "mu", "nu"], 3)}


def answer(entry: Any, weights: Sequence[Any], progress: Any) -> Any:
    """Answer a user's question, or an array of them, by an entry point; or say what is wrong."""
    labels: list[Any] = []
    for weight in weights:
        labels += weight if type(weight) in _SEQUENCES and len(weight) == RANK else [None]
    if {*map(type, labels)} == _INT and (value := entry.one(labels, progress)) is not None:
        return value
    if (rows := _checked_labels(weights)).ndim == 1:
        return entry.one([*map(int, rows)], progress, 0, rows.dtype == object)
    return entry.many(rows.reshape(-1, rows.shape[-1]), progress).reshape(rows.shape[:-1])


def _checked_labels(weights: Sequence[Any]) -> np.ndarray:
    """The broadcast weights side by side: in int64, or as objects if a label is past MAX_LABEL."""
    names, highest = ARGUMENTS[len(weights)]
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
    return array.astype(np.int64 if max(high, -low) <= MAX_LABEL else object, copy=False)


def look_up_or_answer(lookup: Any, weights: Sequence[Any], progress: Any) -> Any:
    """Answer as `answer` does. A count with pieces has a quicker way for lists of ints."""
    value = lookup.python["plain"](weights) if progress is None else None
    return answer(lookup, weights, progress) if value is None else value
