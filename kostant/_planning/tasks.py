"""Dividing work among the workers of any `concurrent.futures.Executor`."""

import os
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING, Any

from .._chambers.modules import Module, find
from .._errors import ModuleError
from .._lie.systems import RootSystem

if TYPE_CHECKING:
    from concurrent.futures import Executor, Future

_WINDOW = 1024  # the most tasks that are submitted and not yet collected
_TASK_SECONDS = 0.1  # long enough to hide a scheduler's overhead
_LEAST_TASKS, _MOST_TASKS = 16, 4096


def run(
    executor: "Executor", function: Callable[..., Any], tasks: Iterable[tuple[Any, ...]]
) -> Iterator[tuple[int, Any]]:
    """Yield (number of the task, result) as tasks finish. An error cancels the rest."""
    from concurrent.futures import FIRST_COMPLETED, wait

    waiting: dict[Future[Any], int] = {}
    numbered, job = enumerate(tasks), os.urandom(8).hex()
    try:
        while True:
            for k, task in islice(numbered, _WINDOW - len(waiting)):
                waiting[executor.submit(kostant_task, f"{job} {k}", function, *task)] = k
            if not waiting:
                return
            for future in wait(waiting, return_when=FIRST_COMPLETED).done:
                yield waiting.pop(future), future.result()
    finally:
        for future in waiting:
            future.cancel()


def kostant_task(tag: str, function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a function. Dask gives equal tasks one key and cancels them together, hence the tag."""
    return function(*arguments)


def parts_for(seconds: float) -> int:
    """The number of tasks that a chamber sum of so many seconds is divided into."""
    return int(min(max(seconds / _TASK_SECONDS, _LEAST_TASKS), _MOST_TASKS))


def rows_a_task(seconds_a_row: float, total: int) -> int:
    return max(int(min(_TASK_SECONDS / seconds_a_row, -(-total // _LEAST_TASKS))), 1)


def workers_module(system: RootSystem, seal: str) -> Module:
    """This worker's module, once it is sure to be the caller's."""
    advice = f"install the same formula package there, or run `kostant-generate {system}` there"
    if (module := find(system, look_again=True)) is None:
        raise ModuleError(f"a worker has no module for {system}: {advice}")
    if module.seal != seal:
        raise ModuleError(
            f"a worker has a different module for {system} ({module.location.path}, seal "
            f"{module.seal[:12]} against the caller's {seal[:12]}): {advice}, and restart it"
        )
    return module
