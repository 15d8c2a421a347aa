"""Many counts of one operation: arrays, and the rows of a file."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from time import perf_counter
from typing import TYPE_CHECKING, Any

from .._chambers.format import max_label
from .._chambers.modules import EntryPoint, find, load
from .._lie.systems import RootSystem
from .._questions import Operation, Progress, from_coordinates
from . import counts, tasks
from .count_routes import largest
from .estimates import sum_seconds
from .options import DEFAULTS, Options
from .shortcut import shortcut

if TYPE_CHECKING:
    from .._input.arrays import QuestionArray

_BULK_SECONDS = 1e-3  # for dearer sums it pays to choose a method row by row
_CHUNK = 1 << 17  # rows that are spread out in memory at once
_LEAST_ROW_SECONDS = 2e-5  # of a row that is answered alone, with nothing compiled
_SAMPLED_ROWS = 8  # rows whose times predict the rest, leaving out the slow first one


def is_cheap(operation: Operation, system: RootSystem) -> bool:
    """Whether a module's array kernel is the best way to answer many questions, if there is one."""
    return sum_seconds(operation, system) < _BULK_SECONDS


def answer_array(questions: "QuestionArray", options: Options) -> Any:
    """An array of Python ints, in the shape of the questions."""
    import numpy as np

    operation, system, total = questions.operation, questions.system, questions.size
    answers, progress = np.empty(total, object), options.progress
    if options.executor is not None:
        for low, values in _on_workers(operation, system, questions.rows, total, options):
            answers[low : low + len(values)] = values
    else:
        for low in range(0, total, _CHUNK):
            part = options._replace(progress=_part_of(progress, low, total))
            rows = questions.rows(low, low + _CHUNK)
            answers[low : low + _CHUNK] = answer_rows(operation, system, rows, part)
    return answers.reshape(questions.shape)


def _part_of(progress: Progress, before: int, total: int) -> Progress:
    """The callback for one part of a job, after `before` questions."""
    return None if progress is None else lambda done, _: progress(before + done, total)


def answer_rows(
    operation: Operation, system: RootSystem, rows: Any, options: Options = DEFAULTS
) -> Sequence[int]:
    """The count for each `Question.coordinates` in a list or an array.

    They are answered one by one until the module's array kernel is worth compiling.
    """
    total, progress, method = len(rows), options.progress, options.method
    if options.executor is not None:
        blocks = _on_workers(operation, system, lambda low, high: rows[low:high], total, options)
        return [value for _, values in sorted(blocks) for value in values]
    cheap = method == "auto" and is_cheap(operation, system)
    module = load(system) if method == "chambers" else find(system) if cheap else None
    kernel = module and module.kernels[operation]
    singly, values, later = options._replace(progress=None), list[int](), 0.0
    for done, row in enumerate(rows):
        each = later / (done - 1) if done >= _SAMPLED_ROWS else _LEAST_ROW_SECONDS
        if kernel and (code := kernel.code_if_it_pays(each * (total - done))):
            rest = options._replace(progress=_part_of(progress, done, total))
            found = _in_bulk(code[operation], operation, system, rows[done:], rest)
            return [*values, *found] if values else found
        start = perf_counter()
        with kernel.going_without() if kernel else nullcontext():
            values.append(_one_row(operation, system, row, singly))
        later += perf_counter() - start if done else 0
        if progress is not None:
            progress(done + 1, total)
    return values


def _one_row(operation: Operation, system: RootSystem, row: Any, options: Options) -> int:
    labels = row.tolist() if hasattr(row, "tolist") else row
    if not options.threads or is_cheap(operation, system):  # the shortcut uses every thread
        value = shortcut(operation, system).of_coordinates(labels, options.method)
        if value is not None:
            return value
    return counts.answer(from_coordinates(operation, system, labels), options)


def _in_bulk(
    entry: EntryPoint, operation: Operation, system: RootSystem, rows: Any, options: Options
) -> Any:
    """Count with the array kernel. Questions whose labels are too large for it go one by one."""
    import numpy as np

    progress, threads, most = options.progress, options.threads, max_label(system)
    if not isinstance(rows, np.ndarray):
        rows = np.array(rows, np.int64 if max(map(largest, rows)) <= most else object)
    if -most <= rows.min() <= rows.max() <= most:
        return entry.many(rows.astype(np.int64, copy=False), progress, threads)
    fits = ((rows >= -most) & (rows <= most)).all(axis=1)
    answers, total = np.empty(len(rows), object), len(rows)
    answers[fits] = entry.many(rows[fits].astype(np.int64), _part_of(progress, 0, total), threads)
    for done, k in enumerate(np.flatnonzero(~fits), int(fits.sum()) + 1):
        answers[k] = _one_row(operation, system, rows[k], options._replace(progress=None))
        if progress is not None:
            progress(done, total)
    return answers


def _on_workers(
    operation: Operation,
    system: RootSystem,
    rows: Callable[[int, int], Any],
    total: int,
    options: Options,
) -> Any:
    """Yield the place of each block of rows and its counts, as the blocks finish."""
    assert options.executor is not None
    method, size = options.method, tasks.rows_a_task(sum_seconds(operation, system), total)
    seal = module.seal if method != "classical" and (module := find(system)) else None
    blocks = ((operation, system, seal, method, rows(k, k + size)) for k in range(0, total, size))
    done = 0
    for k, values in tasks.run(options.executor, _block, blocks):
        yield k * size, values
        if options.progress is not None:
            options.progress(done := done + len(values), total)


def _block(
    operation: Operation, system: RootSystem, seal: str | None, method: str, rows: Any
) -> list[int]:
    """Answer a block of questions on a worker, after checking that it has the caller's module."""
    if seal is not None:
        tasks.workers_module(system, seal)
    return [*answer_rows(operation, system, rows, Options(method, threads=1))]
