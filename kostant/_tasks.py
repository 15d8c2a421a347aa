"""Dividing work among the workers of any `concurrent.futures.Executor`."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice
from typing import Any

from ._costs import chambers_seconds
from ._errors import ModuleError
from ._modules import find
from ._names import parse_name
from ._roots import RootSystem

_WINDOW = 1024  # the most tasks that are submitted and not yet collected
_TASK_SECONDS = 0.1  # long enough to hide a scheduler's overhead
_LEAST_TASKS, _MOST_TASKS = 16, 4096


def run(
    executor: Executor, function: Callable[..., Any], tasks: Iterable[tuple[Any, ...]]
) -> Iterator[tuple[int, Any]]:
    """Yield (index of the task, result) as tasks finish. An error cancels the rest."""
    waiting: dict[Future[Any], int] = {}
    numbered = enumerate(tasks)
    try:
        while True:
            for k, task in islice(numbered, _WINDOW - len(waiting)):
                waiting[executor.submit(function, *task)] = k
            if not waiting:
                return
            for future in wait(waiting, return_when=FIRST_COMPLETED).done:
                yield waiting.pop(future), future.result()
    finally:
        for future in waiting:
            future.cancel()


def parts_for(seconds: float) -> int:
    """How many tasks a sum of this length becomes."""
    return int(min(max(seconds / _TASK_SECONDS, _LEAST_TASKS), _MOST_TASKS))


def rows_a_task(system: RootSystem, count: int, total: int) -> int:
    rows = min(_TASK_SECONDS / chambers_seconds(system, count), -(-total // _LEAST_TASKS))
    return max(int(rows), 1)


def on_worker(name: str, seal: str | None) -> RootSystem:
    """The root system of a task, once it is sure that this worker has the caller's module."""
    system = parse_name(name)
    if seal is None:
        return system
    advice = f"install the same formula package there, or run `kostant-generate {name}` there"
    if (module := find(system, look_again=True)) is None:
        raise ModuleError(f"a worker has no module for {name}: {advice}")
    if module.seal != seal:
        raise ModuleError(
            f"a worker has a different module for {name} ({module.source.path}, seal "
            f"{module.seal[:12]} against the caller's {seal[:12]}): {advice}, and restart it"
        )
    return system
