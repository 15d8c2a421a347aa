"""Calls to LiE that give a polynomial or a number, each in a process of its own."""

import re
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from time import perf_counter
from typing import Any

from .timing import Line, agree

_OBJECTS = 2_000_000


def run(expression: str, limit: float = 60) -> tuple[str, float]:
    """What LiE prints of the last line, without spaces, and the time of the process."""
    *statements, last = expression.split("\n")
    script = "\n".join([f"maxobjects {_OBJECTS}", *statements, f"print({last})\n"])
    start = perf_counter()
    done = subprocess.run(["lie"], input=script, capture_output=True, text=True, timeout=limit)
    return re.sub(r"\s", "", done.stdout + done.stderr), perf_counter() - start


@cache
def _start_up() -> float:
    return min(run("0")[1] for _ in range(5))


def timed(expression: str, limit: float = 60) -> tuple[Any, float]:
    """The value, as a dict if it is a polynomial, and the time without LiE's start-up."""
    text, seconds = run(expression, limit)
    if re.fullmatch(r"-?\d+", text):
        return int(text), seconds - _start_up()
    if not re.fullmatch(r"(\+?-?\d+X\[[-\d,]+\])+", text):
        raise RuntimeError(f"LiE gave no answer to {expression}: {text[:200]}")
    terms = re.findall(r"(-?\d+)X\[([-\d,]+)\]", text)
    return {
        tuple(map(int, x.split(","))): int(n) for n, x in terms if int(n)
    }, seconds - _start_up()


def beside(expression: str, ours: object, limit: float) -> Line:
    """LiE's part of a line, once it agrees. If it is stopped, it counts as taking the limit."""
    with suppress(subprocess.TimeoutExpired):
        found, seconds = timed(expression, limit)
        agree(expression, ours, found)
        return {"peer": "LiE", "theirs": seconds, "stopped": False}
    return {"peer": "LiE", "theirs": limit, "stopped": True}


def value(expression: str) -> Any:
    return timed(expression)[0]


def group(name: str) -> str:
    """LiE's form of a name whose charges come last."""
    charges = name.count("U1")
    return name.replace("xU1", "").replace("x", "") + f"T{charges}" * bool(charges)


def polynomial(table: Mapping[Any, int]) -> str:
    return "+".join(f"({count})*X{[*weight]}" for weight, count in table.items())


def branch(name: str, lam: Sequence[int], subalgebra: str, matrix: Sequence[Sequence[Any]]) -> str:
    return f"branch({[*lam]},{group(subalgebra)},{[[*row] for row in matrix]},{group(name)})"
