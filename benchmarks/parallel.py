"""Arrays against single calls, two cores against one, and two workers against one."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import kostant
from kostant._chambers.modules import find
from kostant._input.names import parse_name

from .timing import Line, agree, best_time, random_question, shown, threads

_ROWS = 100_000


def _multiplicities(name: str) -> list[Any]:
    """Two-digit labels, repeating a thousand questions whose answers are not 0."""
    questions = [random_question("multiplicity", name, 10, 99, seed) for seed in range(1000)]
    return list(np.random.default_rng(0).choice(questions, _ROWS).transpose(1, 0, 2).copy())


def _two_cores(case: str, call: Callable[[], object]) -> Line:
    one = best_time(call, 2)
    with threads(2):
        two = best_time(call, 2)
    figure = f"{shown(two)} on two cores ({one / two:.2f} times as fast)"
    return {"group": "two cores", "case": case, "ours": one, "figure": figure}


def run() -> list[Line]:
    lines = []
    for name in ("A3", "B3", "C3"):
        function, arrays = kostant.algebra(name).multiplicity, _multiplicities(name)
        lists = [array.tolist() for array in arrays]
        agree(name, function(*arrays).tolist(), list(map(function, *lists)))
        lines.append(
            {"group": "arrays", "case": f"{_ROWS:,} {name} multiplicities"}
            | {"ours": best_time(partial(function, *arrays), 1), "peer": "single calls"}
            | {"theirs": best_time(lambda f=function, x=lists: list(map(f, *x)))}  # type: ignore[misc]
        )
    lines.append(_two_cores(f"{_ROWS:,} C3 multiplicities", partial(function, *arrays)))
    for name in ("A6", "B5", "D6", "A7"):
        weights = random_question("tensor", name, 1000, 9999)
        call = partial(kostant.algebra(name).tensor_coefficient, *weights)
        lines.append(_two_cores(f"{name} tensor", call))
    return lines


def cluster() -> list[Line]:
    """Dask workers with one thread each. B6 is included if its module has been generated."""
    from distributed import Client, LocalCluster

    weights = random_question("tensor", "D6", 10**11, 10**12)
    call = partial(kostant.D6.tensor_coefficient, *weights)
    seconds = []
    for workers in (1, 2):
        options: dict[str, Any] = {"host": "127.0.0.1", "dashboard_address": None}
        with (
            LocalCluster(n_workers=workers, threads_per_worker=1, **options) as local,
            Client(local) as client,
        ):
            executor = client.get_executor(pure=False)
            agree("D6 on a cluster", call(executor=executor), call())
            seconds.append(best_time(partial(call, executor=executor)))
            overhead = best_time(lambda e=executor: list(e.map(abs, range(500)))) / 500  # type: ignore[misc]
    figure = f"{shown(seconds[1])} on two workers ({seconds[0] / seconds[1]:.2f} times as fast)"
    lines = [
        {"case": "D6 tensor, 12 digits, one worker", "ours": seconds[0], "figure": figure},
        {"case": "an empty task", "ours": overhead, "figure": "the scheduler's cost of a task"},
    ]
    return [{"group": "cluster"} | line for line in lines + _projection(overhead)]


def _projection(overhead: float, workers: int = 100) -> list[Line]:
    """Time every task of a B6 sum, then deal them out in order to whichever worker is free."""
    from time import perf_counter

    from kostant._costs import chambers_seconds
    from kostant._tasks import parts_for

    if (module := find(system := parse_name("B6"))) is None:
        return []
    labels = [x for k in range(3) for x in random_question("partition", "B6", 1000, 9999, k)[0]]
    labels[-1] += (labels[5] + labels[11] + labels[17]) % 2  # into the root lattice
    parts, tasks = parts_for(chambers_seconds(system, 3)), []
    module.share(labels, 0, 1 << 20)
    for part in range(parts):
        start = perf_counter()
        module.share(labels, part, parts)
        tasks.append(perf_counter() - start)
    busy = [0.0] * workers
    for k, seconds in enumerate(tasks, 1):  # the scheduler hands out one task at a time
        free = busy.index(min(busy))
        busy[free] = max(busy[free], k * overhead) + seconds
    figure = (
        f"{parts:,} tasks, the longest {shown(max(tasks))}; **projected** on {workers} workers: "
    )
    return [
        {"case": "B6 tensor, 4 digits", "ours": sum(tasks), "figure": figure + shown(max(busy))}
    ]
