"""Whole processes: the first answer with and without compiled code, and peak memory."""

import os
import subprocess
import sys
import tempfile
from time import perf_counter

from .timing import Line, random_question

_ROW = ("2883,8198,3874,5423", "1901,9609,889,4288", "5284,9031,2959,5527")


def _process(case: str, cache: str, *arguments: str) -> Line:
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    start = perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], env=environment, stdout=subprocess.PIPE
    ) as job:
        _, status, usage = os.wait4(job.pid, 0)
    if status:
        raise RuntimeError(f"{case} failed")
    figure = f"{usage.ru_maxrss / 1024:.0f} MB"
    return {"group": "start-up", "case": case, "ours": perf_counter() - start, "figure": figure}


def run() -> list[Line]:
    with tempfile.TemporaryDirectory() as cache:
        command = ("-m", "kostant", "tensor", "D4", *_ROW)
        lines = [_process("`kostant tensor` on the last table row, no cache", cache, *command)]
        for name, low, high in (
            ("B4", 1000, 9999),
            ("B4", 0, 2),
            ("D6", 1000, 9999),
            ("A7", 1000, 9999),
        ):
            weights = random_question("tensor", name, low, high)
            code = f"import kostant; kostant.{name}.tensor_coefficient(*{weights})"
            case = f"{name} tensor, labels to {high}"
            lines.append(_process(f"{case}, first process", cache, "-c", code))
            lines.append(_process(f"{case}, later process", cache, "-c", code))
        for name in ("D6", "A7"):
            weights = random_question("partition", name, 1000, 9999)
            code = f"import kostant; kostant.{name}.partition(*{weights})"
            lines.append(_process(f"{name} partition, later process", cache, "-c", code))
    return lines
