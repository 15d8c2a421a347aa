"""Whole processes: first answers, loops that have to decide when to compile, and the waits."""

import os
import subprocess
import sys
from collections.abc import Iterator
from math import inf
from pathlib import Path
from tempfile import TemporaryDirectory
from time import perf_counter

from kostant._recursions.solving import ENTRIES

from .timing import Line, shown

_TUTORIAL = Path(__file__).parents[1] / "docs" / "tutorial.md"
_ROW = ("2883,8198,3874,5423", "1901,9609,889,4288", "5284,9031,2959,5527")
_TWENTY = """
import kostant
from kostant import A2, A4, B3, C3, D4, G2, F4, E6
for g in (A2, B3, G2, E6):
    first, last, zero = [1] + [0] * (g.rank - 1), [0] * (g.rank - 1) + [1], [0] * g.rank
    g.decompose(first, last), g.dominant_character([x + y for x, y in zip(first, last)])
for g in (A4, C3, D4, F4):
    g.multiplicity([1] + [0] * (g.rank - 2) + [1], [0] * g.rank), g.partition([2] * g.rank)
B3.tensor_coefficient([1, 2, 0], [1, 0, 2], [1, 1, 2]), D4.dimension([1, 1, 1, 1])
kostant.kostka([12, 6, 3], [3, 9, 3, 6]), A2.stretched_multiplicity([1, 1], [0, 0])
"""
_LOOP = """
from kostant import B3
from kostant._questions import MULTIPLICITY
from kostant._recursions.solving import ENTRIES
{first}
for k in range({calls}):
    B3.multiplicity([1, k % 3, 2], [0, 0, 0])
"""
_KERNELS = """
from kostant._chambers.modules import load
from kostant._input.names import parse_name
from kostant._questions import OPERATIONS
from kostant._recursions.solving import ENTRIES
"""
_COMPILE_FIRST = "ENTRIES['B'][MULTIPLICITY].compile()"  # the one kernel that the loop needs
# The operating system's own account of a child's peak would start from its parent's.
_PEAK = "import atexit; atexit.register(lambda: print(open('/proc/self/status').read()))\n"


def _process(code: str, cache: str = "", limit: float | None = None, **more: str) -> Line:
    """Its time and peak memory. With no `cache` it gets an empty one."""
    with TemporaryDirectory() as empty:
        environment = os.environ | {"NUMBA_CACHE_DIR": cache or empty} | more
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
        command, start = [sys.executable, "-c", _PEAK + code], perf_counter()
        try:
            printed = subprocess.check_output(command, env=environment, text=True, timeout=limit)
        except subprocess.TimeoutExpired:
            return {"ours": inf}
        seconds, peak = perf_counter() - start, int(printed.partition("VmHWM:")[2].split()[0])
    return {"ours": seconds, "figure": f"{peak / 1024:.0f} MB"}


def _first_answers() -> Iterator[Line]:
    tutorial = f"import doctest; assert not doctest.testfile({str(_TUTORIAL)!r}, False).failed"
    command = f"import sys; sys.argv[1:] = {['tensor', 'D4', *_ROW]}; import kostant.__main__"
    for case, code in (
        ("the whole tutorial", tutorial),
        ("20 small questions over 8 algebras", _TWENTY),
        ("`kostant tensor` on the paper's last row", f"{command} as m; m.main()"),
    ):
        yield {"group": "with an empty cache", "case": case} | _process(code)


def _loops() -> Iterator[Line]:
    with TemporaryDirectory() as full:
        _process(_LOOP.format(first=_COMPILE_FIRST, calls=0), full)
        for state, cache in (("empty", ""), ("full", full)):
            for calls in (1, 100, 10**4, 10**6):
                loop = _LOOP.format(first="", calls=calls)
                eager = _process(_LOOP.format(first=_COMPILE_FIRST, calls=calls), cache)["ours"]
                never = _process(loop, cache, eager, NUMBA_DISABLE_JIT="1")["ours"]
                seconds = _process(loop, cache)["ours"]
                better = "never compiling" if never < eager else "compiling first"
                figure = f"{seconds / min(never, eager):.2f} times {better}"
                case = f"{calls:,} with the cache {state}"
                group = "a loop of small questions"
                yield {"group": group, "case": case, "ours": seconds, "figure": figure}


def _waits() -> Iterator[Line]:
    """Each kernel alone in a new process, with the import of Numba."""
    codes = {}
    for entry, (family, op) in {
        x: (f, op) for f in ENTRIES for op, x in ENTRIES[f].items()
    }.items():
        families = "".join(f for f in ENTRIES if ENTRIES[f][op] is entry)
        codes[f"{op}, small weights in {families}"] = f"ENTRIES[{family!r}][OPERATIONS['{op}']]"
    for name, word in (("B3", "partition"), ("B3", "tensor"), ("D6", "tensor"), ("E6", "tensor")):
        module = f"load(parse_name({name!r}))"
        codes[f"{word}, module of {name}"] = f"{module}.kernels[OPERATIONS[{word!r}]]"
    for case, code in codes.items():
        with TemporaryDirectory() as cache:
            first, later = (_process(f"{_KERNELS}{code}.compile()", cache) for _ in range(2))
        figure = f"{first['figure']}; {shown(later['ours'])} from the cache"
        yield {"group": "compiling", "case": case, "ours": first["ours"], "figure": figure}


def run() -> list[Line]:
    _process("import kostant._cli.main, kostant._formulas.stretching, sympy")  # makes the bytecode
    return [*_first_answers(), *_loops(), *_waits()]
