"""Whole processes: the first answer with and without compiled code, and peak memory."""

import os
import subprocess
import sys
import tempfile
from time import perf_counter

from .timing import Line, random_question

_ROW = ("2883,8198,3874,5423", "1901,9609,889,4288", "5284,9031,2959,5527")


# The kernel's own account of a child's peak would start from its parent's.
_PEAK = "import atexit; atexit.register(lambda: print(open('/proc/self/status').read()))\n"


def _process(case: str, cache: str, code: str, *arguments: str) -> Line:
    command = [sys.executable, "-c", _PEAK + code, *arguments]
    start = perf_counter()
    printed = subprocess.check_output(
        command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, text=True
    )
    seconds, peak = perf_counter() - start, int(printed.partition("VmHWM:")[2].split()[0])
    return {"group": "start-up", "case": case, "ours": seconds, "figure": f"{peak / 1024:.0f} MB"}


def run() -> list[Line]:
    with tempfile.TemporaryDirectory() as cache:
        command = ("from kostant._cli.main import main; main()", "tensor", "D4", *_ROW)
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
            lines.append(_process(f"{case}, first process", cache, code))
            lines.append(_process(f"{case}, later process", cache, code))
        for name in ("D6", "A7"):
            weights = random_question("partition", name, 1000, 9999)
            code = f"import kostant; kostant.{name}.partition(*{weights})"
            lines.append(_process(f"{name} partition, later process", cache, code))
        code = "from kostant import B4; [B4.decompose([k] * 4, [1] * 4) for k in (1, 2)]"
        lines.append(_process("two small B4 decompositions, first process", cache, code))
    return lines
