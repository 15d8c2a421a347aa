"""Arrays against single calls, two cores against one, and two workers against one."""

from collections.abc import Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from functools import partial
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np

import kostant
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._planning.estimates import sum_seconds
from kostant._planning.tasks import parts_for
from kostant._questions import OPERATIONS, TENSOR

from .long_sums import LONG, Call, questions, row_of, timed
from .timing import (
    SEEDS,
    Line,
    Weights,
    agree,
    function,
    in_turns,
    random_question,
    shown,
    spread,
    threads,
    warm,
)

_LONG_SECONDS = 5e-3  # shorter sums are left out of the gain from a second core
_TURNS_SECONDS, _LEAST_TURNS = 1.5, 8  # for each question: both cores must be free in one turn
_DIVIDED = [*(("tensor", x) for x in LONG), ("multiplicity", "D6"), ("multiplicity", "E6")]
_ROWS, _TASKS = 30_000, 100


def _multiplicities(name: str) -> list[list[Any]]:
    """Arrays of two-digit labels, each drawn from a thousand questions whose answers are not 0."""
    pool = [random_question("multiplicity", name, 10, 99, seed) for seed in range(1000)]
    drawn = (np.random.default_rng(seed).choice(pool, _ROWS) for seed in SEEDS)
    return [list(rows.transpose(1, 0, 2).copy()) for rows in drawn]


def _gain(ones: Sequence[float], twos: Sequence[float], what: str) -> str:
    gains = [one / two for one, two in zip(ones, twos) if one >= _LONG_SECONDS]
    if not gains:
        return f"none takes {shown(_LONG_SECONDS)}"
    figure = f"{median(gains):.2f} times as fast on two {what}, at least {min(gains):.2f}"
    return figure + f" (the {len(gains)} of {shown(_LONG_SECONDS)} or more)" * (
        len(gains) < len(ones)
    )


def _on_two(call: Call) -> Any:
    with threads(2):
        return call()


def _twice_at_once(call: Call, other: Executor) -> None:
    """Two whole jobs, each on one thread, show what the machine's second core can give."""
    beside = other.submit(call)
    call()
    beside.result()


def _two_cores(case: str, calls: Sequence[Call]) -> Line:
    times = []
    with ThreadPoolExecutor(1) as other:
        for call in calls:
            ways: list[Call] = [call, partial(_on_two, call), partial(_twice_at_once, call, other)]
            times.append(in_turns(ways, _TURNS_SECONDS, _LEAST_TURNS))
    ones, twos, pairs = zip(*times)
    ceiling = median(2 * one / pair for one, pair in zip(ones, pairs))
    figure = f"{_gain(ones, twos, 'cores')}; two separate jobs gain {ceiling:.2f}"
    return {"group": "two cores", "case": case, "figure": figure} | spread(ones)


def run() -> list[Line]:
    lines = []
    for name in ("A3", "B3", "C3"):
        multiplicity, arrays, singly = warm(name).multiplicity, _multiplicities(name), []
        calls = [partial(multiplicity, *array) for array in arrays]
        for call in calls:
            lists, start = [array.tolist() for array in call.args], perf_counter()
            values = list(map(multiplicity, *lists))
            singly.append(perf_counter() - start)
            agree(name, call().tolist(), values)
        line: Line = {"group": "arrays", "case": f"{_ROWS:,} {name} multiplicities"}
        line |= {"peer": "single calls", "theirs": median(singly)}
        lines.append(line | spread([timed(call)[1] for call in calls]))
    lines.append(_two_cores(f"{_ROWS:,} C3 multiplicities", calls))
    for op, name in _DIVIDED:
        load(parse_name(name)).kernels[OPERATIONS[op]].compile()
        sums = [partial(function(op, name), *x, method="chambers") for x in questions(op, name)]
        lines.append(_two_cores(f"{name} {op}", sums))
    return lines


def cluster() -> list[Line]:
    """Dask workers with one thread each."""
    from distributed import Client, LocalCluster

    drawn = questions("tensor", "E6")
    calls = [partial(kostant.E6.tensor_coefficient, *weights) for weights in drawn]
    expected, times = [call() for call in calls], []
    for workers in (1, 2):
        options: dict[str, Any] = {
            "host": "127.0.0.1",
            "dashboard_address": "127.0.0.1:0",
            "scheduler_kwargs": {"dashboard": False},
        }
        with (
            LocalCluster(n_workers=workers, threads_per_worker=1, **options) as local,
            Client(local) as client,
        ):
            executor = client.get_executor(pure=False)
            calls[0](executor=executor)  # the workers load their code
            values, seconds = zip(*(timed(partial(call, executor=executor)) for call in calls))
            agree("E6 on a cluster", [*values], expected)
            times.append(seconds)
            empty = [timed(partial(_empty_tasks, executor))[1] / _TASKS for _ in SEEDS]
    lines = [
        {"case": "E6 tensor, one worker", "figure": _gain(times[0], times[1], "workers")}
        | spread(times[0]),
        {"case": "an empty task", "figure": "the scheduler's cost of a task"} | spread(empty),
        _projection(drawn, median(empty)),
    ]
    return [{"group": "cluster"} | line for line in lines]


def _empty_tasks(executor: Any) -> list[int]:
    return list(executor.map(abs, range(_TASKS)))


def _projection(drawn: Sequence[Weights], overhead: float, workers: int = 100) -> Line:
    """Time every task of E6 sums, then deal them out in order to whichever worker is free."""
    module = load(system := parse_name("E6"))
    parts, totals, ends = parts_for(sum_seconds(TENSOR, system)), [], []
    for row in map(row_of, drawn):
        busy, total = [0.0] * workers, 0.0
        for part in range(parts):  # the scheduler hands out one task at a time
            start = perf_counter()
            module.entry_point(TENSOR).share(row, part, parts)
            seconds, free = perf_counter() - start, busy.index(min(busy))
            busy[free], total = max(busy[free], (part + 1) * overhead) + seconds, total + seconds
        totals.append(total)
        ends.append(max(busy))
    figure = f"{parts:,} tasks; **projected** on {workers} workers: {shown(median(ends))}, "
    figure += f"at worst {shown(max(ends))}"
    return {"case": "E6 tensor", "figure": figure} | spread(totals)
