"""Compiling the library's own kernels, with a word to the user about the wait."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numba

from .cache import keep_code
from .compiling import jit_kernel
from .switch import checksum_of, jit_is_disabled

helper: Any = numba.extending.register_jitable(error_model="numpy")
inlined: Any = numba.njit(inline="always")


def _announce(what: str) -> None:
    """Write one line on a terminal or in a notebook, and none in a pipe."""
    with suppress(AttributeError, OSError, ValueError):  # there may be no stream, or a closed one
        notebook = type(sys.stderr).__module__.startswith("ipykernel")
        if notebook or sys.stderr.isatty():
            start = "" if notebook else "\r\x1b[K"  # a progress bar may hold the line
            print(f"{start}kostant: compiling {what}, which takes some seconds", file=sys.stderr)


def keep(dispatcher: Any, mark: str, what: str) -> Any:
    """Cache a jitted function as `keep_code` does, and announce it if it has to be compiled."""
    return keep_code(dispatcher, mark, partial(_announce, what))


def cached(function: Callable[..., Any]) -> Any:
    """Compile on first use. The function and all that it calls must share a folder."""
    if jit_is_disabled():
        return function
    checksum = checksum_of(Path(function.__code__.co_filename).parent)
    return keep(jit_kernel(function), f"{function.__name__}_{checksum}_", "a kernel for formulas")
