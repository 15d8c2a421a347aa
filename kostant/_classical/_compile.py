"""Compile the kernels. Only this file and `_native` import Numba and NumPy."""

import threading
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.extending import register_jitable

from ._machine import KERNELS, Ints
from ._native import INLINE, INTS, OPTIONS

_lock = threading.Lock()


@cache
def _register_kernels() -> str:
    """Tell Numba of the kernels, and return a checksum of their source."""
    for function, inline in KERNELS:
        register_jitable(**(INLINE if inline else OPTIONS))(function)
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return f"{zlib.crc32(b''.join(path.read_bytes() for path in sources)):08x}"


def compile_entry(entry: Callable[[Ints], Any]) -> Callable[[int], Any]:
    """Machine code for an entry point. It takes the address of a job, which must outlive it."""
    with _lock:
        # Numba's cache watches only the entry's own file, so the name carries the other files.
        named = FunctionType(entry.__code__, entry.__globals__)
        named.__qualname__ = f"{entry.__name__}_{_register_kernels()}"
        try:
            return numba.njit(cache=True, nogil=True, **OPTIONS)(named).compile((INTS,))
        except (RuntimeError, OSError):  # no cache folder can be written
            return numba.njit(nogil=True, **OPTIONS)(named).compile((INTS,))
