"""Arrays of questions: reading them, and answering them in bulk."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _planner, _tasks
from ._costs import chambers_seconds
from ._errors import TooLargeError
from ._format import MAX_LABEL
from ._modules import Progress, find, load
from ._roots import RootSystem, identity
from ._weights import ARGUMENTS, check_width, is_array, read_sequence, read_weight, to_labels

MAX_QUESTIONS = 10**8  # in one call; their answers alone take some 4 GB

_NARROW = 2**42  # coordinates under this can change basis in 64 bits at any rank
_CHUNK = 1 << 17  # rows that are spread out in memory at once
_BULK_SECONDS = 1e-3  # for dearer questions it pays to choose a method row by row


def count(
    system: RootSystem,
    values: Sequence[Any],
    basis: str,
    method: str,
    executor: Executor | None,
    progress: Progress,
) -> NDArray[np.object_]:
    """Broadcast one, two or three arrays of weights, and answer each question."""
    arguments = ARGUMENTS[len(values)]
    arrays = [_as_array(system, x, basis, name) for x, (name, _) in zip(values, arguments)]
    try:
        shape = np.broadcast_shapes(*(array.shape[:-1] for array in arrays))
    except ValueError:
        shapes = " and ".join(f"{name} {a.shape}" for (name, _), a in zip(arguments, arrays))
        raise ValueError(f"the shapes of {shapes} do not broadcast") from None
    total = int(np.prod(shape, dtype=object))
    if total > MAX_QUESTIONS:
        raise TooLargeError(f"{total:,} questions are past the limit of {MAX_QUESTIONS:,} a call")
    arrays = [_labels(system, x, basis, *argument) for x, argument in zip(arrays, arguments)]
    if len(values) == 1:
        arrays = [_root_coordinates(system, arrays[0])]
    spread = [np.broadcast_to(array, (*shape, system.rank)) for array in arrays]

    def rows(low: int, high: int) -> NDArray[Any]:
        if len(shape) == 1:
            return np.concatenate([array[low:high] for array in spread], axis=1)
        index = np.unravel_index(np.arange(low, min(high, total)), shape)
        return np.concatenate([array[index] for array in spread], axis=1)

    answers = np.empty(total, object)
    if executor is not None:
        size = _tasks.rows_a_task(system, len(values), total)
        seal = module.seal if method != "classical" and (module := find(system)) else None
        lows = range(0, total, size)
        tasks = ((system.name, seal, method, rows(low, low + size)) for low in lows)
        done = 0
        for k, block in _tasks.run(executor, _answer_on_worker, tasks):
            answers[k * size : (k + 1) * size] = block
            done += len(block)
            if progress is not None:
                progress(done, total)
    else:
        for low in range(0, total, _CHUNK):
            report = _part_of(progress, low, total)
            answers[low : low + _CHUNK] = _answer(system, rows(low, low + _CHUNK), method, report)
    return answers.reshape(shape)


def _part_of(progress: Progress, before: int, total: int) -> Progress:
    """The callback for one part of a job, after `before` questions."""
    return None if progress is None else lambda done, _: progress(before + done, total)


def _as_array(system: RootSystem, value: Any, basis: str, name: str) -> NDArray[Any]:
    """An array of shape (..., coordinates). NumPy is not left to guess a type: it might round."""
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries: fill them in or leave their rows out")
    if is_array(value):
        array = np.asarray(value, None if hasattr(value, "dtype") else object)
    else:
        array = np.array(read_sequence(value, name), object)
    if array.dtype == object and any(hasattr(x, "__len__") for x in _one_of_each_type(array)):
        raise ValueError(f"{name} is ragged: all its weights must have the same length")
    check_width(system, array.shape[-1], basis, name)
    return array


def _labels(
    system: RootSystem, array: NDArray[Any], basis: str, name: str, highest: bool
) -> NDArray[Any]:
    """An array of Dynkin labels: int64 if they are small, else Python ints."""
    if (labels := _small(array)) is not None:
        if basis != "dynkin":
            labels = np.stack(to_labels(system, list(np.moveaxis(labels, -1, 0)), basis), axis=-1)
        if not (highest and labels.min(initial=0) < 0):
            return labels
    labels = np.empty((*array.shape[:-1], system.rank), object)
    for index in np.ndindex(array.shape[:-1]):
        place = f"{name}{list(index) or ''}"
        labels[index] = read_weight(system, array[index], basis, place, highest)
    return labels if (small := _small(labels)) is None else small


def _one_of_each_type(array: NDArray[np.object_]) -> list[Any]:
    return [
        x for x in dict(zip(map(type, array.flat), array.flat)).values() if not isinstance(x, str)
    ]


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
    matrix = [system.scaled_root_coordinates(unit) for unit in identity(system.rank)]
    labels = labels.astype(object) if (small := _small(labels)) is None else small
    scaled = labels @ np.array(matrix, labels.dtype)
    return np.where(scaled % system.index == 0, scaled // system.index, -1)


def _answer(
    system: RootSystem, rows: NDArray[Any], method: str, progress: Progress, threads: int = 0
) -> NDArray[np.object_]:
    """Answer valid questions, one a row: by the array kernel where it applies, else one by one."""
    rank, total = system.rank, len(rows)
    cheap = method == "auto" and chambers_seconds(system, rows.shape[1] // rank) < _BULK_SECONDS
    module = load(system) if method == "chambers" else find(system) if cheap else None
    answers, left = np.empty(total, object), np.arange(total)
    if module is not None:
        if max(rows.max(), -rows.min()) <= MAX_LABEL:
            return module.many(rows.astype(np.int64, copy=False), progress, threads)
        fits = (np.abs(rows) <= MAX_LABEL).all(axis=1)
        report = _part_of(progress, 0, total)
        answers[fits] = module.many(rows[fits].astype(np.int64), report, threads)
        left = left[~fits]
    for done, k in enumerate(left, total - len(left) + 1):
        question = tuple(map(tuple, rows[k].reshape(-1, rank).tolist()))
        answers[k] = _planner.answer(system, question, _planner.Options(method, threads=threads))
        if progress is not None:
            progress(done, total)
    return answers


def _answer_on_worker(name: str, seal: str | None, method: str, rows: NDArray[Any]) -> list[int]:
    return _answer(_tasks.on_worker(name, seal), rows, method, None, threads=1).tolist()
