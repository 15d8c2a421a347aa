"""Vector partition functions beside LattE's `count` and barvinok's `barvinok_count`."""

import importlib.util
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import combinations
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
from kostant.generator import matrices

from kostant import A5, VectorPartitions
from kostant._algebra.typed import read_vectors
from kostant._vector_partitions.configuration import configuration

from .timing import SEEDS, Line, agree, best_time, once, shown

Rows = list[list[int]]

LIMIT = 20  # seconds for a peer, which counts as taking that long if it is stopped
_LEAST = 0.2  # seconds that a job has to take the faster peer


def margins(rows: int, columns: int) -> Rows:
    """The matrix that takes a table to its sums of rows and of columns."""
    cells = [(i, j) for i in range(rows) for j in range(columns)]
    sums = [(0, k) for k in range(rows)] + [(1, k) for k in range(columns)]
    return [[int(cell[axis] == k) for cell in cells] for axis, k in sums]


def _flows(nodes: int, edges: int, chance: Random) -> Rows:
    path = [(k, k + 1) for k in range(nodes - 1)]
    others = [edge for edge in combinations(range(nodes), 2) if edge not in path]
    chosen = path + chance.sample(others, edges - len(path))
    return [[(k == i) - (k == j) for i, j in chosen] for k in range(nodes - 1)]


def _random(rows: int, columns: int, top: int, chance: Random) -> Rows:
    return [[chance.randint(not i, top) for _ in range(columns)] for i in range(rows)]


KINDS: dict[str, Callable[[Random], Rows]] = {
    "4x5 tables": lambda _: margins(4, 5),
    "5x5 tables": lambda _: margins(5, 5),
    "flows, 8 nodes and 22 edges": partial(_flows, 8, 22),
    "knapsacks, 8 five-digit entries": lambda chance: [chance.sample(range(10**4, 10**5), 8)],
    "2x9 matrices, entries to 30": partial(_random, 2, 9, 30),
    "4x10 matrices, entries to 5": partial(_random, 4, 10, 5),
    "6x12 matrices, entries to 2": partial(_random, 6, 12, 2),
}


def _point(rows: Rows, chance: Random) -> list[int]:
    return np.dot(rows, [chance.randint(100, 2000) for _ in rows[0]]).tolist()


def _lines(*rows: Any) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def _peers(rows: Rows, b: list[int]) -> Iterator[tuple[str, list[str], str]]:
    """The name, the command and the input of each peer."""
    size, count = len(rows), len(rows[0])
    signs = ([1, *unit, 0] for unit in np.eye(count, dtype=int))
    sums = ([0, *row, -x] for row, x in zip(rows, b))
    yield "barvinok", ["barvinok_count"], _lines([size + count, count + 2], *signs, *sums)
    sums = ([x, *(-y for y in row)] for row, x in zip(rows, b))
    kinds = (["linearity", size, *range(1, size + 1)], ["nonnegative", count, *range(1, count + 1)])
    yield "LattE", ["count", "input"], _lines([size, count + 1], *sums, *kinds)


def _beside(rows: Rows, b: list[int], value: int) -> Line:
    """The faster peer's part of a line. Each is stopped once it has taken as long as the other."""
    best: Line = {"peer": "both", "theirs": LIMIT, "stopped": True}
    for peer, command, text in _peers(rows, b):
        if not shutil.which(command[0]):
            raise RuntimeError(f"{peer} is not installed: see docs/performance.md")
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "input").write_text(text)
            start = perf_counter()
            try:
                done = subprocess.run(
                    command,
                    cwd=folder,
                    input=text,
                    capture_output=True,
                    text=True,
                    timeout=best["theirs"],
                    check=True,
                )
            except subprocess.TimeoutExpired:
                continue
            best = {"peer": peer, "theirs": perf_counter() - start, "stopped": False}
            answer = (
                Path(folder, "numOfLatticePoints").read_text() if peer == "LattE" else done.stdout
            )
            agree(peer, value, int(answer.split()[-1]))
    return best


def _first_count(rows: Rows, b: list[int]) -> int:
    configuration.cache_clear()
    return VectorPartitions(rows)(b)


def _from_module(rows: Rows, b: list[int], chance: Random) -> float:
    """The median time at new points, after a hundred others have filled the module's tables."""
    with tempfile.TemporaryDirectory() as folder:
        path = matrices.generate(read_vectors(rows), "counted", Path(folder), lambda *_: None)
        spec: Any = importlib.util.spec_from_file_location("counted", path)
        spec.loader.exec_module(module := importlib.util.module_from_spec(spec))
    agree("the module", module.count(b), _first_count(rows, b))
    return median([once(partial(module.count, _point(rows, chance)))[1] for _ in range(131)][100:])


def run() -> list[Line]:
    VectorPartitions([[1, 2]]).compile()
    lines, further = [], []
    for kind, draw in KINDS.items():
        for seed in SEEDS[:3]:
            rows = draw(chance := Random(f"{kind} {seed}"))
            call = partial(_first_count, rows, b := _point(rows, chance))
            line: Line = {"case": kind, "ours": best_time(call, 0, 1)} | _beside(rows, b, call())
            print(line, flush=True)
            if line["theirs"] >= _LEAST:
                lines.append(line | {"group": f"{kind}, random"})
            if not seed:
                group = "further counts from a module"
                further.append(line | {"group": group, "ours": _from_module(rows, b, chance)})
    return lines + further


def chambers() -> list[Line]:
    pieces, seconds = once(VectorPartitions([*zip(*A5.positive_roots())]).pieces)
    agree("the chambers of A5", len(pieces), 820)
    written = once(lambda: pieces.export("text"))[1]
    figure = f"{shown(written)} more to write out their formulas"
    return [
        {
            "group": "a bare matrix",
            "case": "the 820 chambers of A5",
            "ours": seconds,
            "figure": figure,
        }
    ]
