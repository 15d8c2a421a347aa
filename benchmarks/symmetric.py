"""Kronecker and plethysm coefficients, beside symfn and barvikron; and general branchings."""

import json
import os
import shutil
import signal
import subprocess
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from random import Random
from statistics import median
from typing import Any

import symfn
from sympy.utilities.iterables import ordered_partitions

import kostant
from kostant._recursions.symmetric import CLASS_SUMS
from kostant._vector_partitions.configuration import configuration

from .timing import SEEDS, Line, agree, best_time, once, shown, spread

_LEAST = 1e-3  # seconds that a job has to take symfn
_LIMIT = 60  # seconds for barvikron


def _shape(boxes: int, chance: Random) -> tuple[int, ...]:
    return tuple(chance.choice([*map(tuple, ordered_partitions(boxes))])[::-1])


def _beside_symfn(group: str, ours: Callable[[], Any], theirs: Callable[[], Any]) -> list[Line]:
    """symfn's caches are emptied before each call, since they would hold the answer."""
    times = []
    for _ in range(2):
        symfn.clear_caches()
        found, seconds = once(theirs)
        times.append(seconds)
    agree(group, ours(), dict(found) if isinstance(found, list) else found)
    line = {"group": f"{group}, random", "case": "", "peer": "symfn", "theirs": min(times)}
    return [line | {"ours": best_time(ours, 0, 2)}] if min(times) >= _LEAST else []


def beside_symfn() -> list[Line]:
    CLASS_SUMS.compile()
    kostant.algebra("A3").compile()
    lines = []
    for boxes in 16, 20, 24, 32, 36:
        for seed in SEEDS:
            chance = Random(f"{boxes} {seed}")
            shapes = [_shape(boxes, chance) for _ in range(3)]
            pair = (
                partial(kostant.kronecker, *shapes),
                partial(symfn.kronecker_coefficient, *shapes),
            )
            lines += _beside_symfn(f"Kronecker coefficients, {boxes} boxes", *pair)
            if boxes < 32:
                theirs = partial(symfn.internal_product, *([(x, 1)] for x in shapes[:2]))
                ours = partial(kostant.kronecker_product, *shapes[:2])
                lines += _beside_symfn(f"Kronecker products, {boxes} boxes", ours, theirs)
    for sizes in (4, 4), (3, 8), (8, 3), (5, 5), (2, 14), (14, 2), (5, 6):
        for seed in SEEDS:
            shapes = [_shape(x, Random(f"{sizes} {seed} {k}")) for k, x in enumerate(sizes)]
            theirs = partial(symfn.plethysm, *([(x, 1)] for x in shapes))
            group = "plethysms, {} and {} boxes".format(*sizes)
            lines += _beside_symfn(group, partial(kostant.plethysm, shapes[0], shapes[1]), theirs)
    return lines


def _parts(boxes: int, rows: int, chance: Random) -> list[int]:
    weights = [chance.uniform(1, 3) for _ in range(rows)]
    parts = [int(boxes * x / sum(weights)) for x in weights]
    return sorted([boxes - sum(parts[1:]), *parts[1:]], reverse=True)


def _kronecker(rows: Sequence[int], scale: int, seed: int) -> partial[int]:
    """The first seeded coefficient that is not 0, and stays so when it is scaled."""
    chance = Random(f"{rows} {seed}")
    while not kostant.kronecker(*(shapes := [_parts(90_000, x, chance) for x in rows])):
        pass
    return partial(kostant.kronecker, *([scale * x for x in shape] for shape in shapes))


def _plethysm(scale: int, seed: int) -> partial[int]:
    k = (chance := Random(seed)).randint(1000, 9999)
    return partial(
        kostant.plethysm_coefficient,
        [6],
        [scale * k],
        [scale * x for x in _parts(6 * k, 6, chance)],
    )


def _first_time(call: Callable[[], int]) -> float:
    configuration.cache_clear()
    return once(call)[1]


def _barvikron(call: partial[int]) -> str:
    if not (program := shutil.which("barvinok_count")) or not shutil.which("barvikron"):
        raise RuntimeError("barvikron is not installed: see docs/performance.md")
    command = ["barvikron", *(str(x).replace(" ", "") for x in call.args), "--barvinok", program]
    # It has a process group of its own, so that the counter that it starts can be stopped with it.
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as process:
        with suppress(subprocess.TimeoutExpired):
            (printed, _), seconds = once(partial(process.communicate, timeout=_LIMIT))
            agree("barvikron", call(), int(printed))
            return f"barvikron {shown(seconds)}"
        os.killpg(process.pid, signal.SIGKILL)
    return f"barvikron over {_LIMIT} s"


def large_parts() -> list[Line]:
    kostant.VectorPartitions([[1, 2]]).compile()
    kostant.algebra("A5").compile()
    kinds: dict[str, Callable[[int, int], partial[int]]] = {
        f"Kronecker, {x[0]}, {x[1]} and {x[2]} rows": partial(_kronecker, x)
        for x in ((4, 2, 2), (6, 3, 2), (3, 3, 3))
    }
    lines, group = [], "five-digit parts"
    for case, draw in (kinds | {"s_6[s_k], four-digit k": _plethysm}).items():
        calls, larger = ([draw(scale, seed) for seed in SEEDS] for scale in (1, 10))
        first, times = _first_time(calls[0]), [best_time(x, 0, 2) for x in calls]
        ratio = median(best_time(x, 0, 2) / y for x, y in zip(larger, times))
        figure = f"the first {shown(first)}; ten times the parts, {ratio:.2f} times as long"
        figure += f"; {_barvikron(calls[0])}" if case in kinds else ""
        lines.append({"group": group, "case": case, "figure": figure} | spread(times))
    times = []
    for text in (
        (Path(__file__).parents[1] / "tests/cases/computed-general.jsonl").read_text().splitlines()
    ):
        if (x := json.loads(text))["op"] == "branching_coefficient":
            e = kostant.algebra(x["algebra"]).embedding(x["subalgebra"], matrix=x["matrix"])
            times.append(best_time(partial(e.coefficient, *x["args"]), 0, 2))
    return [
        *lines,
        {"group": group, "case": f"the {len(times)} branchings of tests/cases"} | spread(times),
    ]
