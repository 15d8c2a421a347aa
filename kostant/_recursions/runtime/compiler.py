"""Machine code for the entry points of the recursions."""

from collections.abc import Callable
from types import FunctionType
from typing import Any

import numba
from numba.extending import register_jitable

from .jit import keep
from .machine import FUNCTIONS, Ints
from .native import INLINE, INTS, OPTIONS


def compile_entry(entry: Callable[[Ints], Any], mark: str, what: str) -> Callable[[int], Any]:
    """The code takes the address of a job, which must outlive it."""
    while FUNCTIONS:
        function, inline = FUNCTIONS.pop()
        register_jitable(**(INLINE if inline else OPTIONS))(function)
    copy = FunctionType(entry.__code__, entry.__globals__)
    return keep(numba.njit(nogil=True, **OPTIONS)(copy), mark, what).compile((INTS,))
