"""Machine code for the entry points of the recursions."""

from collections.abc import Callable
from types import FunctionType
from typing import Any

from ..compiling import SUBSTITUTES, jit_kernel, step
from ..jit import keep
from .boundary import as_count, as_listing
from .machine import FUNCTIONS, OK, RESULT, STATUS, Ints
from .native import INTS

# Each entry point gets a copy of `_serve` in which these stand for its own.
_entry: Any = None
_answer: Any = None


def _serve(job: Ints) -> Any:
    if job[STATUS] == OK:
        job[RESULT] = _entry(job)
    return _answer(job)


def compile_entry(entry: Callable[[Ints], Any], lists: bool, mark: str, what: str) -> Any:
    """The code of an entry point that gives a count, or `lists` weights. See `boundary`."""
    while FUNCTIONS:
        function, inline = FUNCTIONS.pop()
        SUBSTITUTES[function] = step(function, inline)
    own = {"_entry": step(entry), "_answer": as_listing if lists else as_count}
    serve = FunctionType(_serve.__code__, globals() | own)
    return keep(jit_kernel(serve, _nrt=False), mark, what).compile((INTS,))
